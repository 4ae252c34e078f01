//! Hands one draw to the scene, with its triangles if it has any.

use std::sync::Arc;

use super::walk::{CommandSource, ReadDraw, Walk, end_shader_draws};
use crate::fixed_function::direct::direct_state;
use crate::fixed_function::opacity::Opacity;
use crate::fixed_function::{classify, is_split_by_driver};
use crate::gl::{self, table::Family};
use crate::mesh::Geometry;
use crate::record::{ArrayDraw, Command, Commands};
use crate::scene::builder::{Footprint, FrameBuilder};
use crate::scene::{Draw, Role};
use crate::state::{State, Textures};

impl Walk<'_> {
    pub(super) fn push_draw(&mut self, source: CommandSource, read: ReadDraw, textures: &Textures) {
        fault_point!("read");
        if read.role != Some(Role::Helper) {
            before_draw(self.state, self.scene);
        }
        if read.role == Some(Role::Overlay) {
            self.scene.end_view();
        }
        let mut footprint = classify::footprint(self.state);
        footprint.fills_by_depth &= source.may_style && !self.interpreter.needs_requery;
        if footprint.fills_by_depth && self.state.settings.depth.function == gl::EQUAL {
            self.scene.note_equal_pass(|| {
                Commands::new(source.words, read.span.range.clone()).any(has_quads)
            });
        }
        self.scene.note_draw(footprint);
        match read.geometry.clone() {
            Some(geometry) => self.push_triangles(geometry, read, footprint, textures),
            None => self.push_without_triangles(read, footprint, textures),
        }
    }

    fn push_triangles(
        &mut self,
        geometry: Arc<Geometry>,
        read: ReadDraw,
        footprint: Footprint,
        textures: &Textures,
    ) {
        let state = &*self.state;
        let judged = classify::depends_on_texels(state).then_some(&*geometry);
        let opacity = self.interpreter.opacities.judge(judged, state, textures);
        let (draw, raster) =
            (classify::draw(geometry, &opacity, state, textures), classify::raster_state(state));
        if let (Role::CutOut, Opacity::Partly(geometry)) = (draw.role, opacity) {
            let outline = Draw {
                geometry,
                role: Role::Surface,
                is_outline: true,
                fills_depth: false,
                direct: None,
                ..draw.clone()
            };
            self.scene.push_outline(outline, raster.clone(), state.matrices.modelview_stack());
        }
        let matrices = state.matrices.modelview_stack();
        self.scene.push_draw(draw, raster, footprint, matrices, read.span, read.state_commands);
    }

    fn push_without_triangles(
        &mut self,
        read: ReadDraw,
        footprint: Footprint,
        textures: &Textures,
    ) {
        let state = &*self.state;
        let is_polygons =
            read.role.is_none() && read.mode.is_some_and(|mode| mode >= gl::TRIANGLES);
        let is_textured = state.settings.texturing.units.iter().any(|unit| unit.is_on());
        let (role, is_3d) = match (read.role, read.mode) {
            (Some(role @ (Role::Helper | Role::ShaderDrawn | Role::Overlay)), _) => (role, false),
            (_, None) => (Role::Overlay, false),
            _ => classify::role_without_triangles(state, is_polygons, is_textured),
        };
        let is_wanted = match role {
            Role::Helper | Role::ShaderDrawn => false,
            Role::Overlay => self.scene.wants_overlays(),
            _ => self.scene.style().paints(),
        };
        if is_wanted && read.is_whole {
            let opacity = self.interpreter.opacities.judge(None, state, textures);
            let direct =
                direct_state(state, textures, &opacity, read.color, read.mode == Some(gl::POINTS));
            self.scene.push_direct(Arc::new(direct), (role, is_3d), footprint, read.span);
        } else {
            log!(Debug, "draw: {role:?}");
            self.scene.push_untouched(role, footprint, read.span);
        }
    }
}

fn has_quads(command: Command) -> bool {
    let begun = (command.family() == Family::Begin).then(|| command.first());
    begun
        .or(ArrayDraw::from_command(&command).map(|draw| draw.mode))
        .is_some_and(is_split_by_driver)
}

/// Notes where a stretch of drawing by the program's shaders starts or ends. Call this before any
/// draw, except in a list that only the driver can run.
pub(super) fn before_draw(state: &State, scene: &mut FrameBuilder) {
    let settings = &state.settings;
    if !settings.enables.has(gl::DEPTH_TEST) {
        end_shader_draws(state, scene);
    } else if state.is_shader_drawn() && settings.depth.writes && !state.queried.has_framebuffer {
        scene.note_shader_draw(|| classify::guessed_raster_state(state));
    }
    // A shader's effects and overlays go over the lines of the surfaces before them.
    let is_solid = settings.enables.has(gl::DEPTH_TEST)
        && settings.depth.writes
        && !settings.enables.has(gl::BLEND);
    if state.is_shader_drawn() && !is_solid {
        scene.end_view();
    }
}
