//! Shows the cube, picks its faces from a picture in which each colour is a number, and shows it
//! again.

use test_apps::prelude::*;
use test_apps::view::SIZE;

#[derive(Clone, Copy)]
struct Habit {
    show: fn(),
    /// Runs between the drawing and the reading.
    wait: fn(),
    side: i32,
}

fn main() {
    let usual = Habit { show: stage::lit_cube, wait: || {}, side: 1 };
    let query = || _ = stage::read_integer(GL_RED_BITS);
    let viewport = || _ = stage::read_integer(GL_VIEWPORT);
    let habit = variant::choose(&[
        ("one_pixel", usual),
        ("after_finish", Habit { wait: glFinish, ..usual }),
        ("after_query", Habit { wait: query, ..usual }),
        ("whole_window", Habit { side: SIZE, ..usual }),
        ("unlit_after_finish", Habit { show: unlit_cube, wait: glFinish, ..usual }),
        ("unlit_after_viewport", Habit { show: unlit_cube, wait: viewport, ..usual }),
    ]);
    let window = Window::open();
    (habit.show)();
    window.present();
    for at in [2, 130, 160, 200] {
        draw_numbers();
        (habit.wait)();
        fact("picked", read(at.min(SIZE - habit.side), habit.side));
        (habit.show)();
        window.present();
    }
}

fn unlit_cube() {
    stage::unlit(layout::corner_view());
    draw::cube();
}

fn draw_numbers() {
    stage::unlit(layout::corner_view());
    glDisable(GL_LIGHTING);
    for (number, face) in (1..).zip(shapes::cube()) {
        draw::color([number * 40, number, 0]);
        draw::quads(&[face]);
    }
}

/// The distinct colours in a square.
fn read(corner: i32, side: i32) -> Vec<u32> {
    let mut colors = vec![0u32; (side * side) as usize];
    let first = colors.as_mut_ptr().cast();
    // SAFETY: there are four bytes for each pixel.
    unsafe { glReadPixels(corner, corner, side, side, GL_RGBA, GL_UNSIGNED_BYTE, first) };
    colors.sort_unstable();
    colors.dedup();
    colors
}
