//! Makes the quads of the techniques that draw lines edge by edge.

use super::projector::{LineStatistics, Projector};
use super::quads::{QuadVertex, Quads};
use crate::lines::extract::{Line, LineSet};
use crate::scene::View;
use crate::style::look::LineTechnique;
use crate::style::{Style, SurfaceClass};

/// How many times an ink sketch goes over each edge.
const SKETCH_PASSES: u32 = 3;

pub fn add_quads(
    line_set: &LineSet,
    class: SurfaceClass,
    projector: &Projector,
    quads: &mut Quads,
    vertices: &mut Vec<QuadVertex>,
) {
    let is_of_class = |line: &&Line| line.metrics.class == class;
    let plain = projector.drawn_by(LineTechnique::Faces, line_set).chain(&line_set.outlines);
    quads.add(
        plain.filter(is_of_class).filter_map(|line| projector.segment(line, None)),
        projector.half_size(),
        vertices,
    );
    let sketched: Vec<_> =
        projector.drawn_by(LineTechnique::Sketch, line_set).filter(is_of_class).collect();
    for pass in 0..SKETCH_PASSES {
        let segments = sketched.iter().filter_map(|line| projector.segment(line, Some(pass)));
        quads.add(segments, projector.half_size(), vertices);
    }
}

/// Plain quads in place of strokes, for when the depth buffer cannot be read.
pub fn fallback_quads(line_set: &LineSet, projector: &Projector) -> Vec<QuadVertex> {
    let mut vertices = Vec::new();
    let is_missing = |line: &&Line| !projector.lines(line).techniques.has(LineTechnique::Faces);
    let lines = projector.drawn_by(LineTechnique::Strokes, line_set).filter(is_missing);
    Quads::default().add(
        lines.filter_map(|line| projector.segment(line, None)),
        projector.half_size(),
        &mut vertices,
    );
    vertices
}

/// The quads for a view of one draw that leaves no depths, and so can have no strokes.
pub fn plain_quads(view: &View, style: &Style) -> Vec<QuadVertex> {
    let (line_set, raster) = (LineSet::all(view, 0, style), &view.subpasses[0].raster);
    let statistics = LineStatistics::unmeasured();
    let projector = Projector::new(raster, style, &line_set, None, &statistics);
    let mut vertices = fallback_quads(&line_set, &projector);
    add_quads(&line_set, view.draws[0].class, &projector, &mut Quads::default(), &mut vertices);
    vertices
}
