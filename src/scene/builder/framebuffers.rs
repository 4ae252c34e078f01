//! Tells which framebuffer objects hold a picture to be seen. The others hold data, such as a shadow
//! map or objects' numbers, which styling from the image would destroy.

use rustc_hash::FxHashMap;

use crate::math::Rect;

/// An object that the program reads back is found out within this many of its frames.
const FRAMES_ON_TRIAL: u32 = 2;
/// A program that makes a new object for every frame must not fill our memory.
const MOST_OBJECTS: usize = 256;

#[derive(Default)]
pub struct Framebuffers {
    by_name: FxHashMap<u32, Framebuffer>,
    /// The object that is drawn to, or zero for the window.
    pub bound: u32,
    frame: u64,
}

#[derive(Default)]
struct Framebuffer {
    last_frame: Option<u64>,
    /// The number of frames in which the object has been bound.
    frames: u32,
    is_readable: bool,
    was_read: bool,
    /// The object held something styled when it was last unbound.
    has_solid: bool,
}

impl Framebuffers {
    pub fn next_frame(&mut self) {
        self.frame += 1;
        if self.by_name.len() > MOST_OBJECTS {
            self.by_name.clear();
        }
    }

    /// Notes which object is drawn to. `is_readable` is asked at most once a frame.
    pub fn note_bound(&mut self, name: u32, is_readable: impl FnOnce() -> bool) {
        self.bound = name;
        let object = self.by_name.entry(name).or_default();
        if name != 0 && object.last_frame.replace(self.frame) != Some(self.frame) {
            (object.frames, object.is_readable) = (object.frames.saturating_add(1), is_readable());
        }
    }

    pub fn note_read(&mut self, name: u32) {
        self.by_name.entry(name).or_default().was_read = true;
    }

    /// Whether the bound object held something styled when it was last unbound.
    pub fn has_solid(&mut self) -> &mut bool {
        &mut self.by_name.entry(self.bound).or_default().has_solid
    }

    /// Why what is drawn in this viewport now must not be styled as an image. `None` if it may be.
    pub fn obstacle(&self, viewport: Rect) -> Option<&'static str> {
        let object = self.by_name.get(&self.bound).filter(|_| self.bound != 0)?;
        let obstacles = [
            (
                viewport.width == viewport.height,
                "a square framebuffer object, such as a shadow map",
            ),
            (object.was_read, "a framebuffer object that the program reads back"),
            (object.frames <= FRAMES_ON_TRIAL, "a framebuffer object in its first two frames"),
            (
                !object.is_readable,
                "a multisampled framebuffer object, or one with several colour buffers",
            ),
        ];
        obstacles.into_iter().find(|it| it.0).map(|it| it.1)
    }
}
