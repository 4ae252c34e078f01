//! A lit cube that shows three faces.

use test_apps::prelude::*;

fn main() {
    let culled = variant::choose(&[("culled", true), ("unculled", false)]);
    stage::show_cube(|| {
        if !culled {
            glDisable(GL_CULL_FACE);
        }
        draw::quads(&shapes::cube());
    });
}
