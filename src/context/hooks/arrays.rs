//! The hooks for vertex arrays.

use super::counted;
use crate::context::current::with_pipeline;
use crate::gl;
use crate::record::{ClientCache, Elements};

/// Applies a change of client state to our cache, and forwards the call at once.
fn change_client(forward: impl FnOnce(), change: impl FnOnce(&mut ClientCache)) {
    with_pipeline(|pipeline| {
        pipeline.before_client_call();
        change(&mut pipeline.recorder.client);
    });
    forward();
}

pub fn enable_client_state(forward: impl FnOnce(), array: u32) {
    change_client(forward, |client| client.switch(array, true));
}

pub fn disable_client_state(forward: impl FnOnce(), array: u32) {
    change_client(forward, |client| client.switch(array, false));
}

pub fn client_active_texture(forward: impl FnOnce(), unit: u32) {
    change_client(forward, |client| client.activate_unit(unit));
}

fn set_pointer(
    forward: impl FnOnce(),
    array: u32,
    size: i32,
    kind: u32,
    stride: i32,
    first: *const u8,
) {
    change_client(forward, |client| {
        client.set_pointer(array, size, kind, stride, first.expose_provenance())
    });
}

pub fn vertex_pointer(forward: impl FnOnce(), size: i32, kind: u32, stride: i32, first: *const u8) {
    set_pointer(forward, gl::VERTEX_ARRAY, size, kind, stride, first);
}

pub fn normal_pointer(forward: impl FnOnce(), kind: u32, stride: i32, first: *const u8) {
    set_pointer(forward, gl::NORMAL_ARRAY, 3, kind, stride, first);
}

pub fn color_pointer(forward: impl FnOnce(), size: i32, kind: u32, stride: i32, first: *const u8) {
    set_pointer(forward, gl::COLOR_ARRAY, size, kind, stride, first);
}

pub fn tex_coord_pointer(
    forward: impl FnOnce(),
    size: i32,
    kind: u32,
    stride: i32,
    first: *const u8,
) {
    set_pointer(forward, gl::TEXTURE_COORD_ARRAY, size, kind, stride, first);
}

/// Drops the call while recording, since the driver then draws from our copies of the arrays.
pub fn lock_arrays(forward: impl FnOnce(), _first: i32, _count: i32) {
    unlock_arrays(forward);
}

pub fn unlock_arrays(forward: impl FnOnce()) {
    with_pipeline(|_| {}).unwrap_or_else(forward);
}

/// # Safety
/// The arrays must hold the vertices that `elements` names.
unsafe fn draw(forward: impl FnOnce(), mode: u32, elements: Elements) {
    // SAFETY: the caller's contract.
    let recorded = with_pipeline(|pipeline| unsafe { pipeline.record_draw(mode, elements) });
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
    with_pipeline(|pipeline| pipeline.before_unrecorded_draw(0));
    forward();
}

/// Splits a multi-draw into single draws. If any count is negative, the whole call is an error, and
/// is forwarded.
fn each_draw(forward: impl FnOnce(), counts: &[i32], draw_one: impl Fn(gl::Gl, usize)) {
    let is_valid = counts.iter().all(|&count| count >= 0) && counts.iter().any(|&count| count > 0);
    match with_pipeline(|pipeline| pipeline.gl) {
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
    // SAFETY: the caller's contract.
    let recorded = with_pipeline(|pipeline| unsafe { pipeline.record_element(index) });
    if recorded != Some(true) {
        forward();
    }
}
