//! Lit shapes from GLU.

use std::ffi::c_void;

use test_apps::prelude::*;

const GLU_LINE: GLenum = 100_011;

#[derive(Clone, Copy)]
#[repr(transparent)]
struct Quadric(*mut c_void);

// SAFETY: a `Quadric` comes only from GLU, and is never deleted.
unsafe extern "C" {
    safe fn gluNewQuadric() -> Quadric;
    safe fn gluQuadricDrawStyle(quadric: Quadric, style: GLenum);
    safe fn gluSphere(quadric: Quadric, radius: f64, slices: i32, stacks: i32);
    safe fn gluCylinder(
        quadric: Quadric,
        base: f64,
        top: f64,
        height: f64,
        slices: i32,
        stacks: i32,
    );
    safe fn gluDisk(quadric: Quadric, inner: f64, outer: f64, slices: i32, loops: i32);
}

fn main() {
    let shape = variant::choose::<fn(Quadric)>(&[
        ("sphere", |quadric| gluSphere(quadric, 1.5, 32, 16)),
        ("cone", |quadric| gluCylinder(quadric, 1.0, 0.0, 2.0, 32, 4)),
        ("ring", |quadric| gluDisk(quadric, 0.6, 1.5, 32, 3)),
        ("capped_cylinder", |quadric| {
            gluCylinder(quadric, 1.0, 1.0, 1.5, 32, 4);
            glTranslatef(0.0, 0.0, 1.5);
            gluDisk(quadric, 0.0, 1.0, 32, 2);
        }),
        ("wire_sphere", |quadric| {
            gluQuadricDrawStyle(quadric, GLU_LINE);
            gluSphere(quadric, 1.5, 12, 8);
        }),
    ]);
    stage::show(|| {
        stage::lit(layout::corner_view());
        shape(gluNewQuadric());
    });
}
