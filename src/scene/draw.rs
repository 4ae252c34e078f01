//! A draw: geometry, with as much of the state as it takes to shade and ink it later.

use std::sync::Arc;

use glam::{Mat4, Vec2, Vec3};

use super::material::{Material, TextureInput};
use super::passes::Passes;
use super::role::Role;
use super::tone::{Baked, Lights};
use crate::math::Camera;
use crate::mesh::{AttributeMask, Attributes, Geometry, Mesh, VERTEX_UNITS};
use crate::state::Texture;
use crate::style::SurfaceClass;

pub struct Draw {
    pub geometry: Arc<Geometry>,
    pub modelview: Mat4,
    pub role: Role,
    /// `None` if we cannot shade it. It still gets its ink.
    pub material: Option<Material>,
    /// Without a recipe, the unit and texture that we can at least simplify.
    pub evident_base: Option<(usize, Texture)>,
    pub lights: Option<Lights>,
    pub has_normals: bool,
    pub culling: Culling,
    pub is_front_clockwise: bool,
    /// It is blended by adding its colour.
    pub is_additive: bool,
    /// [`Textures::clock`] when it was made.
    pub clock: u64,
    /// Its place in the view's stages, and in the timeline.
    pub subpass: usize,
    pub step: usize,
    pub passes: Passes,
    pub welded: Option<DrawMesh>,
    pub class: SurfaceClass,
    /// It is a surface of a 3D view, or a pass over one, so a style may change it.
    pub is_styled: bool,
    pub plan: DrawPlan,
    /// Earlier draws cover all of it, so it is left out.
    pub is_hidden: bool,
    /// It does nothing where it fails the depth test, and its depths are those of its triangles.
    pub has_plain_depth: bool,
    /// It writes the depth of every pixel that passes.
    pub is_dense: bool,
    /// The attributes of every vertex that has none of its own.
    pub inherited: Attributes,
    /// Each triangle takes its colour and normal from its last vertex.
    pub is_flat: bool,
}

/// What shading needs to know of a draw's object.
#[derive(Clone)]
pub struct DrawMesh {
    pub mesh: Arc<Mesh>,
    pub hash: u64,
    pub first_triangle: usize,
    pub baked: Option<Baked>,
}

/// What the painter does in place of a draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawPlan {
    Keep,
    /// Keep it, a hair nearer, so that it cannot fight with our copy of its surface.
    KeepOnTop,
    /// Keep it, with its evident base texture simplified.
    KeepSimplified,
    /// Keep it, and blend rim lines over it: the style draws those but does no shading.
    KeepWithRim,
    Skip,
    Paint,
    /// Paint the surfaces under this pass again: it came too late for their first painting.
    Repaint,
}

/// Which windings in the window are culled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Culling {
    pub clockwise: bool,
    pub anticlockwise: bool,
}

impl Culling {
    /// `faces_eye` says that a face is anticlockwise to the viewer.
    #[inline]
    pub fn hides(self, faces_eye: bool, camera: &Camera) -> bool {
        if faces_eye == camera.is_mirrored { self.clockwise } else { self.anticlockwise }
    }
}

impl Draw {
    pub fn triangle_count(&self) -> usize {
        self.geometry.triangles.len()
    }

    /// Whether it hides what is drawn behind it later.
    pub fn occludes(&self) -> bool {
        self.role == Role::Surface && self.has_plain_depth && self.is_dense && !self.is_hidden
    }

    /// Whether its vertex colours could be light that the program worked out itself.
    pub fn may_be_baked(&self) -> bool {
        let uses_color = self.material.as_ref().is_some_and(|material| material.uses_color);
        uses_color && self.lights.is_none() && self.geometry.per_vertex.has(AttributeMask::COLOR)
    }

    pub fn factors(&self) -> &[TextureInput] {
        self.material.as_ref().map_or(&[], |material| &material.factors)
    }

    /// Every texture that we know it to use.
    pub fn textures(&self) -> impl Iterator<Item = &Texture> {
        let glow = self.material.iter().flat_map(|material| &material.glow);
        let sampled = self.factors().iter().chain(glow).map(|input| &input.texture);
        sampled.chain(self.evident_base.as_ref().map(|(_, texture)| texture))
    }

    /// One attribute at a triangle's corners.
    #[inline]
    fn at_corners<T: Copy>(
        &self,
        triangle: usize,
        attribute: AttributeMask,
        read: impl Fn(&Attributes) -> T,
    ) -> [T; 3] {
        self.geometry.triangles[triangle]
            .map(|vertex| read(self.source(vertex as usize, attribute)))
    }

    #[inline]
    fn shaded<T: Copy>(&self, corners: [T; 3]) -> [T; 3] {
        if self.is_flat { [corners[2]; 3] } else { corners }
    }

    #[inline]
    pub fn colors(&self, triangle: usize) -> [glam::Vec4; 3] {
        self.shaded(self.at_corners(triangle, AttributeMask::COLOR, |vertex| vertex.color))
    }

    #[inline]
    pub fn normals(&self, triangle: usize) -> [Vec3; 3] {
        self.shaded(self.at_corners(triangle, AttributeMask::NORMAL, |vertex| vertex.normal))
    }

    /// Whether a vertex is the same in every triangle that it is a corner of.
    pub fn shares_vertices(&self) -> bool {
        let per_vertex = self.geometry.per_vertex;
        !self.is_flat
            || !(per_vertex.has(AttributeMask::COLOR) || per_vertex.has(AttributeMask::NORMAL))
    }

    /// Where one attribute of a vertex is to be read.
    #[inline]
    pub fn source(&self, vertex: usize, attribute: AttributeMask) -> &Attributes {
        if self.geometry.per_vertex.has(attribute) {
            &self.geometry.attributes[vertex]
        } else {
            &self.inherited
        }
    }

    #[inline]
    pub fn coordinates_at(&self, input: &TextureInput, vertex: usize) -> Vec2 {
        let unit = input.unit.min(VERTEX_UNITS - 1);
        let per_vertex = self.source(vertex, AttributeMask::coordinates(unit)).coordinates[unit];
        let Some(tex_gen) = &input.tex_gen else { return per_vertex };
        tex_gen.apply(
            per_vertex,
            self.geometry.positions[vertex],
            self.source(vertex, AttributeMask::NORMAL).normal,
        )
    }

    #[inline]
    pub fn coordinates(&self, input: &TextureInput, triangle: usize) -> [Vec2; 3] {
        self.geometry.triangles[triangle].map(|vertex| self.coordinates_at(input, vertex as usize))
    }
}
