//! Decides whether a frame shows the window, or a framebuffer object that stands in for it.
//!
//! A program may only read its object back, or put it in the window with shaders, which are not
//! replayed. The window would then be blank.

/// A framebuffer object's colours.
pub struct ObjectPicture {
    /// The size that the object had in the program.
    pub natural_size: [u32; 2],
    pub size: [u32; 2],
    /// From the bottom row up.
    pub pixels: Vec<u32>,
}

/// What a frame has done so far.
#[derive(Clone, Copy, Default)]
pub struct FrameUse {
    /// The window has had drawing that is replayed.
    pub draws_window: bool,
    pub clears_window: bool,
    /// The window has had a draw with shaders.
    pub composes_window: bool,
    pub reads_object: bool,
}

#[derive(Default)]
pub struct StandIn {
    pub frame: FrameUse,
    last_frame: FrameUse,
    /// Some frame has drawn in the window or cleared it.
    has_used_window: bool,
    /// The calls are a snapshot's, which draw no new picture.
    pub is_restoring: bool,
    /// The last picture that was drawn in an object. It lasts until the window is drawn in.
    pub picture: Option<ObjectPicture>,
    is_shown: bool,
    /// The natural size of the picture that was last shown, which objects are then scaled by.
    pub natural_size: Option<[u32; 2]>,
}

impl StandIn {
    /// Whether an object's picture is worth reading back now.
    pub fn is_wanted(&self) -> bool {
        !self.frame.draws_window && !self.last_frame.draws_window
    }

    /// `is_finished` is false if the dump ends with no end of a frame.
    pub fn end_frame(&mut self, is_finished: bool) {
        let frame = std::mem::take(&mut self.frame);
        if frame.draws_window {
            (self.picture, self.natural_size) = (None, None);
        }
        self.has_used_window |= frame.draws_window || frame.clears_window;
        let is_only_read = frame.reads_object && !frame.clears_window;
        self.is_shown =
            frame.composes_window || is_only_read || !self.has_used_window || !is_finished;
        self.natural_size = self.shown().map(|it| it.natural_size).or(self.natural_size);
        self.last_frame = frame;
    }

    /// The picture that stands in for the window in the frame that has just ended.
    pub fn shown(&self) -> Option<&ObjectPicture> {
        self.picture.as_ref().filter(|_| self.is_shown)
    }
}
