//! A draw: geometry, with as much of the state as it takes to shade and ink it later.

use std::sync::Arc;

use glam::{Mat4, Vec2, Vec3};

use super::multipass::Passes;
use super::objects::DrawMesh;
use super::role::Role;
use crate::fixed_function::{
    Material, TextureInput, current_attributes, evident_base, has_texture_alpha,
};
use crate::gl;
use crate::math::Camera;
use crate::mesh::{AttributeMask, Attributes, Geometry, VERTEX_UNITS, is_translucent};
use crate::state::{Enables, State, Texture, Textures};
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
    pub shape: Option<DrawMesh>,
    pub class: SurfaceClass,
    pub plan: DrawPlan,
    /// Earlier draws cover all of it, so it is left out.
    pub is_hidden: bool,
    /// It does nothing where it fails the depth test, and its depths are those of its triangles.
    pub has_plain_depth: bool,
    /// It writes the depth of every pixel that passes.
    is_dense: bool,
    inherited: Attributes,
    is_flat: bool,
}

/// What the painter does in place of a draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawPlan {
    Keep,
    /// Keep it, a hair nearer, so that it cannot fight with our copy of its surface.
    KeepOnTop,
    /// Keep it, with its evident base texture simplified.
    KeepSimplified,
    Skip,
    Paint,
    /// Paint the surfaces under this pass again: it came too late for their first painting.
    Repaint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lights {
    /// A bit for each light that is on.
    pub mask: u8,
    pub is_two_sided: bool,
    pub uses_material: bool,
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
    pub fn new(geometry: Arc<Geometry>, state: &State, textures: &Textures) -> Self {
        let settings = &state.settings;
        let has = |switch| settings.enables.has(switch);
        let uses_material = settings.uses_material();
        let inherited = current_attributes(state, uses_material);
        let has_fog_coordinates = has(gl::FOG) && !settings.fog.follows_depth;
        let material = Material::of(state, textures)
            .filter(|_| !geometry.has_long_coordinates && !has_fog_coordinates);
        let has_vertex_alpha = match geometry.given.has(AttributeMask::COLOR) {
            true => geometry.is_translucent,
            false => is_translucent(inherited.color),
        };
        let is_lit =
            has(gl::LIGHTING) && material.as_ref().is_none_or(|material| material.uses_color);
        let (mask, is_two_sided) = (settings.enables.lights(), settings.lighting.is_two_sided);
        let culls = |winding| {
            let face = if winding == settings.polygon.front_face { gl::FRONT } else { gl::BACK };
            has(gl::CULL_FACE) && [face, gl::FRONT_AND_BACK].contains(&settings.polygon.cull_face)
        };
        let is_black = |color: glam::Vec4| color.truncate() == Vec3::ZERO;
        // Plain black on a black ground is there to hide lines, and ink would hide more.
        let is_mask = !has(gl::LIGHTING)
            && is_black(settings.color.clear_color)
            && match geometry.given.has(AttributeMask::COLOR) {
                true => geometry.attributes.iter().all(|vertex| is_black(vertex.color)),
                false => is_black(inherited.color),
            }
            && material.as_ref().is_some_and(|material| material.factors.is_empty());
        let role = Role::of_polygons(state, has_vertex_alpha, has_texture_alpha(state, textures));
        Self {
            modelview: state.matrices.modelview(),
            role: if is_mask { Role::Effect } else { role },
            evident_base: if material.is_none() { evident_base(state, textures) } else { None },
            material,
            lights: (is_lit && mask != 0).then_some(Lights { mask, is_two_sided, uses_material }),
            has_normals: geometry.given.has(AttributeMask::NORMAL)
                || (has(gl::LIGHTING) && settings.current.has_normal),
            culling: Culling { clockwise: culls(gl::CW), anticlockwise: culls(gl::CCW) },
            is_front_clockwise: settings.polygon.front_face == gl::CW,
            is_additive: has(gl::BLEND) && settings.color.blend_factors == (gl::ONE, gl::ONE),
            clock: textures.clock,
            subpass: 0,
            step: 0,
            passes: Passes::default(),
            shape: None,
            class: SurfaceClass::Wall,
            plan: DrawPlan::Keep,
            is_hidden: false,
            has_plain_depth: !has(gl::STENCIL_TEST) && !has(gl::POLYGON_OFFSET_FILL),
            is_dense: settings.depth.writes
                && settings.depth.function != gl::EQUAL
                && !settings.enables.any(Enables::HOLES),
            inherited,
            is_flat: settings.lighting.is_flat,
            geometry,
        }
    }

    pub fn triangle_count(&self) -> usize {
        self.geometry.triangles.len()
    }

    /// Whether it hides what is drawn behind it later.
    pub fn occludes(&self) -> bool {
        self.role == Role::Surface && self.has_plain_depth && self.is_dense && !self.is_hidden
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
        let given = self.geometry.given;
        !self.is_flat || !(given.has(AttributeMask::COLOR) || given.has(AttributeMask::NORMAL))
    }

    /// Where one attribute of a vertex is to be read.
    #[inline]
    pub fn source(&self, vertex: usize, attribute: AttributeMask) -> &Attributes {
        if self.geometry.given.has(attribute) {
            &self.geometry.attributes[vertex]
        } else {
            &self.inherited
        }
    }

    #[inline]
    pub fn coordinates_at(&self, input: &TextureInput, vertex: usize) -> Vec2 {
        let unit = input.unit.min(VERTEX_UNITS - 1);
        let given = self.source(vertex, AttributeMask::coordinates(unit)).coordinates[unit];
        let Some(tex_gen) = &input.tex_gen else { return given };
        tex_gen.apply(
            given,
            self.geometry.positions[vertex],
            self.source(vertex, AttributeMask::NORMAL).normal,
        )
    }

    #[inline]
    pub fn coordinates(&self, input: &TextureInput, triangle: usize) -> [Vec2; 3] {
        self.geometry.triangles[triangle].map(|vertex| self.coordinates_at(input, vertex as usize))
    }
}
