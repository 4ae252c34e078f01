//! Moves light from lightmaps into vertex colours, since neither format has lightmaps. Triangles
//! are halved until their corners carry the light across them well enough.

use glam::{Vec2, Vec3, Vec4Swizzles};
use rustc_hash::FxHashSet;

use crate::export::facets::{Facet, FacetCorner};
use crate::export::images::{ImageMap, sample};

/// How far the interpolated light may be from the lightmap's, where 1 is full light.
const TOLERANCE: f32 = 0.07;
/// A side of fewer texels than this is not halved for the light's sake.
const SHORTEST: f32 = 2.0;
/// The most points along each side at which a triangle is compared with the lightmap.
const MOST_SAMPLES: f32 = 12.0;

type Side = [[u32; 3]; 2];

/// `budget` is how many triangles may yet be added.
pub fn bake(mut facets: Vec<Facet>, images: &ImageMap, budget: &mut usize) -> Vec<Facet> {
    // Neighbours halve the same sides, so that no cracks open between them.
    let mut halved = FxHashSet::<Side>::default();
    let mut is_fine = vec![false; facets.len()];
    loop {
        let count = facets.len();
        for at in 0..count {
            let facet = facets[at];
            let coarse = if is_fine[at] { None } else { coarse_side(&facet, images) };
            let shared = || (0..3).find(|&it| halved.contains(&side(&facet, it)));
            is_fine[at] = coarse.is_none();
            let Some(first) = coarse.or_else(shared).filter(|_| *budget > 0) else { continue };
            *budget -= 1;
            halved.insert(side(&facet, first));
            let [a, b, c] = [0, 1, 2].map(|next| facet.corners[(first + next) % 3]);
            let middle =
                FacetCorner { position: a.position.midpoint(b.position), ..a.towards(b, 0.5) };
            facets[at].corners = [a, middle, c];
            facets.push(Facet { corners: [middle, b, c], ..facet });
            is_fine.push(is_fine[at]);
        }
        if facets.len() == count {
            break;
        }
    }
    for facet in &mut facets {
        let lights = facet.corners.map(|corner| light(facet, images, corner.lightmap_uv));
        facet.corners.iter_mut().zip(lights).for_each(|(corner, light)| corner.color *= light);
    }
    facets
}

fn side(facet: &Facet, first: usize) -> Side {
    let [a, b] =
        [first, (first + 1) % 3].map(|at| facet.corners[at].position.to_array().map(f32::to_bits));
    [a.min(b), a.max(b)]
}

fn light(facet: &Facet, images: &ImageMap, uv: Vec2) -> Vec3 {
    let texel = facet.lightmap.and_then(|lightmap| {
        let texel = sample(images.get(&lightmap.texture)?, lightmap.texture.wrap, uv).xyz();
        Some(if lightmap.is_inverted { 1.0 - texel } else { texel })
    });
    texel.unwrap_or(Vec3::ONE)
}

/// The side to halve, if the triangle is too large for its light.
fn coarse_side(facet: &Facet, images: &ImageMap) -> Option<usize> {
    let image = images.get(&facet.lightmap?.texture)?;
    let size = Vec2::new(image.width as f32, image.height as f32);
    let uvs = facet.corners.map(|corner| corner.lightmap_uv);
    let texels =
        Vec3::from_array([0, 1, 2].map(|at| ((uvs[(at + 1) % 3] - uvs[at]) * size).length()));
    let longest = texels.max_position();
    let [start, end] = [longest, (longest + 1) % 3].map(|at| facet.corners[at].position);
    if texels[longest] < SHORTEST || [start, end].contains(&start.midpoint(end)) {
        return None;
    }
    let gain = facet.corners.iter().fold(Vec3::ZERO, |most, corner| most.max(corner.color));
    let lights = uvs.map(|uv| light(facet, images, uv));
    let steps = texels[longest].ceil().min(MOST_SAMPLES) as u8;
    let mut grid = (0..=steps).flat_map(|b| (0..=steps - b).map(move |c| [steps - b - c, b, c]));
    let is_off = |counts: [u8; 3]| {
        let [a, b, c] = counts.map(|count| f32::from(count) / f32::from(steps));
        let exact = light(facet, images, uvs[0] * a + uvs[1] * b + uvs[2] * c);
        let mix = |[p, q, r]: [Vec3; 3]| p * a + q * b + r * c;
        // OBJ's readers interpolate display colours, and glTF's interpolate linear ones.
        let blends = [mix(lights), mix(lights.map(|it| it * it)).map(f32::sqrt)];
        blends.iter().any(|blend| ((exact - blend) * gain).abs().max_element() > TOLERANCE)
    };
    grid.any(is_off).then_some(longest)
}
