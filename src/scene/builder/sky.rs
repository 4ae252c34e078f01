//! Tells a sky from the things in front of it, by where its triangles lie.

use glam::{Affine3A, Mat3, Vec2, Vec3, Vec4Swizzles};

use crate::math::{Bounds, is_perspective};
use crate::mesh::AttributeMask;
use crate::scene::draw::Draw;
use crate::scene::raster_state::RasterState;

/// A sky has few triangles, and this many tell enough of any draw.
const SAMPLED_TRIANGLES: usize = 48;
const MOST_SKY_TRIANGLES: usize = 10_000;

/// Some of a draw's triangles, with the eye at the origin.
fn from_eye(draw: &Draw, raster: &RasterState) -> impl Iterator<Item = [Vec3; 3]> {
    let eye = raster.camera().towards_eye(Vec3::ZERO);
    let sampled =
        (0..draw.triangle_count()).step_by(draw.triangle_count().div_ceil(SAMPLED_TRIANGLES));
    sampled.map(move |at| {
        draw.geometry.corners(at).map(|it| draw.modelview.transform_point3(it) - eye)
    })
}

/// Whether any triangle is tilted from the screen. Drawing with no such triangle may be 2D.
pub fn has_tilted_triangle(draw: &Draw, raster: &RasterState) -> bool {
    let ahead = match is_perspective(raster.projection) {
        true => raster.projection.row(3).xyz().normalize(),
        false => raster.camera().towards_eye(Vec3::ZERO),
    };
    // A draw whose box has no depth needs no look at its triangles.
    let along = Mat3::from_mat4(draw.modelview).transpose() * ahead;
    let Bounds { low, high } = draw.geometry.bounds;
    along.abs().dot((high - low).into()) > 0.0
        && (0..draw.triangle_count()).any(|triangle| {
            let [a, b, c] = draw.geometry.corners(triangle);
            let sides = [b - a, c - a].map(|side| draw.modelview.transform_vector3(side));
            sides.iter().any(|side| side.dot(ahead).abs() > 1e-3 * side.length())
        })
}

/// Whether the draw is ground that passes close under the eye, as no part of a sky does.
pub fn is_floor(draw: &Draw, raster: &RasterState) -> bool {
    let up = raster.projection.row(1).xyz().normalize_or_zero();
    from_eye(draw, raster).all(|[a, b, c]| {
        let normal = (b - a).cross(c - a).normalize_or_zero();
        let (nearest, farthest) =
            (normal * normal.dot(a), a.length().max(b.length()).max(c.length()));
        nearest.dot(up) <= 0.0 && nearest.length() < 0.3 * farthest
    })
}

/// Whether the draw is far away for its lens, or moves with the eye.
pub fn is_distant(draw: &Draw, raster: &RasterState) -> bool {
    let nearest = from_eye(draw, raster).flatten().map(Vec3::length).fold(f32::MAX, f32::min);
    let origin = draw.modelview.w_axis.xyz() - raster.camera().towards_eye(Vec3::ZERO);
    is_perspective(raster.projection)
        && (nearest > 0.3 * far_distance(raster) || origin.length() < 1e-3 * nearest)
}

fn far_distance(raster: &RasterState) -> f32 {
    let plane = raster.projection.row(3) - raster.projection.row(2);
    let eye = raster.camera().towards_eye(Vec3::ZERO);
    plane.dot(eye.extend(1.0)).abs() / plane.xyz().length()
}

/// Whether an object is a sky box or a dome: an unlit picture on a shell around the eye, which is
/// huge, or centred on the eye, or `is_set_apart` by a depth clear.
pub fn is_shell<'a>(
    draws: impl Iterator<Item = &'a Draw> + Clone,
    raster: &RasterState,
    is_set_apart: bool,
) -> bool {
    let is_picture = |draw: &Draw| {
        let has_colors = draw.geometry.per_vertex.has(AttributeMask::COLOR);
        draw.direct.as_ref().is_some_and(|it| !it.stages.is_empty() || has_colors)
            && draw.lights.is_none()
    };
    let triangles: usize = draws.clone().map(Draw::triangle_count).sum();
    if triangles > MOST_SKY_TRIANGLES
        || !is_perspective(raster.projection)
        || !draws.clone().all(is_picture)
    {
        return false;
    }
    // Most objects lie well to one side of the eye.
    let in_eye_space =
        |draw: &Draw| draw.geometry.bounds.transformed(&Affine3A::from_mat4(draw.modelview));
    let bounds = draws.clone().map(in_eye_space).fold(Bounds::EMPTY, Bounds::union);
    if bounds.diagonal() < raster.camera().towards_eye(bounds.middle().into()).length() {
        return false;
    }
    let (mut nearest, mut farthest) = (f32::MAX, 0.0_f32);
    // The sum of the directions to a shell's corners is short, since they point every way.
    let (mut directions, mut count) = (Vec3::ZERO, 0.0);
    for corner in draws.clone().flat_map(|draw| from_eye(draw, raster)).flatten() {
        (nearest, farthest) = (nearest.min(corner.length()), farthest.max(corner.length()));
        (directions, count) = (directions + corner.normalize_or_zero(), count + 1.0);
        if nearest <= 0.3 * farthest {
            return false;
        }
    }
    directions.length() < 0.75 * count
        && (is_set_apart || draws.clone().all(|draw| is_distant(draw, raster)))
}

/// The corners of a 2D draw's first triangles, in normalised coordinates.
fn on_screen(draw: &Draw, raster: &RasterState) -> impl Iterator<Item = [Vec2; 3]> {
    let matrix = raster.projection * draw.modelview;
    let triangles = 0..draw.triangle_count().min(SAMPLED_TRIANGLES);
    triangles
        .map(move |at| draw.geometry.corners(at).map(|it| matrix.project_point3(it).truncate()))
}

/// The share of its viewport that a 2D draw covers.
pub fn covered_share(draw: &Draw, raster: &RasterState) -> f32 {
    let area = |corners: [Vec2; 3]| {
        let [a, b, c] = corners.map(|it| it.clamp(Vec2::NEG_ONE, Vec2::ONE));
        (b - a).perp_dot(c - a).abs() / 2.0
    };
    on_screen(draw, raster).map(area).sum::<f32>() / 4.0
}

/// Whether a 2D draw is scenery: it reaches across the viewport, and is larger than a status bar or
/// runs out at both sides.
pub fn is_scenery(draw: &Draw, raster: &RasterState) -> bool {
    let across = on_screen(draw, raster).flatten().map(|corner| corner.x);
    let (left, right) =
        across.fold((f32::MAX, f32::MIN), |(low, high), x| (low.min(x), high.max(x)));
    let (reach, share) = (right.min(-left), covered_share(draw, raster));
    share > 0.9 || reach > 1.03 || (reach > 0.99 && share > 0.33)
}
