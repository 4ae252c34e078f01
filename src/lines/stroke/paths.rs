//! Chains as they appear in the window, cut into their visible and hidden parts. Paths are plain
//! data, and say nothing of how they will be drawn.

use glam::Vec2;

use super::point::{Point, length};
use super::probes::{ProbedChain, ProbedLine, Probes};
use super::projector::Projector;
use crate::lines::extract::{Line, LineKind};
use crate::lines::visibility::visibility;
use crate::style::SurfaceClass;
use crate::style::look::Hidden;

/// A visible or hidden stretch of fewer pixels than this is noise in the depth buffer.
pub const MIN_STRETCH_PIXELS: f32 = 2.5;

/// A suggestive contour must be this many times as long as other strokes, since it bounds nothing.
const SUGGESTIVE_LENGTHS: f32 = 3.0;

#[derive(Clone, Debug)]
pub struct Path {
    pub points: Vec<Point>,
    pub kind: LineKind,
    pub is_hidden: bool,
    /// The path's last point is its first.
    pub is_closed: bool,
}

impl Path {
    /// Narrows a path as it nears a length that is too short to read, so that it never pops in or out.
    /// Returns false if nothing is left.
    fn fade_if_short(&mut self, shortest: f32) -> bool {
        let share = (length(&self.points) / shortest - 0.5).min(1.0);
        self.points.iter_mut().for_each(|point| point.width *= share);
        share > 0.0
    }

    fn continues(&self, earlier: &Self) -> bool {
        earlier.points.last().is_some_and(|last| last.at.distance(self.points[0].at) < 0.5)
    }
}

/// The paths of one class of surface, with the hidden paths first.
pub fn paths_to_draw(
    probes: &Probes,
    class: SurfaceClass,
    object_count: usize,
    hidden: Hidden,
    projector: &Projector,
    shows: &impl Fn(Vec2, f32) -> bool,
) -> Vec<Path> {
    let mut found = Vec::new();
    let mut is_in_sight = vec![false; object_count];
    let mut owners = Vec::new();
    for chain in probes.chains().filter(|chain| chain.links[0].line.metrics.class == class) {
        let (first, object) = (found.len(), chain.links[0].line.metrics.object as usize);
        add_paths(&chain, hidden != Hidden::None, projector, shows, &mut found);
        is_in_sight[object] |= found[first..].iter().any(|path| !path.is_hidden);
        owners.resize(found.len(), object);
    }
    // An object that is wholly hidden would only leave specks on whatever hides it.
    let shows_hidden = |object: usize| hidden != Hidden::None && is_in_sight[object];
    let kept = found
        .into_iter()
        .zip(owners)
        .filter(|(path, object)| !path.is_hidden || shows_hidden(*object));
    let mut found: Vec<_> = kept.map(|(path, _)| path).collect();
    found.sort_by_key(|path| !path.is_hidden);
    found
}

/// Adds a chain's paths. A chain that is hidden all along gets none unless `wants_hidden`.
fn add_paths(
    chain: &ProbedChain,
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
        if count > 1 && length(&part.points) < MIN_STRETCH_PIXELS {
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
    let shortest = shortest_stroke(&chain.links[0].line, projector);
    let last = cleaned.len() - 1;
    for (at, mut path) in cleaned.into_iter().enumerate() {
        let is_held = |is_outermost, is_free: bool| is_outermost && !is_free && !chain.is_closed;
        let held =
            [is_held(at == 0, chain.are_ends_free[0]), is_held(at == last, chain.are_ends_free[1])];
        let free_ends = held.into_iter().filter(|&is_held| !is_held && !path.is_closed).count();
        let is_kept = match path.is_hidden {
            true => path.kind != LineKind::Suggestive,
            false => path.fade_if_short(shortest * free_ends as f32 / 2.0),
        };
        if is_kept {
            paths.push(path);
        }
    }
}

/// The length in pixels round which a stroke of this line fades out, if both its ends are free.
pub fn shortest_stroke(line: &Line, projector: &Projector) -> f32 {
    let factor = if line.kind == LineKind::Suggestive { SUGGESTIVE_LENGTHS } else { 1.0 };
    projector.lines(line).strokes.shortest * factor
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

#[test]
fn a_short_path_narrows_with_no_jump_until_it_is_gone() {
    let width = |tenths: u8| {
        let ends = [0.0, f32::from(tenths) / 10.0];
        let points = ends.map(|x| Point { at: Vec2::X * x, width: 1.0, ..Point::default() }).into();
        let mut path = Path { points, kind: LineKind::Ridge, is_hidden: false, is_closed: false };
        if path.fade_if_short(8.0) { path.points[0].width } else { 0.0 }
    };
    assert_eq!((width(40), width(120)), (0.0, 1.0));
    assert!((0..200).all(|at| (0.0..0.02).contains(&(width(at + 1) - width(at)))));
}
