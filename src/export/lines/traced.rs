//! Lines traced in the depth buffer, for drawing whose triangles are not its shape or are not known.

use glam::{IVec2, Mat4, Vec2, Vec3};
use rustc_hash::FxHashMap;

use crate::lines::extract::LineKind;
use crate::math::{Rect, simplify, smooth};
use crate::scene::RasterState;

/// A surface that bends by this many radians within two pixels has a crease.
const CREASE_ANGLE: f32 = 0.6;
/// A step between two pixels is a jump if it is this many times as long as one beside it.
const JUMP_RATIO: f32 = 3.0;
/// Crossings that are farther apart than this many pixels are not on one line.
const LONGEST_LINK: f32 = 2.1;
/// A line with fewer crossings is a speck.
const FEWEST_CROSSINGS: usize = 5;
/// How many pixels straightening may move a line by.
const TOLERANCE: f32 = 0.25;
/// A part of a line is straight if it keeps within the stairs of pixels for this many pixels.
const STRAIGHT_LENGTH: f32 = 20.0;
const STAIRS: f32 = 0.75;

pub struct DepthPicture<'a> {
    pub raster: &'a RasterState,
    pub area: Rect,
    /// The window depths of `area`, from the bottom row up.
    pub depths: &'a [f32],
    /// The smallest difference that the depth buffer can hold.
    pub step: f32,
    pub cleared: f32,
}

/// A place between two pixels where a line passes.
#[derive(Clone, Copy)]
struct Crossing {
    position: Vec2,
    kind: LineKind,
}

impl DepthPicture<'_> {
    /// The lines of the pixels that pass `is_wanted`, which takes an index into the depths. Each is a
    /// kind, and at least two points in the window. A thing that is itself a line is of the kind `Mesh`.
    pub fn trace(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<(LineKind, Vec<Vec2>)> {
        let Rect { x, y, width, height } = self.area;
        let (to_eye, mut crossings) = (self.raster.projection.inverse(), Vec::new());
        let points = Vec::from_iter((0..self.depths.len()).map(|at| self.point(to_eye, at)));
        let rows = (0..height).map(|row| (IVec2::new(0, row), IVec2::X, width));
        for (first, along, count) in
            rows.chain((0..width).map(|it| (IVec2::X * it, IVec2::Y, height)))
        {
            let pixels = (0..count).map(|at| first + along * at);
            let run = Vec::from_iter(pixels.map(|it| (it.y * width + it.x) as usize));
            for (at, t, kind) in self.crossings_in(&run, &points) {
                let is_first_nearer = self.nearness(run[at]) >= self.nearness(run[at + 1]);
                if is_wanted(run[at + usize::from(!is_first_nearer)]) {
                    let start = (first + IVec2::new(x, y)).as_vec2() + 0.5;
                    let position = start + along.as_vec2() * (at as f32 + t);
                    crossings.push(Crossing { position, kind });
                }
            }
        }
        lines_through(&crossings)
    }

    fn nearness(&self, pixel: usize) -> f32 {
        if self.raster.low_depth_wins { -self.depths[pixel] } else { self.depths[pixel] }
    }

    fn point(&self, to_eye: Mat4, pixel: usize) -> Vec3 {
        let (width, [near, far]) = (self.area.width as usize, self.raster.window_depths());
        let in_area = Vec2::new((pixel % width) as f32, (pixel / width) as f32) + 0.5;
        let in_window = in_area + Vec2::new(self.area.x as f32, self.area.y as f32);
        let size = Vec2::new(self.raster.viewport.width as f32, self.raster.viewport.height as f32);
        let across = 2.0 * (in_window - self.raster.viewport_centre()) / size;
        to_eye.project_point3(across.extend(2.0 * (self.depths[pixel] - near) / (far - near) - 1.0))
    }

    /// The crossings in a row or a column: the index of the pixel before each, how far it is to the
    /// next pixel, and its kind.
    fn crossings_in(&self, run: &[usize], points: &[Vec3]) -> Vec<(usize, f32, LineKind)> {
        let last = run.len().saturating_sub(2);
        // Window depth is linear across a plane, however steep.
        let slope = |at: usize| self.nearness(run[at + 1]) - self.nearness(run[at]);
        let stride = |at: usize| points[run[at + 1]] - points[run[at]];
        let is_void = |at: usize| (self.depths[run[at]] - self.cleared).abs() < self.step / 2.0;
        let around = |at: usize| [at.saturating_sub(1), at, (at + 1).min(last)];
        let excess = |at| {
            let [before, own, after] = around(at).map(slope);
            (own - own.clamp(before.min(after), before.max(after))).abs()
        };
        let is_jump = |at: usize| {
            let [before, own, after] = around(at).map(|it| stride(it).length());
            is_void(at) != is_void(at + 1)
                || (excess(at) > 3.0 * self.step && own > JUMP_RATIO * before.min(after))
        };
        let jumps = Vec::from_iter((0..run.len().saturating_sub(1)).map(is_jump));
        let bend = |at: usize| match around(at) {
            near if near.iter().any(|&it| jumps[it]) => 0.0,
            [before, _, after] if (slope(after) - slope(before)).abs() < 4.0 * self.step => 0.0,
            [before, _, after] => stride(before).angle_between(stride(after)),
        };
        let bends = Vec::from_iter((0..jumps.len()).map(bend));
        // A thing that is a pixel or two wide is a line itself, and has no outline.
        let thin_width = |at: usize| {
            let ends =
                |&width: &usize| jumps.get(at + width) == Some(&true) && slope(at + width) < 0.0;
            (1..=2).find(ends).filter(|_| jumps[at] && slope(at) > 0.0)
        };
        let crossing = |at: usize| {
            let beside = |offset: isize| bends[at.saturating_add_signed(offset).min(last)];
            // A curved surface bends as much a little further on.
            let is_crease = bends[at] > CREASE_ANGLE.max(2.0 * beside(-2).max(beside(2)))
                && bends[at] > beside(-1)
                && bends[at] >= beside(1);
            let [before, own, after] = around(at).map(slope);
            let kind = if after < before { LineKind::Ridge } else { LineKind::Valley };
            match jumps[at] {
                true if (1..=at.min(2)).any(|width| thin_width(at - width) == Some(width)) => None,
                true if thin_width(at).is_some() => {
                    thin_width(at).map(|width| (at, 0.5 + width as f32 / 2.0, LineKind::Mesh))
                }
                true => Some((at, 0.5, LineKind::Silhouette)),
                false => is_crease
                    .then(|| (at, ((own - after) / (before - after)).clamp(0.0, 1.0), kind)),
            }
        };
        (0..jumps.len()).filter_map(crossing).collect()
    }
}

/// The lines through points that lie along the crests of ridges, a pixel or so apart.
pub fn ridges(points: impl Iterator<Item = Vec2>) -> Vec<Vec<Vec2>> {
    let crossings = points.map(|position| Crossing { position, kind: LineKind::Material });
    lines_through(&Vec::from_iter(crossings)).into_iter().map(|it| it.1).collect()
}

fn lines_through(crossings: &[Crossing]) -> Vec<(LineKind, Vec<Vec2>)> {
    let chains = chains(crossings).into_iter().filter(|it| it.1.len() >= FEWEST_CROSSINGS);
    chains.map(|(kind, points)| (kind, straightened(points, kind))).collect()
}

/// Links each crossing to the nearest one of its kind that lies ahead.
fn chains(crossings: &[Crossing]) -> Vec<(LineKind, Vec<Vec2>)> {
    let cell = |position: Vec2| (position / LONGEST_LINK).as_ivec2();
    let mut free = FxHashMap::<IVec2, Vec<usize>>::default();
    (0..crossings.len())
        .for_each(|at| free.entry(cell(crossings[at].position)).or_default().push(at));
    let mut take_near = |position: Vec2, kind, ahead: Vec2, reach: f32| {
        let cells = (0..9).map(|at| cell(position) + IVec2::new(at % 3 - 1, at / 3 - 1));
        let near = cells.filter_map(|it| free.get(&it)).flatten().copied();
        let offset = |at: usize| crossings[at].position - position;
        let fits = |&at: &usize| {
            // Lines of a texture meet at junctions, where a chain must go straight on.
            let is_ahead = kind != LineKind::Material
                || offset(at).dot(ahead) >= 0.8 * offset(at).length() * ahead.length();
            crossings[at].kind == kind
                && is_ahead
                && offset(at).length() <= reach
                && offset(at).dot(ahead) > -0.3
        };
        let cost =
            |at: usize| offset(at).length() - 0.3 * offset(at).normalize_or_zero().dot(ahead);
        let next = near.filter(fits).min_by(|&a, &b| cost(a).total_cmp(&cost(b)))?;
        free.get_mut(&cell(crossings[next].position))?.retain(|&it| it != next);
        Some(crossings[next].position)
    };
    let mut chains = Vec::new();
    for &Crossing { position, kind } in crossings {
        let mut points = Vec::from_iter(take_near(position, kind, Vec2::ZERO, 0.0));
        for _ in 0..2 {
            while let Some(&end) = points.last() {
                let ahead = (end - points[points.len().saturating_sub(4)]).normalize_or_zero();
                let Some(next) = take_near(end, kind, ahead, LONGEST_LINK) else { break };
                points.push(next);
            }
            points.reverse();
        }
        chains.extend((!points.is_empty()).then_some((kind, points)));
    }
    chains
}

/// Takes the pixels' stairs out of a line. A crease is found to within a fraction of a pixel already.
fn straightened(mut points: Vec<Vec2>, kind: LineKind) -> Vec<Vec2> {
    smooth(&mut points, if matches!(kind, LineKind::Ridge | LineKind::Valley) { 1 } else { 4 });
    let corners = simplify(&Vec::from_iter(0..points.len()), |&at| points[at], STAIRS);
    let mut kept = vec![points[0]];
    for part in corners.windows(2).map(|it| &points[it[0]..=it[1]]) {
        let is_straight = part[0].distance(part[part.len() - 1]) > STRAIGHT_LENGTH;
        kept.extend(&simplify(part, |&it| it, if is_straight { STAIRS } else { TOLERANCE })[1..]);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIDDLE: Vec2 = Vec2::splat(32.0);

    /// Traces a height field, whose heights are in pixels, under an orthographic projection.
    fn trace(height: impl Fn(Vec2) -> Option<f32>) -> Vec<(LineKind, Vec<Vec2>)> {
        let area = Rect::from([0, 0, 64, 64]);
        let raster = RasterState {
            projection: Mat4::orthographic_rh_gl(-32.0, 32.0, -32.0, 32.0, -100.0, 100.0),
            viewport: area,
            depth_range: [0.0, 1.0],
            clips_at_zero: false,
            in_target: None,
            low_depth_wins: true,
            scissor: None,
            stencil: None,
            clip_planes: [None; 6],
            fog: None,
            color_mask: [true; 4],
        };
        let offset = |at: i32| IVec2::new(at % 64, at / 64).as_vec2() + 0.5 - MIDDLE;
        let depth = |at| height(offset(at)).map_or(1.0, |it| 0.5 - it / 200.0);
        let depths = &Vec::from_iter((0..64 * 64).map(depth));
        DepthPicture { raster: &raster, area, depths, step: 1e-7, cleared: 1.0 }.trace(|_| true)
    }

    #[test]
    fn a_ball_has_one_round_outline_and_no_crease() {
        let lines = trace(|at| (at.length() < 20.0).then(|| (400.0 - at.length_squared()).sqrt()));
        let [(LineKind::Silhouette, points)] = &lines[..] else { panic!("{lines:?}") };
        assert!(points.iter().all(|it| (it.distance(MIDDLE) - 20.0).abs() < 0.6), "{points:?}");
        assert!(points[0].distance(points[points.len() - 1]) < 1.5);
    }

    #[test]
    fn a_fold_is_one_straight_line_of_its_kind() {
        let across = Vec2::from_angle(0.4);
        for (sign, kind) in [(-1.0, LineKind::Ridge), (1.0, LineKind::Valley)] {
            let lines = trace(|at| Some(sign * at.dot(across).abs()));
            let [(found, points)] = &lines[..] else { panic!("{lines:?}") };
            assert_eq!((*found, points.len()), (kind, 2));
            assert!(points.iter().all(|it| (*it - MIDDLE).dot(across).abs() < 0.1), "{points:?}");
            assert!(points[0].distance(points[1]) > 60.0);
        }
    }

    #[test]
    fn a_wire_is_one_line_along_its_middle() {
        let lines = trace(|at| ((at.x - 0.2 * at.y).abs() < 0.8).then_some(0.0));
        let [(LineKind::Mesh, points)] = &lines[..] else { panic!("{lines:?}") };
        assert!(points.iter().map(|it| *it - MIDDLE).all(|it| (it.x - 0.2 * it.y).abs() < 0.5));
    }

    #[test]
    fn a_steep_plane_has_no_lines() {
        assert_eq!(trace(|at| Some(2.5 * at.x + 0.3 * at.y)), []);
    }
}
