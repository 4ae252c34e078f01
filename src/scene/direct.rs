//! A *direct* draw goes to the driver as the program sent it, under a shader of ours that does what
//! the texture units would and then styles the result. It needs no triangles, so it serves whatever
//! a material cannot express: combiners, skies, smoke, lines and points.

use glam::Vec4;
use smallvec::SmallVec;

use super::tone::Lights;
use crate::math::Rect;
use crate::state::{Channels, Combiner, Fog, Texture};

/// The most textures of one draw that are replaced by our simplified copies.
pub const MOST_SIMPLIFIED: usize = 3;

/// The fixed-function state that a direct draw's shader stands in for.
pub struct DirectState {
    pub stages: SmallVec<[Stage; 2]>,
    /// The textures that stages take from our simplified copies.
    pub simplified: SmallVec<[Texture; 2]>,
    pub blend: Blend,
    pub coloring: Coloring,
    pub fog: Option<Fog>,
    /// The alpha along which the textures cut out a shape, if they do.
    pub cutoff: Option<f32>,
    pub is_points: bool,
    /// The draw is blended and depth-tested in such a way that a stroke can stand in for its lines.
    pub can_be_stroke: bool,
    /// The current colour before the draw.
    pub color: Vec4,
    pub clear_color: Vec4,
    pub viewport: Rect,
    /// The length in object space that covers one pixel where clip `w` is one.
    pub pixel_size: f32,
    pub is_mirrored: bool,
    pub is_turned: bool,
    pub writes_depth: bool,
    /// A texture has been drawn or copied into, and so may hold the scene.
    pub reads_picture: bool,
}

/// An enabled texture unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stage {
    pub unit: u8,
    pub target: u32,
    pub mode: u32,
    /// The combiners for colour and for alpha, if the mode uses them.
    pub combiners: Option<[Combiner; 2]>,
    /// The mode in which each coordinate is generated, or zero.
    pub generators: [u32; 4],
    /// `None` if only the driver knows the texture's format, and whether it is complete.
    pub channels: Option<Channels>,
    /// The stage's index in [`DirectState::simplified`].
    pub simplified: Option<u8>,
}

/// Where vertices get their colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Coloring {
    Plain,
    /// Lighting is on with no light, which leaves the GL material's ambient and emitted colour.
    Ambient,
    Lit {
        lights: Lights,
        is_flat: bool,
    },
}

/// What the blend function makes of a fragment's colour `c` and alpha `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blend {
    Opaque,
    Over,
    /// Over, with the colour already multiplied by alpha.
    Premultiplied,
    /// Adds `c`, or `c * a`.
    Add {
        by_alpha: bool,
    },
    /// Multiplies by `c`.
    Multiply,
    /// Multiplies by `2 * c`.
    MultiplyTwice,
    /// Multiplies by `1 + c`.
    Brighten,
    /// Multiplies by `1 - c`.
    DarkenByColor,
    /// Multiplies by `1 - a`.
    DarkenByAlpha,
    Other,
}

impl Blend {
    pub fn multiplies(self) -> bool {
        use Blend::*;
        matches!(self, Multiply | MultiplyTwice | Brighten | DarkenByColor | DarkenByAlpha)
    }
}
