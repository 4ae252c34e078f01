//! A program that renders a large picture in tiles may give a viewport that reaches past its framebuffer.
//! There are no depths out there, and lines must not be found against them.

use crate::gl::Gl;
use crate::math::Rect;
use crate::scene::RasterState;

/// A driver leaves the pixels that it cannot read as they were.
const UNREAD: u32 = 0x5a3c_96e1;
/// The most viewports that are remembered.
const MOST_KNOWN: usize = 64;

#[derive(Default)]
pub struct TargetExtent {
    /// The viewports that have been found to fit, which need no second look.
    fitting: Vec<Rect>,
}

impl TargetExtent {
    /// Notes how much of a raster state's viewport is in the framebuffer. Asking a window for its size could be a fatal
    /// X error, so a row and a column of depths are read instead.
    pub fn confine(&mut self, gl: Gl, raster: &mut RasterState) {
        let viewport = raster.viewport;
        if self.fitting.contains(&viewport) {
            return;
        }
        let Some(area) = viewport.intersect([0, 0, 1 << 24, 1 << 24].into()) else { return };
        let extent = |line: Rect| {
            let mut depths = vec![UNREAD; (line.width * line.height) as usize];
            gl.read_depth(line, &mut depths);
            depths.iter().rposition(|&it| it != UNREAD).map_or(0, |last| last as i32 + 1)
        };
        let area = match gl.can_read_depth() {
            true => {
                let [width, height] =
                    [Rect { height: 1, ..area }, Rect { width: 1, ..area }].map(extent);
                Rect { width, height, ..area }
            }
            false => area,
        };
        match area == viewport {
            true => {
                self.fitting.drain(..self.fitting.len().saturating_sub(MOST_KNOWN));
                self.fitting.push(viewport);
            }
            false => raster.in_target = area.intersect(area),
        }
    }
}
