//! What must happen before or in place of each kind of call that is not simply appended to the
//! stream.

use super::Pipeline;
use super::dumper::Dumper;
use crate::dump::Event;
use crate::fixed_function::is_inside_block;
use crate::gl::table::{Effect, Family, Op};
use crate::gl::{self, var};
use crate::record::{Buffers, Command};

impl Pipeline {
    /// Gets ready for a call that goes straight to the driver.
    pub fn before_forwarding(&mut self, effect: Effect) {
        match effect {
            Effect::None => {}
            Effect::ClientState => {
                self.before_client_call();
                self.recorder.client.forget();
            }
            Effect::Flush => self.sync(),
            Effect::Query => {
                self.sync();
                self.note_result_buffers();
            }
            Effect::ReadsPixels => self.before_reading_pixels(None),
            Effect::Draws => _ = self.before_unrecorded_draw(0),
            Effect::Attaches => {
                self.finish_target();
                self.note_unknown_call();
            }
            Effect::EndsView => {
                self.finish_picture();
                self.note_unknown_call();
            }
            Effect::Blits => {
                self.catch_up_with_driver();
                self.scene.note_flat_picture();
                self.before_forwarding(Effect::EndsView);
            }
            Effect::Discards => {
                self.end_stretch();
                self.before_forwarding(Effect::EndsView);
            }
            Effect::WritesBuffers => {
                self.before_forwarding(Effect::Unknown);
                self.group().buffers.note_change_to_all();
            }
            Effect::SetsCallback | Effect::Unknown => {
                self.sync();
                self.note_unknown_call();
            }
        }
    }

    /// Call this before a query, whose result goes into a buffer object if one is bound for that.
    pub(super) fn note_result_buffers(&mut self) {
        let buffers = &mut self.group.lock().buffers;
        if !buffers.is_empty() && !self.state.inside_begin {
            buffers.note_change(self.gl.get(var::PIXEL_PACK_BUFFER_BINDING));
            if self.capabilities.query_buffers {
                buffers.note_change(self.gl.get(var::QUERY_BUFFER_BINDING));
            }
        }
    }

    /// Call this before the buffer on `target` is written or mapped. `note` tells our copies.
    pub fn before_buffer_write(&mut self, target: u32, note: impl FnOnce(&mut Buffers, u32)) {
        // A pending draw holds its vertices, but its shaders may read any buffer.
        if self.latest_state().is_shader_drawn() {
            self.sync();
        }
        if self.before_client_call() {
            let buffers = &mut self.group.lock().buffers;
            match self.recorder.client.bound_buffer(target) {
                Some(name) => note(buffers, name),
                None => buffers.note_change_to_all(),
            }
        }
    }

    pub(super) fn note_unknown_call(&mut self) {
        self.interpreter.note_unrecorded_call();
        self.group().replayer.painter.note_unknown_call();
        self.forget_driver_state();
    }

    /// Call this before a change of client state, which reaches the driver ahead of the pending
    /// commands. Inside `glBegin` the change is an error that the driver must see, so this syncs
    /// and returns false.
    pub fn before_client_call(&mut self) -> bool {
        if self.latest_state().inside_begin {
            self.sync();
            self.recorder.client.forget();
        }
        !self.state.inside_begin
    }

    /// Syncs only if `glGetError` needs it. While no pending command can fail, the driver's answer
    /// is right without a replay. So a program that checks after every call gets the same picture
    /// as a program that does not.
    pub fn before_get_error(&mut self) {
        self.catch_up();
        // The interpreter knows only what a context with fixed function accepts.
        if self.interpreter.may_fail() || self.state.inside_begin || !self.gl.has_fixed_function() {
            self.sync();
        }
    }

    /// From now on a call that may fail reaches the driver before it returns, since the program has a
    /// debug callback that may be synchronous.
    pub fn report_errors_at_once(&mut self) {
        self.recorder.stream.is_watched = true;
    }

    /// Call this after a command has been recorded, other than on the fast path.
    pub fn after_recording(&mut self, op: Op) {
        self.dump_stream();
        if self.recorder.stream.is_watched {
            let family = op.spec().family;
            // A block that is interpreted in parts cannot be styled.
            self.is_block_open = match family {
                Family::Begin => {
                    self.recorder.stream.words().last().is_some_and(|&mode| mode <= gl::POLYGON)
                }
                _ => self.is_block_open && family != Family::End && is_inside_block(family),
            };
            if !self.is_block_open {
                self.before_get_error();
            }
        }
    }

    /// Records a call whose other arguments decide how much memory it reads. Returns false if the
    /// caller must forward the call instead.
    ///
    /// # Safety
    /// The driver must be able to read what the call points to.
    pub unsafe fn record_with_memory(
        &mut self,
        op: Op,
        scalars: &[u32],
        pointer: *const u8,
    ) -> bool {
        let call = Command::from_scalars(op, scalars);
        // The pixel-store settings cannot be queried inside `glBegin`.
        let may_query = !call.spec.extent.is_unpacked() || self.before_client_call();
        let Some(region) =
            may_query.then(|| self.recorder.region_of(&call, pointer.is_null())).flatten()
        else {
            self.sync();
            self.recorder.stream.push_executed(op, scalars);
            self.sync();
            self.dumper.iter_mut().for_each(Dumper::note_forwarded);
            self.gl.forget_state();
            return false;
        };
        self.make_space(op);
        // SAFETY: the driver would read the same region.
        unsafe { region.record(&mut self.recorder.stream, op, scalars, pointer) };
        self.after_recording(op);
        true
    }

    /// Call this before `glDeleteTextures`. Returns false if the driver will refuse that call.
    pub fn forget_textures(&mut self, names: &[u32]) -> bool {
        let is_valid = self.sync_outside_begin();
        for names in names.chunks(1 << 16).filter(|_| is_valid) {
            self.dump_event(Event::DeleteTextures(names));
            let group = &mut *self.group.lock();
            for &name in names.iter().filter(|&&name| name != 0) {
                group.replayer.painter.release_texture(self.gl, name);
                group.objects.textures.delete(name);
                self.state.unbind_texture(name);
                self.scene.forget_surfaces();
                self.scene.forget_texture(name);
            }
        }
        self.gl.forget_state();
        // A deleted name may still be on the attribute stack.
        self.answers.suspend();
        is_valid
    }

    /// Call this before `glDeleteLists`. Returns false if the driver will refuse that call.
    pub fn forget_lists(&mut self, first: u32, count: u32) -> bool {
        let is_valid = self.sync_outside_begin();
        if is_valid {
            self.dump_event(Event::DeleteLists { first, count });
            self.group().objects.lists.delete(first, count);
        }
        is_valid
    }

    /// Syncs, if recording. Returns false inside `glBegin`, where the call that follows is an error
    /// and does nothing.
    fn sync_outside_begin(&mut self) -> bool {
        if self.is_recording() {
            self.sync();
        }
        !self.state.inside_begin
    }
}
