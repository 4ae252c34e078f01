//! A *stretch* is what the program's own shaders draw in the window, up to the next overlay, depth
//! clear, swap or fixed-function solid. It is styled as an image when it ends.

use super::FrameBuilder;
use crate::scene::raster_state::RasterState;
use crate::scene::timeline::InjectedPass;

/// Each stretch costs a pass over the whole viewport. Past this many in a frame, a solid ends none.
const MOST_STRETCHES: u32 = 3;

#[derive(Default)]
pub struct ShaderStretch {
    /// `None` unless a stretch is open. True if the depths were saved at its start.
    is_masked: Option<bool>,
    ended_in_frame: u32,
}

impl ShaderStretch {
    pub fn next_frame(&mut self) {
        self.ended_in_frame = 0;
    }
}

impl FrameBuilder {
    /// The program's own shaders are about to write depth in the window.
    pub fn note_shader_draw(&mut self, raster: impl FnOnce() -> RasterState) {
        if self.stretch.is_masked.is_some() {
            return;
        }
        // A pending image would otherwise be painted under this raster state.
        let is_pending =
            |pass: &(usize, InjectedPass)| matches!(pass.1, InjectedPass::Image { .. });
        let raster = self
            .frame
            .shader_raster
            .take()
            .filter(|_| self.frame.timeline.injected.iter().any(is_pending))
            .unwrap_or_else(raster);
        let is_masked = self.target.contents.has_solid && self.first_injectable.is_some();
        if is_masked {
            let step = self.timeline().insertion_point();
            self.timeline().injected.push((step, InjectedPass::SaveDepths(raster.viewport)));
        }
        self.target.picture.note_shader_draw();
        (self.frame.shader_raster, self.stretch.is_masked) = (Some(raster), Some(is_masked));
    }

    /// Ends the open stretch, if there is one and a pass can go here.
    pub fn end_shader_draws(&mut self) {
        if let Some(is_masked) = self.stretch.is_masked.take_if(|_| self.first_injectable.is_some())
        {
            let step = self.timeline().insertion_point();
            self.timeline().injected.push((step, InjectedPass::Image { is_masked }));
            self.target.contents.has_solid = true;
            self.target.contents.has_ground |= self.style().scene().paper.is_backdrop && !is_masked;
            self.stretch.ended_in_frame += 1;
        }
    }

    /// Call this before a fixed-function solid is added, which must not be styled twice.
    pub(super) fn make_way_for_solid(&mut self) {
        if self.stretch.ended_in_frame < MOST_STRETCHES && self.window.is_none() {
            self.end_shader_draws();
        }
    }
}
