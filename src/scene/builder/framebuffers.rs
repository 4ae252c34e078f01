//! Tells which framebuffer objects hold a scene to be seen, and when to style it. The others hold data,
//! such as a shadow map or objects' numbers, which styling from the image would destroy. An object is
//! known by its first colour buffer.

use rustc_hash::FxHashMap;

use crate::gl::{ColorBuffer, ColorKind, RenderTarget};
use crate::math::Rect;

/// An object that the program reads back, or shows, is found out within this many of its frames.
const FRAMES_ON_TRIAL: u32 = 2;
/// What is known of an object lapses after this many frames, since its name may pass to another.
const LONGEST_REST: u64 = 4;
/// A program that makes a new object for every frame must not fill our memory.
const MOST_OBJECTS: usize = 256;

/// When a stretch is styled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timing {
    /// As soon as it ends, in its own render target.
    AtOnce,
    /// When its picture is about to be shown, in the buffer that holds it then.
    Held,
}

#[derive(Default)]
pub struct Framebuffers {
    by_buffer: FxHashMap<ColorBuffer, Framebuffer>,
    pub bound: RenderTarget,
    pub frame: u64,
    /// The last frame in which a whole scene was drawn in the window, or was brought there.
    last_scene: Option<u64>,
}

#[derive(Default)]
struct Framebuffer {
    last_bound: Option<u64>,
    /// The number of frames in which the object has been bound since its last long rest.
    frames: u32,
    last_shown: Option<u64>,
    /// The picture that was last shown had been through post passes, and held nothing but the scene.
    is_processed: bool,
    /// The picture so far has an overlay or a rebuilt solid, which must not be styled as an image.
    is_mixed: bool,
    /// A post pass blends the picture with the last frame's, which would then be styled again and again.
    has_history: bool,
    was_read: bool,
    was_left: bool,
    /// The object held something styled when it was last unbound in this frame.
    has_solid: bool,
}

fn is_recent(last: Option<u64>, frame: u64) -> bool {
    last.is_some_and(|last| frame - last <= LONGEST_REST)
}

impl Framebuffers {
    pub fn next_frame(&mut self) {
        self.frame += 1;
        self.by_buffer.values_mut().for_each(|object| object.has_solid = false);
        if self.by_buffer.len() > MOST_OBJECTS {
            self.by_buffer.retain(|_, object| is_recent(object.last_bound, self.frame));
        }
    }

    pub fn bound_buffer(&self) -> ColorBuffer {
        self.bound.buffers[0]
    }

    fn object(&mut self, buffer: ColorBuffer) -> &mut Framebuffer {
        self.by_buffer.entry(buffer).or_default()
    }

    pub fn note_bound(&mut self, target: RenderTarget) {
        self.bound = target;
        let (frame, object) = (self.frame, self.object(target.buffers[0]));
        if object.last_bound != Some(frame) {
            let is_known = is_recent(object.last_bound.replace(frame), frame);
            object.frames = if is_known { object.frames.saturating_add(1) } else { 1 };
        }
    }

    pub fn note_scene_in_window(&mut self) {
        self.last_scene = Some(self.frame);
    }

    /// Notes that the scene which was drawn in `buffer` is on its way to the screen. `is_main` says that it
    /// is no small inset.
    pub fn note_shown(&mut self, buffer: ColorBuffer, is_processed: bool, is_main: bool) {
        self.last_scene = is_main.then_some(self.frame).or(self.last_scene);
        let (frame, object) = (self.frame, self.object(buffer));
        object.last_shown = Some(frame);
        object.is_processed =
            !std::mem::take(&mut object.is_mixed) && is_processed && !object.has_history;
    }

    pub fn note_history(&mut self, buffer: ColorBuffer) {
        self.object(buffer).has_history = true;
    }

    /// Notes that the context is left with a picture in this object, and says whether that is a habit.
    pub fn note_left(&mut self, buffer: ColorBuffer) -> bool {
        std::mem::replace(&mut self.object(buffer).was_left, true)
    }

    pub fn was_left(&self, buffer: ColorBuffer) -> bool {
        self.by_buffer.get(&buffer).is_some_and(|it| it.was_left)
    }

    pub fn forget(&mut self, buffer: ColorBuffer) {
        if buffer != self.bound_buffer() {
            self.by_buffer.remove(&buffer);
        }
    }

    /// Whether something that happened in a frame is still worth knowing.
    pub fn is_recent(&self, frame: u64) -> bool {
        is_recent(Some(frame), self.frame)
    }

    pub fn is_shown(&self, buffer: ColorBuffer) -> bool {
        self.by_buffer.get(&buffer).is_some_and(|it| is_recent(it.last_shown, self.frame))
    }

    /// Whether an object is not shown, while another scene is.
    pub fn is_beside_scene(&self, buffer: ColorBuffer) -> bool {
        !self.is_shown(buffer) && self.last_scene.is_some_and(|it| self.frame - it <= 1)
    }

    /// Notes a read of colours. A large read of a scene that is shown is only a screenshot.
    pub fn note_read(&mut self, buffer: ColorBuffer, is_probe: bool) {
        self.object(buffer).was_read |= is_probe || !self.is_shown(buffer);
    }

    pub fn was_read(&self, buffer: ColorBuffer) -> bool {
        self.by_buffer.get(&buffer).is_some_and(|it| it.was_read)
    }

    /// Whether the bound object's picture has an overlay or a rebuilt solid.
    pub fn is_mixed(&mut self) -> &mut bool {
        &mut self.object(self.bound_buffer()).is_mixed
    }

    /// Whether the bound object held something styled when it was last unbound.
    pub fn has_solid(&mut self) -> &mut bool {
        &mut self.object(self.bound_buffer()).has_solid
    }

    /// When what is drawn in this viewport now is styled as an image, or else why it must not be.
    pub fn timing(&self, viewport: Rect) -> Result<Timing, &'static str> {
        let RenderTarget { framebuffer, kind, has_depths, .. } = self.bound;
        let object = self.by_buffer.get(&self.bound_buffer()).filter(|_| framebuffer != 0);
        let Some(object) = object else { return Ok(Timing::AtOnce) };
        let is_shown = self.is_shown(self.bound_buffer());
        if kind == ColorKind::Data || !has_depths {
            return Err("a framebuffer object with no depths, or with no colours");
        }
        let is_on_trial = !is_shown && object.frames <= FRAMES_ON_TRIAL;
        let doubts = [
            (
                self.is_beside_scene(self.bound_buffer()),
                "a framebuffer object that is not shown, beside a scene that is",
            ),
            (object.was_read, "a framebuffer object that the program reads back"),
            (is_on_trial, "a framebuffer object in its first two frames"),
            (kind == ColorKind::Several, "a framebuffer object with several colour buffers"),
            (
                !is_shown && viewport.width == viewport.height,
                "a square framebuffer object, such as a shadow map",
            ),
        ];
        match doubts.into_iter().find(|it| it.0) {
            // A stretch that is held changes nothing unless its picture is shown.
            Some(_) if (is_shown || (is_on_trial && !object.was_read)) && !object.is_mixed => {
                Ok(Timing::Held)
            }
            Some((_, doubt)) => Err(doubt),
            None if is_shown && object.is_processed && !object.is_mixed => Ok(Timing::Held),
            None => Ok(Timing::AtOnce),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BUFFER: ColorBuffer = ColorBuffer::Texture(1);

    fn target(name: u32) -> RenderTarget {
        let mut buffers = [ColorBuffer::None; 4];
        buffers[0] = ColorBuffer::Texture(name);
        RenderTarget { framebuffer: name, buffers, kind: ColorKind::Display, has_depths: true }
    }

    /// Draws to the object for some frames, and gives its timing in the last.
    fn timing_after(framebuffers: &mut Framebuffers, name: u32, frames: u32) -> Option<Timing> {
        for _ in 0..frames {
            framebuffers.next_frame();
            framebuffers.note_bound(target(name));
        }
        framebuffers.timing([0, 0, 4, 3].into()).ok()
    }

    #[test]
    fn a_name_that_comes_back_after_a_rest_is_on_trial_again() {
        let mut framebuffers = Framebuffers::default();
        assert_eq!(timing_after(&mut framebuffers, 1, 3), Some(Timing::AtOnce));
        assert_eq!(timing_after(&mut framebuffers, 2, 10), Some(Timing::AtOnce));
        assert_eq!(timing_after(&mut framebuffers, 1, 2), Some(Timing::Held));
        assert_eq!(timing_after(&mut framebuffers, 1, 1), Some(Timing::AtOnce));
    }

    #[test]
    fn an_object_beside_a_scene_is_left_alone() {
        let mut framebuffers = Framebuffers::default();
        assert_eq!(timing_after(&mut framebuffers, 2, 3), Some(Timing::AtOnce));
        framebuffers.note_shown(BUFFER, false, true);
        assert_eq!(timing_after(&mut framebuffers, 2, 1), None);
        assert_eq!(timing_after(&mut framebuffers, 2, 1), Some(Timing::AtOnce));
    }

    #[test]
    fn a_scene_that_is_shown_waits_only_for_post_passes() {
        let mut framebuffers = Framebuffers::default();
        for (is_processed, timing) in [(false, Timing::AtOnce), (true, Timing::Held)] {
            framebuffers.note_shown(BUFFER, is_processed, true);
            assert_eq!(timing_after(&mut framebuffers, 1, 1), Some(timing));
        }
    }

    #[test]
    fn a_read_is_remembered_among_many_objects() {
        let mut framebuffers = Framebuffers::default();
        framebuffers.note_read(BUFFER, true);
        for other in 2..1000 {
            framebuffers.note_bound(target(other));
            assert_ne!(timing_after(&mut framebuffers, 1, 1), Some(Timing::AtOnce));
        }
        assert!(framebuffers.by_buffer.len() <= MOST_OBJECTS + 1);
    }
}
