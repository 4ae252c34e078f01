//! The same textured cube, from a list, in contexts that are made, shared and destroyed.

use test_apps::prelude::*;
use test_apps::texture::Image;

const NAME: u32 = 1;

fn main() {
    let go_on = variant::choose::<fn(&mut Window)>(&[
        ("shared", shared),
        ("shared_and_changed", shared_and_changed),
        ("remade", remade),
        ("destroyed_while_current", destroyed_while_current),
    ]);
    let mut window = Window::open();
    make_objects();
    frame(&window);
    go_on(&mut window);
}

fn make_objects() {
    glBindTexture(GL_TEXTURE_2D, NAME);
    Image::speckled().upload(GL_RGB);
    lists::define(NAME, GL_COMPILE, draw::textured_cube);
}

/// Other things under the same names.
fn make_decoys() {
    glBindTexture(GL_TEXTURE_2D, NAME);
    Image::two_colors().upload(GL_RGB);
    lists::define(NAME, GL_COMPILE, || draw::quads(&shapes::sphere(layout::COARSE)));
}

fn draw_scene() {
    stage::lit(layout::corner_view());
    glBindTexture(GL_TEXTURE_2D, NAME);
    glCallList(NAME);
}

fn frame(window: &Window) {
    draw_scene();
    window.present();
}

/// The objects outlive the context that made them.
fn shared(window: &mut Window) {
    let first = window.exchange_context(window.create_shared_context());
    frame(window);
    window.destroy_context(first);
    frame(window);
}

/// As a loading screen's context does.
fn shared_and_changed(window: &mut Window) {
    make_decoys();
    draw_scene();
    let first = window.exchange_context(window.create_shared_context());
    make_objects();
    window.exchange_context(first);
    frame(window);
}

/// A new context tends to get the address of one that has gone.
fn remade(window: &mut Window) {
    for _ in 0..3 {
        make_decoys();
        draw_scene();
        let old = window.exchange_context(window.create_context());
        window.destroy_context(old);
        make_objects();
        frame(window);
    }
}

fn destroyed_while_current(window: &mut Window) {
    draw_scene();
    // SAFETY: the context is only drawn with, then replaced.
    unsafe { window.destroy_current_context() };
    window.present();
    window.exchange_context(window.create_context());
    make_objects();
    frame(window);
}
