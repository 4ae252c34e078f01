//! What a draw is for.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Styled and inked.
    Surface,
    /// Alpha-tested: styled, with no ink round the quad.
    CutOut,
    /// A surface's geometry again, blended to multiply.
    LightPass {
        scale: f32,
        is_inverted: bool,
    },
    /// A surface's geometry again, blended by alpha: a second texture on terrain, say.
    Layer,
    /// The same again, blended to brighten: a reflection, which flat shading does without.
    Sheen,
    Effect,
    Sky,
    Overlay,
    Helper,
    ShaderDrawn,
}

impl Role {
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Surface | Self::CutOut)
    }
}
