//! Projects lines into the window: where they end, and how wide and strong they are there.

use glam::{DVec4, Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, Vec4Swizzles};

use super::density::LineDensity;
use super::depth_bias::{Purpose, corner_depths};
use super::point::Point;
use super::quads::{End, Segment, reach};
use super::wobble::wobble;
use crate::lines::extract::{Beyond, Line, LineKind, LineSet};
use crate::lines::visibility::Probe;
use crate::math::Camera;
use crate::scene::RasterState;
use crate::style::look::{LightSource, LineTechnique, Lines, Pen, Units};
use crate::style::{Style, SurfaceClass};

/// The size, in pixels, at which an object gets its full line width.
const FULL_SIZE: f32 = 55.0;
/// The girth, in pixels, at which an object gets its full line width.
const FULL_GIRTH: f32 = 5.0;
/// The thickness, in pixels, at which a part of a wall gets its full line width, and the least share
/// of that width that it gets.
const FULL_THICKNESS: f32 = 8.0;
const THINNEST_PART: f32 = 0.3;
/// The lines of walls crowd each other from this many times as far in depth, since a street runs away
/// from the eye. On a model, lines that far behind are on its hidden side.
const WALL_DEPTHS: f32 = 5.0;
/// The greatest width, in pixels, of a silhouette whose width is given in world units.
const WIDEST: f32 = 128.0;

/// How many pixels to each side a probe's depths must hold for: the distance at which visibility is
/// tested, plus half a pixel for rounding.
const PROBE_REACH: f32 = 1.3;

pub struct Projector<'a> {
    pub raster: &'a RasterState,
    camera: Camera,
    style: &'a Style,
    anchorings: &'a [Mat4],
    pub statistics: &'a LineStatistics,
    /// The light's position in eye space, with `w` zero for a direction.
    light: Vec4,
}

/// Measures of all the lines of a subpass, on which each line's width and opacity depend.
#[derive(Default)]
pub struct LineStatistics {
    /// The lines' bounding box, in pixels from the middle of the viewport.
    pub bounds: [Vec2; 2],
    density: LineDensity,
    /// The mean and standard deviation of the lines' depths, in the pixels of [`Camera::project`].
    depths: (f32, f32),
    /// The geometric mean of a pixel's size along the lines.
    mean_pixel: f32,
}

pub fn pen(lines: &Lines, kind: LineKind) -> Pen {
    match kind {
        LineKind::Silhouette => lines.silhouette,
        LineKind::Ridge => lines.ridge,
        LineKind::Valley => lines.valley,
        LineKind::Border => lines.border,
        LineKind::Material => lines.material,
        LineKind::Mesh => lines.mesh,
        LineKind::Suggestive => Pen { width: lines.suggestive_width, ..lines.silhouette },
    }
}

impl LineStatistics {
    /// Statistics under which no line is thinned or faded by the others.
    pub fn unmeasured() -> Self {
        Self { depths: (f32::MAX, 1.0), ..Self::default() }
    }

    pub fn measure(&mut self, raster: &RasterState, style: &Style, line_set: &LineSet) {
        let blank = Self::default();
        let projector = Projector::new(raster, style, line_set, None, &blank);
        self.bounds = [Vec2::MAX, Vec2::MIN];
        self.density.clear();
        // The sums of 1, depth, its square and the logarithm of a pixel's size, each weighted by
        // length on screen.
        let mut sums = DVec4::ZERO;
        let needs_sums = style.classes().any(|class| style.look(class).lines.vary_with_depth());
        for line in line_set.lines.iter().filter_map(|line| projector.in_view(line)) {
            let [start, end] = line.ends.map(|end| projector.camera.project(end));
            let pixel = projector.pixel_at(line.ends[0].midpoint(line.ends[1]));
            // Suggestive contours run close beside the outline, which must keep its weight.
            let weight = if line.kind == LineKind::Suggestive { 0.3 } else { 1.0 };
            self.density.add(
                [start, end].map(|it| projector.in_density_grid(&line, it)),
                weight * line.strength * projector.thinning(&line, pixel),
            );
            let [low, high] = self.bounds;
            self.bounds = [low.min(start.xy()).min(end.xy()), high.max(start.xy()).max(end.xy())];
            if needs_sums {
                let depth = f64::from(start.z.midpoint(end.z));
                sums += DVec4::new(1.0, depth, depth * depth, pixel.ln().into())
                    * f64::from(start.xy().distance(end.xy()));
            }
        }
        let means = sums / sums.x.max(f64::MIN_POSITIVE);
        self.depths =
            (means.y as f32, ((means.z - means.y * means.y).max(0.0).sqrt() as f32).max(1.0));
        self.mean_pixel = means.w.exp() as f32;
    }
}

impl<'a> Projector<'a> {
    pub fn new(
        raster: &'a RasterState,
        style: &'a Style,
        line_set: &'a LineSet,
        light: Option<Vec4>,
        statistics: &'a LineStatistics,
    ) -> Self {
        let (camera, tone) = (raster.camera(), &style.scene().tone);
        let light = light
            .filter(|_| tone.light != LightSource::Key)
            .unwrap_or(tone.key_light().extend(0.0));
        Self { raster, camera, style, anchorings: &line_set.anchorings, statistics, light }
    }

    pub fn half_size(&self) -> Vec2 {
        self.camera.half_size
    }

    pub fn lines(&self, line: &Line) -> &'a Lines {
        &self.style.look(line.metrics.class).lines
    }

    pub fn drawn_by(
        &self,
        technique: LineTechnique,
        line_set: &'a LineSet,
    ) -> impl Iterator<Item = &'a Line> {
        line_set.lines.iter().filter(move |line| self.lines(line).techniques.has(technique))
    }

    fn pixel_at(&self, point: Vec3) -> f32 {
        self.camera.pixel_size(self.camera.clip(point).w)
    }

    /// Cuts a line to the view and to the program's clip planes. `None` if nothing is left, or its
    /// pen draws nothing.
    pub fn in_view(&self, line: &Line) -> Option<Line> {
        let mut visible = self.camera.in_view(line.ends);
        for plane in self.raster.clip_planes.iter().flatten() {
            let [start, end] = line.ends.map(|end| plane.dot(end.extend(1.0)));
            visible.cut(start, end);
        }
        line.cut(visible).filter(|_| pen(self.lines(line), line.kind).width > 0.0)
    }

    /// One end of a line that is in view, as any technique would draw it.
    fn plain_point(&self, line: &Line, end: usize) -> Point {
        let (lines, eye) = (self.lines(line), line.ends[end]);
        let (projected, pixel, width) =
            (self.camera.project(eye), self.pixel_at(eye), pen(lines, line.kind).width);
        let width = match (line.kind, lines.silhouette_units) {
            (LineKind::Silhouette, Units::World) => (width / pixel).min(WIDEST),
            _ if lines.thinning => {
                width
                    * line.strength
                    * self.thinning(line, pixel)
                    * self.statistics.density.thinning(self.in_density_grid(line, projected))
            }
            _ => width * line.strength,
        };
        let (mean, deviation) = self.statistics.depths;
        let farness = ((projected.z - mean) / deviation / 3.0 + 0.5).clamp(0.0, 1.0);
        let fog = self.raster.fog.map_or(1.0, |fog| fog.visibility(eye.z.abs()));
        let anchor = self.anchorings[line.metrics.object as usize].transform_point3(eye);
        Point {
            at: projected.xy(),
            anchor,
            pixel,
            width,
            opacity: lines.opacity * fog * (1.0 - lines.fade * farness),
        }
    }

    /// One end of a line that is in view, as a stroke draws it: perspective and light vary its
    /// width.
    pub fn point(&self, line: &Line, end: usize) -> Point {
        let (mut point, style) = (self.plain_point(line, end), &self.lines(line).strokes);
        if style.perspective > 0.0 {
            point.width *= (self.statistics.mean_pixel / point.pixel)
                .powf(style.perspective)
                .clamp(style.thinnest, style.thickest);
        }
        if style.light > 0.0 {
            let (eye, along) = (line.ends[end], line.ends[1] - line.ends[0]);
            let towards_eye = self.camera.towards_eye(eye);
            let normals = line
                .sides
                .iter()
                .flatten()
                .map(|wing| along.cross(wing.direction).normalize_or_zero());
            let normal: Vec3 =
                normals.map(|normal| normal * normal.dot(towards_eye).signum()).sum();
            point.width *= 1.0
                - 0.7
                    * style.light
                    * normal
                        .normalize_or_zero()
                        .dot((self.light.xyz() - eye * self.light.w).normalize_or_zero());
        }
        point
    }

    /// A line as a depth-tested quad, or as one pass of an ink sketch if `sketch_pass` is given.
    pub fn segment(&self, line: &Line, sketch_pass: Option<u32>) -> Option<Segment> {
        let line = self.in_view(line)?.with_surface_on_left();
        let offset = sketch_pass.map_or(0.0, |_| self.lines(&line).sketch_offset);
        let scale = self.lines(&line).scale;
        let points = [0, 1].map(|end| {
            let mut point = self.plain_point(&line, end);
            if let Some(pass) = sketch_pass {
                let wobble = wobble(point.anchor, point.pixel * scale, pass);
                point.at += wobble.xy() * offset * (point.width / (1.5 * scale)).min(1.0);
                point.width *= 0.55 + 0.3 * wobble.z;
            }
            // Half of a line on a back face is hidden.
            point.width *= if line.beyond == Beyond::Itself { 2.0 } else { 1.0 };
            point.at_least_a_pixel_wide()
        });
        let reach =
            |point: &Point| reach(point.width, line.is_outline()).map(|reach| reach + offset);
        points
            .iter()
            .any(|point| point.opacity > 0.02)
            .then(|| self.segment_between(&line, points, reach, Purpose::Ink))
    }

    /// The probe that tests a line's visibility. The line must be in view, with its surface on the
    /// left.
    pub fn probe(&self, line: &Line) -> Probe {
        let points =
            line.ends.map(|end| Point { at: self.camera.project(end).xy(), ..Point::default() });
        let Segment { ends: [start, end], along, length, .. } =
            self.segment_between(line, points, |_| [PROBE_REACH; 2], Purpose::Probe);
        Probe { ends: [start.at, end.at], depths: [start.depths, end.depths], along, length }
    }

    fn segment_between(
        &self,
        line: &Line,
        points: [Point; 2],
        reach: impl Fn(&Point) -> [f32; 2],
        purpose: Purpose,
    ) -> Segment {
        let direction = (line.ends[1] - line.ends[0]).normalize_or_zero();
        let ends = [0, 1].map(|end| {
            let Point { at, width, opacity, .. } = points[end];
            let (depths, depth_slope) = corner_depths(
                &self.camera,
                line,
                line.ends[end],
                direction,
                reach(&points[end]),
                purpose,
            );
            End { at, width, opacity, depths, depth_slope, onward: None }
        });
        let (along, length) = (ends[1].at - ends[0].at).normalize_and_length();
        Segment {
            ends,
            along,
            length,
            color: pen(self.lines(line), line.kind).color,
            is_outline: line.is_outline(),
        }
    }

    fn in_density_grid(&self, line: &Line, projected: Vec3) -> Vec3 {
        let is_wall = line.metrics.class == SurfaceClass::Wall;
        projected
            / self.style.scene().lines.scale
            / Vec3::ONE.with_z(if is_wall { WALL_DEPTHS } else { 1.0 })
    }

    fn thinning(&self, line: &Line, pixel: f32) -> f32 {
        if !self.lines(line).thinning {
            return 1.0;
        }
        let pixel = pixel * self.lines(line).scale;
        let size = (line.metrics.size / FULL_SIZE).min(line.metrics.girth / FULL_GIRTH) / pixel;
        // One wall may be a whole landscape, so its size says nothing of its poles and rails.
        let is_wall = line.metrics.class == SurfaceClass::Wall;
        let part = if is_wall { line.thickness / FULL_THICKNESS / pixel } else { 1.0 };
        let size = size.min(part.max(THINNEST_PART)).min(1.0);
        let spacing = line.metrics.crease_share(pixel);
        size.min(if line.is_outline() || line.beyond == Beyond::Itself {
            spacing.max(0.5)
        } else {
            spacing
        })
    }
}
