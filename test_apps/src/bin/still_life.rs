//! Three frames of a ball in a room, with or without questions to GL along the way.

use test_apps::prelude::*;

fn main() {
    let (at_start, between_objects) = variant::choose::<(fn(), fn())>(&[
        ("quiet", (|| (), || ())),
        ("get_error", (poll_errors_after_every_call, || ())),
        ("get_float", (|| (), || fact("modelview", stage::read_modelview()))),
    ]);
    let window = Window::open();
    at_start();
    for _ in 0..3 {
        // The ball comes first: ink put down too early would be painted over by the walls.
        stage::lit(layout::ball_view(Rect::WINDOW));
        draw::quads(&shapes::sphere(layout::FINE));
        between_objects();
        layout::corner_view().load();
        draw::blocks(GL_QUADS, &shapes::room_corner(layout::ROOM_SIZE), draw::with_normal);
        between_objects();
        window.present();
    }
}
