//! Scenes that are drawn through framebuffer objects.

use std::fs;

use super::*;

const SHOWN: [(&str, &str); 8] = [
    ("framebuffer_object", "textured_quad"),
    ("framebuffer_object", "blit"),
    ("offscreen", "multisampled"),
    ("offscreen", "ext_names"),
    ("offscreen", "rectangle"),
    ("offscreen", "never_cleared"),
    ("offscreen", "written_to"),
    ("offscreen", "picking"),
];

/// Dumps an app to `a.inkgl`, and returns what the shim said.
fn dump(desk: &Desk, flags: &str, name: &str, variant: &str) -> String {
    let _ = fs::remove_file(desk.path("a.inkgl"));
    text(&succeed(&mut desk.run(&format!("{flags} --dump a.inkgl"), name, variant)).stderr)
}

#[test]
fn a_scene_replays_as_it_ran_with_no_warning_from_the_start_or_from_mid_run() {
    let desk = Desk::new();
    for (name, variant) in SHOWN {
        for flags in ["--style original", "--style off --frames 2-"] {
            assert_eq!(dump(&desk, flags, name, variant), "", "{variant} {flags}");
            let replay = "replay a.inkgl --style original --frame 2 --out a.png";
            let said = text(&succeed(&mut desk.inkgl(replay)).stderr);
            assert!(said.starts_with("inkgl: wrote frame 2"), "{variant} {flags}: {said}");
            let live = desk.picture("frame-2.png");
            assert!(live.detail() > 0.1, "{variant}");
            assert_eq!(desk.picture("a.png").difference(&live, 0), 0.0, "{variant} {flags}");
            assert!(!stdout_of(&mut desk.inkgl("print a.inkgl")).contains("raised"), "{variant}");
        }
    }
}

#[test]
fn a_scene_is_styled_as_it_is_live() {
    let desk = Desk::new();
    for (name, variant) in SHOWN {
        dump(&desk, "--style cartoon", name, variant);
        let styled = desk.replay("a.inkgl --style cartoon --frame 2");
        assert_eq!(styled.difference(&desk.picture("frame-2.png"), 0), 0.0, "{variant}");
        let plain = desk.replay("a.inkgl --style original --frame 2");
        assert!(styled.difference(&plain, 8) > 0.01, "{variant}");
    }
}

/// The share of pixels that lie between the colours of their neighbours, as at a stretched edge.
fn blur(picture: &Picture) -> f64 {
    let is_between = |row: &[[u8; 3]]| {
        let [left, middle, right] = [0, 1, 2].map(|at| i32::from(row[at][0]));
        (middle - left) * (right - middle) > 16
    };
    picture.pixels.windows(3).filter(|row| is_between(row)).count() as f64
        / picture.pixels.len() as f64
}

#[test]
fn a_scene_at_twice_the_size_is_the_same_picture_and_is_sharp_where_it_can_be() {
    let desk = Desk::new();
    for (name, variant) in SHOWN {
        for flags in ["--style off", "--style off --frames 2-"] {
            dump(&desk, flags, name, variant);
            let large = desk.replay("a.inkgl --style original --frame 2 --size 640x640");
            let different = difference_from_double(&desk.picture("frame-2.png"), &large);
            assert!(different < 0.02, "{variant} {flags}: {different}");
            if ["textured_quad", "blit", "ext_names"].contains(&variant) {
                assert!(blur(&large) < 1e-4, "{variant} {flags}: {}", blur(&large));
            }
        }
    }
}

#[test]
fn an_object_that_never_reaches_the_replay_s_window_is_shown_and_exported() {
    let desk = Desk::new();
    for (variant, frame) in [
        ("read_back", 1),
        ("swapped_and_read_back", 1),
        ("composed", 1),
        ("composed", 2),
        ("composed", 3),
    ] {
        let said = dump(&desk, "--style original", "offscreen", variant);
        assert!(!said.contains("framebuffer"), "{said}");
        let (live, dump) =
            (desk.picture(&format!("frame-{frame}.png")), format!("a.inkgl --frame {frame}"));
        assert!(live.detail() > 0.1);
        assert_eq!(
            desk.replay(&format!("{dump} --style original")).difference(&live, 0),
            0.0,
            "{variant}"
        );
        assert!(
            desk.replay(&format!("{dump} --style pencil")).difference(&live, 8) > 0.1,
            "{variant}"
        );
        let large = desk.replay(&format!("{dump} --style original --size 640x640"));
        assert!(difference_from_double(&live, &large) < 0.02 && blur(&large) < 1e-4, "{variant}");
        // The second frame draws no scene.
        for (file, part) in
            [("a.obj", "\nf "), ("a.svg", "<path")].into_iter().filter(|_| frame != 2)
        {
            succeed(&mut desk.inkgl(&format!("replay {dump} --out {file}")));
            assert_mentions(&fs::read_to_string(desk.path(file)).unwrap(), &[part]);
        }
    }
}

#[test]
fn assembly_programs_replay_unless_they_came_before_the_dump() {
    let desk = Desk::new();
    assert_eq!(dump(&desk, "--style original", "offscreen", "assembly"), "");
    let replayed = desk.replay("a.inkgl --style original");
    assert_eq!(replayed.difference(&desk.picture("frame-3.png"), 0), 0.0);
    assert_ne!(replayed.at(0, 0), [255; 3]);
    assert_mentions(&stdout_of(&mut desk.inkgl("print a.inkgl")), &["params = {1, 0.5, 0.25, 1})"]);
    assert_mentions(&dump(&desk, "--style off --frames 2-", "offscreen", "assembly"), &["shaders"]);
}

#[test]
fn a_dump_of_version_2_opens_whole() {
    let desk = Desk::new();
    let output = succeed(&mut desk.inkgl(&format!("print {VERSION_2}")));
    assert_eq!(text(&output.stderr), "");
    let parts = [
        "\n0 glDrawBuffers(n = 1, bufs = {GL_COLOR_ATTACHMENT1})",
        "\n3 glBlitFramebuffer(srcX0 = 0",
    ];
    assert_mentions(&text(&output.stdout), &parts);
    assert_eq!(frames_in(VERSION_2.as_ref()), [2, 3]);
    succeed(&mut desk.run("--style off", "offscreen", "never_cleared"));
    // Another driver may round edges and depths differently.
    let replayed = desk.replay(&format!("{VERSION_2} --style original"));
    assert!(replayed.difference(&desk.picture("frame-3.png"), 24) < 0.002);
}
