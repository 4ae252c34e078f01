//! A draw: geometry, with as much of the state as it takes to shade and ink it later.

use std::sync::Arc;

use glam::{Mat4, Vec2, Vec3, Vec4};

use super::direct::DirectState;
use super::label::Subject;
use super::material::{Material, TextureInput};
use super::passes::Passes;
use super::raster_state::RasterState;
use super::role::Role;
use super::tone::{Baked, Lights};
use crate::math::Camera;
use crate::mesh::{AttributeMask, Attributes, Geometry, Mesh, VERTEX_UNITS};
use crate::state::Texture;
use crate::style::SurfaceClass;

#[derive(Clone)]
pub struct Draw {
    pub geometry: Arc<Geometry>,
    pub modelview: Mat4,
    /// The vertices came in clip space, so the geometry, modelview and projection are our own.
    pub is_unprojected: bool,
    pub role: Role,
    pub subject: Subject,
    /// `None` if a material cannot express the draw's colour, so that it must be painted directly.
    pub material: Option<Material>,
    /// What it takes to paint the draw directly. `None` for a draw that is sure not to need that.
    pub direct: Option<Arc<DirectState>>,
    /// The alpha along which a cut-out's shape is inked.
    pub cutoff: Option<f32>,
    /// The draw is the opaque part of the cut-out that follows it, and is there only for its lines.
    pub is_outline: bool,
    /// The draw is plain black on a black background. It is a mask unless light is added to it.
    pub is_black: bool,
    /// Lighting is on with no light.
    pub is_ambient: bool,
    /// For a draw with no material, the unit and the base texture, for exports.
    pub fallback_base: Option<(usize, Texture)>,
    /// `None` if GL's lights do not affect the draw's colour.
    pub lights: Option<Lights>,
    pub has_normals: bool,
    /// The draw was captured from a shader that reads a base texture.
    pub has_shader_texture: bool,
    pub culling: Culling,
    pub is_front_clockwise: bool,
    /// The draw is blended by adding its colour to the framebuffer.
    pub is_additive: bool,
    /// The value of [`crate::state::Textures::clock`] when the program made the draw.
    pub clock: u64,
    /// The index of the draw's subpass in the view. Only a solid draw has a subpass.
    pub subpass: usize,
    /// The index of the draw's step in the timeline.
    pub step: usize,
    pub passes: Passes,
    /// The mesh of the draw's object. `None` if shading does not need a mesh.
    pub welded: Option<DrawMesh>,
    pub class: SurfaceClass,
    /// The draw is a surface of a 3D view, or a pass over a surface, so a style may change it.
    pub is_styled: bool,
    pub plan: DrawPlan,
    /// The draw is outside the view or behind earlier draws, so it is left out.
    pub is_hidden: bool,
    /// The draw has no stencil test and no polygon offset. So it has no effect where it fails the
    /// depth test, and its depths are those of its triangles.
    pub has_plain_depth: bool,
    pub tests_equal_depth: bool,
    /// The draw writes depth at every pixel of its triangles that passes the depth test.
    pub fills_depth: bool,
    /// The values of the attributes that the geometry does not have per vertex.
    pub inherited: Attributes,
    /// Each triangle takes its colour and normal from its last vertex.
    pub is_flat: bool,
}

/// A draw with the program's own shaders, which is to be captured.
#[derive(Clone)]
pub struct Capture {
    /// The serial number of the draw's stretch.
    pub stretch: u64,
    /// The projection is not known yet.
    pub raster: RasterState,
    pub culling: Culling,
    pub subject: Subject,
    /// GL's own projection and modelview, which the shaders may use.
    pub built_in: [Mat4; 2],
    /// Three times the most triangles that the draw can have.
    pub most_positions: usize,
    /// The draw is a pass that multiplies the picture, and so may hold light.
    pub multiplies: bool,
    /// The draw is known to be 3D and for the eye, so it may read a simplified texture.
    pub may_simplify: bool,
    /// The draw's first output is its finished colour, from which its light can be had.
    pub has_light: bool,
    /// The draw is blended or alpha-tested.
    pub uses_alpha: bool,
    /// Clip planes cut the draw, in a space that we do not know.
    pub is_clipped: bool,
}

/// What shading needs to know of a draw's object.
#[derive(Clone)]
pub struct DrawMesh {
    pub mesh: Arc<Mesh>,
    /// The object's [`super::Object::hash`].
    pub hash: u64,
    /// The index in the mesh of the draw's first triangle.
    pub first_triangle: usize,
    pub baked: Option<Baked>,
}

/// What the painter does in place of a draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawPlan {
    /// Make the draw as the program sent it.
    Keep,
    /// Keep the draw, slightly nearer the eye, so that it cannot z-fight with our copy of its
    /// surface.
    KeepOnTop,
    /// Make the draw as the program sent it, under a shader of ours.
    Direct,
    /// Keep an overlay, and lay a border of ink under those parts that would not show on the paper.
    KeepWithHalo,
    /// Keep an overlay but for its black parts, which were meant to melt into the clear colour.
    KeepUnboxed,
    /// Keep the draw, and blend rim lines over it, for a style that has rim lines but no shading.
    KeepWithRim,
    Skip,
    Paint,
    /// Paint the surfaces under this light pass again, because they were painted before its
    /// lightmap was available.
    Repaint,
}

/// Which windings in the window are culled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Culling {
    pub clockwise: bool,
    pub anticlockwise: bool,
}

impl Culling {
    /// Whether a face is culled. `faces_eye` says that the face is anticlockwise to the viewer.
    #[inline]
    pub fn hides(self, faces_eye: bool, camera: &Camera) -> bool {
        self.hides_winding(faces_eye != camera.is_mirrored)
    }

    /// Whether a face is culled, from its winding in the window.
    #[inline]
    pub fn hides_winding(self, is_anticlockwise: bool) -> bool {
        if is_anticlockwise { self.anticlockwise } else { self.clockwise }
    }
}

impl Draw {
    /// A white, opaque surface of which nothing is known but its triangles in eye space.
    pub fn plain(geometry: Arc<Geometry>) -> Self {
        Self {
            geometry,
            modelview: Mat4::IDENTITY,
            is_unprojected: false,
            role: Role::Surface,
            subject: Subject::default(),
            material: None,
            direct: None,
            cutoff: None,
            is_outline: false,
            is_black: false,
            is_ambient: false,
            fallback_base: None,
            lights: None,
            has_normals: false,
            has_shader_texture: false,
            culling: Culling::default(),
            is_front_clockwise: false,
            is_additive: false,
            clock: 0,
            subpass: 0,
            step: 0,
            passes: Passes::default(),
            welded: None,
            class: SurfaceClass::Wall,
            is_styled: false,
            plan: DrawPlan::Keep,
            is_hidden: false,
            has_plain_depth: true,
            tests_equal_depth: false,
            fills_depth: true,
            inherited: Attributes { color: Vec4::ONE, ..Attributes::default() },
            is_flat: false,
        }
    }

    pub fn triangle_count(&self) -> usize {
        self.geometry.triangles.len()
    }

    /// A hash of the modelview matrix.
    pub fn matrix_key(&self) -> u64 {
        xxhash_rust::xxh3::xxh3_64(bytemuck::bytes_of(&self.modelview))
    }

    /// Whether the draw is sure to hide whatever is later drawn behind it.
    pub fn occludes(&self) -> bool {
        self.role == Role::Surface && self.has_plain_depth && self.fills_depth && !self.is_hidden
    }

    /// Whether the draw's vertex colours could be lighting that the program computed itself.
    pub fn may_be_baked(&self) -> bool {
        let uses_color = self.material.as_ref().is_some_and(|material| material.uses_color);
        uses_color && self.lights.is_none() && self.geometry.per_vertex.has(AttributeMask::COLOR)
    }

    pub fn factors(&self) -> &[TextureInput] {
        self.material.as_ref().map_or(&[], |material| &material.factors)
    }

    /// Every texture that the draw is known to use.
    pub fn textures(&self) -> impl Iterator<Item = &Texture> {
        let glow = self.material.iter().flat_map(|material| &material.glow);
        let sampled = self.factors().iter().chain(glow).map(|input| &input.texture);
        sampled.chain(self.fallback_base.as_ref().map(|(_, texture)| texture))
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

    /// Gives every corner the last corner's value if the draw is flat-shaded.
    #[inline]
    fn apply_shade_model<T: Copy>(&self, corners: [T; 3]) -> [T; 3] {
        if self.is_flat { [corners[2]; 3] } else { corners }
    }

    #[inline]
    pub fn colors(&self, triangle: usize) -> [Vec4; 3] {
        self.apply_shade_model(
            self.at_corners(triangle, AttributeMask::COLOR, |vertex| vertex.color),
        )
    }

    #[inline]
    pub fn normals(&self, triangle: usize) -> [Vec3; 3] {
        self.apply_shade_model(
            self.at_corners(triangle, AttributeMask::NORMAL, |vertex| vertex.normal),
        )
    }

    /// The normals at the two ends of the side that starts at a corner.
    #[inline]
    pub fn side_normals(&self, triangle: usize, corner: usize) -> [Vec3; 2] {
        let corners = &self.geometry.triangles[triangle];
        let normal = |at: usize| {
            self.source(corners[if self.is_flat { 2 } else { at }] as usize, AttributeMask::NORMAL)
                .normal
        };
        [normal(corner), normal((corner + 1) % 3)]
    }

    /// Whether each vertex has the same attributes in every triangle that uses it.
    pub fn shares_vertices(&self) -> bool {
        let per_vertex = self.geometry.per_vertex;
        !self.is_flat
            || !(per_vertex.has(AttributeMask::COLOR) || per_vertex.has(AttributeMask::NORMAL))
    }

    /// The attributes that hold a vertex's value of `attribute`: its own, or the inherited ones.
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
