//! The lit cube from a list for each face, called in the less usual ways.

use test_apps::prelude::*;

const BASE: u32 = 300;
const FACES: [u8; 6] = [0, 1, 2, 3, 4, 5];

fn main() {
    let call_faces = variant::choose::<fn()>(&[
        ("bytes", bytes),
        ("negative_shorts", || call(BASE + 9, GL_SHORT, FACES.map(|face| i16::from(face) - 9))),
        ("floats", || call(BASE, GL_FLOAT, FACES.map(f32::from))),
        ("two_bytes", || call(BASE - 256, GL_2_BYTES, FACES.map(|face| [1, face]))),
        ("three_bytes", || call(BASE - 256, GL_3_BYTES, FACES.map(|face| [0, 1, face]))),
        ("four_bytes", || call(BASE - 256, GL_4_BYTES, FACES.map(|face| [0, 0, 1, face]))),
        ("while_compiling", || _ = lists::compile(GL_COMPILE_AND_EXECUTE, bytes)),
        ("base_set_later", base_set_later),
        ("recursive", recursive),
        ("inside_begin", inside_begin),
    ]);
    stage::show_cube(|| {
        for (list, face) in (BASE..).zip(shapes::cube()) {
            lists::define(list, GL_COMPILE, || draw::quads(&[face]));
        }
        call_faces();
    });
}

/// A `T` is one name of this kind.
fn call<T: Copy + 'static>(base: u32, kind: GLenum, names: [T; 6]) {
    glListBase(base);
    // SAFETY: there are six names.
    unsafe { glCallLists(6, kind, guarded::copy(&names).as_ptr().cast()) };
}

fn bytes() {
    call(BASE, GL_UNSIGNED_BYTE, FACES);
}

/// The base counts when the list runs, not when it is compiled.
fn base_set_later() {
    // SAFETY: there are six names.
    let all = lists::compile(GL_COMPILE, || unsafe {
        glCallLists(6, GL_UNSIGNED_BYTE, FACES.as_ptr().cast());
    });
    glListBase(BASE);
    glCallList(all);
}

/// GL stops at its limit of nesting.
fn recursive() {
    lists::define(1, GL_COMPILE, || glCallList(1));
    glCallList(1);
    bytes();
}

fn inside_begin() {
    for (list, face) in (BASE..).zip(shapes::cube()) {
        lists::define(list, GL_COMPILE, || face.iter().for_each(draw::with_normal));
    }
    glBegin(GL_QUADS);
    (BASE..BASE + 6).for_each(glCallList);
    glEnd();
}
