//! What the builder keeps for each render target, and what draws, clears, copies and swaps do to that. The
//! window's view stays open while the program draws into framebuffer objects.

use super::background::{BlankAreas, ColorClear, DarkClear};
use super::depths::DepthRecord;
use super::direct_plan::Contents;
use super::framebuffers::Timing;
use super::open_view::{DepthWrite, OpenView};
use super::own_use::{Picture, is_probe};
use super::{Footprint, FrameBuilder, open_view_of};
use crate::gl::{ColorBuffer, ColorKind, Destination, RenderTarget};
use crate::math::Rect;
use crate::scene::frame::ImageDrawing;
use crate::scene::role::Role;
use crate::scene::view::View;

#[derive(Default)]
pub struct Target {
    pub open: OpenView,
    pub dark_clear: Option<DarkClear>,
    pub depths: Option<DepthRecord>,
    pub blank: BlankAreas,
    pub picture: Picture,
    pub contents: Contents,
    pub stretch: Option<ImageDrawing>,
    /// The open stretch will be held when it ends.
    pub holds_stretch: bool,
    /// The target is a framebuffer object that holds something styled from before it was bound.
    pub was_drawn_in: bool,
    /// The depths are those of a scene whose colours have been copied to a texture.
    pub has_copied_scene: bool,
    /// The viewport of the frame's first view with solids.
    pub scene: Option<Rect>,
}

impl Target {
    pub fn note_replay(&mut self, view: &View) {
        self.open.note_replay(view);
        self.dark_clear.iter_mut().for_each(DarkClear::note_replay);
        self.depths.iter_mut().for_each(DepthRecord::note_replay);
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
        self.framebuffers.bound = RenderTarget::default();
        if !is_window {
            self.window.get_or_insert((old_view, old_target));
        }
    }

    /// Notes what is drawn to.
    pub fn note_framebuffer(&mut self, target: RenderTarget) {
        let is_window = target.framebuffer == 0;
        if is_window == self.is_drawing_to_object() {
            self.switch_target(is_window);
        }
        let is_new = target.buffers[0] != self.framebuffers.bound_buffer();
        self.framebuffers.note_bound(target);
        if is_new && !is_window {
            self.target.was_drawn_in = *self.framebuffers.has_solid();
        }
    }

    pub(super) fn timing(&self, viewport: Rect) -> Result<Timing, &'static str> {
        if self.adds_to_held_scene() {
            Ok(Timing::Held)
        } else {
            self.framebuffers.timing(viewport)
        }
    }

    /// Why drawing in this viewport cannot be styled as an image, if it cannot.
    pub fn obstacle_to_image(&self, viewport: Rect) -> Option<&'static str> {
        self.timing(viewport).err()
    }

    /// Whether draws leave finished colours, and not what a later pass needs to make them.
    pub fn draws_colors(&self) -> bool {
        self.framebuffers.bound.kind != ColorKind::Several
    }

    pub fn is_drawing_to_object(&self) -> bool {
        self.window.is_some()
    }

    /// Whether the window has a view with lines to come, while a framebuffer object is the target.
    pub fn has_view_set_aside(&self) -> bool {
        self.window.as_ref().is_some_and(|(view, _)| !view.draws.is_empty())
    }

    /// Notes a 3D draw that writes depths and no colours. One that `carves` draws only some parts of
    /// its polygons.
    pub fn note_depth_mask(&mut self, carves: bool) {
        self.target.contents.has_depth_mask = true;
        self.target.contents.has_carved_depths |= carves;
    }

    /// Notes a draw's effect on the framebuffer. Call this for every draw, styled or not.
    pub fn note_draw(&mut self, footprint: Footprint) {
        if let Some(clear) = &mut self.target.dark_clear {
            clear.note_draw(footprint.viewport);
        }
        if let Some(write) = footprint.depth_write {
            self.target.open.note_depth_write(open_view_of(&mut self.frame.views), write);
            let step = self.frame.timeline.steps.len();
            self.target.depths.take_if(|it| write != DepthWrite::Unchanged && !it.note_write(step));
        }
    }

    /// Notes a draw that stays as the program sent it. Paper covers it only if it is a background,
    /// such as the old picture that a snapshot restores.
    pub fn note_untouched(&mut self, role: Role, footprint: Footprint) {
        match role {
            Role::Helper if !footprint.writes_color => {}
            Role::Helper | Role::ShaderDrawn => self.target.blank.occupy(footprint.viewport),
            Role::Background => self.target.blank.forget_pending(),
            _ if self.target.blank.has_pending() || !self.is_wanted() => {}
            _ => self.target.blank.note_pending(self.frame.timeline.insertion_point()),
        }
    }

    pub fn note_color_clear(&mut self, clear: &ColorClear) {
        self.end_picture(false);
        if clear.scissor.is_none() {
            self.pictures.note_clear(self.framebuffers.bound_buffer());
            *self.framebuffers.is_mixed() = false;
        }
        (self.target.contents, self.target.was_drawn_in) = Default::default();
        let step = self.timeline().insertion_point();
        if self.window.is_none() {
            self.shown.note_end(&self.target.picture);
        }
        self.target.picture = Picture::cleared_to(clear.color, step);
        self.target.dark_clear = DarkClear::new(clear, step);
        self.target.picture.may_be_glow =
            self.target.has_copied_scene && self.target.dark_clear.is_some();
        self.target.blank.clear();
        self.clears.color += u64::from(clear.scissor.is_none() && clear.is_unmasked);
    }

    pub fn note_depth_clear(&mut self, keeps_color: bool) {
        if keeps_color {
            self.plan(true);
        }
        (self.target.has_copied_scene, self.target.picture.may_be_glow) = (false, false);
        self.clears.depth += 1;
    }

    /// Rules out a backdrop and known depths until the next clear. Call this when the render target changes or its
    /// contents may have been used.
    pub fn forget_clear(&mut self) {
        if self.target.contents.has_outline && !self.target.contents.has_solid {
            self.end_picture(false);
        }
        (self.target.dark_clear, self.target.depths) = (None, None);
    }

    /// Call this before the picture is copied to a texture, and so may never be shown as it is.
    pub fn note_copy(&mut self) {
        self.end_view();
        self.end_picture(false);
        self.forget_clear();
        if self.shown.note_copy(&mut self.target.picture) {
            self.frame.sends_triangles = self.style().paints();
            self.frame.unstyle_from(self.target.picture.start);
        }
        self.target.has_copied_scene |= self.target.contents.has_solid;
        self.target.blank.forget_pending();
        self.target.picture.start = self.timeline().insertion_point();
    }

    /// Notes that the program reads the colours of an area of this size. `place` gives a way to draw
    /// to the buffer that is read.
    pub fn note_color_read(
        &mut self,
        (buffer, place): (ColorBuffer, impl FnOnce() -> Option<Destination>),
        size: [i32; 2],
        viewport: Rect,
    ) {
        let is_probe = is_probe(size, viewport);
        let is_seen = buffer == ColorBuffer::Window || self.is_of_shown_scene(buffer);
        // A picture that is never shown is styled only for a user who has asked to have it saved.
        if !is_probe && (is_seen || self.is_exporting) {
            self.note_use(buffer, place);
        }
        if buffer != ColorBuffer::Window && (is_probe || !is_seen) {
            self.framebuffers.note_read(buffer, is_probe);
        }
        self.shown.note_read(&mut self.target.picture, is_probe);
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
        (window.picture, window.contents, window.depths, window.has_copied_scene) =
            Default::default();
    }

    /// Whether the picture so far could be one that the program picks objects from.
    pub fn has_flat_picture(&self) -> bool {
        self.target.picture.is_flat()
    }
}
