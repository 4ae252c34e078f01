//! Turns the fixed-function state into what the shader of a direct draw must know.

use glam::{Mat3, Vec4};
use smallvec::SmallVec;

use super::opacity::Opacity;
use super::tex_env::active_units;
use crate::gl;
use crate::math::{Camera, is_turned};
use crate::scene::{Blend, Coloring, DirectState, Lights, MOST_SIMPLIFIED, Stage};
use crate::state::{Settings, State, Texture, Textures, Unit};

/// `color` is the current colour before the draw.
pub fn direct_state(
    state: &State,
    textures: &Textures,
    opacity: &Opacity,
    color: Vec4,
    is_points: bool,
) -> DirectState {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let (mut stages, mut simplified) = (SmallVec::new(), SmallVec::new());
    for (at, unit, texture) in active_units(state, textures) {
        let known = texture.filter(|texture| texture.is_sampleable());
        let simple =
            known.filter(|it| simplified.len() < MOST_SIMPLIFIED && can_simplify(it, unit));
        stages.push(Stage {
            unit: at as u8,
            target: unit.target().unwrap_or(gl::TEXTURE_2D),
            mode: unit.mode,
            combiners: (unit.mode == gl::COMBINE).then_some([unit.combiner, unit.alpha_combiner]),
            generators: unit.generators().map(|it| it.map_or(0, |it| it.mode)),
            channels: known.and_then(|texture| texture.channels),
            simplified: simple.map(|_| simplified.len() as u8),
        });
        simplified.extend(simple.copied());
    }
    let lights = Lights {
        mask: settings.enables.lights(),
        is_two_sided: settings.lighting.is_two_sided,
        uses_gl_material: settings.uses_gl_material(),
    };
    let coloring = match (has(gl::LIGHTING), lights.mask) {
        (true, 0) if lights.uses_gl_material => Coloring::Ambient,
        (false, _) | (true, 0) => Coloring::Plain,
        (true, _) => Coloring::Lit { lights, is_flat: settings.lighting.is_flat },
    };
    let (camera, modelview) = (
        Camera::new(state.matrices.projection(), settings.viewport.rect, true),
        state.matrices.modelview(),
    );
    DirectState {
        stages,
        simplified,
        blend: blend(settings),
        coloring,
        fog: has(gl::FOG).then_some(settings.fog),
        cutoff: cutoff(settings, opacity),
        is_points,
        reads_picture: active_units(state, textures)
            .any(|(.., texture)| texture.is_none_or(|it| it.is_rendered)),
        can_be_stroke: !blend(settings).multiplies()
            && blend(settings) != Blend::Other
            && (!has(gl::DEPTH_TEST)
                || matches!(settings.depth.function, gl::LESS | gl::LEQUAL | gl::ALWAYS)),
        color,
        clear_color: settings.color.clear_color,
        viewport: settings.viewport.rect,
        pixel_size: camera.pixel_size(1.0)
            / Mat3::from_mat4(modelview).determinant().abs().cbrt().max(1e-12),
        is_mirrored: camera.is_mirrored,
        is_turned: is_turned(camera.projection),
        writes_depth: has(gl::DEPTH_TEST) && settings.depth.writes,
    }
}

/// A copy has no border, and would spoil a texture that holds normals.
fn can_simplify(texture: &Texture, unit: &Unit) -> bool {
    let holds_normals =
        unit.mode == gl::COMBINE && matches!(unit.combiner.function, gl::DOT3_RGB | gl::DOT3_RGBA);
    !texture.wrap.contains(&gl::CLAMP_TO_BORDER) && !texture.is_rendered && !holds_normals
}

/// The alpha at the edge of the shape that a draw's textures cut out, if they cut out one.
pub fn cutoff(settings: &Settings, opacity: &Opacity) -> Option<f32> {
    let is_tested = settings.enables.has(gl::ALPHA_TEST)
        && matches!(settings.color.alpha_function, gl::GREATER | gl::GEQUAL | gl::NOTEQUAL);
    let reference = if is_tested { settings.color.alpha_reference } else { 0.0 };
    match (opacity, blend(settings)) {
        (Opacity::Opaque, _) => None,
        (_, Blend::Opaque) => is_tested.then_some(reference.max(0.02)),
        (Opacity::Sharp | Opacity::Partly(_), Blend::Over | Blend::Premultiplied) => {
            Some(reference.max(0.3))
        }
        _ => None,
    }
}

pub fn blend(settings: &Settings) -> Blend {
    use gl::{
        DST_COLOR, ONE, ONE_MINUS_DST_COLOR, ONE_MINUS_SRC_ALPHA, ONE_MINUS_SRC_COLOR, SRC_ALPHA,
        SRC_COLOR, ZERO,
    };
    match settings.color.blend_factors {
        _ if !settings.enables.has(gl::BLEND) => Blend::Opaque,
        _ if settings.color.blend_equation != gl::FUNC_ADD => Blend::Other,
        (ONE, ZERO) => Blend::Opaque,
        (SRC_ALPHA, ONE_MINUS_SRC_ALPHA) => Blend::Over,
        (ONE, ONE_MINUS_SRC_ALPHA) => Blend::Premultiplied,
        (ONE | SRC_COLOR | ONE_MINUS_DST_COLOR, ONE | ONE_MINUS_SRC_COLOR) => {
            Blend::Add { by_alpha: false }
        }
        (SRC_ALPHA, ONE | ONE_MINUS_SRC_COLOR | gl::DST_ALPHA) => Blend::Add { by_alpha: true },
        (DST_COLOR, ZERO) | (ZERO, SRC_COLOR) => Blend::Multiply,
        (DST_COLOR, SRC_COLOR) => Blend::MultiplyTwice,
        (DST_COLOR, ONE | gl::DST_ALPHA) => Blend::Brighten,
        (ZERO, ONE_MINUS_SRC_COLOR) => Blend::DarkenByColor,
        (ZERO, ONE_MINUS_SRC_ALPHA) => Blend::DarkenByAlpha,
        _ => Blend::Other,
    }
}
