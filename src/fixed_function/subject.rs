//! Finds a draw's textures and ids, and the user's rule for them.

use super::tex_env::active_units;
use crate::scene::Subject;
use crate::scene::builder::FrameBuilder;
use crate::state::{State, Textures};

/// Tells the scene of every texture that the next draw may read.
#[inline]
pub fn note_textures(state: &State, textures: &Textures, scene: &mut FrameBuilder) {
    if !scene.is_noting_textures() {
        return;
    }
    // A shader reads a unit whether or not it is enabled.
    let units = state.settings.texturing.units.iter();
    let read = units.filter(|unit| state.is_shader_drawn() || (unit.is_on() && unit.is_2d()));
    // A format that we do not know may hold depths, which cannot be read as colours.
    let known = read.filter_map(|unit| textures.get(unit.bound)).filter(|it| it.channels.is_some());
    known.for_each(|texture| scene.note_texture(texture));
}

/// A texture's rule beats a shader's, and a lower unit's beats a higher one's.
pub fn subject(state: &State, textures: &Textures, scene: &FrameBuilder) -> Subject {
    if !scene.style().has_rules() && !scene.is_explaining() {
        return Subject::default();
    }
    let ids: Vec<_> = match state.is_shader_drawn() {
        // A shader may sample any unit, and the others often hold what an earlier draw used.
        true => Vec::from_iter(
            textures.get(state.settings.texturing.units[0].bound).and_then(|it| it.id),
        ),
        false => active_units(state, textures).filter_map(|(.., texture)| texture?.id).collect(),
    };
    let shader = state.queried.shader.id;
    let ruled = ids.iter().find_map(|&id| Some((id, scene.style().rule(id)?)));
    let rule = ruled.map(|it| it.1).or_else(|| scene.style().rule(shader?));
    Subject {
        texture: ruled.map(|it| it.0).or(ids.first().copied()),
        shader,
        rule: rule.unwrap_or_default(),
    }
}
