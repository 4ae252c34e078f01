//! What happens to a polygon after its vertices: culling, fog, tests and blending.

use glam::{Vec3, Vec4, Vec4Swizzles};

use super::{Accepted, one_of, require};
use crate::gl;
use crate::gl::table::Family;
use crate::math::Rect;
use crate::record::{Command, Numbers};

/// The arguments of `glViewport` or `glScissor`, if they are valid.
pub(super) fn rect(numbers: &Numbers) -> Option<Rect> {
    let rect = Rect::from([0, 1, 2, 3].map(|at| numbers.int(at)));
    (rect.width >= 0 && rect.height >= 0).then_some(rect)
}

pub(super) fn comparison(function: u32) -> Option<u32> {
    (gl::NEVER..=gl::ALWAYS).contains(&function).then_some(function)
}

#[derive(Clone, Copy, Debug)]
pub struct Polygon {
    pub cull_face: u32,
    pub front_face: u32,
    /// Whether the polygon mode is `FILL`, for front faces and for back faces.
    pub is_filled: [bool; 2],
}

impl Polygon {
    pub(super) fn new() -> Self {
        Self { cull_face: gl::BACK, front_face: gl::CCW, is_filled: [true; 2] }
    }

    pub(super) fn apply(&mut self, command: &Command) -> Accepted {
        let numbers = command.numbers();
        let face = || one_of(numbers.uint(0), &[gl::FRONT, gl::BACK, gl::FRONT_AND_BACK]);
        match command.family() {
            Family::CullFace => self.cull_face = face()?,
            Family::FrontFace => self.front_face = one_of(numbers.uint(0), &[gl::CW, gl::CCW])?,
            _ => {
                let fills = one_of(numbers.uint(1), &[gl::POINT, gl::LINE, gl::FILL])? == gl::FILL;
                let [front, back] = self.is_filled;
                self.is_filled = match face()? {
                    gl::FRONT => [fills, back],
                    gl::BACK => [front, fills],
                    _ => [fills; 2],
                };
            }
        }
        Some(())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ColorBuffer {
    /// The source and destination blend factors.
    pub blend_factors: (u32, u32),
    pub blend_equation: u32,
    pub alpha_function: u32,
    pub alpha_reference: f32,
    pub mask: [bool; 4],
    pub clear_color: Vec4,
    pub draw_buffer: u32,
}

impl ColorBuffer {
    pub(super) fn new(draw_buffer: u32) -> Self {
        Self {
            blend_factors: (gl::ONE, gl::ZERO),
            blend_equation: gl::FUNC_ADD,
            alpha_function: gl::ALWAYS,
            alpha_reference: 0.0,
            mask: [true; 4],
            clear_color: Vec4::ZERO,
            draw_buffer,
        }
    }

    pub(super) fn apply(&mut self, command: &Command) -> Accepted {
        let numbers = command.numbers();
        let first = numbers.uint(0);
        match command.family() {
            Family::AlphaFunc => {
                (self.alpha_function, self.alpha_reference) = (comparison(first)?, numbers.float(1))
            }
            Family::ClearColor => self.clear_color = numbers.vec4(0),
            Family::ColorMask => self.mask = [0, 1, 2, 3].map(|at| numbers.uint(at) != 0),
            Family::BlendEquation => {
                self.blend_equation = first;
                require(first == gl::FUNC_ADD)?;
            }
            Family::DrawBuffer => {
                require(std::mem::replace(&mut self.draw_buffer, first) == first)?;
            }
            _ => {
                self.blend_factors = (first, numbers.uint(1));
                let is_plain = |at| {
                    matches!(
                        numbers.uint(at),
                        gl::ZERO | gl::ONE | gl::SRC_COLOR..=gl::ONE_MINUS_DST_COLOR
                    )
                };
                require((0..numbers.count).all(is_plain))?;
            }
        }
        Some(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub mode: u32,
    pub color: Vec3,
    /// Fog is computed from depth, and not from fog coordinates.
    pub follows_depth: bool,
    density: f32,
    start: f32,
    end: f32,
}

impl Fog {
    pub(super) fn new() -> Self {
        Self {
            mode: gl::EXP,
            color: Vec3::ZERO,
            follows_depth: true,
            density: 1.0,
            start: 0.0,
            end: 1.0,
        }
    }

    /// The fraction of a colour that gets through the fog from this distance.
    pub fn visibility(&self, distance: f32) -> f32 {
        let visibility = match self.mode {
            gl::LINEAR if self.end == self.start => 1.0,
            gl::LINEAR => (self.end - distance) / (self.end - self.start),
            gl::EXP => (-self.density * distance).exp(),
            _ => (-(self.density * distance).powi(2)).exp(),
        };
        visibility.clamp(0.0, 1.0)
    }

    pub(super) fn apply(&mut self, command: &Command) -> Accepted {
        let numbers = command.numbers();
        match numbers.uint(0) {
            gl::FOG_MODE => self.mode = one_of(numbers.uint(1), &[gl::LINEAR, gl::EXP, gl::EXP2])?,
            gl::FOG_DENSITY => self.density = Some(numbers.float(1)).filter(|&it| it >= 0.0)?,
            gl::FOG_START => self.start = numbers.float(1),
            gl::FOG_END => self.end = numbers.float(1),
            gl::FOG_COLOR if numbers.count == 5 => {
                self.color = numbers.vec4(1).xyz() / command.element().unit();
            }
            gl::FOG_COORD_SRC => {
                let source = one_of(numbers.uint(1), &[gl::FRAGMENT_DEPTH, gl::FOG_COORD])?;
                self.follows_depth = source == gl::FRAGMENT_DEPTH;
            }
            _ => return None,
        }
        Some(())
    }
}
