//! `inkgl panel`, worked with the pointer.

use super::*;

/// Places in the panel.
const STYLES: [i32; 2] = [170, 25];
const STRENGTH_ROW: i32 = 48;
const TEXTURES: [i32; 2] = [80, 129];
const FIRST_ROLE: [i32; 2] = [120, 186];
const SAVE: [i32; 2] = [160, 586];

/// The part of the picture without the ball, whose quads the driver splits otherwise in a display list.
const CUBE: Rect = Rect::new(0, 0, 320, 240);

/// A program, and the panel that its hotkey has opened beside it.
struct Tuning {
    program: Running,
    desk: Desk,
    panel: String,
}

impl Tuning {
    fn start() -> Self {
        let desk = Desk::with_screen([700, 640]);
        let program = desk.start_with(&[("INKGL_LOG", "debug")], "childless", &[]);
        desk.focus();
        desk.press("super+t");
        let panel =
            desk.xdotool("search --sync --onlyvisible --name live.-.inkgl.panel").trim().to_owned();
        desk.xdotool(&format!("windowmove {panel} 340 0"));
        let tuning = Self { program, desk, panel };
        tuning.await_panel("its controls", |_| true);
        tuning.desk.await_picture(&started_in("cartoon", ""));
        tuning
    }

    fn await_panel(&self, what: &str, is_wanted: impl Fn(&str) -> bool) -> String {
        let mut picture = String::new();
        await_that(&format!("a panel with {what}"), || {
            picture = self
                .desk
                .tool(&format!("import -silent -window {} -format %k,%# info:", self.panel));
            picture.split(',').next().unwrap().parse::<u32>().unwrap() > 20 && is_wanted(&picture)
        });
        picture
    }

    fn point(&self, [x, y]: [i32; 2], then: &str) {
        self.desk.xdotool(&format!("mousemove --window {} {x} {y} {then}", self.panel));
    }

    /// Clicks, and waits until the panel has changed and is at rest.
    fn click(&self, at: [i32; 2]) {
        let mut last = self.await_panel("anything", |_| true);
        self.point(at, "click 1");
        last = self.await_panel("a change", |now| now != last);
        await_that("the panel to rest", || {
            self.desk.xdotool("sleep 0.5");
            let now = self.await_panel("anything", |_| true);
            std::mem::replace(&mut last, now) == last
        });
    }

    fn shaders_compiled(&self) -> usize {
        self.program
            .warnings()
            .iter()
            .filter(|it| it.contains("compiling a surface shader"))
            .count()
    }
}

#[test]
fn dragging_the_strength_fades_to_the_original() {
    let tuning = Tuning::start();
    let (styled, original) = (started_in("cartoon", ""), bare("live", "steady"));
    tuning.point([224, STRENGTH_ROW], "mousedown 1");
    tuning.point([165, STRENGTH_ROW], "sleep 0");
    tuning.desk.await_screen("a picture half way between", |screen| {
        CUBE.pixels().all(|point| {
            let [a, b, seen] = [&styled, &original, screen].map(|it| it.at(point).map(i32::from));
            (0..3).all(|it| (a[it] + b[it] - 2 * seen[it]).abs() <= 4 + (a[it] - b[it]).abs() / 8)
        })
    });
    tuning.point([60, STRENGTH_ROW], "mouseup 1");
    tuning
        .desk
        .await_screen("the original", |screen| screen.differences(&original, CUBE, 1).is_empty());
    tuning.program.end_with_warnings();
}

#[test]
fn no_number_needs_a_new_shader_while_the_panel_is_open() {
    let tuning = Tuning::start();
    let (compiled, mut last) = (tuning.shaders_compiled(), tuning.desk.screenshot("first"));
    assert!(compiled > 0);
    for setting in
        ["shadow.threshold=0.6", "highlight.gain=1", "silhouette.width=6", "picture.strength=0.5"]
    {
        tuning.desk.ctl(&["set", setting]);
        let now = tuning.desk.screenshot(setting);
        assert!(!now.is_identical(&last), "{setting} changed nothing");
        last = now;
    }
    assert_eq!(tuning.shaders_compiled(), compiled);
}

#[test]
fn a_preset_and_a_role_are_chosen_and_saved_for_the_program() {
    let tuning = Tuning::start();
    tuning.desk.configure("# Mine\n[programs.other]\nstyle = 'ink'\n");
    tuning.click(STYLES);
    tuning.click([STYLES[0], STYLES[1] + 48]);
    tuning.desk.await_picture(&started_in("three-tone", ""));

    tuning.click(TEXTURES);
    await_that("a role for the texture", || {
        tuning.click(FIRST_ROLE);
        tuning.click([FIRST_ROLE[0], FIRST_ROLE[1] + 173]);
        tuning.desk.ctl(&["status"]).contains(".role = overlay")
    });
    let tuned = tuning.desk.screenshot("tuned");
    tuned.assert_identical_in(Rect::new(100, 100, 60, 60), &bare("live", "steady"));

    tuning.click(SAVE);
    let Tuning { program, desk, panel } = tuning;
    program.end_with_warnings();
    await_that("the panel to end", || {
        !desk
            .tool("xwininfo -root -children")
            .contains(&format!("{:#x} ", panel.parse::<u32>().unwrap()))
    });
    let saved = std::fs::read_to_string(desk.home.join(".config/inkgl/config.toml")).unwrap();
    assert!(saved.starts_with("# Mine\n[programs.other]\nstyle = 'ink'\n"), "{saved}");
    let again = desk.start("steady", &[]);
    desk.screenshot("again").assert_identical(&tuned);
    again.end();
}
