//! Switching leaves nothing behind: not in the picture, the driver or memory.

use std::io::{self, Write};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use super::*;

#[test]
#[ignore = "slow"]
fn a_thousand_switches_leak_nothing() {
    /// What the driver holds varies by 2 MB. A leak of 5 kB a switch is more.
    const SLACK_KB: i64 = 4096;
    let desk = Desk::new();
    let mut program = desk.start("stepped", &["--style", "off"]);
    let styles = [styled_presets(), vec!["original".into(), "off".into()]].concat();
    let mut rounds = |count: usize| {
        for style in styles.iter().cycle().take(count * styles.len()) {
            desk.ctl(&["style", style]);
            // It is drawn in the frame that the next switch is taken in.
            assert_eq!(program.ask("frame"), "error: 0");
        }
        // Under `off` nothing of ours is hidden from the count.
        let objects = program.ask("count");
        (objects, program.ask("weigh").trim_start_matches("kB: ").parse::<i64>().unwrap())
    };
    let (early, late) = (rounds(4), rounds(1000usize.div_ceil(styles.len())));
    println!("{early:?} to {late:?}");
    assert_eq!(early.0, late.0);
    assert!(late.1 - early.1 < SLACK_KB, "{} to {} kB", early.1, late.1);
    program.end();
}

#[test]
fn meshes_and_shaders_outlive_a_change_of_style() {
    let work_for = |styles: &[&str]| {
        let desk = Desk::new();
        let mut program = desk.start_with(&[("INKGL_LOG", "debug")], "stepped", &[]);
        for style in styles {
            desk.ctl(&["style", style]);
            (0..2).for_each(|_| assert_eq!(program.ask("frame"), "error: 0"));
        }
        let log = program.end_with_warnings().concat();
        ["welding", "compiling a surface shader"].map(|work| log.matches(work).count())
    };
    let [welds, compiles] = work_for(&["cartoon"]);
    assert!(welds > 0 && compiles > 0);
    let switched = work_for(&["pencil", "cartoon", "off", "pencil", "original", "cartoon"]);
    assert_eq!(switched, [welds, work_for(&["pencil", "cartoon"])[1]]);
}

/// Frames of the demo before the pause, at half a second each.
const STEPS: usize = 40;
/// More frames than the game shows while it loads.
const LOADING: usize = 30;

/// Plays into a fight and pauses there. Particles and flashes are off, since they are random.
fn quake(desk: &Desk, data: &Path, flags: &[&str]) -> Running {
    let folder = desk.home.join("quake");
    let play = format!(
        "r_particles 0; r_dynamic 0; con_notifytime 0; scr_centertime 0; scr_conspeed 100000; showpause 0\n\
         playdemo demo1\n{}pause\n\
         alias idle \"wait; idle\"\nidle\n",
        "wait\n".repeat(STEPS)
    );
    desk.write("quake/id1/play.cfg", &play);
    for pak in fs::read_dir(data.join("id1")).unwrap().map(|entry| entry.unwrap().path()) {
        let link = folder.join("id1").join(pak.file_name().unwrap());
        if pak.extension().is_some_and(|it| it == "pak") && !link.exists() {
            symlink(pak, link).unwrap();
        }
    }
    let variables = [
        ("QUAKE_BASEDIR", folder.to_str().unwrap()),
        ("SIZE", "320x320"),
        ("SDL_VIDEODRIVER", "x11"),
    ];
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../scripts/programs/quake");
    desk.launch(&variables, flags, &[script, "+host_framerate", "0.5", "+exec", "play.cfg"])
}

fn await_pause(desk: &Desk) {
    await_that("the pause", || {
        let frames = |status: String| line(&status, "frames")[7..].parse::<usize>().unwrap();
        desk.try_ctl(&["status"]).is_ok_and(|status| frames(status) > STEPS + LOADING)
    });
}

fn quake_data() -> Option<PathBuf> {
    let data = env::var_os("QUAKE_BASEDIR").filter(|folder| !folder.is_empty());
    if data.is_none() {
        let notice =
            format!("SKIPPED {}: QUAKE_BASEDIR is not set\n", thread::current().name().unwrap());
        // Unlike `eprintln!`, this is not captured by the test harness.
        io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    data.map(|folder| fs::canonicalize(folder).unwrap())
}

#[test]
#[ignore = "slow"]
fn quake_switched_from_off_looks_as_if_it_had_started_in_the_style() {
    let Some(data) = quake_data() else { return };
    let desk = Desk::new();
    // An exposure that adapts depends on the frames before.
    let fixed = "tone.adaptation=0";
    let game = quake(&desk, &data, &["--style", "off", "--legacy"]);
    await_pause(&desk);
    let original = desk.screenshot("off");
    let switched = styled_presets().into_iter().map(|style| {
        desk.ctl(&["style", &style]);
        desk.ctl(&["set", fixed]);
        (desk.screenshot(&format!("{style}-switched")), style)
    });
    let switched: Vec<_> = switched.collect();
    desk.ctl(&["style", "off"]);
    desk.screenshot("off-again").assert_identical(&original);
    assert_eq!(game.warnings(), [""; 0]);
    drop(game);
    for (picture, style) in switched {
        let desk = Desk::new();
        let _game = quake(&desk, &data, &["--style", &style, "--set", fixed]);
        await_pause(&desk);
        let started = desk.screenshot(&format!("{style}-started"));
        assert!(picture.differences(&original, Rect::WINDOW, 8).len() > 20_000, "{picture}");
        picture.assert_identical(&started);
    }
}

#[test]
#[ignore = "slow"]
fn quake_that_started_off_with_its_shaders_is_styled_as_an_image() {
    let Some(data) = quake_data() else { return };
    let desk = Desk::new();
    let game = quake(&desk, &data, &["--style", "off"]);
    await_pause(&desk);
    desk.focus();
    let unstyled = desk.screenshot("unstyled");
    desk.ctl(&["toggle"]);
    let styled = desk.screenshot("styled");
    assert!(styled.differences(&unstyled, Rect::WINDOW, 8).len() > 20_000, "{styled}");
    assert_eq!(game.warnings(), [""; 0]);
}
