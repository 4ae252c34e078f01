//! Tells a picture that the program draws for its own use, such as picking by colour, from one that
//! it draws to be seen. A *picture* starts at a colour clear, a swap or a change of render target.

use std::ops::Range;

use glam::Vec4;

use crate::math::Rect;
use crate::scene::draw::Draw;

/// A read of at most this share of the viewport's width and of its height is a *probe*.
const PROBE_SHARE: i32 = 4;
/// How many of a draw's triangles are checked for flat colours.
const SAMPLED_TRIANGLES: usize = 16;

/// How a picture starts. A program's frames nearly always start alike.
#[derive(Clone, Copy, PartialEq)]
struct Opening {
    clear_color: Vec4,
    is_flat: bool,
}

#[derive(Default)]
pub struct Picture {
    /// The picture's first step, or zero once that has been replayed.
    pub start: usize,
    clear_color: Vec4,
    /// `None` until there is a solid draw.
    opening: Option<Opening>,
    /// Some solid draw has light, a texture or a gradient, and so cannot stand for a number.
    is_shaded: bool,
    /// The last solid triangle's colour, and how often the sampled triangles have changed colour.
    colors: (Vec4, u32),
    was_probed: bool,
    /// The picture is on black, and over the depths of a scene that has been copied to a texture.
    pub may_be_glow: bool,
    /// Whether the picture is for the program's own use, if a read or a swap has just shown that.
    verdict: Option<bool>,
}

impl Picture {
    pub fn cleared_to(clear_color: Vec4, start: usize) -> Self {
        Self { start, clear_color, ..Self::default() }
    }

    pub fn note_solid(&mut self, draw: &Draw) {
        self.is_shaded = self.is_shaded || !has_flat_colors(draw);
        for triangle in sampled_triangles(draw).filter(|_| !self.is_shaded) {
            let [color, ..] = draw.colors(triangle);
            self.colors = (color, self.colors.1.saturating_add((color != self.colors.0).into()));
        }
        let opening = Opening { clear_color: self.clear_color, is_flat: !self.is_shaded };
        self.opening.get_or_insert(opening);
        self.verdict = None;
    }

    pub fn note_shader_draw(&mut self) {
        (self.is_shaded, self.verdict) = (true, None);
    }

    /// Whether every colour so far could be an object's number.
    pub fn is_flat(&self) -> bool {
        self.opening.is_some() && !self.is_shaded
    }

    /// Whether the next replay is for a read or a swap.
    pub fn is_being_used(&self) -> bool {
        self.verdict.is_some()
    }

    pub fn note_replay(&mut self) {
        (self.start, self.verdict) = (0, None);
    }
}

pub fn is_probe([width, height]: [i32; 2], viewport: Rect) -> bool {
    width <= viewport.width / PROBE_SHARE && height <= viewport.height / PROBE_SHARE
}

fn has_flat_colors(draw: &Draw) -> bool {
    let is_untextured = draw.material.is_some() && draw.textures().next().is_none();
    let is_even = |triangle| matches!(draw.colors(triangle), [a, b, c] if a == b && b == c);
    is_untextured && draw.lights.is_none() && sampled_triangles(draw).all(is_even)
}

fn sampled_triangles(draw: &Draw) -> Range<usize> {
    0..draw.triangle_count().min(SAMPLED_TRIANGLES)
}

/// What a context's earlier frames tell of its pictures.
#[derive(Default)]
pub struct ShownPictures {
    /// The opening of the last frame that was shown.
    shown: Option<Opening>,
    /// The last two frames started differently, so a new opening means nothing.
    is_unsteady: bool,
    /// The opening of the window's latest picture in this frame, probed pictures aside.
    latest: Option<Opening>,
    /// The program has probed a shaded picture and then shown it.
    probes_its_frames: bool,
    /// The program has copied a glow pass.
    pub has_glow_passes: bool,
}

impl ShownPictures {
    /// Call this when a picture in the window is about to be cleared.
    pub fn note_end(&mut self, picture: &Picture) {
        self.latest = picture.opening.filter(|_| !picture.was_probed).or(self.latest);
    }

    pub fn note_shown(&mut self, picture: &mut Picture) {
        self.note_end(picture);
        if let Some(latest) = self.latest.take() {
            self.is_unsteady = self.shown.replace(latest).is_some_and(|old| old != latest);
        }
        self.probes_its_frames |= picture.was_probed && picture.is_shaded;
        picture.verdict = Some(false);
    }

    /// Notes that the program reads colours from the picture. A large read is a screenshot, unless
    /// the picture has several flat colours and the program's frames are not flat.
    pub fn note_read(&self, picture: &mut Picture, is_probe: bool) {
        picture.was_probed |= is_probe;
        picture.verdict = Some(match is_probe {
            true => picture.is_flat() || !self.probes_its_frames,
            false => {
                picture.is_flat()
                    && picture.colors.1 > 2
                    && self.steady().is_some_and(|shown| !shown.is_flat)
            }
        });
    }

    /// Notes that the picture is copied to a texture, and returns whether it is a glow pass. That will be added
    /// to the scene, which a backdrop or paper in it would wash out.
    pub fn note_copy(&mut self, picture: &mut Picture) -> bool {
        self.has_glow_passes |= picture.may_be_glow;
        std::mem::take(&mut picture.may_be_glow)
    }

    /// Whether a replay now must leave the picture unstyled. A sync point may come before the read or the copy,
    /// and then we go by the program's earlier frames.
    pub fn is_for_own_use(&self, picture: &Picture) -> bool {
        let is_unusual = || self.steady().is_some_and(|shown| Some(shown) != picture.opening);
        let is_glow = picture.may_be_glow && self.has_glow_passes;
        picture.verdict.unwrap_or_else(|| is_glow || (picture.is_flat() && is_unusual()))
    }

    fn steady(&self) -> Option<Opening> {
        self.shown.filter(|_| !self.is_unsteady)
    }
}
