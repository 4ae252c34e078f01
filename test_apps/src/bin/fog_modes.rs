//! An unlit cube in thin white fog of each kind.

use test_apps::prelude::*;

fn main() {
    let (mode, density, source) = variant::choose(&[
        ("linear", (GL_LINEAR, 1.0, GL_FRAGMENT_DEPTH)),
        ("exp", (GL_EXP, 0.04, GL_FRAGMENT_DEPTH)),
        ("exp2", (GL_EXP2, 0.07, GL_FRAGMENT_DEPTH)),
        ("coordinate", (GL_EXP, 0.04, GL_FOG_COORD)),
    ]);
    stage::show(|| {
        stage::unlit(layout::corner_view());
        glEnable(GL_FOG);
        glFogi(GL_FOG_MODE, mode as i32);
        glFogi(GL_FOG_COORD_SRC, source as i32);
        glFogf(GL_FOG_DENSITY, density);
        glFogf(GL_FOG_START, 3.0);
        glFogf(GL_FOG_END, 20.0);
        // SAFETY: a colour is four floats.
        unsafe { glFogfv(GL_FOG_COLOR, [1.0; 4].as_ptr()) };
        glFogCoordf(2.0);
        draw::cube();
    });
}
