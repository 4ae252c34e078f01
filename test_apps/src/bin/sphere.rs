//! A lit sphere at three distances.

use test_apps::prelude::*;

fn main() {
    let distance = variant::choose(&[
        ("near", layout::NEAR_SPHERE),
        ("far", layout::FAR_SPHERE),
        ("tiny", layout::TINY_SPHERE),
    ]);
    stage::show(|| {
        stage::lit(View::from_distance(distance));
        draw::quads(&shapes::sphere(layout::FINE));
    });
}
