//! The hooks that set up vertex arrays.

use crate::context::current::{with_context, with_pipeline};
use crate::gl;
use crate::record::ClientCache;

/// Applies a change of client state to our cache, and forwards the call at once.
fn change_client(forward: impl FnOnce(), change: impl FnOnce(&mut ClientCache)) {
    with_pipeline(|pipeline| {
        pipeline.before_client_call();
        change(&mut pipeline.recorder.client);
    });
    forward();
}

pub fn enable_client_state(forward: impl FnOnce(), array: u32) {
    switch_client_state(forward, array, true);
}

pub fn disable_client_state(forward: impl FnOnce(), array: u32) {
    switch_client_state(forward, array, false);
}

fn switch_client_state(forward: impl FnOnce(), array: u32, on: bool) {
    change_client(forward, |client| client.switch(array, on));
    if matches!(array, gl::VERTEX_ARRAY_RANGE_NV | gl::VERTEX_ARRAY_RANGE_WITHOUT_FLUSH_NV) {
        with_context(|context| context.pipeline.capabilities.array_range = on.then_some(array));
    }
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
