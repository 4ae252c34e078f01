//! Places lines in the window: where they end, how wide they are, and how far each must come
//! forward to lie on its faces.

use glam::{Vec3, Vec3Swizzles, Vec4Swizzles};

use super::crowding::Crowding;
use super::strokes::{End, Stroke, reach};
use crate::scene::{Beyond, Camera, Interval, Line, LineKind, Stage};
use crate::style::Style;
use crate::style::look::{Lines, Pen, Units};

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

/// The part of a line that is in view. An outline runs so that its surface is on the left.
pub struct Visible {
    line: Line,
    /// In pixels on all three axes.
    places: [Vec3; 2],
    thinning: [f32; 2],
}

impl Visible {
    pub fn add_to(&self, crowding: &mut Crowding) {
        crowding.add(self.places, self.line.strength * (self.thinning[0] + self.thinning[1]) / 2.0);
    }
}

pub struct Projector<'a> {
    stage: &'a Stage,
    camera: Camera,
    style: &'a Style,
}

impl<'a> Projector<'a> {
    pub fn new(stage: &'a Stage, style: &'a Style) -> Self {
        Self { stage, camera: stage.camera(), style }
    }

    fn lines(&self, line: &Line) -> &Lines {
        &self.style.look(line.detail.class).lines
    }

    fn pen(&self, line: &Line) -> Pen {
        let lines = self.lines(line);
        match line.kind {
            LineKind::Silhouette => lines.silhouette,
            LineKind::Ridge => lines.ridge,
            LineKind::Valley => lines.valley,
            LineKind::Border => lines.border,
        }
    }

    pub fn visible(&self, line: &Line) -> Option<Visible> {
        let mut line = Line { ends: self.visible_part(line.ends)?, ..*line };
        if line.sides[0].is_none() {
            line.ends.reverse();
            line.sides.reverse();
        }
        let thinning = line
            .ends
            .map(|end| self.thinning(&line, self.camera.pixel_size(self.camera.clip(end).w)));
        let is_drawn = self.pen(&line).width > 0.0 && thinning != [0.0; 2];
        is_drawn.then(|| Visible {
            line,
            places: line.ends.map(|end| self.camera.place(end)),
            thinning,
        })
    }

    pub fn stroke(
        &self,
        Visible { line, places, thinning }: &Visible,
        crowding: &Crowding,
    ) -> Option<Stroke> {
        let direction = (line.ends[1] - line.ends[0]).normalize_or_zero();
        let room =
            |at: usize| if self.lines(line).thinning { crowding.thinning(places[at]) } else { 1.0 };
        let end = |at: usize| self.end(line, line.ends[at], direction, thinning[at] * room(at));
        let ends = [end(0), end(1)];
        let (along, length) = (ends[1].at - ends[0].at).normalize_and_length();
        let (color, is_outline) = (self.pen(line).color, line.sides[1].is_none());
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
        let mut visible = Interval::WHOLE;
        let (a, b) = (self.camera.clip(start), self.camera.clip(end));
        for (axis, margin) in [(0, Camera::MARGIN), (1, Camera::MARGIN), (2, 1.0)] {
            visible.cut(a.w * margin - a[axis], b.w * margin - b[axis]);
            visible.cut(a.w * margin + a[axis], b.w * margin + b[axis]);
        }
        for plane in self.stage.clip_planes.iter().flatten() {
            visible.cut(plane.dot(start.extend(1.0)), plane.dot(end.extend(1.0)));
        }
        visible.remainder().map(|part| part.map(|share| start.lerp(end, share)))
    }

    fn end(&self, line: &Line, point: Vec3, direction: Vec3, thinning: f32) -> End {
        let clip = self.camera.clip(point);
        let pixel = self.camera.pixel_size(clip.w);
        let width = match (line.kind, self.lines(line).silhouette_units) {
            (LineKind::Silhouette, Units::World) => (self.pen(line).width / pixel).min(WIDEST),
            _ => self.pen(line).width * line.strength * thinning,
        };
        let visibility = self.stage.fog.map_or(1.0, |fog| fog.visibility(point.z.abs()));
        // Below one pixel a line gets fainter instead of narrower.
        let (opacity, width) =
            (width.min(1.0) * visibility * self.lines(line).opacity, width.max(1.0));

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
        if !self.lines(line).thinning {
            return 1.0;
        }
        let size = (line.detail.size / FULL_SIZE).min(line.detail.girth / FULL_GIRTH) / pixel;
        let size = size.min(1.0);
        let room = ((line.detail.crease_spacing / pixel - SPACING.0) / (SPACING.1 - SPACING.0))
            .clamp(0.0, 1.0);
        size.min(if line.sides[1].is_none() { room.max(0.5) } else { room })
    }
}
