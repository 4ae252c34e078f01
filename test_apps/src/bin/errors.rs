//! Makes mistakes after drawing the lit cube, and prints the errors that GL reports.

use test_apps::prelude::*;

const NO_SUCH_ENUM: GLenum = 0xdead;

fn main() {
    variant::only_default();
    let window = Window::open();
    stage::lit_cube();
    fact("no mistake", glGetError());
    glEnable(NO_SUCH_ENUM);
    fact("unknown capability", glGetError());
    glBegin(NO_SUCH_ENUM);
    fact("unknown primitive", glGetError());
    glEnd();
    fact("end without begin", glGetError());
    glPopMatrix();
    fact("empty stack", glGetError());
    // SAFETY: no array is enabled, so none is read.
    unsafe { glDrawArrays(GL_TRIANGLES, 0, -3) };
    fact("negative count", glGetError());
    glLineWidth(-1.0);
    window.present();
    fact("pending at the swap", glGetError());
    fact("afterwards", glGetError());
}
