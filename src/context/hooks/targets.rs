//! The hooks that choose what draws and where it goes, and that read the result.

use crate::context::current::{with_context, with_pipeline};
use crate::gl::table::Effect;
use crate::gl::{self, var};

pub fn use_program(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| pipeline.before_using_program(&[var::CURRENT_PROGRAM], name));
    forward();
}

pub use self::use_program as use_program_object;

pub fn link_program(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| pipeline.before_forwarding(Effect::EndsView));
    with_context(|context| context.pipeline.note_link(name));
    forward();
}

pub fn delete_program(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| pipeline.before_forwarding(Effect::EndsView));
    with_context(|context| context.pipeline.forget_program(name));
    forward();
}

pub fn program_binary(
    forward: impl FnOnce(),
    name: u32,
    _format: u32,
    _data: *const u8,
    _bytes: i32,
) {
    delete_program(forward, name);
}

pub fn bind_program_pipeline(forward: impl FnOnce(), name: u32) {
    with_pipeline(|pipeline| {
        let exists = pipeline.capabilities.program_pipelines;
        pipeline.before_using_program(
            if exists { &[var::PROGRAM_PIPELINE_BINDING] } else { &[] },
            name,
        );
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
        let is_for_both = target == gl::FRAMEBUFFER && !bindings.is_empty();
        pipeline.before_binding_framebuffer(bindings, name, is_for_both);
    });
    forward();
}

#[expect(clippy::too_many_arguments, reason = "they are the GL function's")]
pub fn blit_framebuffer(
    forward: impl FnOnce(),
    from_x0: i32,
    from_y0: i32,
    from_x1: i32,
    from_y1: i32,
    to_x0: i32,
    to_y0: i32,
    to_x1: i32,
    to_y1: i32,
    mask: u32,
    _filter: u32,
) {
    let rectangle =
        |x0, y0, x1: i32, y1: i32| [x0, y0, x1.saturating_sub(x0), y1.saturating_sub(y0)].into();
    let rectangles =
        [rectangle(from_x0, from_y0, from_x1, from_y1), rectangle(to_x0, to_y0, to_x1, to_y1)];
    with_pipeline(|pipeline| {
        if mask & gl::COLOR_BUFFER_BIT != 0 {
            pipeline.note_color_blit(rectangles);
        }
        pipeline.before_forwarding(Effect::Blits);
    });
    forward();
}

pub fn render_mode(forward: impl FnOnce() -> i32, mode: u32) -> i32 {
    with_pipeline(|pipeline| pipeline.before_render_mode(mode));
    forward()
}

#[expect(clippy::too_many_arguments, reason = "they are the GL function's")]
pub fn read_pixels(
    forward: impl FnOnce(),
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    format: u32,
    _kind: u32,
    _pixels: *mut u8,
) {
    let is_color = !matches!(format, gl::DEPTH_COMPONENT | gl::STENCIL_INDEX | gl::DEPTH_STENCIL);
    with_context(|context| context.before_reading([x, y, width, height].into()));
    let is_too_late = with_pipeline(|pipeline| {
        pipeline.before_reading_pixels(is_color.then_some([width, height]));
        pipeline.is_too_late_to_draw()
    });
    // Nothing has been drawn, and the driver may have destroyed tables that our own reads made it build.
    if is_too_late != Some(true) {
        if is_color {
            with_context(|context| context.before_reading_colors([x, y, width, height].into()));
        }
        forward();
    }
}

#[expect(clippy::too_many_arguments, reason = "they are the GL function's")]
pub fn readn_pixels(
    forward: impl FnOnce(),
    x: i32,
    y: i32,
    width: i32,
    height: i32,
    format: u32,
    kind: u32,
    _bytes: i32,
    pixels: *mut u8,
) {
    read_pixels(forward, x, y, width, height, format, kind, pixels);
}
