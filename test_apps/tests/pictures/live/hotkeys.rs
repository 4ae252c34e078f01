//! Each hotkey, pressed as a user presses it.

use std::fs;

use super::*;

#[test]
fn next_and_previous_go_round_the_styles() {
    let (desk, program) = focused("steady", &[]);
    for (keys, style) in [("super+j", "three-tone"), ("super+k", "cartoon"), ("super+k", "painted")]
    {
        let expected = started_in(style, "");
        desk.press(keys);
        await_label(&desk, &expected);
        desk.screenshot(style).assert_identical(&expected);
    }
    desk.await_picture(&started_in("painted", ""));
    assert_eq!(line(&desk.ctl(&["status"]), "style "), "style = painted (hotkey)");
    program.end();
}

#[test]
fn toggle_switches_off_and_back_to_the_same_style() {
    let (desk, program) = focused("steady", &["--style", "gooch"]);
    for expected in [bare("live", "steady"), started_in("gooch", "")] {
        desk.press("super+u");
        await_label(&desk, &expected);
        desk.await_picture(&expected);
    }
    program.end();
}

#[test]
fn toggle_gives_a_program_that_started_off_its_configured_style() {
    let desk = Desk::new();
    desk.configure("style = 'ink'");
    let program = desk.start("steady", &["--style", "off"]);
    desk.focus();
    desk.await_picture(&bare("live", "steady"));
    desk.press("super+u");
    desk.await_picture(&started_in("ink", ""));
    program.end();
}

#[test]
fn split_shows_the_original_beside_every_style() {
    let (desk, program) = focused("steady", &[]);
    let (original, cartoon) = (bare("live", "steady"), started_in("cartoon", ""));
    desk.press("super+y");
    desk.await_screen("both halves, and a line between", |screen| {
        screen.differences(&original, Rect::new(0, 40, 158, 200), 0).is_empty()
            && screen.differences(&cartoon, Rect::new(162, 40, 158, 280), 0).is_empty()
            && (0..320).all(|y| screen.at(vec2(160.0, y as f32)) == screen.at(vec2(160.0, 0.0)))
    });
    for style in styled_presets() {
        desk.ctl(&["style", &style]);
        let both = desk.screenshot(&style);
        both.assert_identical_in(Rect::new(0, 0, 160, 240), &original);
        // The ball's list is sent call by call, and the driver then halves its quads the other way.
        both.assert_few_differ(&original, Rect::new(0, 240, 160, 80), 16, 0);
        both.assert_identical_in(Rect::new(160, 0, 160, 320), &started_in(&style, ""));
    }
    desk.ctl(&["style", "cartoon"]);
    desk.press("super+y");
    desk.await_picture(&cartoon);
    program.end();
}

#[test]
fn screenshots_get_fresh_names_and_hold_no_overlay() {
    let (desk, program) = focused("steady", &[]);
    let (expected, earlier) =
        (started_in("cartoon", ""), desk.write("Pictures/inkgl/live-0007.png", "mine"));
    desk.press("super+i super+f super+g super+g");
    for name in ["live-0008.png", "live-0009.png"] {
        await_file(&desk, name);
        Picture::load(desk.home.join(OUTPUT).join(name)).assert_identical(&expected);
    }
    desk.press("super+i super+f super+g");
    await_file(&desk, "live-0010.png");
    await_label(&desk, &expected);
    assert_eq!(fs::read_to_string(earlier).unwrap(), "mine");
    assert_eq!(desk.list(OUTPUT).len(), 4);
    program.end();
}

#[test]
fn a_screenshot_that_cannot_be_saved_says_so() {
    let (desk, program) = focused("steady", &[]);
    desk.write("Pictures", "a file");
    desk.press("super+g");
    await_complaint(&desk, &started_in("cartoon", ""));
    assert!(program.end_with_warnings()[0].contains("Pictures/inkgl"));
}

#[test]
fn export_writes_a_model_and_a_drawing_even_with_no_style() {
    let (desk, program) = focused("steady", &["--style", "off"]);
    desk.press("super+x");
    assert!(await_file(&desk, "live-0001.glb").starts_with(b"glTF"));
    assert!(String::from_utf8(await_file(&desk, "live-0001.svg")).unwrap().contains("<path"));
    let original = bare("live", "steady");
    await_label(&desk, &original);
    desk.await_picture(&original);
    program.end();
}

#[test]
fn a_dump_starts_and_stops_and_holds_no_overlay() {
    let (desk, program) = focused("steady", &[]);
    let expected = started_in("cartoon", "");
    desk.press("super+r");
    await_label(&desk, &expected);
    await_that("frames in the dump", || {
        !line(&desk.ctl(&["status"]), "dump").contains(" 0 frames")
    });
    desk.press("super+r");
    desk.await_status(&program, &["complete"]);
    program.end();
    desk.inkgl(&[
        "replay",
        "Pictures/inkgl/live-0001.inkgl",
        "--style",
        "cartoon",
        "--out",
        "a.png",
    ]);
    Picture::load(desk.home.join("a.png")).assert_identical(&expected);
}

#[test]
fn stats_and_help_come_and_go() {
    let (desk, program) = focused("steady", &[]);
    let plain = started_in("cartoon", "");
    // The count of triangles is the second line of its card.
    for (keys, area) in
        [("super+f", Rect::new(190, 262, 120, 22)), ("super+i", Rect::new(40, 160, 240, 100))]
    {
        desk.press(keys);
        desk.await_screen("a card", |screen| has_card(screen, &plain, area));
        desk.press(keys);
        desk.await_picture(&plain);
    }
    program.end();
}

#[test]
fn the_magnifier_follows_the_pointer() {
    let (desk, program) = focused("steady", &[]);
    let plain = started_in("cartoon", "");
    desk.press("super+o");
    for [x, y] in [[160, 160], [110, 200], [300, 30]] {
        desk.xdotool(&format!("mousemove {x} {}", 319 - y));
        let middle = vec2(x as f32, y as f32);
        desk.await_screen(
            "three times the size under the pointer, and no change elsewhere",
            |screen| {
                Rect::WINDOW.pixels().map(Vec2::floor).all(|point| match point.distance(middle) {
                    ..58.0 => {
                        screen.at(point) == plain.at(middle + ((point - middle) / 3.0).round())
                    }
                    66.0.. => screen.at(point) == plain.at(point),
                    _ => true,
                })
            },
        );
    }
    desk.xdotool("mousemove 390 10");
    desk.await_picture(&plain);
    program.end();
}

#[test]
fn a_hotkey_does_not_reach_the_program_but_other_keys_do() {
    let (desk, mut program) = focused("steady", &[]);
    desk.await_picture(&started_in("cartoon", ""));
    desk.press("super+j");
    desk.await_status(&program, &["style = three-tone"]);
    desk.press("super+k Num_Lock super+k j super+z");
    for key in ["Super_L", "Super_L", "Num_Lock", "Super_L", "j", "Super_L", "z"] {
        assert_eq!(program.next_fact(), format!("key: {key:?}"));
    }
    desk.await_status(&program, &["style = painted"]);
    program.end();
}

#[test]
fn hotkeys_work_under_a_grab_of_the_keyboard_which_gets_every_key() {
    let (desk, mut program) = focused("grabbing", &[]);
    desk.press("j ctrl+super+j super+j");
    for key in ["j", "Control_L", "Super_L", "j", "Super_L", "j"] {
        assert_eq!(program.next_fact(), format!("key: {key:?}"));
    }
    desk.await_picture(&started_in("three-tone", ""));
    program.end();
}

#[test]
fn only_the_program_with_the_focus_acts() {
    let (desk, first) = focused("steady", &[]);
    let first_window = desk.focus();
    let second = desk.start("steady", &[]);
    desk.focus();
    desk.press("super+j");
    desk.await_status(&second, &["style = three-tone"]);
    // The pointer stays over the second.
    desk.xdotool(&format!("windowfocus --sync {first_window} key super+k"));
    desk.await_status(&first, &["style = painted"]);
    desk.focus();
    desk.press("super+j");
    desk.await_status(&second, &["style = cel "]);
    desk.await_status(&first, &["style = painted"]);
}

#[test]
fn keys_can_be_rebound_and_disabled() {
    let desk = Desk::new();
    desk.configure("[hotkeys]\nnext = 'Ctrl+Shift+F8'\nsplit = 'none'\nprevious = 'Page_Up'");
    let program = desk.start("steady", &[]);
    desk.focus();
    desk.press("super+j super+y F8 ctrl+shift+F8 ctrl+shift+F8 Prior");
    desk.await_picture(&started_in("three-tone", ""));

    desk.configure("hotkeys = false");
    desk.await_status(&program, &["hotkeys are off"]);
    desk.press("super+j ctrl+shift+F8");
    desk.configure("hotkeys.modifiers = 'alt'");
    desk.await_status(&program, &["heard\n"]);
    desk.press("alt+j");
    desk.await_picture(&started_in("cel", ""));
    program.end();
}

#[test]
fn a_program_that_draws_on_demand_is_asked_to() {
    let (desk, program) = focused("on_demand", &[]);
    let expected = started_in("three-tone", "");
    desk.press("super+j");
    await_label(&desk, &expected);
    desk.await_picture(&expected);
    desk.screenshot("idle").assert_identical(&expected);
    program.end();
}
