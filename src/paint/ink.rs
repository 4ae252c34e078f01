//! Draws a stage's lines. They are tested against the program's depth and stencil, and write to
//! neither.

use std::mem::offset_of;

use super::Failure;
use super::overrides::Overrides;
use super::strokes::{Strokes, Vertex};
use crate::gl::client::Slot;
use crate::gl::{self, ArrayData, Loan, Program};
use crate::scene::{Line, Stage};
use crate::style::Style;

const IN_THE_WAY: [u32; 6] = [
    gl::CULL_FACE,
    gl::ALPHA_TEST,
    gl::COLOR_LOGIC_OP,
    gl::POLYGON_SMOOTH,
    gl::POLYGON_STIPPLE,
    gl::SAMPLE_ALPHA_TO_COVERAGE,
];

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
        let program = match self.program {
            Some(program) => program,
            None => *self.program.insert(
                Program::build(loan.gl, "", include_str!("ink.vert"), include_str!("ink.frag"))
                    .map_err(|log| format!("the driver refused the ink shader: {log}"))?,
            ),
        };
        let mut overrides = Overrides::new(loan.gl);
        overrides.program(program);
        overrides.viewport(stage.viewport, stage.depth_range);
        overrides.scissor(stage.scissor);
        overrides.color_mask(stage.color_mask);
        overrides.test_depth_only(stage.low_depth_wins);
        overrides.test_stencil_only(stage.stencil);
        overrides.blend_by_alpha();
        overrides.fill_polygons();
        // The strokes have been clipped already.
        for switch in IN_THE_WAY.into_iter().chain(gl::CLIP_PLANE0..=gl::CLIP_PLANE5) {
            overrides.switch(switch, false);
        }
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
