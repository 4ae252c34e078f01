//! A replay has the very pixels that the program drew.

#[path = "../../../test_apps/tests/pictures/harness/app_names.rs"]
mod app_names;

use std::{fs, thread};

use super::*;

/// The one warning that excuses a replay for differing.
const LEFT_OUT: &str = "glClipControl and any other call past OpenGL 1.5 is left out of the replay";

/// `None` if the dump has said that it lacks something, or a replay that differs has said why.
fn is_faithful(desk: &Desk, name: &str, variant: &str) -> Option<bool> {
    fs::read_dir(desk.path(""))
        .unwrap()
        .for_each(|entry| fs::remove_file(entry.unwrap().path()).unwrap());
    let complaints =
        succeed(&mut desk.run("--style original --dump a.inkgl", name, variant)).stderr;
    if text(&complaints).contains("inkgl: ") {
        return None;
    }
    let replay = succeed(&mut desk.inkgl("replay a.inkgl --style original --out replay-%d.png"));
    let series = |stem: &str| -> Vec<_> {
        let paths = (1..).map(|number| desk.path(&format!("{stem}-{number}.png")));
        paths.take_while(|path| path.exists()).map(|path| Picture::read(&path).pixels).collect()
    };
    let (live, replayed) = (series("frame"), series("replay"));
    let is_same = !live.is_empty() && live.iter().all(|frame| replayed.contains(frame));
    (is_same || !text(&replay.stderr).contains(LEFT_OUT)).then_some(is_same)
}

#[test]
#[ignore = "slow"]
fn every_test_app_replays_as_it_ran_or_says_what_its_dump_lacks() {
    let mut scenes = Vec::new();
    // A replay's accumulation buffer may round differently, which its own tests allow for.
    for name in app_names::ordinary_app_names().into_iter().filter(|name| name != "accumulation") {
        let variants = stdout_of(Command::new(test_app(&name)).arg("--list"));
        scenes
            .extend(variants.split_whitespace().map(|variant| (name.clone(), variant.to_owned())));
    }
    let check = |scenes: &[(String, String)]| {
        let desk = Desk::new();
        let verdict = |(name, variant): &(String, String)| {
            (format!("{name} {variant}"), is_faithful(&desk, name, variant))
        };
        scenes.iter().map(verdict).collect::<Vec<_>>()
    };
    let (first, second) = scenes.split_at(scenes.len() / 2);
    let verdicts = thread::scope(|scope| {
        let other = scope.spawn(|| check(second));
        [check(first), other.join().unwrap()].concat()
    });
    let with =
        |verdict| verdicts.iter().filter(|it| it.1 == verdict).map(|it| &it.0).collect::<Vec<_>>();
    println!("{} are faithful. These say what they lack: {:?}", with(Some(true)).len(), with(None));
    assert!(with(Some(false)).is_empty(), "these differ: {:?}", with(Some(false)));
    // One app is there to draw with shaders, which no dump holds.
    let left_out = with(None).iter().filter(|it| !it.starts_with("profiles ")).count();
    assert!(left_out * 10 < verdicts.len(), "too many are left out: {:?}", with(None));
}

#[test]
fn a_replay_names_the_later_call_that_it_leaves_out() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style original --dump a.inkgl", "behind_wall", "wall_clipped"));
    let replay = succeed(&mut desk.inkgl("replay a.inkgl --out replay.png"));
    assert_mentions(&text(&replay.stderr), &[LEFT_OUT]);
}

#[test]
fn a_dump_from_mid_run_carries_the_objects_the_state_and_the_picture() {
    for style in ["off", "original"] {
        let desk = Desk::new();
        let run = succeed(&mut desk.run(
            &format!("--style {style} --dump a.inkgl --frames 3-3"),
            "lasting_state",
            "ends",
        ));
        assert_eq!(text(&run.stderr), "");
        assert_eq!(frames_in(&desk.path("a.inkgl")), [3]);
        assert_eq!(
            desk.replay("a.inkgl --style original").difference(&desk.picture("frame-3.png"), 0),
            0.0,
            "{style}"
        );

        // Reading the state back has changed none of it.
        let last = desk.picture("frame-4.png");
        succeed(&mut desk.run("--style off", "lasting_state", "ends"));
        assert_eq!(desk.picture("frame-4.png").difference(&last, 0), 0.0, "{style}");
    }
}

#[test]
fn a_dump_holds_the_program_s_calls_whatever_the_style_and_replays_in_any() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style pencil --dump a.inkgl", "moving", "turning"));
    for style in ["original", "cartoon", "sketch"] {
        succeed(&mut desk.run(&format!("--style {style}"), "moving", "turning"));
        let replayed = desk.replay(&format!("a.inkgl --frame 5 --style {style}"));
        assert_eq!(replayed.difference(&desk.picture("frame-5.png"), 0), 0.0, "{style}");
    }
}

#[test]
fn each_frame_has_the_size_that_the_window_had() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style original --dump a.inkgl", "resizing", "default"));
    let widths = [2, 3, 4, 5, 6].map(|at| desk.replay(&format!("a.inkgl --frame {at}")).width);
    assert_eq!(widths, [desk.picture("frame-1.png").width, 100, 100, 150, 120]);
}

#[test]
fn a_dump_of_version_1_still_opens_whole() {
    let desk = Desk::with_dump();
    let output = succeed(&mut desk.inkgl(&format!("print {VERSION_1}")));
    assert_eq!(text(&output.stderr), "");
    assert_mentions(&text(&output.stdout), &["\n0 glTexImage2D(", "\n4 glCallList(list = 1)"]);
    assert_eq!(frames_in(VERSION_1.as_ref()), [2, 3, 4]);
    // Another driver may have compressed its texture.
    let replayed = desk.replay(&format!("{VERSION_1} --style original --frame 3"));
    assert!(replayed.difference(&desk.picture("frame-3.png"), 24) < 0.002);
}

fn check_real_program(frame: u32, command: &[&str]) {
    let desk = Desk::new();
    let snap = |flags: &str| {
        let mut snap = isolated(script("snap"));
        // The last frame is lost if the program is killed before it is written.
        snap.args([&(frame + frame.max(30)).to_string(), "/dev/null", *INKGL, "run"])
            .args(flags.split(' '))
            .args(command);
        let chatter = text(&succeed(snap.current_dir(desk.path(""))).stderr);
        assert!(!chatter.contains("inkgl: "), "{chatter}");
    };
    succeed(
        isolated(script("snap")).arg(frame.to_string()).arg(desk.path("live.png")).args(command),
    );
    snap(&format!("--style original --dump whole.inkgl --frames 1-{frame} --"));
    snap(&format!("--style off --dump part.inkgl --frames {}-{frame} --", frame - 2));
    let live = desk.picture("live.png");
    assert!(live.detail() > 0.003, "{command:?} drew next to nothing");
    for dump in ["whole.inkgl", "part.inkgl"] {
        let replayed = desk.replay(&format!("{dump} --style original --frame {frame}"));
        assert_eq!(replayed.difference(&live, 0), 0.0, "{dump} of {command:?}");
    }
}

#[test]
#[ignore = "slow"]
fn glxgears_and_five_screensavers() {
    check_real_program(20, &["glxgears"]);
    for name in ["atlantis", "gears", "pipes", "moebius", "sproingies"] {
        check_real_program(20, &[&script("programs/screensaver"), name]);
    }
}

#[test]
#[ignore = "slow"]
fn openarena() {
    check_real_program(60, &["env", "SNAP_HURRY=1", &script("programs/openarena")]);
}

#[test]
#[ignore = "slow"]
fn quake() {
    if has_quake() {
        check_real_program(
            100,
            &["env", "SNAP_HURRY=1", "STEP=0.1", &script("programs/quake"), "-noglsl", "-novbo"],
        );
    }
}
