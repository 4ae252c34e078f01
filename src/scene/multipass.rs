//! Decides which of the textures that multiply a triangle, in one pass or in several, is its base
//! colour and which is its lightmap.

use glam::{Vec2, Vec3};

use super::draw::Draw;
use super::material::{LightmapScore, TextureInput};
use super::passes::{Face, TextureLink, TextureLinks};
use super::role::Role;
use crate::gl;

impl LightmapScore {
    fn of(draw: &Draw, input: &TextureInput) -> Self {
        let texture = &input.texture;
        let (mut repeats, mut texels, mut area) = (false, 0.0, 0.0);
        // A sample of 32 triangles is enough, and a wall may have thousands.
        for triangle in (0..draw.triangle_count()).step_by(draw.triangle_count().div_ceil(32)) {
            let ([s, t, u], [a, b, c]) =
                (draw.coordinates(input, triangle), draw.geometry.corners(triangle));
            repeats |=
                [s, t, u].iter().any(|&at| (at - Vec2::splat(0.5)).abs().max_element() > 0.55);
            texels +=
                (t - s).perp_dot(u - s).abs() * texture.size[0] as f32 * texture.size[1] as f32;
            area += (b - a).cross(c - a).length();
        }
        let traits =
            [!repeats, !texture.is_mipmapped(), texture.mag_filter == gl::LINEAR, texture.is_grey];
        let traits = traits.into_iter().map(u8::from).sum::<u8>() + 4 * u8::from(input.is_inverted);
        Self { repeats, traits, density: texels / area }
    }

    /// Whether `self` is the likelier lightmap. With as many traits, it must be much coarser.
    fn beats(self, other: Self) -> bool {
        self.traits > other.traits
            || (self.traits == other.traits && 4.0 * self.density < other.density)
    }
}

impl TextureLink {
    pub fn input(self, draws: &[Draw]) -> &TextureInput {
        &draws[self.face.draw as usize].factors()[usize::from(self.factor)]
    }

    /// The linked texture's coordinates at `positions`, which are the corners of `face`. A pass may
    /// list those corners in another order.
    #[inline]
    pub fn coordinates(self, draws: &[Draw], face: Face, positions: [Vec3; 3]) -> [Vec2; 3] {
        let (source, triangle) = (&draws[self.face.draw as usize], self.face.triangle as usize);
        let coordinates = source.coordinates(self.input(draws), triangle);
        if self.face == face {
            return coordinates;
        }
        let source_corners = source.geometry.corners(triangle);
        positions.map(|position| {
            coordinates[source_corners.iter().position(|&it| it == position).unwrap_or(0)]
        })
    }

    /// Whether the texture tiles across its draw, as no lightmap does.
    pub(super) fn repeats(self, draws: &[Draw]) -> bool {
        self.lightmap_score(draws).repeats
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

    /// The links that a triangle gets from its own draw's texture units, ignoring later passes.
    pub fn own(draws: &[Draw], face: Face) -> Self {
        let factors = draws[face.draw as usize].factors().len() as u8;
        let first =
            Self { base: (factors > 0).then_some(TextureLink { face, factor: 0 }), light: None };
        (1..factors).fold(first, |links, factor| links.with(TextureLink { face, factor }, draws))
    }

    /// These links, moved to another triangle of the linked draws.
    #[inline]
    pub fn on_triangle(self, triangle: u32) -> Self {
        let moved =
            |link: TextureLink| TextureLink { face: Face { triangle, ..link.face }, ..link };
        Self { base: self.base.map(moved), light: self.light.map(moved) }
    }

    /// The links of a draw's first triangle, if [`Self::on_triangle`] gives the links of all its
    /// other triangles and the linked draws have the same geometry. That holds unless passes list
    /// their triangles in another order than their surfaces do.
    pub fn of_whole(draws: &[Draw], at: usize) -> Option<Self> {
        let (draw, first) = (&draws[at], Self::of(draws, Face { draw: at as u32, triangle: 0 }));
        let has_same_geometry = |link: TextureLink| {
            let (linked, own) = (&draws[link.face.draw as usize].geometry, &draw.geometry);
            link.face.draw as usize == at
                || (linked.hash == own.hash && linked.triangles == own.triangles)
        };
        let is_regular = (0..)
            .zip(&draw.passes.links)
            .all(|(triangle, &links)| links == first.on_triangle(triangle));
        (is_regular
            && first.base.is_none_or(has_same_geometry)
            && first.light.is_none_or(has_same_geometry))
        .then_some(first)
    }

    /// The constant by which texture units and light passes multiply the light on a triangle of
    /// `draw`.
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

    /// These links with one more factor. A factor that is neither the base nor the lightmap is a
    /// detail texture, and is left out.
    pub(super) fn with(self, new: TextureLink, draws: &[Draw]) -> Self {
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

/// A face and the faces under it, from the topmost pass down to the surface.
pub fn stack(draws: &[Draw], top: Face) -> impl Iterator<Item = Face> {
    let under =
        |face: &Face| draws[face.draw as usize].passes.under.get(face.triangle as usize).copied();
    std::iter::successors(Some(top), under)
}
