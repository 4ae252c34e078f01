//! Three frames of several things that do not overlap, so that the loss of any would show.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    variant::only_default();
    let window = Window::open();
    Image::speckled().create(GL_RGB);
    let ball = shapes::sphere(layout::COARSE);
    let list = lists::compile(GL_COMPILE, || draw::quads(&ball));
    let go_to_corner = |x| View::from_distance(16.0).within(Rect::new(x, 260, 60, 60)).load();
    for _ in 0..3 {
        stage::textured_cube();
        draw::color(layout::GREY);
        go_to_corner(0);
        glCallList(list);
        go_to_corner(260);
        // SAFETY: exactly the ball's vertices are drawn.
        unsafe {
            arrays::point_at(ball.as_ptr().cast());
            glDrawArrays(GL_QUADS, 0, ball.as_flattened().len() as i32);
        }
        draw::overlay(|| draw::rectangle(layout::FOOTER));
        window.present();
    }
    fact("error", glGetError());
    fact("program", stage::read_integer(GL_CURRENT_PROGRAM));
    fact("texture intact", Image::download() == Image::speckled());
}
