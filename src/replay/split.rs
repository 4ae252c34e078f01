//! Split view: one frame, as the program sent it on the left and styled on the right.

use crate::gl::{self, Gl, Overrides, var};
use crate::math::Rect;
use crate::scene::RasterState;

/// A size in pixels that is wider and higher than any window.
const FAR: i32 = 1 << 15;
const NOWHERE: Rect = Rect { x: 0, y: 0, width: 0, height: 0 };

#[derive(Clone, Copy)]
pub struct Split {
    original: Rect,
    styled: Rect,
}

impl Split {
    pub fn at(column: i32) -> Self {
        Self { original: [0, 0, column, FAR].into(), styled: [column, 0, FAR - column, FAR].into() }
    }

    pub fn styled_part(self, area: Rect) -> Rect {
        area.intersect(self.styled).unwrap_or(NOWHERE)
    }

    pub fn on_original_side(self, gl: Gl, draw: impl FnOnce()) {
        within(gl, self.original, draw);
    }

    pub fn on_styled_side(self, gl: Gl, draw: impl FnOnce()) {
        within(gl, self.styled, draw);
    }
}

/// The raster state, with a scissor that keeps lines and paper on the styled side of any split.
pub fn confined(split: Option<Split>, raster: &RasterState) -> RasterState {
    let scissor = split.map(|it| it.styled_part(raster.scissor.unwrap_or(it.styled)));
    RasterState { scissor: scissor.or(raster.scissor), ..raster.clone() }
}

fn within(gl: Gl, side: Rect, draw: impl FnOnce()) {
    let own = if gl.is_on(gl::SCISSOR_TEST) { gl.integers(var::SCISSOR_BOX).into() } else { side };
    let mut overrides = Overrides::new(gl);
    overrides.scissor(Some(side.intersect(own).unwrap_or(NOWHERE)));
    draw();
}
