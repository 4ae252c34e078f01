//! Frames that are cleared to black, and black things.

use test_apps::prelude::*;
use test_apps::texture::{Image, opaque};

fn main() {
    let (background, scene) = variant::choose::<(layout::Rgb, fn())>(&[
        ("black", (layout::BLACK, || cube(Rect::WINDOW))),
        ("near_black", ([5, 5, 8], || cube(Rect::WINDOW))),
        ("inset", (layout::BLACK, || cube(layout::INSET))),
        ("faint_grid", (layout::BLACK, faint_grid)),
        ("black_texture", (layout::WHITE, || textured_cube([14; 3]))),
        ("white_line", (layout::WHITE, white_line)),
        ("dim_texture", (layout::WHITE, || textured_cube([50; 3]))),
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

/// A floor with no depths, which is black but for dim lines. A cube stands far off.
fn faint_grid() {
    let on_line = |x: i32, y: i32| x % 16 < 2 || y % 16 < 2;
    Image::new(64, |x, y| opaque(if on_line(x, y) { [40; 3] } else { layout::BLACK }))
        .create(GL_RGB);
    View::from_distance(0.0).load();
    glEnable(GL_TEXTURE_2D);
    draw::block(
        GL_QUADS,
        &shapes::square(vec3(0.0, -1.0, -5.0), Vec3::X * 3.0, Vec3::NEG_Z * 4.0),
        draw::with_uv,
    );
    glDisable(GL_TEXTURE_2D);
    stage::solid(View::from_distance(30.0));
    draw::cube();
}

fn textured_cube(color: layout::Rgb) {
    Image::plain(color).create(GL_RGB);
    stage::solid(layout::corner_view());
    draw::color(layout::WHITE);
    draw::textured_cube();
}

/// A level line through the middle of the window, in front of a black cube.
fn white_line() {
    textured_cube([14; 3]);
    glDisable(GL_TEXTURE_2D);
    View::from_distance(2.0).load();
    glBegin(GL_LINES);
    [-0.3, 0.3].into_iter().for_each(|x| glVertex3f(x, 0.0, 0.0));
    glEnd();
}
