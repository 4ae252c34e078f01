//! Two frames of the lit cube, rendered into a framebuffer object and then put in the window.

use test_apps::prelude::*;
use test_apps::texture::Image;
use test_apps::view::SIZE;

fn main() {
    let put_in_window = variant::choose::<fn()>(&[
        ("textured_quad", || draw::overlay(|| draw::picture(Rect::WINDOW))),
        ("blit", blit),
    ]);
    let window = Window::open();
    let framebuffer = create_framebuffer();
    for _ in 0..2 {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        stage::lit_cube();
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        stage::clear(layout::BLACK);
        put_in_window();
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        window.present();
    }
    fact("error", glGetError());
}

/// Leaves its texture bound.
fn create_framebuffer() -> u32 {
    let texture = Image::new(SIZE, |_, _| [0; 4]).create(GL_RGB8);
    let (mut framebuffer, mut depth) = (0, 0);
    // SAFETY: there is room for one name each.
    unsafe {
        glGenFramebuffers(1, &mut framebuffer);
        glGenRenderbuffers(1, &mut depth);
    }
    glBindRenderbuffer(GL_RENDERBUFFER, depth);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, SIZE, SIZE);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
    assert_eq!(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
    framebuffer
}

fn blit() {
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}
