//! The lines where surfaces pass through each other, which lie on no edge of either.

use glam::{Affine3A, Vec3};

use super::classify::{self, Creases, Line, LineKind, ObjectMetrics};
use super::eye_mesh::EyeMesh;
use crate::lines::visibility::CoarseOccluders;
use crate::math::{Bounds, Camera};
use crate::mesh::{Crossing, crossing_budget};
use crate::style::look::LineTechnique;
use crate::style::{Style, SurfaceClass};

pub struct Intersections<'a> {
    pub objects: &'a [(EyeMesh<'a>, ObjectMetrics)],
    pub camera: &'a Camera,
    pub style: &'a Style,
    pub occluders: &'a CoarseOccluders,
    /// The lines are for vector art, which has no depth buffer for the technique `image` to search.
    pub is_for_export: bool,
}

impl Intersections<'_> {
    pub fn add_lines(&self, lines: &mut Vec<Line>) {
        let look = |at: usize| &self.style.look(self.objects[at].1.class).lines;
        let wanted = || (0..self.objects.len()).filter(|&at| look(at).has_crossings);
        for at in wanted() {
            let mesh = self.objects[at].0.mesh;
            match self.is_for_export && look(at).techniques.has(LineTechnique::Image) {
                true => self.add([at; 2], &mesh.all_crossings(), lines),
                false => self.add([at; 2], mesh.crossings_of_shells(), lines),
            }
        }
        let mut placed: Vec<_> = wanted().filter_map(|at| self.place(at)).collect();
        placed.sort_by(|a, b| a.bounds.low.x.total_cmp(&b.bounds.low.x));
        let triangles = self.objects.iter().map(|it| it.0.mesh.triangles.len()).sum();
        let (mut budget, mut found) = (crossing_budget(triangles), Vec::new());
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
                let [mesh, other] = [large, small].map(|it| self.objects[it.at].0.mesh);
                let to_large = large.from_eye * small.to_eye;
                if mesh.bounds().intersects(other.bounds().transformed(&to_large)) {
                    found.clear();
                    mesh.cross(other, &to_large, &mut budget, &mut found);
                    self.add([large.at, small.at], &found, lines);
                }
            }
        }
    }

    /// `None` for an object that its matrix flattens.
    fn place(&self, at: usize) -> Option<Placed> {
        let eye_mesh = &self.objects[at].0;
        let to_eye = Affine3A::from_mat4(eye_mesh.modelview());
        let (from_eye, bounds) = (to_eye.inverse(), eye_mesh.mesh.bounds().transformed(&to_eye));
        from_eye.is_finite().then_some(Placed { at, to_eye, from_eye, bounds })
    }

    /// Adds the lines for crossings that are in the space of the first of two objects.
    fn add(&self, pair: [usize; 2], crossings: &[Crossing], lines: &mut Vec<Line>) {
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

struct Placed {
    /// The object's index.
    at: usize,
    to_eye: Affine3A,
    from_eye: Affine3A,
    /// The object's box in eye space.
    bounds: Bounds,
}
