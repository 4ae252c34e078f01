//! Changes of style. Under `off` a context *sleeps*: it forwards every call, and keeps only what the
//! driver could not tell it later, which is display lists and the names of textures.

use std::sync::Arc;

use super::{Context, ShareGroup};
use crate::export::{Format, FrameExport};
use crate::gl::table::Op;
use crate::gl::words::WordWriter;
use crate::record::Commands;
use crate::snapshot::Snapshot;
use crate::state::State;
use crate::style::{Mode, Style};
use crate::{dump, gl};

/// Changes no pixel, yet has the painter see every surface.
const CLEAR_STYLE: &str = "surface.technique=none,lines.technique=none,backdrop.color=none";

#[derive(Clone, Copy, PartialEq)]
pub enum Attention {
    Awake,
    Asleep,
    /// Awake from `glNewList` to `glEndList`, with no knowledge of the state.
    Listing,
}

impl Context {
    /// Call it between frames.
    pub fn restyle(&mut self, style: Arc<Style>) {
        self.style = style;
        self.settle();
    }

    /// Call it between frames, and [`Self::take_capture`] at the end of the next.
    pub fn capture_next_frame(&mut self, formats: &[Format]) {
        self.shared.lock().painter.capture = Some(FrameExport::new(formats));
        self.clear_style = Some(Arc::new(Style::parse("", CLEAR_STYLE).0));
        self.settle();
    }

    pub fn take_capture(&mut self) -> Option<FrameExport> {
        self.clear_style.take()?;
        self.settle();
        self.shared.lock().painter.capture.take()
    }

    /// If painting has failed, goes on in the style `off`. Another style may work, and a dump does.
    pub fn recover(&mut self) {
        let Some(failure) = self.failure.take() else { return };
        self.sync();
        self.reader.restart(false);
        self.style = Arc::new(Style::parse("off", "").0);
        (self.settled_style, self.clear_style, self.failure) = (self.style.clone(), None, None);
        self.note_paint_failure(&failure);
    }

    fn painted_style(&self) -> &Arc<Style> {
        self.clear_style.as_ref().filter(|_| self.style.mode != Mode::Paint).unwrap_or(&self.style)
    }

    pub fn is_awake(&self) -> bool {
        self.attention != Attention::Asleep
    }

    /// Whether the driver may be asked about its state, once it has had every call.
    pub fn is_free(&self) -> bool {
        !self.reader.state.inside_begin && !self.reader.is_compiling()
    }

    /// Wakes or sleeps, as the style and any dump need. Nothing may be pending.
    pub fn settle(&mut self) {
        let style = self.painted_style().clone();
        if !self.is_free() {
            return;
        }
        if !Arc::ptr_eq(&style, &self.settled_style) {
            self.reader.restart(style.mode == Mode::Paint);
            self.shared.lock().paint_in(self.gl, &style);
            self.settled_style = style.clone();
        }
        match (self.is_awake(), style.mode != Mode::Forward || dump::is_running()) {
            (false, true) => self.wake(),
            (true, false) => {
                self.shared.lock().paint_in(self.gl, &style);
                self.shared.lock().painter.yield_all(self.gl);
                self.sleep();
            }
            _ => {}
        }
    }

    pub fn sleep(&mut self) {
        self.attention = Attention::Asleep;
        // From here on the program changes state unseen.
        self.is_fresh = false;
        self.stream.close();
    }

    /// Whatever we had copied from the driver is out of date.
    fn stir(&mut self, attention: Attention) {
        self.attention = attention;
        self.stream.clear();
        self.client.forget();
        self.shared.lock().buffers.forget_all();
        self.queried_is_stale = true;
    }

    fn wake(&mut self) {
        self.stir(Attention::Awake);
        let mut state = State::new(self.capabilities, Default::default(), gl::BACK);
        let textures = &mut self.shared.lock().objects.textures;
        let named = textures.forget_images();
        let mut follow = |words: &[u32]| {
            for command in Commands::new(words, 0..words.len()) {
                state.apply(&command, textures);
            }
        };
        let mut snapshot = Snapshot::new(self.gl, self.capabilities, &mut follow);
        snapshot.textures(&named);
        snapshot.settings();
        self.reader.state = state;
    }

    /// Before `glNewList` or `glBindTexture`.
    pub fn stir_for(&mut self, op: Op, write: &dyn Fn(WordWriter)) {
        if self.is_awake() {
            return;
        }
        // Neither may be called inside `glBegin`, so a context that shows no frames can wake here.
        self.refresh_live();
        if dump::is_running() {
            self.settle();
            self.join_dump(None);
        }
        match self.attention {
            Attention::Asleep if op == Op::NewList => self.stir(Attention::Listing),
            Attention::Asleep => {
                let mut arguments = [0; 2];
                write(WordWriter(&mut arguments));
                let [target, name] = arguments;
                self.shared.lock().objects.textures.note_name(name, target);
            }
            _ => {}
        }
    }

    /// After `glNewList` or `glEndList` has been recorded.
    pub fn sleep_unless_listing(&mut self) {
        if self.attention == Attention::Listing {
            self.sync();
            if !self.reader.is_compiling() {
                self.reader.state.inside_begin = false;
                self.sleep();
            }
        }
    }
}

impl ShareGroup {
    /// Contexts that share a painter change style one by one.
    pub fn paint_in(&mut self, gl: gl::Gl, style: &Arc<Style>) {
        if self.style.as_ref().is_some_and(|old| !Arc::ptr_eq(old, style)) {
            self.painter.restyle(gl);
        }
        self.style = Some(style.clone());
    }
}
