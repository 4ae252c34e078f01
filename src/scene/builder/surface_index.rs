//! Finds the surface that a later pass draws again, and folds a light pass into that surface.

use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::math::is_near_black;
use crate::scene::direct::Blend;
use crate::scene::draw::Draw;
use crate::scene::multipass::stack;
use crate::scene::objects::Group;
use crate::scene::passes::{Face, TextureLink, TextureLinks};
use crate::scene::role::Role;

/// The topmost surface or layer on each triangle of a view.
#[derive(Default)]
pub struct SurfaceIndex {
    /// The topmost face, by the key that [`triangle_keys`] gives.
    faces: FxHashMap<u64, Face>,
    /// The surfaces and layers that are not in `faces` yet, by a hash of their matrix. They are
    /// indexed on demand, since most never get a pass.
    unindexed: FxHashMap<u64, Group>,
    /// The index of the last surface or layer that was added.
    latest: Option<usize>,
}

impl SurfaceIndex {
    /// Makes the last draw something that later passes can lie on.
    pub fn add_last(&mut self, draws: &[Draw]) {
        let at = draws.len() - 1;
        self.unindexed.entry(draws[at].matrix_key()).or_default().push(at);
        self.latest = Some(at);
    }

    /// Attaches the last draw to the surfaces under it. Returns false unless every triangle lies on
    /// a surface.
    pub fn attach_last(&mut self, draws: &mut [Draw]) -> bool {
        let Some((pass, earlier)) = draws.split_last_mut() else { return false };
        let Some(under) = self.surfaces_under(pass, earlier) else { return false };
        // A brightening pass is a sheen only if it repeats the whole of the latest surface.
        // Otherwise it is taken for a moving light.
        let surface = &earlier[under[0].draw as usize];
        let adds = pass.direct.as_ref().is_some_and(|it| matches!(it.blend, Blend::Add { .. }));
        if pass.role == Role::Effect
            && adds
            && surface.lights.is_some()
            && !shares_coordinates(pass, surface, under[0])
        {
            pass.role = Role::Sheen;
        }
        if pass.role == Role::Sheen {
            match self.latest.filter(|&at| earlier[at].geometry.hash == pass.geometry.hash) {
                Some(surface) => earlier[surface].passes.sheens += 1.0,
                None if adds => {}
                None => pass.role = Role::Effect,
            }
        }
        if pass.role == Role::AddedLight {
            pass.role = role_of_lit_pass(pass, &earlier[under[0].draw as usize]);
        }
        if pass.role == Role::AddedLight {
            pass.passes.has_added_light = earlier[under[0].draw as usize].passes.has_added_light;
            under.iter().for_each(|face| earlier[face.draw as usize].passes.has_added_light = true);
        }
        // Only a material can take in a light pass.
        let has_materials = under.iter().all(|face| earlier[face.draw as usize].material.is_some());
        pass.passes.under = under;
        if let Role::LightPass { is_inverted, .. } = pass.role
            && has_materials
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
        self.unindexed.get_mut(&pass.matrix_key())?.retain(|&mut at| {
            let may_lie_under = earlier[at].geometry.bounds.intersects(pass.geometry.bounds);
            if may_lie_under {
                for (key, face) in triangle_keys(&earlier[at]).zip(faces(at)) {
                    self.faces.entry(key).and_modify(|top| *top = face.max(*top)).or_insert(face);
                }
            }
            !may_lie_under
        });
        triangle_keys(pass).map(|key| self.faces.get(&key).copied()).collect()
    }
}

/// Whether a pass maps its texture as the surface under it does, as a glow does and a reflection does
/// not.
fn shares_coordinates(pass: &Draw, surface: &Draw, under: Face) -> bool {
    let sum = |draw: &Draw, triangle| {
        Some(draw.coordinates(draw.factors().first()?, triangle).iter().sum::<Vec2>())
    };
    sum(pass, 0)
        .zip(sum(surface, under.triangle as usize))
        .is_some_and(|(a, b)| a.abs_diff_eq(b, 1e-4))
}

/// What a lit pass that adds its colour is to the surface under it. It is the surface's light if the
/// surface has none, or if stencilled shadows shape it. On a lit surface it is only a highlight.
fn role_of_lit_pass(pass: &Draw, surface: &Draw) -> Role {
    let has_color = !is_near_black(pass.colors(0)[0].truncate());
    match surface.lights {
        _ if has_color && (surface.is_black || surface.is_ambient || !pass.has_plain_depth) => {
            Role::AddedLight
        }
        Some(_) => Role::Sheen,
        None => Role::Effect,
    }
}

/// A key for each triangle. Triangles with the same corners, in any order, and the same matrix get
/// the same key.
fn triangle_keys(draw: &Draw) -> impl Iterator<Item = u64> {
    let matrix = draw.matrix_key();
    let hash = |corner: &Vec3| xxh3_64(bytemuck::bytes_of(corner));
    let hashes: Vec<_> = draw.geometry.positions.iter().map(hash).collect();
    let key = move |corners: &[u32; 3]| {
        corners.iter().fold(matrix, |key, &at| key.wrapping_add(hashes[at as usize]))
    };
    draw.geometry.triangles.iter().map(key)
}

/// Folds the last draw, which is a light pass, into the texture links of the faces under it.
fn absorb_last(draws: &mut [Draw]) {
    let pass = draws.len() - 1;
    let link = |triangle: usize| TextureLink {
        face: Face { draw: pass as u32, triangle: triangle as u32 },
        factor: 0,
    };
    // A pass that is neither lightmap nor base, yet does not tile, may be a shadow, so it is kept.
    let first = TextureLinks::of(draws, draws[pass].passes.under[0]);
    if first.with(link(0), draws) == first && !link(0).repeats(draws) {
        return;
    }
    draws[pass].passes.is_absorbed = true;
    // Consecutive triangles nearly always have the same textures, so the last result is reused.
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
            let is_aligned =
                face.triangle == triangle as u32 && old == old.on_triangle(face.triangle);
            let new = match last {
                Some((before, after)) if is_aligned && old.on_triangle(0) == before => {
                    TextureLinks::on_triangle(after, face.triangle)
                }
                _ => old.with(link(triangle), draws),
            };
            last = is_aligned.then(|| (old.on_triangle(0), new));
            draws[at].passes.links[face.triangle as usize] = new;
            next = stack(draws, face).nth(1);
        }
    }
}
