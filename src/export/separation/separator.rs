//! The framebuffer in which a separation is painted. Each painted draw is made there a second time, so the
//! program's own picture is as it always is.

use std::sync::Arc;

use glam::{IVec2, Vec3, Vec4};

use super::{MarkPixel, Separation};
use crate::export::lines::{LooseLine, PenSegment, visible_parts};
use crate::gl::{self, Gl, Offscreen, Overrides, PixelType, Profile, SecondBuffer, var};
use crate::math::Rect;
use crate::os::memory;
use crate::picture::color_of;
use crate::scene::Clears;
use crate::style::Style;

/// A viewport may claim far more than the window has. A picture with more pixels gets no separation.
const MOST_PIXELS: i64 = 1 << 26;
/// About what a pixel takes, in the driver and here.
const PIXEL_BYTES: usize = 48;
/// After this many copies of the depths, only a clear brings another.
const MOST_DEPTH_COPIES: u32 = 200;
const NO_MARKS: [f32; 4] = [1.0, 0.0, 0.0, 1.0];

/// One context's picture in the making. Framebuffer objects are not shared between contexts.
#[derive(Default)]
pub struct Separator(Option<Picture>);

struct Picture {
    target: Offscreen,
    clears: Clears,
    style: Arc<Style>,
    ground: Vec3,
    /// The program's depths or stencil may have changed in a way that ours have not.
    is_stale: bool,
    depth_copies: u32,
    /// The lines that wait for the depths to be complete.
    pending: Vec<LooseLine>,
    segments: Vec<PenSegment>,
}

impl Separator {
    /// Ends the picture, if the colours have been cleared since it began.
    pub fn finish_if_cleared(&mut self, gl: Gl, clears: Clears) -> Option<Separation> {
        self.0.as_ref().filter(|it| it.clears.color != clears.color)?;
        self.finish(gl)
    }

    /// Call this before a painted draw is made in the program's framebuffer. Returns false if the draw
    /// cannot be separated.
    pub fn prepare(&mut self, gl: Gl, clears: Clears, viewport: Rect, style: &Arc<Style>) -> bool {
        let size = self.0.as_ref().map_or([0; 2], |it| it.target.size());
        let area = viewport.union([0, 0, size[0], size[1]].into());
        let area = Rect::from([
            0,
            0,
            area.x.saturating_add(area.width),
            area.y.saturating_add(area.height),
        ]);
        if !(gl.is_modern() && gl.may_draw_unnoticed() && area.area() <= MOST_PIXELS) {
            return false;
        }
        if [area.width, area.height] != size {
            let ground =
                self.0.as_ref().map_or_else(|| ground_in(gl, viewport, style), |it| it.ground);
            let Some(target) = new_target(gl, area, ground) else { return false };
            match &mut self.0 {
                Some(picture) => picture.move_to(gl, target),
                none => *none = Some(Picture::new(target, clears, style.clone(), ground)),
            }
        }
        self.0.as_mut().map(|picture| picture.update_depths(gl, clears)).is_some()
    }

    /// Has drawing go to the separation, for as long as the result lives. An effect does not change which
    /// look lies under it.
    pub fn redirect(&self, gl: Gl, is_effect: bool) -> Overrides {
        let mut overrides = Overrides::new(gl);
        if gl.depth_bits() == 0 {
            overrides.switch(gl::DEPTH_TEST, false);
        }
        if let Some(Picture { target, .. }) = &self.0 {
            target.draw_to_both(
                gl,
                &mut overrides,
                SecondBuffer::Blended { keeps_green: is_effect },
            );
        }
        overrides
    }

    pub fn note_other_drawing(&mut self) {
        self.0.iter_mut().for_each(|picture| picture.is_stale = true);
    }

    pub fn add_lines(&mut self, lines: impl IntoIterator<Item = LooseLine>) {
        if let Some(picture) = &mut self.0 {
            picture.pending.extend(lines);
        }
    }

    /// Lays paper or a backdrop over a part of a picture that has begun.
    pub fn lay_ground(&self, gl: Gl, area: Rect, color: Vec3) {
        self.0.iter().for_each(|picture| clear(gl, &picture.target, Some(area), color));
    }

    /// Reads the picture back, and deletes its framebuffer.
    pub fn finish(&mut self, gl: Gl) -> Option<Separation> {
        let mut picture = self.0.take()?;
        picture.cut_pending_lines(gl);
        let Picture { target, clears, style, segments, .. } = picture;
        let [width, height] = target.size();
        let fills = {
            let _source = target.copy_from(gl);
            gl.read_image([0, 0, width, height].into())
        };
        let source = target.copy_from_second(gl);
        let marks =
            (0..height).flat_map(|y| read_row(gl, y, width)).map(MarkPixel::unpacked).collect();
        drop(source);
        target.delete(gl);
        Some(Separation { color_clears: clears.color, style, fills, marks, segments })
    }

    pub fn discard(&mut self, gl: Gl) {
        self.0.take().into_iter().for_each(|picture| picture.target.delete(gl));
    }
}

impl Picture {
    fn new(target: Offscreen, clears: Clears, style: Arc<Style>, ground: Vec3) -> Self {
        let (pending, segments) = Default::default();
        Self { target, clears, style, ground, is_stale: true, depth_copies: 0, pending, segments }
    }

    fn move_to(&mut self, gl: Gl, larger: Offscreen) {
        self.cut_pending_lines(gl);
        larger.copy_colors_from(gl, &self.target);
        std::mem::replace(&mut self.target, larger).delete(gl);
        (self.is_stale, self.depth_copies) = (true, 0);
    }

    fn update_depths(&mut self, gl: Gl, clears: Clears) {
        if std::mem::replace(&mut self.clears, clears).depth != clears.depth {
            self.cut_pending_lines(gl);
            (self.is_stale, self.depth_copies) = (true, 0);
        }
        let is_tested = gl.is_on(gl::DEPTH_TEST) || gl.is_on(gl::STENCIL_TEST);
        if self.is_stale && is_tested && self.depth_copies < MOST_DEPTH_COPIES {
            self.target.copy_depths_from_drawn(gl);
            (self.is_stale, self.depth_copies) = (false, self.depth_copies + 1);
        }
    }

    fn cut_pending_lines(&mut self, gl: Gl) {
        let ([width, height], mut depths) = (self.target.size(), Vec::new());
        if self.pending.iter().any(|it| it.depths.is_some()) {
            let _source = self.target.copy_from(gl);
            gl.read_depth([0, 0, width, height].into(), &mut depths);
        }
        for line in self.pending.drain(..) {
            visible_parts(&line, &depths, IVec2::new(width, height), &mut self.segments);
        }
    }
}

fn new_target(gl: Gl, area: Rect, ground: Vec3) -> Option<Offscreen> {
    memory::require((area.area() as usize).saturating_mul(PIXEL_BYTES));
    let (mut target, mut overrides) = (Offscreen::like_drawn(gl), Overrides::new(gl));
    let has_room = target.draw_to(gl, &mut overrides, [area.width, area.height]) && {
        target.add_second(gl);
        gl.CheckFramebufferStatus(gl::DRAW_FRAMEBUFFER) == gl::FRAMEBUFFER_COMPLETE
    };
    drop(overrides);
    if !has_room {
        target.delete(gl);
        return None;
    }
    clear(gl, &target, None, ground);
    Some(target)
}

fn clear(gl: Gl, target: &Offscreen, area: Option<Rect>, ground: Vec3) {
    let mut overrides = Overrides::new(gl);
    target.draw_to_both(gl, &mut overrides, SecondBuffer::Replaced);
    target.clear(gl, false, area, ground.extend(1.0).to_array());
    target.clear(gl, true, area, NO_MARKS);
}

/// The colour that the first painted draw of a picture will lie on.
fn ground_in(gl: Gl, viewport: Rect, style: &Style) -> Vec3 {
    let (paper, mut overrides) = (&style.scene().paper, Overrides::new(gl));
    overrides.read_what_is_drawn();
    if paper.is_backdrop {
        paper.color
    } else if gl.can_read_colors() {
        overrides.buffer(var::READ_BUFFER, gl.get(var::DRAW_BUFFER), Gl::ReadBuffer);
        let corner = [viewport.x.max(0), viewport.y.max(0), 1, 1];
        color_of(&gl.read_image(corner.into()).pixels[0]).truncate()
    } else {
        Vec4::from(gl.floats(var::COLOR_CLEAR_VALUE)).truncate()
    }
}

fn read_row(gl: Gl, y: i32, width: i32) -> Vec<Vec4> {
    if gl.profile == Profile::Es {
        return gl.read_image([0, y, width, 1].into()).pixels.iter().map(color_of).collect();
    }
    let words = gl.read_pixels([0, y, width, 1], PixelType::Floats);
    words.as_chunks().0.iter().map(|it: &[u32; 4]| it.map(f32::from_bits).into()).collect()
}
