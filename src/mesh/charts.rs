//! Coordinates that lay marks, such as hatching, along a surface.
//!
//! Each node of a mesh has a flat chart whose first axis is the direction of its marks. A triangle
//! blends the charts of its three nodes, so nothing breaks at its edges. Each chart continues the
//! charts of its neighbours, so marks run on across many triangles.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::{Mat3, Vec2, Vec3};

use super::Mesh;
use super::curvature::{major_axis, outer, principal_curvatures};
use super::normals::Patches;

/// For each of a triangle's corners, its coordinates in the chart of each corner.
pub type Charts = [[Vec2; 3]; 3];

/// By default, marks circle this axis. The axis is aslant, so that marks cross upright walls and
/// floors diagonally.
const AXIS: Vec3 = Vec3::new(0.52, 0.67, 0.53);

fn default_direction(normal: Vec3) -> Vec3 {
    normal.cross(AXIS).normalize_or(normal.any_orthonormal_vector())
}

/// The one chart of a flat face.
pub fn flat_chart([a, b, c]: [Vec3; 3]) -> [Vec2; 3] {
    let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
    let along = default_direction(normal);
    [a, b, c].map(|point| Vec2::new(point.dot(along), point.dot(normal.cross(along))))
}

#[derive(Clone, Copy)]
struct Chart {
    origin: Vec2,
    axes: [Vec3; 2],
}

impl Chart {
    fn uv_at(&self, offset: Vec3) -> Vec2 {
        self.origin + Vec2::from_array(self.axes.map(|axis| axis.dot(offset)))
    }
}

impl Mesh {
    /// The charts of each triangle, in object space multiplied by `scale`. The result is cached by
    /// the other arguments, so `scale` must be about the same in every call.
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
                false => patches.normals.iter().copied().map(default_direction).collect(),
            };
            let charts = spread_charts(&patches, &neighbours, &directions);
            let uv_in_chart = |corner: u32, node: u32| {
                charts[node as usize]
                    .uv_at(patches.points[corner as usize] - patches.points[node as usize])
            };
            patches
                .triangles
                .iter()
                .map(|nodes| nodes.map(|corner| nodes.map(|node| uv_in_chart(corner, node))))
                .collect::<Vec<_>>()
        })
    }
}

/// Each node's direction of greatest curvature, or the default direction where the surface is flat
/// or curves equally in every direction.
fn curved_directions(patches: &Patches, neighbours: &[Vec<(u32, f32)>], size: f32) -> Vec<Vec3> {
    // A direction has no sign, so directions are averaged as outer products.
    let mut tensors: Vec<Mat3> = (principal_curvatures(patches, neighbours).iter())
        .map(|it| {
            let certainty = (it.greater - it.lesser) / (it.greater + it.lesser + 0.5 / size);
            outer(it.direction) * (certainty - 0.15).max(0.0)
        })
        .collect();
    for _ in 0..3 {
        let smoothed = tensors.iter().zip(neighbours).map(|(&own, others)| {
            others.iter().fold(own, |sum, &(other, _)| sum + tensors[other as usize])
                * (others.len() as f32 + 1.0).recip()
        });
        tensors = smoothed.collect();
    }
    let direction_of = |(&normal, tensor): (&Vec3, Mat3)| {
        let x = default_direction(normal);
        let y = normal.cross(x);
        let (axis, _) =
            major_axis(Vec3::new(x.dot(tensor * x) + 0.03, x.dot(tensor * y), y.dot(tensor * y)));
        x * axis.x + y * axis.y
    };
    patches.normals.iter().zip(tensors).map(direction_of).collect()
}

/// Builds each node's chart, breadth first. A chart's origin is where the finished charts of its
/// neighbours put the node.
fn spread_charts(
    patches: &Patches,
    neighbours: &[Vec<(u32, f32)>],
    directions: &[Vec3],
) -> Vec<Chart> {
    let axes = |node: usize| [directions[node], patches.normals[node].cross(directions[node])];
    let seed_chart = |node: usize| Chart {
        origin: Chart { origin: Vec2::ZERO, axes: axes(node) }.uv_at(patches.points[node]),
        axes: axes(node),
    };
    let mut charts: Vec<Option<Chart>> = vec![None; directions.len()];
    let mut queue = VecDeque::new();
    for seed in 0..charts.len() {
        if charts[seed].is_none() {
            charts[seed] = Some(seed_chart(seed));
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
                            .uv_at(patches.points[node] - patches.points[other]),
                    )
                };
                // Where two fronts of the search meet, their charts disagree and the mean would
                // suit neither. So only the neighbours that agree with the parent count.
                let first = expected(parent).unwrap_or_default();
                let near = patches.points[node].distance(patches.points[parent]) / 2.0;
                let agreeing = neighbours[node]
                    .iter()
                    .filter_map(|&(other, _)| expected(other as usize))
                    .filter(|it| it.distance(first) < near);
                let sum = agreeing.fold(first.extend(1.0), |sum, uv| sum + uv.extend(1.0));
                charts[node] = Some(Chart { origin: sum.truncate() / sum.z, axes });
                queue.push_back(node);
            }
        }
    }
    charts.into_iter().flatten().collect()
}
