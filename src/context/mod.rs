//! One GL context as we follow it: its stream, and the sync points that replay it.

mod arrays;
pub mod current;
pub mod hooks;
pub mod registry;

use std::sync::{Arc, Once};

use parking_lot::Mutex;

use crate::gl::table::{Effect, Op};
use crate::gl::{self, Capabilities, Gl, Loan, Unsupported};
use crate::guard::guarded;
use crate::host::STYLE;
use crate::host::advice::{self, Obstacle};
use crate::paint::{self, Failure, Painter};
use crate::record::{Buffers, Client, Commands, Stream};
use crate::scene::{Objects, Reader};
use crate::state::{Foreign, State};
use crate::style::Mode;

const OVERFLOWS_IN_A_FRAME: u32 = 32;

/// What contexts that share objects have in common.
#[derive(Default)]
pub struct Shared {
    objects: Objects,
    buffers: Buffers,
    painter: Painter,
}

pub struct Context {
    pub stream: Stream,
    gl: Gl,
    capabilities: Capabilities,
    client: Client,
    reader: Reader,
    shared: Arc<Mutex<Shared>>,
    /// Words of the stream that the driver has had.
    replayed: usize,
    /// Times that the stream may yet fill up in this frame. After that we take it that the program
    /// has no frames, and let go of what a frame holds each time.
    overflows_left: u32,
    /// The driver may have changed [`Foreign`] state since we asked.
    foreign_is_stale: bool,
    /// Set when something went wrong. From the end of this call on, we only forward.
    failure: Option<Failure>,
    scratch_indices: Vec<u32>,
}

impl Context {
    /// `None` for a context whose calls are only to be forwarded.
    fn new(
        gl: Gl,
        offer: Result<Capabilities, Unsupported>,
        shared: Arc<Mutex<Shared>>,
    ) -> Option<Self> {
        if STYLE.mode == Mode::Forward {
            return None;
        }
        let capabilities = offer.inspect_err(explain).ok()?;
        let state =
            State::new(capabilities, gl.integers(gl::VIEWPORT).into(), gl.get(gl::DRAW_BUFFER));
        log!(Info, "following a context of {}", gl.string(gl::RENDERER));
        Some(Self {
            stream: Stream::default(),
            gl,
            capabilities,
            client: Client::default(),
            reader: Reader::new(state, STYLE.mode == Mode::Paint),
            shared,
            replayed: 0,
            overflows_left: 1,
            foreign_is_stale: true,
            failure: None,
            scratch_indices: Vec::new(),
        })
    }

    /// Brings our state up to the end of the stream, without replaying unless that needs it.
    fn catch_up(&mut self) {
        while self.reader.is_behind(self.stream.words()) {
            self.refresh_foreign();
            self.reader.read(self.stream.words(), &mut self.shared.lock().objects);
            if self.reader.is_surprised {
                self.replay_what_is_read();
                self.client.forget();
                self.foreign_is_stale = true;
            }
        }
    }

    /// It goes stale only at a sync point, so the driver is at the start of what we read next.
    fn refresh_foreign(&mut self) {
        if self.foreign_is_stale && !self.reader.state.inside_begin {
            let (gl, has) = (self.gl, self.capabilities);
            self.reader.state.foreign = Foreign {
                has_shader: gl.get(gl::CURRENT_PROGRAM) != 0
                    || (has.program_pipelines && gl.get(gl::PROGRAM_PIPELINE_BINDING) != 0),
                has_framebuffer: has.framebuffer_objects && gl.get(gl::FRAMEBUFFER_BINDING) != 0,
                is_picking: gl.get(gl::RENDER_MODE) != gl::RENDER,
            };
            self.foreign_is_stale = false;
        }
    }

    /// A sync point: afterwards the driver has had every call.
    pub fn sync(&mut self) {
        self.catch_up();
        if !self.reader.frame.is_idle() {
            self.replay_what_is_read();
        }
        self.stream.clear();
        self.reader.rewind();
        self.replayed = 0;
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
        self.refresh_foreign();
        if !self.reader.is_compiling() {
            self.reader.frame.end_shader_scene(&self.reader.state);
        }
    }

    pub fn swap(&mut self) {
        self.end_shader_scene();
        self.finish_frame();
        self.reader.frame.note_swap();
    }

    /// A swap, or a flush of what is on screen.
    fn finish_frame(&mut self) {
        self.finish_picture();
        advice::note_frame(self.reader.is_mostly_shader_drawn().then_some(Obstacle::Shaders));
        self.next_frame();
        self.overflows_left = OVERFLOWS_IN_A_FRAME;
    }

    fn next_frame(&mut self) {
        self.reader.next_frame();
        self.shared.lock().painter.next_frame();
    }

    fn replay_what_is_read(&mut self) {
        let Shared { objects, painter, .. } = &mut *self.shared.lock();
        self.reader.frame.plan();
        objects.textures.claimed.drain(..).for_each(|name| painter.yield_texture(self.gl, name));
        let mut loan = Loan::new(self.gl, self.capabilities);
        self.replayed = self.reader.position();
        let (frame, stream) = (&mut self.reader.frame, self.stream.words());
        let painted = paint::replay(frame, stream, &objects.textures, &STYLE, painter, &mut loan);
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
            Effect::Flush => {
                self.catch_up();
                let state = &self.reader.state;
                // Nobody sees a back buffer before the swap, so its ink can wait.
                let is_unseen =
                    state.settings.color.draw_buffer == gl::BACK && !state.foreign.has_framebuffer;
                if is_unseen { self.sync() } else { self.finish_frame() }
            }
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
                self.foreign_is_stale = true;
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
        let is_in_block = crate::scene::is_inside_block(op.spec().family);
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
        static ONCE: Once = Once::new();
        ONCE.call_once(|| log!(Warn, "{failure}; the program goes on unstyled"));
        let _ = guarded(|| {
            let (mut loan, words) = (Loan::new(self.gl, self.capabilities), self.stream.words());
            Commands::new(words, self.replayed..words.len())
                .for_each(|command| command.execute(&mut loan));
            self.shared.lock().painter.delete_textures(self.gl);
        });
    }
}

fn explain(unsupported: &Unsupported) {
    static ONCE: Once = Once::new();
    match unsupported {
        Unsupported::NoFixedFunction => log!(Info, "a core or ES context passes through unchanged"),
        Unsupported::TooOld(version) => ONCE.call_once(|| {
            log!(Warn, "styles need GLSL 1.20 (OpenGL 2.1), and the driver has OpenGL {version}; the program goes on unstyled");
        }),
    }
}
