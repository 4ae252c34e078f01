//! Chooses the charts that a draw's marks are laid out in. They depend on nothing but the draw, so
//! a frame looks the same whatever came before it.

use std::sync::Arc;

use glam::Vec2;

use crate::mesh::{Charts, flat_chart};
use crate::scene::{Draw, TextureInput, stretch};
use crate::style::look::Anchor;
use crate::style::{Look, SurfaceClass};

/// Strokes cross a skin diagonally, as they do a wall.
const SLANT: Vec2 = Vec2::new(0.8, 0.6);

pub enum ChartChoice<'a> {
    /// Each face by itself.
    Flat,
    /// For each triangle of the mesh, of which the draw's own start at `first`.
    Curved { charts: Arc<[Charts]>, first: usize },
    /// A game's creature changes shape in every frame, and only its skin moves with it.
    Skin { skin: &'a TextureInput, texel: f32 },
}

impl<'a> ChartChoice<'a> {
    pub fn of(draw: &'a Draw, look: &Look) -> Self {
        let Some(welded) = &draw.welded else { return Self::Flat };
        let is_creature = draw.class == SurfaceClass::Model && welded.baked.is_some();
        let skin = draw.factors().first().filter(|skin| is_creature && skin.tex_gen.is_none());
        if let Some((skin, texel)) = skin.and_then(|skin| Some((skin, texel_size(draw, skin)?))) {
            return Self::Skin { skin, texel };
        }
        let follows_curvature = look.marks.anchor == Anchor::Curvature;
        let charts =
            welded.mesh.charts(stretch(draw.modelview), look.tone.smooth_angle, follows_curvature);
        Self::Curved { charts, first: welded.first_triangle }
    }

    pub fn charts(&self, draw: &Draw, triangle: usize) -> Charts {
        let only_chart = match *self {
            Self::Curved { ref charts, first } => return charts[first + triangle],
            Self::Skin { skin, .. } => {
                texels(draw, skin, triangle).map(|place| SLANT.rotate(place))
            }
            Self::Flat => {
                flat_chart(draw.geometry.corners(triangle).map(|it| it * stretch(draw.modelview)))
            }
        };
        only_chart.map(|place| [place; 3])
    }

    /// Whether a triangle's three charts are the same.
    pub fn has_one_chart(&self) -> bool {
        !matches!(self, Self::Curved { .. })
    }

    /// A skin's place for each of the draw's own vertices. Other layouts have none.
    pub fn vertex_charts(&self, draw: &Draw) -> impl Iterator<Item = Vec2> {
        let skin = if let Self::Skin { skin, .. } = *self { Some(skin) } else { None };
        skin.into_iter().flat_map(move |skin| {
            let vertices = 0..draw.geometry.positions.len();
            vertices.map(move |at| SLANT.rotate(draw.coordinates_at(skin, at) * size(skin)))
        })
    }

    /// Eye-space length for each unit of the charts.
    pub fn scale(&self, draw: &Draw) -> f32 {
        match *self {
            Self::Skin { texel, .. } => texel,
            _ => draw.modelview.x_axis.truncate().length() / stretch(draw.modelview).x,
        }
    }
}

fn texels(draw: &Draw, skin: &TextureInput, triangle: usize) -> [Vec2; 3] {
    draw.coordinates(skin, triangle).map(|place| place * size(skin))
}

fn size(skin: &TextureInput) -> Vec2 {
    Vec2::from(skin.texture.size.map(|side| side as f32))
}

/// In eye space, on average. `None` if the skin is a single place in its texture.
fn texel_size(draw: &Draw, skin: &TextureInput) -> Option<f32> {
    let areas = (0..draw.triangle_count()).map(|triangle| {
        let [a, b, c] =
            draw.geometry.corners(triangle).map(|it| draw.modelview.transform_vector3(it));
        let [s, t, u] = texels(draw, skin, triangle);
        Vec2::new((b - a).cross(c - a).length(), (t - s).perp_dot(u - s).abs())
    });
    let total: Vec2 = areas.sum();
    Some((total.x / total.y).sqrt()).filter(|size| size.is_normal())
}
