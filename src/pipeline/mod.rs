//! Carries one context's commands from the stream to the driver. At each *sync point* they are
//! interpreted into state and scene, given to the dump, and replayed.
//!
//! A live program's context and the player of dumps each drive a [`Pipeline`]. It knows nothing of
//! windows or of live control.

mod blame;
mod call_order;
mod calls;
mod draws;
mod dumper;
mod dumping;
mod errors;
mod exit;
mod explaining;
mod queries;
mod share_group;
mod targets;
mod tracking;

use std::collections::BTreeSet;
use std::sync::Arc;

use parking_lot::{Mutex, MutexGuard};

use crate::dump;
use crate::fixed_function::interpreter::Interpreter;
use crate::fixed_function::is_inside_block;
use crate::gl::table::Op;
use crate::gl::{self, Capabilities, ClientGuard, Gl, RenderTarget, var};
use crate::os::process::{self, ExitStage};
use crate::os::{Failure, catch_panic, memory};
use crate::programmable::Programs;
use crate::record::{Commands, List, Recorder, Stream};
use crate::replay::ContextObjects;
use crate::scene::builder::FrameBuilder;
use crate::state::{QueriedState, State};
use crate::style::Style;
use dumper::{Dumper, JoinPoint};
use exit::ExitWatch;
use queries::Answers;
use tracking::TrackingMode;

pub use queries::Answer;
pub use share_group::ShareGroup;

/// How often the stream may fill up in one frame. After that the program is taken to have no
/// frames, and each further overflow counts as a frame.
const OVERFLOWS_IN_A_FRAME: u32 = 32;

pub struct Pipeline {
    pub gl: Gl,
    pub capabilities: Capabilities,
    pub recorder: Recorder,
    /// The names of the program's framebuffer objects, for a snapshot.
    pub framebuffers: BTreeSet<u32>,
    /// The state after the commands that the interpreter has read.
    state: State,
    interpreter: Interpreter,
    answers: Answers,
    scene: FrameBuilder,
    group: Arc<Mutex<ShareGroup>>,
    dumper: Option<Dumper>,
    /// An error that we have taken from the driver for a dump, and that the program has yet to ask for.
    held_error: Option<u32>,
    tracking: TrackingMode,
    exit: ExitWatch,
    /// How many words of the stream the driver has had.
    replayed: usize,
    /// The stored draws that the driver has yet to get, each with its place in the stream.
    recalled: Vec<(usize, Arc<List>)>,
    /// The words that stored draws would have added to the stream.
    recalled_words: usize,
    /// How many more times the stream may fill up before an overflow counts as a frame.
    overflows_left: u32,
    /// The driver may have changed the [`QueriedState`] since we asked for it.
    queried_is_stale: bool,
    /// The commands draw nothing, and so need no style.
    is_hidden: bool,
    /// A watched stream ends inside a `glBegin` block that has not been interpreted.
    is_block_open: bool,
    /// The driver's state is still that of a new context.
    is_new: bool,
    /// The draw buffer and what is drawn to, as long as no attachment can have changed.
    render_target: Option<(u32, RenderTarget)>,
    objects: ContextObjects,
    /// How many frames ago a shader last drew in perspective.
    frames_since_perspective: u32,
    /// The style to go back to after the frame that is being explained.
    style_set_aside: Option<Arc<Style>>,
    /// Why a replay went wrong, until [`Self::take_failure`] is called.
    failure: Option<Failure>,
}

impl Pipeline {
    /// Makes a pipeline for a context, which must be new and current.
    pub fn new(
        gl: Gl,
        capabilities: Capabilities,
        group: Arc<Mutex<ShareGroup>>,
        style: Arc<Style>,
    ) -> Self {
        let (viewport, draw_buffer) = (gl.integers(var::VIEWPORT).into(), gl.get(var::DRAW_BUFFER));
        Self {
            gl,
            capabilities,
            recorder: Recorder::new(gl, capabilities),
            framebuffers: BTreeSet::new(),
            state: State::new(capabilities, viewport, draw_buffer),
            interpreter: Interpreter::default(),
            answers: Answers::default(),
            scene: FrameBuilder::new(style),
            group,
            dumper: None,
            held_error: None,
            tracking: TrackingMode::Full,
            exit: ExitWatch::default(),
            replayed: 0,
            recalled: Vec::new(),
            recalled_words: 0,
            overflows_left: 1,
            queried_is_stale: true,
            is_hidden: false,
            is_block_open: false,
            is_new: true,
            render_target: None,
            objects: ContextObjects::default(),
            frames_since_perspective: u32::MAX,
            style_set_aside: None,
            failure: None,
        }
    }

    /// Limits the work that display lists and evaluators may cause. Call this for commands that come from a file.
    pub fn limit_work(&mut self) {
        self.interpreter.limit_work();
    }

    pub fn group(&self) -> MutexGuard<'_, ShareGroup> {
        self.group.lock()
    }

    /// Whether no other context shares objects with this one. A live context's slot holds its group
    /// too.
    fn is_alone_in_group(&self) -> bool {
        Arc::strong_count(&self.group) <= 2
    }

    /// Moves the context to another share group. It joins any dump afresh, as a member of that
    /// group.
    pub fn set_group(&mut self, group: Arc<Mutex<ShareGroup>>) {
        (self.group, self.dumper) = (group, None);
    }

    /// Whether the commands that have been read leave the driver outside `glBegin` and `glNewList`.
    /// Only there can it be asked about its state, or draw for us.
    pub fn can_use_driver(&self) -> bool {
        !self.state.inside_begin && !self.interpreter.is_compiling()
    }

    pub fn is_mostly_shader_drawn(&self) -> bool {
        self.interpreter.is_mostly_shader_drawn()
    }

    /// The state after every recorded command.
    pub fn latest_state(&mut self) -> &State {
        self.catch_up();
        &self.state
    }

    /// Interprets the stream to its end. Replays only if the interpreter must query the driver, or
    /// if the driver is still inside a `glBegin` block that the program has ended. The driver would
    /// refuse any query or change of client state there.
    fn catch_up(&mut self) {
        while self.interpreter.is_behind(self.recorder.stream.words()) {
            self.refresh_queried();
            let words = self.recorder.stream.words();
            self.interpreter.read(
                words,
                &mut self.state,
                &mut self.group.lock().objects,
                &mut self.scene,
            );
            if self.interpreter.take_unknown_list_call() {
                self.answers.suspend();
            }
            if self.interpreter.needs_requery() {
                self.replay();
                self.forget_driver_state();
            } else if self.interpreter.driver_is_inside_begin() && !self.state.inside_begin {
                self.replay();
            }
        }
    }

    /// Reads the queried state again if it is stale. It goes stale only at a replay, so the driver
    /// has had exactly the commands that the interpreter has read.
    fn refresh_queried(&mut self) {
        if self.queried_is_stale && !self.state.inside_begin {
            let (gl, has) = (self.gl, self.capabilities);
            let framebuffer =
                if has.framebuffer_objects { gl.get(var::FRAMEBUFFER_BINDING) } else { 0 };
            self.state.queried =
                query_state(gl, &has, framebuffer, &self.group.lock().replayer.programs);
            self.state.queried.is_picking |= self.is_hidden;
            // Each framebuffer has a draw buffer of its own.
            self.state.settings.color.draw_buffer = self.gl.get(var::DRAW_BUFFER);
            if self.state.queried.has_shader {
                // Newer calls than those in the stream set this too.
                self.state.settings.viewport.depth_range = gl.floats(var::DEPTH_RANGE);
            }
            self.queried_is_stale = false;
            self.note_render_target(framebuffer);
        }
    }

    /// Interprets the stream to its end, and leaves the queried state up to date.
    fn catch_up_with_driver(&mut self) {
        self.catch_up();
        self.refresh_queried();
    }

    /// Call this when the context has been made current, perhaps with another window.
    pub fn note_made_current(&mut self) {
        self.update_tracking();
        self.answers.confirm_again();
        if self.tracks_state() && self.can_use_driver() && self.recorder.stream.words().is_empty() {
            // A context takes these from its first window, which it may get only now.
            let settings = &mut self.state.settings;
            settings.viewport.rect = self.gl.integers(var::VIEWPORT).into();
            settings.scissor = self.gl.integers(var::SCISSOR_BOX).into();
            self.queried_is_stale = true;
        }
        self.dump_new_window();
    }

    /// Call this after the driver has had a call whose effect on its state we do not know.
    fn forget_driver_state(&mut self) {
        self.recorder.client.forget();
        self.gl.forget_state();
        self.answers.suspend();
        self.queried_is_stale = true;
    }

    /// A sync point: afterwards the driver has had every call.
    pub fn sync(&mut self) {
        self.catch_up();
        // The dump comes first, in case the driver crashes on one of the calls.
        self.dump_stream();
        if !self.scene.is_idle() || self.interpreter.is_past_limit() {
            self.replay();
        }
        self.dumper.iter_mut().for_each(|dumper| dumper.rewind(self.recorder.stream.words()));
        self.recorder.stream.clear();
        self.interpreter.rewind();
        (self.replayed, self.recalled_words) = (0, 0);
        self.recalled.clear();
        if dump::is_running() {
            self.join_dump(JoinPoint::MidFrame);
        }
    }

    /// Gives the driver all that the interpreter has read.
    fn replay(&mut self) {
        if self.interpreter.is_past_limit() {
            self.failure =
                Some("its display lists and evaluators ask for work past the limit".into());
        } else if self.is_too_late_to_draw() {
            self.replay_state_only();
        } else {
            let watch = self.start_error_watch();
            let watch = self.replay_scene(watch);
            self.end_error_watch(watch);
            self.watch_exit();
        }
        if self.interpreter.may_fail() {
            self.answers.confirm_again();
        }
        self.interpreter.note_replay(&self.state, &mut self.scene);
        memory::forget_room();
    }

    fn replay_scene(&mut self, watch: Option<gl::ErrorWatch>) -> Option<gl::ErrorWatch> {
        self.is_new = false;
        let ShareGroup { objects, replayer, .. } = &mut *self.group.lock();
        let may_style = process::exit_stage() == ExitStage::Running && !memory::is_short();
        let frame = self.scene.finish(may_style);
        for name in objects.textures.claimed.drain(..) {
            replayer.painter.release_texture(self.gl, name);
        }
        self.replayed = self.interpreter.position();
        self.recalled.clear();
        let mut guard = ClientGuard::new(self.gl, self.capabilities);
        guard.errors = watch;
        guard.known =
            (!self.interpreter.needs_requery()).then(|| self.recorder.client.known.clone());
        let words = self.recorder.stream.words();
        let outcome = process::with_ample_stack(|| {
            replayer.replay(frame, words, &objects.textures, &mut guard, &mut self.objects)
        });
        self.failure = self.failure.take().or(outcome.err());
        self.recorder.client.known = guard.known.take().unwrap_or_default();
        guard.errors.take()
    }

    /// Call this before drawing that is styled as an image is read or shown.
    fn end_stretch(&mut self) {
        self.catch_up_with_driver();
        self.interpreter.before_picture_is_used(&self.state, &mut self.scene);
    }

    /// Paints what is left of a frame that is about to be shown.
    pub fn finish_frame(&mut self, is_swap: bool) {
        if is_swap {
            self.end_stretch();
            if self.can_use_driver() {
                self.scene.note_use_of_window();
            }
        }
        self.catch_up();
        self.scene.note_shown();
        self.finish_picture();
        if is_swap {
            self.scene.note_swap();
        }
        self.overflows_left = OVERFLOWS_IN_A_FRAME;
    }

    /// Starts counting a new frame, and lets caches forget what has gone unused.
    pub fn next_frame(&mut self) {
        self.interpreter.next_frame();
        self.answers.next_frame(self.state.matrices.reads.next_frame());
        self.scene.next_frame();
        self.objects.capturer.next_frame();
        self.frames_since_perspective = self.frames_since_perspective.saturating_add(1);
        let mut group = self.group();
        group.replayer.next_frame();
        group.stored_draws.next_frame();
    }

    /// Makes space for a command, by replaying if the stream is past its cap.
    #[cold]
    pub fn make_space(&mut self, op: Op) {
        // A `glBegin` block that is cut in two cannot be styled, so we wait for its end if we can.
        let cap = Stream::CAP * if is_inside_block(op.spec().family) { 2 } else { 1 };
        if self.recorder.stream.words().len() + self.recalled_words < cap {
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

    /// Deletes our GL objects. They are made again when they are next needed.
    pub fn delete_our_objects(&mut self) {
        self.group().replayer.painter.delete_objects(self.gl);
        self.objects.delete(self.gl);
    }

    pub fn take_failure(&mut self) -> Option<Failure> {
        self.failure.take()
    }

    /// Gives the driver whatever it has not had, just as the program sent it, and frees our caches.
    /// This is for after a panic, when nothing else can be trusted, or when memory runs out.
    pub fn abandon(self) {
        let Self {
            gl,
            capabilities,
            recorder,
            mut replayed,
            recalled,
            group,
            scene,
            interpreter,
            ..
        } = self;
        drop((scene, interpreter));
        // Our objects go first, since the pending commands may end inside a `glBegin` block.
        let _ = catch_panic(|| group.lock().replayer.painter.release_all(gl));
        if memory::is_short() {
            *group.lock() = ShareGroup::default();
        }
        let _ = catch_panic(|| {
            let (mut guard, words) = (ClientGuard::new(gl, capabilities), recorder.stream.words());
            for (place, list) in recalled {
                Commands::new(words, std::mem::replace(&mut replayed, place)..place)
                    .execute(&mut guard);
                Commands::new(&list.words, 0..list.words.len()).execute(&mut guard);
            }
            Commands::new(words, replayed..words.len()).execute(&mut guard);
        });
    }
}

fn query_state(gl: Gl, has: &Capabilities, framebuffer: u32, programs: &Programs) -> QueriedState {
    let program = gl.get(var::CURRENT_PROGRAM);
    QueriedState {
        shader: programs.facts(gl, program),
        has_shader: program != 0
            || !gl.has_fixed_function()
            || (has.program_pipelines && gl.get(var::PROGRAM_PIPELINE_BINDING) != 0),
        has_framebuffer: framebuffer != 0,
        is_picking: gl.get(var::RENDER_MODE) != gl::RENDER,
        clips_at_zero: has.clip_control && gl.get(var::CLIP_DEPTH_MODE) == gl::ZERO_TO_ONE,
    }
}
