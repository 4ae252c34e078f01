//! The lines where surfaces pass through each other, which lie on no edge of either.

use std::borrow::Cow;

use glam::{Affine3A, Vec3};

use super::classify::{self, Creases, Line, LineKind, ObjectMetrics};
use super::eye_mesh::EyeMesh;
use crate::lines::visibility::CoarseOccluders;
use crate::math::{Bounds, Camera};
use crate::mesh::{Crossing, Mesh, crossing_budget};
use crate::scene::{Draw, Object};
use crate::style::look::LineTechnique;
use crate::style::{Style, SurfaceClass};

/// The indices of two objects, and their crossings in the space of the first.
pub type Crossings<'a> = ([usize; 2], Cow<'a, [Crossing]>);

/// The crossings within and between objects. Vector art has no depth buffer for the technique `image` to
/// search, so an export gets more.
pub fn find<'a>(
    objects: &'a [Cow<Object>],
    draws: &[Draw],
    style: &Style,
    is_for_export: bool,
) -> Vec<Crossings<'a>> {
    let (mut found, mut placed, mut triangles) = (Vec::new(), Vec::new(), 0);
    for (at, object) in objects.iter().enumerate() {
        let (mesh, draw) = (&**object.mesh(draws), object.first_draw(draws));
        let look = &style.look(draw.class).lines;
        triangles += mesh.triangles.len();
        if look.has_crossings {
            let own = match is_for_export && look.techniques.has(LineTechnique::Image) {
                true => mesh.all_crossings().into(),
                false => mesh.crossings_of_shells().into(),
            };
            found.push(([at; 2], own));
            placed.extend(Placed::new(at, mesh, Affine3A::from_mat4(draw.modelview)));
        }
    }
    find_between(&mut placed, crossing_budget(triangles), &mut found);
    found
}

fn find_between(placed: &mut [Placed], mut budget: usize, found: &mut Vec<Crossings>) {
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
            let (to_large, mut crossings) = (large.from_eye * small.to_eye, Vec::new());
            if large.mesh.bounds().intersects(small.mesh.bounds().transformed(&to_large)) {
                large.mesh.cross(small.mesh, &to_large, &mut budget, &mut crossings);
            }
            if !crossings.is_empty() {
                found.push(([large.at, small.at], crossings.into()));
            }
        }
    }
}

pub struct Intersections<'a> {
    pub objects: &'a [(EyeMesh<'a>, ObjectMetrics)],
    pub camera: &'a Camera,
    pub style: &'a Style,
    pub occluders: &'a CoarseOccluders,
}

impl Intersections<'_> {
    pub fn add_lines(&self, (pair, crossings): &Crossings, lines: &mut Vec<Line>) {
        let [(first, a), (second, b)] = pair.map(|at| &self.objects[at]);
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
            if start & end != 0 || self.occluders.hides(ends) {
                return None;
            }
            // Curved surfaces that only graze each other cross in a zigzag of their facets.
            let facets = || first.facet_angle(triangles[0]).max(second.facet_angle(triangles[1]));
            let creases = if is_wall(owner) { creases } else { creases.with_angle(1.2 * facets()) };
            let line = classify::line(ends, wings.as_flattened(), metrics, self.camera, creases)?;
            (line.kind == LineKind::Valley).then_some(Line { kind, ..line })
        }));
    }
}

struct Placed<'a> {
    /// The object's index.
    at: usize,
    mesh: &'a Mesh,
    to_eye: Affine3A,
    from_eye: Affine3A,
    /// The object's box in eye space.
    bounds: Bounds,
}

impl<'a> Placed<'a> {
    /// `None` for an object that its matrix flattens.
    fn new(at: usize, mesh: &'a Mesh, to_eye: Affine3A) -> Option<Self> {
        let (from_eye, bounds) = (to_eye.inverse(), mesh.bounds().transformed(&to_eye));
        from_eye.is_finite().then_some(Self { at, mesh, to_eye, from_eye, bounds })
    }
}
