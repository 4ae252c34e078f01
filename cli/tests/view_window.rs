//! `inkgl view` in a window, driven by xdotool on a private X server.

mod desktop;
mod samples;
mod support;

use std::fs::{self, File};
use std::path::Path;

use desktop::{Desktop, wait_for};
use samples::Folder;
use support::picture::{Picture, Pixel, brightness};
use support::*;

/// The picture's. The panel is 320 pixels wide, on its right.
const SIZE: [u16; 2] = [320, 400];
const SAVE_BUTTON: &str = "mousemove 600 377 click 1";

struct Viewer {
    desktop: Desktop,
    folder: Folder,
    first: Picture,
}

impl Viewer {
    fn of_cube(style: &str) -> Self {
        let folder = Folder::new();
        Self::open(&folder.cube(), style, folder)
    }

    fn open(model: &Path, style: &str, folder: Folder) -> Self {
        let mut view = inkgl(&["view", "--size", "320x400", "--style", style]);
        view.arg(model).current_dir(&folder.0).stderr(File::create(folder.path("log")).unwrap());
        view.env("XDG_CONFIG_HOME", folder.0.path()).env("XDG_RUNTIME_DIR", folder.0.path());
        let desktop = Desktop::with(&mut view);
        let is_light = |pixel, _| brightness(pixel) > 200;
        wait_for("the panel", || panel(&desktop).filter(|it| it.share(it, is_light) > 0.5));
        desktop.act(&format!("mousemove 5 5 windowfocus {}", desktop.window));
        Self { first: desktop.picture([0, 0], SIZE).unwrap(), desktop, folder }
    }

    #[track_caller]
    fn after(&self, commands: &str, expected: impl Fn(&Picture) -> bool) -> Picture {
        self.desktop.act(commands);
        wait_for(commands, || self.desktop.picture([0, 0], SIZE).filter(&expected))
    }

    fn reset(&self) {
        self.after("key r", |picture| picture.pixels == self.first.pixels);
    }

    /// Leaves the key's control at about (500, 123).
    fn find_key(&self, key: &str) {
        self.desktop.act("key ctrl+f");
        self.desktop.act(&format!("type {key}"));
        self.desktop.act("key Return");
        let rest_of_list = || self.desktop.picture([330, 150], [300, 100]);
        wait_for("a short list", || rest_of_list().filter(|rest| rest.detail() == 0.0));
    }

    fn saved(&self, expected: &str) -> String {
        let read = || fs::read_to_string(self.folder.path("my-style.toml")).ok();
        wait_for(expected, || read().filter(|text| text.contains(expected)))
    }

    fn quit(&mut self) -> String {
        self.desktop.act("mousemove 5 5 click 1 key q");
        self.desktop.assert_quits();
        fs::read_to_string(self.folder.path("log")).unwrap()
    }
}

fn panel(desktop: &Desktop) -> Option<Picture> {
    desktop.picture([320, 0], SIZE)
}

/// The share of the picture in which one channel stands well above the others.
fn share_of(channel: usize, picture: &Picture) -> f64 {
    let stands_out =
        |pixel: Pixel, _| (0..3).all(|it| it == channel || pixel[it] < pixel[channel] / 4);
    picture.share(picture, stands_out)
}

fn red(picture: &Picture) -> f64 {
    share_of(0, picture)
}

fn drag(button: u8, [x, y]: [i32; 2]) -> String {
    let [x, y] = [160 + x, 200 + y];
    format!("mousemove 160 200 mousedown {button} mousemove {x} {y} mouseup {button}")
}

#[test]
fn dragging_rolls_the_model_the_way_of_the_pointer() {
    let mut viewer = Viewer::of_cube("cartoon");
    let [green, blue] = [1, 2].map(|channel| move |picture: &Picture| share_of(channel, picture));
    assert!(red(&viewer.first) > 0.15 && green(&viewer.first) < 0.08 && blue(&viewer.first) == 0.0);

    viewer.after(&drag(1, [-150, 0]), |picture| blue(picture) > red(picture));
    viewer.reset();
    viewer.after(&drag(1, [0, 130]), |picture| green(picture) > red(picture));
    viewer.reset();
    viewer.after("key Left Left Left Left Left Left", |picture| blue(picture) > red(picture));
    assert_eq!(viewer.quit(), "");
}

#[test]
fn the_wheel_zooms_and_the_other_buttons_pan_and_move_the_light() {
    let viewer = Viewer::of_cube("off");
    let (first, size) = (&viewer.first, red(&viewer.first));
    let has_grown =
        |by: f64| move |picture: &Picture| (red(picture) / size / by - 1.0).abs() < 0.03;
    // winit counts a notch for both the press and the release of X's button for the wheel.
    viewer.after("mousemove 160 200 mousedown 4", has_grown(1.15 * 1.15));
    viewer.after("mouseup 4 key minus minus minus", has_grown(1.0 / 1.15 / 1.15));
    viewer.reset();

    viewer.after(&drag(2, [30, 0]), |moved| {
        (0..290).filter(|&x| moved.at(x + 30, 200) != first.at(x, 200)).count() < 3
    });
    viewer.reset();

    let darker =
        viewer.after(&drag(3, [-150, 0]), |it| it.at(180, 220)[0] < first.at(180, 220)[0] / 4 * 3);
    let background = first.pixels[0];
    assert_eq!(darker.share(first, |a, b| (a == background) != (b == background)), 0.0);
}

#[test]
fn a_slider_changes_the_picture_and_is_saved_without_overwriting() {
    let mut viewer = Viewer::of_cube("cel");
    let ink = |picture: &Picture| picture.share(picture, |pixel, _| pixel == [0x0c, 0x0a, 0x12]);
    viewer.find_key("silhouette.width");
    viewer.after("mousemove 540 123 click 1", |picture| ink(picture) > 4.0 * ink(&viewer.first));

    let precious = viewer.folder.write("my-style.toml", "precious");
    viewer.desktop.act("key ctrl+s ctrl+s");
    wait_for("a complaint", || panel(&viewer.desktop).filter(|panel| red(panel) > 0.0));
    assert_eq!(fs::read_to_string(&precious).unwrap(), "precious");

    let replaced = wait_for("the file to be replaced", || {
        viewer.desktop.act(&format!("sleep 0.5 {SAVE_BUTTON}"));
        fs::read_to_string(&precious).ok().filter(|text| text != "precious")
    });
    assert_mentions(&replaced, &["extends = \"cel\"", "silhouette.width"]);
    let tuned = viewer.desktop.picture([0, 0], SIZE).unwrap();
    assert_eq!(viewer.quit(), "");
    assert_eq!(Viewer::of_cube(precious.to_str().unwrap()).first.difference(&tuned, 0), 0.0);
}

#[test]
fn a_colour_picker_changes_the_picture_and_what_is_unsaved_is_printed() {
    let mut viewer = Viewer::of_cube("cartoon");
    viewer.find_key("backdrop.color");
    let closed = viewer.desktop.picture([450, 200], [50, 50]).unwrap();
    viewer.desktop.act("mousemove 490 123 click 1");
    wait_for("a picker", || {
        viewer.desktop.picture([450, 200], [50, 50]).filter(|it| it.difference(&closed, 40) == 1.0)
    });
    let picked =
        viewer.after("mousemove 480 230 click 1", |it| it.pixels[0] != viewer.first.pixels[0]);
    let [red, green, blue] = picked.pixels[0];
    assert_mentions(&viewer.quit(), &[&format!("backdrop.color=#{red:02x}{green:02x}{blue:02x}")]);
}

#[test]
fn a_typed_path_applies_on_enter_and_reset_undoes_it() {
    let mut viewer = Viewer::of_cube("ink");
    // The name has the keys for quitting and for hiding the panel in it.
    viewer.folder.write("quaint paper.png", samples::flag(image::ImageFormat::Png));
    viewer.find_key("paper.image");
    viewer.desktop.act("mousemove 600 123 click 1 key ctrl+a");
    viewer.desktop.act("type quaint");
    viewer.desktop.act("key space");
    viewer.desktop.act("type paper.png");
    viewer.after("key Return", |picture| red(picture) > 0.1);
    viewer.after("mousemove 598 19 click 1", |picture| picture.pixels == viewer.first.pixels);
    assert_eq!(viewer.quit(), "");
}

#[test]
fn the_panel_follows_a_hotkey_and_can_be_hidden() {
    let viewer = Viewer::of_cube("three-tone");
    let style_menu = || viewer.desktop.picture([410, 8], [150, 22]).unwrap().pixels;
    let before = style_menu();
    viewer.after("key super+j", |picture| picture.difference(&viewer.first, 8) > 0.1);
    wait_for("another name", || (style_menu() != before).then_some(()));
    viewer.desktop.act("key ctrl+s");
    assert_mentions(&viewer.saved("extends"), &["extends = \"cel\""]);

    viewer.desktop.act("key p");
    wait_for("the cube to take the room", || panel(&viewer.desktop).filter(|it| red(it) > 0.1));
}

#[test]
fn an_md2_model_moves_and_space_pauses_it() {
    let folder = Folder::new();
    folder.write("skin.pcx", samples::flag_pcx());
    let widths = (1..=20).map(|step| ("grow", 10 * step)).collect::<Vec<_>>();
    let viewer = Viewer::open(&folder.write("a.md2", samples::md2(&widths)), "off", folder);
    viewer.after("mousemove 6 6", |picture| picture.difference(&viewer.first, 8) > 0.02);

    // Turning and resetting comes back to the same picture only if time stands still.
    let pause_button = || viewer.desktop.picture([570, 8], [50, 22]).unwrap().pixels;
    let before = pause_button();
    viewer.desktop.act("key space");
    wait_for("the button to light", || (pause_button() != before).then_some(()));
    let paused = viewer.desktop.picture([0, 0], SIZE).unwrap();
    viewer.after("key Up Up", |picture| picture.pixels != paused.pixels);
    viewer.after("key r", |picture| picture.pixels == paused.pixels);
}
