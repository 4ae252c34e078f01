//! Lines drawn edge by edge, as quads that are tested against the program's depth and stencil and
//! write to neither.

use std::mem::offset_of;

use super::blend_into;
use super::projector::Projector;
use super::quads::{Quads, Vertex};
use crate::gl::client::Slot;
use crate::gl::{self, Loan, Program};
use crate::paint::Failure;
use crate::paint::shader::built_once;
use crate::scene::{Edges, Line};
use crate::style::look::LineTechnique;

/// Times that an ink sketch goes over each edge.
const SKETCH_PASSES: u32 = 3;

#[derive(Default)]
pub struct InkPainter {
    program: Option<Program>,
    quads: Quads,
    vertices: Vec<Vertex>,
}

impl InkPainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        edges: &Edges,
        projector: &Projector,
        stands_in_for_strokes: bool,
    ) -> Result<(), Failure> {
        let has = |line: &Line, technique| projector.lines(line).techniques.has(technique);
        let is_plain = |line: &&Line| {
            has(line, LineTechnique::Faces)
                || (stands_in_for_strokes && has(line, LineTechnique::Strokes))
        };
        self.vertices.clear();
        let plain = edges.lines.iter().filter(is_plain).chain(&edges.outlines);
        self.quads.add(
            plain.filter_map(|line| projector.segment(line, None)),
            projector.half_size(),
            &mut self.vertices,
        );
        let sketched: Vec<_> =
            edges.lines.iter().filter(|line| has(line, LineTechnique::Sketch)).collect();
        for pass in 0..SKETCH_PASSES {
            self.quads.add(
                sketched.iter().filter_map(|line| projector.segment(line, Some(pass))),
                projector.half_size(),
                &mut self.vertices,
            );
        }
        if self.vertices.is_empty() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            loan.gl,
            "ink",
            [include_str!("ink.vert"), include_str!("ink.frag")],
        )?;
        let mut overrides = blend_into(loan.gl, projector.stage, program);
        overrides.test_depth_only(projector.stage.low_depth_wins);
        fault_point!("ink");
        let arrays = [
            (Slot::POSITION, 3, offset_of!(Vertex, position)),
            (Slot::COLOR, 4, offset_of!(Vertex, color)),
            (Slot::coordinates(0), 4, offset_of!(Vertex, place)),
            (Slot::coordinates(1), 1, offset_of!(Vertex, inside)),
        ];
        loan.draw_interleaved(gl::QUADS, &self.vertices, arrays);
        Ok(())
    }
}
