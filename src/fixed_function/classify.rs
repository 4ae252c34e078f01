//! Turns the fixed-function state into what the scene knows of a draw: its role, its material and
//! the raster state that it is drawn under.

use std::sync::Arc;

use glam::{Mat4, Vec3, Vec4};

use super::immediate::current_attributes;
use super::tex_env::{self, fallback_base, has_texture_alpha};
use crate::gl;
use crate::math::is_perspective;
use crate::mesh::{AttributeMask, Geometry, is_translucent};
use crate::scene::builder::{ColorClear, DepthWrite, Footprint};
use crate::scene::{Culling, Draw, DrawPlan, Lights, Passes, RasterState, Role};
use crate::state::{Enables, State, Textures};
use crate::style::SurfaceClass;

/// The role of a draw that the state alone shows must be left untouched. `None` if the role depends
/// on the draw's vertices.
pub fn untouched_role(state: &State) -> Option<Role> {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let [near, far] = settings.viewport.depth_range;
    let [red, green, blue, _] = settings.color.mask;
    let is_masked = !(red || green || blue) || settings.color.draw_buffer == gl::NONE;
    let is_culled = |face| has(gl::CULL_FACE) && settings.polygon.cull_face == face;
    let [fills_front, fills_back] = settings.polygon.is_filled;
    let is_filled = (fills_front || is_culled(gl::FRONT)) && (fills_back || is_culled(gl::BACK));
    let is_ordered = !matches!(settings.depth.function, gl::NEVER | gl::NOTEQUAL | gl::ALWAYS);
    if state.is_shader_drawn() {
        Some(Role::ShaderDrawn)
    } else if state.queried.is_picking || state.is_querying || is_masked || has(gl::COLOR_LOGIC_OP)
    {
        Some(Role::Helper)
    } else if !(has(gl::DEPTH_TEST) && is_ordered) {
        Some(if is_perspective(state.matrices.projection()) { Role::Effect } else { Role::Overlay })
    } else if near == far {
        Some(Role::Sky)
    } else {
        (!is_filled).then_some(Role::Effect)
    }
}

/// The role of depth-tested polygons. A pass is only a candidate until its surface is found.
fn role_of_polygons(state: &State, has_vertex_alpha: bool, has_texture_alpha: bool) -> Role {
    use gl::{
        DST_COLOR, ONE, ONE_MINUS_SRC_ALPHA, ONE_MINUS_SRC_COLOR, SRC_ALPHA, SRC_COLOR, ZERO,
    };
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let factors = if has(gl::BLEND) { settings.color.blend_factors } else { (ONE, ZERO) };
    let is_cut =
        has_texture_alpha && has(gl::ALPHA_TEST) && settings.color.alpha_function != gl::ALWAYS;
    let has_alpha = has_vertex_alpha || (has_texture_alpha && !is_cut);
    let solid = if is_cut { Role::CutOut } else { Role::Surface };
    let multiply = |scale, is_inverted| Role::LightPass { scale, is_inverted };
    match factors {
        _ if has(gl::BLEND) && settings.color.blend_equation != gl::FUNC_ADD => Role::Effect,
        // Testing for equality means that an earlier pass wrote the depth.
        (ONE, ZERO) if settings.depth.writes || settings.depth.function == gl::EQUAL => solid,
        (ONE, ZERO) => Role::Sky,
        (SRC_ALPHA | ONE, ONE_MINUS_SRC_ALPHA) if settings.depth.writes && !has_alpha => solid,
        // A pass that uses the stencil buffer cannot be folded into its surface.
        _ if has(gl::STENCIL_TEST) => Role::Effect,
        (SRC_ALPHA, ONE_MINUS_SRC_ALPHA) => Role::Layer,
        (DST_COLOR, ONE | gl::DST_ALPHA) => Role::Sheen,
        (DST_COLOR, ZERO) | (ZERO, SRC_COLOR) => multiply(1.0, false),
        (DST_COLOR, SRC_COLOR) => multiply(2.0, false),
        (ZERO, ONE_MINUS_SRC_COLOR) => multiply(1.0, true),
        _ => Role::Effect,
    }
}

pub fn draw(geometry: Arc<Geometry>, state: &State, textures: &Textures) -> Draw {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let uses_gl_material = settings.uses_gl_material();
    let inherited = current_attributes(state, uses_gl_material);
    let has_fog_coordinates = has(gl::FOG) && !settings.fog.follows_depth;
    let material = tex_env::material(state, textures)
        .filter(|_| !geometry.has_q_coordinates && !has_fog_coordinates);
    let has_vertex_alpha = match geometry.per_vertex.has(AttributeMask::COLOR) {
        true => geometry.is_translucent,
        false => is_translucent(inherited.color),
    };
    let is_lit = has(gl::LIGHTING) && material.as_ref().is_none_or(|material| material.uses_color);
    let (mask, is_two_sided) = (settings.enables.lights(), settings.lighting.is_two_sided);
    let culls = |winding| {
        let face = if winding == settings.polygon.front_face { gl::FRONT } else { gl::BACK };
        has(gl::CULL_FACE) && [face, gl::FRONT_AND_BACK].contains(&settings.polygon.cull_face)
    };
    let is_black = |color: Vec4| color.truncate() == Vec3::ZERO;
    // Plain black polygons on a black background are there to hide the program's own lines, and our
    // ink would hide more of those lines.
    let is_mask = !has(gl::LIGHTING)
        && is_black(settings.color.clear_color)
        && match geometry.per_vertex.has(AttributeMask::COLOR) {
            true => geometry.attributes.iter().all(|vertex| is_black(vertex.color)),
            false => is_black(inherited.color),
        }
        && material.as_ref().is_some_and(|material| material.factors.is_empty());
    let role = role_of_polygons(state, has_vertex_alpha, has_texture_alpha(state, textures));
    Draw {
        modelview: state.matrices.modelview(),
        role: if is_mask { Role::Effect } else { role },
        fallback_base: if material.is_none() { fallback_base(state, textures) } else { None },
        material,
        lights: (is_lit && mask != 0).then_some(Lights { mask, is_two_sided, uses_gl_material }),
        has_normals: geometry.per_vertex.has(AttributeMask::NORMAL)
            || (has(gl::LIGHTING) && settings.current.has_normal),
        culling: Culling { clockwise: culls(gl::CW), anticlockwise: culls(gl::CCW) },
        is_front_clockwise: settings.polygon.front_face == gl::CW,
        is_additive: has(gl::BLEND) && settings.color.blend_factors == (gl::ONE, gl::ONE),
        clock: textures.clock,
        subpass: 0,
        is_styled: false,
        step: 0,
        passes: Passes::default(),
        welded: None,
        class: SurfaceClass::Wall,
        plan: DrawPlan::Keep,
        is_hidden: false,
        has_plain_depth: !has(gl::STENCIL_TEST) && !has(gl::POLYGON_OFFSET_FILL),
        fills_depth: settings.depth.writes
            && settings.depth.function != gl::EQUAL
            && !settings.enables.any(Enables::PARTIAL_COVERAGE),
        inherited,
        is_flat: settings.lighting.is_flat,
        geometry,
    }
}

pub fn raster_state(state: &State) -> RasterState {
    let settings = &state.settings;
    let has = |switch| settings.enables.has(switch);
    let tests_stencil = has(gl::STENCIL_TEST) && settings.stencil[0] != gl::ALWAYS;
    RasterState {
        projection: state.matrices.projection(),
        viewport: settings.viewport.rect,
        depth_range: settings.viewport.depth_range,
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

/// The raster state of a shader's draw, with a guessed projection. The shader's own projection is
/// unknown, but edges in the depth buffer look much the same under any typical perspective.
pub fn guessed_raster_state(state: &State) -> RasterState {
    let raster = raster_state(state);
    let aspect = raster.viewport.width as f32 / raster.viewport.height as f32;
    RasterState {
        projection: Mat4::perspective_rh_gl(1.2, aspect, 1.0, 2000.0),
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
