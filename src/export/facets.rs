//! A subpass's surfaces as the program meant them: triangles in eye space that face the way they
//! are seen from, each with its later passes merged in. No style plays a part.

use std::cell::LazyCell;

use glam::{Mat3, Mat4, Vec2, Vec3, Vec4Swizzles};
use rustc_hash::FxHashMap;

use crate::gl;
use crate::id::Id;
use crate::math::Camera;
use crate::mesh::Mesh;
use crate::scene::{
    Culling, Draw, Face, Object, Role, TextureInput, TextureLink, TextureLinks, View, stack,
    stretch,
};
use crate::state::Texture;

/// Rebuilt normals keep an edge sharp if it bends by this many degrees or more.
const MODEL_CREASE: f32 = 60.0;
const WALL_CREASE: f32 = 25.0;

/// The triangles that share a modelview matrix.
#[derive(Clone)]
pub struct ExportMesh {
    pub modelview: Mat4,
    pub facets: Vec<Facet>,
}

/// A triangle with all that is needed to colour it.
#[derive(Clone, Copy)]
pub struct Facet {
    /// The corners run anticlockwise as seen from the front.
    pub corners: [FacetCorner; 3],
    pub material: FacetMaterial,
    pub lightmap: Option<Lightmap>,
    /// The colour without the light that the program baked into it. `None` if it holds no light.
    pub unlit_color: Option<Vec3>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct FacetCorner {
    pub position: Vec3,
    /// The position in object space, exactly as the program gave it.
    pub own_position: Vec3,
    /// The normal, which need not have unit length.
    pub normal: Vec3,
    /// The factor that multiplies the texture, in display (not linear) colour. It may be above 1.
    pub color: Vec3,
    pub texture_uv: Vec2,
    pub lightmap_uv: Vec2,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FacetMaterial {
    pub texture: Option<TextureVersion>,
    /// A second texture that is added to `texture`, texel for texel.
    pub glow: Option<TextureVersion>,
    pub is_cut_out: bool,
    pub is_two_sided: bool,
    /// Whether the colours already include the lighting.
    pub is_prelit: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lightmap {
    pub texture: TextureVersion,
    pub is_inverted: bool,
}

/// One image of a texture, which a program may fill many times in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureVersion {
    name: u32,
    id: Option<Id>,
    changed_at: u64,
    pub wrap: [u32; 2],
    pub mag_filter: u32,
}

impl TextureVersion {
    pub fn of(&Texture { name, id, changed_at, wrap, mag_filter, .. }: &Texture) -> Self {
        Self { name, id, changed_at, wrap, mag_filter }
    }

    /// What stays the same while the program updates the texture, until it defines a new one.
    pub fn timeless(self) -> Self {
        Self { changed_at: 0, ..self }
    }

    /// Stands for an image of our own. No timeless version is equal to it.
    pub fn of_copy(serial: usize, wrap: [u32; 2]) -> Self {
        Self { name: 0, id: None, changed_at: serial as u64 + 1, wrap, mag_filter: gl::LINEAR }
    }
}

impl FacetCorner {
    pub fn towards(self, other: Self, t: f32) -> Self {
        Self {
            position: self.position.lerp(other.position, t),
            own_position: self.own_position.lerp(other.own_position, t),
            normal: self.normal.lerp(other.normal, t),
            color: self.color.lerp(other.color, t),
            texture_uv: self.texture_uv.lerp(other.texture_uv, t),
            lightmap_uv: self.lightmap_uv.lerp(other.lightmap_uv, t),
        }
    }
}

impl Facet {
    pub fn positions(&self) -> [Vec3; 3] {
        self.corners.map(|corner| corner.position)
    }

    /// The face normal, whose length is twice the triangle's area.
    pub fn normal(&self) -> Vec3 {
        let [a, b, c] = self.positions();
        (b - a).cross(c - a)
    }

    pub fn turn_over(&mut self) {
        self.corners.swap(1, 2);
    }

    pub fn drop_baked_light(&mut self) {
        self.lightmap = None;
        if let Some(color) = self.unlit_color {
            self.corners.iter_mut().for_each(|corner| corner.color = color);
        }
    }
}

/// A mesh for each object of a subpass that is not wholly culled. `opacity` gives a texture's mean
/// alpha.
pub fn meshes(
    view: &View,
    subpass: usize,
    opacity: impl Fn(TextureVersion) -> f32,
) -> Vec<ExportMesh> {
    let draws = &view.draws;
    let camera = view.subpasses[subpass].raster.camera();
    let merger = PassMerger { draws, later: later_passes(view, subpass, opacity), camera };
    let is_shown = |object: &&Object| {
        let Draw { culling: Culling { clockwise, anticlockwise }, is_outline, .. } =
            *object.first_draw(draws);
        !(is_outline || (clockwise && anticlockwise))
    };
    view.objects_in(subpass).filter(is_shown).map(|object| merger.export_mesh(object)).collect()
}

/// What later passes put on a triangle.
#[derive(Clone, Copy, Default)]
struct LaterPasses {
    /// The topmost layer that hides most of what is under it.
    layer: Option<Face>,
    glow: Option<TextureLink>,
}

fn later_passes(
    view: &View,
    subpass: usize,
    opacity: impl Fn(TextureVersion) -> f32,
) -> FxHashMap<Face, LaterPasses> {
    let (draws, mut later) = (&view.draws, FxHashMap::<Face, LaterPasses>::default());
    for (at, draw) in draws.iter().enumerate() {
        if draw.role.is_solid() || draw.material.is_none() || view.surface_of(at).subpass != subpass
        {
            continue;
        }
        let texture_alpha: f32 =
            draw.factors().iter().map(|it| opacity(TextureVersion::of(&it.texture))).product();
        for triangle in 0..draw.passes.under.len() {
            let face = Face { draw: at as u32, triangle: triangle as u32 };
            let later = later.entry(stack(draws, face).last().unwrap_or(face)).or_default();
            let alpha = draw.colors(triangle).iter().map(|color| color.w).sum::<f32>() / 3.0;
            if draw.role == Role::Layer && alpha * texture_alpha > 0.5 {
                *later = LaterPasses { layer: Some(face), glow: None };
            } else if draw.is_additive && draw.factors().len() == 1 {
                later.glow = later.glow.or(Some(TextureLink { face, factor: 0 }));
            }
        }
    }
    later
}

struct PassMerger<'a> {
    draws: &'a [Draw],
    later: FxHashMap<Face, LaterPasses>,
    camera: Camera,
}

impl PassMerger<'_> {
    fn export_mesh(&self, object: &Object) -> ExportMesh {
        let (mesh, modelview) = (object.mesh(self.draws), object.first_draw(self.draws).modelview);
        let normal_matrix = Mat3::from_mat4(modelview).inverse().transpose();
        let crease = if mesh.is_model() { MODEL_CREASE } else { WALL_CREASE };
        let rebuilt = LazyCell::new(|| mesh.corner_normals(stretch(modelview), crease));
        let surrounds_eye = mesh.surrounds(modelview.inverse().transform_point3(Vec3::ZERO));
        let is_inside_out = modelview.determinant() < 0.0;
        let seen_anticlockwise = self.winding_in_view(mesh, modelview);
        let facet = |at: usize| {
            let (number, triangle) = object.source(at);
            let draw = &self.draws[number];
            let mut facet =
                self.facet_with_passes(Face { draw: number as u32, triangle: triangle as u32 });
            let normals = if draw.has_normals { draw.normals(triangle) } else { rebuilt[at] };
            for (corner, normal) in facet.corners.iter_mut().zip(normals) {
                corner.position = modelview.project_point3(corner.position);
                corner.normal = (normal_matrix * normal).normalize_or_zero();
            }
            let normal: Vec3 = facet.corners.iter().map(|corner| corner.normal).sum();
            let faces_right_way = match mesh.outward()[at] {
                _ if !facet.material.is_two_sided => !draw.culling.hides(true, &self.camera),
                _ if draw.has_normals => facet.normal().dot(normal) >= 0.0,
                Some(outward) => outward ^ is_inside_out ^ surrounds_eye,
                None => seen_anticlockwise.unwrap_or(draw.is_front_clockwise == is_inside_out),
            };
            if !faces_right_way {
                facet.turn_over();
            }
            if facet.normal().dot(normal) < 0.0 {
                facet.corners.iter_mut().for_each(|corner| corner.normal = -corner.normal);
            }
            facet
        };
        ExportMesh { modelview, facets: (0..mesh.triangles.len()).map(facet).collect() }
    }

    /// True if nearly all of a mesh is anticlockwise to the eye, false if nearly all is clockwise,
    /// and otherwise `None`. Programs take no care over the winding of a sheet that they do not
    /// cull.
    fn winding_in_view(&self, mesh: &Mesh, modelview: Mat4) -> Option<bool> {
        let areas = mesh.triangles.iter().map(|corners| {
            let [a, b, c] = corners.map(|at| modelview.project_point3(mesh.points[at as usize]));
            (b - a).cross(c - a).dot(self.camera.towards_eye(a).normalize_or_zero())
        });
        let (signed, all) = areas.fold((0.0, 0.0), |sums, it| (sums.0 + it, sums.1 + it.abs()));
        (f32::abs(signed) > 0.8 * all).then_some(signed > 0.0)
    }

    /// A surface's triangle with its later passes merged in. It is in object space, and has no
    /// normals yet.
    fn facet_with_passes(&self, surface: Face) -> Facet {
        let (draws, solid) = (self.draws, &self.draws[surface.draw as usize]);
        let later = self.later.get(&surface).copied().unwrap_or_default();
        let face = later.layer.unwrap_or(surface);
        let (draw, triangle) = (&draws[face.draw as usize], face.triangle as usize);
        let (links, positions) = (TextureLinks::of(draws, face), draw.geometry.corners(triangle));
        let own =
            |it: &TextureInput| (TextureVersion::of(&it.texture), draw.coordinates(it, triangle));
        let linked = |link: TextureLink| {
            (
                TextureVersion::of(&link.input(draws).texture),
                link.coordinates(draws, face, positions),
            )
        };
        let fallback = draw.fallback_base.map(|(unit, it)| own(&TextureInput::new(it, unit, None)));
        let (base, light) = (links.base.map(linked).or(fallback), links.light.map(linked));
        let glow = draw.material.as_ref().and_then(|material| material.glow.as_ref()).map(own);
        // A glow with other texture coordinates than the base's is a reflection or a moving light,
        // and is dropped.
        let glow =
            glow.or(later.glow.map(linked)).filter(|it| base.is_some_and(|base| base.1 == it.1));

        let uses_color = draw.material.as_ref().is_none_or(|material| material.uses_color);
        let colors = draw.colors(triangle).map(|color| match uses_color {
            true => color.xyz().max(Vec3::ZERO).min(Vec3::ONE),
            false => Vec3::ONE,
        });
        let [texture_uv, lightmap_uv] =
            [base, light].map(|it| it.map_or([Vec2::ZERO; 3], |it| it.1));
        let baked = draw.welded.as_ref().and_then(|welded| welded.baked);
        let is_prelit =
            light.is_some() || (draw.lights.is_none() && (base.is_some() || baked.is_some()));
        let mean = colors.iter().sum::<Vec3>() / 3.0;
        let unlit_color = match (base, baked) {
            (Some(_), Some(_)) => Vec3::ONE,
            // An even colour on a texture is a tint, times the light of its room.
            (Some(_), None) if mean.max_element() > 0.0 => mean / mean.max_element(),
            (Some(_), None) => Vec3::ONE,
            (None, Some(baked)) => baked.plain_color(),
            (None, None) => mean,
        };
        Facet {
            corners: std::array::from_fn(|at| FacetCorner {
                position: positions[at],
                own_position: positions[at],
                normal: Vec3::ZERO,
                color: colors[at] * links.scale(draws, draw),
                texture_uv: texture_uv[at],
                lightmap_uv: lightmap_uv[at],
            }),
            material: FacetMaterial {
                texture: base.map(|it| it.0),
                glow: glow.map(|it| it.0),
                is_cut_out: solid.role == Role::CutOut && later.layer.is_none(),
                is_two_sided: !solid.culling.clockwise && !solid.culling.anticlockwise,
                is_prelit,
            },
            unlit_color: is_prelit.then_some(unlit_color),
            lightmap: links.light.zip(light).map(|(link, (texture, _))| Lightmap {
                texture,
                is_inverted: link.input(draws).is_inverted,
            }),
        }
    }
}
