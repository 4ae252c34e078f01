//! The accumulation buffer, which a replay has to make up.

use super::*;

const VARIANTS: [&str; 4] = ["averaged", "in_part", "from_lists", "no_buffer"];

#[test]
fn a_replay_has_the_picture_of_the_driver_s_own_buffer_in_any_style() {
    for (variant, style) in VARIANTS.into_iter().flat_map(|it| [(it, "original"), (it, "cartoon")])
    {
        let desk = Desk::new();
        succeed(&mut desk.run(&format!("--style {style} --dump a.inkgl"), "accumulation", variant));
        let (live, replayed) =
            (desk.picture("frame-2.png"), desk.replay(&format!("a.inkgl --style {style}")));
        assert!(live.detail() > 0.1, "{variant}");
        assert_eq!(replayed.difference(&live, 1), 0.0, "{variant} {style}");
    }
}

#[test]
fn the_buffer_and_its_scissor_box_are_scaled_with_the_picture() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style off --dump a.inkgl", "accumulation", "in_part"));
    let large = desk.replay("a.inkgl --style original --size 640x640");
    assert!(difference_from_double(&desk.picture("frame-2.png"), &large) < 0.02);
}
