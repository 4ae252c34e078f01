//! Makes mistakes among correct calls, and seldom asks for errors. It draws the lit cube three times.

use std::ptr;

use test_apps::prelude::*;

const NO_SUCH_ENUM: GLenum = 0xdead;

fn main() {
    variant::only_default();
    let window = Window::open();
    let list = lists::compile(GL_COMPILE, || glDepthFunc(NO_SUCH_ENUM));
    stage::lit_cube();
    glLineWidth(-1.0);
    glLineWidth(2.0);
    // This call may fail for all that inkgl knows, and does not.
    glLogicOp(GL_XOR);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDisableClientState(GL_VERTEX_ARRAY);
    glEnable(NO_SUCH_ENUM);
    glPopMatrix();
    glCallList(list);
    glBegin(GL_POINTS);
    glPointSize(3.0);
    glEnd();
    window.present();

    glStencilMaskSeparate(NO_SUCH_ENUM, 0);
    stage::lit_cube();
    fact("the first of all", glGetError());
    fact("afterwards", glGetError());
    // SAFETY: the size is refused, so no pointer is kept. No array is enabled, so none is read.
    unsafe {
        glVertexPointer(-2, GL_FLOAT, 0, ptr::null());
        glColor3f(0.5, 0.5, 0.5);
        fact("client state", glGetError());
        glDrawArrays(GL_TRIANGLES, 0, -3);
        glLightfv(GL_LIGHT0, NO_SUCH_ENUM, [0.0; 4].as_ptr());
    }
    glBegin(NO_SUCH_ENUM);
    window.present();

    stage::lit_cube();
    window.present();
    fact("a frame later", glGetError());
    fact("at the end", glGetError());
}
