//! Where the model is seen and lit from, and how the pointer changes that.

use glam::{Mat4, Quat, Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::viewpoint::Viewpoint;

/// The distance from the eye to the centre of the model, whose radius is 1.
const DISTANCE: f32 = 4.5;
/// The light starts as far to the upper left as it can while still lighting the front of a box.
const TOWARD_LIGHT: Vec3 = vec3(-0.42, 0.47, 0.78);
/// The fraction of the picture that the model spans.
const FILL: f32 = 0.84;
const ZOOM_STEP: f32 = 1.15;
/// Outside these radii, products of a model's own lengths would not fit in single precision.
const RADII: (f64, f64) = (1e-5, 1e7);
/// A sheet that squarely faces an orthographic camera would be taken for a 2D overlay, and get no
/// style. So it is tilted by this many radians, which is too little to see.
const SHEET_TILT: f32 = 0.004;

#[derive(Clone, Copy)]
pub struct Camera {
    viewpoint: Viewpoint,
    /// The model's radius in eye space, which is in the file's units so that dimensions are too.
    radius: f32,
    tilt: Quat,
    rotation: Quat,
    /// The direction to the light, in eye space, so that the light stays put while the model turns.
    toward_light: Vec3,
    /// The centre of the rectangle that must be in view, on a plane one unit in front of the eye.
    centre: Vec2,
    /// Half the size of the rectangle that must be in view.
    half_size: Vec2,
    zoom: f32,
}

/// A move of the pointer, in pixels from the top left corner of a picture of this size.
#[derive(Clone, Copy)]
pub struct Drag {
    pub from: Vec2,
    pub to: Vec2,
    pub size: Vec2,
}

impl Camera {
    /// Keeps the points in view, through a whole turn about the vertical if the model `will_turn`.
    /// They are in the unit sphere, which stands for one of this `radius`.
    pub fn framing(
        points: impl Iterator<Item = Vec3>,
        radius: f64,
        viewpoint: Viewpoint,
        will_turn: bool,
    ) -> Self {
        let steps = if will_turn { 24 } else { 1 };
        let turns = (0..steps).map(|step| viewpoint.rotation(step as f32 / steps as f32));
        let turns: Vec<_> = turns.collect();
        let (mut low, mut high, mut depth) = (Vec2::INFINITY, Vec2::NEG_INFINITY, 0.0_f32);
        for point in points {
            depth = depth.max((turns[0] * point).z.abs());
            for seen in turns.iter().map(|&turn| turn * point) {
                let nearer = if viewpoint.is_orthographic { 0.0 } else { seen.z };
                let seen = seen.xy() / (DISTANCE - nearer);
                (low, high) = (low.min(seen), high.max(seen));
            }
        }
        let is_sheet = viewpoint.is_orthographic && depth < SHEET_TILT / 4.0;
        Self {
            viewpoint,
            radius: radius.clamp(RADII.0, RADII.1) as f32,
            tilt: Quat::from_rotation_x(if is_sheet { SHEET_TILT } else { 0.0 }),
            rotation: turns[0],
            toward_light: TOWARD_LIGHT.normalize(),
            centre: (low + high) / 2.0,
            half_size: ((high - low) / 2.0 / FILL).max(Vec2::splat(1e-4)),
            zoom: 1.0,
        }
    }

    /// The camera with the model rotated by this many full turns from the first view.
    pub fn turned(self, turns: f32) -> Self {
        Self { rotation: self.viewpoint.rotation(turns), ..self }
    }

    pub fn toward_light(&self) -> Vec3 {
        self.toward_light
    }

    pub fn view(&self) -> Mat4 {
        let (scale, rotation) = (Vec3::splat(self.radius), self.tilt * self.rotation);
        Mat4::from_scale_rotation_translation(scale, rotation, Vec3::NEG_Z * DISTANCE * self.radius)
    }

    /// Zooming changes the field of view, so the eye never enters the model and no clip plane cuts
    /// it.
    pub fn projection(&self, size: Vec2) -> Mat4 {
        let [near, middle, far] = [-1.5, 0.0, 1.5].map(|offset| (DISTANCE + offset) * self.radius);
        let half = size / 2.0 * self.pixel_size(size);
        let corners = |distance| [self.centre - half, self.centre + half].map(|it| it * distance);
        if self.viewpoint.is_orthographic {
            let [low, high]: [Vec2; 2] = corners(middle);
            Mat4::orthographic_rh_gl(low.x, high.x, low.y, high.y, near, far)
        } else {
            let [low, high] = corners(near);
            Mat4::frustum_rh_gl(low.x, high.x, low.y, high.y, near, far)
        }
    }

    /// The size of a pixel, one unit in front of the eye.
    fn pixel_size(&self, size: Vec2) -> f32 {
        (2.0 * self.half_size / size).max_element() / self.zoom
    }

    pub fn rotate(&mut self, by: Quat) {
        self.rotation = (by * self.rotation).normalize();
    }

    pub fn move_light(&mut self, by: Quat) {
        self.toward_light = (by * self.toward_light).normalize();
    }

    pub fn pan(&mut self, Drag { from, to, size }: Drag) {
        self.centre -= (to - from) * vec2(1.0, -1.0) * self.pixel_size(size);
    }

    /// Zooms so that the point under `pointer` stays still.
    pub fn zoom(&mut self, steps: f32, pointer: Vec2, size: Vec2) {
        let middle = size / 2.0;
        self.pan(Drag { from: pointer, to: middle, size });
        self.zoom = (self.zoom * ZOOM_STEP.powf(steps)).clamp(0.1, 200.0);
        self.pan(Drag { from: middle, to: pointer, size });
    }
}

impl Drag {
    /// The rotation of a virtual trackball under the pointer.
    pub fn trackball_rotation(self) -> Quat {
        let on_sphere = |pointer: Vec2| {
            let radius = 0.4 * self.size.min_element();
            let flat = (pointer - self.size / 2.0) * vec2(1.0, -1.0) / radius;
            // The sphere blends into a hyperbolic sheet, so that there is no jump at its rim.
            let height = match flat.length_squared() {
                near @ ..0.5 => (1.0 - near).sqrt(),
                far => 0.5 / far.sqrt(),
            };
            flat.extend(height).normalize()
        };
        Quat::from_rotation_arc(on_sphere(self.from), on_sphere(self.to))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The shim measures an edge in eye space.
    #[test]
    fn lengths_in_eye_space_are_in_the_model_s_units() {
        let camera = Camera::framing(Vec3::AXES.into_iter(), 25.0, Viewpoint::default(), false);
        assert!((camera.view().transform_vector3(Vec3::X * 0.8).length() - 20.0).abs() < 1e-4);
    }
}
