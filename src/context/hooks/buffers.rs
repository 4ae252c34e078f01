//! The hooks for buffer objects.

use std::ops::Range;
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
        if target == gl::EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD {
            group.buffers.note_pinned(name);
        }
    });
    forward();
}

pub fn buffer_data(
    forward: impl FnOnce(),
    target: u32,
    _size: isize,
    _data: *const u8,
    _usage: u32,
) {
    with_pipeline(|pipeline| pipeline.before_buffer_write(target, Buffers::note_change));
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
    let write = |buffers: &mut Buffers, name| {
        if let Some(range) = byte_range(offset, size).filter(|_| !data.is_null()) {
            // SAFETY: the caller's contract.
            buffers.write(name, range.start, unsafe { slice::from_raw_parts(data, range.len()) });
        }
    };
    with_pipeline(|pipeline| pipeline.before_buffer_write(target, write));
    forward();
}

pub fn map_buffer(forward: impl FnOnce() -> *mut u8, target: u32, _access: u32) -> *mut u8 {
    with_pipeline(|pipeline| pipeline.before_buffer_write(target, Buffers::note_change));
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
            group.buffers.release(name);
            group.replayer.painter.release_buffer(pipeline.gl, name);
        }
    });
    forward();
}

pub fn map_buffer_range(
    forward: impl FnOnce() -> *mut u8,
    target: u32,
    offset: isize,
    size: isize,
    access: u32,
) -> *mut u8 {
    let written = byte_range(offset, size).filter(|_| access & gl::MAP_WRITE_BIT != 0);
    let note =
        |buffers: &mut Buffers, name| buffers.note_mapping(name, written.unwrap_or_default());
    with_pipeline(|pipeline| pipeline.before_buffer_write(target, note));
    forward()
}

/// `None` if the driver will refuse the numbers.
fn byte_range(offset: isize, size: isize) -> Option<Range<usize>> {
    let start = usize::try_from(offset).ok()?;
    Some(start..start + usize::try_from(size).ok()?)
}
