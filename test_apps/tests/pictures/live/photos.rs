//! Screenshots with no HUD, and larger than the window.

use super::*;

const STATUS_BAR: Rect = Rect::new(0, 0, 320, 40);
const SCENE: Rect = Rect::new(0, 40, 320, 280);

fn size_of(desk: &Desk, file: &str) -> String {
    desk.tool(&format!("identify -format %wx%h {file}"))
}

/// A picture at the window's size.
fn shrunk(desk: &Desk, file: &str) -> Picture {
    desk.tool(&format!("convert {file} -scale 320x320 PNG24:shrunk.png"));
    Picture::load(desk.home.join("shrunk.png"))
}

#[track_caller]
fn assert_has_no_hud(photo: &Picture) {
    photo.assert_color(STATUS_BAR.pixels(), photo.at(vec2(5.0, 100.0)));
}

#[test]
fn the_hud_is_left_out_of_one_frame_only() {
    let desk = Desk::new();
    let (program, usual) = (desk.start("steady", &[]), started_in("cartoon", ""));
    desk.ctl(&["screenshot", "photo.png", "--no-hud"]);
    let photo = Picture::load(desk.home.join("photo.png"));
    assert_has_no_hud(&photo);
    photo.assert_identical_in(Rect::new(0, 40, 320, 200), &usual);
    desk.screenshot("after").assert_identical(&usual);
    program.end();
}

#[test]
fn a_large_screenshot_is_drawn_again_in_the_style_being_watched() {
    let desk = Desk::new();
    let program = desk.start("on_demand", &[]);
    desk.ctl(&["style", "gooch"]);
    desk.ctl(&["screenshot", "large.png", "--scale", "8"]);
    assert_eq!(size_of(&desk, "large.png"), "2560x2560");
    let (small, watched) = (shrunk(&desk, "large.png"), started_in("gooch", ""));
    small.assert_identical_in(STATUS_BAR, &watched);
    small.assert_few_differ(&watched, SCENE, 48, 3000);
    // A picture that was only stretched would have no detail within a pixel of the window.
    desk.tool("convert large.png -sample 320x320 -sample 2560x2560 blocks.png");
    let differing =
        desk.tool("convert large.png blocks.png -metric AE -compare -format %[distortion] info:");
    assert!(differing.parse::<f32>().unwrap() > 5000.0, "{differing}");
    program.end();
}

#[test]
fn a_frame_that_cannot_be_drawn_again_says_so() {
    let desk = Desk::new();
    let program = desk.start("with_shader", &[]);
    let (_, message) = desk.try_ctl(&["screenshot", "large.png", "--scale", "2"]).unwrap_err();
    assert!(message.contains("cannot be drawn again") && message.contains("shader"), "{message}");
    assert!(!desk.home.join("large.png").exists());
    desk.focus();
    desk.press("super+b");
    await_file(&desk, "live-0001.png");
    assert_eq!(size_of(&desk, &format!("{OUTPUT}/live-0001.png")), "320x320");
    program.end_with_warnings();
}

#[test]
fn the_hotkey_saves_a_large_photo_with_no_hud() {
    let (desk, program) = focused("childless", &[]);
    desk.press("super+b");
    await_file(&desk, "live-0001.png");
    let file = format!("{OUTPUT}/live-0001.png");
    assert_eq!(size_of(&desk, &file), "2560x2560");
    assert_has_no_hud(&shrunk(&desk, &file));
    program.end();
}
