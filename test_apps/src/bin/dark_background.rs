//! Frames that are cleared to black, or nearly.

use test_apps::prelude::*;

fn main() {
    let (background, scene) = variant::choose::<(layout::Rgb, fn())>(&[
        ("black", (layout::BLACK, || cube(Rect::WINDOW))),
        ("near_black", ([5, 5, 8], || cube(Rect::WINDOW))),
        ("inset", (layout::BLACK, || cube(layout::INSET))),
        ("only_2d", (layout::BLACK, || draw::overlay(|| draw::rectangle(layout::BANNER)))),
    ]);
    stage::show(|| {
        stage::clear(background);
        scene();
    });
}

fn cube(viewport: Rect) {
    stage::light();
    stage::solid(layout::corner_view().within(viewport));
    draw::quads(&shapes::cube());
}
