//! Lit shapes from GLUT, in GLUT's own window.

use std::ffi::{c_char, c_int};

use test_apps::prelude::*;
use test_apps::report::save_frame;
use test_apps::view::SIZE;

const GLUT_DOUBLE: u32 = 2;
const GLUT_DEPTH: u32 = 16;

// SAFETY: the safe functions take only numbers, and GLUT checks that it has been set up.
unsafe extern "C" {
    fn glutInit(count: *mut c_int, arguments: *mut *const c_char);
    fn glutCreateWindow(title: *const c_char) -> c_int;
    safe fn glutInitDisplayMode(mode: u32);
    safe fn glutInitWindowSize(width: c_int, height: c_int);
    safe fn glutSwapBuffers();
    safe fn glutSolidCube(size: f64);
    safe fn glutSolidSphere(radius: f64, slices: c_int, stacks: c_int);
    safe fn glutSolidCone(base: f64, height: f64, slices: c_int, stacks: c_int);
    safe fn glutSolidTorus(tube: f64, radius: f64, sides: c_int, rings: c_int);
    safe fn glutSolidDodecahedron();
    safe fn glutSolidTeapot(size: f64);
    safe fn glutWireTeapot(size: f64);
}

fn main() {
    let shape = variant::choose::<fn()>(&[
        ("cube", || glutSolidCube(2.0)),
        ("sphere", || glutSolidSphere(1.5, 32, 16)),
        ("cone", || glutSolidCone(1.0, 2.0, 32, 4)),
        ("torus", || glutSolidTorus(0.4, 1.3, 24, 48)),
        ("dodecahedron", || glutSolidDodecahedron()),
        ("teapot", || glutSolidTeapot(1.4)),
        ("wire_teapot", || glutWireTeapot(1.4)),
    ]);
    // SAFETY: there is one argument, and it ends in a zero.
    unsafe { glutInit(&mut 1, &mut c"shapes".as_ptr()) };
    glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH);
    glutInitWindowSize(SIZE, SIZE);
    // SAFETY: the title ends in a zero.
    unsafe { glutCreateWindow(c"shapes".as_ptr()) };
    stage::lit(layout::corner_view());
    // Which way the teapot is wound depends on the GLUT.
    glDisable(GL_CULL_FACE);
    shape();
    save_frame();
    glutSwapBuffers();
}
