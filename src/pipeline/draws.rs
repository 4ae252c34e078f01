//! Records the calls that draw from the program's arrays, or prepares to forward them.

use super::Pipeline;
use crate::gl::client::ArraySlot;
use crate::gl::table::{Effect, Op};
use crate::gl::{self, var};
use crate::math::is_perspective;
use crate::record::{Elements, IndirectCall};

impl Pipeline {
    /// Records the draws of one call. Returns false if the caller must forward the call instead.
    ///
    /// # Safety
    /// The arrays must hold the vertices that the draws name.
    pub unsafe fn record_draws(
        &mut self,
        mode: u32,
        draws: impl Iterator<Item = Elements> + Clone,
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
        let is_done = is_recorded || !self.before_unrecorded_draw(total_vertices(draws));
        self.after_recording(Op::ARRAY_DRAW);
        is_done
    }

    /// Records an instanced draw, as [`Self::record_draws`] does.
    ///
    /// # Safety
    /// The arrays must hold the vertices that the draw names.
    pub unsafe fn record_instanced(&mut self, mode: u32, draw: Elements) -> bool {
        self.catch_up();
        // Drivers differ on whether a display list may hold an instanced draw.
        if self.interpreter.is_compiling() {
            self.before_unrecorded_draw(draw.vertices());
            return false;
        }
        // SAFETY: the caller's contract.
        unsafe { self.record_draws(mode, std::iter::once(draw)) }
    }

    /// Records an indirect call, as [`Self::record_draws`] does.
    ///
    /// # Safety
    /// The driver must be able to read the call's descriptions and the vertices that they name.
    pub unsafe fn record_indirect(&mut self, mode: u32, call: IndirectCall) -> bool {
        let may_record = self.draws_by_fixed_function() && !self.interpreter.is_compiling();
        let draws = may_record.then(|| {
            let buffers = &mut self.group.lock().buffers;
            // SAFETY: the caller's contract.
            unsafe { self.recorder.client.array_source(buffers).read_indirect(call) }
        });
        let Some(draws) = draws.flatten() else {
            let is_shown = self.before_unrecorded_draw(0);
            self.dump_gap();
            return !is_shown;
        };
        // SAFETY: the caller's contract.
        unsafe { self.record_draws(mode, draws.iter().copied()) }
    }

    /// Whether a draw now would be valid, and would use none of the program's shaders.
    fn draws_by_fixed_function(&mut self) -> bool {
        self.catch_up_with_driver();
        !self.state.inside_begin && !self.state.is_shader_drawn()
    }

    /// Gets ready to forward a draw. Returns false if a rule hides the draw.
    pub fn before_unrecorded_draw(&mut self, vertices: usize) -> bool {
        self.catch_up_with_driver();
        let is_in_doubt =
            self.state.queried.has_shader && !self.state.settings.enables.has(gl::DEPTH_TEST);
        if is_in_doubt
            && self.scene.style().paints()
            && self.scene.takes_depthless_image()
            && self.can_use_driver()
        {
            let (gl, program) = (self.gl, self.gl.get(var::CURRENT_PROGRAM));
            self.state.queried.shader_is_3d = *self
                .shaders_in_3d
                .entry(program)
                .or_insert_with(|| gl.uniform_matrices(program).any(is_3d));
        }
        let is_shown = self.interpreter.before_unrecorded_draw(
            &self.state,
            &self.group.lock().objects.textures,
            &mut self.scene,
        );
        self.sync();
        self.interpreter.note_unrecorded_draw(vertices, &self.state, &mut self.scene);
        if vertices > 0 {
            self.dump_gap();
        }
        is_shown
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
        let may_query = !self.interpreter.driver_is_inside_begin();
        // SAFETY: the caller's contract.
        let is_recorded = may_query
            && unsafe { self.recorder.record_element(&mut self.group.lock().buffers, index) };
        if !is_recorded {
            self.before_forwarding(Effect::Unknown);
        }
        is_recorded
    }
}

/// Whether a matrix holds a perspective, or turns things out of the screen's plane. A flat projection
/// does neither, whichever way round the program keeps its matrices.
fn is_3d(matrix: glam::Mat4) -> bool {
    let has_depth = |it: glam::Mat4| is_perspective(it) || it.x_axis.z != 0.0 || it.y_axis.z != 0.0;
    has_depth(matrix) && has_depth(matrix.transpose())
}

fn total_vertices(draws: impl Iterator<Item = Elements>) -> usize {
    draws.map(Elements::vertices).fold(0, usize::saturating_add)
}
