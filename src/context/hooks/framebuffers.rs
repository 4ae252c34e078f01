//! The hooks that keep the names of framebuffer objects and renderbuffers, even while tracking is
//! suspended. The driver cannot list them for a snapshot.

use super::{counted, targets};
use crate::context::current::{with_context, with_pipeline};
use crate::gl::table::Effect;

pub fn bind_framebuffer(forward: impl FnOnce(), target: u32, name: u32) {
    targets::bind_framebuffer(forward, target, name);
    if name != 0 {
        with_context(|context| context.pipeline.framebuffers.insert(name));
    }
}

pub fn bind_renderbuffer(forward: impl FnOnce(), _target: u32, name: u32) {
    with_pipeline(|pipeline| pipeline.before_forwarding(Effect::Unknown));
    if name != 0 {
        with_context(|context| context.pipeline.group().renderbuffers.insert(name));
    }
    forward();
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_framebuffers(forward: impl FnOnce(), count: i32, names: *const u32) {
    // SAFETY: the caller's contract.
    let names = unsafe { counted(names, count) };
    with_pipeline(|pipeline| pipeline.before_forwarding(Effect::EndsView));
    with_context(|context| {
        names.iter().for_each(|it| _ = context.pipeline.framebuffers.remove(it))
    });
    forward();
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_renderbuffers(forward: impl FnOnce(), count: i32, names: *const u32) {
    // SAFETY: the caller's contract.
    let names = unsafe { counted(names, count) };
    with_pipeline(|pipeline| pipeline.before_forwarding(Effect::Unknown));
    with_context(|context| {
        let known = &mut context.pipeline.group().renderbuffers;
        names.iter().for_each(|name| _ = known.remove(name));
    });
    forward();
}
