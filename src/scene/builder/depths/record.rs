//! Notes all that is written to the depth buffer after a clear, so that strokes need not read it back.

use crate::math::Rect;
use crate::scene::builder::{DepthWrite, Footprint, FrameBuilder};
use crate::scene::draw::Draw;
use crate::scene::raster_state::RasterState;
use crate::scene::view::{DepthCoverage, DepthDraw, KnownDepths};
use crate::style::look::LineTechnique;

/// Rasterising more triangles than this after one clear would cost more than the wait for the driver.
const MOST_TRIANGLES: usize = 60_000;

pub struct DepthRecord {
    /// The depth that the buffer was cleared to, and the scissor of that clear.
    cleared: (f32, Option<Rect>),
    /// Each draw that wrote depths, with the step after it; zero once that has been replayed. A draw is
    /// `None` if its depths are not known.
    writes: Vec<(usize, Option<DepthDraw>)>,
    /// The triangles that have been handed out so far.
    spent: usize,
}

impl FrameBuilder {
    /// Notes the depth and the scissor of a clear, once the view before it has ended. `None` if they are
    /// not known.
    pub fn restart_depths(&mut self, clear: Option<(f32, Option<Rect>)>) {
        // A user's shader may cut holes in walls.
        let is_wanted = self.style.has_lines(LineTechnique::Strokes) && !self.style.is_custom();
        self.target.depths =
            clear.filter(|_| is_wanted).map(|(depth, scissor)| DepthRecord::new(depth, scissor));
    }

    /// The record that the last draw may be described to, if it writes the nearer depths.
    pub fn depth_record(&mut self, footprint: Footprint) -> Option<&mut DepthRecord> {
        let is_ordered =
            matches!(footprint.depth_write, Some(DepthWrite::Lowers | DepthWrite::Raises));
        self.target.depths.as_mut().filter(|_| is_ordered)
    }
}

impl DepthRecord {
    pub fn new(depth: f32, scissor: Option<Rect>) -> Self {
        Self { cleared: (depth, scissor), writes: Vec::new(), spent: 0 }
    }

    /// Notes a draw whose depths are unknown, unless [`Self::describe`] follows. Returns false if the
    /// record has grown too long to be of use.
    pub fn note_write(&mut self, step: usize) -> bool {
        self.writes.push((step + 1, None));
        self.writes.len() < MOST_TRIANGLES
    }

    /// Gives the triangles of the last draw, which kept the nearer depth at each pixel. A polygon offset
    /// is left out, since lines lie on the triangles themselves.
    pub fn describe(&mut self, draw: &Draw, raster: &RasterState, coverage: DepthCoverage) {
        let is_whole =
            raster.stencil.is_none() && raster.clip_planes == [None; 6] && !raster.clips_at_zero;
        if let Some((_, write)) = self.writes.last_mut().filter(|_| is_whole) {
            *write = Some(DepthDraw {
                geometry: draw.geometry.clone(),
                to_clip: raster.projection * draw.modelview,
                culling: draw.culling,
                viewport: raster.viewport,
                scissor: raster.scissor,
                depth_range: raster.depth_range,
                low_depth_wins: raster.low_depth_wins,
                coverage,
            });
        }
    }

    pub fn note_replay(&mut self) {
        self.writes.iter_mut().rev().take_while(|it| it.0 > 0).for_each(|it| it.0 = 0);
    }

    /// What a subpass's viewport holds before `step`, if that is known.
    pub fn before(&mut self, step: usize, raster: &RasterState) -> Option<KnownDepths> {
        let ((cleared, scissor), area) = (self.cleared, raster.visible_area()?);
        if self.spent > MOST_TRIANGLES || scissor.is_some_and(|it| it.intersect(area) != Some(area))
        {
            return None;
        }
        let count = self.writes.iter().rposition(|it| it.0 <= step)? + 1;
        let draws = self.writes[..count].iter().map(|(_, write)| {
            let draw = write.as_ref().filter(|it| it.low_depth_wins == raster.low_depth_wins)?;
            self.spent += draw.geometry.triangles.len();
            (self.spent <= MOST_TRIANGLES).then(|| draw.clone())
        });
        Some(KnownDepths { cleared, draws: draws.collect::<Option<_>>()? })
    }
}
