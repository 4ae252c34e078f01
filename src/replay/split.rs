//! Split view: one frame, as the program sent it on the left and styled on the right.

use crate::gl::{self, Gl, Overrides, var};
use crate::math::Rect;
use crate::scene::{Frame, RasterState};

/// Wider and higher than any window.
const FAR: i32 = 1 << 15;
const NOWHERE: Rect = Rect { x: 0, y: 0, width: 0, height: 0 };

#[derive(Clone, Copy)]
pub struct Split {
    original: Rect,
    styled: Rect,
}

/// The program's own scissor for each stage of a frame.
pub struct Scissors(Vec<Option<Rect>>);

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

    /// Ink and paper go down under their stage's scissor.
    pub fn confine_marks(self, frame: &mut Frame) -> Scissors {
        let confine = |raster: &mut RasterState| {
            raster.scissor.replace(self.styled_part(raster.scissor.unwrap_or(self.styled)))
        };
        Scissors(stages(frame).map(confine).collect())
    }
}

impl Scissors {
    pub fn give_back(self, frame: &mut Frame) {
        stages(frame).zip(self.0).for_each(|(raster, scissor)| raster.scissor = scissor);
    }
}

fn stages(frame: &mut Frame) -> impl Iterator<Item = &mut RasterState> {
    let of_views = frame.views.iter_mut().flat_map(|view| &mut view.stages);
    of_views.chain(frame.shader_stage.as_mut().map(|it| &mut it.0))
}

fn within(gl: Gl, side: Rect, draw: impl FnOnce()) {
    let own = if gl.is_on(gl::SCISSOR_TEST) { gl.integers(var::SCISSOR_BOX).into() } else { side };
    let mut overrides = Overrides::new(gl);
    overrides.scissor(Some(side.intersect(own).unwrap_or(NOWHERE)));
    draw();
}
