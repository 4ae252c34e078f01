//! Lines that belong to no subpass: the program's own, and the outlines of things that leave no depths.

use glam::{FloatExt, IVec2, Vec3, Vec3Swizzles};

use super::segment::{ExportPen, LayerKind, PenSegment};
use super::visible::{draws_every_kind, export_pen};
use crate::gl::FedBackLine;
use crate::lines::extract::{Line, LineSet};
use crate::lines::stroke::{LineStatistics, Projector};
use crate::lines::visibility::window_depth;
use crate::scene::{View, brightness};
use crate::style::{Look, Style};

/// A point is drawn as a line of this many pixels, since a plotter skips a line of no length.
const DOT_LENGTH: f32 = 0.35;

pub struct LooseLine {
    pub segment: PenSegment,
    /// The window depths of the ends, and 1 if a lower depth is nearer or else -1. `None` if nothing hides
    /// the line.
    pub depths: Option<([f32; 2], f32)>,
}

impl LooseLine {
    /// A line of the program's, in the colour that `lines_of_program` in paint/surface/direct/direct.frag
    /// gives it. `cleared_to` is the program's clear colour if our ground has replaced that.
    pub fn of_program(
        line: &FedBackLine,
        width: f32,
        look: &Look,
        cleared_to: Option<Vec3>,
        sign: Option<f32>,
    ) -> Self {
        let (own, ink, paper) =
            (line.color.truncate(), look.lines.silhouette.color, look.paper.color);
        let contrast =
            cleared_to.map_or(1.0, |it| smoothstep(0.0, 0.6, (own - it).abs().max_element()));
        let hue = own / own.max_element().max(0.01);
        let color = match look.backdrop.filter(|_| cleared_to.is_some()) {
            _ if look.paper.is_backdrop => {
                let vivid =
                    look.marks.spot * smoothstep(0.3, 0.6, hue.max_element() - hue.min_element());
                let tinted = hue * if brightness(paper) > 0.5 { 0.75 * paper } else { Vec3::ONE };
                paper.lerp(ink.lerp(tinted, (2.0 * vivid.max(look.marks.fill)).min(1.0)), contrast)
            }
            Some(backdrop) => backdrop.lerp(ink.lerp(hue * 0.7, hue.distance(Vec3::ONE)), contrast),
            None => own,
        };
        // A gradient along a line must not take a pen for each of its segments.
        let color = (color.clamp(Vec3::ZERO, Vec3::ONE) * 31.0).round() / 31.0;
        let pen = ExportPen {
            kind: LayerKind::Program,
            color,
            opacity: (line.color.w * 8.0).ceil() / 8.0,
        };
        let mut ends = line.ends.map(Vec3::xy);
        ends[1].x += if ends[0] == ends[1] { DOT_LENGTH } else { 0.0 };
        Self {
            segment: PenSegment { ends, width, pen },
            depths: sign.map(|it| (line.ends.map(|end| end.z), it)),
        }
    }
}

fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The lines of a view of one draw. `sign` is as in [`LooseLine::depths`].
pub fn outline_of(view: &View, style: &Style, sign: Option<f32>) -> Vec<LooseLine> {
    let (line_set, raster) = (LineSet::all(view, 0, style), &view.subpasses[0].raster);
    let (statistics, [near, far]) = (LineStatistics::unmeasured(), raster.window_depths());
    let (projector, camera) =
        (Projector::new(raster, style, &line_set, None, &statistics), raster.camera());
    let loose = |line: Line| {
        let points = [0, 1].map(|end| projector.point(&line, end));
        let depths = line
            .ends
            .map(|end| near.lerp(far, camera.clip(end).z / camera.clip(end).w / 2.0 + 0.5));
        let segment = PenSegment {
            ends: points.map(|it| it.at + raster.viewport_centre()),
            width: points[0].width.midpoint(points[1].width),
            pen: export_pen(projector.lines(&line), line.kind),
        };
        LooseLine { segment, depths: sign.map(|it| (depths, it)) }
    };
    let inked = line_set.lines.iter().filter(|line| draws_every_kind(projector.lines(line)));
    inked.filter_map(|line| projector.in_view(line)).map(loose).collect()
}

/// Adds the parts of a line that a depth buffer of this size does not hide.
pub fn visible_parts(line: &LooseLine, buffer: &[u32], size: IVec2, parts: &mut Vec<PenSegment>) {
    let Some(([first, last], sign)) = line.depths else { return parts.push(line.segment) };
    let [start, end] = line.segment.ends;
    let is_hidden = |t: f32| {
        let around =
            (0..9).map(|at| start.lerp(end, t).as_ivec2() + IVec2::new(at % 3, at / 3) - 1);
        let around = around.map(|it| it.clamp(IVec2::ZERO, size - 1));
        let farness = around.map(|it| sign * window_depth(buffer[(it.y * size.x + it.x) as usize]));
        let (least, most) =
            farness.fold((f32::MAX, f32::MIN), |all, it| (it.min(all.0), it.max(all.1)));
        // In a valley, every pixel is a little nearer than the line along its bottom.
        sign * first.lerp(last, t) > most + (most - least) / 2.0 + 4e-7
    };
    line.segment.add_parts_unless(is_hidden, parts);
}

#[test]
fn a_line_shows_on_its_own_surface_and_not_behind_a_nearer_one() {
    let pen = ExportPen { kind: LayerKind::Program, color: Vec3::ZERO, opacity: 1.0 };
    let segment = PenSegment { ends: [[0.0, 1.5].into(), [40.0, 1.5].into()], width: 1.0, pen };
    let depth = |at: u32| if at % 40 < 20 { u32::MAX / 2 } else { u32::MAX / 4 };
    let (line, mut parts) = (LooseLine { segment, depths: Some(([0.5; 2], 1.0)) }, Vec::new());
    visible_parts(&line, &Vec::from_iter((0..120).map(depth)), IVec2::new(40, 3), &mut parts);
    assert!(matches!(parts[..], [only] if (only.length() - 20.5).abs() < 1.0), "{parts:?}");
}
