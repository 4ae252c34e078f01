//! What the painters of surfaces, lines and paper all read.

use crate::scene::View;
use crate::state::Textures;
use crate::style::Style;

#[derive(Clone, Copy)]
pub struct PaintInputs<'a> {
    pub view: &'a View,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
    /// Quads must not be left for the driver to split.
    pub sends_triangles: bool,
}
