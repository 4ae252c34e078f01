//! The corner of a room from inside. The walls fill the window and reach behind the eye.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::lit(layout::corner_view());
        draw::quads(&shapes::room_corner(layout::ROOM_SIZE));
    });
}
