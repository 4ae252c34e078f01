//! The matrix stacks.

use glam::{DMat4, DVec3, DVec4, Mat4};
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::xxh3_64;

use super::{Accepted, require};
use crate::gl::table::Family;
use crate::gl::{self, client::UNITS};
use crate::record::Command;

struct Stack {
    top: Mat4,
    below: Vec<Mat4>,
    max_depth: usize,
}

pub struct Matrices {
    modelview: Stack,
    projection: Stack,
    texture: [Stack; UNITS],
    pub reads: MatrixReads,
}

/// Tells whether the program gives OpenGL the very matrices that it has read from it.
#[derive(Default)]
pub struct MatrixReads {
    /// Hashes of the matrices that the program has read in this frame.
    read: FxHashSet<u64>,
    pub are_given_back: bool,
}

impl MatrixReads {
    /// Past this many reads we stop keeping hashes, and assume that matrices are given back.
    const MOST_IN_A_FRAME: usize = 1 << 18;

    pub fn note(&mut self, columns: &[f64]) {
        self.are_given_back |= self.read.len() >= Self::MOST_IN_A_FRAME;
        if !self.are_given_back {
            self.read.insert(Self::hash(DMat4::from_cols_slice(columns).as_mat4()));
        }
    }

    /// Returns whether the frame that has ended had any reads.
    pub fn next_frame(&mut self) -> bool {
        let had_any = !self.read.is_empty();
        self.read.clear();
        had_any
    }

    fn note_given(&mut self, matrix: Mat4) {
        self.are_given_back |= !self.read.is_empty() && self.read.contains(&Self::hash(matrix));
    }

    fn hash(matrix: Mat4) -> u64 {
        xxh3_64(bytemuck::bytes_of(&matrix))
    }
}

impl Matrices {
    pub(super) fn new([modelview, projection, texture]: [usize; 3]) -> Self {
        let stack = |max_depth| Stack { top: Mat4::IDENTITY, below: Vec::new(), max_depth };
        let texture = std::array::from_fn(|_| stack(texture));
        Self {
            modelview: stack(modelview),
            projection: stack(projection),
            texture,
            reads: MatrixReads::default(),
        }
    }

    pub fn modelview(&self) -> Mat4 {
        self.modelview.top
    }

    /// The modelview stack, from the bottom to the top.
    pub fn modelview_stack(&self) -> impl Iterator<Item = Mat4> {
        self.modelview.below.iter().copied().chain([self.modelview.top])
    }

    pub fn projection(&self) -> Mat4 {
        self.projection.top
    }

    pub fn texture(&self, unit: usize) -> Mat4 {
        self.texture[unit].top
    }

    pub(super) fn apply(&mut self, command: &Command, mode: u32, unit: usize) -> Accepted {
        let stack = match mode {
            gl::MODELVIEW => &mut self.modelview,
            gl::PROJECTION => &mut self.projection,
            gl::TEXTURE => self.texture.get_mut(unit)?,
            _ => return None,
        };
        match command.family() {
            Family::PushMatrix => {
                require(stack.below.len() + 1 < stack.max_depth)?;
                stack.below.push(stack.top);
            }
            Family::PopMatrix => stack.top = stack.below.pop()?,
            Family::LoadIdentity => stack.top = Mat4::IDENTITY,
            Family::LoadMatrix | Family::LoadTransposeMatrix => {
                stack.top = operand(command)?.as_mat4();
                self.reads.note_given(stack.top);
            }
            Family::MultMatrix | Family::MultTransposeMatrix => {
                let given = operand(command)?.as_mat4();
                self.reads.note_given(given);
                stack.top *= given;
            }
            _ => stack.top *= operand(command)?.as_mat4(),
        }
        Some(())
    }
}

fn operand(command: &Command) -> Option<DMat4> {
    let values = command.numbers().values;
    let [left, right, bottom, top, near, far, ..] = values;
    let is_box = left != right && bottom != top && near != far;
    Some(match command.family() {
        Family::LoadMatrix | Family::MultMatrix => DMat4::from_cols_array(&values),
        Family::LoadTransposeMatrix | Family::MultTransposeMatrix => {
            DMat4::from_cols_array(&values).transpose()
        }
        Family::Translate => DMat4::from_translation(DVec3::from_slice(&values)),
        Family::Scale => DMat4::from_diagonal(DVec3::from_slice(&values).extend(1.0)),
        Family::Rotate => match DVec3::from_slice(&values[1..]).try_normalize() {
            Some(axis) => DMat4::from_axis_angle(axis, values[0].to_radians()),
            None => DMat4::IDENTITY,
        },
        Family::Ortho => {
            require(is_box)?;
            DMat4::orthographic_rh_gl(left, right, bottom, top, near, far)
        }
        Family::Frustum => {
            require(is_box && near > 0.0 && far > 0.0)?;
            let (width, height, depth) = (right - left, top - bottom, far - near);
            DMat4::from_cols(
                DVec4::X * 2.0 * near / width,
                DVec4::Y * 2.0 * near / height,
                DVec4::new(
                    (right + left) / width,
                    (top + bottom) / height,
                    -(far + near) / depth,
                    -1.0,
                ),
                DVec4::Z * -2.0 * far * near / depth,
            )
        }
        _ => DMat4::IDENTITY,
    })
}
