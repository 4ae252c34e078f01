//! The overlay reaches the screen, and the program cannot tell.

use std::cell::RefCell;

use test_apps::loader::helper_path;

use super::*;

/// The app itself fails if its pixels or its state change.
fn assert_unnoticed(_app: &str, variant: &str) {
    for style in ["cartoon", "off"] {
        let desk = Desk::new();
        let program = desk.start(variant, &["--style", style]);
        let plain = app("live", variant).style(style).picture();
        desk.await_picture(&plain);
        desk.focus();
        desk.press("super+i super+o super+f");
        desk.await_screen("help", |screen| has_card(screen, &plain, Rect::new(40, 160, 240, 100)));
        desk.xdotool("mousemove 100 100 sleep 0.1 mousemove 200 250");
        desk.screenshot(style).assert_identical(&plain);
        desk.press("super+i super+o super+f");
        desk.await_picture(&plain);
        program.end();
    }
}

test_variants!(
    live,
    assert_unnoticed,
    [draws_once, draws_once_in_front, clears_once_in_core, clears_once_in_es]
);

#[test]
fn the_overlay_is_drawn_without_reading_the_picture() {
    let (desk, plain) = (Desk::new(), started_in("cartoon", ""));
    let meter = helper_path("meter");
    let program = desk.start_with(&[("LD_PRELOAD", meter.to_str().unwrap())], "steady", &[]);
    let program = RefCell::new(program);
    let pixels_read = || {
        let facts = std::iter::repeat_with(|| program.borrow_mut().next_fact());
        let counts = facts.filter(|it| it.starts_with("pixels read")).take(20);
        counts.map(|it| it.rsplit(' ').next().unwrap().parse::<u32>().unwrap()).max().unwrap()
    };
    assert!(pixels_read() > 0, "the meter misses the program's own screenshot");
    desk.focus();
    desk.press("super+i super+o super+f");
    // One pixel is read after the swap, as a way to wait for llvmpipe.
    let most = RefCell::new(0);
    await_that("the wait after an overlay", || most.replace(pixels_read()) > 0);
    desk.await_screen("help", |screen| {
        most.replace_with(|most| pixels_read().max(*most));
        has_card(screen, &plain, Rect::new(40, 160, 240, 100))
    });
    assert_eq!(most.take().max(pixels_read()), 1);
}
