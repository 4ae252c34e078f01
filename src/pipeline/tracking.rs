//! How much a pipeline does, which follows from its style and from any dump or export.
//!
//! When no style, dump or export needs the calls, tracking is *suspended*. Every call is then
//! forwarded, and we keep only what the driver could not tell us later: display lists and the names
//! of textures.

use std::sync::Arc;

use super::Pipeline;
use super::dumper::JoinPoint;
use crate::export::{Format, FrameExport};
use crate::gl::table::Op;
use crate::gl::words::WordWriter;
use crate::record::Commands;
use crate::snapshot::Snapshot;
use crate::state::State;
use crate::style::{Mode, Style};
use crate::{dump, gl};

#[derive(Clone, Copy, PartialEq)]
pub enum TrackingMode {
    Full,
    /// Calls are recorded from `glNewList` to `glEndList`, with no knowledge of the state.
    ListOnly,
    Suspended,
}

impl Pipeline {
    pub fn is_recording(&self) -> bool {
        self.tracking != TrackingMode::Suspended
    }

    pub fn tracks_state(&self) -> bool {
        self.tracking == TrackingMode::Full
    }

    /// Changes the style. Call this between frames. Inside `glBegin` or `glNewList` it does
    /// nothing.
    pub fn restyle(&mut self, style: Arc<Style>) {
        if self.can_use_driver() {
            self.scene.restyle(style);
            self.update_tracking();
        }
    }

    /// Switches to the style `off` after a failure to paint. Another style may still be tried, and
    /// a dump goes on.
    pub fn stop_painting(&mut self) {
        if self.is_recording() {
            self.sync();
        }
        self.end_export();
        self.scene.restyle(Arc::new(Style::parse("off", "").0));
        self.failure = None;
        // The call that led here has yet to reach the driver.
        self.forget_driver_state();
    }

    /// Starts to export a frame. Call this between frames, and [`Self::take_export`] at the end of
    /// the next frame.
    pub fn start_export(&mut self, formats: &[Format]) {
        self.group().replayer.export = Some(FrameExport::new(formats));
        self.scene.set_exporting(true);
        self.scene.set_noting_textures(formats.contains(&Format::Textures));
        self.update_tracking();
    }

    pub fn is_exporting(&self) -> bool {
        self.scene.is_exporting()
    }

    pub fn take_export(&mut self) -> Option<FrameExport> {
        self.end_export().inspect(|_| self.update_tracking())
    }

    /// Leaves the HUD out of the frames that are drawn from now on.
    pub fn set_hiding_hud(&mut self, hides_hud: bool) {
        self.scene.set_hiding_hud(hides_hud);
    }

    /// Hands the export what has been painted for it so far.
    pub fn finish_separation(&mut self) {
        if self.can_use_driver() {
            let separation = self.objects.separator.finish(self.gl);
            if let Some((export, separation)) =
                self.group().replayer.export.as_mut().zip(separation)
            {
                export.add_separation(separation);
            }
        }
    }

    fn end_export(&mut self) -> Option<FrameExport> {
        self.finish_separation();
        let was_exporting = self.scene.is_exporting();
        self.scene.set_exporting(false);
        self.scene.set_noting_textures(false);
        was_exporting.then(|| self.group().replayer.export.take())?
    }

    /// Resumes or suspends tracking, as the style, an export or a dump needs. No command may be
    /// pending.
    pub(super) fn update_tracking(&mut self) {
        let is_needed = self.scene.style().mode != Mode::Forward
            || self.scene.is_exporting()
            || dump::is_running();
        match (self.is_recording(), is_needed) {
            _ if !self.can_use_driver() => {}
            (false, true) => self.resume(),
            (true, false) => {
                self.group().replayer.painter.release_all(self.gl);
                self.suspend();
            }
            _ => {}
        }
    }

    fn suspend(&mut self) {
        self.tracking = TrackingMode::Suspended;
        // From here on the program changes state without our knowledge.
        self.is_new = false;
        self.recorder.stream.close();
        self.gl.suspend_cache(true);
    }

    /// Starts recording again. Whatever we had copied from the driver is out of date.
    fn reopen(&mut self, mode: TrackingMode) {
        self.tracking = mode;
        self.recorder.stream.clear();
        self.gl.suspend_cache(mode != TrackingMode::Full);
        self.group().buffers.release_all();
        self.forget_driver_state();
    }

    /// Learns the state again from a snapshot of the driver.
    fn resume(&mut self) {
        self.reopen(TrackingMode::Full);
        let mut state = State::new(self.capabilities, Default::default(), gl::BACK);
        let textures = &mut self.group.lock().objects.textures;
        let named = textures.forget_all();
        let mut apply = |words: &[u32]| {
            for command in Commands::new(words, 0..words.len()) {
                state.apply(&command, textures);
            }
        };
        let mut snapshot = Snapshot::new(self.gl, self.capabilities, &mut apply);
        snapshot.textures(&named);
        snapshot.settings();
        self.state = state;
    }

    /// Takes note of a `glNewList` or `glBindTexture` that finds tracking suspended. `write` gives
    /// the call's arguments. Neither call is allowed inside `glBegin`, so tracking can resume here.
    pub fn note_call_while_suspended(&mut self, op: Op, write: &dyn Fn(WordWriter)) {
        if dump::is_running() {
            self.update_tracking();
            self.join_dump(JoinPoint::MidFrame);
        }
        match self.tracking {
            TrackingMode::Suspended if op == Op::NewList => self.reopen(TrackingMode::ListOnly),
            TrackingMode::Suspended => {
                let mut arguments = [0; 2];
                write(WordWriter(&mut arguments));
                let [target, name] = arguments;
                let group = &mut *self.group();
                // Labels keep textures in any style.
                group.replayer.painter.textures.release_name(self.gl, name);
                group.objects.textures.note_name(name, target);
            }
            TrackingMode::Full | TrackingMode::ListOnly => {}
        }
    }

    /// Call this after `glNewList` or `glEndList` has been recorded.
    pub fn suspend_if_list_has_ended(&mut self) {
        if self.tracking == TrackingMode::ListOnly {
            self.sync();
            if !self.interpreter.is_compiling() {
                self.state.inside_begin = false;
                self.suspend();
            }
        }
    }
}
