//! Three balls: from a display list, from arrays and from `glBegin`. The first frame and the last
//! five have a change to something other than their vertices.

use test_apps::prelude::*;

fn main() {
    let change = variant::choose::<fn()>(&[
        ("same", || {}),
        ("color", || draw::color(layout::KHAKI)),
        ("unlit", || glDisable(GL_LIGHTING)),
        ("flat", || glShadeModel(GL_FLAT)),
        ("in_front", || glDrawBuffer(GL_FRONT_AND_BACK)),
        ("stretched", || glScalef(1.0, 2.0, 1.0)),
    ]);
    let window = Window::open();
    let ball = shapes::triangles(&shapes::sphere(layout::COARSE));
    let send = || draw::block(GL_TRIANGLES, &ball, draw::with_normal);
    let list = lists::compile(GL_COMPILE, send);
    let frame = |change: fn()| {
        stage::lit(View::from_distance(9.0));
        glShadeModel(GL_SMOOTH);
        change();
        glCallList(list);
        glTranslatef(-2.2, 0.0, 0.0);
        // SAFETY: the vertices outlive the draw.
        unsafe {
            arrays::point_at(ball.as_ptr());
            glDrawArrays(GL_TRIANGLES, 0, ball.len() as i32);
        }
        glTranslatef(4.4, 0.0, 0.0);
        send();
        window.present();
    };
    frame(change);
    (0..5).for_each(|_| frame(|| {}));
    (0..5).for_each(|_| frame(change));
}
