//! The lit cube, with something more around it.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    let (before, after) = variant::choose::<(fn(), fn())>(&[
        ("sky_box", (sky_box, || glClear(GL_DEPTH_BUFFER_BIT))),
        ("depthless_sky", (depthless_sky, || {})),
        ("haze", (|| {}, haze)),
        ("shadow", (|| {}, shadow)),
        ("hud_first", (hud_first, || {})),
        ("logo_first", (logo_first, || {})),
        ("scenery", (scenery, || {})),
        ("sprites", (|| {}, sprites)),
        ("white_text", (|| {}, white_text)),
    ]);
    stage::show(|| {
        stage::lit(layout::corner_view());
        before();
        stage::light();
        stage::solid(layout::corner_view());
        draw::cube();
        after();
    });
}

/// Draws unlit, with a fine pattern in many colours.
fn photographed(quads: &[Quad]) {
    Image::speckled().create(GL_RGB);
    glDisable(GL_LIGHTING);
    glEnable(GL_TEXTURE_2D);
    draw::block(GL_QUADS, quads.as_flattened(), draw::with_uv);
    glDisable(GL_TEXTURE_2D);
}

fn sky_box() {
    draw::color(layout::WHITE);
    glLoadIdentity();
    glRotatef(40.0, 1.0, 1.0, 0.0);
    glScalef(20.0, 20.0, 20.0);
    photographed(&shapes::clockwise(&shapes::cube()));
}

fn depthless_sky() {
    glDisable(GL_DEPTH_TEST);
    sky_box();
}

fn haze() {
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(GL_FALSE);
    glColor4f(1.0, 1.0, 1.0, 0.7);
    View::from_distance(3.0).load();
    photographed(&[layout::wall()]);
}

/// The cube again, squashed flat below itself.
fn shadow() {
    glDisable(GL_LIGHTING);
    View::from_distance(12.0).load();
    glTranslatef(0.0, -3.9, 0.0);
    glScalef(1.0, 0.4, 0.0);
    glRotatef(40.0, 1.0, 1.0, 0.0);
    draw::cube();
}

fn hud_first() {
    draw::overlay(|| {
        draw::color(layout::TEAL);
        draw::rectangle(layout::FOOTER);
    });
}

/// A small card that faces the eye, under the scene's own lens.
fn logo_first() {
    [GL_LIGHTING, GL_DEPTH_TEST].into_iter().for_each(glDisable);
    View::from_distance(4.0).load();
    draw::color(layout::TEAL);
    draw::quads(&[shapes::square(vec3(0.0, -1.4, 0.0), Vec3::X * 0.3, Vec3::Y * 0.15)]);
}

/// A 2D band that runs out of the window at both sides.
fn scenery() {
    draw::overlay(|| {
        draw::color(layout::TEAL);
        draw::rectangle(Rect::new(-50, 0, 420, 60));
    });
}

/// Glowing cards that face the eye at many distances, with no depth test. Only the last shows.
fn sprites() {
    [GL_LIGHTING, GL_DEPTH_TEST].into_iter().for_each(glDisable);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    for distance in (3..12).rev() {
        View::from_distance(distance as f32).load();
        glColor4f(0.0, 1.0, 0.0, if distance == 3 { 1.0 } else { 0.0 });
        draw::quads(&[shapes::square(Vec3::ZERO, Vec3::X, Vec3::Y)]);
    }
}

/// A bar, such as the stroke of a letter.
fn white_text() {
    draw::overlay(|| {
        draw::color(layout::WHITE);
        draw::rectangle(Rect::new(20, 20, 100, 3));
    });
}
