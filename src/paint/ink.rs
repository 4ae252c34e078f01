//! Draws a stage's lines. They are tested against the program's depth and stencil, and write to
//! neither.

use std::mem::offset_of;

use super::Failure;
use super::overrides::Overrides;
use super::shader::built_once;
use super::strokes::{Strokes, Vertex};
use crate::gl::client::Slot;
use crate::gl::{self, ArrayData, Loan, Program};
use crate::scene::{Line, Stage};
use crate::style::Style;

#[derive(Default)]
pub struct InkPainter {
    program: Option<Program>,
    strokes: Strokes,
    vertices: Vec<Vertex>,
}

impl InkPainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        lines: &[Line],
        stage: &Stage,
        style: &Style,
    ) -> Result<(), Failure> {
        self.vertices.clear();
        self.vertices.extend(self.strokes.quads(lines, stage, style).flatten());
        if self.vertices.is_empty() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            loan.gl,
            "ink",
            [include_str!("ink.vert"), include_str!("ink.frag")],
        )?;
        let mut overrides = Overrides::new(loan.gl);
        overrides.program(program);
        overrides.viewport(stage.viewport, stage.depth_range);
        overrides.scissor(stage.scissor);
        overrides.color_mask(stage.color_mask);
        overrides.test_depth_only(stage.low_depth_wins);
        overrides.test_stencil_only(stage.stencil);
        overrides.blend([gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA, gl::ONE, gl::ONE_MINUS_SRC_ALPHA]);
        // The strokes have been cut by the clip planes already.
        overrides.plain_polygons();
        fault_point!("ink");
        let arrays = [
            (Slot::POSITION, 3, offset_of!(Vertex, position)),
            (Slot::COLOR, 4, offset_of!(Vertex, color)),
            (Slot::coordinates(0), 4, offset_of!(Vertex, place)),
            (Slot::coordinates(1), 1, offset_of!(Vertex, inside)),
        ];
        let arrays = arrays
            .map(|(slot, size, offset)| ArrayData::floats(slot, size, &self.vertices, offset));
        loan.draw(gl::QUADS, arrays, self.vertices.len(), None);
        Ok(())
    }
}
