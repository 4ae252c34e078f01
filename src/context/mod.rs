//! One GL context as we follow it: its stream, and the sync points that replay it.

mod arrays;
pub mod current;
mod frames;
pub mod hooks;
mod live;
pub mod registry;
mod sleep;
mod tap;
mod tracked;

use std::cell::OnceCell;
use std::sync::{Arc, Once};

use parking_lot::Mutex;

use crate::dump;
use crate::fixed_function::interpreter::{Interpreter, SharedObjects};
use crate::fixed_function::is_inside_block;
use crate::gl::drawable::Drawable;
use crate::gl::table::{Effect, Op};
use crate::gl::{self, Capabilities, ClientGuard, Gl, Unsupported, var};
use crate::host::START;
use crate::os::{catch_panic, process};
use crate::paint::{Failure, Painter};
use crate::record::{Buffers, ClientCache, Commands, Stream};
use crate::state::{QueriedState, State};
use crate::style::{Mode, Style};
use sleep::Attention;

/// What contexts that share objects have in common.
#[derive(Default)]
pub struct ShareGroup {
    pub objects: SharedObjects,
    buffers: Buffers,
    painter: Painter,
    /// The one that the painter has made its objects for.
    style: Option<Arc<Style>>,
    group: tap::Group,
}

pub struct Context {
    pub stream: Stream,
    pub gl: Gl,
    pub capabilities: Capabilities,
    pub client: ClientCache,
    pub reader: Interpreter,
    pub shared: Arc<Mutex<ShareGroup>>,
    /// Words of the stream that the driver has had.
    pub replayed: usize,
    /// Times that the stream may yet fill up in this frame. After that we take it that the program
    /// has no frames, and let go of what a frame holds each time.
    pub overflows_left: u32,
    /// The driver may have changed [`QueriedState`] state since we asked.
    pub queried_is_stale: bool,
    /// Set when painting went wrong. At the end of this call the style becomes `off`.
    pub failure: Option<Failure>,
    pub scratch_indices: Vec<u32>,
    pub style: Arc<Style>,
    /// Stands in for `off` and `original` while a frame is captured for export.
    pub clear_style: Option<Arc<Style>>,
    /// The one of those that is in force.
    pub settled_style: Arc<Style>,
    pub attention: Attention,
    /// The driver's state is still as every context's starts.
    pub is_fresh: bool,
    pub has_swapped: bool,
    pub drawable: OnceCell<Drawable>,
    pub tap: Option<tap::Tap>,
    pub live: live::LiveControl,
}

impl Context {
    /// `None` for a context whose calls are only to be forwarded.
    fn of_program(
        gl: Gl,
        offer: Result<Capabilities, Unsupported>,
        shared: Arc<Mutex<ShareGroup>>,
    ) -> Option<Self> {
        let style = START.setup.style.clone();
        let capabilities = offer.inspect_err(|unsupported| explain(unsupported, &style)).ok()?;
        log!(Info, "following a context of {}", gl.string(gl::RENDERER));
        dump::read_variables();
        process::at_exit(tap::finish_dump);
        Some(Self::new(gl, capabilities, shared, style))
    }

    pub fn new(
        gl: Gl,
        capabilities: Capabilities,
        shared: Arc<Mutex<ShareGroup>>,
        style: Arc<Style>,
    ) -> Self {
        let state =
            State::new(capabilities, gl.integers(var::VIEWPORT).into(), gl.get(var::DRAW_BUFFER));
        Self {
            stream: Stream::default(),
            gl,
            capabilities,
            client: ClientCache::default(),
            reader: Interpreter::new(state, style.mode == Mode::Paint),
            shared,
            replayed: 0,
            overflows_left: 1,
            queried_is_stale: true,
            failure: None,
            scratch_indices: Vec::new(),
            settled_style: style.clone(),
            style,
            clear_style: None,
            attention: Attention::Awake,
            is_fresh: true,
            has_swapped: false,
            drawable: OnceCell::new(),
            tap: None,
            live: live::LiveControl::default(),
        }
    }

    fn drawable(&self) -> Drawable {
        *self.drawable.get_or_init(|| Drawable::of(self.gl))
    }

    /// Brings our state up to the end of the stream, without replaying unless that needs it.
    fn catch_up(&mut self) {
        self.reader.frame.keeps_hidden = self.clear_style.is_some() || self.style.is_custom();
        while self.reader.is_behind(self.stream.words()) {
            self.refresh_queried();
            self.reader.read(self.stream.words(), &mut self.shared.lock().objects);
            if self.reader.needs_requery {
                self.replay_what_is_read();
                self.client.forget();
                self.queried_is_stale = true;
            }
        }
    }

    /// It goes stale only at a sync point, so the driver is at the start of what we read next.
    fn refresh_queried(&mut self) {
        if self.queried_is_stale && !self.reader.state.inside_begin {
            let (gl, has) = (self.gl, self.capabilities);
            self.reader.state.queried = QueriedState {
                has_shader: gl.get(var::CURRENT_PROGRAM) != 0
                    || (has.program_pipelines && gl.get(var::PROGRAM_PIPELINE_BINDING) != 0),
                has_framebuffer: has.framebuffer_objects && gl.get(var::FRAMEBUFFER_BINDING) != 0,
                is_picking: gl.get(var::RENDER_MODE) != gl::RENDER,
                clips_at_zero: has.clip_control && gl.get(var::CLIP_DEPTH_MODE) == gl::ZERO_TO_ONE,
            };
            self.queried_is_stale = false;
        }
    }

    /// A sync point: afterwards the driver has had every call.
    pub fn sync(&mut self) {
        self.catch_up();
        // First, in case the driver crashes on one of the calls.
        self.dump_stream();
        if !self.reader.frame.is_idle() || self.reader.is_past_limit() {
            self.replay_what_is_read();
        }
        self.clear_stream();
        self.reader.rewind();
        self.replayed = 0;
        if dump::is_running() {
            self.join_dump(None);
        }
    }

    /// A sync point at which the picture must be complete, ink and all.
    pub fn finish_picture(&mut self) {
        self.catch_up();
        self.reader.frame.end_view();
        self.reader.frame.forget_clear();
        self.sync();
    }

    /// Something may be about to read or show the picture.
    fn end_shader_scene(&mut self) {
        self.catch_up();
        self.refresh_queried();
        if !self.reader.is_compiling() {
            self.reader.frame.end_shader_scene(&self.reader.state);
        }
    }

    fn replay_what_is_read(&mut self) {
        if self.reader.is_past_limit() {
            self.failure = Some("its display lists call each other past the limit".into());
            return self.reader.note_replay();
        }
        self.is_fresh = false;
        let shared = &mut *self.shared.lock();
        if self.settled_style.mode == Mode::Paint {
            shared.paint_in(self.gl, &self.settled_style);
        }
        let ShareGroup { objects, painter, .. } = shared;
        self.reader.frame.plan();
        objects.textures.claimed.drain(..).for_each(|name| painter.yield_texture(self.gl, name));
        let mut guard = ClientGuard::new(self.gl, self.capabilities);
        self.replayed = self.reader.position();
        let (frame, stream) = (&mut self.reader.frame, self.stream.words());
        let painted = crate::replay::replay(
            frame,
            stream,
            &objects.textures,
            &self.settled_style,
            painter,
            &mut guard,
        );
        self.failure = self.failure.take().or(painted.err());
        self.reader.note_replay();
    }

    /// Gets ready for a call that goes straight to the driver.
    pub fn before_forwarding(&mut self, effect: Effect) {
        match effect {
            Effect::None => {}
            Effect::ClientState => {
                self.before_client_call();
                self.client.forget();
            }
            Effect::Query => self.sync(),
            Effect::ReadsPixels => {
                self.end_shader_scene();
                self.before_forwarding(Effect::EndsView);
            }
            Effect::Flush => self.flush(),
            Effect::EndsView | Effect::WritesBuffers | Effect::Unknown => {
                if effect == Effect::EndsView {
                    self.finish_picture()
                } else {
                    self.sync()
                }
                if effect == Effect::WritesBuffers {
                    self.shared.lock().buffers.forget_all();
                }
                self.reader.note_unknown_call();
                self.client.forget();
                self.queried_is_stale = true;
            }
        }
    }

    /// Client state overtakes the stream, except inside `glBegin`, where the driver must see the
    /// error. Returns false there.
    fn before_client_call(&mut self) -> bool {
        self.catch_up();
        if self.reader.state.inside_begin {
            self.sync();
            self.client.forget();
        }
        !self.reader.state.inside_begin
    }

    /// Makes room for a command, by replaying if the stream is past its cap.
    #[cold]
    pub fn make_room(&mut self, op: Op) {
        // A block that is cut in two cannot be styled, so we wait for its end if we can.
        let is_in_block = is_inside_block(op.spec().family);
        if self.stream.words().len() < Stream::CAP * if is_in_block { 2 } else { 1 } {
            return;
        }
        if self.overflows_left > 0 {
            self.overflows_left -= 1;
            self.sync();
        } else {
            self.finish_picture();
            self.next_frame();
        }
    }

    /// Gives the driver whatever it has not had, as the program sent it, and says why we stop.
    fn give_up(self, failure: &str) {
        say_unstyled(failure);
        let _ = catch_panic(|| {
            let (mut guard, words) =
                (ClientGuard::new(self.gl, self.capabilities), self.stream.words());
            Commands::new(words, self.replayed..words.len()).execute(&mut guard);
            self.shared.lock().painter.yield_all(self.gl);
        });
    }
}

fn say_unstyled(failure: &str) {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| log!(Warn, "{failure}; the program goes on unstyled"));
}

fn explain(unsupported: &Unsupported, style: &Style) {
    static ONCE: Once = Once::new();
    if crate::os::variables::read(dump::DUMP_VARIABLE).is_some() {
        static DUMP_ONCE: Once = Once::new();
        DUMP_ONCE.call_once(|| {
            log!(Warn, "a dump leaves out core and ES contexts, and those older than OpenGL 2.1")
        });
    }
    match unsupported {
        Unsupported::NoFixedFunction => log!(Info, "a core or ES context passes through unchanged"),
        Unsupported::TooOld(_) if style.mode == Mode::Forward => {}
        Unsupported::TooOld(version) => ONCE.call_once(|| {
            log!(Warn, "styles need GLSL 1.20 (OpenGL 2.1), and the driver has OpenGL {version}; the program goes on unstyled");
        }),
    }
}
