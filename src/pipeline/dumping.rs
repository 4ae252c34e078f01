//! The moments at which a pipeline has something for the dump.

use super::Pipeline;
use super::dumper::{Dumper, JoinPoint};
use crate::dump::{self, Event, Gap, MOST_LISTED_BYTES};
use crate::gl::table::{Effect, Op, PlayedOp};

impl Pipeline {
    /// Joins the running dump, if the context is not in it yet. No command may be pending.
    pub(super) fn join_dump(&mut self, point: JoinPoint) {
        if self.dumper.as_ref().is_some_and(Dumper::is_running) {
            return;
        }
        self.dumper = None;
        let is_ready = dump::is_running() && self.tracks_state() && self.can_use_driver();
        let Some(writer) = is_ready.then(dump::running_writer).flatten() else { return };
        let point = if self.is_new { JoinPoint::Start } else { point };
        // An error from before the dump is no call's in it.
        self.check_forwarded_call();
        let (gl, group) = (self.gl, &mut self.group.lock());
        self.dumper =
            Some(Dumper::join(writer, gl, self.capabilities, group, &self.framebuffers, point));
    }

    /// Gives the dump what has been recorded since the last call.
    pub fn dump_stream(&mut self) {
        if self.dumper.as_ref().is_some_and(|it| it.is_behind(self.recorder.stream.words())) {
            self.refresh_queried();
            self.dumper.iter_mut().for_each(|dumper| dumper.send_target(&self.state));
            self.dump_stream_without_driver();
        }
    }

    /// Gives the dump the new commands without querying the driver, which may be gone when the
    /// process is ending.
    pub fn dump_stream_without_driver(&mut self) {
        self.dumper.iter_mut().for_each(|it| it.send_commands(self.recorder.stream.words()));
    }

    pub(super) fn dump_event(&mut self, event: Event) {
        self.dump_stream();
        self.dumper.as_ref().inspect(|dumper| dumper.send(event));
    }

    /// Lists a call that is not in the stream.
    ///
    /// # Safety
    /// `arguments` must be those of a call of `op`, whose pointers the driver can read.
    pub unsafe fn dump_call(&mut self, op: Op, arguments: &[u64]) {
        // `glArrayElement` and `glRect` are in the stream, as the calls that they stand for.
        let name = op.spec().name;
        if name.starts_with("glArrayElement") || name.starts_with("glRect") {
            return;
        }
        self.dump_stream();
        if self.dumper.as_ref().is_some_and(Dumper::has_unchecked_call) {
            self.check_forwarded_call();
        }
        let Some(dumper) = &mut self.dumper else { return };
        let (function, spec) = (op.0, op.spec());
        // SAFETY: the caller's contract.
        let memory = unsafe { memory_of(op, arguments) };
        let arguments =
            bytemuck::cast_slice(&arguments[..arguments.len() - usize::from(memory.is_some())]);
        dumper.send_listed(match &memory {
            Some(memory) => Event::ListedWithMemory { function, arguments, memory },
            None => Event::Listed { function, arguments },
        });
        dumper.has_program_text |= spec.played == Some(PlayedOp::ProgramString) && memory.is_some();
        // The window system makes GL calls of its own only for a font.
        if !spec.is_window_system() || spec.name.contains("Font") {
            dumper.note_forwarded();
        }
        let is_left_out =
            spec.played.is_none() && matches!(spec.effect, Effect::Attaches | Effect::Blits);
        if is_left_out && self.gl.has_fixed_function() {
            dumper.send_gap(Gap::Attachment);
        }
    }

    /// Notes in the dump that the driver has had data that the dump lacks.
    pub fn dump_gap(&mut self) {
        let gap = if self.state.is_shader_drawn() { Gap::Shader } else { Gap::Data };
        self.dumper.as_ref().inspect(|dumper| dumper.send_gap(gap));
    }

    /// Call this before the end of a frame is dumped, so that the frame has its window's size.
    pub fn dump_window_if_due(&mut self) {
        if self.dumper.is_some() {
            self.catch_up();
            let reach = self.interpreter.take_viewport_extent();
            self.dumper.iter_mut().for_each(|dumper| dumper.send_window_if_due(reach));
        }
    }

    /// Counts a complete frame. Dumps start and stop here, so tracking may resume or be suspended.
    pub fn count_frame(&mut self) {
        self.is_new = false;
        self.dumper.iter().for_each(Dumper::send_frame);
        dump::count_frame();
        self.update_tracking();
        self.join_dump(JoinPoint::EndOfFrame);
    }

    pub(super) fn dump_new_window(&mut self) {
        self.join_dump(JoinPoint::MidFrame);
        let viewport = self.state.settings.viewport.rect;
        self.dumper.iter_mut().for_each(|dumper| dumper.send_new_window(viewport));
    }

    /// Has the dump written now. Call this once the frame has been shown, when writing no longer
    /// competes with the driver.
    pub fn wake_dump_writer(&self) {
        self.dumper.iter().for_each(Dumper::wake_writer);
    }
}

/// A copy of the memory that a listed call reads, if a replay needs it.
///
/// # Safety
/// `arguments` must be those of a call of `op` that is in progress, whose pointers the driver can read.
unsafe fn memory_of(op: Op, arguments: &[u64]) -> Option<Vec<u32>> {
    let (&address, others) = arguments.split_last()?;
    let bytes =
        op.spec().played_bytes(others).filter(|&it| it <= MOST_LISTED_BYTES && address != 0)?;
    let first = std::ptr::with_exposed_provenance::<u8>(address as usize);
    // SAFETY: the caller's contract, and the driver reads these bytes.
    Some(bytemuck::pod_collect_to_vec(unsafe { std::slice::from_raw_parts(first, bytes) }))
}
