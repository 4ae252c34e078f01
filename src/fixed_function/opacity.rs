//! Judges a draw's opacity by the texels that its triangles use, whatever switches are on.

use std::sync::Arc;

use glam::{BVec2, Mat4};

use super::tex_env::active_units;
use crate::cache::Cache;
use crate::gl;
use crate::mesh::{AttributeMask, Geometry, VERTEX_UNITS, is_translucent};
use crate::os::memory;
use crate::scene::{DepthCoverage, Draw, Holes};
use crate::state::{AlphaMap, Enables, State, Textures};

/// A draw's opaque triangles are inked if they are at least one in this many.
const LEAST_OPAQUE_SHARE: usize = 5;

#[derive(Clone)]
pub enum Opacity {
    Opaque,
    /// Some triangles are opaque. Holds a geometry of those alone.
    Partly(Arc<Geometry>),
    /// The textures cut out a shape.
    Sharp,
    Hazy,
}

/// The opacity of geometries, by their fingerprints and their textures' versions.
pub struct OpacityCache(Cache<(u64, u64, usize), Opacity>);

impl Default for OpacityCache {
    fn default() -> Self {
        Self(Cache::new(memory::cap(64 << 20)))
    }
}

impl OpacityCache {
    pub fn next_frame(&mut self) {
        self.0.next_frame();
    }

    /// What the textures' alpha makes of a draw. `geometry` is `None` if it need not be looked at.
    pub fn judge(
        &mut self,
        geometry: Option<&Geometry>,
        state: &State,
        textures: &Textures,
    ) -> Opacity {
        let mut see_through = active_units(state, textures).filter(|(_, unit, texture)| {
            !unit.passes_alpha() && texture.is_none_or(|it| it.is_transparent)
        });
        let Some((at, unit, texture)) = see_through.next() else { return Opacity::Opaque };
        // A texture that we cannot read, beside the first, is most often a reflection or a shadow.
        let Some((texture, map)) = texture
            .and_then(|it| Some((it, textures.alpha_map(it.name)?)))
            .filter(|it| !it.0.is_rendered)
        else {
            return if at > 0 { Opacity::Opaque } else { Opacity::Hazy };
        };
        let whole = if map.is_sharp() { Opacity::Sharp } else { Opacity::Hazy };
        let has_own_coordinates = |geometry: &&Geometry| {
            at < VERTEX_UNITS
                && geometry.per_vertex.has(AttributeMask::coordinates(at))
                && unit.generators().iter().all(Option::is_none)
                && state.matrices.texture(at) == Mat4::IDENTITY
        };
        let Some(geometry) = geometry.filter(has_own_coordinates) else { return whole };
        let key = (geometry.fingerprint(), texture.changed_at, at);
        self.0.get(&key).unwrap_or_else(|| {
            let opacity = by_triangle(geometry, map, at).unwrap_or(whole);
            let bytes = if let Opacity::Partly(part) = &opacity { part.bytes() } else { 0 };
            self.0.insert(key, opacity.clone(), bytes);
            opacity
        })
    }
}

/// `None` if few triangles are opaque.
fn by_triangle(geometry: &Geometry, map: &AlphaMap, unit: usize) -> Option<Opacity> {
    let is_opaque = |corners: &[u32; 3]| {
        map.is_opaque_in(corners.map(|at| geometry.attributes[at as usize].coordinates[unit]))
    };
    let opaque: Vec<_> = geometry.triangles.iter().copied().filter(is_opaque).collect();
    match (opaque.len(), geometry.triangles.len()) {
        (count, all) if count == all => Some(Opacity::Opaque),
        (count, all) if count * LEAST_OPAQUE_SHARE < all => None,
        _ => geometry.with_triangles(opaque).map(|part| Opacity::Partly(Arc::new(part))),
    }
}

/// Which pixels of a draw's triangles get a depth. `None` if that is not known.
pub fn depth_coverage(
    draw: &Draw,
    opacity: &Opacity,
    state: &State,
    textures: &Textures,
) -> Option<DepthCoverage> {
    let (settings, geometry) = (&state.settings, &draw.geometry);
    let (function, reference) = (settings.color.alpha_function, settings.color.alpha_reference);
    if settings.enables.any(Enables::PARTIAL_COVERAGE) {
        return None;
    }
    if !settings.enables.has(gl::ALPHA_TEST) || function == gl::ALWAYS {
        return Some(DepthCoverage::Whole);
    }
    let is_faded = match geometry.per_vertex.has(AttributeMask::COLOR) {
        true => geometry.attributes.iter().any(|vertex| is_translucent(vertex.color)),
        false => is_translucent(draw.inherited.color),
    };
    if is_faded
        || !matches!(function, gl::GREATER | gl::GEQUAL)
        || !(0.0..0.95).contains(&reference)
    {
        return None;
    }
    if matches!(opacity, Opacity::Opaque) {
        return Some(DepthCoverage::Whole);
    }
    let mut see_through = draw.factors().iter().filter(|input| input.texture.is_transparent);
    let input = see_through.next().filter(|it| !it.texture.is_rendered)?;
    let map = textures.alpha_map(input.texture.name)?.clone();
    // The map has the holes for a reference of a half. In a sharp shape, others give much the same.
    let is_near = (0.3..=0.7).contains(&reference)
        || (map.is_sharp() && (function == gl::GREATER || reference > 0.0));
    let is_mirrored = input.texture.wrap.contains(&gl::MIRRORED_REPEAT);
    (is_near && !is_mirrored && see_through.next().is_none()).then(|| {
        let coordinates = (0..geometry.positions.len()).map(|at| draw.coordinates_at(input, at));
        let repeats = BVec2::from(input.texture.wrap.map(|wrap| wrap == gl::REPEAT));
        DepthCoverage::Except(Holes { map, coordinates: coordinates.collect(), repeats }.into())
    })
}
