//! Lines drawn edge by edge, as quads that are tested against the program's depth and stencil and
//! write to neither.

use std::mem::offset_of;

use super::blend_into;
use crate::gl::client::ArraySlot;
use crate::gl::{self, ClientGuard, DrawCall, Program};
use crate::lines::extract::{Line, LineSet};
use crate::lines::stroke::{Projector, QuadVertex, Quads};
use crate::paint::Failure;
use crate::paint::surface::built_once;
use crate::scene::RasterState;
use crate::style::SurfaceClass;
use crate::style::look::LineTechnique;

/// Times that an ink sketch goes over each edge.
const SKETCH_PASSES: u32 = 3;

#[derive(Default)]
pub struct InkPainter {
    program: Option<Program>,
}

pub fn add_quads(
    edges: &LineSet,
    class: SurfaceClass,
    projector: &Projector,
    quads: &mut Quads,
    vertices: &mut Vec<QuadVertex>,
) {
    let is_of_class = |line: &&Line| line.metrics.class == class;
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
pub fn stand_ins(edges: &LineSet, projector: &Projector) -> Vec<QuadVertex> {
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
        guard: &mut ClientGuard,
        raster: &RasterState,
        vertices: &[QuadVertex],
    ) -> Result<(), Failure> {
        if vertices.is_empty() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            guard.gl,
            "ink",
            [include_str!("ink.vert"), include_str!("ink.frag")],
        )?;
        let mut overrides = blend_into(guard.gl, raster, program);
        overrides.test_depth_only(raster.low_depth_wins);
        fault_point!("ink");
        let arrays = [
            (ArraySlot::POSITION, 3, offset_of!(QuadVertex, position)),
            (ArraySlot::COLOR, 4, offset_of!(QuadVertex, color)),
            (ArraySlot::coordinates(0), 4, offset_of!(QuadVertex, place)),
            (ArraySlot::coordinates(1), 1, offset_of!(QuadVertex, inside)),
        ];
        DrawCall::interleaved(gl::QUADS, vertices, arrays).draw(guard);
        Ok(())
    }
}
