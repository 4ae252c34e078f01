//! Turns a draw into vertices that our shaders can paint, with its passes folded in.

use super::lightmap_blocks::find_blocks;
use super::vertices::{Extra, Shading, SurfaceVertex};
use crate::gl;
use crate::mesh::quad;
use crate::scene::{Draw, DrawPlan, Face, TextureLink, TextureLinks, ToneSource, stack};
use crate::state::Texture;
use crate::style::{Style, SurfaceClass};

/// Triangles with the same textures and the same source of tone.
pub struct Batch<'a> {
    /// The primitive: `GL_TRIANGLES` or `GL_QUADS`.
    pub mode: u32,
    pub vertices: &'a [SurfaceVertex],
    /// Indices into `vertices`. With none, the vertices are drawn in order.
    pub indices: Option<&'a [u32]>,
    /// The extra attributes of each vertex, or empty if the look needs none.
    pub extras: &'a [Extra],
    /// The eye-space length of one unit of the charts in `extras`.
    pub chart_scale: f32,
    /// Only the first chart in `extras` is needed.
    pub has_one_chart: bool,
    pub has_normals: bool,
    pub class: SurfaceClass,
    pub tone: ToneSource,
    /// The normals are ours, so they do not say which side is the outside.
    pub has_rebuilt_normals: bool,
    pub base: Option<&'a Texture>,
    pub lightmap: Option<&'a Texture>,
    pub glow: Option<&'a Texture>,
    /// The lightmap's gain and bias: light is `texel * light[0] + light[1]`.
    pub light: [f32; 2],
    /// The alpha along which the base texture's shape is inked.
    pub cutoff: Option<f32>,
}

impl<'a> Batch<'a> {
    /// A batch of triangles with no indices and no extras.
    fn new(
        shading: &Shading<'a>,
        links: TextureLinks,
        class: SurfaceClass,
        vertices: &'a [SurfaceVertex],
    ) -> Self {
        let Shading { draws, draw, look, .. } = *shading;
        let texture = |link: TextureLink| &link.input(draws).texture;
        let is_inverted = links.light.is_some_and(|link| link.input(draws).is_inverted);
        let gain = shading.scale * look.tone.exposure;
        Self {
            mode: gl::TRIANGLES,
            vertices,
            indices: None,
            extras: &[],
            chart_scale: shading.chart_choice.scale(draw),
            has_one_chart: shading.chart_choice.has_one_chart(),
            has_normals: shading.has_normals,
            class,
            tone: shading.tone,
            has_rebuilt_normals: shading.rebuilt_normals.is_some(),
            base: links.base.map(texture),
            lightmap: links.light.map(texture),
            glow: draw
                .material
                .as_ref()
                .and_then(|material| Some(&material.glow.as_ref()?.texture)),
            cutoff: draw.cutoff.filter(|_| links.base.is_some() && look.inks_shapes()),
            light: if is_inverted { [-gain, gain] } else { [gain, 0.0] },
        }
    }
}

/// Makes batches, in scratch buffers that are kept from one draw to the next.
#[derive(Default)]
pub struct Batcher {
    faces: Vec<(Face, TextureLinks)>,
    vertices: Vec<SurfaceVertex>,
    extras: Vec<Extra>,
}

/// A draw that is to be painted.
pub struct SurfaceJob<'a> {
    draws: &'a [Draw],
    at: usize,
    style: &'a Style,
    /// The texture links of the draw's first triangle, if all of the draw's own triangles make one
    /// batch.
    whole: Option<TextureLinks>,
    sends_triangles: bool,
}

impl<'a> SurfaceJob<'a> {
    pub fn new(draws: &'a [Draw], at: usize, style: &'a Style, sends_triangles: bool) -> Self {
        let whole = TextureLinks::of_whole(draws, at).filter(|&links| {
            draws[at].plan != DrawPlan::Repaint && is_ready(draws, &draws[at], links)
        });
        Self { draws, at, style, whole, sends_triangles }
    }

    /// A hash that is equal for two jobs in one style only if their batches have the same vertices.
    pub fn fingerprint(&self) -> Option<u64> {
        let (face, links) = (Face { draw: self.at as u32, triangle: 0 }, self.whole?);
        Some(
            self.shading(face, links).1.fingerprint(face, links)? ^ u64::from(self.sends_triangles),
        )
    }

    /// The one batch of a job that has a fingerprint, but with no vertices.
    pub fn empty_batch(&self) -> Option<Batch<'a>> {
        let links = self.whole?;
        let (class, shading) = self.shading(Face { draw: self.at as u32, triangle: 0 }, links);
        Some(Batch::new(&shading, links, class, &[]))
    }

    fn shading(&self, face: Face, links: TextureLinks) -> (SurfaceClass, Shading<'a>) {
        let draw = &self.draws[face.draw as usize];
        let is_wall = links.light.is_some() && draw.subject.rule.class().is_none();
        let class = if is_wall { SurfaceClass::Wall } else { draw.class };
        (class, Shading::new(self.draws, draw, links, self.style.look(class)))
    }
}

impl Batcher {
    /// Calls `paint` with each batch that stands in for a draw.
    pub fn each<E>(
        &mut self,
        job: &SurfaceJob,
        mut paint: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        let SurfaceJob { draws, at, whole, sends_triangles, .. } = *job;
        let keeps_quads = |draw: &Draw| draw.geometry.is_quads && !sends_triangles;
        if let Some(links) = whole.filter(|_| !keeps_quads(&draws[at])) {
            let (class, shading) = job.shading(Face { draw: at as u32, triangle: 0 }, links);
            if let Some(vertices) = shading.shared_vertices(links) {
                self.vertices.clear();
                self.vertices.extend(vertices);
                self.extras.clear();
                self.extras.extend(shading.shared_extras());
                let indices = Some(shading.draw.geometry.triangles.as_flattened());
                if links.light.is_some() {
                    find_blocks(&mut self.vertices, indices, 3);
                }
                return paint(&Batch {
                    indices,
                    extras: &self.extras,
                    ..Batch::new(&shading, links, class, &self.vertices)
                });
            }
        }
        self.collect_faces(draws, at);
        for group in self.faces.chunk_by(|a, b| group_key(a) == group_key(b)) {
            let (face, links) = group[0];
            let (class, shading) = job.shading(face, links);
            let Shading { draw, look, .. } = shading;
            self.extras.clear();
            if look.is_anchored() || look.has_one_tone_a_triangle() {
                self.extras.extend(group.iter().flat_map(|&(face, _)| shading.extras(face)));
            }
            let is_quads =
                keeps_quads(draw) && self.extras.is_empty() && group.chunks(2).all(is_quad);
            let corners = |&(face, links): &(Face, TextureLinks)| shading.vertices(face, links);
            self.vertices.clear();
            if is_quads {
                let quads = group.as_chunks().0.iter().map(|[a, b]| quad(corners(a), corners(b)));
                quads.for_each(|quad| self.vertices.extend_from_slice(&quad));
            } else {
                group.iter().for_each(|face| self.vertices.extend_from_slice(&corners(face)));
            }
            if links.light.is_some() {
                find_blocks(&mut self.vertices, None, if is_quads { 4 } else { 3 });
            }
            let mode = if is_quads { gl::QUADS } else { gl::TRIANGLES };
            paint(&Batch {
                mode,
                extras: &self.extras,
                ..Batch::new(&shading, links, class, &self.vertices)
            })?;
        }
        Ok(())
    }

    fn collect_faces(&mut self, draws: &[Draw], at: usize) {
        let draw = &draws[at];
        self.faces.clear();
        if draw.plan == DrawPlan::Repaint {
            let surfaces = draw.passes.under.iter().filter_map(|&top| stack(draws, top).last());
            self.faces.extend(surfaces.map(|face| (face, TextureLinks::of(draws, face))));
        } else {
            self.faces.extend((0..draw.triangle_count() as u32).map(|triangle| {
                let face = Face { draw: at as u32, triangle };
                let links = TextureLinks::of(draws, face);
                (
                    face,
                    if is_ready(draws, draw, links) {
                        links
                    } else {
                        TextureLinks::own(draws, face)
                    },
                )
            }));
        }
        if !self.faces.is_sorted_by_key(group_key) {
            self.faces.sort_by_key(group_key);
        }
    }
}

/// Whether the driver has the linked textures' images at the time of the draw. An image that the
/// program uploads after the draw is not there yet.
fn is_ready(draws: &[Draw], draw: &Draw, links: TextureLinks) -> bool {
    let is_there = |link: TextureLink| link.input(draws).texture.changed_at <= draw.clock;
    links.base.is_none_or(is_there) && links.light.is_none_or(is_there)
}

fn is_quad(pair: &[(Face, TextureLinks)]) -> bool {
    matches!(pair, [(a, _), (b, _)] if a.triangle % 2 == 0 && b.triangle == a.triangle + 1)
}

fn group_key((face, links): &(Face, TextureLinks)) -> (u32, [Option<(u32, u8)>; 2]) {
    (
        face.draw,
        [links.base, links.light].map(|link| link.map(|link| (link.face.draw, link.factor))),
    )
}
