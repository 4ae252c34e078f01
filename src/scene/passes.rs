//! What ties a draw to the other draws of the same triangles. `multipass` reads these ties.

/// A triangle of a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Face {
    pub draw: u32,
    pub triangle: u32,
}

/// A texture that multiplies a triangle: a factor of the draw that `face` is in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextureLink {
    pub face: Face,
    pub factor: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TextureLinks {
    pub base: Option<TextureLink>,
    pub light: Option<TextureLink>,
}

/// How a draw is tied to the others on the same triangles.
#[derive(Default)]
pub struct Passes {
    /// For each triangle; empty until a light pass lies on any.
    pub links: Vec<TextureLinks>,
    /// For each triangle of a pass, the surface or layer that it lies on.
    pub under: Vec<Face>,
    /// How many sheens over it are left out.
    pub sheens: f32,
    /// The surfaces under this light pass take it over.
    pub is_absorbed: bool,
}
