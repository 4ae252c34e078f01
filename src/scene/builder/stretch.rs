//! A *stretch* is 3D drawing that we cannot rebuild, such as that of the program's own shaders, up to
//! the next overlay, depth clear, swap or rebuilt solid. It is styled as an image when it ends.

use super::FrameBuilder;
use crate::scene::frame::ImageDrawing;
use crate::scene::timeline::InjectedPass;

/// Each stretch costs a pass over the whole viewport. Past this many in a frame, a solid ends none.
const MOST_STRETCHES: u32 = 6;

impl FrameBuilder {
    pub fn has_stretch(&self) -> bool {
        self.target.stretch.is_some()
    }

    /// Whether 3D drawing with no depths could be styled now. Only its colours would tell it from
    /// what is there already, so there must be nothing styled yet.
    pub fn takes_depthless_image(&self) -> bool {
        let has_depths = self.target.stretch.as_ref().is_some_and(|it| it.depthless_on.is_none());
        !(self.target.contents.has_solid || self.target.was_drawn_in || has_depths)
    }

    /// Starts or goes on with a stretch, before one of its draws. `may_end` says that a pass may go here.
    pub fn open_stretch(&mut self, image: ImageDrawing, may_end: bool) {
        // What came with no depths before drawing that has them is a sky.
        self.target
            .stretch
            .take_if(|open| open.depthless_on.is_some() && image.depthless_on.is_none());
        if may_end && self.target.stretch.as_ref().is_some_and(|open| open.class != image.class) {
            self.end_stretch();
        }
        if self.has_stretch() {
            return;
        }
        let has_solid = self.target.contents.has_solid || self.target.was_drawn_in;
        let is_masked = has_solid && self.first_injectable.is_some();
        if is_masked {
            let step = self.timeline().insertion_point();
            self.timeline().injected.push((step, InjectedPass::SaveDepths(image.raster.viewport)));
        }
        self.target.picture.note_shader_draw();
        self.target.stretch = Some(ImageDrawing { is_masked, ..image });
    }

    /// Ends the open stretch, if there is one and a pass can go here.
    pub fn end_stretch(&mut self) {
        if let Some(image) = self.target.stretch.take_if(|_| self.first_injectable.is_some()) {
            let (step, index) = (self.timeline().insertion_point(), self.frame.images.len());
            self.timeline().injected.push((step, InjectedPass::Image(index)));
            self.target.contents.has_solid = true;
            self.target.contents.has_ground |=
                self.style().scene().paper.is_backdrop && !image.is_masked;
            self.frame.images.push(image);
            self.stretches_in_frame += 1;
        }
    }

    /// Call this before a rebuilt solid is added, which must not be styled twice.
    pub(super) fn make_way_for_solid(&mut self) {
        if self.stretches_in_frame < MOST_STRETCHES {
            self.end_stretch();
        }
    }
}
