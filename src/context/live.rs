//! What hotkeys, `inkgl ctl` and reloading ask of the drawing thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Context;
use super::frames::Showing;
use crate::control::mailbox::{self, FrameRequest, StyleResult};
use crate::control::{self, keyboard};
use crate::gl::{self, var};
use crate::host::START;
use crate::os::{catch_panic, process};
use crate::overlay::{Overlay, WindowBuffer};
use crate::paint::surface::check_glsl;
use crate::style::Style;

/// A swap in a context that we do not follow: a core, ES or old one, or one that we gave up.
pub fn note_untracked_swap() {
    let _ = catch_panic(control::start);
}

#[derive(Default)]
pub struct LiveControl {
    /// The revision of the board that we have acted on.
    seen: u64,
    /// Nothing is to be done until that changes.
    is_at_rest: bool,
    /// The last that was wished for, which is not the context's if it has failed.
    wished_style: Option<Arc<Style>>,
    has_shown: bool,
    knows_window: bool,
    /// For the frame that is being drawn.
    orders: Vec<FrameRequest>,
    overlay: Overlay,
    /// The buffer and size that the overlay lies on, until the frame has been shown.
    overlaid: Option<(u32, [u32; 2])>,
    /// The size, while the overlay may be in the front buffer.
    in_front: Option<[u32; 2]>,
}

impl LiveControl {
    /// The context may have been given another.
    pub fn forget_window(&mut self) {
        self.knows_window = false;
    }

    fn wished_style(&self) -> Arc<Style> {
        self.wished_style.as_ref().unwrap_or(&START.setup.style).clone()
    }
}

impl Context {
    /// A chance to change style for a context that shows no frames.
    pub fn refresh_live(&mut self) {
        if !self.live.has_shown
            && mailbox::revision() != self.live.seen
            && !process::is_forked_child()
        {
            self.read_board(false);
        }
    }

    /// The picture is complete, and nothing is pending.
    pub fn before_showing(&mut self, showing: Showing) {
        let live = &self.live;
        let is_steady = live.is_at_rest && live.knows_window && mailbox::revision() == live.seen;
        if !is_steady && !process::is_forked_child() {
            self.serve(if showing == Showing::Swap { gl::BACK } else { gl::FRONT });
        }
    }

    /// After a swap or a flush.
    pub fn after_showing(&mut self) {
        if let Some((buffer, size)) = self.live.overlaid.take() {
            self.take_overlay_off(buffer, size);
            self.live.in_front = (buffer == gl::BACK).then_some(size);
        }
    }

    /// The program is about to read pixels, perhaps those that it has just shown.
    pub fn before_reading(&mut self) {
        let Some(size) = self.live.in_front.filter(|_| !process::is_forked_child()) else { return };
        if self.is_awake() {
            self.sync();
        }
        let reads_front =
            || matches!(self.gl.get(var::READ_BUFFER), gl::FRONT | gl::FRONT_LEFT | gl::LEFT);
        if self.is_free() && reads_front() {
            self.live.in_front = None;
            self.take_overlay_off(gl::FRONT, size);
        }
    }

    /// The style has become `off`.
    pub fn note_paint_failure(&mut self, failure: &str) {
        super::say_unstyled(failure);
        if !process::is_forked_child() {
            mailbox::post_style_result(StyleResult {
                style: self.live.wished_style(),
                outcome: Err(failure.into()),
            });
        }
    }

    #[cold]
    fn serve(&mut self, buffer: u32) {
        if !std::mem::replace(&mut self.live.knows_window, true) {
            mailbox::note_served();
            control::start();
            self.drawable().window().inspect(|&window| keyboard::watch(window));
        }
        let (drawn, is_first) =
            (self.live.seen, !std::mem::replace(&mut self.live.has_shown, true));
        let has_news = mailbox::revision() != drawn || (is_first && drawn != 0);
        let needs_size = has_news || !self.live.orders.is_empty() || !self.live.overlay.is_idle();
        self.live.in_front = None;
        self.live.is_at_rest = !needs_size;
        mailbox::note_shown(drawn);
        // A surface with no size is no window, and leaves the orders to a context that has one.
        let Some(size) = needs_size.then(|| self.drawable().size()).flatten() else { return };

        self.fill_orders(buffer, size);
        if has_news {
            self.read_board(true);
        }
        let mut shared = self.shared.lock();
        shared.painter.split =
            self.live.overlay.contents().split.as_ref().map(|_| size[0] as i32 / 2);
        mailbox::TRIANGLES.store(shared.painter.triangles_in_last_frame(), Relaxed);
        drop(shared);
        self.lay_overlay_on(buffer, size);
    }

    fn read_board(&mut self, takes_orders: bool) {
        let (revision, wish, orders) = mailbox::read(takes_orders);
        self.live.seen = revision;
        if let Some(wish) = wish {
            self.try_style(wish.style);
            self.live.overlay.change(wish.contents);
        }
        let formats = orders.iter().flat_map(|order| match order {
            FrameRequest::Scene(formats, _) => &formats[..],
            FrameRequest::Pixels(_) => &[],
        });
        let formats: Vec<_> = formats.copied().collect();
        if !formats.is_empty() {
            self.capture_next_frame(&formats);
        }
        self.live.orders = orders;
    }

    /// A style whose GLSL the driver refuses is sent back, and the old one stays.
    fn try_style(&mut self, style: Arc<Style>) {
        if Arc::ptr_eq(&style, &self.live.wished_style()) {
            return;
        }
        self.live.wished_style = Some(style.clone());
        let outcome = check_glsl(self.gl, &style);
        if outcome.is_ok() {
            self.restyle(style.clone());
        }
        mailbox::post_style_result(StyleResult { style, outcome });
    }

    fn fill_orders(&mut self, buffer: u32, size: [u32; 2]) {
        let capture = self.take_capture().map(Arc::new);
        for order in std::mem::take(&mut self.live.orders) {
            // Whoever asked may have stopped waiting.
            match order {
                FrameRequest::Pixels(answer) => {
                    drop(answer.send(self.window(buffer, size).screenshot()))
                }
                FrameRequest::Scene(_, answer) => {
                    drop(capture.clone().map(|it| answer.send((it, size))))
                }
            }
        }
    }

    fn window(&self, buffer: u32, size: [u32; 2]) -> WindowBuffer {
        WindowBuffer::new(self.gl, self.capabilities, buffer, size)
    }

    fn lay_overlay_on(&mut self, buffer: u32, size: [u32; 2]) {
        if self.live.overlay.is_idle() || !self.may_draw_unnoticed() {
            return;
        }
        let mut window = self.window(buffer, size);
        let laid = self.live.overlay.lay_on(&mut window);
        laid.unwrap_or_else(|problem| log!(Info, "{problem}"));
        self.live.overlaid = self.live.overlay.has_covered().then_some((buffer, size));
    }

    fn take_overlay_off(&mut self, buffer: u32, size: [u32; 2]) {
        if self.may_draw_unnoticed() {
            let mut window = self.window(buffer, size);
            self.live
                .overlay
                .take_off(&mut window)
                .unwrap_or_else(|problem| log!(Info, "{problem}"));
        }
    }

    /// Not while the program is picking, or counting what is drawn.
    fn may_draw_unnoticed(&self) -> bool {
        let mut query = 0;
        // SAFETY: the driver writes one integer.
        unsafe { self.gl.GetQueryiv(gl::SAMPLES_PASSED, gl::CURRENT_QUERY, &mut query) };
        query == 0 && self.gl.get(var::RENDER_MODE) == gl::RENDER
    }
}
