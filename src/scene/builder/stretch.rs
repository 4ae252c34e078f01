//! A *stretch* is 3D drawing that we cannot rebuild, such as that of the program's own shaders, up to
//! the next overlay, depth clear, swap or rebuilt solid. It is styled as an image when it ends.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::FrameBuilder;
use super::direct_plan::Contents;
use super::framebuffers::Timing;
use crate::math::Rect;
use crate::scene::frame::ImageDrawing;
use crate::scene::timeline::InjectedPass;

/// Each stretch costs a pass over the whole viewport. Past this many in a frame, a solid ends none.
const MOST_STRETCHES: u32 = 6;

impl FrameBuilder {
    pub fn has_stretch(&self) -> bool {
        self.target.stretch.is_some()
    }

    /// The serial number of the open stretch, if its drawing has depths.
    pub fn stretch_with_depths(&self) -> Option<u64> {
        self.target.stretch.as_ref().filter(|it| it.depthless_on.is_none()).map(|it| it.stretch)
    }

    /// Notes a 3D draw that is not rebuilt, whether or not it may be styled.
    pub fn note_unknown_3d_draw(&mut self, viewport: Rect) {
        self.note_scene_draw(viewport);
        self.has_3d_in_object |= self.is_drawing_to_object();
    }

    /// Notes a blit, or a shader's 2D draw that may bring a scene with it.
    pub fn note_flat_picture(&mut self) {
        self.target.contents.may_hold_copy |= self.has_3d_in_object;
    }

    pub fn note_3d_in_stretch(&mut self) {
        self.target.stretch.iter_mut().for_each(|it| it.is_surely_3d = true);
    }

    /// Notes a shader's opaque draw that leaves the depths as they were cleared.
    pub fn note_shader_sky(&mut self) {
        self.target.contents.has_shader_sky = true;
    }

    /// Whether a 3D draw has written depths and no colours since the last clear.
    pub fn has_depth_mask(&self) -> bool {
        self.target.contents.has_depth_mask
    }

    /// Whether 3D drawing with no depths could be styled now. Only its colours would tell it from
    /// what is there already, so there must be nothing styled yet.
    pub fn takes_depthless_image(&self) -> bool {
        let has_depths = self.target.stretch.as_ref().is_some_and(|it| it.depthless_on.is_none());
        let Contents { has_solid, may_hold_copy, .. } = self.target.contents;
        !(has_solid || may_hold_copy || self.target.was_drawn_in || has_depths)
    }

    /// Starts or goes on with a stretch, before one of its draws. `may_end` says that a pass may go here.
    pub fn open_stretch(&mut self, image: ImageDrawing, may_end: bool) {
        // What came with no depths before drawing that has them is a sky.
        self.target
            .stretch
            .take_if(|open| open.depthless_on.is_some() && image.depthless_on.is_none());
        let differs = |open: &ImageDrawing| {
            open.class != image.class || open.raster.viewport != image.raster.viewport
        };
        if may_end && self.target.stretch.as_ref().is_some_and(differs) {
            self.end_stretch();
        }
        if self.has_stretch() {
            return;
        }
        if !self.is_drawing_to_object() {
            self.note_use_of_window();
        }
        if may_end {
            self.end_overlays();
        }
        self.fit_style(image.raster.viewport);
        let adds_to_scene = self.adds_to_held_scene();
        self.target.holds_stretch = self.timing(image.raster.viewport) == Ok(Timing::Held);
        let has_solid = adds_to_scene || self.target.contents.has_solid || self.target.was_drawn_in;
        // A small picture after the scene is part of a HUD, whatever passes have brought the scene here.
        let area = image.raster.viewport.area();
        if self.is_for_the_eye() {
            self.largest_stretch = self.largest_stretch.max(area);
        }
        let is_masked =
            (has_solid || self.target.contents.may_hold_copy || 4 * area < self.largest_stretch)
                && self.first_injectable.is_some();
        if is_masked && !self.target.holds_stretch {
            self.timeline().inject(InjectedPass::SaveDepths(image.raster.viewport));
        }
        if !is_masked && !self.is_drawing_to_object() {
            self.framebuffers.note_scene_in_window();
        }
        log!(
            Debug,
            "stretch: {:?}, masked {is_masked}, held {}",
            self.framebuffers.bound,
            self.target.holds_stretch
        );
        self.target.picture.note_shader_draw();
        static LAST_SERIAL: AtomicU64 = AtomicU64::new(0);
        let stretch = LAST_SERIAL.fetch_add(1, Relaxed) + 1;
        self.target.stretch =
            Some(ImageDrawing { is_masked, stretch, clears: self.clears, ..image });
    }

    /// Ends the open stretch, if there is one and a pass can go here.
    pub fn end_stretch(&mut self) {
        if let Some(image) = self.target.stretch.take_if(|_| self.first_injectable.is_some()) {
            self.frame.timeline.inject(InjectedPass::Image(self.frame.images.len()));
            self.target.contents.has_solid = true;
            self.target.contents.has_ground |= self.style().scene().paper.is_backdrop
                && !image.is_masked
                && !self.target.holds_stretch;
            let Contents { is_3d, has_shader_sky, may_hold_copy, .. } = self.target.contents;
            let has_backdrop = image.has_backdrop && !(is_3d || has_shader_sky || may_hold_copy);
            let slot = self.target.holds_stretch.then(|| self.hold_stretch());
            self.frame.images.push(ImageDrawing { has_backdrop, slot, ..image });
            self.stretches_in_frame += 1;
        }
    }

    /// Call this before a shader draws an overlay, which gets a halo if it would not show on our paper.
    pub fn note_shader_overlay(&mut self, viewport: Rect) {
        let is_on_paper = self.target.contents.has_ground && self.style().scene().paper.is_backdrop;
        if is_on_paper && self.first_injectable.is_some() && self.target.contents.overlaid.is_none()
        {
            self.target.contents.overlaid = Some(viewport);
            self.timeline().inject(InjectedPass::SaveColors(viewport));
        }
    }

    /// Schedules the halo of the overlays so far. A pass must be able to go here.
    pub fn end_overlays(&mut self) {
        if let Some(area) = self.target.contents.overlaid.take() {
            self.timeline().inject(InjectedPass::Halo(area));
        }
    }

    /// Call this before a rebuilt solid is added, which must not be styled twice.
    pub(super) fn make_way_for_solid(&mut self) {
        if self.stretches_in_frame < MOST_STRETCHES {
            self.end_stretch();
        }
        self.note_other_drawing(true);
        self.target.contents.overlaid = None;
        *self.framebuffers.is_mixed() = true;
    }
}
