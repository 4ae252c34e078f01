//! Turns the fixed-function state into what the scene knows of a draw: its role, its material and
//! the raster state that it is drawn under.

use std::sync::Arc;

use glam::{Mat4, Vec3, Vec4};

use super::direct::{blend, cutoff, direct_state};
use super::immediate::current_attributes;
use super::opacity::Opacity;
use super::tex_env::{self, fallback_base};
use crate::gl;
use crate::math::{is_perspective, is_turned, typical_lens};
use crate::mesh::{AttributeMask, Geometry, is_translucent};
use crate::scene::builder::{ColorClear, DepthWrite, Footprint};
use crate::scene::{Blend, Culling, Draw, Lights, RasterState, Role, Subject};
use crate::state::{Enables, State, Textures};
use crate::style::SurfaceClass;

/// The role of a draw that the state alone gives. `None` if the role depends on the draw's vertices.
pub fn role_by_state(state: &State) -> Option<Role> {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    // Back faces are mostly hidden, so their mode counts only if the front faces are culled.
    let shows_backs = has(gl::CULL_FACE) && settings.polygon.cull_face == gl::FRONT;
    let is_filled = settings.polygon.is_filled[usize::from(shows_backs)];
    if state.is_shader_drawn() {
        Some(Role::ShaderDrawn)
    } else if is_counted(state) || is_masked(state) || has(gl::COLOR_LOGIC_OP) {
        Some(Role::Helper)
    } else if !tests_depth(state)
        && !is_perspective(state.matrices.projection())
        && !has(gl::LIGHTING)
    {
        Some(Role::Overlay)
    } else {
        (!is_filled).then_some(Role::Line)
    }
}

/// Whether the program will be told what a draw has drawn, so that no rule may change it.
pub fn is_counted(state: &State) -> bool {
    state.queried.is_picking || state.is_querying
}

/// Whether a draw stores a number in a framebuffer object, and no colour: it is plain, and either
/// masks some channels or has an alpha near zero that no blending uses.
pub fn stores_number(draw: &Draw, state: &State) -> bool {
    let has = |switch| state.settings.enables.has(switch);
    state.queried.has_framebuffer
        && !has(gl::LIGHTING)
        && !has(gl::BLEND)
        && draw.material.as_ref().is_some_and(|it| it.factors.is_empty())
        && (state.settings.color.mask[..3] != [true; 3] || draw.colors(0)[0].w < 0.5)
}

/// Whether a draw would look the same from any eye space that has the same clip space.
pub fn ignores_eye_space(state: &State) -> bool {
    let has = |switch| state.settings.enables.has(switch);
    let has_fog = has(gl::FOG) && state.settings.fog.follows_depth;
    !(has_fog || has(gl::LIGHTING) || (gl::CLIP_PLANE0..=gl::CLIP_PLANE5).any(has))
}

/// Whether a draw would write no colour.
pub fn is_masked(state: &State) -> bool {
    let [red, green, blue, _] = state.settings.color.mask;
    !(red || green || blue) || state.settings.color.draw_buffer == gl::NONE
}

fn tests_depth(state: &State) -> bool {
    let is_ordered =
        !matches!(state.settings.depth.function, gl::NEVER | gl::NOTEQUAL | gl::ALWAYS);
    state.settings.enables.has(gl::DEPTH_TEST) && is_ordered
}

/// The role of lines, points, or polygons whose triangles we lack, and whether the draw shows its
/// picture to be 3D.
pub fn role_without_triangles(state: &State, is_polygons: bool, is_textured: bool) -> (Role, bool) {
    let projection = state.matrices.projection();
    let matrix = projection * state.matrices.modelview();
    let is_tilted = matrix.row(2).x != 0.0 || matrix.row(2).y != 0.0;
    let role = match (
        is_tilted || (is_perspective(projection) && tests_depth(state)),
        is_polygons || is_textured,
    ) {
        // Such lines may be a sight, so they do not make a picture 3D.
        (false, false) if is_perspective(projection) => return (Role::Line, false),
        (false, _) => Role::Overlay,
        (true, true) => Role::Effect,
        (true, false) => Role::Line,
    };
    (role, role != Role::Overlay)
}

/// The role of filled polygons. A pass is only a candidate until its surface is found, and the
/// builder has the last word on skies.
fn role_of_polygons(
    state: &State,
    geometry: &Geometry,
    vertex_alpha: Option<f32>,
    opacity: &Opacity,
) -> Role {
    /// Lit polygons that write depth keep their lines down to this alpha, as glass does.
    const FAINTEST_SOLID: f32 = 0.35;
    let settings = &state.settings;
    let (has, blend) = (|switch| settings.enables.has(switch), blend(settings));
    let is_cut = has(gl::ALPHA_TEST) && settings.color.alpha_function != gl::ALWAYS;
    let is_solid_enough =
        vertex_alpha.is_none_or(|alpha| alpha >= FAINTEST_SOLID && has(gl::LIGHTING));
    let solid = match (blend, opacity) {
        (Blend::Opaque, Opacity::Opaque) => Some(Role::Surface),
        (Blend::Opaque, _) => Some(if is_cut { Role::CutOut } else { Role::Surface }),
        (Blend::Over | Blend::Premultiplied, _) if !is_solid_enough => None,
        (Blend::Over | Blend::Premultiplied, Opacity::Opaque) => Some(Role::Surface),
        (Blend::Over | Blend::Premultiplied, Opacity::Hazy) => is_cut.then_some(Role::CutOut),
        (Blend::Over | Blend::Premultiplied, _) => Some(Role::CutOut),
        _ => None,
    };
    // Testing for equality means that an earlier pass wrote the depth.
    let has_depth =
        settings.depth.writes || (settings.depth.function == gl::EQUAL && blend == Blend::Opaque);
    let is_opaque = blend == Blend::Opaque
        || (solid == Some(Role::Surface) && vertex_alpha.is_none() && !tests_depth(state));
    let multiply = |scale, is_inverted| Role::LightPass { scale, is_inverted };
    match (solid.filter(|_| has_depth && tests_depth(state)), blend) {
        _ if is_at_far_plane(state) => Role::Sky,
        _ if is_flattened(geometry, state.matrices.modelview()) => Role::Shadow,
        (Some(solid), _) => solid,
        _ if is_opaque => Role::Depthless,
        _ if !tests_depth(state) => Role::Effect,
        (_, Blend::Add { .. }) if is_reflection(state) => Role::Sheen,
        (_, Blend::Add { .. }) if has(gl::LIGHTING) && settings.enables.lights() != 0 => {
            Role::AddedLight
        }
        // A pass that uses the stencil buffer cannot be folded into its surface.
        _ if has(gl::STENCIL_TEST) => Role::Effect,
        (_, Blend::Over) => Role::Layer,
        (_, Blend::Brighten) => Role::Sheen,
        (_, Blend::Multiply) => multiply(1.0, false),
        (_, Blend::MultiplyTwice) => multiply(2.0, false),
        (_, Blend::DarkenByColor) => multiply(1.0, true),
        _ => Role::Effect,
    }
}

/// Whether the depth range puts the draw behind everything else.
pub fn is_at_far_plane(state: &State) -> bool {
    let [near, far] = state.settings.viewport.depth_range;
    let low_wins = !matches!(state.settings.depth.function, gl::GREATER | gl::GEQUAL);
    tests_depth(state) && if low_wins { near.min(far) > 0.99 } else { near.max(far) < 0.01 }
}

/// Whether the matrix squashes the geometry onto a plane. A card that is scaled by zero along its
/// own normal was flat already.
fn is_flattened(geometry: &Geometry, matrix: Mat4) -> bool {
    let was_flat_along = |axis: usize| {
        matrix.col(axis) == Vec4::ZERO
            && geometry.positions.windows(2).all(|it| it[0][axis] == it[1][axis])
    };
    let scale: f32 = [0, 1, 2].map(|row| matrix.row(row).truncate().length()).iter().product();
    let is_projective = matrix.row(3).truncate() != Vec3::ZERO;
    let scale = scale * if is_projective { matrix.row(3).length() } else { matrix.w_axis.w.abs() };
    matrix.determinant().abs() <= 1e-5 * scale && !(0..3).any(was_flat_along)
}

fn is_reflection(state: &State) -> bool {
    let units = state.settings.texturing.units.iter().filter(|unit| unit.is_on());
    units
        .filter_map(|unit| unit.generators()[0])
        .any(|it| matches!(it.mode, gl::SPHERE_MAP | gl::REFLECTION_MAP))
}

/// Whether the draw's texels could change its role, so that they are worth looking at.
pub fn depends_on_texels(state: &State) -> bool {
    let settings = &state.settings;
    let has_alpha = settings.enables.has(gl::ALPHA_TEST)
        || matches!(blend(settings), Blend::Over | Blend::Premultiplied);
    has_alpha && settings.depth.writes && tests_depth(state)
}

pub fn draw(
    geometry: Arc<Geometry>,
    opacity: &Opacity,
    subject: Subject,
    state: &State,
    textures: &Textures,
) -> Draw {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let uses_gl_material = settings.uses_gl_material();
    let inherited = current_attributes(state, uses_gl_material);
    let has_fog_coordinates = has(gl::FOG) && !settings.fog.follows_depth;
    let material = tex_env::material(state, textures)
        .filter(|_| !geometry.has_q_coordinates && !has_fog_coordinates);
    let vertex_alpha = match geometry.per_vertex.has(AttributeMask::COLOR) {
        true => geometry
            .is_translucent
            .then(|| geometry.attributes.iter().map(|it| it.color.w).fold(1.0, f32::min)),
        false => is_translucent(inherited.color).then_some(inherited.color.w),
    };
    let is_lit = has(gl::LIGHTING) && material.as_ref().is_none_or(|material| material.uses_color);
    let (mask, is_two_sided) = (settings.enables.lights(), settings.lighting.is_two_sided);

    let is_zero = |color: Vec4| color.truncate() == Vec3::ZERO;
    let is_black = !has(gl::LIGHTING)
        && is_zero(settings.color.clear_color)
        && match geometry.per_vertex.has(AttributeMask::COLOR) {
            true => geometry.attributes.iter().all(|vertex| is_zero(vertex.color)),
            false => is_zero(inherited.color),
        }
        && material.as_ref().is_some_and(|material| material.factors.is_empty());
    let is_2d = role_by_state(state) == Some(Role::Overlay);
    let role = match subject.ruled_role() {
        Some(role) if role.is_solid() && !(tests_depth(state) && settings.depth.writes) => {
            Role::Depthless
        }
        Some(role) => role,
        None if is_2d => Role::Overlay,
        None => role_of_polygons(state, &geometry, vertex_alpha, opacity),
    };
    // A solid with a material is painted from its triangles, unless it turns out to be a sky or a mask.
    let is_rebuilt = role.is_solid()
        && material.as_ref().is_some_and(|it| (is_lit && mask != 0) || it.factors.len() > 1);
    let color = settings.current.attributes.color;
    Draw {
        modelview: state.matrices.modelview(),
        role,
        subject,
        direct: (!is_rebuilt)
            .then(|| Arc::new(direct_state(state, textures, opacity, color, false))),
        cutoff: cutoff(settings, opacity).filter(|_| role == Role::CutOut),
        is_ambient: has(gl::LIGHTING) && mask == 0,
        is_black,
        fallback_base: if material.is_none() { fallback_base(state, textures) } else { None },
        material,
        lights: (is_lit && mask != 0).then_some(Lights { mask, is_two_sided, uses_gl_material }),
        has_normals: geometry.per_vertex.has(AttributeMask::NORMAL)
            || (has(gl::LIGHTING) && settings.current.has_normal),
        culling: culling(state),
        is_front_clockwise: settings.polygon.front_face == gl::CW,
        is_additive: has(gl::BLEND) && settings.color.blend_factors == (gl::ONE, gl::ONE),
        clock: textures.clock,
        class: subject.rule.class().unwrap_or(SurfaceClass::Wall),
        has_plain_depth: !has(gl::STENCIL_TEST) && !has(gl::POLYGON_OFFSET_FILL),
        tests_equal_depth: settings.depth.function == gl::EQUAL,
        fills_depth: settings.depth.writes
            && settings.depth.function != gl::EQUAL
            && vertex_alpha.is_none()
            && !has(gl::ALPHA_TEST)
            && !settings.enables.any(Enables::PARTIAL_COVERAGE),
        inherited,
        is_flat: settings.lighting.is_flat,
        ..Draw::plain(geometry)
    }
}

pub fn culling(state: &State) -> Culling {
    let settings = &state.settings;
    let culls = |winding| {
        let face = if winding == settings.polygon.front_face { gl::FRONT } else { gl::BACK };
        settings.enables.has(gl::CULL_FACE)
            && [face, gl::FRONT_AND_BACK].contains(&settings.polygon.cull_face)
    };
    Culling { clockwise: culls(gl::CW), anticlockwise: culls(gl::CCW) }
}

pub fn raster_state(state: &State) -> RasterState {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let tests_stencil = has(gl::STENCIL_TEST) && settings.stencil[0] != gl::ALWAYS;
    RasterState {
        projection: state.matrices.projection(),
        viewport: settings.viewport.rect,
        depth_range: settings.viewport.depth_range,
        in_target: None,
        clips_at_zero: state.queried.clips_at_zero,
        low_depth_wins: !matches!(settings.depth.function, gl::GREATER | gl::GEQUAL),
        scissor: has(gl::SCISSOR_TEST).then_some(settings.scissor),
        stencil: tests_stencil.then_some(settings.stencil),
        clip_planes: std::array::from_fn(|plane| {
            has(gl::CLIP_PLANE0 + plane as u32).then_some(settings.transform.clip_planes[plane])
        }),
        fog: has(gl::FOG).then_some(settings.fog),
        color_mask: settings.color.mask,
    }
}

/// The raster state of a draw that is styled as an image. A shader may ignore GL's projection, so
/// that is guessed unless it is a plain lens.
/// Edges in the depth buffer look much the same under any typical perspective.
pub fn guessed_raster_state(state: &State) -> RasterState {
    let raster = raster_state(state);
    RasterState {
        projection: if !state.is_shader_drawn()
            || (is_perspective(raster.projection) && !is_turned(raster.projection))
        {
            raster.projection
        } else {
            typical_lens(raster.viewport)
        },
        color_mask: [true; 4],
        ..raster
    }
}

pub fn footprint(state: &State) -> Footprint {
    let settings = &state.settings;
    let writes_depth = settings.enables.has(gl::DEPTH_TEST) && settings.depth.writes;
    Footprint {
        viewport: settings.viewport.rect,
        depth_write: writes_depth.then_some(match settings.depth.function {
            gl::NEVER | gl::EQUAL => DepthWrite::Unchanged,
            gl::LESS | gl::LEQUAL => DepthWrite::Lowers,
            gl::GREATER | gl::GEQUAL => DepthWrite::Raises,
            _ => DepthWrite::Unordered,
        }),
        writes_color: settings.color.mask != [false; 4],
        tests_depth: tests_depth(state),
        fills_by_depth: settings.enables.has(gl::DEPTH_TEST)
            && settings.polygon.is_filled == [true; 2]
            && !state.is_shader_drawn()
            && !state.queried.is_picking,
    }
}

pub fn color_clear(state: &State) -> ColorClear {
    let settings = &state.settings;
    ColorClear {
        color: settings.color.clear_color,
        scissor: settings.enables.has(gl::SCISSOR_TEST).then_some(settings.scissor),
        is_unmasked: settings.color.mask[..3] == [true; 3],
    }
}
