//! Finds which draws each pixel shows, by reading the framebuffer back whenever the label changes.

use rustc_hash::FxHashMap;

use super::report::Explanation;
use crate::gl::{self, Gl, Overrides, PixelType, var};
use crate::math::Rect;
use crate::scene::{Coverage, Label, Level};

pub struct Tally {
    area: Rect,
    /// Every label so far. The first is that of pixels which nothing has drawn.
    labels: Vec<Label>,
    /// The index of the label of what has been drawn since the last count.
    current: Option<usize>,
    /// The window, as zero, and the framebuffer objects.
    targets: FxHashMap<u32, Pixels>,
}

#[derive(Default)]
struct Pixels {
    colors: Vec<u32>,
    depths: Vec<u32>,
    /// For each pixel, the labels of the last draw that replaced it and of the last one that was
    /// blended over that. They are the same if nothing was blended.
    shown: Vec<[usize; 2]>,
}

impl Tally {
    pub fn new([width, height]: [u32; 2]) -> Self {
        Self {
            area: [0, 0, width as i32, height as i32].into(),
            labels: vec![Label::clear(Coverage::Clears)],
            current: None,
            targets: FxHashMap::default(),
        }
    }

    /// Call this before each draw, with the driver outside `glBegin` and `glNewList`.
    pub fn note(&mut self, gl: Gl, label: Label) {
        if self.current.is_none_or(|at| self.labels[at] != label) {
            self.count(gl);
            let known = self.labels.iter().position(|it| *it == label);
            self.current = known.or(Some(self.labels.len()));
            self.labels.extend(known.is_none().then_some(label));
        }
    }

    /// Gives the current label the pixels that have changed since the last count.
    pub fn count(&mut self, gl: Gl) {
        let (current, area) = (self.current.take(), self.area);
        if !gl.can_read_colors() {
            return;
        }
        let buffer = gl.get(var::DRAW_BUFFER);
        let mut overrides = Overrides::new(gl);
        overrides.buffer(var::READ_BUFFER, buffer, Gl::ReadBuffer);
        let colors = gl.read_pixels([0, 0, area.width, area.height], PixelType::Bytes);
        let mut depths = Vec::new();
        if gl.can_read_depth() {
            gl.read_depth(area, &mut depths);
        }
        let name =
            if buffer >= gl::COLOR_ATTACHMENT0 { gl.get(var::FRAMEBUFFER_BINDING) } else { 0 };
        let old = self.targets.entry(name).or_default();
        old.shown.resize(colors.len(), [0; 2]);
        if let Some(label) = current {
            for (at, shown) in old.shown.iter_mut().enumerate() {
                let has_new_color = colors.get(at) != old.colors.get(at);
                match self.labels[label].coverage {
                    Coverage::Clears => *shown = [label; 2],
                    Coverage::Replaces if has_new_color || depths.get(at) != old.depths.get(at) => {
                        *shown = [label; 2]
                    }
                    Coverage::Blends if has_new_color => shown[1] = label,
                    _ => {}
                }
            }
        }
        (old.colors, old.depths) = (colors, depths);
    }

    /// Explains the target with the most styled pixels, which is the window if there is a tie.
    pub fn finish(self) -> Explanation {
        let is_styled =
            |shown: &&[usize; 2]| shown.iter().any(|&at| self.labels[at].level != Level::None);
        let rank = |&(&name, pixels): &(&u32, &Pixels)| {
            (pixels.shown.iter().filter(is_styled).count(), !name)
        };
        let mut counts = FxHashMap::default();
        for &shown in self.targets.iter().max_by_key(rank).iter().flat_map(|it| &it.1.shown) {
            *counts.entry(shown).or_default() += 1;
        }
        Explanation::new(&self.labels, &counts, [self.area.width, self.area.height])
    }
}
