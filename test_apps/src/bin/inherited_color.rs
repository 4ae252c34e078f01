//! The lit cube, and then a footer in the colour that the cube has left current.

use test_apps::prelude::*;

const VERTEX_ARRAY_RANGE: GLenum = 0x851d;

fn main() {
    let has_range = variant::choose(&[("plain", false), ("array_range", true)]);
    stage::show(|| {
        if has_range {
            glEnableClientState(VERTEX_ARRAY_RANGE);
        }
        stage::lit_cube();
        draw::overlay(|| draw::rectangle(layout::FOOTER));
        let mut normal = [0.0; 3];
        // SAFETY: a normal is three floats.
        unsafe { glGetFloatv(GL_CURRENT_NORMAL, normal.as_mut_ptr()) };
        fact("normal", normal);
    });
}
