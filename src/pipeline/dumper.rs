//! Feeds one context's commands and events to the dump that is being written.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::IVec2;

use super::call_order::CallOrder;
use super::share_group::ShareGroup;
use crate::dump::{DumpWriter, Event, Gap, PixelFormat, Window};
use crate::gl::drawable::Drawable;
use crate::gl::table::{Op, PlayedOp};
use crate::gl::{Capabilities, Gl, Overrides, var};
use crate::math::Rect;
use crate::record::LONGEST_SIDE;
use crate::snapshot::{Bindings, Snapshot};
use crate::state::State;

/// How often the window's size is queried, since it may change with no change of viewport.
const SIZE_INTERVAL: Duration = Duration::from_millis(100);

/// How far a context has got when it joins a dump.
#[derive(Clone, Copy, PartialEq)]
pub enum JoinPoint {
    /// The driver's state is still that of a new context.
    Start,
    MidFrame,
    /// A finished picture is about to be shown.
    EndOfFrame,
}

pub struct Dumper {
    gl: Gl,
    writer: Arc<DumpWriter>,
    /// The context's number in the dump.
    context: u32,
    /// How many words of the stream have been sent to the dump.
    sent: usize,
    order: CallOrder,
    drawable: OnceCell<Drawable>,
    /// The window that was last sent to the dump.
    window: Option<Window>,
    /// When the window's size was last queried, and how far right and up the viewports reached
    /// then.
    last_size_query: Option<(Instant, IVec2)>,
    /// The dump has been told that nothing is drawn, since the program is picking.
    is_hidden: bool,
    /// The dump has had every call of the context.
    is_from_start: bool,
    /// The dump holds the text of an assembly program.
    pub has_program_text: bool,
}

impl Dumper {
    /// Adds a context to a dump, with a snapshot of whatever it already holds. The driver must have
    /// had every call.
    pub fn join(
        writer: Arc<DumpWriter>,
        gl: Gl,
        capabilities: Capabilities,
        group: &mut ShareGroup,
        framebuffers: &BTreeSet<u32>,
        point: JoinPoint,
    ) -> Self {
        let mut dumper = Self {
            gl,
            context: writer.new_context(),
            writer,
            sent: 0,
            order: CallOrder::default(),
            drawable: OnceCell::new(),
            window: None,
            last_size_query: None,
            is_hidden: false,
            is_from_start: point == JoinPoint::Start,
            has_program_text: false,
        };
        let bindings = Bindings::read(gl);
        // The format and the picture are the window's, whatever the program has bound.
        let mut overrides = Overrides::new(gl);
        if bindings.is_some() {
            overrides.window_framebuffer(capabilities);
        }
        let format = PixelFormat {
            has_alpha: gl.get(var::ALPHA_BITS) > 0,
            depth_bits: gl.get(var::DEPTH_BITS),
            stencil_bits: gl.get(var::STENCIL_BITS),
            samples: gl.get(var::SAMPLES),
        };
        dumper.send(Event::Create { group: group.number, format });
        dumper.send(Event::Accumulation {
            bits: gl.get(var::ACCUM_RED_BITS),
            is_linear: gl.accumulates_linearly(),
        });
        // In mid-frame the window may be gone, and asking about it would be an X error.
        if point != JoinPoint::MidFrame {
            dumper.send_window();
        }
        dumper.send_snapshot(capabilities, group, (framebuffers, bindings), point);
        dumper
    }

    /// `bindings` is `None` if the context's framebuffer objects cannot be read back.
    fn send_snapshot(
        &self,
        capabilities: Capabilities,
        group: &mut ShareGroup,
        (framebuffers, bindings): (&BTreeSet<u32>, Option<Bindings>),
        point: JoinPoint,
    ) {
        let is_new = point == JoinPoint::Start;
        let is_first_of_group =
            std::mem::replace(&mut group.dumped_in, self.writer.serial) != self.writer.serial;
        let (named, lists) = (group.objects.textures.names(), &group.objects.lists);
        let is_empty = named.is_empty() && lists.is_empty() && group.renderbuffers.is_empty();
        let has_objects = is_first_of_group && !(is_new && is_empty);
        if is_new && !has_objects {
            return;
        }
        let mut send = |words: &[u32]| self.writer.send_commands(self.context, words);
        let list = |op: Op, words: &[u32]| self.send_rebuilding_call(op, words);
        let mut snapshot = Snapshot::new(self.gl, capabilities, &mut send);
        self.send(Event::Restoring(true));
        if has_objects {
            snapshot.textures(&named);
            if bindings.is_some() {
                snapshot.attachables(&list, &group.renderbuffers, &named);
            }
            snapshot.lists(lists);
        }
        if let Some(window) = self.window.filter(|_| point == JoinPoint::EndOfFrame) {
            snapshot.picture(window.size);
        }
        snapshot.settings();
        let has_framebuffers = match bindings {
            Some(bindings) => snapshot.framebuffers(&list, framebuffers, &named, bindings),
            None => framebuffers.is_empty() || !self.gl.has_fixed_function(),
        };
        self.send(Event::Restoring(false));
        if snapshot.is_incomplete {
            self.send_gap(Gap::Data);
        }
        if !has_framebuffers {
            self.send_gap(Gap::Attachment);
        }
    }

    /// `words` are the call's arguments, or its array if it takes one.
    fn send_rebuilding_call(&self, op: Op, words: &[u32]) {
        let (function, arguments) = (op.0, Vec::from_iter(words.iter().flat_map(|&it| [it, 0])));
        let count = [words.len() as u32, 0];
        self.send(match op.spec().played {
            Some(PlayedOp::DrawBuffers | PlayedOp::DeleteFramebuffers) => {
                Event::ListedWithMemory { function, arguments: &count, memory: words }
            }
            _ => Event::Listed { function, arguments: &arguments },
        });
    }

    pub fn is_running(&self) -> bool {
        self.writer.is_running()
    }

    pub fn is_behind(&self, words: &[u32]) -> bool {
        self.sent < words.len()
    }

    /// Says whether the commands to come draw, and warns of those that cannot be
    /// replayed.
    pub fn send_target(&mut self, state: &State) {
        let is_hidden = state.queried.is_picking;
        if std::mem::replace(&mut self.is_hidden, is_hidden) != is_hidden {
            self.send(Event::Hidden(is_hidden));
        }
        // A snapshot holds no assembly programs.
        let has_programs = self.is_from_start && self.has_program_text;
        if state.queried.has_shader || (state.is_shader_drawn() && !has_programs) {
            self.send_gap(Gap::Shader);
        }
    }

    /// Sends the words that have been added to the stream since the last call.
    pub fn send_commands(&mut self, words: &[u32]) {
        self.writer.send_commands(self.context, &words[self.sent..]);
        self.sent = words.len();
    }

    /// Call this before the stream is cleared.
    pub fn rewind(&mut self, words: &[u32]) {
        self.order.rewind(&words[..self.sent]);
        self.sent = 0;
    }

    /// Sends a call that is not in the stream.
    pub fn send_listed(&mut self, call: Event) {
        self.send(call);
        self.order.note_listed(self.sent);
    }

    /// Notes that the last call that was sent is about to go straight to the driver.
    pub fn note_forwarded(&mut self) {
        self.order.note_forwarded(self.sent);
    }

    pub fn has_unchecked_call(&self) -> bool {
        self.order.has_unchecked()
    }

    /// Takes the driver's answer, after the last call that went straight to it.
    pub fn note_check(&mut self, error: Option<u32>, words: &[u32]) {
        let sent = &words[..self.sent];
        if let Some(code) = error
            && let Some(later_calls) = self.order.calls_since_unchecked(sent)
        {
            self.send(Event::Error { code, later_calls });
        }
        self.order.note_check(sent);
    }

    /// Sends the errors of the commands that end at these positions of the stream.
    pub fn send_errors(&self, codes: &[u32], ends: &[usize], words: &[u32]) {
        let counts = self.order.calls_after(ends, &words[..self.sent]);
        for (&code, later_calls) in codes.iter().zip(counts) {
            self.send(Event::Error { code, later_calls });
        }
    }

    pub fn send(&self, event: Event) {
        self.writer.send_event(self.context, event);
    }

    pub fn send_gap(&self, gap: Gap) {
        self.writer.send_gap(self.context, gap);
    }

    /// Call this at the end of a frame, with how far right and up that frame's viewports reached.
    /// Querying the size costs two round trips to the X server, so it is done only when the size
    /// may have changed.
    pub fn send_window_if_due(&mut self, reach: IVec2) {
        if self
            .last_size_query
            .is_none_or(|(at, old)| old != reach || at.elapsed() >= SIZE_INTERVAL)
        {
            self.last_size_query = Some((Instant::now(), reach));
            self.send_window();
        }
    }

    /// Call this when the context is made current. WGL cannot tell the size of a pixel buffer, but a
    /// context's first viewport has it.
    pub fn send_new_window(&mut self, viewport: Rect) {
        self.send_window();
        if self.window.is_none() && viewport.area() > 0 {
            let size = [viewport.width, viewport.height].map(|side| side as u32);
            self.send_if_changed(0, size);
        }
    }

    /// Asks about the window, and tells the dump if it has changed.
    fn send_window(&mut self) {
        let drawable = self.drawable.get_or_init(|| Drawable::of(self.gl));
        if let Some(size) = drawable.size() {
            let number = drawable.window().unwrap_or(0);
            self.send_if_changed(number, size);
        }
    }

    fn send_if_changed(&mut self, number: u32, size: [u32; 2]) {
        let window = Window { number, size: size.map(|side| side.min(LONGEST_SIDE)) };
        if self.window.replace(window) != Some(window) {
            self.send(Event::Window(window));
        }
    }

    pub fn send_frame(&self) {
        self.writer.send_frame(self.context);
    }

    /// Wakes the writer's thread to write the frame now. Call this after the frame has been shown.
    pub fn wake_writer(&self) {
        self.writer.notify_frame_shown();
    }
}

impl Drop for Dumper {
    fn drop(&mut self) {
        self.send(Event::Destroy);
    }
}
