//! The lines where surfaces pass through each other, which lie on no edge of either.

use glam::{Affine3A, Vec3};

use super::classify::{self, Creases, Line, LineKind, ObjectMetrics};
use super::eye_mesh::EyeMesh;
use crate::lines::visibility::CoarseOccluders;
use crate::math::{Bounds, Camera};
use crate::mesh::{Crossing, CrossingSearch, crossing_budget};
use crate::style::look::LineTechnique;
use crate::style::{Style, SurfaceClass};

/// An object's crossings are specks, and are not searched for, while it is this many pixels across for each
/// triangle across it, and this many in all.
const SPECKS_BELOW: (f32, f32) = (3.0, 50.0);
/// The growth of an object over which its crossings fade in.
const FADE_IN: f32 = 0.3;

pub struct Intersections<'a> {
    pub objects: &'a [(EyeMesh<'a>, ObjectMetrics)],
    pub camera: &'a Camera,
    pub style: &'a Style,
    pub occluders: &'a CoarseOccluders,
}

impl Intersections<'_> {
    /// Adds the crossings within and between objects. Vector art has no depth buffer for the technique `image`
    /// to search, so an export gets more.
    pub fn add_lines(&self, is_for_export: bool, lines: &mut Vec<Line>) {
        let mut placed = Vec::new();
        for (at, (object, _)) in
            self.objects.iter().enumerate().filter(|it| self.strength(&it.1.0) > 0.0)
        {
            let techniques = self.style.look(object.class()).lines.techniques;
            let search = CrossingSearch::new(object.mesh, |triangle| object.may_show(triangle));
            match is_for_export && techniques.has(LineTechnique::Image) {
                true => self.add([at; 2], &search.all(), lines),
                false => self.add([at; 2], &search.of_shells(), lines),
            }
            placed.extend(Placed::new(at, search, Affine3A::from_mat4(object.modelview())));
        }
        find_between(&mut placed, |pair, crossings| self.add(pair, crossings, lines));
    }

    /// How fully an object's crossings are drawn, from 0 to 1.
    fn strength(&self, object: &EyeMesh) -> f32 {
        let lines = &self.style.look(object.class()).lines;
        let least = (SPECKS_BELOW.0 * (object.faces.len() as f32).sqrt()).min(SPECKS_BELOW.1);
        let pixels = object.size / (object.least_pixel * lines.scale);
        match (lines.has_crossings, lines.thinning) {
            (true, true) => ((pixels / least - 1.0) / FADE_IN).clamp(0.0, 1.0),
            (has_crossings, _) => has_crossings.into(),
        }
    }

    fn add(&self, pair: [usize; 2], crossings: &[Crossing], lines: &mut Vec<Line>) {
        if crossings.is_empty() {
            return;
        }
        let [(first, a), (second, b)] = pair.map(|at| &self.objects[at]);
        let strength = self.strength(first).min(self.strength(second));
        let occluders = self.occluders.before(second.bounds);
        let is_wall = |it: &ObjectMetrics| it.class == SurfaceClass::Wall;
        // The line closes the outline of the thing that stands in the other.
        let owner = if (is_wall(a), a.size) < (is_wall(b), b.size) { a } else { b };
        let metrics = ObjectMetrics { crease_spacing: f32::INFINITY, ..*owner };
        let creases = Creases::of(self.style, owner.class);
        let kind = if is_wall(owner) { LineKind::Valley } else { LineKind::Border };
        let to_eye = first.modelview();
        lines.extend(crossings.iter().filter_map(|&Crossing { ends, triangles }| {
            let ends = ends.map(|end| to_eye.project_point3(end));
            let along: Vec3 = (ends[1] - ends[0]).try_normalize()?;
            let wings = [
                first.wings_across(triangles[0], along)?,
                second.wings_across(triangles[1], along)?,
            ];
            let [start, end] = ends.map(|end| self.camera.outcode(end));
            if start & end != 0 || occluders.hides(ends) {
                return None;
            }
            // Curved surfaces that only graze each other cross in a zigzag of their facets.
            let facets = || first.facet_angle(triangles[0]).max(second.facet_angle(triangles[1]));
            let creases = if is_wall(owner) { creases } else { creases.with_angle(1.2 * facets()) };
            let line = classify::line(ends, wings.as_flattened(), metrics, self.camera, creases)?;
            (line.kind == LineKind::Valley).then_some(Line {
                kind,
                strength: strength * line.strength,
                ..line
            })
        }));
    }
}

/// Calls `add` with the indices of each two objects that cross, and their crossings in the space of the first.
fn find_between(placed: &mut [Placed], mut add: impl FnMut([usize; 2], &[Crossing])) {
    let mut budget = crossing_budget(placed.iter().map(|it| it.search.mesh.triangles.len()).sum());
    placed.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
    for (count, a) in placed.iter().enumerate() {
        let later = &placed[count + 1..];
        let beside = later.partition_point(|b| b.bounds.low.x <= a.bounds.high.x);
        // Comparing two objects' boxes costs less than a step in a box tree.
        budget = budget.saturating_sub(beside / 8);
        if budget == 0 {
            return log!(Debug, "too many objects overlap for all their crossings to be found");
        }
        for b in later[..beside].iter().filter(|b| a.bounds.intersects(b.bounds)) {
            // The search is made in the larger object's space, where a floor's boxes are flat.
            let [large, small] =
                if a.bounds.diagonal() > b.bounds.diagonal() { [a, b] } else { [b, a] };
            let to_large = large.from_eye * small.to_eye;
            if large
                .search
                .mesh
                .bounds()
                .intersects(small.search.mesh.bounds().transformed(&to_large))
            {
                add(
                    [large.at, small.at],
                    &large.search.with(&small.search, &to_large, &mut budget),
                );
            }
        }
    }
}

struct Placed<'a> {
    /// The object's index.
    at: usize,
    search: CrossingSearch<'a>,
    to_eye: Affine3A,
    from_eye: Affine3A,
    /// The object's box in eye space.
    bounds: Bounds,
}

impl<'a> Placed<'a> {
    /// `None` for an object that its matrix flattens.
    fn new(at: usize, search: CrossingSearch<'a>, to_eye: Affine3A) -> Option<Self> {
        let (from_eye, bounds) = (to_eye.inverse(), search.mesh.bounds().transformed(&to_eye));
        from_eye.is_finite().then_some(Self { at, search, to_eye, from_eye, bounds })
    }
}
