//! Coordinates that lay strokes along a surface.
//!
//! Each node of a mesh has a flat chart whose first axis is its stroke direction. A triangle
//! blends the charts of its three nodes, so nothing breaks at its edges, and each chart continues
//! its neighbours', so strokes run on across many triangles.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::{Mat3, Vec2, Vec3};

use super::Mesh;
use super::curvature::{major_axis, outer, principal_curvatures};
use super::normals::Patches;

/// For each of a triangle's corners, its place in the chart of each corner.
pub type Charts = [[Vec2; 3]; 3];

/// Where nothing says otherwise, strokes circle this axis. It is aslant, so that they cross upright
/// walls and floors diagonally.
const AXIS: Vec3 = Vec3::new(0.52, 0.67, 0.53);

fn plain_direction(normal: Vec3) -> Vec3 {
    normal.cross(AXIS).normalize_or(normal.any_orthonormal_vector())
}

/// The one chart of a flat face.
pub fn flat_chart([a, b, c]: [Vec3; 3]) -> [Vec2; 3] {
    let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
    let along = plain_direction(normal);
    [a, b, c].map(|point| Vec2::new(point.dot(along), point.dot(normal.cross(along))))
}

#[derive(Clone, Copy)]
struct Chart {
    origin: Vec2,
    axes: [Vec3; 2],
}

impl Chart {
    fn place(&self, step: Vec3) -> Vec2 {
        self.origin + Vec2::from_array(self.axes.map(|axis| axis.dot(step)))
    }
}

impl Mesh {
    /// For each triangle, in object space after `scale`. The result is kept for the other
    /// arguments; `scale` must be about the same in every call.
    pub fn charts(
        &self,
        scale: Vec3,
        crease_degrees: f32,
        follows_curvature: bool,
    ) -> Arc<[Charts]> {
        self.charts.get((crease_degrees, follows_curvature), || {
            let patches = self.patches(scale, crease_degrees);
            let neighbours = patches.neighbours();
            let directions = match follows_curvature {
                true => curved_directions(&patches, &neighbours, (self.extent * scale).length()),
                false => patches.normals.iter().copied().map(plain_direction).collect(),
            };
            let charts = spread_charts(&patches, &neighbours, &directions);
            let place = |corner: u32, node: u32| {
                charts[node as usize]
                    .place(patches.points[corner as usize] - patches.points[node as usize])
            };
            patches
                .triangles
                .iter()
                .map(|nodes| nodes.map(|corner| nodes.map(|node| place(corner, node))))
                .collect()
        })
    }
}

/// The direction of greatest curvature, giving way to the plain one where a surface is flat or
/// curves alike every way.
fn curved_directions(patches: &Patches, neighbours: &[Vec<(u32, f32)>], size: f32) -> Vec<Vec3> {
    // A direction has no sign, so they are averaged as outer products.
    let mut votes: Vec<Mat3> = (principal_curvatures(patches, neighbours).iter())
        .map(|it| {
            let certainty = (it.greater - it.lesser) / (it.greater + it.lesser + 0.5 / size);
            outer(it.direction) * (certainty - 0.15).max(0.0)
        })
        .collect();
    for _ in 0..3 {
        let smoothed = votes.iter().zip(neighbours).map(|(&own, others)| {
            others.iter().fold(own, |sum, &(other, _)| sum + votes[other as usize])
                * (others.len() as f32 + 1.0).recip()
        });
        votes = smoothed.collect();
    }
    let decide = |(&normal, vote): (&Vec3, Mat3)| {
        let x = plain_direction(normal);
        let y = normal.cross(x);
        let (axis, _) =
            major_axis(Vec3::new(x.dot(vote * x) + 0.03, x.dot(vote * y), y.dot(vote * y)));
        x * axis.x + y * axis.y
    };
    patches.normals.iter().zip(votes).map(decide).collect()
}

/// Breadth first, each chart starting where its settled neighbours expect it.
fn spread_charts(
    patches: &Patches,
    neighbours: &[Vec<(u32, f32)>],
    directions: &[Vec3],
) -> Vec<Chart> {
    let axes = |node: usize| [directions[node], patches.normals[node].cross(directions[node])];
    let fresh = |node: usize| Chart {
        origin: Chart { origin: Vec2::ZERO, axes: axes(node) }.place(patches.points[node]),
        axes: axes(node),
    };
    let mut charts: Vec<Option<Chart>> = vec![None; directions.len()];
    let mut queue = VecDeque::new();
    for seed in 0..charts.len() {
        if charts[seed].is_none() {
            charts[seed] = Some(fresh(seed));
            queue.push_back(seed);
        }
        while let Some(parent) = queue.pop_front() {
            for node in neighbours[parent].iter().map(|&(node, _)| node as usize) {
                let (None, Some(inherited)) = (charts[node], charts[parent]) else { continue };
                let own = axes(node);
                let axes = [0, 1].map(|at| own[at] * own[at].dot(inherited.axes[at]).signum());
                let expected = |other: usize| {
                    let chart = charts[other]?;
                    let between = [0, 1].map(|at| (chart.axes[at] + axes[at]).normalize_or_zero());
                    Some(
                        Chart { axes: between, ..chart }
                            .place(patches.points[node] - patches.points[other]),
                    )
                };
                // Where two fronts meet they disagree, and the mean would suit neither.
                let first = expected(parent).unwrap_or_default();
                let near = patches.points[node].distance(patches.points[parent]) / 2.0;
                let agreeing = neighbours[node]
                    .iter()
                    .filter_map(|&(other, _)| expected(other as usize))
                    .filter(|it| it.distance(first) < near);
                let sum = agreeing.fold(first.extend(1.0), |sum, place| sum + place.extend(1.0));
                charts[node] = Some(Chart { origin: sum.truncate() / sum.z, axes });
                queue.push_back(node);
            }
        }
    }
    charts.into_iter().flatten().collect()
}
