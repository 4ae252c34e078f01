//! Does one thing many times, and prints its resident size early and late. Ends on the lit cube.

use std::ptr;

use test_apps::prelude::*;
use test_apps::report::resident_kilobytes;
use test_apps::texture::Image;

/// Few pixels, so that a frame is quick.
const SMALL: Rect = Rect::new(0, 0, 48, 48);

fn main() {
    let (count, step) = variant::choose::<(u32, fn(&mut Window, u32))>(&[
        ("objects", (10_000, objects)),
        (
            "never_swaps",
            (50_000, |_, number| {
                glClear(GL_DEPTH_BUFFER_BIT);
                unseen_mesh(number);
            }),
        ),
        ("never_clears_or_swaps", (50_000, |_, number| unseen_mesh(number))),
        ("contexts", (100, |window, number| new_context(window, number, false))),
        ("shared_contexts", (100, |window, number| new_context(window, number, true))),
    ]);
    let mut window = Window::open();
    stage::lit(small_view());
    for number in 0..count {
        if number == count / 4 {
            fact("early kB", resident_kilobytes());
        }
        step(&mut window, number);
    }
    fact("late kB", resident_kilobytes());
    stage::lit_cube();
    window.present();
    fact("error", glGetError());
}

fn small_view() -> View {
    View::from_distance(20.0).within(SMALL)
}

/// Different in every frame, so that no cache ever has it.
fn wobbling(number: u32) -> Vec<Quad> {
    let scale = vec3(1.0, 1.0 + number as f32 * 1e-5, 1.0);
    let stretch = |vertex: Vertex| Vertex { position: vertex.position * scale, ..vertex };
    shapes::sphere(4).into_iter().map(|quad| quad.map(stretch)).collect()
}

fn animated_mesh(number: u32) {
    glEnable(GL_SCISSOR_TEST);
    glScissor(SMALL.x, SMALL.y, SMALL.width, SMALL.height);
    stage::lit(small_view());
    glDisable(GL_SCISSOR_TEST);
    draw::quads(&wobbling(number));
}

/// Out of view, or the driver would pile up its own work until the swap that never comes.
fn unseen_mesh(number: u32) {
    glPushMatrix();
    glTranslatef(100.0, 0.0, 0.0);
    draw::quads(&wobbling(number));
    glPopMatrix();
}

/// Under names that are never used again, so that a forgotten entry is not overwritten.
fn objects(window: &mut Window, number: u32) {
    let (name, mesh) = (1000 + number, wobbling(number + 20_000).into_flattened());
    animated_mesh(number);
    glBindTexture(GL_TEXTURE_2D, name);
    Image::plain([number as u8, (number >> 8) as u8, 128]).upload(GL_RGB);
    glEnable(GL_TEXTURE_2D);
    lists::define(name, GL_COMPILE, || draw::block(GL_QUADS, &mesh, draw::with_normal_and_uv));
    glCallList(name);
    glDisable(GL_TEXTURE_2D);
    buffers::fill(GL_ARRAY_BUFFER, name, &mesh);
    // SAFETY: the buffer holds the mesh, and there is one texture name.
    unsafe {
        arrays::point_at(ptr::null());
        glDrawArrays(GL_QUADS, 0, mesh.len() as i32);
        glDeleteTextures(1, &name);
    }
    glDeleteLists(name, 1);
    buffers::delete(name);
    window.swap();
}

/// The old context is destroyed with its objects still in it.
fn new_context(window: &mut Window, number: u32, is_shared: bool) {
    let new = if is_shared { window.create_shared_context() } else { window.create_context() };
    let old = window.exchange_context(new);
    window.destroy_context(old);
    animated_mesh(number);
    glBindTexture(GL_TEXTURE_2D, 1);
    Image::two_colors().upload(GL_RGB);
    lists::define(1, GL_COMPILE_AND_EXECUTE, || draw::quads(&shapes::sphere(layout::FINE)));
    draw::textured_cube();
    window.swap();
}
