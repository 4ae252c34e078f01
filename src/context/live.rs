//! Carries out, on the drawing thread, what hotkeys, `inkgl ctl` and reloading have asked for.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::clip_feed::ClipFeed;
use crate::control::mailbox::{self, FrameRequest, StyleResult};
use crate::control::{self, keyboard};
use crate::export::Format;
use crate::gl::drawable::Drawable;
use crate::gl::{self, Gl, var};
use crate::host::START;
use crate::os::{Failure, catch_panic, process, without_float_traps};
use crate::overlay::{Overlay, WindowBuffer};
use crate::paint::TextureCache;
use crate::paint::surface::check_glsl;
use crate::pipeline::Pipeline;
use crate::state::Textures;
use crate::style::Style;

/// Starts live control at a swap in a context that we do not track: an old context, or
/// one that was abandoned after a panic.
pub fn note_untracked_swap() {
    let _ = catch_panic(|| without_float_traps(control::start));
}

#[derive(Default)]
pub struct LiveControl {
    /// The revision of the mailbox that has been acted on.
    seen: u64,
    /// There is nothing to do until the mailbox has a newer revision.
    is_idle: bool,
    /// The style that was last requested. If the driver refused it, the pipeline has another style.
    requested_style: Option<Arc<Style>>,
    /// The context has shown at least one frame.
    has_shown: bool,
    /// The context's window has been looked up since the context was last made current.
    knows_window: bool,
    drawable: OnceCell<Drawable>,
    /// The requests for the frame that is being drawn.
    requests: Vec<FrameRequest>,
    clip: Option<ClipFeed>,
    overlay: Overlay,
    /// The buffer that the overlay was drawn on and its size, until the frame has been shown.
    overlaid: Option<(u32, [u32; 2])>,
    /// The window's size, for as long as the overlay may be in the front buffer.
    overlaid_front_size: Option<[u32; 2]>,
}

impl LiveControl {
    /// Call this when the context is made current, since it may have been given another window.
    pub fn forget_window(&mut self) {
        self.knows_window = false;
    }

    /// Gives a context that shows no frames a chance to change style.
    pub fn refresh(&mut self, pipeline: &mut Pipeline) {
        if !self.has_shown && mailbox::revision() != self.seen && !process::is_forked_child() {
            self.read_mailbox(pipeline, false);
        }
    }

    /// Call this when the picture in `buffer` is complete and no command is pending.
    pub fn before_showing(&mut self, pipeline: &mut Pipeline, buffer: u32) {
        let is_steady = self.is_idle && self.knows_window && mailbox::revision() == self.seen;
        if !is_steady && !process::is_forked_child() {
            self.handle_frame(pipeline, buffer);
        }
    }

    /// Whether the frame that is being drawn has been asked for.
    pub fn has_requests(&self) -> bool {
        !self.requests.is_empty()
    }

    pub fn after_showing(&mut self, pipeline: &Pipeline) {
        if let Some((buffer, size)) = self.overlaid.take() {
            self.remove_overlay(pipeline, buffer, size);
            self.overlaid_front_size = (buffer == gl::BACK).then_some(size);
        }
    }

    /// Removes the overlay from the front buffer, if the program is about to read that buffer.
    pub fn before_reading(&mut self, pipeline: &mut Pipeline) {
        let Some(size) = self.overlaid_front_size.filter(|_| !process::is_forked_child()) else {
            return;
        };
        if pipeline.is_recording() {
            pipeline.sync();
        }
        let reads_front =
            || matches!(pipeline.gl.get(var::READ_BUFFER), gl::FRONT | gl::FRONT_LEFT | gl::LEFT);
        if pipeline.can_use_driver() && reads_front() {
            self.overlaid_front_size = None;
            self.remove_overlay(pipeline, gl::FRONT, size);
        }
    }

    /// Tells whoever asked for the style that painting in it has failed.
    pub fn report_failure(&self, failure: Failure) {
        if !process::is_forked_child() {
            mailbox::post_style_result(StyleResult {
                style: self.requested_style(),
                outcome: Err(failure),
            });
        }
    }

    fn requested_style(&self) -> Arc<Style> {
        self.requested_style.as_ref().unwrap_or(&START.setup.style).clone()
    }

    fn drawable(&self, gl: Gl) -> Drawable {
        *self.drawable.get_or_init(|| Drawable::of(gl))
    }

    #[cold]
    fn handle_frame(&mut self, pipeline: &mut Pipeline, buffer: u32) {
        if !std::mem::replace(&mut self.knows_window, true) {
            mailbox::note_served();
            control::start();
            self.drawable(pipeline.gl).window().inspect(|&window| keyboard::watch(window));
        }
        let (drawn_revision, is_first) = (self.seen, !std::mem::replace(&mut self.has_shown, true));
        let has_update = mailbox::revision() != drawn_revision || (is_first && drawn_revision != 0);
        let needs_size = has_update
            || !self.requests.is_empty()
            || self.clip.is_some()
            || !self.overlay.is_idle();
        (self.overlaid_front_size, self.is_idle) = (None, !needs_size);
        mailbox::note_shown(drawn_revision);
        // A surface with no size is no window, and leaves the requests to a context that has one.
        let Some(size) = needs_size.then(|| self.drawable(pipeline.gl).size()).flatten() else {
            return;
        };
        // A frame that was explained, or had its HUD hidden, is not what the player has been seeing.
        let is_usual = !self.requests.iter().any(FrameRequest::changes_picture);
        self.answer_requests(pipeline, buffer, size);
        self.clip.take_if(|clip| {
            is_usual && !clip.feed(pipeline.gl, || window_buffer(pipeline, buffer, size))
        });
        if has_update {
            self.read_mailbox(pipeline, true);
            self.start_explaining(pipeline, size);
        }
        let mut group = pipeline.group();
        group.replayer.split_column =
            self.overlay.contents().split.as_ref().map(|_| size[0] as i32 / 2);
        mailbox::TRIANGLES.store(group.replayer.triangles_in_last_frame(), Relaxed);
        drop(group);
        self.draw_overlay(pipeline, buffer, size);
    }

    fn read_mailbox(&mut self, pipeline: &mut Pipeline, takes_requests: bool) {
        let desired;
        (self.seen, desired, self.requests) = mailbox::read(takes_requests);
        if let Some(desired) = desired {
            self.try_style(pipeline, desired.style);
            self.overlay.change(desired.contents);
        }
        let formats = self.requests.iter().flat_map(|request| match request {
            FrameRequest::Scene(formats, _) => &formats[..],
            FrameRequest::Pixels(options, _) if options.is_transparent => &[Format::Transparency],
            _ => &[],
        });
        let formats: Vec<_> = formats.copied().collect();
        let hides_hud = self
            .requests
            .iter()
            .any(|it| matches!(it, FrameRequest::Pixels(options, _) if options.hides_hud));
        if !formats.is_empty() || hides_hud {
            pipeline.start_export(&formats);
        }
        pipeline.set_hiding_hud(hides_hud);
    }

    /// An explained frame is not styled, so it waits for a frame that nobody else has asked for.
    fn start_explaining(&mut self, pipeline: &mut Pipeline, size: [u32; 2]) {
        let explains = |request: &FrameRequest| matches!(request, FrameRequest::Explanation(_));
        if !self.requests.iter().all(explains) {
            self.requests.extract_if(.., |it| explains(it)).for_each(mailbox::post_request);
        } else if !self.requests.is_empty() {
            pipeline.start_explaining(size);
        }
    }

    /// Switches to `style`, unless the driver refuses the style's own GLSL, and posts the result.
    fn try_style(&mut self, pipeline: &mut Pipeline, style: Arc<Style>) {
        if Arc::ptr_eq(&style, &self.requested_style()) {
            return;
        }
        self.requested_style = Some(style.clone());
        let outcome = check_glsl(pipeline.gl, &style);
        if outcome.is_ok() {
            pipeline.restyle(style.clone());
        }
        mailbox::post_style_result(StyleResult { style, outcome });
    }

    fn answer_requests(&mut self, pipeline: &mut Pipeline, buffer: u32, size: [u32; 2]) {
        let (export, explanation) =
            (pipeline.take_export().map(Arc::new), pipeline.take_explanation());
        pipeline.set_hiding_hud(false);
        for request in std::mem::take(&mut self.requests) {
            // Sending fails if whoever asked has stopped waiting.
            match request {
                FrameRequest::Pixels(options, answer) => {
                    let pixels = window_buffer(pipeline, buffer, size).screenshot();
                    drop(answer.send((pixels, export.clone().filter(|_| options.is_transparent))))
                }
                FrameRequest::Clip(queue) => self.clip = Some(ClipFeed::new(queue)),
                FrameRequest::Explanation(answer) => {
                    drop(explanation.clone().map(|it| answer.send(it)))
                }
                FrameRequest::Scene(_, answer) => {
                    drop(export.clone().map(|it| answer.send((it, size))))
                }
            }
        }
    }

    fn draw_overlay(&mut self, pipeline: &Pipeline, buffer: u32, size: [u32; 2]) {
        if self.overlay.is_idle() || !pipeline.gl.may_draw_unnoticed() {
            return;
        }
        self.on_window(pipeline, buffer, size, Overlay::draw);
        self.overlaid = self.overlay.has_covered().then_some((buffer, size));
    }

    fn remove_overlay(&mut self, pipeline: &Pipeline, buffer: u32, size: [u32; 2]) {
        if pipeline.gl.may_draw_unnoticed() {
            self.on_window(pipeline, buffer, size, Overlay::restore);
        }
    }

    fn on_window(
        &mut self,
        pipeline: &Pipeline,
        buffer: u32,
        size: [u32; 2],
        work: impl FnOnce(
            &mut Overlay,
            &mut WindowBuffer,
            (&mut TextureCache, &Textures),
        ) -> Result<(), Failure>,
    ) {
        let (group, mut window) = (&mut *pipeline.group(), window_buffer(pipeline, buffer, size));
        let textures = (&mut group.replayer.painter.textures, &group.objects.textures);
        let outcome = work(&mut self.overlay, &mut window, textures);
        outcome.unwrap_or_else(|problem| log!(Info, "{problem}"));
    }
}

fn window_buffer(pipeline: &Pipeline, buffer: u32, size: [u32; 2]) -> WindowBuffer {
    WindowBuffer::new(pipeline.gl, pipeline.capabilities, buffer, size)
}
