//! Lines that run through the triangles of a smooth surface.
//!
//! A *contour* is where the normal is square to the line of sight (Hertzmann and Zorin, 2000). A
//! *suggestive contour* is where the surface would have a contour from a nearby viewpoint: its *radial
//! curvature*, along the line of sight, is zero and grows towards the eye (DeCarlo and others, 2003).

use glam::{FloatExt, Mat3, Mat4, Vec3};

use super::classify::{Beyond, Line, LineKind, ObjectMetrics, Wing};
use crate::math::Camera;
use crate::mesh::{SmoothSurface, gradients};

/// How steeply the radial curvature must grow for a suggestive contour at the least and the most detail.
/// The unit of length is the surface's diagonal.
const LEAST_GROWTH: [f32; 2] = [7000.0, 17.0];
/// A suggestive contour has its full strength at this many times the least growth.
const FULL_GROWTH: f32 = 2.5;

pub struct Contours<'a> {
    surface: &'a SmoothSurface,
    camera: &'a Camera,
    to_eye: Mat4,
    metrics: ObjectMetrics,
    /// For each node, the direction towards the eye, in the surface's space.
    sight_lines: Vec<Vec3>,
    /// For each node, the cosine between its normal and its line of sight.
    facings: Vec<f32>,
}

/// A point on the side between two nodes.
#[derive(Clone, Copy)]
struct Zero {
    nodes: [usize; 2],
    t: f32,
}

impl<'a> Contours<'a> {
    pub fn new(
        surface: &'a SmoothSurface,
        modelview: Mat4,
        camera: &'a Camera,
        metrics: ObjectMetrics,
    ) -> Self {
        let to_eye = modelview * Mat4::from_scale(surface.scale.recip());
        let (eye, patches) = (to_eye.inverse() * camera.eye(), &surface.patches);
        let sight = |&point: &Vec3| (eye.truncate() - point * eye.w).normalize_or_zero();
        let sight_lines: Vec<_> = patches.points.iter().map(sight).collect();
        let facings = sight_lines.iter().zip(&patches.normals).map(|(a, &b)| a.dot(b)).collect();
        Self { surface, camera, to_eye, metrics, sight_lines, facings }
    }

    pub fn contours(&self) -> impl Iterator<Item = Line> {
        self.triangles().filter_map(|(_, nodes)| {
            let signs = self.agreement(nodes);
            let facings = [0, 1, 2].map(|at| self.facings[nodes[at]] * signs[at]);
            let zeros = zeros(nodes, facings)?;
            // Going towards the eye, a surface turns its outside to face it.
            let rise = self.gradient(nodes, facings)?.dot(self.sight_lines[nodes[0]]);
            let outward = self.surface.patches.normals[nodes[0]] * rise.signum();
            let (ends, outward) = (self.ends(zeros), self.to_eye.transform_vector3(outward));
            let along = (ends[1] - ends[0]).try_normalize()?;
            let to_eye = self.camera.towards_eye(ends[0]).reject_from(along).try_normalize()?;
            let side = -along.cross(to_eye).dot(outward).signum();
            let wing = Some(self.wing((to_eye + 0.3 * side * along.cross(to_eye)).normalize()));
            let is_on_right = (side > 0.0) != self.camera.is_mirrored;
            let sides = if is_on_right { [None, wing] } else { [wing, None] };
            Some(self.line(ends, LineKind::Silhouette, sides, 1.0))
        })
    }

    /// `detail` runs from 0 to 1. `is_drawn` says whether a triangle is.
    pub fn suggestive_contours(&self, detail: f32, is_drawn: impl Fn(usize) -> bool) -> Vec<Line> {
        let normals = &self.surface.patches.normals;
        let radial = |node: usize| self.sight_lines[node] - normals[node] * self.facings[node];
        let curvature = |(node, shape): (usize, &Mat3)| {
            let step = radial(node);
            step.dot(*shape * step) / step.length_squared().max(1e-6) * self.facings[node].signum()
        };
        let curvatures: Vec<_> = self.surface.shapes().iter().enumerate().map(curvature).collect();

        // Growth is summed at the nodes, so that a line's strength has no steps between triangles.
        let (mut growths, mut found) = (vec![(0.0, 0.0); curvatures.len()], Vec::new());
        for (at, nodes) in self.triangles() {
            let values = nodes.map(|node| curvatures[node]);
            let Some(zeros) = zeros(nodes, values) else { continue };
            let signs = self.agreement(nodes);
            let faces_eye = [0, 1, 2].map(|at| self.facings[nodes[at]] * signs[at] > 0.0);
            let gradient = self.gradient(nodes, values).filter(|_| faces_eye == [faces_eye[0]; 3]);
            if let Some(gradient) = gradient.filter(|_| is_drawn(at)) {
                for node in nodes {
                    // Where the surface faces the eye squarely, a contour is far away.
                    growths[node].0 +=
                        gradient.dot(radial(node)) / self.facings[node].abs().max(0.2);
                    growths[node].1 += 1.0;
                }
                found.push(zeros);
            }
        }
        let [most, least] = LEAST_GROWTH;
        let unit = most * (least / most).powf(detail) / self.surface.diagonal.powi(2);
        let line = |zeros: [Zero; 2]| {
            let growth = |Zero { nodes, t }| {
                let [start, end] = nodes.map(|node| growths[node].0 / growths[node].1);
                start.lerp(end, t) / unit
            };
            let strength =
                (growth(zeros[0]).midpoint(growth(zeros[1])) - 1.0) / (FULL_GROWTH - 1.0);
            let ends = Some(zeros).filter(|_| strength > 0.0).map(|it| self.ends(it))?;
            let along = (ends[1] - ends[0]).try_normalize()?;
            let right = along.cross(self.camera.towards_eye(ends[0])).try_normalize()?;
            let right = if self.camera.is_mirrored { -right } else { right };
            let sides = [-right, right].map(|direction| Some(self.wing(direction)));
            Some(self.line(ends, LineKind::Suggestive, sides, strength.min(1.0).sqrt()))
        };
        found.into_iter().filter_map(line).collect()
    }

    fn triangles(&self) -> impl Iterator<Item = (usize, [usize; 3])> {
        self.surface.patches.triangles.iter().map(|it| it.map(|node| node as usize)).enumerate()
    }

    /// For each of a triangle's nodes, 1 if its normal is on the same side as the first's, and else -1.
    #[inline]
    fn agreement(&self, nodes: [usize; 3]) -> [f32; 3] {
        let [a, b, c] = nodes.map(|node| self.surface.patches.normals[node]);
        [1.0, a.dot(b).signum(), a.dot(c).signum()]
    }

    fn gradient(&self, nodes: [usize; 3], values: [f32; 3]) -> Option<Vec3> {
        let ([a, b, c], _) = gradients(nodes.map(|node| self.surface.patches.points[node]))?;
        Some(a * values[0] + b * values[1] + c * values[2])
    }

    fn ends(&self, zeros: [Zero; 2]) -> [Vec3; 2] {
        zeros.map(|Zero { nodes, t }| {
            let [start, end] = nodes.map(|node| self.surface.patches.points[node]);
            let point = self.to_eye.project_point3(start.lerp(end, t));
            point + self.camera.towards_eye(point).normalize_or_zero() * self.reach()
        })
    }

    /// The surface's sag in eye space, by which its lines come towards the eye.
    fn reach(&self) -> f32 {
        self.surface.sag() / self.surface.diagonal * self.metrics.size
    }

    fn wing(&self, direction: Vec3) -> Wing {
        Wing::bare(direction, self.reach())
    }

    fn line(
        &self,
        ends: [Vec3; 2],
        kind: LineKind,
        sides: [Option<Wing>; 2],
        strength: f32,
    ) -> Line {
        Line {
            ends,
            kind,
            sides,
            strength,
            thickness: f32::INFINITY,
            beyond: Beyond::Air,
            metrics: self.metrics,
        }
    }
}

/// The two points on a triangle's sides at which a value is zero.
#[inline]
fn zeros(nodes: [usize; 3], values: [f32; 3]) -> Option<[Zero; 2]> {
    let lone = match values.map(|value| value > 0.0) {
        [a, b, c] if a == b && b == c => return None,
        [a, b, _] if a == b => 2,
        [a, _, c] if a == c => 1,
        _ => 0,
    };
    Some([1, 2].map(|step| {
        // The lower node comes first, so that the neighbour finds the very same point.
        let other = (lone + step) % 3;
        let [a, b] = if nodes[lone] < nodes[other] { [lone, other] } else { [other, lone] };
        Zero { nodes: [nodes[a], nodes[b]], t: values[a] / (values[a] - values[b]) }
    }))
}
