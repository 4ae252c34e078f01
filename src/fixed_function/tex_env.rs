//! A draw's texture units, reduced to `colour * factors * scale + glow`.

use glam::{Vec3, Vec4Swizzles};
use smallvec::smallvec;

use crate::gl;
use crate::mesh::VERTEX_UNITS;
use crate::scene::{Material, TexGen, TextureInput};
use crate::state::{Combiner, State, Texture, Textures, Unit};

/// What a texture unit does to the colour from the units before it.
enum Operation {
    Pass,
    Replace,
    Multiply,
    MultiplyInverted,
    Add,
}

/// Each enabled unit's index, state and 2D texture. A unit whose default texture has no image
/// counts as disabled.
pub(super) fn active_units<'a>(
    state: &'a State,
    textures: &'a Textures,
) -> impl Iterator<Item = (usize, &'a Unit, Option<&'a Texture>)> {
    let units = state.settings.texturing.units.iter().enumerate().filter(|(_, unit)| unit.is_on());
    let units =
        units.map(|(at, unit)| (at, unit, textures.get(unit.bound).filter(|_| unit.is_2d())));
    units.filter(|(_, unit, texture)| {
        !(unit.is_2d() && unit.bound == 0 && texture.is_none_or(|it| it.changed_at == 0))
    })
}

/// The texture that gives its colour to a draw with no material, and the unit that it is on.
pub fn fallback_base(state: &State, textures: &Textures) -> Option<(usize, Texture)> {
    active_units(state, textures).find_map(|(at, unit, texture)| {
        let is_base = matches!(unit.mode, gl::MODULATE | gl::REPLACE)
            && unit.generators().iter().all(Option::is_none);
        texture.filter(|texture| is_base && texture.is_sampleable()).map(|&texture| (at, texture))
    })
}

/// The material that the texture units amount to. `None` if a material cannot express them, so that
/// the draw must be painted directly.
pub fn material(state: &State, textures: &Textures) -> Option<Material> {
    let mut material = Material { uses_color: true, factors: smallvec![], scale: 1.0, glow: None };
    for (at, unit, texture) in active_units(state, textures) {
        let texture = *texture.filter(|texture| texture.is_sampleable() && at < VERTEX_UNITS)?;
        let tex_gen =
            TexGen::new(unit.generators(), state.matrices.texture(at), state.matrices.modelview());
        let is_plain_alpha = unit.mode != gl::COMBINE
            || unit.passes_alpha()
            || matches!(unit.alpha_combiner.function, gl::MODULATE | gl::REPLACE);
        if (unit.passes_alpha() && texture.is_transparent) || !is_plain_alpha {
            return None;
        }
        if material.glow.is_some() || tex_gen.as_ref().is_some_and(|it| it.is_projective()) {
            return None;
        }
        let input = TextureInput::new(texture, at, tex_gen);
        let is_first = material.uses_color && material.factors.is_empty();
        match operation(unit, &texture, is_first)? {
            Operation::Pass => {}
            Operation::Replace => {
                material = Material {
                    uses_color: false,
                    factors: smallvec![input],
                    scale: 1.0,
                    glow: None,
                };
            }
            Operation::Multiply => material.factors.push(input),
            // Only a lightmap may be inverted, and the first factor is the base.
            Operation::MultiplyInverted if material.factors.is_empty() => return None,
            Operation::MultiplyInverted => {
                material.factors.push(TextureInput { is_inverted: true, ..input })
            }
            Operation::Add => material.glow = Some(input),
        }
        if unit.mode == gl::COMBINE {
            material.scale *= f32::from(unit.combiner.scale);
        }
    }
    Some(material)
}

/// `is_first` says that the colour from the earlier units is still the vertex colour.
fn operation(unit: &Unit, texture: &Texture, is_first: bool) -> Option<Operation> {
    match unit.mode {
        gl::MODULATE => Some(Operation::Multiply),
        gl::REPLACE => Some(Operation::Replace),
        gl::DECAL if !texture.is_grey => Some(Operation::Replace),
        gl::BLEND if unit.color.xyz() == Vec3::ZERO => Some(Operation::MultiplyInverted),
        gl::ADD => Some(Operation::Add),
        gl::COMBINE => combination(&unit.combiner, is_first),
        _ => None,
    }
}

fn combination(combiner: &Combiner, is_first: bool) -> Option<Operation> {
    use gl::{PREVIOUS, SRC_COLOR, TEXTURE};
    let [first, second] = [0, 1].map(|at| match combiner.sources[at] {
        gl::PRIMARY_COLOR if is_first => (PREVIOUS, combiner.operands[at]),
        source => (source, combiner.operands[at]),
    });
    let other = if first == (PREVIOUS, SRC_COLOR) {
        Some(second)
    } else {
        (second == (PREVIOUS, SRC_COLOR)).then_some(first)
    };
    match (combiner.function, first, other) {
        (gl::REPLACE, (TEXTURE, SRC_COLOR), _) => Some(Operation::Replace),
        (gl::REPLACE, (PREVIOUS, SRC_COLOR), _) => Some(Operation::Pass),
        (gl::MODULATE, _, Some((TEXTURE, SRC_COLOR))) => Some(Operation::Multiply),
        (gl::MODULATE, _, Some((TEXTURE, gl::ONE_MINUS_SRC_COLOR))) => {
            Some(Operation::MultiplyInverted)
        }
        (gl::ADD, _, Some((TEXTURE, SRC_COLOR))) => Some(Operation::Add),
        _ => None,
    }
}
