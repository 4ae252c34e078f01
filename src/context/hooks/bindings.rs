//! The hooks that bind programs and framebuffers.

use crate::context::current::with_pipeline;
use crate::gl::{self, var};

pub fn use_program(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| pipeline.before_binding(&[var::CURRENT_PROGRAM], name));
    forward();
}

pub use self::use_program as use_program_object;

pub fn bind_program_pipeline(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| {
        let exists = pipeline.capabilities.program_pipelines;
        pipeline.before_binding(if exists { &[var::PROGRAM_PIPELINE_BINDING] } else { &[] }, name);
    });
    forward();
}

pub fn bind_framebuffer(forward: impl FnOnce(), target: u32, name: u32) {
    with_pipeline(|pipeline| {
        let has = pipeline.capabilities;
        let bindings: &[_] = match (target, has.read_framebuffers) {
            (gl::FRAMEBUFFER, true) => {
                &[var::DRAW_FRAMEBUFFER_BINDING, var::READ_FRAMEBUFFER_BINDING]
            }
            (gl::DRAW_FRAMEBUFFER, true) => &[var::DRAW_FRAMEBUFFER_BINDING],
            (gl::READ_FRAMEBUFFER, true) => &[var::READ_FRAMEBUFFER_BINDING],
            (gl::FRAMEBUFFER, false) if has.framebuffer_objects => &[var::FRAMEBUFFER_BINDING],
            _ => &[],
        };
        pipeline.before_binding(bindings, name);
    });
    forward();
}
