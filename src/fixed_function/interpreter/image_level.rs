//! Sends the draws that we cannot rebuild to the image level, and says why a draw is left alone.

use crate::fixed_function::classify;
use crate::fixed_function::direct::blend;
use crate::gl;
use crate::scene::builder::FrameBuilder;
use crate::scene::{Blend, Coverage, ImageDrawing, Label, Level, Role, Subject};
use crate::state::State;
use crate::style::{RuledLook, SurfaceClass};

/// Why a draw of fixed function has no triangles for us.
pub const UNRECORDED: &str = "generic attributes, or a draw call that cannot be recorded";
pub const SPLIT_BLOCK: &str = "a glBegin block with another call inside it";
pub const INCOMPLETE_LIST: &str = "a display list with calls that cannot be recorded";

/// Schedules the styling of the open stretch. That stays pending inside `glBegin`, or if a query
/// would count it.
pub fn end_stretch(state: &State, scene: &mut FrameBuilder) {
    if !state.inside_begin && !state.is_querying {
        scene.end_stretch();
    }
}

/// Call this before a draw that is rebuilt or is an overlay.
pub fn before_known_draw(state: &State, scene: &mut FrameBuilder) {
    if !state.settings.enables.has(gl::DEPTH_TEST) {
        end_stretch(state, scene);
    }
}

/// Call this before any other draw, at a place where the driver is outside `glBegin`. `cause` says
/// why the draw is not rebuilt, unless the state does.
pub fn before_unknown_draw(
    state: &State,
    subject: Subject,
    cause: &'static str,
    scene: &mut FrameBuilder,
) {
    let (settings, is_shader) = (&state.settings, state.is_shader_drawn());
    let writes_depth = settings.enables.has(gl::DEPTH_TEST) && settings.depth.writes;
    let writes_color = !classify::is_masked(state) && !state.queried.is_picking;
    let is_3d = match settings.enables.has(gl::DEPTH_TEST) {
        true => is_shader || classify::role_without_triangles(state, true, false).1,
        false => is_shader && state.queried.shader_is_3d && scene.takes_depthless_image(),
    };
    let is_kept = subject.rule.look == Some(RuledLook::Original)
        || subject.ruled_role() == Some(Role::Overlay);
    let obstacle = scene.obstacle_to_image(settings.viewport.rect);
    let carves = writes_depth && !writes_color && cuts_polygons(state);
    if is_3d && writes_depth && !writes_color {
        scene.note_depth_mask(carves);
    }
    // A shader's depth-only pass opens a stretch, since the pass that follows it writes no depth.
    let is_image = is_3d
        && !carves
        && (is_shader || (writes_color && !settings.enables.has(gl::COLOR_LOGIC_OP)))
        && !state.queried.is_picking
        && !is_kept
        && obstacle.is_none();
    if is_image && (writes_depth || !settings.enables.has(gl::DEPTH_TEST)) {
        open_stretch(state, subject, scene);
    } else if is_kept || (!settings.enables.has(gl::DEPTH_TEST) && (is_shader || writes_color)) {
        end_stretch(state, scene);
    }
    // A shader's effects and overlays go over the lines of the surfaces before them.
    if is_shader && (!writes_depth || settings.enables.has(gl::BLEND)) {
        scene.end_view();
    }
    let is_styled = is_image && scene.has_stretch();
    scene.push_label(|| {
        let own_role = if is_shader { Role::ShaderDrawn } else { Role::Surface };
        let (role, reason) = match obstacle {
            _ if state.queried.is_picking => (Role::Helper, "selection or feedback mode"),
            _ if !writes_color => (Role::Helper, "writes no colour"),
            _ if is_kept => (subject.ruled_role().unwrap_or(own_role), "a rule leaves it alone"),
            _ if !is_3d => (Role::Overlay, "2D, or has no depth test"),
            Some(obstacle) => (own_role, obstacle),
            _ if !is_image => (Role::Helper, "drawn with a logical operation"),
            _ if !is_styled => (Role::Effect, "writes no depth, and cannot be rebuilt"),
            _ if is_shader => (own_role, "uses the program's own shaders"),
            _ if state.is_querying => (own_role, "counted by an occlusion query"),
            _ => (own_role, cause),
        };
        let level = if is_styled { Level::Image } else { Level::None };
        Label { role: role.name(), level, reason, subject, coverage: coverage(state) }
    });
}

fn open_stretch(state: &State, subject: Subject, scene: &mut FrameBuilder) {
    let settings = &state.settings;
    let image = ImageDrawing {
        raster: classify::guessed_raster_state(state),
        is_masked: false,
        class: subject.rule.class().unwrap_or(SurfaceClass::Wall),
        depthless_on: (!settings.enables.has(gl::DEPTH_TEST))
            .then_some(settings.color.clear_color.truncate()),
    };
    scene.open_stretch(image, !state.is_querying);
}

/// Call this before a flat sheet that a 3D mask in the depth buffer cuts to shape.
pub fn before_masked_sheet(state: &State, subject: Subject, scene: &mut FrameBuilder) {
    open_stretch(state, subject, scene);
    let label =
        untouched_label(Role::Surface, "flat, and cut to shape by a 3D mask", subject, state);
    scene.push_label(|| Label { level: Level::Image, ..label });
}

/// Whether something other than a plain cut-out texture decides which parts of a polygon are drawn.
fn cuts_polygons(state: &State) -> bool {
    let settings = &state.settings;
    let mut units = settings.texturing.units.iter().filter(|unit| unit.is_on());
    let is_projected = units.any(|unit| unit.generators().iter().any(Option::is_some));
    settings.enables.has(gl::ALPHA_TEST) && (is_projected || state.is_shader_drawn())
}

pub fn coverage(state: &State) -> Coverage {
    match blend(&state.settings) {
        _ if classify::is_masked(state) => Coverage::Nothing,
        Blend::Opaque => Coverage::Replaces,
        _ => Coverage::Blends,
    }
}

/// The label of a draw of fixed function that is left as it was sent.
pub fn untouched_label(role: Role, reason: &'static str, subject: Subject, state: &State) -> Label {
    Label { role: role.name(), level: Level::None, reason, subject, coverage: coverage(state) }
}
