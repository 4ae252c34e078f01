//! Chooses the charts that a draw's marks are laid out in. They depend on nothing but the draw, so
//! a frame looks the same whatever came before it.

use std::sync::Arc;

use glam::Vec2;

use crate::mesh::{Charts, flat_chart};
use crate::scene::{Draw, TextureInput, stretch};
use crate::style::look::Anchor;
use crate::style::{Look, SurfaceClass};

/// The rotation of a skin's chart, so that strokes cross a skin diagonally, as they do a wall.
const SLANT: Vec2 = Vec2::new(0.8, 0.6);

pub enum ChartChoice<'a> {
    /// Each face has a flat chart of its own.
    Flat,
    /// The charts of every triangle of the mesh. The draw's own triangles start at `first`.
    Curved { charts: Arc<[Charts]>, first: usize },
    /// The skin texture is the chart, since a game's creature changes shape in every frame and only
    /// its skin moves with it. `texel` is a texel's size in eye space.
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
            Self::Skin { skin, .. } => texels(draw, skin, triangle).map(|uv| SLANT.rotate(uv)),
            Self::Flat => {
                flat_chart(draw.geometry.corners(triangle).map(|it| it * stretch(draw.modelview)))
            }
        };
        only_chart.map(|uv| [uv; 3])
    }

    /// Whether a triangle's three charts are the same.
    pub fn has_one_chart(&self) -> bool {
        !matches!(self, Self::Curved { .. })
    }

    /// The position in a skin's chart of each of the draw's own vertices. Other choices give none.
    pub fn vertex_charts(&self, draw: &Draw) -> impl Iterator<Item = Vec2> {
        let skin = if let Self::Skin { skin, .. } = *self { Some(skin) } else { None };
        skin.into_iter().flat_map(move |skin| {
            let vertices = 0..draw.geometry.positions.len();
            vertices.map(move |at| SLANT.rotate(draw.coordinates_at(skin, at) * size(skin)))
        })
    }

    /// The eye-space length of one unit of the charts.
    pub fn scale(&self, draw: &Draw) -> f32 {
        match *self {
            Self::Skin { texel, .. } => texel,
            _ => draw.modelview.x_axis.truncate().length() / stretch(draw.modelview).x,
        }
    }
}

fn texels(draw: &Draw, skin: &TextureInput, triangle: usize) -> [Vec2; 3] {
    draw.coordinates(skin, triangle).map(|uv| uv * size(skin))
}

fn size(skin: &TextureInput) -> Vec2 {
    Vec2::from(skin.texture.size.map(|side| side as f32))
}

/// The mean size of a skin's texel in eye space. `None` if the draw has no area, in space or in the
/// texture.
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
