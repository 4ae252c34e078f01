//! Tells which framebuffer objects hold a picture to be seen. The others hold data, such as a shadow
//! map or objects' numbers, which styling from the image would destroy.

use rustc_hash::FxHashMap;

use crate::math::Rect;

/// An object that the program reads back is found out within this many of its frames.
const FRAMES_ON_TRIAL: u32 = 2;
/// An object that has rested for longer than this is on trial again, since its name may have passed
/// to another.
const LONGEST_REST: u64 = 4;
/// A program that makes a new object for every frame must not fill our memory.
const MOST_OBJECTS: usize = 256;

#[derive(Default)]
pub struct Framebuffers {
    by_name: FxHashMap<u32, Framebuffer>,
    /// The object that is drawn to, or zero for the window.
    pub bound: u32,
    frame: u64,
    /// The last frame in which a whole scene was styled as an image in the window itself.
    scene_in_window: Option<u64>,
}

#[derive(Default)]
struct Framebuffer {
    last_frame: Option<u64>,
    /// The number of frames in which the object has been bound since its last long rest.
    frames: u32,
    is_readable: bool,
    was_read: bool,
    /// The object held something styled when it was last unbound in this frame.
    has_solid: bool,
}

impl Framebuffer {
    fn has_rested(&self, frame: u64) -> bool {
        self.last_frame.is_none_or(|last| frame - last > LONGEST_REST)
    }
}

impl Framebuffers {
    pub fn next_frame(&mut self) {
        self.frame += 1;
        self.by_name.values_mut().for_each(|object| object.has_solid = false);
        if self.by_name.len() > MOST_OBJECTS {
            self.by_name.retain(|_, object| !object.has_rested(self.frame));
        }
    }

    /// Notes which object is drawn to. `is_readable` is asked at most once a frame.
    pub fn note_bound(&mut self, name: u32, is_readable: impl FnOnce() -> bool) {
        self.bound = name;
        let object = self.by_name.entry(name).or_default();
        if name != 0 && object.last_frame != Some(self.frame) {
            object.frames =
                if object.has_rested(self.frame) { 1 } else { object.frames.saturating_add(1) };
            (object.last_frame, object.is_readable) = (Some(self.frame), is_readable());
        }
    }

    pub fn note_scene_in_window(&mut self) {
        self.scene_in_window = Some(self.frame);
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
            (
                self.scene_in_window.is_some_and(|it| self.frame - it <= 1),
                "a framebuffer object beside a scene in the window",
            ),
            (object.was_read, "a framebuffer object that the program reads back"),
            (object.frames <= FRAMES_ON_TRIAL, "a framebuffer object in its first two frames"),
            (
                !object.is_readable,
                "a framebuffer object with no depths, or not one plain colour buffer",
            ),
        ];
        obstacles.into_iter().find(|it| it.0).map(|it| it.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Draws to the object for some frames, and says whether it may be styled in the last.
    fn is_styled_after(framebuffers: &mut Framebuffers, name: u32, frames: u32) -> bool {
        for _ in 0..frames {
            framebuffers.next_frame();
            framebuffers.note_bound(name, || true);
        }
        framebuffers.obstacle([0, 0, 4, 3].into()).is_none()
    }

    #[test]
    fn a_name_that_comes_back_after_a_rest_is_on_trial_again() {
        let mut framebuffers = Framebuffers::default();
        assert!(is_styled_after(&mut framebuffers, 1, 3));
        assert!(is_styled_after(&mut framebuffers, 2, 10));
        assert!(!is_styled_after(&mut framebuffers, 1, 2));
        assert!(is_styled_after(&mut framebuffers, 1, 1));
    }

    #[test]
    fn an_object_beside_a_scene_in_the_window_is_left_alone() {
        let mut framebuffers = Framebuffers::default();
        assert!(is_styled_after(&mut framebuffers, 1, 3));
        framebuffers.note_scene_in_window();
        assert!(!is_styled_after(&mut framebuffers, 1, 1));
        assert!(is_styled_after(&mut framebuffers, 1, 1));
    }

    #[test]
    fn a_read_is_remembered_among_many_objects() {
        let mut framebuffers = Framebuffers::default();
        framebuffers.note_read(1);
        for other in 2..1000 {
            framebuffers.note_bound(other, || true);
            assert!(!is_styled_after(&mut framebuffers, 1, 1));
        }
        assert!(framebuffers.by_name.len() <= MOST_OBJECTS + 1);
    }
}
