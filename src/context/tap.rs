//! A context's part in a dump.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use glam::IVec2;

use super::Context;
use super::current::with_any_context;
use super::frames::Showing;
use super::sleep::Attention;
use crate::dump::{self, DumpWriter, Event, Gap, PixelFormat, Window};
use crate::gl::table::Op;
use crate::gl::var;
use crate::record::LONGEST_SIDE;
use crate::snapshot::Snapshot;

/// A window may change size with no change of viewport, so it is asked about this often too.
const SIZE_INTERVAL: Duration = Duration::from_millis(100);

pub struct Tap {
    recorder: Arc<DumpWriter>,
    context: u32,
    /// Words of the stream that the dump has had.
    sent: usize,
    window: Option<Window>,
    /// When the window's size was last asked for, and the viewports' reach then.
    asked: Option<(Instant, IVec2)>,
    is_hidden: bool,
}

/// A share group's number in dumps, and the last dump that has had its objects.
pub struct Group {
    number: u32,
    dumped_in: u32,
}

impl Default for Group {
    fn default() -> Self {
        static LAST: AtomicU32 = AtomicU32::new(0);
        Self { number: LAST.fetch_add(1, Relaxed) + 1, dumped_in: 0 }
    }
}

impl Tap {
    fn send(&self, event: Event) {
        self.recorder.send_event(self.context, event);
    }
}

impl Drop for Tap {
    fn drop(&mut self) {
        self.send(Event::Destroy);
    }
}

impl Context {
    /// Starts on a dump that this context is not in yet. Nothing may be pending.
    pub fn join_dump(&mut self, showing: Option<Showing>) {
        if self.tap.as_ref().is_some_and(|tap| tap.recorder.is_running()) {
            return;
        }
        self.tap = None;
        let is_ready = dump::is_running() && self.attention == Attention::Awake && self.is_free();
        let Some(recorder) = is_ready.then(dump::recorder).flatten() else { return };
        let (gl, shared) = (self.gl, &mut *self.shared.lock());
        let may_ask = self.is_fresh || showing.is_some();
        let window = may_ask.then(|| self.dumped_window()).flatten();
        let tap = Tap {
            context: recorder.new_context(),
            recorder,
            sent: 0,
            window,
            asked: None,
            is_hidden: false,
        };
        let format = PixelFormat {
            has_alpha: gl.get(var::ALPHA_BITS) > 0,
            depth_bits: gl.get(var::DEPTH_BITS),
            stencil_bits: gl.get(var::STENCIL_BITS),
            samples: gl.get(var::SAMPLES),
        };
        tap.send(Event::Create { group: shared.group.number, format });
        window.inspect(|&window| tap.send(Event::Window(window)));

        let mut send = |words: &[u32]| tap.recorder.send_commands(tap.context, words);
        let mut snapshot = Snapshot::new(gl, self.capabilities, &mut send);
        let is_first = std::mem::replace(&mut shared.group.dumped_in, tap.recorder.serial)
            != tap.recorder.serial;
        let (named, lists) = (shared.objects.textures.names(), &shared.objects.lists);
        let has_objects = is_first && !(self.is_fresh && named.is_empty() && lists.is_empty());
        if has_objects || !self.is_fresh {
            tap.send(Event::Restoring(true));
            if has_objects {
                snapshot.textures(&named);
                snapshot.lists(lists);
            }
            window.filter(|_| showing.is_some()).inspect(|window| snapshot.picture(window.size));
            snapshot.settings();
            tap.send(Event::Restoring(false));
        }
        if snapshot.is_incomplete {
            tap.recorder.send_gap(tap.context, Gap::Data);
        }
        self.tap = Some(tap);
    }

    /// Gives the dump what has been recorded since last time.
    pub fn dump_stream(&mut self) {
        if self.tap.as_ref().is_none_or(|tap| tap.sent == self.stream.words().len()) {
            return;
        }
        self.refresh_queried();
        let (Some(tap), state) = (&mut self.tap, &self.reader.state) else { return };
        let is_hidden = state.queried.has_framebuffer || state.queried.is_picking;
        if std::mem::replace(&mut tap.is_hidden, is_hidden) != is_hidden {
            tap.send(Event::Hidden(is_hidden));
        }
        if state.queried.has_framebuffer {
            tap.recorder.send_gap(tap.context, Gap::Framebuffer);
        } else if state.is_shader_drawn() {
            tap.recorder.send_gap(tap.context, Gap::Shader);
        }
        self.dump_as_sent();
    }

    /// The same with no call to the driver, which may be gone at exit.
    fn dump_as_sent(&mut self) {
        if let Some(tap) = &mut self.tap {
            let words = self.stream.words();
            tap.recorder.send_commands(tap.context, &words[tap.sent..]);
            tap.sent = words.len();
        }
    }

    pub fn clear_stream(&mut self) {
        self.dump_stream();
        self.stream.clear();
        self.tap.iter_mut().for_each(|tap| tap.sent = 0);
    }

    pub fn dump_event(&mut self, event: Event) {
        self.dump_stream();
        self.tap.as_ref().inspect(|tap| tap.send(event));
    }

    /// Lists a call that is not in the stream.
    pub fn dump_call(&mut self, op: Op, arguments: &[u64]) {
        // These are in the stream, as the calls that they stand for.
        let name = op.spec().name;
        if !name.starts_with("glArrayElement") && !name.starts_with("glRect") {
            self.dump_event(Event::Listed {
                function: op.0,
                arguments: bytemuck::cast_slice(arguments),
            });
        }
    }

    /// The driver has had something that the dump lacks.
    pub fn dump_gap(&mut self) {
        let gap = if self.reader.state.is_shader_drawn() { Gap::Shader } else { Gap::Data };
        self.tap.as_ref().inspect(|tap| tap.recorder.send_gap(tap.context, gap));
    }

    /// At the end of a frame. Asking costs two trips to the X server, so it needs a reason.
    pub fn dump_window_if_due(&mut self) {
        if self.tap.is_none() {
            return;
        }
        self.catch_up();
        let reach = std::mem::take(&mut self.reader.viewport_reach);
        let is_due = |(at, old): (Instant, _)| old != reach || at.elapsed() >= SIZE_INTERVAL;
        if let Some(tap) = self.tap.as_mut().filter(|tap| tap.asked.is_none_or(is_due)) {
            tap.asked = Some((Instant::now(), reach));
            self.dump_window();
        }
    }

    pub fn dump_window(&mut self) {
        let window = self.tap.as_ref().and_then(|_| self.dumped_window());
        if let Some((tap, window)) = self.tap.as_mut().zip(window)
            && tap.window.replace(window) != Some(window)
        {
            tap.send(Event::Window(window));
        }
    }

    fn dumped_window(&self) -> Option<Window> {
        let size = self.drawable().size()?.map(|side| side.min(LONGEST_SIDE));
        Some(Window { number: self.drawable().window().unwrap_or(0), size })
    }

    pub fn dump_frame(&mut self) {
        self.tap.as_ref().inspect(|tap| tap.recorder.send_frame(tap.context));
    }

    pub fn hurry_dump(&self) {
        self.tap.as_ref().inspect(|tap| tap.recorder.hurry());
    }
}

/// The process is ending.
pub fn finish_dump() {
    if dump::is_running() {
        with_any_context(Context::dump_as_sent);
    }
    dump::finish();
}
