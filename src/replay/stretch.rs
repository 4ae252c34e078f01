//! Styles a stretch, from its image and from what has been captured of it.

use super::ended_stretch::EndedStretch;
use super::split::confined;
use super::steps::Replay;
use crate::export::Loss;
use crate::gl::{self, Destination, var};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::{CapturedLight, ImageJob, PaintInputs, Redirect, Scratch};
use crate::scene::{HeldImages, ImageDrawing};
use crate::style::look::Technique;

/// Where the colours of a stretch come from.
#[derive(Clone, Copy, Default)]
struct Colors {
    /// An earlier stretch has copied them, and has since painted over the framebuffer.
    are_copied: bool,
    are_processed: bool,
}

impl Replay<'_, '_> {
    /// Exports what has been captured of a stretch, and then styles or holds the stretch.
    pub(super) fn finish_stretch(&mut self, image: &ImageDrawing) -> Result<(), Failure> {
        let Self { frame, program_textures, .. } = *self;
        let (gl, style, area) = (self.guard.gl, &*frame.style, image.raster.viewport);
        self.held.retain(|it| it.image.slot != image.slot);
        let mut captured =
            self.capturer.finish(gl, image.stretch).filter(|_| gl.can_swap_program());
        if !(image.is_surely_3d || captured.as_ref().is_some_and(|it| it.is_tilted)) {
            return Ok(());
        }
        captured.iter_mut().for_each(|it| it.view.clears = image.clears);
        let mut image = image.clone();
        if let Some((scene, main)) = captured.as_ref().and_then(|it| Some((it, it.main?))) {
            let main = &scene.view.subpasses[main.subpass].raster;
            (image.raster.projection, image.raster.depth_range) =
                (main.projection, main.depth_range);
        }
        if let Some(export) = &mut self.export {
            let triangles = captured.as_mut().map(|it| (&mut it.view, self.capturer.light()));
            let drawing = (&image.raster, image.clears);
            export.add_stretch(self.guard, drawing, triangles, program_textures, style);
        }
        if !style.paints() || !gl.can_copy_depth(area) {
            return Ok(());
        }
        self.extent.confine(gl, &mut image.raster);
        let subpasses = captured.iter_mut().flat_map(|it| &mut it.view.subpasses);
        subpasses.for_each(|it| self.extent.confine(gl, &mut it.raster));
        let has_details = captured.is_some() && self.capturer.has_details();
        let mut stretch = EndedStretch { image, captured, level: None, has_details };
        if has_details {
            let _source = self.capturer.light().copy_from_second(gl);
            self.painter.save_copy(gl, program_textures, Scratch::Details(stretch.slot()), area);
        }
        if let Some(captured) = &stretch.captured {
            let _source = self.capturer.light().copy_from(gl);
            let metered = Some(stretch.image.raster.depth_area()).filter(|_| captured.has_light);
            stretch.level = metered.and_then(|it| self.painter.exposure.read_captured(gl, it));
            for which in [Scratch::Light, Scratch::LightDepths] {
                self.painter.save_copy(gl, program_textures, which(stretch.slot()), area);
            }
        }
        match stretch.image.slot {
            Some(slot) => {
                self.painter.save_copy(gl, program_textures, Scratch::HeldDepths(slot), area);
                if stretch.captured.is_some() {
                    self.over_picture(area, |replay| {
                        replay.painter.save_copy(
                            gl,
                            program_textures,
                            Scratch::HeldColors(slot),
                            area,
                        );
                        Ok(())
                    })?;
                }
                self.held.push(stretch);
                Ok(())
            }
            None if gl.can_copy_picture(area) => self.paint_stretch(&stretch, Colors::default()),
            None => Ok(()),
        }
    }

    /// Styles held stretches in a framebuffer of ours, where their depths meet the program's colours.
    pub(super) fn paint_held(&mut self, images: HeldImages) -> Result<(), Failure> {
        let HeldImages { slots, area, destination, is_processed } = images;
        let (gl, textures) = (self.guard.gl, self.program_textures);
        let is_due = |it: &mut EndedStretch| slots & 1 << it.slot() != 0;
        let stretches = Vec::from_iter(self.held.extract_if(.., is_due));
        // ES merges samples only from the origin.
        let area = if gl.profile == gl::Profile::Es { area.union([0; 4].into()) } else { area };
        let save = || self.painter.save_copy(gl, textures, Scratch::Canvas, area);
        let can_draw = !stretches.is_empty() && gl.can_swap_program() && gl.may_draw_unnoticed();
        if !can_draw || gl.drawing_to(destination, save).is_none() {
            return Ok(());
        }
        let Some(on_canvas) = self.capturer.draw_to_canvas(gl, area) else { return Ok(()) };
        self.painter.paint_copy(self.guard, textures, Scratch::Canvas, area)?;
        let mut copied = None;
        for stretch in &stretches {
            let viewport = stretch.image.raster.viewport;
            if stretch.image.is_masked {
                self.painter.save_copy(gl, textures, Scratch::EarlierDepths, viewport);
            }
            let depths = Scratch::HeldDepths(stretch.slot());
            self.painter.paint_copy(self.guard, textures, depths, viewport)?;
            let are_copied = copied.replace(viewport) == Some(viewport);
            self.paint_stretch(stretch, Colors { are_copied, are_processed: is_processed })?;
        }
        self.painter.save_copy(gl, textures, Scratch::Canvas, area);
        drop(on_canvas);
        let paint = || self.painter.paint_copy(self.guard, textures, Scratch::Canvas, area);
        gl.drawing_to(destination, paint).unwrap_or(Ok(()))
    }

    /// Runs `work` with the drawn colours ready to be copied, if they can be.
    pub(super) fn over_picture(
        &mut self,
        area: Rect,
        work: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let gl = self.guard.gl;
        if !(gl.is_modern()
            && gl.can_copy_area(area)
            && gl.can_swap_program()
            && gl.may_draw_unnoticed())
        {
            return Ok(());
        }
        let drawn = Destination::Framebuffer(gl.get(var::DRAW_FRAMEBUFFER_BINDING));
        gl.drawing_to(drawn, || work(self)).unwrap_or(Ok(()))
    }

    fn paint_stretch(&mut self, stretch: &EndedStretch, colors: Colors) -> Result<(), Failure> {
        let Self { frame, program_textures, split, .. } = *self;
        let (gl, style, EndedStretch { image, captured, level, has_details }) =
            (self.guard.gl, &*frame.style, stretch);
        let raster = confined(split, &image.raster);
        // Post passes have an exposure of their own.
        let level = match captured.as_ref().is_some_and(|it| it.has_light) {
            true => level.filter(|_| !colors.are_processed),
            false if colors.are_copied || image.is_masked || image.depthless_on.is_some() => None,
            false => self.painter.exposure.read_colors(gl, raster.depth_area()),
        };
        if let Some(level) = level {
            self.painter.exposure.note(level, raster.viewport);
        }
        let light = captured.as_ref().map(|it| CapturedLight {
            slot: stretch.slot(),
            to_scene: it.main.and_then(|main| main.to_own),
            marks_lines: !it.is_partial,
            is_processed: colors.are_processed && it.has_light,
            is_mostly_known: it.has_light,
            has_details: *has_details,
        });
        let drawing = &ImageDrawing { raster, ..image.clone() };
        let has_colors = colors.are_copied;
        let job = ImageJob { drawing, light, has_colors, program_textures, style };
        self.clears = image.clears;
        self.note_loss(true, Loss::Overlays);
        let is_separated = self.separates(drawing.raster.viewport, image.class);
        let inked =
            captured.iter().flat_map(|it| (0..it.view.subpasses.len()).map(|at| (&it.view, at)));
        let inked = Vec::from_iter(inked);
        self.lines.with_other(&inked, |lines| {
            let redirect = || self.separator.redirect(gl, false);
            let redirect: Redirect = is_separated.then_some(&redirect);
            self.painter.paint_image(self.guard, &job, redirect)?;
            self.separator.note_other_drawing();
            inked.iter().try_for_each(|&(view, at)| {
                let inputs = PaintInputs { view, program_textures, style, sends_triangles: false };
                let raster = confined(split, &view.subpasses[at].raster);
                lines.with_next(view, at, |chunk| {
                    self.painter.paint_lines(self.guard, &inputs, &raster, chunk)
                })
            })
        })?;
        // A masked stretch lies in a picture that has its grain already.
        if let Some(area) =
            drawing.raster.visible_area().filter(|_| !image.is_masked && gl.can_swap_program())
        {
            self.painter.paint_paper(self.guard, program_textures, style, area, true)?;
        }
        match style.look(image.class).technique {
            Technique::None => Ok(()),
            _ => self.blend_original(
                Scratch::Colors,
                drawing.raster.viewport,
                drawing.raster.scissor,
            ),
        }
    }
}
