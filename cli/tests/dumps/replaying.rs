//! Sizes, tiles, series, video, pipes and the window.

use std::fs;

use super::desktop::{Desktop, wait_for};
use super::*;

#[test]
fn a_frame_at_twice_the_size_is_the_same_picture() {
    for name in ["glquake", "hud", "left_half", "raster"] {
        let desk = Desk::new();
        let variants = stdout_of(Command::new(test_app(name)).arg("--list"));
        succeed(&mut desk.run("--dump a.inkgl", name, variants.split_whitespace().next().unwrap()));
        let (small, large) =
            (desk.replay("a.inkgl --style off"), desk.replay("a.inkgl --style off --size 640x640"));
        let different = difference_from_double(&small, &large);
        assert!(different < 0.03, "{name}: {different}");
    }
}

#[test]
fn a_replay_follows_the_config_file_s_section_for_the_dumped_program() {
    let desk = Desk::with_dump();
    let config =
        "style = 'gooch'\nset.paper.color = 'red'\n[programs.lasting_state]\nstyle = 'ink'";
    fs::create_dir(desk.path("inkgl")).unwrap();
    fs::write(desk.path("inkgl/config.toml"), config).unwrap();
    succeed(desk.inkgl("replay a.inkgl --out a.png").env("XDG_CONFIG_HOME", desk.folder.path()));
    let expected = desk.replay("a.inkgl --style ink --set paper.color=red");
    assert_eq!(desk.picture("a.png").difference(&expected, 0), 0.0);
    assert!(desk.replay("a.inkgl").difference(&expected, 0) > 0.1);
}

#[test]
fn a_picture_of_another_shape_gets_bars_and_is_not_stretched() {
    let desk = Desk::with_dump();
    let (own, wide) = (desk.replay("a.inkgl"), desk.replay("a.inkgl --size 400x320"));
    assert_eq!(
        (wide.width, wide.height, wide.at(39, 0), wide.at(360, 319)),
        (400, 320, [0; 3], [0; 3])
    );
    assert!((0..320 * 320).all(|at| wide.at(at % 320 + 40, at / 320) == own.pixels[at]));
}

#[test]
fn tiles_from_a_running_program_join_into_the_whole_picture_in_hatching_and_paper_too() {
    let desk = Desk::new();
    for style in ["crosshatch", "pencil"] {
        let replay = format!("$INKGL replay - --style {style} --size 401x401");
        let script = format!(
            "rm -f [0-5]; mkfifo 0 1 2 3 4 5
            for n in 0 1 2 3 4 5; do {replay} --tile 3x2:$n --frame 2 --out $n.png <$n & done
            $INKGL run --dump - --frames 1-2 -- $APPS/moving turning | tee -p 0 1 2 3 4 5 | {replay} --out whole.png && wait"
        );
        succeed(&mut desk.shell(&script));
        let tiles: Vec<_> = (0..6).map(|index| desk.picture(&format!("{index}.png"))).collect();
        let line = |row: &[Picture], y: usize| {
            row.iter()
                .flat_map(|tile| tile.pixels[y * tile.width..][..tile.width].to_vec())
                .collect::<Vec<_>>()
        };
        let joined: Vec<_> = tiles
            .chunks(3)
            .flat_map(|row| (0..row[0].height).flat_map(move |y| line(row, y)))
            .collect();
        let whole = desk.picture("whole.png");
        assert!(whole.detail() > 0.1 && whole.pixels == joined, "{style}");
    }
}

#[test]
fn a_frame_from_a_pipe_is_drawn_while_the_program_still_runs() {
    let desk = Desk::new();
    // The program ends only once the picture has been written.
    succeed(&mut desk.shell(
        "until [[ -s 4.png ]]; do sleep 0.1; done | $INKGL run --dump - -- $APPS/lasting_state waits_for_input | $INKGL replay - --out %d.png",
    ));
    assert!(desk.picture("4.png").detail() > 0.1);
}

#[test]
fn a_video_has_every_frame_and_the_colours_of_the_picture() {
    let desk = Desk::with_dump();
    succeed(&mut desk.inkgl(
        "replay a.inkgl --style off --size 321x321 --frames 2-4 --fps 24 --out=-odd:name.mp4",
    ));
    let probe = "ffprobe -v error -count_frames -show_entries stream=width,r_frame_rate,nb_read_frames -of csv file:-odd:name.mp4";
    assert_eq!(stdout_of(&mut desk.shell(probe)).trim(), "stream,322,24/1,3");
    succeed(&mut desk.shell("ffmpeg -v error -i file:-odd:name.mp4 -frames:v 1 -vf crop=321:321:0:0:exact=1,format=rgb24 first.png"));
    let first = desk.replay("a.inkgl --style off --size 321x321 --frame 2");
    assert!(desk.picture("first.png").difference(&first, 6) < 0.3);

    let without =
        complaint(&mut desk.shell("PATH=/nonexistent $INKGL replay a.inkgl --out a.mp4"), 1);
    assert_mentions(&without, &["needs ffmpeg"]);
}

#[test]
fn a_window_shows_the_frame_until_it_is_closed() {
    let desk = Desk::with_dump();
    let expected = desk.replay("a.inkgl --frame 2");
    let mut desktop = Desktop::with(&mut desk.inkgl("replay a.inkgl --frame 2"));
    wait_for("the frame", || {
        desktop.picture([0, 0], [320, 320]).filter(|shown| shown.pixels == expected.pixels)
    });
    desktop.act("mousemove 9 9 key q");
    desktop.assert_quits();
    succeed(&mut desk.shell("$INKGL replay a.inkgl"));
}

#[test]
fn a_cut_off_file_plays_up_to_the_cut() {
    let desk = Desk::new();
    succeed(&mut desk.run("--dump a.inkgl", "moving", "animated"));
    let whole = fs::read(desk.path("a.inkgl")).unwrap();
    fs::write(desk.path("cut.inkgl"), &whole[..whole.len() * 3 / 4]).unwrap();
    let played = succeed(&mut desk.inkgl("replay cut.inkgl --out cut-%02d.png"));
    assert_mentions(&text(&played.stderr), &["cut off"]);
    assert_eq!(desk.picture("cut-01.png").difference(&desk.replay("a.inkgl --frame 1"), 0), 0.0);
    assert!(!desk.path("cut-12.png").exists());
}

#[test]
fn mistakes_are_named() {
    let desk = Desk::with_dump();
    for (arguments, status, cause) in [
        ("a.inkgl --frame 9 --out a.png", 1, "no frame 9; it has frames 1-4"),
        (&format!("{VERSION_1} --frame 1 --out a.png"), 1, "starts at frame 2"),
        ("a.inkgl --frames 1-2 --out a.png", 2, "%d"),
        ("a.inkgl --out a.avi", 2, ".png, .mp4"),
        ("a.inkgl --out missing/a.png", 1, "missing"),
        ("a.inkgl --size 99999x5", 2, "16384"),
        ("a.inkgl --tile 2x2:4", 2, "from 0 to 3"),
        ("a.inkgl --style pencl", 2, "pencil"),
        ("a.inkgl", 1, "--out"),
        ("b.inkgl --out a.png", 1, "cannot open \"b.inkgl\""),
    ] {
        assert_mentions(
            &complaint(&mut desk.inkgl(&format!("replay {arguments}")), status),
            &[cause],
        );
    }
}
