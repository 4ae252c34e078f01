//! How far a line must come forward to lie on its faces, and no further.

use glam::{Vec3, Vec3Swizzles, Vec4Swizzles};

use crate::lines::extract::{Beyond, Line, LineKind};
use crate::math::Camera;

/// Pixels' worth of depth that every quad is brought forward by.
const BIAS: f32 = 1.0;
/// The slope of the floor that an outline may have to lie on, where an object stands on one.
const FLOOR_SLOPE: f32 = 2.0;
/// Pixels' worth of depth that a line is pushed back by if its own surface may cover it.
const SELF_COVER_BIAS: f32 = 2.0;
/// The most pixels' worth of depth that a quad may be moved by to follow the slope of its face.
const MAX_SLOPE_BIAS: f32 = 60.0;
/// The most pixels' worth of depth that a quad may change by for each pixel that it reaches past an
/// end.
const STEEPEST_CAP: f32 = 8.0;

/// Pixels' worth of depth by which one side of a probe may come further forward than the other.
const PROBE_LEEWAY: f32 = 2.0;

#[derive(Clone, Copy)]
pub enum Purpose {
    /// Each side of a quad must show on its face, however steep.
    Ink,
    /// A probe shows if either side does. A steep face is not needed for that, and would bring the line
    /// through whatever lies close before it.
    Probe,
}

/// The normalised depths of the left and right corners at a line's end `point`, and the change in
/// depth for each pixel along the line. `reach` is the ink's extent to each side, in pixels.
pub fn corner_depths(
    camera: &Camera,
    line: &Line,
    point: Vec3,
    direction: Vec3,
    reach: [f32; 2],
    purpose: Purpose,
) -> ([f32; 2], f32) {
    let clip = camera.clip(point);
    let (ndc, pixel) = (clip.xyz() / clip.w, camera.pixel_size(clip.w));
    // How a small step moves the point: in pixels across, and in normalised depth.
    let motion = |step: Vec3| {
        let moved = camera.projection * step.extend(0.0);
        (moved.xyz() - ndc * moved.w) / clip.w * camera.half_size.extend(1.0)
    };
    let nearer = motion(camera.towards_eye(point).normalize_or_zero() * pixel).z;
    let along = motion(direction);
    let along = along / along.xy().length().max(f32::MIN_POSITIVE);
    // Coming forward through a whole limb would show the lines on its far side.
    let girth = line.metrics.girth / pixel;
    // How far a face comes forward for each pixel that it leaves the edge by.
    let slope = |onto_face: Vec3| {
        let moved = motion(onto_face);
        let square = moved - along * moved.xy().dot(along.xy());
        square.z / nearer / square.xy().length()
    };
    let biases = [0, 1].map(|side| {
        let aside = reach[side] + 0.5;
        match (line.sides[side], line.beyond) {
            (_, Beyond::Itself) => -BIAS,
            (_, Beyond::Surface) => {
                let outwards = line.sides[0].map_or(0.0, |wing| -slope(wing.direction) * reach[1]);
                outwards.clamp(-MAX_SLOPE_BIAS, 0.0) - SELF_COVER_BIAS
            }
            (None, Beyond::Floor) => (BIAS + FLOOR_SLOPE * aside).min(girth),
            (None, Beyond::Air) => BIAS.min(girth),
            (Some(wing), beyond) => {
                let is_rim = beyond == Beyond::Air && line.kind == LineKind::Silhouette;
                // A round surface comes forward like a circle, whatever the size of its faces.
                let most = if is_rim { 2.0 * (girth * aside).sqrt() } else { wing.reach / pixel };
                let most = most.min(4.0 * girth).min(MAX_SLOPE_BIAS);
                BIAS.min(girth) + (slope(wing.direction) * aside).max(0.0).min(most)
            }
        }
    });
    let most = match purpose {
        Purpose::Ink => f32::MAX,
        Purpose::Probe => biases[0].min(biases[1]).max(0.0) + PROBE_LEEWAY,
    };
    let depths = biases.map(|bias| ndc.z + nearer * bias.min(most));
    let steepest = STEEPEST_CAP * nearer.abs();
    (depths, along.z.max(-steepest).min(steepest))
}
