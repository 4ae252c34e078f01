//! Gives a clip the pictures that a context shows.

use std::sync::Arc;
use std::time::Instant;

use crate::control::clip::ClipQueue;
use crate::gl::{Gl, LateRead};
use crate::overlay::WindowBuffer;

pub struct ClipFeed {
    queue: Arc<ClipQueue>,
    /// The last frame's picture, which the driver may still be copying, and when it was shown.
    pending: Option<(LateRead, Instant)>,
    has_given: bool,
}

impl ClipFeed {
    pub fn new(queue: Arc<ClipQueue>) -> Self {
        Self { queue, pending: None, has_given: false }
    }

    /// Call this for each finished frame. Returns false once the clip has ended.
    pub fn feed(&mut self, gl: Gl, window: impl FnOnce() -> WindowBuffer) -> bool {
        if let Some((read, time)) = self.pending.take() {
            read.finish(gl).into_iter().for_each(|picture| self.queue.push(picture, time));
        }
        let (now, goes_on) = (Instant::now(), !self.queue.has_ended());
        if goes_on && self.queue.takes(now) {
            let window = window();
            // The first picture cannot wait, since there may never be another frame.
            match std::mem::replace(&mut self.has_given, true) && gl.is_modern() {
                true => {
                    self.pending = Some((
                        LateRead::start(gl, [0, 0, window.size[0], window.size[1]].into()),
                        now,
                    ))
                }
                false => self.queue.push(window.screenshot(), now),
            }
        }
        goes_on
    }
}
