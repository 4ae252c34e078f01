//! The lit cube, half lost in white fog.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    stage::show(|| {
        glEnable(GL_FOG);
        glFogi(GL_FOG_MODE, GL_LINEAR as i32);
        glFogf(GL_FOG_END, layout::FOG_END);
        // SAFETY: a colour is four floats.
        unsafe { glFogfv(GL_FOG_COLOR, [1.0; 4].as_ptr()) };
        stage::lit_cube();
    });
}
