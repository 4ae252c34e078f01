//! The vertices that our shaders paint a triangle with.

use std::hash::BuildHasher;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use rustc_hash::FxBuildHasher;
use xxhash_rust::xxh3::xxh3_64;

use super::chart_choice::ChartChoice;
use crate::mesh::AttributeMask;
use crate::scene::{Baked, Draw, Face, TextureLink, TextureLinks, ToneSource, stretch};
use crate::style::Look;

/// About how much a sheen brightens its surface.
const SHEEN: f32 = 0.35;

/// How much of the dimming by an unlit draw's colour is undone, from 0 to 1.
const DIMNESS_LIFT: f32 = 0.7;

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct SurfaceVertex {
    pub position: Vec3,
    pub color: [f32; 4],
    pub normal: Vec3,
    pub base: Vec2,
    /// The lightmap coordinates. With baked light, `x` holds the tone instead.
    pub light: Vec2,
    /// The lowest and the highest lightmap coordinates of the vertex's polygon.
    pub block: [f32; 4],
    pub glow: Vec2,
}

/// Vertex attributes that only some looks need: the positions in three charts and the weights of
/// two, or the triangle's centre.
pub type Extra = [f32; 8];

/// All that the vertices of a draw depend on.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct FingerprintParts {
    /// For each texture: the geometry that has its coordinates, its unit and its size.
    sources: [[u64; 4]; 4],
    geometry: u64,
    mesh: [u64; 2],
    kind: u64,
    gains: [f32; 2],
    stretch: Vec3,
    baked: [f32; 7],
    /// One triangle's vertices cover the attributes that come from the state and not from the geometry.
    triangle: [SurfaceVertex; 3],
}

/// The inputs to shading that are constant over a batch.
pub struct Shading<'a> {
    pub draws: &'a [Draw],
    pub draw: &'a Draw,
    pub look: &'a Look,
    pub tone: ToneSource,
    /// The factor that the light is multiplied by.
    pub scale: f32,
    baked: Option<Baked>,
    pub chart_choice: ChartChoice<'a>,
    /// The vertices carry normals.
    pub has_normals: bool,
    /// Our normals for the whole mesh, and the index of the draw's first triangle in the mesh.
    pub rebuilt_normals: Option<(Arc<[[Vec3; 3]]>, usize)>,
}

impl<'a> Shading<'a> {
    pub fn new(draws: &'a [Draw], draw: &'a Draw, links: TextureLinks, look: &'a Look) -> Self {
        let baked =
            draw.welded.as_ref().and_then(|welded| welded.baked).filter(|_| draw.may_be_baked());
        let tone = match (links.light, draw.lights, baked) {
            (Some(_), ..) => ToneSource::Lightmap,
            (_, Some(lights), _) => ToneSource::Lights(lights),
            _ if draw.passes.has_added_light => ToneSource::Dark,
            (_, _, Some(_)) => ToneSource::Baked,
            _ => ToneSource::Headlight,
        };
        let is_curved = look.is_anchored() && tone != ToneSource::Lightmap;
        let chart_choice = if is_curved { ChartChoice::of(draw, look) } else { ChartChoice::Flat };
        let has_normals = match tone {
            // A lightmapped face is flat, so its shader works out the normal.
            ToneSource::Lightmap => false,
            ToneSource::Baked => look.reads_normals() || !chart_choice.has_one_chart(),
            ToneSource::Lights(_) | ToneSource::Headlight | ToneSource::Dark => true,
        };
        let rebuilt_normals =
            draw.welded.as_ref().filter(|_| has_normals && !draw.has_normals).map(|welded| {
                let (scale, angle) = (stretch(draw.modelview), look.tone.smooth_angle);
                (welded.mesh.smooth_normals(scale, angle), welded.first_triangle)
            });
        let scale = links.scale(draws, draw);
        let baked = baked.filter(|_| tone == ToneSource::Baked);
        Self { draws, draw, look, tone, scale, baked, chart_choice, has_normals, rebuilt_normals }
    }

    #[inline]
    pub fn vertices(&self, face: Face, links: TextureLinks) -> [SurfaceVertex; 3] {
        let (draw, triangle) = (self.draw, face.triangle as usize);
        let material = draw.material.as_ref();
        let positions = draw.geometry.corners(triangle);
        let coordinates = |link: Option<TextureLink>| {
            link.map_or([Vec2::ZERO; 3], |link| link.coordinates(self.draws, face, positions))
        };
        let (base, light) = (coordinates(links.base), coordinates(links.light));
        let glow = material.and_then(|material| material.glow.as_ref());
        let glow = glow.map_or([Vec2::ZERO; 3], |input| draw.coordinates(input, triangle));
        let normals = match &self.rebuilt_normals {
            Some((all, first)) => all[first + triangle],
            None => draw.normals(triangle),
        };
        let colors = draw.colors(triangle);
        let mut vertices = std::array::from_fn(|at| {
            let (position, normal) = (positions[at], normals[at]);
            let plain = SurfaceVertex {
                position,
                normal,
                color: colors[at].into(),
                base: base[at],
                light: light[at],
                block: [0.0; 4],
                glow: glow[at],
            };
            self.shade(plain)
        });
        if self.look.has_one_tone_a_triangle() {
            let normal =
                vertices.iter().map(|it: &SurfaceVertex| it.normal.normalize_or_zero()).sum();
            let light = vertices.iter().map(|it| it.light).sum::<Vec2>() / 3.0;
            vertices = vertices.map(|vertex| SurfaceVertex { normal, light, ..vertex });
        }
        vertices
    }

    /// One vertex for each of the draw's own vertices, if its triangles can share them. Each link
    /// must be to a draw of the same geometry.
    pub fn shared_vertices(
        &self,
        links: TextureLinks,
    ) -> Option<impl Iterator<Item = SurfaceVertex>> {
        let (draw, look) = (self.draw, self.look);
        let has_own_charts =
            look.is_anchored() && !matches!(self.chart_choice, ChartChoice::Skin { .. });
        let has_own_corners =
            self.rebuilt_normals.is_some() || has_own_charts || look.has_one_tone_a_triangle();
        let linked =
            |link: TextureLink| (&self.draws[link.face.draw as usize], link.input(self.draws));
        let glow = draw
            .material
            .as_ref()
            .and_then(|material| material.glow.as_ref())
            .map(|glow| (draw, glow));
        let inputs = [links.base.map(linked), links.light.map(linked), glow];
        let vertex = move |(at, &position): (usize, &Vec3)| {
            let uv = |which: usize| {
                inputs[which].map_or(Vec2::ZERO, |(draw, input)| draw.coordinates_at(input, at))
            };
            let (color, normal) = (
                draw.source(at, AttributeMask::COLOR).color.into(),
                draw.source(at, AttributeMask::NORMAL).normal,
            );
            self.shade(SurfaceVertex {
                position,
                color,
                normal,
                base: uv(0),
                light: uv(1),
                block: [0.0; 4],
                glow: uv(2),
            })
        };
        (!has_own_corners && draw.shares_vertices())
            .then(|| draw.geometry.positions.iter().enumerate().map(vertex))
    }

    /// A hash that is equal for two draws in one look only if they get the same vertices and
    /// extras. Each link must be to a draw of the same geometry. `None` if texture coordinates are
    /// generated.
    pub fn fingerprint(&self, face: Face, links: TextureLinks) -> Option<u64> {
        let draw = self.draw;
        let linked =
            |link: TextureLink| (&self.draws[link.face.draw as usize], link.input(self.draws));
        let material = draw.material.as_ref()?;
        let glow = material.glow.as_ref().map(|glow| (draw, glow));
        let skin = material.factors.first().map(|skin| (draw, skin));
        let sources = [links.base.map(linked), links.light.map(linked), glow, skin];
        if sources.iter().flatten().any(|(_, input)| input.tex_gen.is_some()) {
            return None;
        }
        let flags = [material.uses_color, draw.has_normals, draw.shares_vertices()];
        let stretch = self.look.is_anchored().then(|| (stretch(draw.modelview) * 4096.0).round());
        let parts = FingerprintParts {
            sources: sources.map(|source| {
                source.map_or([0; 4], |(draw, input)| {
                    let [width, height] = input.texture.size.map(u64::from);
                    [draw.geometry.fingerprint(), input.unit as u64, width, height]
                })
            }),
            geometry: draw.geometry.fingerprint(),
            mesh: draw.welded.as_ref().map_or([0; 2], |it| [it.hash, it.first_triangle as u64]),
            kind: FxBuildHasher.hash_one((draw.class, self.tone, flags)),
            gains: [self.scale, draw.passes.sheens],
            stretch: stretch.unwrap_or_default(),
            baked: self.baked.map_or([0.0; 7], |baked| baked.numbers()),
            triangle: self.vertices(face, links),
        };
        Some(xxh3_64(bytemuck::bytes_of(&parts)))
    }

    /// Splits the program's colour into a base colour and, if the colour is baked light, a tone.
    #[inline(always)]
    fn shade(&self, plain: SurfaceVertex) -> SurfaceVertex {
        let (color, light) = (Vec4::from(plain.color), plain.light);
        let (rgb, light) = match self.baked {
            _ if self.draw.material.as_ref().is_some_and(|material| !material.uses_color) => {
                (Vec3::ONE, light)
            }
            Some(baked) => {
                let (rgb, tone) =
                    baked.split(color.xyz().min(Vec3::ONE), self.scale, &self.look.tone);
                (rgb, Vec2::X * tone)
            }
            None if self.tone == ToneSource::Lightmap => (color.xyz(), light),
            // A dim colour over a texture is the light of a dark room, and ink must still show there.
            None if self.tone == ToneSource::Headlight && !self.draw.factors().is_empty() => {
                let dimmed = color.xyz() * self.scale;
                (
                    dimmed
                        / dimmed
                            .max_element()
                            .clamp(0.01, 1.0)
                            .powf(DIMNESS_LIFT * self.look.texture.simplify),
                    light,
                )
            }
            None => (color.xyz() * self.scale, light),
        };
        let color = (rgb * (1.0 + SHEEN * self.draw.passes.sheens)).extend(color.w).to_array();
        SurfaceVertex { color, light, ..plain }
    }

    /// The extras for the vertices of [`Self::shared_vertices`]. Only a skin's chart gives any.
    pub fn shared_extras(&self) -> impl Iterator<Item = Extra> {
        self.chart_choice
            .vertex_charts(self.draw)
            .map(|uv| [uv.x, uv.y, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
    }

    pub fn extras(&self, face: Face) -> [Extra; 3] {
        let corners = self.draw.geometry.corners(face.triangle as usize);
        if self.look.has_one_tone_a_triangle() {
            let Vec3 { x, y, z } = corners.iter().sum::<Vec3>() / 3.0;
            return [[x, y, z, 1.0, 0.0, 0.0, 0.0, 0.0]; 3];
        }
        let charts = self.chart_choice.charts(self.draw, face.triangle as usize);
        std::array::from_fn(|corner| {
            let [a, b, c] = charts[corner];
            bytemuck::cast([a, b, c, [Vec2::X, Vec2::Y, Vec2::ZERO][corner]])
        })
    }
}
