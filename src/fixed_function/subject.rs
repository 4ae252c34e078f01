//! Finds a draw's ids, and the user's rule for them.

use super::tex_env::active_units;
use crate::scene::Subject;
use crate::scene::builder::FrameBuilder;
use crate::state::{State, Textures};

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
