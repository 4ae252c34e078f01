//! Records the calls that draw from the program's arrays, or prepares to forward them.

use super::{Pipeline, ShareGroup};
use crate::fixed_function::interpreter::{Forwarding, most_positions};
use crate::gl::client::ArraySlot;
use crate::gl::table::{Effect, Op};
use crate::gl::{ClientGuard, var};
use crate::os::{
    memory,
    process::{self, ExitStage},
};
use crate::record::{Elements, IndirectCall};
use crate::scene::Capture;
use crate::state::Space;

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
        let is_fixed_function = self.draws_by_fixed_function();
        let (state, is_compiling) = (&self.state, self.interpreter.is_compiling());
        // A list may be called under any state, so it keeps every array.
        let used = |slot: ArraySlot| is_compiling || state.reads_array(slot);
        // SAFETY: the caller's contract.
        let is_recorded = is_fixed_function
            && unsafe {
                self.recorder.record_draws(
                    &mut self.group.lock().buffers,
                    mode,
                    draws.clone(),
                    used,
                )
            };
        let is_done = is_recorded || {
            let sizes = draws.clone().map(|it| {
                most_positions(mode, it.count.max(0) as usize)
                    .unwrap_or(0)
                    .saturating_mul(it.instances.max(0) as usize)
            });
            let most = Some(sizes.fold(0, usize::saturating_add)).filter(|&it| it > 0);
            match self.before_unrecorded_draw(total_vertices(draws), most) {
                Forwarding::Plain => false,
                Forwarding::Hidden => true,
                Forwarding::Captured(capture) => self.draw_and_capture(&capture, forward),
            }
        };
        self.after_recording(Op::ARRAY_DRAW);
        is_done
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
            self.before_unrecorded_draw(draw.vertices(), None);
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
        let may_record = self.draws_by_fixed_function() && !self.interpreter.is_compiling();
        let draws = may_record.then(|| {
            let buffers = &mut self.group.lock().buffers;
            // SAFETY: the caller's contract.
            unsafe { self.recorder.client.array_source(buffers).read_indirect(call) }
        });
        let Some(draws) = draws.flatten() else {
            let forwarding = self.before_unrecorded_draw(0, None);
            self.dump_gap();
            return matches!(forwarding, Forwarding::Hidden);
        };
        // SAFETY: the caller's contract.
        unsafe { self.record_draws(mode, draws.iter().copied(), forward) }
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
        let (capturer, style) = (&mut self.capturer, self.scene.style());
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

    /// Gets ready to forward a draw. `most_positions` is what a capture of it would need room for.
    pub fn before_unrecorded_draw(
        &mut self,
        vertices: usize,
        most_positions: Option<usize>,
    ) -> Forwarding {
        self.catch_up_with_driver();
        if self.state.queried.has_shader && self.scene.is_wanted() && self.can_use_driver() {
            self.state.queried.shader.space = self.shader_space();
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
        self.state.queried.shader.space = Space::Unknown;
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
