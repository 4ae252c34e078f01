//! Turns lines into quads in the window, each a little nearer than the faces that it lies on.
//!
//! A silhouette's quad is the rim of its enlarged back face: the one part that could show. A
//! crease's quad straddles the edge. Strokes that continue each other are mitred, so that their
//! soft edges do not pile up; the shader rounds all other ends, which closes every joint.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, Vec4Swizzles};
use rustc_hash::FxHashMap;

use crate::scene::{Beyond, Camera, Line, LineKind, Stage};
use crate::style::{Pen, Style, Units};

/// Pixels' worth of depth that every quad is brought forward by.
const BIAS: f32 = 1.0;
/// The slope of the floor that an outline may have to lie on, where an object stands on one.
const FLOOR_SLOPE: f32 = 2.0;
/// The same, backwards, for a line that its own surface may cover.
const TUCK: f32 = 2.0;
/// Pixels' worth of depth that a quad may climb to follow its face.
const HIGHEST_CLIMB: f32 = 60.0;
/// The same for each pixel that it reaches past an end.
const STEEPEST_CAP: f32 = 8.0;
/// Pixels across at which an object gets its full line width.
const FULL_SIZE: f32 = 55.0;
/// The same for the girth of its parts.
const FULL_GIRTH: f32 = 5.0;
/// Creases fade in as they get from this many pixels apart to this many.
const SPACING: (f32, f32) = (3.0, 12.0);
const WIDEST: f32 = 128.0;
/// The cosine of the sharpest turn that is mitred.
const MITRE_LIMIT: f32 = 0.5;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub color: [f32; 4],
    /// In pixels: past the first end, past the second, to the right, and the stroke's radius.
    pub place: [f32; 4],
    /// How far the stroke reaches to the left.
    pub inside: f32,
}

/// A line as it appears. An outline runs so that its surface is on the left.
struct Stroke {
    ends: [End; 2],
    along: Vec2,
    length: f32,
    color: Vec3,
    is_outline: bool,
}

struct End {
    /// In pixels from the middle of the viewport.
    at: Vec2,
    width: f32,
    opacity: f32,
    /// Normalised, at the left and right corners.
    depths: [f32; 2],
    /// The change in depth for each pixel from the first end towards the second.
    depth_slope: f32,
    /// The direction in which the next stroke leads away from here.
    onward: Option<Vec2>,
}

/// Room that is kept from one frame to the next.
#[derive(Default)]
pub struct Strokes {
    strokes: Vec<Stroke>,
    /// The strokes and ends at each place; `None` where more than two meet.
    joints: FxHashMap<(IVec2, bool), Option<[Tip; 2]>>,
}

/// A stroke, and one of its ends.
type Tip = (u32, u8);

impl Strokes {
    pub fn quads(
        &mut self,
        lines: &[Line],
        stage: &Stage,
        style: &Style,
    ) -> impl Iterator<Item = [Vertex; 4]> {
        let projector = Projector { stage, camera: stage.camera(), style };
        self.strokes.clear();
        self.strokes.extend(lines.iter().filter_map(|line| projector.stroke(line)));
        self.join();
        self.strokes.iter().map(move |stroke| stroke.quad(projector.camera.half_size))
    }

    fn join(&mut self) {
        self.joints.clear();
        for (at, stroke) in (0..).zip(&self.strokes) {
            for (end, End { at: place, .. }) in (0..).zip(&stroke.ends) {
                let joint =
                    self.joints.entry(((*place * 32.0 + 0.25).as_ivec2(), stroke.is_outline));
                let add = |pair: [_; 2]| (pair[0] == pair[1]).then_some([pair[0], (at, end)]);
                joint.and_modify(|pair| *pair = pair.and_then(add)).or_insert(Some([(at, end); 2]));
            }
        }
        for pair in self.joints.values().flatten() {
            let [a, b] = pair.map(|(stroke, end)| (stroke as usize, usize::from(end)));
            let [out_of_a, out_of_b] =
                [a, b].map(|(stroke, end)| self.strokes[stroke].outward(end));
            let is_same_side = a.1 != b.1 || !self.strokes[a.0].is_outline;
            if a.0 != b.0 && is_same_side && -out_of_a.dot(out_of_b) > MITRE_LIMIT {
                self.strokes[a.0].ends[a.1].onward = Some(-out_of_b);
                self.strokes[b.0].ends[b.1].onward = Some(-out_of_a);
            }
        }
    }
}

/// How far a stroke's ink reaches to the left and right of its edge. An outline starts half a
/// pixel inside, to cover the surface's jagged rim.
fn reach(width: f32, is_outline: bool) -> [f32; 2] {
    if is_outline { [0.5, width - 0.5] } else { [width / 2.0; 2] }
}

impl Stroke {
    fn outward(&self, end: usize) -> Vec2 {
        if end == 0 { -self.along } else { self.along }
    }

    fn quad(&self, half_size: Vec2) -> [Vertex; 4] {
        let right = -self.along.perp();
        [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(at, side)| {
            let (end, outward) = (&self.ends[at], self.outward(at));
            let [inside, radius] = reach(end.width, self.is_outline);
            let aside = if side == 0 { -inside - 0.5 } else { radius + 0.5 };
            let beyond = end.onward.map_or(radius + 0.5, |onward| {
                let bisector = outward + onward;
                (-aside * right.dot(bisector) / outward.dot(bisector)).max(-self.length / 2.0)
            });
            let depth = end.depths[side] + end.depth_slope * beyond * outward.dot(self.along);
            let past = [beyond, -self.length - beyond];
            Vertex {
                position: ((end.at + outward * beyond + right * aside) / half_size)
                    .extend(depth.clamp(-1.0, 1.0)),
                color: self.color.extend(end.opacity).to_array(),
                place: [past[at], past[1 - at], aside, radius],
                inside,
            }
        })
    }
}

struct Projector<'a> {
    stage: &'a Stage,
    camera: Camera,
    style: &'a Style,
}

impl Projector<'_> {
    fn pen(&self, kind: LineKind) -> Pen {
        match kind {
            LineKind::Silhouette => self.style.silhouette,
            LineKind::Ridge => self.style.ridge,
            LineKind::Valley => self.style.valley,
            LineKind::Border => self.style.border,
        }
    }

    fn stroke(&self, line: &Line) -> Option<Stroke> {
        let line = &match (line.ends, line.sides) {
            ([start, end], [None, right]) => {
                Line { ends: [end, start], sides: [right, None], ..*line }
            }
            _ => *line,
        };
        let [start, end] = self.visible_part(line.ends)?;
        let direction = (line.ends[1] - line.ends[0]).normalize_or_zero();
        let ends = [self.end(line, start, direction), self.end(line, end, direction)];
        let (along, length) = (ends[1].at - ends[0].at).normalize_and_length();
        let (color, is_outline) = (self.pen(line.kind).color, line.sides[1].is_none());
        ends.iter().any(|end| end.opacity > 0.02).then_some(Stroke {
            ends,
            along,
            length,
            color,
            is_outline,
        })
    }

    /// Cuts a line to the view and to the program's clip planes.
    fn visible_part(&self, [start, end]: [Vec3; 2]) -> Option<[Vec3; 2]> {
        let (mut from, mut to) = (0.0f32, 1.0f32);
        let mut cut = |a: f32, b: f32| match (a < 0.0, b < 0.0) {
            (true, true) => to = 0.0,
            (true, false) => from = from.max(a / (a - b)),
            (false, true) => to = to.min(a / (a - b)),
            (false, false) => {}
        };
        let (a, b) = (self.camera.clip(start), self.camera.clip(end));
        for (axis, margin) in [(0, Camera::MARGIN), (1, Camera::MARGIN), (2, 1.0)] {
            cut(a.w * margin - a[axis], b.w * margin - b[axis]);
            cut(a.w * margin + a[axis], b.w * margin + b[axis]);
        }
        for plane in self.stage.clip_planes.iter().flatten() {
            cut(plane.dot(start.extend(1.0)), plane.dot(end.extend(1.0)));
        }
        (from < to).then(|| [start.lerp(end, from), start.lerp(end, to)])
    }

    fn end(&self, line: &Line, point: Vec3, direction: Vec3) -> End {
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
        let (opacity, width) = (width.min(1.0) * visibility, width.max(1.0));

        let place = clip.xyz() / clip.w;
        let (depths, depth_slope) =
            self.depths(line, point, direction, reach(width, line.sides[1].is_none()));
        End {
            at: place.xy() * self.camera.half_size,
            width,
            opacity,
            depths,
            depth_slope,
            onward: None,
        }
    }

    /// The depths of an end's left and right corners, and the change in depth for each pixel
    /// along the line.
    fn depths(
        &self,
        line: &Line,
        point: Vec3,
        direction: Vec3,
        reach: [f32; 2],
    ) -> ([f32; 2], f32) {
        let clip = self.camera.clip(point);
        let (place, pixel) = (clip.xyz() / clip.w, self.camera.pixel_size(clip.w));
        // How a small step moves the point: in pixels across, and in normalised depth.
        let motion = |step: Vec3| {
            let moved = self.camera.projection * step.extend(0.0);
            (moved.xyz() - place * moved.w) / clip.w * self.camera.half_size.extend(1.0)
        };
        let nearer = motion(self.camera.towards_eye(point).normalize_or_zero() * pixel).z;
        let along = motion(direction);
        let along = along / along.xy().length().max(f32::MIN_POSITIVE);
        // Coming forward through a whole limb would show the lines on its far side.
        let girth = line.detail.girth / pixel;
        // How far a face comes forward for each pixel that it leaves the edge by.
        let slope = |onto_face: Vec3| {
            let moved = motion(onto_face);
            let square = moved - along * moved.xy().dot(along.xy());
            square.z / nearer / square.xy().length()
        };
        let depths = [0, 1].map(|side| {
            let aside = reach[side] + 0.5;
            let climb = match (line.sides[side], line.beyond) {
                (_, Beyond::Surface) => {
                    let outwards =
                        line.sides[0].map_or(0.0, |wing| -slope(wing.direction) * reach[1]);
                    outwards.clamp(-HIGHEST_CLIMB, 0.0) - TUCK
                }
                (None, Beyond::Floor) => (BIAS + FLOOR_SLOPE * aside).min(girth),
                (None, Beyond::Air) => BIAS.min(girth),
                (Some(wing), beyond) => {
                    let is_rim = beyond == Beyond::Air && line.kind == LineKind::Silhouette;
                    // A round surface comes forward like a circle, whatever the size of its faces.
                    let most =
                        if is_rim { 2.0 * (girth * aside).sqrt() } else { wing.reach / pixel };
                    let most = most.min(4.0 * girth).min(HIGHEST_CLIMB);
                    BIAS.min(girth) + (slope(wing.direction) * aside).max(0.0).min(most)
                }
            };
            place.z + nearer * climb
        });
        let steepest = STEEPEST_CAP * nearer.abs();
        (depths, along.z.max(-steepest).min(steepest))
    }

    fn thinning(&self, line: &Line, pixel: f32) -> f32 {
        if !self.style.thinning {
            return 1.0;
        }
        let size = (line.detail.size / FULL_SIZE).min(line.detail.girth / FULL_GIRTH) / pixel;
        let size = size.min(1.0);
        let room = ((line.detail.crease_spacing / pixel - SPACING.0) / (SPACING.1 - SPACING.0))
            .clamp(0.0, 1.0);
        size.min(if line.sides[1].is_none() { room.max(0.5) } else { room })
    }
}
