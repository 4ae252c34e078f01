//! The lit cube, by each family of draw calls that came after OpenGL 1.5.

use std::ptr::{self, without_provenance as offset};

use test_apps::loader::as_function;
use test_apps::prelude::*;
use test_apps::window::glx::proc_address;

/// The number of unused vertices before the cube.
const BASE: i32 = 5;
const SHORT: GLenum = GL_UNSIGNED_SHORT;
const PRIMITIVE_RESTART: GLenum = 0x8f9d;
const PRIMITIVE_RESTART_FIXED_INDEX: GLenum = 0x8d69;

fn main() {
    // SAFETY: the bound buffers hold the cube after `BASE` vertices, and the indices from 0 to 28.
    let send = unsafe {
        variant::choose::<fn()>(&[
            ("base_vertex", || glDrawElementsBaseVertex(GL_QUADS, 24, SHORT, ptr::null(), BASE)),
            ("negative_base", || {
                indices(&Vec::from_iter(100 + BASE as u16..124 + BASE as u16));
                glDrawRangeElementsBaseVertex(GL_QUADS, 0, 200, 24, SHORT, ptr::null(), -100)
            }),
            ("base_vertex_in_list", || {
                let draw = || glDrawElementsBaseVertex(GL_QUADS, 24, SHORT, ptr::null(), BASE);
                glCallList(lists::compile(GL_COMPILE, draw))
            }),
            ("multi_base_vertex", || {
                let (counts, starts, bases) = ([8, 0, 16], [ptr::null(); 3], [BASE, 0, BASE + 8]);
                glMultiDrawElementsBaseVertex(
                    GL_QUADS,
                    counts.as_ptr(),
                    SHORT,
                    starts.as_ptr(),
                    3,
                    bases.as_ptr(),
                )
            }),
            ("instanced_arrays", || glDrawArraysInstancedARB(GL_QUADS, BASE, 24, 1)),
            ("plain_twice", || (0..2).for_each(|_| glDrawArrays(GL_QUADS, BASE, 24))),
            ("instanced_twice", || glDrawArraysInstancedBaseInstance(GL_QUADS, BASE, 24, 2, 7)),
            ("instanced_elements", || {
                glDrawElementsInstancedBaseVertex(GL_QUADS, 24, SHORT, ptr::null(), 1, BASE)
            }),
            ("no_instances", || {
                glDrawArraysInstancedARB(GL_TRIANGLE_FAN, 0, 24, 0);
                glDrawArraysInstancedARB(GL_TRIANGLE_FAN, 0, 24, -1);
                glDrawElementsInstancedARB(GL_QUADS, 24, SHORT, offset(2 * BASE as usize), 1)
            }),
            ("indirect_arrays", || {
                buffers::create(GL_DRAW_INDIRECT_BUFFER, &[0, 24, 1, BASE, 0]);
                glDrawArraysIndirect(GL_QUADS, offset(4))
            }),
            ("indirect_elements", || {
                buffers::create(
                    GL_DRAW_INDIRECT_BUFFER,
                    &[[8, 1, 0, BASE, 0], [16, 1, 8, BASE, 0]],
                );
                glMultiDrawElementsIndirect(GL_QUADS, SHORT, ptr::null(), 2, 0)
            }),
            ("indirect_count", || {
                let draws = [[12, 1, BASE, 0], [12, 1, BASE + 12, 0], [24, 1, 2, 0]];
                buffers::create(GL_DRAW_INDIRECT_BUFFER, &draws);
                buffers::create(GL_PARAMETER_BUFFER_ARB, &[0, 2]);
                glMultiDrawArraysIndirectCountARB(GL_QUADS, ptr::null(), 4, 3, 0)
            }),
            ("restart", || {
                glEnable(PRIMITIVE_RESTART);
                // Our own meshes use this index too.
                as_function::<extern "C" fn(u32)>(proc_address(c"glPrimitiveRestartIndex"))(2);
                fans(2)
            }),
            ("restart_fixed", || {
                glEnable(PRIMITIVE_RESTART_FIXED_INDEX);
                fans(u32::MAX)
            }),
            ("restart_nv", || {
                glEnableClientState(GL_PRIMITIVE_RESTART_NV);
                glPrimitiveRestartIndexNV(u32::MAX);
                fans(u32::MAX)
            }),
            ("restart_turned_off", || {
                glPrimitiveRestartIndexNV(7);
                glEnable(PRIMITIVE_RESTART);
                glDrawArrays(GL_POINTS, 0, 1);
                glDisable(PRIMITIVE_RESTART);
                glDrawElements(GL_QUADS, 24, SHORT, offset(2 * BASE as usize))
            }),
        ])
    };
    stage::show_cube(|| {
        let unused = vec![Vertex::default(); BASE as usize];
        buffers::create(GL_ARRAY_BUFFER, &[unused, shapes::cube().into_flattened()].concat());
        indices(&Vec::from_iter(0..24 + BASE as u16));
        // SAFETY: the pointers are offsets into the buffer.
        unsafe { arrays::point_at(ptr::null()) };
        send();
    });
    fact("error", glGetError());
    fact("restart", glIsEnabled(PRIMITIVE_RESTART));
}

fn indices<T>(indices: &[T]) {
    buffers::create(GL_ELEMENT_ARRAY_BUFFER, indices);
}

/// Draws each face as a fan, with the restart index after it.
fn fans(restart: u32) {
    let fan = |first| [first, first + 1, first + 2, first + 3, restart];
    indices(&Vec::from_iter((0..6).map(|face| fan(BASE as u32 + 4 * face))));
    // SAFETY: the pointer is an offset into the buffer, which holds these indices.
    unsafe { glDrawElements(GL_TRIANGLE_FAN, 30, GL_UNSIGNED_INT, ptr::null()) };
}
