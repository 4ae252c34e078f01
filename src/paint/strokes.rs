//! Turns lines into quads in the window, each a little nearer than the faces that it lies on.
//!
//! A silhouette's quad is the rim of its enlarged back face: the one part that could show. A
//! crease's quad straddles the edge. The shader rounds their ends, which closes every joint.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4Swizzles};

use crate::scene::{Camera, Line, LineKind, Side, Stage};
use crate::style::{Pen, Style, Units};

/// Pixels' worth of depth that every quad is brought forward by.
const BIAS: f32 = 1.0;
/// The slope of the floor that an outline may have to lie on, where an object stands on one.
const FLOOR_SLOPE: f32 = 2.5;
/// Pixels' worth of depth that a quad may climb to follow its face.
const CLIMB: (f32, f32) = (3.0, 60.0);
/// Pixels across at which an object gets its full line width.
const FULL_SIZE: f32 = 55.0;
/// Creases fade in as they get from this many pixels apart to this many.
const SPACING: (f32, f32) = (3.0, 12.0);
const WIDEST: f32 = 128.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub color: [f32; 4],
    /// In pixels: past the first end, past the second, to the side, and the stroke's radius.
    pub place: [f32; 4],
    /// How far the stroke reaches to the other side.
    pub inside: f32,
}

pub struct Strokes<'a> {
    stage: &'a Stage,
    camera: Camera,
    style: &'a Style,
}

/// One end of a line, as it appears.
struct End {
    point: Vec3,
    /// In pixels from the middle of the viewport.
    at: Vec2,
    pixel: f32,
    width: f32,
    opacity: f32,
}

impl<'a> Strokes<'a> {
    pub fn new(stage: &'a Stage, style: &'a Style) -> Self {
        Self { stage, camera: stage.camera(), style }
    }

    fn pen(&self, kind: LineKind) -> Pen {
        match kind {
            LineKind::Silhouette => self.style.silhouette,
            LineKind::Ridge => self.style.ridge,
            LineKind::Valley => self.style.valley,
            LineKind::Border => self.style.border,
        }
    }

    pub fn quad(&self, line: &Line) -> Option<[Vertex; 4]> {
        let ends = self.visible_part(line.ends)?.map(|point| self.end(line, point));
        if ends.iter().all(|end| end.opacity < 0.02) {
            return None;
        }
        let (along, length) = (ends[1].at - ends[0].at).normalize_and_length();
        // Sideways is out of the surface for an outline, and to the right for a crease.
        let (sideways, [inner, outer]) = match line.sides {
            [None, right] => (along.perp(), [right, None]),
            sides => (-along.perp(), sides),
        };
        let color = self.pen(line.kind).color;
        let corner = |end: usize, is_outer: bool| {
            let (End { at, width, opacity, .. }, sign) =
                (&ends[end], if end == 0 { -1.0 } else { 1.0 });
            // An outline starts half a pixel inside, to cover the surface's jagged edge.
            let (radius, inside) =
                if outer.is_none() { (width - 0.5, 0.5) } else { (width / 2.0, width / 2.0) };
            let aside = if is_outer { radius + 0.5 } else { -inside - 0.5 };
            let at = *at + along * sign * (radius + 0.5) + sideways * aside;
            let depth =
                self.depth(line, &ends[end], if is_outer { outer } else { inner }, aside.abs());
            let past = [radius + 0.5, -length - radius - 0.5];
            Vertex {
                position: (at / self.camera.half_size).extend(depth),
                color: color.extend(*opacity).to_array(),
                place: [past[end], past[1 - end], aside, radius],
                inside,
            }
        };
        Some([corner(0, false), corner(0, true), corner(1, true), corner(1, false)])
    }

    /// Cuts a line to the view and to the program's clip planes.
    fn visible_part(&self, [start, end]: [Vec3; 2]) -> Option<[Vec3; 2]> {
        let distances = |point: Vec3| {
            let clip = self.camera.clip(point);
            let side = clip.w * Camera::MARGIN;
            let frustum = [
                side - clip.x,
                side + clip.x,
                side - clip.y,
                side + clip.y,
                clip.w - clip.z,
                clip.w + clip.z,
            ];
            let planes = self
                .stage
                .clip_planes
                .iter()
                .flatten()
                .map(move |plane| plane.dot(point.extend(1.0)));
            frustum.into_iter().chain(planes)
        };
        let (mut from, mut to) = (0.0f32, 1.0f32);
        for (a, b) in distances(start).zip(distances(end)) {
            match (a < 0.0, b < 0.0) {
                (true, true) => return None,
                (true, false) => from = from.max(a / (a - b)),
                (false, true) => to = to.min(a / (a - b)),
                (false, false) => {}
            }
        }
        (from < to).then(|| [start.lerp(end, from), start.lerp(end, to)])
    }

    fn end(&self, line: &Line, point: Vec3) -> End {
        let clip = self.camera.clip(point);
        let pixel = self.camera.pixel_size(clip.w);
        let width = match (line.kind, self.style.silhouette_units) {
            (LineKind::Silhouette, Units::World) => {
                (self.style.silhouette.width / pixel).min(WIDEST)
            }
            _ => self.pen(line.kind).width * line.strength * self.thinning(line, pixel),
        };
        let visibility = self.stage.fog.map_or(1.0, |fog| fog.visibility(point.z.abs()));
        // Below one pixel a line gets fainter instead of narrower.
        let opacity = width.min(1.0) * visibility;
        End {
            point,
            at: clip.xy() / clip.w * self.camera.half_size,
            pixel,
            width: width.max(1.0),
            opacity,
        }
    }

    fn thinning(&self, line: &Line, pixel: f32) -> f32 {
        if !self.style.thinning {
            return 1.0;
        }
        let size = (line.detail.size / pixel / FULL_SIZE).clamp(0.25, 1.0);
        let room = ((line.detail.crease_spacing / pixel - SPACING.0) / (SPACING.1 - SPACING.0))
            .clamp(0.0, 1.0);
        size.min(if line.sides.iter().any(Option::is_none) { room.max(0.5) } else { room })
    }

    /// Normalised depth for a corner that is `aside` pixels from the edge, over `side` if any.
    fn depth(&self, line: &Line, end: &End, side: Option<Side>, aside: f32) -> f32 {
        let ray = self.camera.to_eye(end.point).normalize_or_zero();
        // A face's slope is square to the edge; along a slanting ray the same climb is longer.
        let slant = ray.cross((line.ends[1] - line.ends[0]).normalize_or_zero()).length().max(0.02);
        let climb = match side {
            _ if line.is_tucked => 0.0,
            None => BIAS + FLOOR_SLOPE * aside,
            Some(Side { slope, rise }) => {
                let most = (rise / slant / end.pixel).clamp(CLIMB.0, CLIMB.1);
                BIAS + (slope * aside / slant).clamp(0.0, most)
            }
        };
        let clip = self.camera.clip(end.point + ray * climb * end.pixel);
        (clip.z / clip.w).clamp(-1.0, 1.0)
    }
}
