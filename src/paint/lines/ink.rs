//! Lines drawn edge by edge, as quads that are tested against the program's depth and stencil and
//! write to neither.

use std::mem::offset_of;

use super::blend_into;
use crate::gl::client::Slot;
use crate::gl::{self, Loan, Program};
use crate::lines::extract::{Edges, Line};
use crate::lines::stroke::quads::Vertex;
use crate::lines::stroke::{Projector, Quads};
use crate::paint::Failure;
use crate::paint::surface::built_once;
use crate::scene::Stage;
use crate::style::Class;
use crate::style::look::LineTechnique;

/// Times that an ink sketch goes over each edge.
const SKETCH_PASSES: u32 = 3;

#[derive(Default)]
pub struct InkPainter {
    program: Option<Program>,
}

pub fn add_quads(
    edges: &Edges,
    class: Class,
    projector: &Projector,
    quads: &mut Quads,
    vertices: &mut Vec<Vertex>,
) {
    let is_of_class = |line: &&Line| line.detail.class == class;
    let plain = projector.drawn_by(LineTechnique::Faces, edges).chain(&edges.outlines);
    quads.add(
        plain.filter(is_of_class).filter_map(|line| projector.segment(line, None)),
        projector.half_size(),
        vertices,
    );
    let sketched: Vec<_> =
        projector.drawn_by(LineTechnique::Sketch, edges).filter(is_of_class).collect();
    for pass in 0..SKETCH_PASSES {
        let segments = sketched.iter().filter_map(|line| projector.segment(line, Some(pass)));
        quads.add(segments, projector.half_size(), vertices);
    }
}

/// Plain lines, for where strokes cannot be drawn.
pub fn stand_ins(edges: &Edges, projector: &Projector) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    let is_missing = |line: &&Line| !projector.lines(line).techniques.has(LineTechnique::Faces);
    let lines = projector.drawn_by(LineTechnique::Strokes, edges).filter(is_missing);
    Quads::default().add(
        lines.filter_map(|line| projector.segment(line, None)),
        projector.half_size(),
        &mut vertices,
    );
    vertices
}

impl InkPainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        stage: &Stage,
        vertices: &[Vertex],
    ) -> Result<(), Failure> {
        if vertices.is_empty() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            loan.gl,
            "ink",
            [include_str!("ink.vert"), include_str!("ink.frag")],
        )?;
        let mut overrides = blend_into(loan.gl, stage, program);
        overrides.test_depth_only(stage.low_depth_wins);
        fault_point!("ink");
        let arrays = [
            (Slot::POSITION, 3, offset_of!(Vertex, position)),
            (Slot::COLOR, 4, offset_of!(Vertex, color)),
            (Slot::coordinates(0), 4, offset_of!(Vertex, place)),
            (Slot::coordinates(1), 1, offset_of!(Vertex, inside)),
        ];
        loan.draw_interleaved(gl::QUADS, vertices, arrays);
        Ok(())
    }
}
