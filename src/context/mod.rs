//! A live program's GL context: a pipeline for its commands, and what happens when it shows a
//! frame.

mod clip_feed;
pub mod current;
pub mod hooks;
mod live;
mod output;
pub mod registry;
mod tracked;

use std::rc::Rc;
use std::sync::{Arc, Once};

use parking_lot::Mutex;

use crate::control::mailbox;
use crate::dump;
use crate::gl::table::Op;
use crate::gl::words::WordWriter;
use crate::gl::{self, Capabilities, Gl, StateCache, Unsupported, var};
use crate::host::START;
use crate::host::advice::{self, Obstacle};
use crate::math::Rect;
use crate::os::memory;
use crate::os::process::{self, ExitStage};
use crate::pipeline::{Pipeline, ShareGroup};
use crate::style::{Mode, Style};
use live::LiveControl;
use output::OutputWatch;

/// A read of fewer pixels is taken for picking, and not for a screenshot.
const SMALLEST_PICTURE: i64 = 64 * 64;

pub struct Context {
    pub pipeline: Pipeline,
    live: LiveControl,
    output: OutputWatch,
    /// The program has swapped buffers. Until it does, a flush of the front buffer ends a frame.
    has_swapped: bool,
    /// The program has read a picture back since it last showed a frame.
    has_read_picture: bool,
    /// It comes last, so that it outlives the fields that use it. A box would claim to be its only owner.
    _state_cache: Rc<StateCache>,
}

impl Context {
    /// Starts tracking a context. Returns `None` if it is unsupported, so its calls are only
    /// forwarded.
    fn new(gl: Gl, group: Arc<Mutex<ShareGroup>>) -> Option<Self> {
        let style = START.setup.style.clone();
        let capabilities = Capabilities::read(gl)
            .inspect_err(|unsupported| log_unsupported(unsupported, &style))
            .ok()?;
        log!(Info, "following a context of {}", gl.string(gl::RENDERER));
        dump::read_variables();
        process::at_exit(finish_files);
        process::before_late_exit(|| _ = current::with_pipeline(Pipeline::note_late_exit));
        process::watch_forks();
        if style.mode != Mode::Forward {
            memory::set_reserve_aside();
        }
        process::watch_exit();
        let state_cache = Rc::default();
        // SAFETY: only the other fields of this context keep copies of `gl`.
        let gl = unsafe { gl.with_cache(&state_cache) };
        let pipeline = Pipeline::new(gl, capabilities, group, style);
        Some(Self {
            pipeline,
            live: LiveControl::default(),
            output: OutputWatch::default(),
            has_swapped: false,
            has_read_picture: false,
            _state_cache: state_cache,
        })
    }

    fn made_current(&mut self) {
        self.pipeline.gl.forget_state();
        self.live.forget_window();
        if self.pipeline.can_use_driver() {
            self.live.refresh(&mut self.pipeline);
            self.output.before_frame(&mut self.pipeline);
        }
        self.pipeline.note_made_current();
    }

    /// Call this before `glNewList` or `glBindTexture`, which matter even while tracking is
    /// suspended.
    pub fn before_naming(&mut self, op: Op, write: &dyn Fn(WordWriter)) {
        if !self.pipeline.is_recording() {
            self.live.refresh(&mut self.pipeline);
            self.pipeline.note_call_while_suspended(op, write);
        }
    }

    fn before_swap(&mut self) {
        self.has_swapped = true;
        self.pipeline.dump_window_if_due();
        if self.pipeline.is_recording() {
            self.finish_frame(true);
        }
        self.show_frame(gl::BACK);
    }

    pub fn before_flush(&mut self) {
        if self.pipeline.is_recording() {
            let state = self.pipeline.latest_state();

            let is_unseen =
                state.settings.color.draw_buffer == gl::BACK && !state.queried.has_framebuffer;
            if is_unseen { self.pipeline.before_unseen_flush() } else { self.finish_frame(false) }
        }
        let gl = self.pipeline.gl;
        let is_on_screen =
            || matches!(gl.get(var::DRAW_BUFFER), gl::FRONT | gl::FRONT_LEFT | gl::FRONT_AND_BACK);
        if !self.has_swapped && self.pipeline.can_use_driver() && is_on_screen() {
            self.pipeline.dump_window_if_due();
            self.show_frame(gl::FRONT);
            self.pipeline.wake_dump_writer();
        }
    }

    fn finish_frame(&mut self, is_swap: bool) {
        memory::set_reserve_aside();
        memory::check_headroom();
        self.pipeline.finish_frame(is_swap);
        if self.pipeline.tracks_state() {
            let can_be_hidden = self.pipeline.gl.has_fixed_function();
            advice::note_frame(
                self.pipeline
                    .is_mostly_shader_drawn()
                    .then_some(Obstacle::Shaders { can_be_hidden }),
            );
        }
        self.pipeline.next_frame();
    }

    /// Call this when the picture in `buffer` is complete and about to be shown.
    fn show_frame(&mut self, buffer: u32) {
        process::with_ample_stack(|| {
            self.pipeline.count_frame();
            if self.pipeline.can_use_driver() && process::exit_stage() == ExitStage::Running {
                self.output.before_showing(&mut self.pipeline, buffer);
                self.live.before_showing(&mut self.pipeline, buffer);
                self.output.before_frame(&mut self.pipeline);
                self.schedule_textures();
            }
        });
    }

    /// Lets new textures be painted over the next frames, unless somebody is likely to keep the next one.
    fn schedule_textures(&mut self) {
        let is_kept = std::mem::take(&mut self.has_read_picture)
            || self.pipeline.is_exporting()
            || self.live.has_requests();
        if self.pipeline.is_recording() && !process::is_forked_child() {
            let painter = &mut self.pipeline.group().replayer.painter;
            painter.defer_textures(self.has_swapped && !is_kept);
            if painter.showed_unpainted_textures() {
                mailbox::ask_for_frame();
            }
        }
    }

    /// Call this after a swap or a flush.
    fn after_showing(&mut self) {
        self.pipeline.wake_dump_writer();
        if self.pipeline.can_use_driver() {
            self.live.after_showing(&self.pipeline);
        }
    }

    /// Call this before the program reads pixels, which may be those that it has just shown.
    pub fn before_reading(&mut self, area: Rect) {
        if area.area() >= SMALLEST_PICTURE {
            self.has_read_picture = true;
            self.pipeline.group().replayer.painter.defer_textures(false);
        }
        self.live.before_reading(&mut self.pipeline);
    }

    /// Call this when the picture is complete, and the program is about to read the colours of an area.
    pub fn before_reading_colors(&mut self, area: Rect) {
        self.output.before_reading(&mut self.pipeline, area);
    }

    /// If painting has failed, says why and goes on unstyled.
    fn recover(&mut self) {
        if let Some(failure) = self.pipeline.take_failure().filter(|_| !memory::is_short()) {
            self.pipeline.stop_painting();
            warn_unstyled(&failure);
            self.live.report_failure(failure);
        }
    }

    /// Logs the failure and gives the driver every pending call, unstyled.
    fn abandon(self, failure: &str) {
        warn_unstyled(failure);
        self.pipeline.abandon();
    }
}

/// Completes any running dump as the process ends, and says if a frame is still unsaved.
fn finish_files() {
    crate::control::output::warn_if_unsaved();
    if dump::is_running() {
        current::with_context(|context| context.pipeline.dump_stream_without_driver());
    }
    dump::finish();
}

fn warn_unstyled(failure: &str) {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| log!(Warn, "{failure}; the program goes on unstyled"));
}

fn log_unsupported(unsupported: &Unsupported, style: &Style) {
    static ONCE: Once = Once::new();
    if crate::os::variables::read(dump::DUMP_VARIABLE).is_some() {
        static DUMP_ONCE: Once = Once::new();
        DUMP_ONCE.call_once(|| {
            log!(Warn, "a dump leaves out contexts older than OpenGL 2.1 or OpenGL ES 3.0")
        });
    }
    match unsupported {
        Unsupported::OldEs => log!(Info, "an old ES context passes through unchanged"),
        Unsupported::TooOld(_) if style.mode == Mode::Forward => {}
        Unsupported::TooOld(version) => ONCE.call_once(|| {
            log!(Warn, "styles need GLSL 1.20 (OpenGL 2.1), and the driver has OpenGL {version}; the program goes on unstyled");
        }),
    }
}
