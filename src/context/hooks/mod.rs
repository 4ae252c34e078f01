//! The GL calls that need more than recording or forwarding. Each hook takes the call to the driver
//! as `forward`, and then the GL function's own arguments. An `unsafe` hook has that GL function's
//! contract: its pointers must be valid for the driver to read.

mod arrays;

mod buffers;
mod draws;
mod framebuffers;
mod queries;
mod targets;

use std::ffi::CStr;
use std::slice;

use super::Context;
use super::current::{self, with_context, with_pipeline};
use crate::gl::table::Op;
use crate::host::{POSE, legacy};
use crate::pipeline::Pipeline;

pub use arrays::*;

pub use buffers::*;
pub use draws::*;
pub use framebuffers::{
    bind_framebuffer, bind_renderbuffer, delete_framebuffers, delete_renderbuffers,
};
pub use queries::*;
pub use targets::*;

/// Records a call whose other arguments decide how much memory its pointer refers to. Returns false
/// if the caller must forward the call instead.
///
/// # Safety
/// The GL function's contract.
pub unsafe fn record_with_memory(op: Op, scalars: &[u32], pointer: *const u8) -> bool {
    // SAFETY: the caller's contract.
    with_pipeline(|pipeline| unsafe { pipeline.record_with_memory(op, scalars, pointer) })
        .unwrap_or(false)
}

pub fn get_error(forward: impl FnOnce() -> u32) -> u32 {
    with_pipeline(Pipeline::before_get_error);
    let error = forward();
    let release = || with_context(|context| context.pipeline.release_error()).flatten();
    Pipeline::may_hold_errors().then(release).flatten().unwrap_or(error)
}

pub fn flush(forward: impl FnOnce()) {
    with_context(Context::before_flush);
    forward();
    with_context(Context::after_showing);
}

pub use self::flush as finish;

pub fn get_string(forward: impl FnOnce() -> *const u8, name: u32) -> *const u8 {
    with_pipeline(Pipeline::sync);
    let real = forward();
    if real.is_null() || current::has_fixed_function() != Some(true) {
        return real;
    }
    let Some(pose) = *POSE else { return real };
    // SAFETY: the driver returns a C string.
    let text = unsafe { CStr::from_ptr(real.cast()) }.to_string_lossy();
    legacy::legacy_string(pose, name, &text).map_or(real, |text| text.as_ptr().cast())
}

pub fn is_texture(forward: impl FnOnce() -> u8, name: u32) -> u8 {
    with_pipeline(Pipeline::sync);
    let is_ours = with_context(|it| it.pipeline.group().replayer.painter.textures.owns(name));
    forward() & u8::from(is_ours != Some(true))
}

/// The program's array as a slice, which is empty for a bad pointer or a negative count.
///
/// # Safety
/// Unless it is null or misaligned, `first` must point to `count` values that outlive the slice.
unsafe fn counted<'a, T>(first: *const T, count: i32) -> &'a [T] {
    match usize::try_from(count) {
        // SAFETY: the caller's contract.
        Ok(count) if !first.is_null() && first.is_aligned() => unsafe {
            slice::from_raw_parts(first, count)
        },
        _ => &[],
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_textures(forward: impl FnOnce(), count: i32, names: *const u32) {
    // SAFETY: the caller's contract.
    let names = unsafe { counted(names, count) };
    with_context(|context| context.pipeline.forget_textures(names));
    forward();
}

pub fn delete_lists(forward: impl FnOnce(), first: u32, count: i32) {
    with_context(|context| context.pipeline.forget_lists(first, count.max(0) as u32));
    forward();
}
