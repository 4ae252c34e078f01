//! The lines of a subpass as the style draws them: with their taper, jitter, overshoots, hidden parts and
//! dimensions.

use glam::{Vec2, Vec4};

use super::segment::{ExportPen, LayerKind, PenSegment};
use super::stroke::even_strokes;
use super::visible::{export_pen, visible_segments};
use crate::lines::extract::{LineKind, LineSet};
use crate::lines::stroke::dimensions::dimensions;
use crate::lines::stroke::{
    Hand, LineStatistics, Path, Point, Probes, Projector, hidden_opacity, paths_to_draw, shaping,
};
use crate::lines::visibility::DepthImage;
use crate::math::{Interval, simplify_in_space};
use crate::os::Yielder;
use crate::scene::View;
use crate::style::Style;
use crate::style::look::{Hidden, LineTechnique, Lines};

/// The period of dashes at a scale of one, in pixels, and the part of it that has ink. These must agree
/// with paint/lines/stroke.frag.
const DASH: (f32, [f32; 2]) = (9.0, [0.2, 0.8]);

/// `light` is the program's first light, in eye space.
pub fn drawn_segments(
    (view, subpass): (&View, usize),
    given: &Style,
    light: Option<Vec4>,
    depth: &DepthImage,
) -> Vec<PenSegment> {
    use LineTechnique::*;
    // Strokes follow the smooth contours of a fine mesh, where its edges would zigzag.
    let style = &given.in_strokes();
    if !style.has_lines(Strokes) {
        let has_others = [Stencil, Wireframe, Image].into_iter().any(|it| style.has_lines(it));
        return if has_others { visible_segments(view, subpass, style, depth) } else { Vec::new() };
    }
    let (raster, mut line_set) = (&view.subpasses[subpass].raster, LineSet::default());
    let (mut statistics, mut probes) = (LineStatistics::default(), Probes::default());
    line_set.find_for_window(view, subpass, style, &mut Yielder::default());
    statistics.measure(raster, style, &line_set);
    let projector = Projector::new(raster, style, &line_set, light, &statistics);
    probes.rebuild(&line_set, &projector);

    let (shows, mut segments) = (|position, z| depth.shows(position, z), Vec::new());
    for class in style.classes() {
        let lines = &style.look(class).lines;
        let found = paths_to_draw(
            &probes,
            class,
            line_set.anchorings.len(),
            lines.hidden,
            &projector,
            &shows,
        );
        let mut add = |path: &Path, hand, layer| add_path(path, lines, hand, layer, &mut segments);
        let mut shaped = Vec::new();
        for path in &found {
            match given.look(class).lines.techniques.has(Strokes) {
                true => shaping::strokes(path, lines, &mut shaped),
                false => shaping::strokes(&moved_outwards(path, depth), lines, &mut shaped),
            }
        }
        shaped
            .iter()
            .for_each(|path| add(path, Hand::Free, path.is_hidden.then_some(LayerKind::Hidden)));
        if lines.strokes.dimensions > 0 {
            let own = line_set.lines.iter().filter(|line| line.metrics.class == class);
            let ruled =
                dimensions(own, &found, lines.strokes.dimensions as usize, &projector, &shows);
            ruled.iter().for_each(|path| add(path, Hand::Ruled, Some(LayerKind::Dimensions)));
        }
    }
    let centre = raster.viewport_centre();
    segments.iter_mut().flat_map(|it| &mut it.ends).for_each(|end| *end += centre);
    segments
}

/// `layer` takes the place of the layer for the path's kind of line.
fn add_path(
    path: &Path,
    lines: &Lines,
    hand: Hand,
    layer: Option<LayerKind>,
    segments: &mut Vec<PenSegment>,
) {
    let own = export_pen(lines, path.kind);
    let opacity = own.opacity * if path.is_hidden { hidden_opacity(lines) } else { 1.0 };
    let (pen, mut points) =
        (ExportPen { kind: layer.unwrap_or(own.kind), opacity, ..own }, Vec::new());
    for pass in 0..hand.passes(path, lines) {
        hand.draw(path, lines, pass, &mut points);
        // Ink cannot be fainter on a plotter, so it is thinner.
        let inked = |it: &Point| it.at.extend(it.width * (it.opacity / opacity).min(1.0));
        let mut drawn = 0.0;
        for stroke in even_strokes(&Vec::from_iter(points.iter().map(inked))) {
            for pair in stroke.points.windows(2) {
                let whole = PenSegment { ends: [pair[0], pair[1]], width: stroke.width, pen };
                match path.is_hidden && lines.hidden == Hidden::Dashed {
                    true => segments.extend(dashes(whole, drawn, DASH.0 * lines.scale)),
                    false => segments.push(whole),
                }
                drawn += whole.length();
            }
        }
    }
}

/// The dashes on a segment that starts `drawn` pixels along its stroke. A pen's round ends lengthen them.
fn dashes(segment: PenSegment, drawn: f32, period: f32) -> impl Iterator<Item = PenSegment> {
    let (end, cap) = (drawn + segment.length(), (segment.width / 3.0).min(period / 5.0));
    ((drawn / period) as u32..=(end / period) as u32).filter_map(move |dash| {
        let ([from, to], mut kept) =
            (DASH.1.map(|it| (dash as f32 + it) * period), Interval::WHOLE);
        kept.cut(drawn - from - cap, end - from - cap);
        kept.cut(to - cap - drawn, to - cap - end);
        kept.remainder().map(|range| segment.part(range))
    })
}

/// An outline that is drawn edge by edge lies outside its surface, which is on the nearer side.
fn moved_outwards(path: &Path, depth: &DepthImage) -> Path {
    // The direction of a very short segment is only noise.
    let mut path =
        Path { points: simplify_in_space(&path.points, |it| it.at.extend(it.width), 0.3), ..*path };
    if !matches!(path.kind, LineKind::Silhouette | LineKind::Border) || path.points.len() < 2 {
        return path;
    }
    let (points, last) = (path.points.clone(), path.points.len() - 1);
    let left = |at: usize| (points[at + 1].at - points[at].at).normalize_or_zero().perp();
    let vote = |at: usize| {
        let (middle, length) =
            (points[at].at.midpoint(points[at + 1].at), points[at].at.distance(points[at + 1].at));
        let [to_left, to_right] = [1.5, -1.5].map(|it| depth.farness(middle + left(at) * it));
        length * f32::from(i8::from(to_left > to_right) - i8::from(to_left < to_right))
    };
    let side = (0..last).map(vote).sum::<f32>().signum();
    for (at, point) in path.points.iter_mut().enumerate() {
        let [before, after] = match path.is_closed {
            true => [(at + last - 1) % last, at % last],
            false => [at.saturating_sub(1), at.min(last - 1)],
        };
        let aside: Vec2 = left(before).midpoint(left(after));
        point.at +=
            aside / aside.length_squared().max(0.7) * side * (point.width / 2.0 - 0.5).max(0.0);
    }
    path
}
