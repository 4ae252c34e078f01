//! What one replay works from.

use std::sync::Arc;

use super::draw::DrawPlan;
use super::raster_state::RasterState;
use super::timeline::{Step, Timeline};
use super::view::{Clears, View};
use crate::style::{Style, SurfaceClass};

/// Drawing that is styled at the image level.
#[derive(Clone)]
pub struct ImageDrawing {
    pub raster: RasterState,
    /// The depths were saved before the drawing, and only pixels whose depth it changed are styled.
    pub is_masked: bool,
    pub class: SurfaceClass,
    /// For drawing that leaves no depths, the clear colour, from which it must be told.
    pub depthless_on: Option<glam::Vec3>,
    /// What the drawing leaves bare was cleared to black, and so gets the style's backdrop.
    pub has_backdrop: bool,
    /// The serial number of the stretch.
    pub stretch: u64,
    /// The slot in which the stretch is held, or `None` if it is styled as soon as it ends.
    pub slot: Option<u8>,
    pub clears: Clears,
    /// If not, the drawing is styled only if its captured triangles show it to be 3D.
    pub is_surely_3d: bool,
}

impl ImageDrawing {
    pub fn new(raster: RasterState, class: SurfaceClass) -> Self {
        Self {
            raster,
            is_masked: false,
            class,
            depthless_on: None,
            has_backdrop: false,
            stretch: 0,
            slot: None,
            is_surely_3d: false,
            clears: Clears::default(),
        }
    }
}

/// All that has been interpreted since the last replay, with a plan for each draw.
pub struct Frame {
    /// The style that the plans were made for.
    pub style: Arc<Style>,
    pub timeline: Timeline,
    /// The last view is still open. It may hold draws that an earlier replay has painted.
    pub views: Vec<View>,
    pub images: Vec<ImageDrawing>,
    /// The program has drawn quads or polygons that test for equal depth, or a glow pass. Every depth-tested
    /// draw is then sent as triangles, painted or not, so that all passes have the same depths.
    pub sends_triangles: bool,
    /// The frame is for a photo, and is drawn without its HUD.
    pub hides_hud: bool,
    /// The style paints, and this replay may use it.
    pub is_painted: bool,
}

impl Frame {
    pub(super) fn new(style: Arc<Style>) -> Self {
        let views = vec![View::default()];
        Self {
            style,
            timeline: Timeline::default(),
            views,
            images: Vec::new(),
            sends_triangles: false,
            hides_hud: false,
            is_painted: false,
        }
    }

    /// Has the steps from `first` on drawn as the program sent them, with no injected pass.
    pub(super) fn unstyle_from(&mut self, first: usize) {
        for step in &mut self.timeline.steps[first..] {
            match step {
                Step::Draw { view, draw, .. } => {
                    let draw = &mut self.views[*view].draws[*draw];
                    (draw.is_styled, draw.plan) = (false, DrawPlan::Keep);
                }
                Step::Direct { span, tests_depth: true, .. } | Step::Triangles(span)
                    if self.sends_triangles =>
                {
                    *step = Step::Triangles(span.clone())
                }
                Step::Direct { span, .. }
                | Step::Triangles(span)
                | Step::Hidden(span)
                | Step::Captured(span, _) => *step = Step::Commands(span.clone()),
                _ => {}
            }
        }
        self.timeline.injected.retain(|&(step, _)| step < first);
    }

    /// Whether the display lists that step `call` runs must be replayed step by step, up to `end`,
    /// because they contain a styled draw or an injected pass.
    pub fn must_expand(&self, call: usize, end: usize) -> bool {
        let is_styled = |step: &Step| match *step {
            Step::Draw { view, draw, .. } => self.views[view].draws[draw].is_styled,
            Step::Triangles(_) | Step::Hidden(_) | Step::Captured(..) => true,
            Step::Direct { ref draw, tests_depth, .. } => {
                draw.plan != DrawPlan::Keep || (tests_depth && self.sends_triangles)
            }
            _ => false,
        };
        self.hides_hud
            || self.timeline.steps[call..end].iter().any(is_styled)
            || self.timeline.injected.iter().any(|&(step, _)| call < step && step < end)
    }
}
