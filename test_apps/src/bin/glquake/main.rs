//! A ball in a room, drawn with the habits of the original GLQuake. It saves four frames: one of
//! each depth parity, one under a flash of light, and one tinted by damage.

use std::ffi::{CStr, c_int};

use test_apps::prelude::*;
use test_apps::texture::Image;

mod scene;
mod textures;

use scene::Frame;
use textures::Textures;

fn main() {
    variant::only_default();
    exit_quietly_on_a_crash();
    let window = Window::open();
    // SAFETY: with a current context, GL returns a string that ends in a zero.
    let extensions = unsafe { CStr::from_ptr(glGetString(GL_EXTENSIONS).cast()) };
    fact("extensions fit 1024 bytes", extensions.count_bytes() < 1024);

    let mut textures = Textures::default();
    let level = scene::Level::load(&mut textures);
    let status_bar = textures.load(Image::speckled(), 4);
    let mut draw_status_bar = || {
        textures.bind(status_bar);
        draw::overlay(|| draw::picture(layout::FOOTER));
    };
    glDrawBuffer(GL_FRONT);
    draw_status_bar();
    glDrawBuffer(GL_BACK);
    // Never drawn again.
    draw_status_bar();

    for number in 0..6 {
        if number == 3 {
            // Late numbers, which anyone who asked GL for names would have been given by now.
            for _ in 0..16 {
                textures.load(Image::plain(layout::CYAN), 3);
            }
        }
        let frame =
            Frame { reversed_depth: number % 2 == 1, flash: number == 4, damage: number == 5 };
        level.draw(&mut textures, frame);
        // Nothing is ever cleared, so depth is undefined until each parity has been drawn.
        if number < 2 { window.swap() } else { window.present() }
    }
    fact("damaged textures", textures.damaged());
    fact("error", glGetError());
}

/// So a status of zero proves nothing: only the last fact shows that the app got to its end.
fn exit_quietly_on_a_crash() {
    extern "C" fn exit_quietly(_: c_int) {
        // SAFETY: `_exit` may be called from a signal handler.
        unsafe { libc::_exit(0) }
    }
    // SAFETY: the handler has the signature that `signal` expects.
    unsafe { libc::signal(libc::SIGSEGV, exit_quietly as *const () as libc::sighandler_t) };
}
