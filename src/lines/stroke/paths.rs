//! Chains as they appear in the window, cut into their visible and hidden parts. Paths are plain
//! data, with no trace of how they will be drawn.

use glam::{FloatExt, Vec2, Vec3};

use super::probes::{Probed, ProbedLine, visibility};
use super::projector::Projector;
use super::shaping::length;
use crate::lines::extract::{Line, LineKind};

/// A visible or hidden stretch of fewer pixels than this is noise in the depth buffer.
pub const BLIP: f32 = 2.5;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// In pixels from the middle of the viewport.
    pub at: Vec2,
    /// The place on its object, and the size of a pixel there.
    pub anchor: Vec3,
    pub pixel: f32,
    pub width: f32,
    pub opacity: f32,
}

#[derive(Clone, Debug)]
pub struct Path {
    pub points: Vec<Point>,
    pub kind: LineKind,
    pub is_hidden: bool,
    /// Its last point is its first.
    pub is_closed: bool,
}

impl Point {
    /// Below one pixel a line gets fainter instead of narrower.
    pub fn at_least_a_pixel_wide(self) -> Self {
        Self { width: self.width.max(1.0), opacity: self.opacity * self.width.min(1.0), ..self }
    }

    /// The point that lies this share of the way to another in the window.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let in_depth = share * self.pixel / (share * self.pixel + (1.0 - share) * other.pixel);
        Self {
            at: self.at.lerp(other.at, share),
            anchor: self.anchor.lerp(other.anchor, in_depth),
            pixel: self.pixel.lerp(other.pixel, in_depth),
            width: self.width.lerp(other.width, share),
            opacity: self.opacity.lerp(other.opacity, share),
        }
    }
}

impl Path {
    fn continues(&self, earlier: &Self) -> bool {
        earlier.points.last().is_some_and(|last| last.at.distance(self.points[0].at) < 0.5)
    }
}

/// Adds a chain's paths. One that is hidden all along gets none unless `wants_hidden`.
pub fn paths(
    chain: &Probed,
    wants_hidden: bool,
    projector: &Projector,
    shows: &impl Fn(Vec2, f32) -> bool,
    paths: &mut Vec<Path>,
) {
    let is_seen = |link: &ProbedLine| visibility(&link.probe, shows).any(|shows| shows);
    if !wants_hidden && !chain.links.iter().any(is_seen) {
        return;
    }
    let (mut parts, mut seen) = (Vec::<Path>::new(), Vec::new());
    for ProbedLine { line, probe } in chain.links {
        seen.clear();
        seen.extend(visibility(probe, shows));
        if line.sides[0].is_none() {
            seen.reverse();
        }
        let [start, end] = [0, 1].map(|end| projector.point(line, end));
        let mut step = 0;
        for stretch in seen.chunk_by(bool::eq) {
            let points = [step, step + stretch.len()]
                .map(|step| start.towards(end, step as f32 / seen.len() as f32));
            step += stretch.len();
            append(&mut parts, part(line, points, !stretch[0]));
        }
    }
    let mut cleaned: Vec<Path> = Vec::new();
    let count = parts.len();
    for mut part in parts {
        if count > 1 && length(&part.points) < BLIP {
            part.is_hidden = cleaned
                .last()
                .filter(|last| part.continues(last))
                .is_none_or(|last| last.is_hidden);
        }
        append(&mut cleaned, part);
    }
    match &mut cleaned[..] {
        [only] => only.is_closed = chain.is_closed && only.continues(only),
        [first, .., last]
            if chain.is_closed && first.is_hidden == last.is_hidden && first.continues(last) =>
        {
            last.points.extend(&first.points[1..]);
            cleaned.remove(0);
        }
        _ => {}
    }
    paths.append(&mut cleaned);
}

fn part(line: &Line, points: [Point; 2], is_hidden: bool) -> Path {
    Path { points: points.into(), kind: line.kind, is_hidden, is_closed: false }
}

fn append(paths: &mut Vec<Path>, path: Path) {
    match paths.last_mut() {
        Some(last) if last.is_hidden == path.is_hidden && path.continues(last) => {
            last.points.extend(&path.points[1..])
        }
        _ => paths.push(path),
    }
}
