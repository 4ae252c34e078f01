//! The hooks for buffer objects.

use std::slice;

use super::counted;
use crate::context::current::with_pipeline;
use crate::gl;
use crate::record::Buffers;

pub fn is_buffer(forward: impl FnOnce() -> u8, name: u32) -> u8 {
    let is_ours = with_pipeline(|pipeline| {
        pipeline.before_client_call();
        pipeline.group().replayer.painter.owns_buffer(name)
    });
    forward() & u8::from(is_ours != Some(true))
}

pub fn bind_buffer(forward: impl FnOnce(), target: u32, name: u32) {
    with_pipeline(|pipeline| {
        pipeline.before_client_call();
        pipeline.recorder.client.bind_buffer(target, name);
        let group = &mut *pipeline.group();
        group.replayer.painter.release_buffer(pipeline.gl, name);
        // The driver may write to a buffer that is bound to any other target.
        if !matches!(target, gl::ARRAY_BUFFER | gl::ELEMENT_ARRAY_BUFFER) {
            group.buffers.forget(name);
        }
    });
    forward();
}

/// Call this before the contents of the buffer on `target` change. `patch` makes the change in our
/// copy, or returns `None` to have the copy dropped.
fn change_buffer(target: u32, patch: impl FnOnce(&mut Buffers, u32) -> Option<()>) {
    with_pipeline(|pipeline| {
        if !pipeline.before_client_call() {
            return;
        }
        let arrays = pipeline.recorder.client.arrays();
        let (array_buffer, index_buffer) = (arrays.array_buffer, arrays.index_buffer);
        let buffers = &mut pipeline.group().buffers;
        let name = match target {
            gl::ARRAY_BUFFER => array_buffer,
            gl::ELEMENT_ARRAY_BUFFER => index_buffer,
            _ => return buffers.forget_all(),
        };
        if patch(buffers, name).is_none() {
            buffers.forget(name);
        }
    });
}

pub fn buffer_data(
    forward: impl FnOnce(),
    target: u32,
    _size: isize,
    _data: *const u8,
    _usage: u32,
) {
    change_buffer(target, |_, _| None);
    forward();
}

/// # Safety
/// The GL function's contract.
pub unsafe fn buffer_sub_data(
    forward: impl FnOnce(),
    target: u32,
    offset: isize,
    size: isize,
    data: *const u8,
) {
    change_buffer(target, |buffers, name| {
        let part = buffers.part(name, offset, size).filter(|_| !data.is_null())?;
        // SAFETY: the caller's contract.
        part.copy_from_slice(unsafe { slice::from_raw_parts(data, part.len()) });
        Some(())
    });
    forward();
}

pub fn map_buffer(forward: impl FnOnce() -> *mut u8, target: u32, _access: u32) -> *mut u8 {
    change_buffer(target, |_, _| None);
    forward()
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_buffers(forward: impl FnOnce(), count: i32, names: *const u32) {
    with_pipeline(|pipeline| {
        pipeline.before_client_call();
        pipeline.recorder.client.forget();
        let group = &mut *pipeline.group();
        // SAFETY: the caller's contract.
        for &name in unsafe { counted(names, count) } {
            group.buffers.forget(name);
            group.replayer.painter.release_buffer(pipeline.gl, name);
        }
    });
    forward();
}
