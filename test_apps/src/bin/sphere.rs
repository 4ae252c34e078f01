//! A lit sphere at three distances, or lit from the eye.

use test_apps::prelude::*;

fn main() {
    let (distance, is_lit_from_eye) = variant::choose(&[
        ("near", (layout::NEAR_SPHERE, false)),
        ("lit_from_eye", (layout::NEAR_SPHERE, true)),
        ("far", (layout::FAR_SPHERE, false)),
        ("tiny", (layout::TINY_SPHERE, false)),
    ]);
    stage::show(|| {
        stage::lit(View::from_distance(distance));
        if is_lit_from_eye {
            // SAFETY: a position is four floats.
            unsafe { glLightfv(GL_LIGHT0, GL_POSITION, [0.0, 0.0, 1.0, 0.0].as_ptr()) };
        }
        draw::quads(&shapes::sphere(layout::FINE));
    });
}
