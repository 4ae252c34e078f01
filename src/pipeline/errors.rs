//! Tells a dump which calls raise GL errors. Asking the driver clears its error, so we hold that
//! for the program.
//!
//! No sync point is added for this, since one could change a styled picture. Recorded commands are
//! checked as they are replayed, and any other call when the next call or replay comes.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Pipeline;
use super::blame::culprit;
use super::dumper::Dumper;
use crate::gl::{ErrorWatch, Suspect};
use crate::record::Commands;

static HAS_HELD: AtomicBool = AtomicBool::new(false);

impl Pipeline {
    /// False until some context has had to hold an error.
    #[inline]
    pub fn may_hold_errors() -> bool {
        HAS_HELD.load(Relaxed)
    }

    /// The error that the driver would give the program now, if we have taken it.
    pub fn release_error(&mut self) -> Option<u32> {
        self.held_error.take_if(|_| !self.state.inside_begin)
    }

    /// A driver keeps its first error until the program asks, and drops the later ones.
    fn hold(&mut self, error: u32) {
        self.held_error.get_or_insert(error);
        HAS_HELD.store(true, Relaxed);
    }

    /// Takes any error from the driver, and blames the last call that went straight to it.
    pub(super) fn check_forwarded_call(&mut self) {
        if self.interpreter.driver_is_inside_begin() {
            return;
        }
        let error = self.gl.take_error();
        error.inspect(|&error| self.hold(error));
        if let Some(dumper) = &mut self.dumper {
            dumper.note_check(error, self.recorder.stream.words());
        }
    }

    /// Call this before a replay. `None` if the replay need not be watched.
    pub(super) fn start_error_watch(&mut self) -> Option<ErrorWatch> {
        let dumper = self.dumper.as_mut().filter(|dumper| dumper.is_running())?;
        // An error's record must come after the call's.
        dumper.send_target(&self.state);
        dumper.send_commands(self.recorder.stream.words());
        self.check_forwarded_call();
        let words = self.recorder.stream.words();
        let mut suspects = std::mem::take(&mut self.interpreter.suspects);
        // The interpreter knows only what a context with fixed function accepts.
        if !self.gl.has_fixed_function() {
            let mut commands = Commands::new(words, self.replayed..self.interpreter.position());
            let next = || {
                let start = commands.position;
                let words = commands.next().map(|_| start..commands.position)?;
                Some(Suspect { words, starts_outside: true, ends_outside: true })
            };
            suspects = std::iter::from_fn(next).collect();
        }
        (!suspects.is_empty()).then(|| ErrorWatch::new(words, suspects))
    }

    /// Call this after a replay.
    pub(super) fn end_error_watch(&mut self, watch: Option<ErrorWatch>) {
        watch.into_iter().for_each(|watch| self.report_errors(watch));
        // The call that this replay makes way for must not be blamed for anything in it.
        let is_outside = !self.interpreter.driver_is_inside_begin() && !self.state.inside_begin;
        if is_outside && self.dumper.as_ref().is_some_and(Dumper::has_unchecked_call) {
            self.gl.take_error().inspect(|&error| self.hold(error));
        }
    }

    fn report_errors(&mut self, mut watch: ErrorWatch) {
        if !self.state.inside_begin {
            watch.finish(self.gl);
        }
        let Some(&(first, _)) = watch.found.first() else { return };
        self.hold(first);
        let words = self.recorder.stream.words();
        let blame =
            |(error, at): (u32, Range<usize>)| (error, culprit(words, &watch.suspects[at], error));
        let (errors, ends): (Vec<_>, Vec<_>) = watch.found.into_iter().map(blame).unzip();
        self.dumper.iter().for_each(|dumper| dumper.send_errors(&errors, &ends, words));
    }
}
