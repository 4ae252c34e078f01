//! Changing a program's style while it runs. What it then shows must be what it shows when it is
//! started that way.

mod clips;
mod config;
mod ctl;
mod hotkeys;
mod overlay;
mod panel;
mod photos;
mod reload;
mod switching;

use crate::harness::*;

const OUTPUT: &str = "Pictures/inkgl";
/// Where a short label lies.
const LABEL: Rect = Rect::new(0, 45, 320, 110);
const ABOVE_LABELS: Rect = Rect::new(0, 245, 320, 75);

fn started_in(style: &str, settings: &str) -> Picture {
    app("live", "steady").style(style).set(settings).picture()
}

fn focused(variant: &str, flags: &[&str]) -> (Desk, Running) {
    let desk = Desk::new();
    let program = desk.start(variant, flags);
    desk.focus();
    (desk, program)
}

fn await_file(desk: &Desk, name: &str) -> Vec<u8> {
    let path = desk.home.join(OUTPUT).join(name);
    await_that(name, || path.metadata().is_ok_and(|it| it.len() > 0));
    std::fs::read(path).unwrap()
}

fn count(picture: &Picture, area: Rect, is_wanted: impl Fn(Rgb) -> bool) -> usize {
    area.pixels().filter(|&point| is_wanted(picture.at(point))).count()
}

/// Whether the area has gained a dark card with light letters on it.
fn has_card(screen: &Picture, plain: &Picture, area: Rect) -> bool {
    let changed = screen.differences(plain, area, 0);
    let share =
        |is_wanted: fn(Rgb) -> bool| changed.iter().filter(|&&it| is_wanted(screen.at(it))).count();
    share(|color| color.iter().all(|&it| it < 64)) > 500 && share(|color| color[0] > 200) > 30
}

/// The picture with a label on it.
#[track_caller]
fn await_label(desk: &Desk, plain: &Picture) -> Picture {
    desk.await_screen(&format!("a label over {plain}"), |screen| {
        screen.differences(plain, ABOVE_LABELS, 0).is_empty() && has_card(screen, plain, LABEL)
    })
}

/// A label with a red title.
#[track_caller]
fn await_complaint(desk: &Desk, plain: &Picture) {
    desk.await_screen(&format!("a complaint over {plain}"), |screen| {
        let is_red =
            |[red, green, blue]: Rgb| red > 230 && (100..140).contains(&green) && blue < 120;
        screen.differences(plain, ABOVE_LABELS, 0).is_empty()
            && count(screen, Rect::WINDOW, is_red) > count(plain, Rect::WINDOW, is_red) + 30
    });
}

/// The line of a status that starts so, with single spaces.
#[track_caller]
fn line(status: &str, start: &str) -> String {
    let line = status.lines().find(|line| line.starts_with(start));
    Vec::from_iter(line.unwrap_or_else(|| panic!("no {start:?} in:\n{status}")).split_whitespace())
        .join(" ")
}
