//! Records the calls that draw from the program's arrays, or prepares to forward them.

use super::{Pipeline, ShareGroup};
use crate::dump;
use crate::fixed_function::interpreter::{Forwarding, MOST_POSITIONS_IN_PASS, most_positions};
use crate::gl::client::ArraySlot;
use crate::gl::table::{Effect, Op};
use crate::gl::{self, ClientGuard, Profile, var};
use crate::os::{
    memory,
    process::{self, ExitStage},
};
use crate::record::{Elements, IndirectCall};
use crate::scene::Capture;
use crate::state::Space;

/// The most positions that a capture of a draw needs room for, and a way to make the draw.
type Repeatable<'a> = (usize, &'a dyn Fn());

impl Pipeline {
    /// Records the draws of one call, or makes them by `forward` and captures them. Returns false if the
    /// caller must forward the call instead.
    ///
    /// # Safety
    /// The arrays must hold the vertices that the draws name.
    pub unsafe fn record_draws(
        &mut self,
        mode: u32,
        draws: impl Iterator<Item = Elements> + Clone,
        forward: &dyn Fn(),
    ) -> bool {
        self.make_space(Op::ARRAY_DRAW);
        // SAFETY: the caller's contract.
        let is_recorded =
            self.draws_by_fixed_function() && unsafe { self.copy_or_recall(mode, draws.clone()) };
        let is_done = is_recorded || {
            let sizes = draws.clone().map(|it| {
                most_positions(mode, it.count.max(0) as usize)
                    .unwrap_or(0)
                    .saturating_mul(it.instances.max(0) as usize)
            });
            let most = Some(sizes.fold(0, usize::saturating_add)).filter(|&it| it > 0);
            match self.before_draw(total_vertices(draws), most.map(|it| (it, forward))) {
                Forwarding::Plain => false,
                Forwarding::Hidden => true,
                Forwarding::Captured(capture) => self.draw_and_capture(&capture, forward),
            }
        };
        self.after_recording(Op::ARRAY_DRAW);
        is_done
    }

    /// Copies a call's vertices into the stream, or gives the interpreter the commands that are stored for
    /// it. The interpreter must have caught up. Returns false if the call cannot be recorded.
    ///
    /// # Safety
    /// The arrays must hold the vertices that the draws name.
    unsafe fn copy_or_recall(
        &mut self,
        mode: u32,
        draws: impl Iterator<Item = Elements> + Clone,
    ) -> bool {
        let ShareGroup { objects, buffers, stored_draws, .. } = &mut *self.group.lock();
        let (state, is_compiling) = (&self.state, self.interpreter.is_compiling());
        // A list may be called under any state, so it keeps every array.
        let used = |slot: ArraySlot| is_compiling || state.reads_array(slot);
        // A list and a dump must have the draw in the stream.
        let may_store = !is_compiling && self.scene.style().paints() && !dump::is_running();
        let key = may_store.then(|| {
            stored_draws.key((self.recorder.client.arrays(), buffers), mode, draws.clone(), used)
        });
        let (key, start) = (key.flatten(), self.recorder.stream.words().len());
        if let Some(list) = key.and_then(|key| stored_draws.get(key)) {
            self.recalled_words += list.words.len();
            self.recalled.push((start, list.clone()));
            self.interpreter.read_stored(&list, &mut self.state, objects, &mut self.scene);
            return true;
        }
        // SAFETY: the caller's contract.
        let is_recorded = unsafe { self.recorder.record_draws(buffers, mode, draws, used) };
        if let Some(key) = key.filter(|_| is_recorded) {
            stored_draws.note(key, &self.recorder.stream.words()[start..], &mut objects.lists);
        }
        is_recorded
    }

    /// Records an instanced draw, as [`Self::record_draws`] does.
    ///
    /// # Safety
    /// The arrays must hold the vertices that the draw names.
    pub unsafe fn record_instanced(
        &mut self,
        mode: u32,
        draw: Elements,
        forward: &dyn Fn(),
    ) -> bool {
        self.catch_up();
        // Drivers differ on whether a display list may hold an instanced draw.
        if self.interpreter.is_compiling() {
            self.before_unrecorded_draw(draw.vertices());
            return false;
        }
        // SAFETY: the caller's contract.
        unsafe { self.record_draws(mode, std::iter::once(draw), forward) }
    }

    /// Records an indirect call, as [`Self::record_draws`] does.
    ///
    /// # Safety
    /// The driver must be able to read the call's descriptions and the vertices that they name.
    pub unsafe fn record_indirect(
        &mut self,
        mode: u32,
        call: IndirectCall,
        forward: &dyn Fn(),
    ) -> bool {
        let is_wanted = self.draws_by_fixed_function() || self.may_capture_indirect();
        let draws = (is_wanted && !self.interpreter.is_compiling()).then(|| {
            let buffers = &mut self.group.lock().buffers;
            // SAFETY: the caller's contract.
            unsafe { self.recorder.client.array_source(buffers).read_indirect(call) }
        });
        let Some(draws) = draws.flatten() else {
            let forwarding = self.before_unrecorded_draw(0);
            self.dump_gap();
            return matches!(forwarding, Forwarding::Hidden);
        };
        // SAFETY: the caller's contract.
        unsafe { self.record_draws(mode, draws.iter().copied(), forward) }
    }

    /// A capture needs the size of the draws. ES cannot read that back, and a core context refuses a
    /// call with no buffer, whose address is then no pointer.
    fn may_capture_indirect(&self) -> bool {
        self.scene.is_wanted()
            && !self.state.inside_begin
            && self.gl.profile != Profile::Es
            && self.state.queried.shader.obstacle.is_none()
            && self.gl.get(var::DRAW_INDIRECT_BUFFER_BINDING) != 0
    }

    /// Whether a draw now would be valid, and would use none of the program's shaders.
    fn draws_by_fixed_function(&mut self) -> bool {
        self.catch_up_with_driver();
        !self.state.inside_begin && !self.state.is_shader_drawn()
    }

    /// Returns false, and draws nothing, if it is too late to style.
    fn draw_and_capture(&mut self, capture: &Capture, forward: &dyn Fn()) -> bool {
        if process::exit_stage() != ExitStage::Running || memory::is_short() {
            return false;
        }
        let ShareGroup { objects, replayer, .. } = &mut *self.group.lock();
        let mut guard = ClientGuard::new(self.gl, self.capabilities);
        let (capturer, style) = (&mut self.objects.capturer, self.scene.style());
        process::with_ample_stack(|| {
            replayer.draw_and_capture(
                &mut guard,
                capturer,
                &objects.textures,
                style,
                capture,
                forward,
            )
        });
        true
    }

    /// Where the current GLSL program puts a draw now.
    fn shader_space(&mut self) -> Space {
        let (gl, matrices) = (self.gl, &self.state.matrices);
        let programs = &mut self.group.lock().replayer.programs;
        let program = programs.get(gl.get(var::CURRENT_PROGRAM));
        match program.map_or(Space::Unknown, |it| {
            it.space(gl, [matrices.projection(), matrices.modelview()])
        }) {
            Space::Flat if self.frames_since_perspective > 1 => Space::Frontal,
            Space::Perspective => {
                self.frames_since_perspective = 0;
                Space::Perspective
            }
            space => space,
        }
    }

    /// The texture of the current GLSL program that holds a scene, if the draw could be a post pass.
    fn shader_picture(&mut self, most_positions: Option<usize>) -> Option<(u32, u32)> {
        most_positions.filter(|&it| it <= MOST_POSITIONS_IN_PASS && self.scene.has_pictures())?;
        let (gl, programs) = (self.gl, &mut self.group.lock().replayer.programs);
        self.scene.picture_among(
            &programs.get(gl.get(var::CURRENT_PROGRAM))?.flat_textures(gl),
            self.state.settings.viewport.rect,
        )
    }

    /// Whether a flat draw that follows a scene is its sky, and not its HUD. Only its vertices tell.
    fn is_late_sky(&mut self, (most_positions, draw): Repeatable) -> bool {
        let (settings, shader) = (&self.state.settings, self.state.queried.shader);
        let could_be = (shader.space, shader.picture, shader.obstacle) == (Space::Flat, None, None)
            && settings.enables.has(gl::DEPTH_TEST)
            && settings.depth.function != gl::ALWAYS
            && most_positions <= MOST_POSITIONS_IN_PASS
            && self.scene.stretch_with_depths().is_some()
            && process::exit_stage() == ExitStage::Running
            && !memory::is_short();
        could_be && {
            self.sync();
            let (capturer, programs) =
                (&mut self.objects.capturer, &mut self.group.lock().replayer.programs);
            process::with_ample_stack(|| {
                capturer.is_at_far_plane(self.gl, programs, most_positions, draw)
            })
        }
    }

    /// Gets ready to forward a draw that cannot be captured.
    pub fn before_unrecorded_draw(&mut self, vertices: usize) -> Forwarding {
        self.before_draw(vertices, None)
    }

    fn before_draw(&mut self, vertices: usize, repeatable: Option<Repeatable>) -> Forwarding {
        self.catch_up_with_driver();
        let most_positions = repeatable.map(|it| it.0);
        if self.state.queried.has_shader && self.scene.is_wanted() && self.can_use_driver() {
            self.state.queried.shader.space = self.shader_space();
            self.state.queried.shader.picture = self.shader_picture(most_positions);
            if repeatable.is_some_and(|it| self.is_late_sky(it)) {
                self.state.queried.shader.space = Space::Far;
            }
        }
        let forwarding = self.interpreter.before_unrecorded_draw(
            most_positions,
            &self.state,
            &self.group.lock().objects.textures,
            &mut self.scene,
        );
        self.sync();
        self.interpreter.note_unrecorded_draw(vertices, &self.state, &mut self.scene);
        if vertices > 0 {
            self.dump_gap();
        }
        (self.state.queried.shader.space, self.state.queried.shader.picture) = Default::default();
        self.gl.forget_attributes();
        forwarding
    }

    /// Records `glArrayElement`. Returns false if the caller must forward the call instead.
    ///
    /// # Safety
    /// Every enabled array must hold the vertex.
    pub unsafe fn record_element(&mut self, index: i32) -> bool {
        self.make_space(Op::Vertex4f);
        if self.interpreter.driver_is_inside_begin() {
            self.catch_up();
        }
        // While the driver is inside `glBegin`, we cannot ask it about arrays.
        let may_query = !self.interpreter.driver_is_inside_begin() && self.gl.has_fixed_function();
        // SAFETY: the caller's contract.
        let is_recorded = may_query
            && unsafe { self.recorder.record_element(&mut self.group.lock().buffers, index) };
        if !is_recorded {
            self.before_forwarding(Effect::Unknown);
        }
        is_recorded
    }
}

fn total_vertices(draws: impl Iterator<Item = Elements>) -> usize {
    draws.map(Elements::vertices).fold(0, usize::saturating_add)
}
