//! Turns a draw into vertices that our shaders can paint, with its passes folded in.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4Swizzles};

use super::draw::{Action, Draw};
use super::objects::stretch;
use super::passes::{Face, Link, Links, stack};
use super::primitives::quad;
use super::role::Role;
use super::tone::{Baked, Tone, may_be_baked};
use crate::gl;
use crate::state::Texture;
use crate::style::Style;

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub color: [f32; 4],
    /// With baked light, the tone is in `x`.
    pub normal: Vec3,
    pub base: Vec2,
    pub light: Vec2,
    pub glow: Vec2,
}

/// Triangles with the same textures and the same source of tone.
pub struct Batch<'a> {
    /// Triangles or quads.
    pub mode: u32,
    pub vertices: &'a [Vertex],
    pub tone: Tone,
    /// The normals do not say which side is the outside.
    pub has_rebuilt_normals: bool,
    pub base: Option<&'a Texture>,
    pub lightmap: Option<&'a Texture>,
    pub glow: Option<&'a Texture>,
    /// Light is `texel * light[0] + light[1]`.
    pub light: [f32; 2],
}

/// Room that is kept from one draw to the next.
#[derive(Default)]
pub struct Batcher {
    faces: Vec<(Face, Links)>,
    vertices: Vec<Vertex>,
}

impl Batcher {
    /// Calls `paint` with each batch that stands in for a draw.
    pub fn each<E>(
        &mut self,
        draws: &[Draw],
        at: usize,
        style: &Style,
        mut paint: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        self.collect_faces(draws, at);
        for group in self.faces.chunk_by(|a, b| group_key(a) == group_key(b)) {
            let (face, links) = group[0];
            let draw = &draws[face.draw as usize];
            let shading = Shading::new(draws, draw, links, style);
            self.vertices.clear();
            let is_quad = |pair: &[(Face, Links)]| matches!(pair, [(a, _), (b, _)] if a.triangle % 2 == 0 && b.triangle == a.triangle + 1);
            let is_quads = draw.geometry.is_quads && group.chunks(2).all(is_quad);
            let corners = |&(face, links): &(Face, Links)| shading.vertices(face, links);
            match is_quads {
                true => group
                    .as_chunks()
                    .0
                    .iter()
                    .for_each(|[a, b]| self.vertices.extend(quad(corners(a), corners(b)))),
                false => {
                    group.iter().for_each(|face| self.vertices.extend_from_slice(&corners(face)))
                }
            }
            let texture = |link: Link| &link.sampler(draws).texture;
            let is_inverted = links.light.is_some_and(|link| link.sampler(draws).is_inverted);
            let gain = shading.scale * style.exposure;
            paint(&Batch {
                mode: if is_quads { gl::QUADS } else { gl::TRIANGLES },
                vertices: &self.vertices,
                tone: shading.tone,
                has_rebuilt_normals: shading.rebuilt_normals.is_some(),
                base: links.base.map(texture),
                lightmap: links.light.map(texture),
                glow: draw.recipe.as_ref().and_then(|recipe| Some(&recipe.glow.as_ref()?.texture)),
                light: if is_inverted { [-gain, gain] } else { [gain, 0.0] },
            })?;
        }
        Ok(())
    }

    fn collect_faces(&mut self, draws: &[Draw], at: usize) {
        let draw = &draws[at];
        self.faces.clear();
        if draw.action == Action::Repaint {
            let surfaces = draw.passes.under.iter().filter_map(|&top| stack(draws, top).last());
            self.faces.extend(surfaces.map(|face| (face, Links::of(draws, face))));
        } else {
            // The driver does not yet have an image that the program gives it after this draw.
            let is_ready = |link: Link| link.sampler(draws).texture.changed_at <= draw.clock;
            self.faces.extend((0..draw.triangle_count() as u32).map(|triangle| {
                let face = Face { draw: at as u32, triangle };
                let links = Links::of(draws, face);
                let is_ready = links.base.is_none_or(is_ready) && links.light.is_none_or(is_ready);
                (face, if is_ready { links } else { Links::own(draws, face) })
            }));
        }
        if !self.faces.is_sorted_by_key(group_key) {
            self.faces.sort_by_key(group_key);
        }
    }
}

fn group_key((face, links): &(Face, Links)) -> (u32, [Option<(u32, u8)>; 2]) {
    (
        face.draw,
        [links.base, links.light].map(|link| link.map(|link| (link.face.draw, link.factor))),
    )
}

/// What is the same for a whole batch.
struct Shading<'a> {
    draws: &'a [Draw],
    draw: &'a Draw,
    tone: Tone,
    scale: f32,
    exposure: f32,
    baked: Option<Baked>,
    rebuilt_normals: Option<&'a [[Vec3; 3]]>,
}

impl<'a> Shading<'a> {
    fn new(draws: &'a [Draw], draw: &'a Draw, links: Links, style: &Style) -> Self {
        let baked =
            draw.shape.as_ref().and_then(|shape| shape.baked).filter(|_| may_be_baked(draw));
        let tone = match (links.light, draw.lights, baked) {
            (Some(_), ..) => Tone::Lightmap,
            (_, Some(lights), _) => Tone::Lights(lights),
            (_, _, Some(_)) => Tone::Baked,
            _ => Tone::Headlight,
        };
        let needs_normals = matches!(tone, Tone::Lights(_) | Tone::Headlight) && !draw.has_normals;
        let rebuilt_normals = draw.shape.as_ref().filter(|_| needs_normals).map(|shape| {
            &shape.mesh.smooth_normals(stretch(draw.modelview), style.smooth_angle)
                [shape.first_triangle..]
        });
        let recipe_scale = |draw: &Draw| draw.recipe.as_ref().map_or(1.0, |recipe| recipe.scale);
        let sources = [links.base, links.light]
            .into_iter()
            .flatten()
            .map(|link| &draws[link.face.draw as usize]);
        let scale = sources.fold(recipe_scale(draw), |scale, source| match source.role {
            Role::LightPass { scale: blend, .. } => scale * blend * recipe_scale(source),
            _ => scale,
        });
        let baked = baked.filter(|_| tone == Tone::Baked);
        Self { draws, draw, tone, scale, exposure: style.exposure, baked, rebuilt_normals }
    }

    #[inline]
    fn vertices(&self, face: Face, links: Links) -> [Vertex; 3] {
        let (draw, triangle) = (self.draw, face.triangle as usize);
        let recipe = draw.recipe.as_ref();
        let positions = draw.geometry.corners(triangle);
        let coordinates = |link: Option<Link>| {
            link.map_or([Vec2::ZERO; 3], |link| self.coordinates(link, face, positions))
        };
        let (base, light) = (coordinates(links.base), coordinates(links.light));
        let glow = recipe.and_then(|recipe| recipe.glow.as_ref());
        let glow = glow.map_or([Vec2::ZERO; 3], |sampler| draw.coordinates(sampler, triangle));
        let normals =
            self.rebuilt_normals.map_or_else(|| draw.normals(triangle), |all| all[triangle]);
        let colors = draw.colors(triangle);
        std::array::from_fn(|corner| {
            let (color, normal) = (colors[corner], normals[corner]);
            let (rgb, normal) = match self.baked {
                _ if recipe.is_some_and(|recipe| !recipe.uses_color) => (Vec3::ONE, normal),
                Some(baked) => {
                    let (rgb, tone) =
                        baked.split(color.xyz().min(Vec3::ONE), self.scale * self.exposure);
                    (rgb, Vec3::X * tone)
                }
                None if self.tone == Tone::Lightmap => (color.xyz(), normal),
                None => (color.xyz() * self.scale, normal),
            };
            let color = rgb.extend(color.w).to_array();
            Vertex {
                position: positions[corner],
                color,
                normal,
                base: base[corner],
                light: light[corner],
                glow: glow[corner],
            }
        })
    }

    /// A pass may list the same corners in another order.
    #[inline]
    fn coordinates(&self, link: Link, face: Face, positions: [Vec3; 3]) -> [Vec2; 3] {
        let (source, triangle) =
            (&self.draws[link.face.draw as usize], link.face.triangle as usize);
        let coordinates = source.coordinates(link.sampler(self.draws), triangle);
        if link.face == face {
            return coordinates;
        }
        let theirs = source.geometry.corners(triangle);
        positions
            .map(|position| coordinates[theirs.iter().position(|&it| it == position).unwrap_or(0)])
    }
}
