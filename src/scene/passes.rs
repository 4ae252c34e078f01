//! The links between draws of the same triangles. `multipass` works them out and reads them.

/// A triangle of a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face {
    pub draw: u32,
    pub triangle: u32,
}

/// A texture that multiplies a triangle. `factor` indexes the factors of `face`'s draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextureLink {
    pub face: Face,
    pub factor: u8,
}

/// The base texture and the lightmap of a triangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextureLinks {
    pub base: Option<TextureLink>,
    pub light: Option<TextureLink>,
}

/// How a draw is linked to the other draws of the same triangles.
#[derive(Clone, Default)]
pub struct Passes {
    /// The texture links of each triangle. The list is empty until the draw absorbs a light pass.
    pub links: Vec<TextureLinks>,
    /// For each triangle of a pass, the surface or layer that it lies on.
    pub under: Vec<Face>,
    /// The number of sheen passes over the draw. Those passes are left out.
    pub sheens: f32,
    /// A later pass adds a light to the draw. For such a pass itself, an earlier one has added another.
    pub has_added_light: bool,
    /// The draw is a light pass that has been folded into the surfaces under it.
    pub is_absorbed: bool,
}
