//! Finds the surface that a later pass draws again, and decides which of all the textures that
//! multiply a triangle is its base colour and which its lightmap.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::draw::Draw;
use super::role::Role;
use crate::fixed_function::TextureInput;
use crate::gl;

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

/// How much a texture looks like a lightmap, as one draw uses it.
#[derive(Clone, Copy, Debug)]
pub struct LightmapScore {
    repeats: bool,
    signs: u8,
    /// Texels per unit of area.
    density: f32,
}

impl LightmapScore {
    fn of(draw: &Draw, input: &TextureInput) -> Self {
        let texture = &input.texture;
        let (mut repeats, mut texels, mut area) = (false, 0.0, 0.0);
        // Some triangles are enough, and a wall may have thousands.
        for triangle in (0..draw.triangle_count()).step_by(draw.triangle_count().div_ceil(32)) {
            let ([s, t, u], [a, b, c]) =
                (draw.coordinates(input, triangle), draw.geometry.corners(triangle));
            repeats |=
                [s, t, u].iter().any(|&at| (at - Vec2::splat(0.5)).abs().max_element() > 0.55);
            texels +=
                (t - s).perp_dot(u - s).abs() * texture.size[0] as f32 * texture.size[1] as f32;
            area += (b - a).cross(c - a).length();
        }
        let signs =
            [!repeats, !texture.is_mipmapped(), texture.mag_filter == gl::LINEAR, texture.is_grey];
        let signs = signs.into_iter().map(u8::from).sum::<u8>() + 4 * u8::from(input.is_inverted);
        Self { repeats, signs, density: texels / area }
    }

    /// With equal signs, it takes a much coarser texture to beat the other.
    fn beats(self, other: Self) -> bool {
        self.signs > other.signs
            || (self.signs == other.signs && 4.0 * self.density < other.density)
    }
}

impl TextureLink {
    pub fn input(self, draws: &[Draw]) -> &TextureInput {
        &draws[self.face.draw as usize].factors()[usize::from(self.factor)]
    }

    /// At the corners of `face`, which a pass may list in another order.
    #[inline]
    pub fn coordinates(self, draws: &[Draw], face: Face, positions: [Vec3; 3]) -> [Vec2; 3] {
        let (source, triangle) = (&draws[self.face.draw as usize], self.face.triangle as usize);
        let coordinates = source.coordinates(self.input(draws), triangle);
        if self.face == face {
            return coordinates;
        }
        let theirs = source.geometry.corners(triangle);
        positions
            .map(|position| coordinates[theirs.iter().position(|&it| it == position).unwrap_or(0)])
    }

    fn lightmap_score(self, draws: &[Draw]) -> LightmapScore {
        let input = self.input(draws);
        *input
            .lightmap_score
            .get_or_init(|| LightmapScore::of(&draws[self.face.draw as usize], input))
    }
}

impl TextureLinks {
    pub fn of(draws: &[Draw], face: Face) -> Self {
        let linked = draws[face.draw as usize].passes.links.get(face.triangle as usize);
        linked.copied().unwrap_or_else(|| Self::own(draws, face))
    }

    /// What a triangle has from its own texture units.
    pub fn own(draws: &[Draw], face: Face) -> Self {
        let factors = draws[face.draw as usize].factors().len() as u8;
        let first =
            Self { base: (factors > 0).then_some(TextureLink { face, factor: 0 }), light: None };
        (1..factors).fold(first, |links, factor| links.with(TextureLink { face, factor }, draws))
    }

    /// The same for another triangle of draws that have the same geometry.
    #[inline]
    pub fn on_triangle(self, triangle: u32) -> Self {
        let moved =
            |link: TextureLink| TextureLink { face: Face { triangle, ..link.face }, ..link };
        Self { base: self.base.map(moved), light: self.light.map(moved) }
    }

    /// Those of a draw's first triangle, if all its others have theirs from the same place in draws
    /// of the same geometry. That is so unless passes come in another order than their surfaces.
    pub fn of_whole(draws: &[Draw], at: usize) -> Option<Self> {
        let (draw, first) = (&draws[at], Self::of(draws, Face { draw: at as u32, triangle: 0 }));
        let has_same_geometry =
            |link: TextureLink| draws[link.face.draw as usize].geometry.hash == draw.geometry.hash;
        let is_regular = (0..)
            .zip(&draw.passes.links)
            .all(|(triangle, &links)| links == first.on_triangle(triangle));
        (is_regular
            && first.base.is_none_or(has_same_geometry)
            && first.light.is_none_or(has_same_geometry))
        .then_some(first)
    }

    /// What the units and passes multiply the light of a triangle of `draw` by.
    pub fn scale(self, draws: &[Draw], draw: &Draw) -> f32 {
        let material_scale =
            |draw: &Draw| draw.material.as_ref().map_or(1.0, |material| material.scale);
        let sources = [self.base, self.light]
            .into_iter()
            .flatten()
            .map(|link| &draws[link.face.draw as usize]);
        sources.fold(material_scale(draw), |scale, source| match source.role {
            Role::LightPass { scale: blend, .. } => scale * blend * material_scale(source),
            _ => scale,
        })
    }

    /// With one more factor. One that is neither base nor light is a detail, and is left out.
    fn with(self, new: TextureLink, draws: &[Draw]) -> Self {
        let lightmap_score = new.lightmap_score(draws);
        let as_light = Self { light: Some(new), ..self };
        match (self.base, self.light) {
            (_, Some(light)) if lightmap_score.beats(light.lightmap_score(draws)) => as_light,
            (_, None) if new.input(draws).is_inverted => as_light,
            (Some(_), Some(_)) => self,
            (None, Some(_)) if new.input(draws).is_inverted => self,
            (None, None) if !lightmap_score.repeats => as_light,
            (None, _) => Self { base: Some(new), ..self },
            (Some(base), None) => {
                let first = base.lightmap_score(draws);
                if !first.repeats && first.beats(lightmap_score) {
                    Self { base: Some(new), light: Some(base) }
                } else if !lightmap_score.repeats || 4.0 * lightmap_score.density < first.density {
                    as_light
                } else {
                    self
                }
            }
        }
    }
}

/// The topmost surface or layer on each triangle of a view.
#[derive(Default)]
pub struct SurfaceIndex {
    faces: FxHashMap<u64, Face>,
    /// Surfaces and layers that are not in `faces` yet, by their matrix. Most never need to be.
    waiting: FxHashMap<u64, Vec<usize>>,
    latest: Option<usize>,
}

impl SurfaceIndex {
    /// Makes the last draw something that later passes can lie on.
    pub fn add_last(&mut self, draws: &[Draw]) {
        let at = draws.len() - 1;
        if draws[at].material.is_some() {
            self.waiting.entry(matrix_key(&draws[at])).or_default().push(at);
            self.latest = Some(at);
        }
    }

    /// Looks for the surfaces under the last draw. False unless every triangle has one.
    pub fn attach_last(&mut self, draws: &mut [Draw]) -> bool {
        let Some((pass, earlier)) = draws.split_last_mut() else { return false };
        let Some(under) = self.surfaces_under(pass, earlier) else { return false };
        // On only some of a surface's triangles, it is a moving light.
        if pass.role == Role::Sheen {
            match self.latest.filter(|&at| earlier[at].geometry.hash == pass.geometry.hash) {
                Some(surface) => earlier[surface].passes.sheens += 1.0,
                None => pass.role = Role::Effect,
            }
        }
        pass.passes.under = under;
        if let Role::LightPass { is_inverted, .. } = pass.role
            && let Some(material) = &mut pass.material
            && let ([factor], None) = (&mut material.factors[..], &material.glow)
        {
            factor.is_inverted ^= is_inverted;
            absorb_last(draws);
        }
        true
    }

    fn surfaces_under(&mut self, pass: &Draw, earlier: &[Draw]) -> Option<Vec<Face>> {
        let faces = |draw: usize| (0..).map(move |triangle| Face { draw: draw as u32, triangle });
        let identity = |draw: &Draw| (draw.geometry.hash, draw.triangle_count(), draw.modelview);
        if let Some(latest) =
            self.latest.filter(|&latest| identity(&earlier[latest]) == identity(pass))
        {
            return Some(faces(latest).take(pass.triangle_count()).collect());
        }
        // Any other draw that is blended by alpha is far more likely to be particles.
        if pass.role == Role::Layer {
            return None;
        }
        let may_lie_under =
            |at: &mut usize| earlier[*at].geometry.bounds.meet(pass.geometry.bounds);
        let waiting = self.waiting.get_mut(&matrix_key(pass))?;
        for at in waiting.extract_if(.., may_lie_under) {
            for (key, face) in keys(&earlier[at]).zip(faces(at)) {
                self.faces.entry(key).and_modify(|top| *top = face.max(*top)).or_insert(face);
            }
        }
        keys(pass).map(|key| self.faces.get(&key).copied()).collect()
    }
}

fn matrix_key(draw: &Draw) -> u64 {
    xxh3_64(bytemuck::bytes_of(&draw.modelview))
}

/// The same for the same three corners under the same matrix, in any order.
fn keys(draw: &Draw) -> impl Iterator<Item = u64> {
    let matrix = matrix_key(draw);
    let hash = |corner: &Vec3| xxh3_64(bytemuck::bytes_of(corner));
    let hashes: Vec<_> = draw.geometry.positions.iter().map(hash).collect();
    let key = move |corners: &[u32; 3]| {
        corners.iter().fold(matrix, |key, &at| key.wrapping_add(hashes[at as usize]))
    };
    draw.geometry.triangles.iter().map(key)
}

/// A face and those under it, from the top down.
pub fn stack(draws: &[Draw], top: Face) -> impl Iterator<Item = Face> {
    let under =
        |face: &Face| draws[face.draw as usize].passes.under.get(face.triangle as usize).copied();
    std::iter::successors(Some(top), under)
}

fn absorb_last(draws: &mut [Draw]) {
    let pass = draws.len() - 1;
    let link = |triangle: usize| TextureLink {
        face: Face { draw: pass as u32, triangle: triangle as u32 },
        factor: 0,
    };
    // A pass that is no use as light or base, yet does not tile, may be a shadow. It stays.
    let first = TextureLinks::of(draws, draws[pass].passes.under[0]);
    if first.with(link(0), draws) == first && !link(0).lightmap_score(draws).repeats {
        return;
    }
    draws[pass].passes.is_absorbed = true;
    // Neighbours nearly always have the same textures, and so come to the same verdict.
    let mut last = None;
    for triangle in 0..draws[pass].triangle_count() {
        let mut next = Some(draws[pass].passes.under[triangle]);
        while let Some(face) = next {
            let at = face.draw as usize;
            if draws[at].passes.links.is_empty() {
                let own = TextureLinks::own(draws, face);
                draws[at].passes.links =
                    (0..draws[at].triangle_count() as u32).map(|it| own.on_triangle(it)).collect();
            }
            let old = draws[at].passes.links[face.triangle as usize];
            let is_in_step =
                face.triangle == triangle as u32 && old == old.on_triangle(face.triangle);
            let new = match last {
                Some((before, after)) if is_in_step && old.on_triangle(0) == before => {
                    TextureLinks::on_triangle(after, face.triangle)
                }
                _ => old.with(link(triangle), draws),
            };
            last = is_in_step.then(|| (old.on_triangle(0), new));
            draws[at].passes.links[face.triangle as usize] = new;
            next = stack(draws, face).nth(1);
        }
    }
}
