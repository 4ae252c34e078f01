//! The visible lines of a subpass, as bare outlines: each once, and straight.

use std::sync::{Arc, LazyLock};

use glam::Vec2;

use super::segment::{ExportPen, LayerKind, PenSegment};
use crate::lines::extract::{Beyond, Line, LineKind, LineSet};
use crate::lines::stroke::chains::{Chain, chains};
use crate::lines::stroke::{
    LineStatistics, MIN_STRETCH_PIXELS, Point, Projector, pen, shortest_stroke,
};
use crate::lines::visibility::{DepthImage, ExactOccluders, triangles, visibility};
use crate::math::Interval;
use crate::scene::View;
use crate::style::look::{LineTechnique, Lines};
use crate::style::{Style, SurfaceClass};

static INK: LazyLock<Arc<Style>> =
    LazyLock::new(|| Arc::new(Style::parse("ink", "").0).scaled(1.0));

/// The visible parts of a subpass's lines, with the pens of [`with_lines`].
pub fn visible_segments(
    view: &View,
    subpass: usize,
    style: &Style,
    depth: &DepthImage,
) -> Vec<PenSegment> {
    let style = with_lines(style);
    let (line_set, mut statistics) =
        (LineSet::for_export(view, subpass, style), LineStatistics::default());
    statistics.measure(&view.subpasses[subpass].raster, style, &line_set);
    let projector =
        Projector::new(&view.subpasses[subpass].raster, style, &line_set, None, &statistics);
    let has = |line: &Line, technique| projector.lines(line).techniques.has(technique);
    let is_drawn = |line: &&Line| {
        draws_every_kind(projector.lines(line))
            || (has(line, LineTechnique::Wireframe) && line.is_outline())
    };
    let rims = line_set.outlines.iter().filter(|line| line.beyond != Beyond::Itself);
    let (suggestive, others): (Vec<_>, Vec<_>) =
        line_set.lines.iter().filter(is_drawn).partition(|line| line.kind == LineKind::Suggestive);
    let suggestive = long_enough(&suggestive, &projector);
    let lines = others.iter().chain(&suggestive).chain(rims);

    let occluders = ExactOccluders::new(&triangles(view, subpass), projector.raster);
    let mut segments = Vec::new();
    for line in lines.filter_map(|line| projector.in_view(line)) {
        let export_pen = export_pen(projector.lines(&line), line.kind);
        let line = line.with_surface_on_left();
        for part in occluders.visible_parts(line.ends).map(|range| line.part(range)) {
            segments.extend(visible_stretches(&part, &projector, depth).into_iter().map(
                |points| {
                    // Ink cannot be fainter on a plotter, so it is thinner.
                    let [start, end] =
                        points.map(|point| point.width * point.opacity / export_pen.opacity);
                    let ends = points.map(|point| point.at + projector.raster.viewport_centre());
                    PenSegment { ends, width: start.midpoint(end), pen: export_pen }
                },
            ));
        }
    }
    segments
}

/// The suggestive contours that are long enough for strokes to draw them.
fn long_enough(lines: &[Line], projector: &Projector) -> Vec<Line> {
    let is_long = |chain: &Chain| {
        let pixels: f32 = chain.lines.iter().map(|line| projector.probe(line).length).sum();
        pixels > shortest_stroke(&chain.lines[0], projector)
    };
    chains(lines).into_iter().filter(is_long).flat_map(|chain| chain.lines).collect()
}

/// Lines that were traced in the depths, with the pens that [`visible_segments`] would use for a model.
pub fn traced_segments(traced: &[(LineKind, Vec<Vec2>)], style: &Style) -> Vec<PenSegment> {
    let style = with_lines(style);
    let lines = &style.look(SurfaceClass::Model).lines;
    let segments = traced.iter().flat_map(|&(kind, ref points)| {
        let (width, pen) = match kind {
            LineKind::Mesh => (
                1.0,
                ExportPen { kind: LayerKind::Program, ..export_pen(lines, LineKind::Silhouette) },
            ),
            _ => (pen(lines, kind).width, export_pen(lines, kind)),
        };
        points.windows(2).map(move |it| PenSegment { ends: [it[0], it[1]], width, pen })
    });
    segments.collect()
}

/// `style`, or the preset `ink` if `style` draws no lines on edges.
pub fn with_lines(style: &Style) -> &Style {
    let has_lines = style.classes().any(|class| draws_on_edges(&style.look(class).lines));
    if has_lines && style.paints() { style } else { &INK }
}

pub fn export_pen(lines: &Lines, kind: LineKind) -> ExportPen {
    ExportPen { kind: kind.into(), color: pen(lines, kind).color, opacity: lines.opacity }
}

/// The parts of a line that pass the depth test. The depth buffer holds what the exact occluders
/// lack: cut-outs, the sky, and earlier subpasses.
fn visible_stretches(line: &Line, projector: &Projector, depth: &DepthImage) -> Vec<[Point; 2]> {
    let shows = |position: Vec2, z: f32| depth.shows(position, z);
    let seen: Vec<_> = visibility(&projector.probe(line), &shows).collect();
    let (mut hidden, mut step) = (Vec::new(), 0);
    for stretch in seen.chunk_by(bool::eq) {
        if !stretch[0] && (stretch.len() as f32 > MIN_STRETCH_PIXELS || stretch.len() == seen.len())
        {
            hidden.push([step, step + stretch.len()].map(|step| step as f32 / seen.len() as f32));
        }
        step += stretch.len();
    }
    let [start, end] = [0, 1].map(|end| projector.point(line, end));
    Interval::gaps(hidden, 0.0).map(|range| range.map(|t| start.towards(end, t))).collect()
}

pub fn draws_every_kind(lines: &Lines) -> bool {
    use LineTechnique::*;
    [Faces, Sketch, Strokes].into_iter().any(|technique| lines.techniques.has(technique))
}

fn draws_on_edges(lines: &Lines) -> bool {
    let Lines { techniques, silhouette, ridge, valley, border, material, mesh, .. } = lines;
    let outlines =
        techniques.has(LineTechnique::Stencil) || techniques.has(LineTechnique::Wireframe);
    let has_pen =
        [silhouette, ridge, valley, border, material, mesh].iter().any(|it| it.width > 0.0);
    (outlines || draws_every_kind(lines)) && has_pen && lines.opacity > 0.0
}
