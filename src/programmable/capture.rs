//! Draws with twins, and hands over what they have captured when their stretch ends.

use std::mem::take;
use std::sync::Weak;

use glam::{Mat4, Vec4};

use super::base_texture::BaseTexture;
use super::lens::Placement;
use super::programs::{Orphans, Programs};
use super::view::{CapturedDraw, view_of};
use crate::gl::{self, Feedback, FeedbackRange, Gl, Offscreen, Overrides, var};
use crate::math::Rect;
use crate::scene::{Capture, View};
use crate::state::Textures;

/// A stretch with more positions than this gets the rest of its lines from the depths.
const MOST_POSITIONS: usize = 12_000_000;

/// One context's objects for capture, and the draws of the latest stretch.
#[derive(Default)]
pub struct Capturer {
    /// The program's light, which is black where it is not known. Its alpha is zero where the triangles
    /// are captured, and so have lines.
    light: Offscreen,
    feedback: Feedback,
    /// The serial number of the stretch that the draws belong to.
    stretch: Option<u64>,
    draws: Vec<(CapturedDraw, FeedbackRange)>,
    positions: usize,
    /// Where our objects go when the context ends.
    orphans: Weak<Orphans>,
}

impl Drop for Capturer {
    fn drop(&mut self) {
        if let Some(orphans) = self.orphans.upgrade() {
            orphans
                .lock()
                .push((take(&mut self.light).orphaned(), take(&mut self.feedback).orphaned()));
        }
    }
}

pub struct CapturedScene<'a> {
    pub view: View,
    /// Some triangles that were captured are not in the view, and so have no lines.
    pub is_partial: bool,
    /// Some triangle does not lie flat to the screen.
    pub is_tilted: bool,
    /// The index of the largest object's subpass, and a matrix from its eye space to that object's own.
    pub main: Option<(usize, Option<Mat4>)>,
    pub light: &'a Offscreen,
}

impl Capturer {
    /// The base texture of the draw that is about to be made, and whether a copy of it may stand in.
    pub fn base_texture(gl: Gl, programs: &mut Programs) -> Option<(BaseTexture, bool)> {
        let program = programs.get(gl.get(var::CURRENT_PROGRAM))?;
        let may_stand_in = !program.traits()?.counts_texels;
        BaseTexture::among(gl, &program.inputs(gl).samplers)
            .map(|base| (base, may_stand_in && !base.is_indexed))
    }

    /// Call this after the program's own draw, which `draw` must make again. `base` is from
    /// [`Self::base_texture`].
    pub fn capture(
        &mut self,
        gl: Gl,
        (programs, textures): (&mut Programs, &Textures),
        capture: &Capture,
        base: Option<BaseTexture>,
        draw: impl FnOnce(),
    ) {
        self.orphans = programs.delete_orphans(gl);
        let can_draw =
            gl.can_swap_program() && gl.may_draw_unnoticed() && !gl.is_on(gl::RASTERIZER_DISCARD);
        let Some(program) = programs.get(gl.get(var::CURRENT_PROGRAM)).filter(|_| can_draw) else {
            return;
        };
        let (Some(traits), matrices) = (program.traits(), program.matrices(gl, capture.built_in))
        else {
            return;
        };
        let Some(twin) = program.twin(gl) else { return };
        let (mut overrides, Rect { x, y, width, height }) =
            (Overrides::new(gl), capture.raster.viewport);
        if !self.light.draw_to(
            gl,
            &mut overrides,
            [x.saturating_add(width), y.saturating_add(height)],
        ) {
            return;
        }
        if self.stretch.replace(capture.stretch) != Some(capture.stretch) {
            self.restart(gl);
        }
        overrides.program(twin.program);
        twin.mirror(gl);
        let has_light = base.is_none_or(|it| !it.is_indexed);
        base.filter(|_| has_light).inspect(|base| overrides.white_texture(base.unit));
        let function = match gl.get(var::DEPTH_FUNC) {
            gl::EQUAL if gl.floats(var::DEPTH_CLEAR_VALUE) == [0.0] => gl::GEQUAL,
            gl::EQUAL => gl::LEQUAL,
            function => function,
        };
        overrides.depth_test(function, !capture.multiplies);
        overrides.color_mask([true, true, true, !capture.multiplies]);
        if capture.multiplies {
            return draw();
        }
        let has_holes = (traits.discards || capture.uses_alpha)
            && base.is_some_and(|it| has_holes(it, textures));
        let has_lines = !(has_holes || traits.writes_depth || capture.is_clipped)
            && self.positions + capture.most_positions <= MOST_POSITIONS;
        let factor = |is_kept| if is_kept { gl::ONE } else { gl::ZERO };
        overrides.blend([factor(has_light), gl::ZERO, factor(!has_lines), gl::ZERO]);
        if !has_lines {
            return draw();
        }
        self.positions += capture.most_positions;
        let placement = Placement::among(&matrices, capture.raster.viewport);
        let range = self.feedback.capture(gl, capture.most_positions, draw);
        self.draws.push((CapturedDraw { capture: capture.clone(), placement }, range));
    }

    fn restart(&mut self, gl: Gl) {
        self.feedback.restart();
        (self.draws, self.positions) = Default::default();
        let mut overrides = Overrides::new(gl);
        overrides.scissor(None);
        overrides.color_mask([true; 4]);
        overrides.depth_test(gl::ALWAYS, true);
        overrides.clear_color([0.0, 0.0, 0.0, 1.0]);
        gl.Clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT);
    }

    /// Reads a stretch's triangles back. `None` if nothing of the stretch has been captured.
    pub fn finish(&mut self, gl: Gl, stretch: u64) -> Option<CapturedScene<'_>> {
        self.stretch.take_if(|it| *it == stretch)?;
        let positions = self.feedback.read(gl);
        let draws =
            Vec::from_iter(self.draws.iter().map(|(draw, range)| (draw, positions.of(range))));
        let (view, is_partial, main) = view_of(&draws);
        let slopes =
            |[a, b, c]: &[Vec4; 3]| (a.z - b.z).abs().max((a.z - c.z).abs()) > 1e-5 * a.w.abs();
        let is_tilted = draws.iter().any(|it| it.1.iter().any(slopes));
        Some(CapturedScene { view, is_partial, is_tilted, main, light: &self.light })
    }

    pub fn delete_objects(&mut self, gl: Gl) {
        take(&mut self.light).delete(gl);
        take(&mut self.feedback).delete(gl);
        self.stretch = None;
    }
}

/// A texture whose texels we never saw is taken to be opaque.
fn has_holes(base: BaseTexture, textures: &Textures) -> bool {
    textures.get(base.name).is_some_and(|it| it.channels.is_some() && it.is_transparent)
}
