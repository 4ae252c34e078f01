//! The end of a frame: a swap, or a flush of the front buffer by a program that never swaps.

use super::Context;
use super::sleep::Attention;
use crate::dump;
use crate::gl::{self, var};
use crate::host::advice::{self, Obstacle};

const OVERFLOWS_IN_A_FRAME: u32 = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Showing {
    Swap,
    Flush,
}

impl Context {
    pub fn swap(&mut self) {
        self.has_swapped = true;
        self.dump_window_if_due();
        self.complete_frame();
        self.end_frame(Showing::Swap);
    }

    /// Paints what is left of a frame that is about to be swapped.
    pub fn complete_frame(&mut self) {
        if self.is_awake() {
            self.end_shader_scene();
            self.finish_frame();
            self.reader.frame.note_swap();
        }
    }

    pub fn flush(&mut self) {
        if self.is_awake() {
            self.catch_up();
            let state = &self.reader.state;
            // Nobody sees a back buffer before the swap, so its ink can wait.
            let is_unseen =
                state.settings.color.draw_buffer == gl::BACK && !state.queried.has_framebuffer;
            if is_unseen { self.sync() } else { self.finish_frame() }
        }
        let is_on_screen = || {
            matches!(self.gl.get(var::DRAW_BUFFER), gl::FRONT | gl::FRONT_LEFT | gl::FRONT_AND_BACK)
        };
        if !self.has_swapped && self.is_free() && is_on_screen() {
            self.dump_window_if_due();
            self.end_frame(Showing::Flush);
            self.hurry_dump();
        }
    }

    fn finish_frame(&mut self) {
        self.finish_picture();
        if self.attention == Attention::Awake {
            advice::note_frame(self.reader.is_mostly_shader_drawn().then_some(Obstacle::Shaders));
        }
        self.next_frame();
        self.overflows_left = OVERFLOWS_IN_A_FRAME;
    }

    pub fn next_frame(&mut self) {
        self.reader.next_frame();
        self.shared.lock().painter.next_frame();
    }

    fn end_frame(&mut self, showing: Showing) {
        self.is_fresh = false;
        self.dump_frame();
        dump::count_frame();
        self.settle();
        self.join_dump(Some(showing));
        if self.is_free() {
            self.before_showing(showing);
        }
    }

    pub fn after_swap(&mut self) {
        self.hurry_dump();
        if self.is_free() {
            self.after_showing();
        }
    }

    pub fn made_current(&mut self) {
        self.live.forget_window();
        if self.is_free() {
            self.refresh_live();
        }
        self.settle();
        self.join_dump(None);
        self.dump_window();
    }
}
