//! Sends the draws that we cannot rebuild to the captured level or the image level, and says why a draw is left alone.

use crate::fixed_function::classify;
use crate::fixed_function::direct::blend;
use crate::gl;
use crate::math::{is_near_black, is_perspective};
use crate::scene::builder::FrameBuilder;
use crate::scene::{
    Blend, Capture, Coverage, ImageDrawing, Label, Level, RasterState, Role, Subject,
};
use crate::state::{ShaderFacts, Space, State};
use crate::style::{RuledLook, SurfaceClass};

/// Why a draw of fixed function has no triangles for us.
pub const UNRECORDED: &str = "generic attributes, or a draw call that cannot be recorded";
pub const SPLIT_BLOCK: &str = "a glBegin block with another call inside it";
pub const INCOMPLETE_LIST: &str = "a display list with calls that cannot be recorded";

/// A post pass is a quad, a large triangle, or a few of them.
pub const MOST_POSITIONS_IN_PASS: usize = 24;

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
        let is_textured = state.settings.texturing.units[0].is_2d();
        note_2d_draw(
            state,
            is_textured.then(|| picture_on_first_unit(state, scene)).flatten(),
            false,
            scene,
        );
    }
}

/// The picture that a recorded draw reads, as far as can be told without asking the driver.
pub fn picture_on_first_unit(state: &State, scene: &mut FrameBuilder) -> Option<(u32, u32)> {
    let settings = &state.settings;
    scene.picture_among(
        &[(gl::TEXTURE_2D, settings.texturing.units[0].bound)],
        settings.viewport.rect,
    )
}

/// Follows a scene's picture through a 2D draw, which reads it if there is a `picture`.
fn note_2d_draw(
    state: &State,
    picture: Option<(u32, u32)>,
    is_shader: bool,
    scene: &mut FrameBuilder,
) {
    let blend = blend(&state.settings);
    if state.inside_begin || state.is_querying || classify::is_masked(state) {
        return;
    }
    match (picture, blend) {
        (Some(picture), _) => {
            scene.note_post_pass(picture, is_shader.then_some(state.settings.viewport.rect), blend)
        }
        (None, Blend::Opaque | Blend::Over | Blend::Premultiplied) => {
            scene.note_other_drawing(blend != Blend::Opaque);
            if is_shader {
                scene.note_shader_overlay(state.settings.viewport.rect);
            }
        }
        // A flare or a vignette is part of the scene, until that has its finished colours.
        _ => scene.note_flare(),
    }
}

/// What the state says of a draw that is not rebuilt.
#[derive(Clone, Copy)]
struct UnknownDraw {
    is_shader: bool,
    is_3d: bool,
    tests_depth: bool,
    writes_depth: bool,
    writes_color: bool,
    /// A rule leaves the draw alone.
    is_kept: bool,
    /// Why nothing in the draw's render target may be styled from its image.
    obstacle: Option<&'static str>,
    /// The draw writes the depths of only some parts of its polygons, and no colours.
    carves: bool,
    is_image: bool,
    /// The texture with a scene that the draw reads, if it is a post pass.
    picture: Option<(u32, u32)>,
}

impl UnknownDraw {
    fn of(state: &State, subject: Subject, scene: &FrameBuilder) -> Self {
        let (settings, is_shader) = (&state.settings, state.is_shader_drawn());
        let tests_depth = settings.enables.has(gl::DEPTH_TEST);
        let writes_depth = tests_depth && settings.depth.writes;
        let writes_color = !classify::is_masked(state) && !state.queried.is_picking;
        let ShaderFacts { space, picture, .. } = state.queried.shader;
        // Water reads a picture too, but a post pass has no depth of its own.
        let has_depth = tests_depth && settings.depth.function != gl::ALWAYS;
        let picture =
            picture.filter(|_| !(has_depth && matches!(space, Space::Turned | Space::Perspective)));
        let is_3d = match (is_shader, space) {
            _ if picture.is_some() => false,
            (false, _) => tests_depth && classify::role_without_triangles(state, true, false).1,
            (true, Space::Flat) => false,
            (true, Space::Unknown | Space::Frontal) => tests_depth,
            (true, _) => tests_depth || scene.takes_depthless_image(),
        };
        let is_kept = subject.rule.look == Some(RuledLook::Original)
            || subject.ruled_role() == Some(Role::Overlay);
        let obstacle = scene.obstacle_to_image(settings.viewport.rect);
        let carves = writes_depth && !writes_color && cuts_polygons(state);
        let is_image = is_3d
            && !carves
            && (is_shader || (writes_color && !settings.enables.has(gl::COLOR_LOGIC_OP)))
            && !state.queried.is_picking
            && !is_kept
            && obstacle.is_none();
        Self {
            is_shader,
            is_3d,
            tests_depth,
            writes_depth,
            writes_color,
            is_kept,
            obstacle,
            carves,
            is_image,
            picture,
        }
    }

    /// Whether a 2D draw may bring a scene with it, perhaps by a route that we have not followed.
    fn may_copy(self, state: &State) -> bool {
        self.picture.is_some()
            || (!state.queried.shader.is_untextured && blend(&state.settings) == Blend::Opaque)
    }

    /// Opens or ends a stretch and a view, as the draw needs.
    fn update_stretch(self, state: &State, subject: Subject, scene: &mut FrameBuilder) {
        let Self { is_shader, is_3d, tests_depth, writes_depth, writes_color, .. } = self;
        if is_3d && writes_depth && !writes_color {
            scene.note_depth_mask(self.carves);
        }
        match (writes_color, is_3d && (tests_depth || self.is_image)) {
            (true, true) => scene.note_unknown_3d_draw(state.settings.viewport.rect),
            (true, false) if is_shader && self.may_copy(state) => scene.note_flat_picture(),
            _ => {}
        }
        // A shader's depth-only pass opens a stretch, since the pass that follows it writes no depth.
        if self.is_image && (writes_depth || !tests_depth) {
            open_stretch(state, subject, scene);
        } else if self.is_kept
            || (!is_3d && is_shader)
            || (!tests_depth && (is_shader || writes_color))
        {
            end_stretch(state, scene);
            if !is_3d {
                note_2d_draw(state, self.picture, is_shader, scene);
            }
        }
        // A shader's effects and overlays go over the lines of the surfaces before them.
        if is_shader && (!writes_depth || !is_3d || state.settings.enables.has(gl::BLEND)) {
            scene.end_view();
        }
    }

    /// `level` is what the draw has got, and `cause` why it has got no more.
    fn label(self, state: &State, subject: Subject, level: Level, cause: &'static str) -> Label {
        let own_role = if self.is_shader { Role::ShaderDrawn } else { Role::Surface };
        let (role, reason) = match self.obstacle {
            _ if state.queried.is_picking => (Role::Helper, "selection or feedback mode"),
            _ if !self.writes_color => (Role::Helper, "writes no colour"),
            _ if self.is_kept => {
                (subject.ruled_role().unwrap_or(own_role), "a rule leaves it alone")
            }
            _ if !self.is_3d => (Role::Overlay, "2D, or has no depth test"),
            Some(obstacle) => (own_role, obstacle),
            _ if !self.is_image => (Role::Helper, "drawn with a logical operation"),
            _ if level == Level::None => (Role::Effect, "writes no depth, and cannot be rebuilt"),
            _ if level == Level::Captured => (own_role, "uses the program's own shaders"),
            _ if state.is_querying => (own_role, "counted by an occlusion query"),
            _ => (own_role, cause),
        };
        Label { role: role.name(), level, reason, subject, coverage: coverage(state) }
    }
}

/// Whether a draw that is not rebuilt belongs to a HUD that is being hidden. An opaque picture is kept, since
/// it may be the scene.
pub fn is_hidden_hud(state: &State, subject: Subject, scene: &FrameBuilder) -> bool {
    let is_hud = |draw: UnknownDraw| !draw.is_3d && draw.writes_color && !draw.may_copy(state);
    scene.is_hiding_hud()
        && state.is_shader_drawn()
        && !scene.is_drawing_to_object()
        && !classify::is_counted(state)
        && is_hud(UnknownDraw::of(state, subject, scene))
}

/// Call this before any other draw, at a place where the driver is outside `glBegin`. `cause` says
/// why the draw is not rebuilt, unless the state does. `most_positions` is from [`most_positions`].
/// Returns what it takes to capture the draw, if it is one to capture.
pub fn before_unknown_draw(
    state: &State,
    subject: Subject,
    (cause, most_positions): (&'static str, Option<usize>),
    scene: &mut FrameBuilder,
) -> Option<Capture> {
    let draw = UnknownDraw::of(state, subject, scene);
    let UnknownDraw { is_shader, tests_depth, writes_depth, writes_color, .. } = draw;
    let blend = blend(&state.settings);
    let is_behind = classify::is_at_far_plane(state)
        || state.queried.shader.space == Space::Far
        || !(writes_depth || (tests_depth && scene.has_depth_mask()));
    draw.update_stretch(state, subject, scene);
    if is_shader
        && writes_color
        && is_behind
        && blend == Blend::Opaque
        && scene.stretch_with_depths().is_none_or(|_| tests_depth)
    {
        scene.note_shader_sky();
    }
    let is_solid = !is_behind
        && (blend == Blend::Opaque
            || (writes_depth && matches!(blend, Blend::Over | Blend::Premultiplied)));
    let multiplies = tests_depth && matches!(blend, Blend::Multiply | Blend::MultiplyTwice);
    let obstacles = [
        (!is_solid && !multiplies, "a shader's sky or blended effect"),
        (most_positions.is_none(), "a shader's lines or points, or a draw whose size is unknown"),
        (state.settings.polygon.is_filled != [true; 2], "a shader's polygons drawn as lines"),
    ];
    let obstacle =
        obstacles.into_iter().find(|it| it.0).map(|it| it.1).or(state.queried.shader.obstacle);
    let may_capture =
        is_shader && draw.is_image && writes_color && obstacle.is_none() && !state.is_querying;
    let stretch = scene.stretch_with_depths().filter(|_| may_capture);
    let has_3d_matrices = match state.queried.shader.space {
        Space::Unknown => is_perspective(state.matrices.projection()),
        space => matches!(space, Space::Perspective | Space::Turned),
    };
    // A draw that is no more than a quad may be a post pass.
    let is_beyond_checking = stretch.is_none()
        && state.queried.shader.space == Space::Unknown
        && most_positions.is_none_or(|it| it > 6);
    if draw.is_image && (!is_shader || has_3d_matrices || is_beyond_checking) {
        scene.note_3d_in_stretch();
    }
    let level = match stretch {
        Some(_) => Level::Captured,
        None if draw.is_image && scene.has_stretch() => Level::Image,
        None => Level::None,
    };
    scene.push_label(|| {
        draw.label(state, subject, level, obstacle.filter(|_| is_shader).unwrap_or(cause))
    });
    let stretch = stretch.filter(|_| !scene.is_explaining())?;
    let raster = classify::raster_state(state);
    Some(Capture {
        stretch,
        is_clipped: raster.clip_planes != [None; 6],
        raster: RasterState { fog: None, clip_planes: [None; 6], ..raster },
        culling: classify::culling(state),
        subject,
        built_in: [state.matrices.projection(), state.matrices.modelview()],
        most_positions: most_positions?,
        multiplies,
        may_simplify: has_3d_matrices && scene.is_for_the_eye(),
        has_light: scene.draws_colors(),
        uses_alpha: blend != Blend::Opaque || state.settings.enables.has(gl::ALPHA_TEST),
    })
}

/// Three times the most triangles that this many vertices make. `None` if they make none.
pub fn most_positions(mode: u32, vertices: usize) -> Option<usize> {
    let triangles = match mode {
        gl::TRIANGLES => vertices / 3,
        gl::QUADS => vertices / 2,
        gl::TRIANGLE_STRIP..=gl::POLYGON => vertices.saturating_sub(2),
        _ => 0,
    };
    triangles.checked_mul(3).filter(|&it| it > 0)
}

fn open_stretch(state: &State, subject: Subject, scene: &mut FrameBuilder) {
    let settings = &state.settings;
    let class = subject.rule.class().unwrap_or(SurfaceClass::Wall);
    let image = ImageDrawing {
        depthless_on: (!settings.enables.has(gl::DEPTH_TEST))
            .then_some(settings.color.clear_color.truncate()),
        has_backdrop: is_near_black(settings.color.clear_color.truncate()),
        ..ImageDrawing::new(classify::guessed_raster_state(state), class)
    };
    scene.open_stretch(image, !state.is_querying);
}

/// Call this before a flat sheet that a 3D mask in the depth buffer cuts to shape.
pub fn before_masked_sheet(state: &State, subject: Subject, scene: &mut FrameBuilder) {
    open_stretch(state, subject, scene);
    scene.note_3d_in_stretch();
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
