//! What the builder keeps for each render target. The window's view stays open while the program
//! draws into framebuffer objects.

use super::background::{BlankAreas, DarkClear};
use super::direct_plan::Contents;
use super::open_view::OpenView;
use super::own_use::Picture;
use super::{FrameBuilder, open_view_of};
use crate::math::Rect;
use crate::scene::frame::ImageDrawing;
use crate::scene::view::View;

#[derive(Default)]
pub struct Target {
    pub open: OpenView,
    pub dark_clear: Option<DarkClear>,
    pub blank: BlankAreas,
    pub picture: Picture,
    pub contents: Contents,
    pub stretch: Option<ImageDrawing>,
    /// The target is a framebuffer object that holds something styled from before it was bound.
    pub was_drawn_in: bool,
    /// The viewport of the frame's first view with solids.
    pub scene: Option<Rect>,
}

impl Target {
    pub fn note_replay(&mut self, view: &View) {
        self.open.note_replay(view);
        self.dark_clear.iter_mut().for_each(DarkClear::note_replay);
        self.blank.forget_pending();
        self.contents.first_3d = None;
        self.picture.note_replay();
    }
}

impl FrameBuilder {
    /// Notes that drawing goes to another target from here on. No command may be pending, and a
    /// framebuffer object's view must have ended.
    pub fn switch_target(&mut self, is_window: bool) {
        let (view, target) = match (is_window, &self.window) {
            (true, None) => return,
            (true, Some(_)) => self.window.take().unwrap_or_default(),
            (false, _) => Default::default(),
        };
        let old_view = std::mem::replace(open_view_of(&mut self.frame.views), view);
        let old_target = std::mem::replace(&mut self.target, target);
        *self.framebuffers.has_solid() = old_target.contents.has_solid || old_target.was_drawn_in;
        self.framebuffers.bound = 0;
        if !is_window {
            self.window.get_or_insert((old_view, old_target));
        }
    }

    /// Notes the name of the framebuffer object that is drawn to, or zero for the window.
    pub fn note_framebuffer(&mut self, name: u32, is_readable: impl FnOnce() -> bool) {
        if (name == 0) == self.is_drawing_to_object() {
            self.switch_target(name == 0);
        }
        let is_new = name != self.framebuffers.bound;
        self.framebuffers.note_bound(name, is_readable);
        if is_new && name != 0 {
            self.target.was_drawn_in = *self.framebuffers.has_solid();
        }
    }

    /// Notes that the program reads pixels from a framebuffer object.
    pub fn note_framebuffer_read(&mut self, name: u32) {
        self.framebuffers.note_read(name);
    }

    /// Why drawing in this viewport cannot be styled as an image, if it cannot.
    pub fn obstacle_to_image(&self, viewport: Rect) -> Option<&'static str> {
        self.framebuffers.obstacle(viewport)
    }

    pub fn is_drawing_to_object(&self) -> bool {
        self.window.is_some()
    }

    /// Whether the window has a view with lines to come, while a framebuffer object is the target.
    pub fn has_view_set_aside(&self) -> bool {
        self.window.as_ref().is_some_and(|(view, _)| !view.draws.is_empty())
    }

    /// Notes that the program reads the colours of an area of this size.
    pub fn note_color_read(&mut self, size: [i32; 2], viewport: Rect) {
        self.shown.note_read(&mut self.target.picture, size, viewport);
    }

    /// Notes that the window's picture is about to be shown.
    pub fn note_shown(&mut self) {
        let window = self.window.as_mut().map_or(&mut self.target, |(_, target)| target);
        self.shown.note_shown(&mut window.picture);
    }

    pub fn note_swap(&mut self) {
        let window = self.window.as_mut().map_or(&mut self.target, |(_, target)| target);
        window.blank.clear();
        self.last_scene = window.scene.take();
        (window.picture, window.contents) = Default::default();
    }

    /// Whether the picture so far could be one that the program picks objects from.
    pub fn has_flat_picture(&self) -> bool {
        self.target.picture.is_flat()
    }
}
