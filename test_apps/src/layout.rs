//! Where things are and what colour they have: the apps draw by these, and the tests probe by them.
//! Colours stay clear of red, green, blue and magenta, which the tests keep for ink.

use glam::{Mat4, Vec3, vec3};

use crate::shapes::{self, Quad};
use crate::view::{Rect, SIZE, View};

pub type Rgb = [u8; 3];

pub const WHITE: Rgb = [255; 3];
pub const BLACK: Rgb = [0; 3];
pub const GREY: Rgb = [153; 3];
pub const YELLOW: Rgb = [255, 255, 0];
pub const CYAN: Rgb = [0, 255, 255];
pub const KHAKI: Rgb = [160, 160, 90];
pub const TEAL: Rgb = [100, 155, 145];

/// Towards the one light, in eye space.
pub const LIGHT: Vec3 = vec3(0.48, 0.36, 0.8);

/// Distances of the unit sphere, where it is about 160, 80 and 10 pixels across.
pub const NEAR_SPHERE: f32 = 5.0;
pub const FAR_SPHERE: f32 = 10.0;
pub const TINY_SPHERE: f32 = 80.0;
/// Rings of a sphere that looks round, and of one whose facets can be probed.
pub const FINE: usize = 32;
pub const COARSE: usize = 8;

pub const LEFT_HALF: Rect = Rect::new(0, 0, SIZE / 2, SIZE);
/// Below the cube and its ink.
pub const FOOTER: Rect = Rect::new(0, 0, SIZE, 40);
pub const ABOVE_FOOTER: Rect = Rect::new(0, FOOTER.height, SIZE, SIZE - FOOTER.height);
pub const INSET: Rect = Rect::new(30, 50, 260, 250);
/// What the reference pictures show. The whole window would make their files too large.
pub const SHOWCASE: Rect = Rect::new(60, 60, 200, 200);
/// Across the cube's ridges and both sides of its outline.
pub const BANNER: Rect = Rect::new(20, 150, 280, 40);

/// Of the faces of the cube that look along x, y and z, where they differ.
pub const FACE_COLORS: [Rgb; 3] = [KHAKI, TEAL, GREY];

pub const ROOM_SIZE: f32 = 6.0;
/// Where linear fog, which starts at the eye, hides everything.
pub const FOG_END: f32 = 14.0;

/// Looks down at the origin from the side of +x, +y and +z.
pub fn corner_view() -> View {
    let turn = Mat4::from_rotation_x(30f32.to_radians()) * Mat4::from_rotation_y(-0.6);
    View::from_distance(7.0).with_model(turn)
}

/// A square that [`wall_view`] shows from pixel 80 to pixel 240.
pub fn wall() -> Quad {
    shapes::square(Vec3::ZERO, Vec3::X, Vec3::Y)
}

pub fn wall_view() -> View {
    View::from_distance(5.0)
}

pub fn tilted_wall_view() -> View {
    wall_view().with_model(Mat4::from_axis_angle(vec3(0.6, 0.64, 0.48), 0.8))
}

/// A unit sphere that floats over the floor of the room, clear of its valleys.
pub fn ball_view(viewport: Rect) -> View {
    let place = Mat4::from_translation(vec3(0.0, -0.75, -4.0));
    View::perspective(viewport, place * Mat4::from_scale(Vec3::splat(0.4)))
}

pub fn face_color(normal: Vec3) -> Rgb {
    FACE_COLORS[normal.abs().max_position()]
}

/// The outline of an L in the plane of the [`wall`], and that of a hole in it.
pub fn contours() -> [Vec<Vec3>; 2] {
    let outer = [(-1.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.2, 0.0), (0.2, 1.0), (-1.0, 1.0)];
    let hole = [(-0.7, -0.7), (-0.7, -0.1), (-0.1, -0.1), (-0.1, -0.7)];
    [&outer[..], &hole].map(|points| points.iter().map(|&(x, y)| vec3(x, y, 0.0)).collect())
}

/// Radians anticlockwise, of the tube that is aslant.
pub const TUBE_TILT: f32 = 0.7;

/// A box that stands before the [`wall`]'s upper side, and hides its middle.
pub fn box_before_wall() -> View {
    let place = Mat4::from_translation(vec3(0.0, 0.8, 1.0));
    wall_view().with_model(place * Mat4::from_scale(Vec3::splat(0.3)))
}

/// A bar that passes through the cube, and comes out of its face at z = 1.
pub fn bar_through_cube() -> View {
    corner_view().with_model(Mat4::from_scale(vec3(0.5, 0.5, 1.5)))
}
