//! Clips of what is on screen.

use std::os::unix::fs::PermissionsExt;
use std::time::Instant;
use std::{fs, thread};

use super::*;

fn seconds_of(desk: &Desk, file: &str) -> f32 {
    let times =
        desk.tool(&format!("ffprobe -v error -show_entries packet=pts_time -of csv=p=0 {file}"));
    times.lines().filter_map(|it| it.trim_end_matches(',').parse().ok()).fold(0.0, f32::max)
}

#[track_caller]
fn assert_frames(desk: &Desk, file: &str, first: &Picture, last: &Picture) {
    for (options, expected) in [("-frames:v 1", first), ("-update 1", last)] {
        desk.tool(&format!("ffmpeg -v error -y -i {file} -pix_fmt rgb24 {options} frame.png"));
        Picture::load(desk.home.join("frame.png")).assert_few_differ(
            expected,
            Rect::WINDOW,
            40,
            500,
        );
    }
}

/// The bounds on the length are the test's own clock, so they hold however slow the machine is.
#[test]
fn a_clip_has_the_true_length_and_the_styles_that_were_watched() {
    let desk = Desk::new();
    let (program, styles) =
        (desk.start("childless", &[]), ["cartoon", "blueprint"].map(|it| started_in(it, "")));
    for file in ["clip.mp4", "clip.webm", "clip.gif"] {
        desk.ctl(&["style", "cartoon"]);
        desk.screenshot("first");
        let asked = Instant::now();
        desk.ctl(&["record", file]);
        desk.screenshot("first");
        let begun = Instant::now();
        desk.ctl(&["style", "blueprint"]);
        desk.screenshot("last");
        thread::sleep(std::time::Duration::from_secs(2));
        let least = begun.elapsed().as_secs_f32();
        desk.ctl(&["record", "--stop"]);
        let (most, length) = (asked.elapsed().as_secs_f32(), seconds_of(&desk, file));
        assert!(least - 0.05 < length && length < most, "{file}: {least} < {length} < {most}");
        assert_frames(&desk, file, &styles[0], &styles[1]);
    }
    program.end();
}

#[test]
fn the_hotkey_records_the_configured_kind_and_the_program_s_end_completes_it() {
    let desk = Desk::new();
    desk.configure("clips = 'webm'");
    let (program, plain) = (desk.start("steady", &[]), started_in("cartoon", ""));
    desk.focus();
    desk.press("super+c");
    await_label(&desk, &plain);
    desk.await_picture(&plain);
    program.end();
    await_file(&desk, "live-0001.webm");
    let file = format!("{OUTPUT}/live-0001.webm");
    await_that("the whole clip", || seconds_of(&desk, &file) > 1.0);
    assert_frames(&desk, &file, &plain, &plain);
}

#[test]
fn a_missing_ffmpeg_or_encoder_is_named() {
    let desk = Desk::new();
    let folder = desk.home.display().to_string();
    let program = desk.launch(
        &[],
        &[],
        &["env", &format!("PATH={folder}"), app_path("live").to_str().unwrap(), "steady"],
    );
    desk.await_status(&program, &["heard\n"]);
    let refusal = || desk.try_ctl(&["record", "clip.mp4"]).unwrap_err().1;
    assert!(refusal().contains("needs ffmpeg"), "{}", refusal());
    let ffmpeg = desk.write("ffmpeg", "#!/bin/sh\necho ' V....D gif  GIF'\n");
    fs::set_permissions(ffmpeg, fs::Permissions::from_mode(0o755)).unwrap();
    assert!(refusal().contains("libx264"), "{}", refusal());
    assert!(desk.try_ctl(&["record", "--stop"]).unwrap_err().1.contains("no clip"));
    program.end();
}
