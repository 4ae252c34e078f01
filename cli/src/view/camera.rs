//! Where the model is seen and lit from, and how the pointer changes that.

use std::f32::consts::TAU;

use glam::{Mat4, Quat, Vec2, Vec3, Vec3Swizzles, vec2, vec3};

/// The distance from the eye to the centre of the model, whose radius is 1.
const DISTANCE: f32 = 4.5;
const PITCH: f32 = 0.26;
/// The first view is a three-quarter view, so that a box shows three faces.
const YAW: f32 = 0.35;
/// The light starts as far to the upper left as it can while still lighting the front of a box.
const TOWARD_LIGHT: Vec3 = vec3(-0.42, 0.47, 0.78);
/// The fraction of the picture that the model spans.
const FILL: f32 = 0.84;
const ZOOM_STEP: f32 = 1.15;

#[derive(Clone, Copy)]
pub struct Camera {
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
    pub fn framing(points: impl Iterator<Item = Vec3>, will_turn: bool) -> Self {
        let steps = if will_turn { 24 } else { 1 };
        let turns: Vec<_> = (0..steps).map(|step| turntable(step as f32 / steps as f32)).collect();
        let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        for point in points {
            for seen in turns.iter().map(|&turn| turn * point) {
                let seen = seen.xy() / (DISTANCE - seen.z);
                (low, high) = (low.min(seen), high.max(seen));
            }
        }
        Self {
            rotation: turntable(0.0),
            toward_light: TOWARD_LIGHT.normalize(),
            centre: (low + high) / 2.0,
            half_size: ((high - low) / 2.0 / FILL).max(Vec2::splat(1e-4)),
            zoom: 1.0,
        }
    }

    /// The camera with the model rotated by this many full turns from the first view.
    pub fn turned(self, turns: f32) -> Self {
        Self { rotation: turntable(turns), ..self }
    }

    pub fn toward_light(&self) -> Vec3 {
        self.toward_light
    }

    pub fn view(&self) -> Mat4 {
        Mat4::from_rotation_translation(self.rotation, Vec3::NEG_Z * DISTANCE)
    }

    /// Zooming changes the field of view, so the eye never enters the model and no clip plane cuts
    /// it.
    pub fn projection(&self, size: Vec2) -> Mat4 {
        let (near, far) = (DISTANCE - 1.5, DISTANCE + 1.5);
        let half = size / 2.0 * self.pixel_size(size);
        let (low, high) = ((self.centre - half) * near, (self.centre + half) * near);
        Mat4::frustum_rh_gl(low.x, high.x, low.y, high.y, near, far)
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

fn turntable(turns: f32) -> Quat {
    Quat::from_rotation_x(PITCH) * Quat::from_rotation_y(YAW + TAU * turns)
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
