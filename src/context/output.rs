//! Watches a context's frames for the one that `INKGL_OUT` asks for.

use crate::control::output::Output;
use crate::dump;
use crate::gl::drawable::Drawable;
use crate::gl::var;
use crate::math::Rect;
use crate::overlay::WindowBuffer;
use crate::pipeline::Pipeline;

#[derive(Default)]
pub struct OutputWatch {
    /// The frame that is being drawn is being exported for us.
    is_exporting: bool,
}

impl OutputWatch {
    /// Call this between frames, and when the context is made current.
    pub fn before_frame(&mut self, pipeline: &mut Pipeline) {
        let is_due = |it: &&Output| it.frame.is_none_or(|frame| dump::frames_shown() + 1 == frame);
        if let Some(output) = Output::pending().filter(is_due).filter(|_| !pipeline.is_exporting())
        {
            // Even with no format, an export tells whether the frame is 3D.
            pipeline.start_export(&output.formats());
            self.is_exporting = true;
        }
    }

    /// Call this when the picture in `buffer` is complete and has been counted.
    pub fn before_showing(&mut self, pipeline: &mut Pipeline, buffer: u32) {
        let export =
            std::mem::take(&mut self.is_exporting).then(|| pipeline.take_export()).flatten();
        if let Some((output, export)) = Output::pending().zip(export)
            && (output.frame.is_some() || export.has_scene())
            && let Some(size) = Drawable::of(pipeline.gl).size()
        {
            let window = || WindowBuffer::new(pipeline.gl, pipeline.capabilities, buffer, size);
            output.save(&export, size, || window().screenshot());
        }
    }

    /// Call this when the program is about to read the colours of an area, whose picture is complete.
    pub fn before_reading(&mut self, pipeline: &mut Pipeline, area: Rect) {
        let Some(output) = Output::pending().filter(|it| it.frame.is_none() && self.is_exporting)
        else {
            return;
        };
        let is_whole = area.width > 0
            && 2 * area.area() > pipeline.latest_state().settings.viewport.rect.area();
        if is_whole
            && pipeline.can_use_driver()
            && pipeline.gl.can_read_colors()
            && pipeline.gl.get(var::READ_BUFFER) == pipeline.gl.get(var::DRAW_BUFFER)
        {
            if pipeline.group().replayer.export.as_ref().is_some_and(|it| it.has_scene()) {
                pipeline.finish_separation();
            }
            let (gl, group) = (pipeline.gl, pipeline.group());
            let Rect { x, y, width, height } = area;
            if let Some(export) = group.replayer.export.as_ref().filter(|it| it.has_scene()) {
                output.save(
                    export,
                    [x.saturating_add(width), y.saturating_add(height)].map(|it| it as u32),
                    || gl.read_image(area),
                );
            }
        }
    }
}
