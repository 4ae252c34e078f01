//! The lit, tilted wall from each form of `glRect`, and from the polygon that they stand for.

use test_apps::prelude::*;

fn main() {
    // SAFETY: each corner is two values.
    let send = variant::choose::<fn()>(unsafe {
        &[
            ("polygon", || draw::block(GL_QUADS, &layout::wall(), draw::position)),
            ("s", || glRects(-1, -1, 1, 1)),
            ("i", || glRecti(-1, -1, 1, 1)),
            ("f", || glRectf(-1.0, -1.0, 1.0, 1.0)),
            ("d", || glRectd(-1.0, -1.0, 1.0, 1.0)),
            ("sv", || glRectsv(corner(-1), corner(1))),
            ("iv", || glRectiv(corner(-1), corner(1))),
            ("fv", || glRectfv(corner(-1.0), corner(1.0))),
            ("dv", || glRectdv(corner(-1.0), corner(1.0))),
            ("in_list", || glCallList(lists::compile(GL_COMPILE, || glRecti(-1, -1, 1, 1)))),
        ]
    });
    stage::show(|| {
        stage::lit(layout::tilted_wall_view());
        send();
    });
}

fn corner<T: Copy + 'static>(value: T) -> *const T {
    guarded::copy(&[value; 2]).as_ptr()
}
