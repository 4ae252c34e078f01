//! A wall of small tiles, lit in the middle and dark at the corners by a lamp in front of it.

use test_apps::prelude::*;

fn main() {
    let (distance, parameter, value) = variant::choose(&[
        ("spot_cutoff", (4.0, GL_SPOT_CUTOFF, 9.0)),
        ("spot_exponent", (4.0, GL_SPOT_EXPONENT, 40.0)),
        ("attenuation", (1.0, GL_QUADRATIC_ATTENUATION, 1.0)),
    ]);
    stage::show(|| {
        stage::lit(layout::wall_view());
        // SAFETY: a position is four floats.
        unsafe { glLightfv(GL_LIGHT0, GL_POSITION, [0.0, 0.0, distance, 1.0].as_ptr()) };
        glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 90.0);
        glLightf(GL_LIGHT0, parameter, value);
        if parameter == GL_QUADRATIC_ATTENUATION {
            glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 0.0);
        }
        draw::quads(&shapes::tiles(&layout::wall(), 32));
    });
}
