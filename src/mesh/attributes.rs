//! What a vertex has besides its position.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

/// The number of texture units whose coordinates we keep. A draw that uses a later unit keeps its
/// own shading.
pub const VERTEX_UNITS: usize = 3;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Attributes {
    pub color: Vec4,
    pub normal: Vec3,
    pub coordinates: [Vec2; VERTEX_UNITS],
    /// Zeros in place of padding, so that vertices can be hashed as bytes.
    pub unused: [u32; 3],
}

/// A set of vertex attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AttributeMask(pub u8);

impl AttributeMask {
    pub const COLOR: Self = Self(1);
    pub const NORMAL: Self = Self(2);

    pub fn coordinates(unit: usize) -> Self {
        Self(if unit < VERTEX_UNITS { 4 << unit } else { 0 })
    }

    pub fn has(self, attribute: Self) -> bool {
        self.0 & attribute.0 != 0
    }

    pub fn add(&mut self, attribute: Self) {
        self.0 |= attribute.0;
    }
}

pub fn is_translucent(color: Vec4) -> bool {
    color.w < 0.998
}
