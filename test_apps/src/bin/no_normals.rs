//! Unlit shapes of one colour, sent as positions alone.

use test_apps::prelude::*;

fn main() {
    let (cube, sphere) = (shapes::cube(), shapes::sphere(layout::COARSE));
    let (view, quads) = variant::choose(&[
        ("cube", (layout::corner_view(), &cube)),
        ("sphere", (View::from_distance(layout::NEAR_SPHERE), &sphere)),
    ]);
    stage::show(|| {
        stage::unlit(view);
        draw::block(GL_QUADS, quads.as_flattened(), draw::position);
    });
}
