//! Hands one draw to the scene, with its triangles if it has any.

use std::sync::Arc;

use glam::Mat4;

use super::image_level::{
    MOST_POSITIONS_IN_PASS, SPLIT_BLOCK, before_known_draw, before_masked_sheet,
    before_unknown_draw, picture_on_first_unit, untouched_label,
};
use super::walk::{CommandSource, ReadDraw, Walk};
use crate::fixed_function::direct::direct_state;
use crate::fixed_function::opacity::{Opacity, depth_coverage};
use crate::fixed_function::subject::{note_textures, subject};
use crate::fixed_function::{classify, is_split_by_driver};
use crate::gl::{self, table::Family};
use crate::mesh::Geometry;
use crate::record::{ArrayDraw, Command, Commands};
use crate::scene::builder::Footprint;
use crate::scene::{Draw, Role, Step, Subject};
use crate::state::Textures;
use crate::style::RuledLook;

impl Walk<'_> {
    pub(super) fn push_draw(&mut self, source: CommandSource, read: ReadDraw, textures: &Textures) {
        fault_point!("read");
        let is_known = source.may_style && !self.interpreter.needs_requery;
        let subject = subject(self.state, textures, self.scene);
        let may_rule = is_known && read.is_whole && !classify::is_counted(self.state);
        if may_rule && subject.rule.is_hidden {
            return self.scene.timeline().steps.push(Step::Hidden(read.span));
        }
        if is_known && read.starts_outside {
            note_textures(self.state, textures, self.scene);
        }
        let is_rebuilt =
            read.is_whole && !matches!(read.role, Some(Role::Helper | Role::ShaderDrawn));
        let mut capture = None;
        if is_rebuilt {
            before_known_draw(self.state, self.scene);
        } else if is_known && read.starts_outside {
            let most = read.most_positions.filter(|_| read.is_whole);
            let could_be_pass = most.is_some_and(|it| it <= MOST_POSITIONS_IN_PASS)
                && !self.state.settings.enables.has(gl::DEPTH_TEST);
            self.state.queried.shader.picture =
                could_be_pass.then(|| picture_on_first_unit(self.state, self.scene)).flatten();
            capture = before_unknown_draw(self.state, subject, (SPLIT_BLOCK, most), self.scene);
            self.state.queried.shader.picture = None;
        }
        if may_rule && super::image_level::is_hidden_hud(self.state, subject, self.scene) {
            return self.scene.timeline().steps.push(Step::Hidden(read.span));
        }
        if read.role == Some(Role::Overlay) {
            self.scene.end_view();
            if is_known && read.starts_outside {
                self.scene.note_use_of_window();
            }
        }
        let mut footprint = classify::footprint(self.state);
        footprint.fills_by_depth &= is_known;
        if footprint.fills_by_depth && self.state.settings.depth.function == gl::EQUAL {
            self.scene.note_equal_pass(|| {
                Commands::new(source.words, read.span.range.clone()).any(has_quads)
            });
        }
        self.scene.note_draw(footprint);
        if let Some(capture) = capture {
            self.scene.note_untouched(Role::ShaderDrawn, footprint);
            return self.scene.timeline().steps.push(Step::Captured(read.span, Box::new(capture)));
        }
        match read.geometry.clone() {
            _ if !is_rebuilt => {
                let role = read.role.filter(|&it| it != Role::Line).unwrap_or(Role::Effect);
                log!(Debug, "draw: {role:?}");
                self.scene.push_untouched(role, footprint, read.span);
            }
            _ if subject.rule.look == Some(RuledLook::Original) => {
                let role = subject.ruled_role().or(read.role).unwrap_or(Role::Surface);
                self.scene.push_label(|| {
                    untouched_label(role, "a rule leaves it alone", subject, self.state)
                });
                self.scene.push_untouched(role, footprint, read.span);
            }
            Some(geometry) => self.push_triangles(geometry, read, subject, footprint, textures),
            None => self.push_without_triangles(read, subject, footprint, textures),
        }
    }

    fn push_triangles(
        &mut self,
        geometry: Arc<Geometry>,
        read: ReadDraw,
        subject: Subject,
        footprint: Footprint,
        textures: &Textures,
    ) {
        let state = &*self.state;
        let may_be_in_clip_space =
            !geometry.weights.is_empty() && classify::ignores_eye_space(state);
        let unprojected = may_be_in_clip_space.then(|| {
            let matrix = state.matrices.projection() * state.matrices.modelview();
            self.interpreter.lenses.unproject(&geometry, matrix, footprint.viewport)
        });
        let (geometry, lens) = match unprojected.flatten() {
            Some((geometry, lens)) => (Arc::new(geometry), Some(lens)),
            // Dividing by a negative `w` has turned the triangles inside out.
            None if geometry.weights.iter().any(|it| it.1 < 0.0) => {
                return self.push_without_triangles(read, subject, footprint, textures);
            }
            None => (geometry, None),
        };
        let judged = classify::depends_on_texels(state).then_some(&*geometry);
        let opacity = self.interpreter.opacities.judge(judged, state, textures);
        let (mut draw, mut raster) = (
            classify::draw(geometry, &opacity, subject, state, textures),
            classify::raster_state(state),
        );
        if classify::stores_number(&draw, state) {
            let reason = "stores a number in a framebuffer object";
            self.scene.push_label(|| untouched_label(Role::Helper, reason, subject, state));
            return self.scene.push_untouched(Role::Helper, footprint, read.span);
        }
        if lens.is_none() && self.scene.is_cut_by_depth_mask(&draw, &raster) {
            before_masked_sheet(state, subject, self.scene);
            return self.scene.push_untouched(Role::Effect, footprint, read.span);
        }
        if let Some(lens) = lens {
            (draw.modelview, draw.is_unprojected, raster.projection) = (Mat4::IDENTITY, true, lens);
        }
        if let Some(record) = self.scene.depth_record(footprint)
            && let Some(coverage) = depth_coverage(&draw, &opacity, state, textures)
        {
            record.describe(&draw, &raster, coverage);
        }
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
        subject: Subject,
        footprint: Footprint,
        textures: &Textures,
    ) {
        let state = &*self.state;
        let is_polygons =
            read.role.is_none() && read.mode.is_some_and(|mode| mode >= gl::TRIANGLES);
        let is_textured = state.settings.texturing.units.iter().any(|unit| unit.is_on());
        let (role, is_3d) = match (subject.ruled_role(), read.role, read.mode) {
            (_, _, None) | (None, Some(Role::Overlay), _) => (Role::Overlay, false),
            (Some(role @ (Role::Overlay | Role::Background)), ..) => (role, false),
            (Some(role), ..) => (if role.is_solid() { Role::Depthless } else { role }, true),
            _ => classify::role_without_triangles(state, is_polygons, is_textured),
        };
        let is_wanted = match role {
            Role::Overlay => {
                self.scene.wants_overlays()
                    || self.scene.is_explaining()
                    || self.scene.is_hiding_hud()
            }
            _ => self.scene.style().paints(),
        };
        if is_wanted {
            let opacity = self.interpreter.opacities.judge(None, state, textures);
            let direct =
                direct_state(state, textures, &opacity, read.color, read.mode == Some(gl::POINTS));
            self.scene.push_direct(
                Arc::new(direct),
                (role, is_3d),
                subject,
                None,
                footprint,
                read.span,
            );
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
