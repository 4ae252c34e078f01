//! Cameras. Pixels count from the bottom left, as in GL.

use glam::{Mat4, Vec2, Vec3, vec2};

use crate::gl::*;

/// Width and height of every window.
pub const SIZE: i32 = 320;
pub const PIXEL_COUNT: usize = (SIZE * SIZE) as usize;
/// Pixels covered by one unit at a distance of one.
pub const FOCAL_LENGTH: f32 = 400.0;
const NEAR: f32 = 1.0;
const FAR: f32 = 100.0;

#[derive(Clone, Copy, Debug)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub const WINDOW: Self = Self::new(0, 0, SIZE, SIZE);

    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self { x, y, width, height }
    }

    pub fn min(self) -> Vec2 {
        vec2(self.x as f32, self.y as f32)
    }

    pub fn size(self) -> Vec2 {
        vec2(self.width as f32, self.height as f32)
    }

    pub fn center(self) -> Vec2 {
        self.min() + self.size() / 2.0
    }

    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min()).all() && point.cmplt(self.min() + self.size()).all()
    }

    /// The centre of each pixel.
    pub fn pixels(self) -> impl Iterator<Item = Vec2> {
        let pixel = move |x, y| self.min() + vec2(x as f32, y as f32) + 0.5;
        (0..self.height).flat_map(move |y| (0..self.width).map(move |x| pixel(x, y)))
    }
}

#[derive(Clone, Copy)]
pub struct View {
    pub viewport: Rect,
    pub projection: Mat4,
    pub modelview: Mat4,
}

impl View {
    pub fn perspective(viewport: Rect, modelview: Mat4) -> Self {
        let size = viewport.size();
        let field = 2.0 * (size.y / 2.0 / FOCAL_LENGTH).atan();
        let projection = Mat4::perspective_rh_gl(field, size.x / size.y, NEAR, FAR);
        Self { viewport, projection, modelview }
    }

    /// Straight at the origin from this far away.
    pub fn from_distance(distance: f32) -> Self {
        Self::perspective(Rect::WINDOW, Mat4::from_translation(Vec3::NEG_Z * distance))
    }

    /// One unit to a pixel.
    pub fn flat() -> Self {
        let projection = Mat4::orthographic_rh_gl(0.0, SIZE as f32, 0.0, SIZE as f32, -1.0, 1.0);
        Self { viewport: Rect::WINDOW, projection, modelview: Mat4::IDENTITY }
    }

    pub fn orthographic(self) -> Self {
        Self { projection: Mat4::orthographic_rh_gl(-3.0, 3.0, -3.0, 3.0, NEAR, 13.0), ..self }
    }

    pub fn within(self, viewport: Rect) -> Self {
        Self::perspective(viewport, self.modelview)
    }

    /// The same camera, on a model that is transformed first.
    pub fn with_model(self, transform: Mat4) -> Self {
        Self { modelview: self.modelview * transform, ..self }
    }

    pub fn pixel(&self, point: Vec3) -> Vec2 {
        let device = (self.projection * self.modelview).project_point3(point).truncate();
        self.viewport.center() + device * self.viewport.size() / 2.0
    }

    pub fn distance(&self, point: Vec3) -> f32 {
        -self.modelview.transform_point3(point).z
    }

    pub fn load(&self) {
        let Rect { x, y, width, height } = self.viewport;
        glViewport(x, y, width, height);
        for (mode, matrix) in [(GL_PROJECTION, self.projection), (GL_MODELVIEW, self.modelview)] {
            glMatrixMode(mode);
            // SAFETY: the array holds the sixteen floats that GL reads.
            unsafe { glLoadMatrixf(matrix.to_cols_array().as_ptr()) };
        }
    }
}
