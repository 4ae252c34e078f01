//! What a draw is for.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Opaque and depth-tested triangles, which are shaded and inked.
    Surface,
    /// Alpha-tested triangles, which are shaded but get no lines round their geometry.
    CutOut,
    /// A surface's geometry again, blended to multiply.
    LightPass { scale: f32, is_inverted: bool },
    /// A surface's geometry again, blended by alpha: a second texture on terrain, say.
    Layer,
    /// A surface's geometry again, blended to brighten: a reflection, which styled shading omits.
    Sheen,
    /// Particles, translucent polygons and any other drawing that fits no other role.
    Effect,
    /// Background, such as opaque polygons that write no depth.
    Sky,
    /// 2D drawing with no depth test, such as a HUD.
    Overlay,
    /// A draw that serves another purpose, such as picking, a query or a mask, or that only the
    /// driver can run.
    Helper,
    /// A draw that uses the program's own shaders.
    ShaderDrawn,
}

impl Role {
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Surface | Self::CutOut)
    }
}
