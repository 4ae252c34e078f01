//! Shows the lit cube, limits its address space to little more than it has, and draws on.

use std::fs;

use test_apps::prelude::*;

fn main() {
    let (spare_megabytes, draw) = variant::choose::<(u64, fn())>(&[
        ("large_mesh", (100, large_mesh)),
        ("nothing_left", (0, draw::cube)),
    ]);
    let window = Window::open();
    stage::lit_cube();

    window.present();
    limit_memory(spare_megabytes << 20);
    for _ in 0..2 {
        stage::lit(layout::corner_view());
        draw();
        window.swap();
    }
    limit_memory(1 << 40);
    fact("error", glGetError());
    stage::lit_cube();
    window.present();
}

fn limit_memory(spare: u64) {
    let sizes = fs::read_to_string("/proc/self/statm").expect("the process's sizes");
    let pages: u64 = sizes.split(' ').next().and_then(|it| it.parse().ok()).expect("a size");
    let limit = libc::rlimit { rlim_cur: pages * 4096 + spare, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the limit is only read.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_AS, &limit) }, 0);
}

/// Many small tiles, for which the driver needs no memory.
fn large_mesh() {
    let side = 600;
    glBegin(GL_QUADS);
    for (x, y) in (0..side * side).map(|at| ((at % side) as f32, (at / side) as f32)) {
        for [right, up] in [[0.0, 0.0], [0.9, 0.0], [0.9, 0.9], [0.0, 0.9]] {
            glVertex3f((x + right) / 300.0 - 1.0, (y + up) / 300.0 - 1.0, 0.0);
        }
    }
    glEnd();
}
