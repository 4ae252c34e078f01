//! Follows a scene from its framebuffer object to the screen, through blits and *post passes*, which
//! are 2D draws that read it. Stretches that are held are styled at the last point on that way where
//! the picture still lies as it was drawn. So tone mapping and bloom do not dim the paper or blur the ink.

use super::FrameBuilder;
use crate::gl::{ColorBuffer, ColorKind, Destination, TEXTURE_2D};
use crate::math::Rect;
use crate::scene::direct::Blend;
use crate::scene::timeline::{HeldImages, InjectedPass, MOST_HELD};

/// A program that never shows its objects must not fill our memory.
const MOST_HOLDERS: usize = 32;

/// A colour buffer that holds a picture of a scene.
#[derive(Clone, Copy, Debug)]
struct Holder {
    buffer: ColorBuffer,
    kind: ColorKind,
    /// The first colour buffer of the object that the scene was drawn in.
    scene: ColorBuffer,
    area: Rect,
    /// A post pass has brought the picture here.
    is_processed: bool,
    /// The frame in which the scene was drawn.
    frame: u64,
}

#[derive(Default)]
pub struct Pictures {
    /// In the order in which they got their pictures.
    holders: Vec<Holder>,
    /// The scene and the slot of each stretch that is held, the oldest first.
    held: Vec<(ColorBuffer, u8)>,
    /// The buffer in which held stretches were last styled.
    last_styled: Option<ColorBuffer>,
}

impl Pictures {
    fn holder(&self, buffer: ColorBuffer) -> Option<Holder> {
        self.holders.iter().find(|it| it.buffer == buffer).copied()
    }

    fn add(&mut self, holder: Holder) {
        log!(Debug, "picture: {holder:?}");
        self.holders.retain(|it| it.buffer != holder.buffer);
        self.holders.drain(..self.holders.len().saturating_sub(MOST_HOLDERS));
        self.holders.push(holder);
    }

    fn take_held(&mut self, scene: ColorBuffer) -> u8 {
        self.held.extract_if(.., |it| it.0 == scene).fold(0, |slots, it| slots | 1 << it.1)
    }

    /// Notes that a buffer is cleared. Its copies stay, but its next scene is a new one.
    pub fn note_clear(&mut self, buffer: ColorBuffer) {
        self.holders.retain(|it| it.buffer != buffer);
    }
}

impl FrameBuilder {
    /// Whether some framebuffer object holds a scene that has not been shown.
    pub fn has_pictures(&self) -> bool {
        !self.pictures.holders.is_empty()
    }

    /// Of the textures that a draw reads, as targets and names from the lowest unit up, the one that has
    /// had the scene longest. The others may hold its glow, or data such as a shadow map.
    pub fn picture_among(&mut self, textures: &[(u32, u32)], viewport: Rect) -> Option<(u32, u32)> {
        let read =
            |buffer| textures.iter().find(|it| ColorBuffer::Texture(it.1) == buffer).copied();
        let holders =
            textures.iter().filter_map(|it| self.pictures.holder(ColorBuffer::Texture(it.1)));
        let scene = holders
            .min_by_key(|it| (it.area != viewport, !self.framebuffers.is_shown(it.scene)))?
            .scene;
        let history = self.pictures.last_styled.filter(|&it| self.pictures.holder(it).is_none());
        if history.and_then(read).is_some() {
            self.framebuffers.note_history(scene);
        }
        self.pictures.holders.iter().filter(|it| it.scene == scene).find_map(|it| read(it.buffer))
    }

    /// Call this when a texture is deleted, since its name may pass to another.
    pub fn forget_texture(&mut self, name: u32) {
        self.pictures.note_clear(ColorBuffer::Texture(name));
        self.pictures.last_styled.take_if(|it| *it == ColorBuffer::Texture(name));
        self.framebuffers.forget(ColorBuffer::Texture(name));
    }

    /// Forgets the pictures that were not shown in time.
    pub(super) fn expire_pictures(&mut self) {
        self.pictures.holders.retain(|it| self.framebuffers.is_recent(it.frame));
    }

    /// Whether what is drawn now is known to be for the eye, so that its textures may be simplified.
    pub fn is_for_the_eye(&self) -> bool {
        let buffer = self.framebuffers.bound_buffer();
        !self.target.holds_stretch
            || (self.is_of_shown_scene(buffer) && !self.framebuffers.was_read(buffer))
    }

    /// Whether a buffer holds a picture of a scene that has been shown in earlier frames.
    pub(super) fn is_of_shown_scene(&self, buffer: ColorBuffer) -> bool {
        self.pictures.holder(buffer).is_some_and(|it| self.framebuffers.is_shown(it.scene))
    }

    /// Notes a depth-tested 3D draw that is not rebuilt, whether or not it may be styled.
    pub(super) fn note_scene_draw(&mut self, viewport: Rect) {
        let (target, scene) = (self.framebuffers.bound, self.framebuffers.bound_buffer());
        if target.framebuffer == 0 || target.kind == ColorKind::Data || !target.has_depths {
            return;
        }
        if let Some(holder) = self.pictures.holders.iter_mut().find(|it| it.buffer == scene) {
            holder.area = holder.area.union(viewport);
            return;
        }
        self.pictures.take_held(scene);
        self.pictures.holders.retain(|it| it.scene != scene);
        for buffer in target.buffers.into_iter().filter(|&it| it != ColorBuffer::None) {
            let (kind, frame) = (target.kind, self.framebuffers.frame);
            self.pictures.add(Holder {
                buffer,
                kind,
                scene,
                area: viewport,
                is_processed: false,
                frame,
            });
        }
    }

    /// Whether the bound object has been given a picture whose stretches are held. Drawing there adds
    /// to that scene, as the forward pass of a deferred renderer does.
    pub(super) fn adds_to_held_scene(&self) -> bool {
        let holder = self.pictures.holder(self.framebuffers.bound_buffer());
        holder.is_some_and(|holder| {
            holder.is_processed
                && self.framebuffers.bound.has_depths
                && self.is_drawing_to_object()
                && self.pictures.held.iter().any(|it| it.0 == holder.scene)
        })
    }

    /// Gives a slot to a stretch that has ended in the bound object.
    pub(super) fn hold_stretch(&mut self) -> u8 {
        let (buffer, pictures) = (self.framebuffers.bound_buffer(), &mut self.pictures);
        let scene = pictures.holder(buffer).map_or(buffer, |it| it.scene);
        let free = (0..MOST_HELD).find(|&slot| pictures.held.iter().all(|it| it.1 != slot));
        let slot = free.unwrap_or_else(|| pictures.held.remove(0).1);
        pictures.held.push((scene, slot));
        slot
    }

    /// Call this before a 2D draw that reads a texture from [`Self::picture_among`]. `filled` is the
    /// area that the draw is taken to fill, if any.
    pub fn note_post_pass(
        &mut self,
        (target, name): (u32, u32),
        filled: Option<Rect>,
        blend: Blend,
    ) {
        let Some(source) = self.pictures.holder(ColorBuffer::Texture(name)) else { return };
        let (drawn, is_window) = (self.framebuffers.bound, !self.is_drawing_to_object());
        // A glow is added to the picture, and a smaller copy is the start of a glow or of a measurement.
        let is_beside = self.framebuffers.is_beside_scene(source.scene);
        let is_aside = match is_window {
            _ if is_square(source.area) && filled != Some(source.area) => true,
            // What is blended over another scene may be outlines that are made from objects' numbers.
            true if matches!(blend, Blend::Over | Blend::Premultiplied) => is_beside,
            true => blend != Blend::Opaque,
            false => {
                filled.is_some_and(|it| it.area() < source.area.area())
                    || drawn.kind == ColorKind::Data
            }
        };
        // The pass that shows finished colours may flip or move them. One that finishes them does not.
        let is_in_place =
            filled == Some(source.area) && !(is_window && source.kind == ColorKind::Display);
        if is_in_place && !is_aside {
            self.note_copy_of(Holder { is_processed: true, ..source });
        } else if !is_aside {
            self.show(source, Some(Destination::Texture { target, name }));
        }
    }

    /// Call this before a blit of colours between two rectangles. `destination` gives a way to draw
    /// to the buffer that is read.
    pub fn note_blit(
        &mut self,
        read: ColorBuffer,
        [from, to]: [Rect; 2],
        destination: impl FnOnce() -> Option<Destination>,
    ) {
        let is_most = |it: &Holder| 2 * from.area().abs() > it.area.area();
        let Some(source) = self.pictures.holder(read).filter(is_most) else { return };
        if !self.is_drawing_to_object() || (from != to && to.area().abs() >= from.area().abs()) {
            self.show(source, destination());
        } else if from == to {
            self.note_copy_of(source);
        }
    }

    fn note_copy_of(&mut self, source: Holder) {
        let (buffer, kind) = (self.framebuffers.bound_buffer(), self.framebuffers.bound.kind);
        if buffer != ColorBuffer::Window || self.pictures.holder(buffer).is_none() {
            self.pictures.add(Holder { buffer, kind, ..source });
        }
    }

    /// Call this before an overlay or a rebuilt solid, which must not be styled with the picture under
    /// it. `is_for_the_eye` says that a program would not draw it into a picture for its own use.
    pub fn note_other_drawing(&mut self, is_for_the_eye: bool) {
        let Some(holder) = self.pictures.holder(self.framebuffers.bound_buffer()) else { return };
        let here = Destination::Framebuffer(self.framebuffers.bound.framebuffer);
        // Colours that are not finished get a sky or fog from an opaque draw, and no HUD.
        if holder.kind == ColorKind::Several || (holder.kind == ColorKind::Float && !is_for_the_eye)
        {
            return;
        }
        if holder.is_processed {
            self.show(holder, Some(here));
        } else {
            *self.framebuffers.is_mixed() = true;
            let is_seen = self.framebuffers.is_shown(holder.scene)
                || self.framebuffers.was_left(holder.scene)
                || (is_for_the_eye && !self.framebuffers.is_beside_scene(holder.scene));
            self.style_held(holder, Some(here).filter(|_| is_seen));
        }
    }

    /// Call this before a 2D draw that brightens or darkens the picture.
    pub fn note_flare(&mut self) {
        if !self.is_drawing_to_object() {
            self.note_use_of_window();
        }
    }

    /// Call this before the picture in a buffer is shown or saved as it is.
    pub fn note_use(&mut self, buffer: ColorBuffer, place: impl FnOnce() -> Option<Destination>) {
        let Some(holder) = self.pictures.holder(buffer) else { return };
        let newest = self.pictures.holders.iter().rfind(|it| it.scene == holder.scene);
        if buffer == ColorBuffer::Window || newest.is_some_and(|it| it.buffer == buffer) {
            self.show(holder, place());
        }
    }

    pub fn note_use_of_window(&mut self) {
        self.note_use(ColorBuffer::Window, || Some(Destination::Framebuffer(0)));
    }

    /// Call this when the context stops being current. A toolkit then shows the object that is bound, or
    /// the texture that its samples have been merged into. `is_2d` tests a texture's name.
    pub fn note_leaving(&mut self, is_2d: impl FnOnce(u32) -> bool) {
        let (bound, name) = (self.framebuffers.bound_buffer(), self.framebuffers.bound.framebuffer);
        let scene = self.pictures.holder(bound).map(|it| it.scene);
        let newest = self.pictures.holders.iter().rfind(|it| Some(it.scene) == scene).copied();
        match newest.filter(|it| !is_square(it.area) && self.framebuffers.note_left(it.scene)) {
            Some(newest) if newest.buffer == bound => {
                self.show(newest, Some(Destination::Framebuffer(name)))
            }
            Some(newest @ Holder { buffer: ColorBuffer::Texture(name), .. }) if is_2d(name) => {
                self.show(newest, Some(Destination::Texture { target: TEXTURE_2D, name }))
            }
            _ => {}
        }
    }

    fn show(&mut self, holder: Holder, destination: Option<Destination>) {
        // Several buffers hold no colours yet, so this is only a step in making them.
        if holder.kind != ColorKind::Several {
            self.style_held(holder, destination);
            self.target.contents.has_ground |=
                !self.is_drawing_to_object() && self.style().scene().paper.is_backdrop;
            let is_main = self
                .pictures
                .holders
                .iter()
                .all(|it| is_square(it.area) || it.area.area() < 4 * holder.area.area());
            // A screenshot of the buffer that is shown must not be taken for a read of data.
            if holder.buffer != holder.scene {
                self.framebuffers.note_shown(holder.buffer, false, false);
            }
            self.framebuffers.note_shown(holder.scene, holder.is_processed, is_main);
            self.pictures.holders.retain(|it| it.scene != holder.scene);
        }
    }

    /// Schedules the styling of a scene's held stretches, or drops them if there is no destination.
    fn style_held(&mut self, holder: Holder, destination: Option<Destination>) {
        let slots = self.pictures.take_held(holder.scene);
        log!(
            Debug,
            "picture: {:?} is used, with slots {slots:b}, at {destination:?}",
            holder.buffer
        );
        let is_allowed = slots != 0
            && self.first_injectable.is_some()
            && !self.framebuffers.was_read(holder.buffer);
        let Some(destination) = destination.filter(|_| is_allowed) else { return };
        let Holder { area, is_processed, .. } = holder;
        self.pictures.last_styled = Some(holder.buffer);
        let held = HeldImages { slots, area, destination, is_processed };
        self.timeline().inject(InjectedPass::HeldImages(held));
        if holder.buffer == self.framebuffers.bound_buffer() {
            self.target.contents.has_solid = true;
            self.target.contents.has_ground |= self.style().scene().paper.is_backdrop;
        }
    }
}

/// A square picture is likely to be a shadow map or a reflection.
fn is_square(area: Rect) -> bool {
    area.width == area.height
}
