//! What a draw is for.

use crate::style::RuledRole;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Opaque and depth-tested triangles, which are shaded and inked.
    Surface,
    /// Triangles with holes in their texture, which are shaded and inked along those holes.
    CutOut,
    /// A surface's geometry again, blended to multiply.
    LightPass { scale: f32, is_inverted: bool },
    /// A surface's geometry again, lit and blended to add: one more light.
    AddedLight,
    /// A surface's geometry again, blended by alpha: a second texture on terrain, say.
    Layer,
    /// A surface's geometry again, blended to brighten: a reflection, which styled shading omits.
    Sheen,
    /// Opaque 3D polygons that write no depth, and so get no lines.
    Depthless,
    /// Particles, translucent polygons and any other drawing that fits no other role.
    Effect,
    /// A model that a matrix has flattened onto the ground.
    Shadow,
    /// The program's own lines and points.
    Line,
    /// Polygons in the background's colour, which are there to hide the program's lines.
    Mask,
    /// What lies behind the whole scene, however it is drawn.
    Sky,
    /// A 2D picture that fills the viewport before the scene.
    Background,
    /// Other 2D drawing, such as a HUD.
    Overlay,
    /// A draw that serves another purpose, such as picking, a query or a mask, or that only the
    /// driver can run.
    Helper,
    /// A draw that uses the program's own shaders.
    ShaderDrawn,
}

impl From<RuledRole> for Role {
    fn from(role: RuledRole) -> Self {
        match role {
            RuledRole::Surface => Self::Surface,
            RuledRole::CutOut => Self::CutOut,
            RuledRole::Effect => Self::Effect,
            RuledRole::Shadow => Self::Shadow,
            RuledRole::Sky => Self::Sky,
            RuledRole::Background => Self::Background,
            RuledRole::Overlay => Self::Overlay,
        }
    }
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Surface => "surface",
            Self::CutOut => "cut-out",
            Self::LightPass { .. } => "light pass",
            Self::AddedLight => "added light",
            Self::Layer => "layer",
            Self::Sheen => "sheen",
            Self::Depthless => "depthless",
            Self::Effect => "effect",
            Self::Shadow => "shadow",
            Self::Line => "line",
            Self::Mask => "mask",
            Self::Sky => "sky",
            Self::Background => "background",
            Self::Overlay => "overlay",
            Self::Helper => "helper",
            Self::ShaderDrawn => "shader-drawn",
        }
    }

    /// The role's colour in the style `debug`. The image level has that of shader-drawn draws.
    pub const fn color(self) -> [u8; 3] {
        match self {
            Self::Surface | Self::LightPass { .. } | Self::AddedLight | Self::Sheen => {
                [70, 210, 90]
            }
            Self::CutOut => [250, 230, 50],
            Self::Layer => [20, 140, 130],
            Self::Depthless => [160, 110, 70],
            Self::Effect => [255, 130, 20],
            Self::Shadow | Self::Mask => [110, 110, 120],
            Self::Line => [240, 40, 40],
            Self::Sky => [110, 190, 255],
            Self::Background => [50, 70, 220],
            Self::ShaderDrawn | Self::Overlay | Self::Helper => [220, 80, 230],
        }
    }

    pub fn is_solid(self) -> bool {
        matches!(self, Self::Surface | Self::CutOut)
    }

    /// Whether the draw may be a surface's geometry again.
    pub fn may_be_pass(self) -> bool {
        matches!(
            self,
            Self::LightPass { .. } | Self::AddedLight | Self::Layer | Self::Sheen | Self::Effect
        )
    }
}
