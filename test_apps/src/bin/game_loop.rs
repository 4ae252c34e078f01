//! Swaps as a game does, and reads nothing back. Nine textured cubes, from `glBegin` and from arrays, come
//! into view after the first frame. Lists set their materials and draw
//! the status bar. The screen is saved at their first frame and at the last.

use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::texture::{Image, opaque};

#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    Running,
    /// The frame before has no scene, as while a level loads.
    AfterLoading,
    /// The game takes a screenshot of their first frame.
    Photographed,
    /// As after loading, and the game soon ends.
    Brief,
}

fn main() {
    let arrival = variant::choose(&[
        ("running", Arrival::Running),
        ("after_loading", Arrival::AfterLoading),
        ("photographed", Arrival::Photographed),
        ("brief", Arrival::Brief),
    ]);
    let (window, cube) = (Window::open(), shapes::triangles(&shapes::cube()));
    let checks = |shift: i32| {
        move |x: i32, y: i32| {
            opaque([(90 + (x + shift) / 32 % 2 * 80 + (x * 7 + y * 13) % 11 * 3) as u8; 3])
        }
    };
    let textures = Vec::from_iter((0..9).map(|at| Image::new(128, checks(at)).create(GL_RGB)));
    let material = lists::compile(GL_COMPILE, || glEnable(GL_TEXTURE_2D));
    let footer = lists::compile(GL_COMPILE, || draw::rectangle(layout::FOOTER));
    glDisable(GL_TEXTURE_2D);
    if matches!(arrival, Arrival::AfterLoading | Arrival::Brief) {
        stage::clear(layout::WHITE)
    } else {
        stage::lit_cube()
    }
    window.swap();
    for frame in 0..if arrival == Arrival::Brief { 40 } else { 400 } {
        stage::lit(View::from_distance(14.0));
        for (at, &texture) in textures.iter().enumerate() {
            glCallList(material);
            glBindTexture(GL_TEXTURE_2D, texture);
            glPushMatrix();
            glTranslatef((at % 3) as f32 * 3.0 - 3.0, (at / 3) as f32 * 3.0 - 3.0, 0.0);
            match at % 2 {
                0 => draw::block(GL_TRIANGLES, &cube, draw::with_normal_and_uv),
                // SAFETY: the vertices outlive the draw.
                _ => unsafe {
                    arrays::point_at(cube.as_ptr());
                    glDrawArrays(GL_TRIANGLES, 0, cube.len() as i32);
                },
            }
            glPopMatrix();
        }
        glDisable(GL_TEXTURE_2D);
        draw::overlay(|| glCallList(footer));
        let is_photographed = frame == 0 && arrival == Arrival::Photographed;
        is_photographed.then(save_frame);
        window.swap();
        if matches!(frame, 0 | 399) && !is_photographed {
            window.save_screen();
        }
    }
}
