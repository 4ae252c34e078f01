//! The near sphere as two thousand fans, as games send their monsters.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::lit(View::from_distance(layout::NEAR_SPHERE));
        draw::blocks(GL_TRIANGLE_FAN, &shapes::sphere(layout::FINE), draw::with_normal);
    });
}
