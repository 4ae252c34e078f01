//! Draws with twins, and hands over what they have captured when their stretch ends.

use std::mem::take;
use std::sync::Weak;

use super::base_texture::{BaseTexture, Holes, lightmap_among};
use super::details::{self, PaintedTexture};
use super::lens::Placement;
use super::programs::{KnownProgram, Orphans, Programs};
use super::view::{CapturedDraw, CapturedScene, SceneCaches, scene_of};
use crate::gl::{self, Feedback, FeedbackRange, Gl, Offscreen, Overrides, SecondBuffer, var};
use crate::math::Rect;
use crate::scene::Capture;
use crate::state::Textures;

/// A stretch with more positions than this gets the rest of its lines from the depths.
const MOST_POSITIONS: usize = 12_000_000;

/// One context's objects for capture, and the draws of the latest stretch.
#[derive(Default)]
pub struct Capturer {
    /// The program's light, which is black where it is not known. Its alpha is zero where the triangles
    /// are captured, and so have lines. Its second buffer holds the twins' details.
    light: Offscreen,
    /// A draw of the stretch has given details.
    has_details: bool,
    feedback: Feedback,
    /// The serial number of the stretch that the draws belong to.
    stretch: Option<u64>,
    draws: Vec<(CapturedDraw, FeedbackRange)>,
    positions: usize,
    /// How many more draws have given their light than have not.
    light_balance: i64,
    holes: Holes,
    caches: SceneCaches,
    /// For the few positions that must be read at once.
    probe: Feedback,
    /// Where our objects go when the context ends.
    orphans: Weak<Orphans>,
}

impl Drop for Capturer {
    fn drop(&mut self) {
        if let Some(orphans) = self.orphans.upgrade() {
            let feedbacks = [&mut self.feedback, &mut self.probe].map(|it| take(it).orphaned());
            orphans.lock().push((take(&mut self.light).orphaned(), feedbacks));
        }
    }
}

/// What may take the place of a base texture in the program's own draw.
#[derive(Clone, Copy, PartialEq)]
pub enum StandIn {
    None,
    /// A copy with its borders and lines drawn in.
    Baked,
    /// The colours alone, since the twin adds the borders and the lines.
    Colors,
}

impl Capturer {
    /// The base texture of the draw that is about to be made.
    pub fn base_texture(
        gl: Gl,
        programs: &mut Programs,
        capture: &Capture,
    ) -> Option<(BaseTexture, StandIn)> {
        let program = programs.get(gl.get(var::CURRENT_PROGRAM))?;
        let counts_texels = program.traits()?.counts_texels;
        let base = BaseTexture::among(gl, &program.inputs(gl).samplers)?;
        // ES cannot read a texture back.
        if counts_texels
            || base.is_indexed
            || !capture.may_simplify
            || gl.profile == gl::Profile::Es
        {
            return Some((base, StandIn::None));
        }
        let has_details = !capture.multiplies
            && gives_light(gl, program, capture, Some(base))
            && can_draw_twin(gl)
            && program.twin(gl).is_some_and(|it| it.has_details);
        Some((base, if has_details { StandIn::Colors } else { StandIn::Baked }))
    }

    /// Call this after the program's own draw, which `draw` must make again. `base` is from
    /// [`Self::base_texture`], and `painted` is there if it was [`StandIn::Colors`] that stood in.
    pub fn capture(
        &mut self,
        gl: Gl,
        (programs, textures): (&mut Programs, &Textures),
        capture: &Capture,
        (base, painted): (Option<BaseTexture>, Option<PaintedTexture>),
        draw: impl FnOnce(),
    ) {
        self.orphans = programs.delete_orphans(gl);
        let Some(program) =
            programs.get(gl.get(var::CURRENT_PROGRAM)).filter(|_| can_draw_twin(gl))
        else {
            return;
        };
        let viewport = capture.raster.viewport;
        let placement = Placement::among(&program.matrices(gl, capture.built_in), viewport);
        let has_light = gives_light(gl, program, capture, base);
        let lightmap = lightmap_among(gl, &program.inputs(gl).samplers, base);
        let Some((traits, twin)) = program.traits().and_then(|it| Some((it, program.twin(gl)?)))
        else {
            return;
        };
        let has_holes = (traits.discards || capture.uses_alpha)
            && base.is_some_and(|it| self.holes.are_in(gl, it, textures));
        let Some(mut overrides) = self.draw_to_light(gl, viewport) else { return };
        if self.stretch.replace(capture.stretch) != Some(capture.stretch) {
            self.restart(gl);
        }
        overrides.program(twin.program);
        twin.mirror(gl);
        self.light_balance += if has_light { 1 } else { -1 };
        base.filter(|_| has_light).inspect(|base| overrides.white_texture(base.unit));
        let function = match gl.get(var::DEPTH_FUNC) {
            gl::EQUAL if gl.floats(var::DEPTH_CLEAR_VALUE) == [0.0] => gl::GEQUAL,
            gl::EQUAL => gl::LEQUAL,
            function => function,
        };
        overrides.depth_test(function, !capture.multiplies);
        overrides.color_mask([true, true, true, !capture.multiplies]);
        let painted = base.map(|it| it.unit).zip(painted);
        let gives_details =
            twin.has_details && has_light && (painted.is_some() || lightmap.is_some());
        if twin.has_details {
            details::bind(gl, &mut overrides, twin.program, painted, lightmap);
        }
        if capture.multiplies {
            return draw();
        }
        if gives_details || self.has_details {
            let second = if gives_details { SecondBuffer::Replaced } else { SecondBuffer::Zeroed };
            self.light.add_second(gl);
            self.light.draw_to_both(gl, &mut overrides, second);
            if !std::mem::replace(&mut self.has_details, true) {
                self.light.clear(gl, true, None, [0.0; 4]);
            }
        }
        let most_positions = capture.most_positions.saturating_mul(twin.growth);
        let has_lines = !(has_holes || traits.writes_depth || capture.is_clipped)
            && most_positions <= MOST_POSITIONS - self.positions;
        let factor = |is_kept| if is_kept { gl::ONE } else { gl::ZERO };
        overrides.blend([factor(has_light), gl::ZERO, factor(!has_lines), gl::ZERO]);
        if !has_lines {
            return draw();
        }
        self.positions += most_positions;
        let range = self.feedback.capture(gl, most_positions, draw);
        let has_base_texture = base.is_some();
        self.draws
            .push((CapturedDraw { capture: capture.clone(), placement, has_base_texture }, range));
    }

    /// Whether all that `draw` would draw lies on the far plane, as a sky does. It draws nothing.
    pub fn is_at_far_plane(
        &mut self,
        gl: Gl,
        programs: &mut Programs,
        most_positions: usize,
        draw: impl FnOnce(),
    ) -> bool {
        self.orphans = programs.delete_orphans(gl);
        let program = programs.get(gl.get(var::CURRENT_PROGRAM)).filter(|_| can_draw_twin(gl));
        let Some(twin) = program.and_then(|it| it.twin(gl)) else { return false };
        let mut overrides = Overrides::new(gl);
        overrides.program(twin.program);
        overrides.switch(gl::RASTERIZER_DISCARD, true);
        twin.mirror(gl);
        self.probe.restart(gl);
        let range = self.probe.capture(gl, most_positions * twin.growth, draw);
        let positions = self.probe.read(gl);
        let mut corners =
            positions.of(&range).as_flattened().iter().filter(|it| it.w != 0.0).peekable();
        let is_reversed = matches!(gl.get(var::DEPTH_FUNC), gl::GREATER | gl::GEQUAL);
        let clips_at_zero = gl.has(45, u8::MAX) && gl.get(var::CLIP_DEPTH_MODE) == gl::ZERO_TO_ONE;
        let far = if is_reversed { f32::from(clips_at_zero) - 1.0 } else { 1.0 };
        corners.peek().is_some() && corners.all(|it| (it.z / it.w - far).abs() < 1e-3)
    }

    fn draw_to_light(&mut self, gl: Gl, Rect { x, y, width, height }: Rect) -> Option<Overrides> {
        let (mut overrides, size) =
            (Overrides::new(gl), [x.saturating_add(width), y.saturating_add(height)]);
        self.light.draw_to(gl, &mut overrides, size).then_some(overrides)
    }

    pub fn light(&self) -> &Offscreen {
        &self.light
    }

    /// Whether the light's second buffer belongs to the latest stretch.
    pub fn has_details(&self) -> bool {
        self.has_details
    }

    /// Lends the light's framebuffer, cleared, for painting in. No stretch may be open.
    pub fn draw_to_canvas(&mut self, gl: Gl, area: Rect) -> Option<Overrides> {
        let mut overrides = self.draw_to_light(gl, area)?;
        overrides.read_what_is_drawn();
        self.stretch = None;
        self.restart(gl);
        Some(overrides)
    }

    fn restart(&mut self, gl: Gl) {
        self.feedback.restart(gl);
        (self.draws, self.positions, self.light_balance, self.has_details) = Default::default();
        let mut overrides = Overrides::new(gl);
        overrides.scissor(None);
        overrides.switch(gl::RASTERIZER_DISCARD, false);
        overrides.color_mask([true; 4]);
        overrides.depth_test(gl::ALWAYS, true);
        overrides.clear_color([0.0, 0.0, 0.0, 1.0]);
        gl.Clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT);
    }

    /// Reads a stretch's triangles back. `None` if nothing of the stretch has been captured.
    pub fn finish(&mut self, gl: Gl, stretch: u64) -> Option<CapturedScene> {
        self.stretch.take_if(|it| *it == stretch)?;
        let positions = self.feedback.read(gl);
        let draws =
            Vec::from_iter(self.draws.iter().map(|(draw, range)| (draw, positions.of(range))));
        Some(scene_of(&draws, self.light_balance > 0, &mut self.caches))
    }

    pub fn next_frame(&mut self) {
        self.caches.next_frame();
    }

    pub fn delete_objects(&mut self, gl: Gl) {
        take(&mut self.light).delete(gl);
        take(&mut self.feedback).delete(gl);
        take(&mut self.probe).delete(gl);
        self.stretch = None;
    }
}

/// Whether a draw with its base texture made white leaves only light.
fn gives_light(
    gl: Gl,
    program: &KnownProgram,
    capture: &Capture,
    base: Option<BaseTexture>,
) -> bool {
    capture.has_light
        && !program.inputs(gl).has_color_array
        && base.is_none_or(|it| !it.is_indexed && !it.is_one_of_several)
}

fn can_draw_twin(gl: Gl) -> bool {
    gl.can_swap_program() && gl.may_draw_unnoticed() && !gl.is_on(gl::RASTERIZER_DISCARD)
}
