//! The hooks for vertex arrays; see [`super::hooks`].

use super::Context;
use super::current::with_context;
use super::hooks::counted;
use crate::gl::table::{Effect, Op};
use crate::gl::{self, client::ArraySlot};
use crate::record::{ArraySource, ClientCache, Elements};
use crate::state::Enables;

/// Follows a change of client state, and forwards it at once.
fn follow(forward: impl FnOnce(), change: impl FnOnce(&mut ClientCache, &gl::Capabilities)) {
    with_context(|context| {
        context.before_client_call();
        change(&mut context.client, &context.capabilities);
    });
    forward();
}

pub fn enable_client_state(forward: impl FnOnce(), array: u32) {
    follow(forward, |client, _| client.switch(array, true));
}

pub fn disable_client_state(forward: impl FnOnce(), array: u32) {
    follow(forward, |client, _| client.switch(array, false));
}

pub fn client_active_texture(forward: impl FnOnce(), unit: u32) {
    follow(forward, |client, capabilities| client.activate_unit(unit, capabilities));
}

fn point(forward: impl FnOnce(), array: u32, size: i32, kind: u32, stride: i32, first: *const u8) {
    follow(forward, |client, _| client.point(array, size, kind, stride, first.expose_provenance()));
}

pub fn vertex_pointer(forward: impl FnOnce(), size: i32, kind: u32, stride: i32, first: *const u8) {
    point(forward, gl::VERTEX_ARRAY, size, kind, stride, first);
}

pub fn normal_pointer(forward: impl FnOnce(), kind: u32, stride: i32, first: *const u8) {
    point(forward, gl::NORMAL_ARRAY, 3, kind, stride, first);
}

pub fn color_pointer(forward: impl FnOnce(), size: i32, kind: u32, stride: i32, first: *const u8) {
    point(forward, gl::COLOR_ARRAY, size, kind, stride, first);
}

pub fn tex_coord_pointer(
    forward: impl FnOnce(),
    size: i32,
    kind: u32,
    stride: i32,
    first: *const u8,
) {
    point(forward, gl::TEXTURE_COORD_ARRAY, size, kind, stride, first);
}

/// A lock is a promise about arrays that the driver will now never read, so it is dropped.
pub fn lock_arrays(forward: impl FnOnce(), _first: i32, _count: i32) {
    unlock_arrays(forward);
}

pub fn unlock_arrays(forward: impl FnOnce()) {
    with_context(|_| {}).unwrap_or_else(forward);
}

impl Context {
    /// Records with the program's arrays at hand. False if the driver must have the call now.
    fn record_from_arrays(
        &mut self,
        record: impl FnOnce(&mut Self, &ArraySource) -> Option<()>,
    ) -> bool {
        let (shared, arrays) =
            (self.shared.clone(), self.client.arrays(self.gl, &self.capabilities).clone());
        let buffers = &mut shared.lock().buffers;
        let enabled = arrays.slots.iter().filter(|array| array.enabled).map(|array| array.buffer);
        for name in enabled.chain([arrays.index_buffer]) {
            buffers.fetch(self.gl, name, arrays.array_buffer);
        }
        record(self, &ArraySource { arrays: &arrays, buffers }).is_some()
    }

    /// # Safety
    /// The arrays must hold the vertices that `elements` names.
    unsafe fn record_draw(&mut self, mode: u32, elements: Elements) -> bool {
        self.make_room(Op::ARRAY_DRAW);
        self.catch_up();
        self.refresh_queried();
        let state = &self.reader.state;
        let is_plain = !state.inside_begin
            && !state.is_shader_drawn()
            && !state.settings.enables.any(Enables::PRIMITIVE_RESTART);
        is_plain
            && self.record_from_arrays(|context, source| {
                let Self { stream, reader, scratch_indices, .. } = context;
                let used = |slot: ArraySlot| reader.uses(slot);
                // SAFETY: the caller's contract.
                unsafe { source.record_draw(stream, mode, elements, used, scratch_indices) }
            })
    }

    /// Before a draw that we could not record.
    fn draw_directly(&mut self, vertices: usize) {
        self.catch_up();
        self.reader.before_unseen_draw();
        self.sync();
        self.reader.note_unseen_draw(vertices);
        if vertices > 0 {
            self.dump_gap();
        }
    }
}

/// # Safety
/// The arrays must hold the vertices that `elements` names.
unsafe fn draw(forward: impl FnOnce(), mode: u32, elements: Elements) {
    let recorded = with_context(|context| {
        // SAFETY: the caller's contract.
        let recorded = unsafe { context.record_draw(mode, elements) };
        if !recorded {
            context.draw_directly(elements.count().unwrap_or(0));
        }
        context.dump_stream();
        recorded
    });
    if recorded != Some(true) {
        forward();
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn draw_arrays(forward: impl FnOnce(), mode: u32, first: i32, count: i32) {
    // SAFETY: the caller's contract.
    unsafe { draw(forward, mode, Elements::Range { first, count }) }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn draw_elements(
    forward: impl FnOnce(),
    mode: u32,
    count: i32,
    kind: u32,
    indices: *const u8,
) {
    // SAFETY: the caller's contract.
    unsafe {
        draw(forward, mode, Elements::Indexed { count, kind, address: indices.expose_provenance() })
    }
}

/// # Safety
/// The GL function's contract. The range is not trusted.
pub unsafe fn draw_range_elements(
    forward: impl FnOnce(),
    mode: u32,
    lowest: u32,
    highest: u32,
    count: i32,
    kind: u32,
    indices: *const u8,
) {
    if lowest > highest {
        return forward_now(forward);
    }
    // SAFETY: the caller's contract.
    unsafe { draw_elements(forward, mode, count, kind, indices) }
}

fn forward_now(forward: impl FnOnce()) {
    with_context(|context| context.draw_directly(0));
    forward();
}

/// Makes a multi-draw into single ones. If any count is negative, the whole call is an error.
fn each_draw(forward: impl FnOnce(), counts: &[i32], draw_one: impl Fn(gl::Gl, usize)) {
    let is_valid = counts.iter().all(|&count| count >= 0) && counts.iter().any(|&count| count > 0);
    match with_context(|context| context.gl) {
        Some(gl) if is_valid => {
            (0..counts.len()).filter(|&at| counts[at] > 0).for_each(|at| draw_one(gl, at))
        }
        _ => forward_now(forward),
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn multi_draw_arrays(
    forward: impl FnOnce(),
    mode: u32,
    firsts: *const i32,
    counts: *const i32,
    draws: i32,
) {
    // SAFETY: the caller's contract, for each of the draws.
    unsafe {
        let counts = counted(counts, draws);
        each_draw(forward, counts, |gl, at| {
            let (first, count) = (firsts.add(at).read_unaligned(), counts[at]);
            draw_arrays(|| gl.DrawArrays(mode, first, count), mode, first, count);
        });
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn multi_draw_elements(
    forward: impl FnOnce(),
    mode: u32,
    counts: *const i32,
    kind: u32,
    indices: *const *const u8,
    draws: i32,
) {
    // SAFETY: the caller's contract, for each of the draws.
    unsafe {
        let counts = counted(counts, draws);
        each_draw(forward, counts, |gl, at| {
            let (indices, count) = (indices.add(at).read_unaligned(), counts[at]);
            draw_elements(
                || gl.DrawElements(mode, count, kind, indices),
                mode,
                count,
                kind,
                indices,
            );
        });
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn array_element(forward: impl FnOnce(), index: i32) {
    let recorded = with_context(|context| {
        context.make_room(Op::Vertex4f);
        // Once the driver is inside `glBegin`, we cannot ask it about arrays.
        let recorded = !context.reader.driver_is_inside_begin()
            && context.record_from_arrays(|context, source| {
                // SAFETY: the caller's contract.
                unsafe { source.record_element(&mut context.stream, index) }
            });
        if !recorded {
            context.before_forwarding(Effect::Unknown);
        }
        recorded
    });
    if recorded != Some(true) {
        forward();
    }
}
