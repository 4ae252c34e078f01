//! Styles a stretch when it ends, from its image and from what has been captured of it.

use super::split::confined;
use super::steps::Replay;
use crate::os::Failure;
use crate::paint::{CapturedLight, ImageJob, PaintInputs};
use crate::scene::ImageDrawing;

impl Replay<'_, '_> {
    /// Shades and outlines a stretch, and exports what has been captured of it.
    pub(super) fn finish_stretch(&mut self, image: &ImageDrawing) -> Result<(), Failure> {
        let Self { frame, program_textures, split, .. } = *self;
        let (gl, style) = (self.guard.gl, &*frame.style);

        let mut captured =
            self.capturer.finish(gl, image.stretch).filter(|_| gl.can_swap_program());
        if !(image.is_surely_3d || captured.as_ref().is_some_and(|it| it.is_tilted)) {
            return Ok(());
        }
        captured.iter_mut().for_each(|it| it.view.clears = image.clears);
        let views =
            || captured.iter().flat_map(|it| (0..it.view.subpasses.len()).map(|at| (&it.view, at)));
        if let Some(export) = &mut self.export {
            export.note_image();
            views().for_each(|(view, at)| {
                export.add_subpass(self.guard, view, at, program_textures, style)
            });
        }
        if !style.paints() || !gl.can_copy_picture(image.raster.viewport) {
            return Ok(());
        }
        let mut raster = confined(split, &image.raster);
        if let Some((scene, (main, _))) = captured.as_ref().and_then(|it| Some((it, it.main?))) {
            let main = &scene.view.subpasses[main].raster;
            (raster.projection, raster.depth_range) = (main.projection, main.depth_range);
        }
        let light = captured.as_ref().map(|it| CapturedLight {
            framebuffer: it.light,
            to_scene: it.main.and_then(|main| main.1),
            marks_lines: !it.is_partial,
        });
        let drawing = &ImageDrawing { raster, ..image.clone() };
        self.painter
            .paint_image(self.guard, &ImageJob { drawing, light, program_textures, style })?;
        views().try_for_each(|(view, at)| {
            let inputs = PaintInputs { view, program_textures, style, sends_triangles: false };
            let raster = confined(split, &view.subpasses[at].raster);
            self.lines.with_unqueued(view, at, |chunk| {
                self.painter.paint_lines(self.guard, &inputs, &raster, chunk)
            })
        })?;
        // A masked stretch lies in a picture that has its grain already.
        match drawing.raster.visible_area().filter(|_| !image.is_masked && gl.can_swap_program()) {
            Some(area) => self.painter.paint_paper(self.guard, program_textures, style, area, true),
            None => Ok(()),
        }
    }
}
