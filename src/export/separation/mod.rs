//! A *separation* is a picture taken apart as a printer would want it: its colours with no lines or marks,
//! how dense the marks are, and where textures have their lines.

mod separator;

use std::sync::Arc;

use glam::{Vec2, Vec3, Vec4};
use rustc_hash::FxHashMap;

pub use separator::Separator;

use super::lines::PenSegment;
use crate::paint::look_number;
use crate::picture::Image;
use crate::style::{Look, Style, SurfaceClass};

pub struct Separation {
    /// How many colour clears came before the picture.
    pub color_clears: u64,
    pub style: Arc<Style>,
    pub fills: Image,
    /// In the order of the fills' pixels.
    pub marks: Vec<MarkPixel>,
    /// The visible lines that belong to no subpass.
    pub segments: Vec<PenSegment>,
}

#[derive(Clone, Copy, Default)]
pub struct MarkPixel {
    pub density: f32,
    /// From 0 to 1. It bends the lines of an engraving, and turns pencil strokes.
    pub phase: f32,
    /// How much of the pixel the lines of a texture cover, out of 255.
    pub ink: u8,
    /// The [`look_number`] of the solid that shows here, or zero if none does.
    pub look: u8,
}

impl MarkPixel {
    /// From the colour that paint/surface/glsl/separated.frag gives.
    fn unpacked(color: Vec4) -> Self {
        let number = color.y * 8.0;
        Self {
            density: 1.0 - color.x,
            phase: ((number.fract() - 0.02) / 0.96).clamp(0.0, 1.0),
            ink: (color.z * 255.0).round() as u8,
            look: number as u8,
        }
    }

    /// What lies behind the scene has the look for walls.
    pub fn is_of(self, class: SurfaceClass) -> bool {
        self.look == look_number(class) || (self.look == 0 && class == SurfaceClass::Wall)
    }
}

impl Separation {
    pub fn size(&self) -> Vec2 {
        Vec2::new(self.fills.width as f32, self.fills.height as f32)
    }

    /// Cuts away what lies outside a window of this size.
    pub fn cropped(&self, window: [u32; 2]) -> Self {
        let (full, [width, height]) = (self.fills.width, window.map(|it| it as usize));
        let (width, height) = (width.min(full), height.min(self.fills.height));
        let kept = || (0..height).flat_map(|y| y * full..y * full + width);
        Self {
            color_clears: self.color_clears,
            style: self.style.clone(),
            fills: Image {
                width,
                height,
                pixels: kept().map(|at| self.fills.pixels[at]).collect(),
            },
            marks: kept().map(|at| self.marks[at]).collect(),
            segments: self.segments.clone(),
        }
    }

    /// Outside the picture there are no marks.
    pub fn at(&self, position: Vec2) -> MarkPixel {
        let is_inside = position.cmpge(Vec2::ZERO).all() && position.cmplt(self.size()).all();
        let index = || position.y as usize * self.fills.width + position.x as usize;
        if is_inside { self.marks[index()] } else { MarkPixel::default() }
    }

    /// Each look that shows, with its class.
    pub fn looks(&self) -> Vec<(SurfaceClass, &Look)> {
        let mut classes = Vec::from_iter(self.style.classes());
        classes.sort_by_key(|&it| look_number(it));
        classes.dedup_by_key(|&mut it| look_number(it));
        classes.retain(|&class| self.marks.iter().any(|it| it.is_of(class)));
        classes.into_iter().map(|class| (class, self.style.look(class))).collect()
    }

    /// The colour that lies under everything: the paper, or the commonest colour behind the scene.
    pub fn ground(&self) -> Vec3 {
        let paper = &self.style.scene().paper;
        let behind = self.fills.pixels.iter().zip(&self.marks).filter(|it| it.1.look == 0);
        let common = commonest(behind.map(|it| *it.0)).or(self.fills.pixels.first().copied());
        let common = common.filter(|_| !paper.is_backdrop);
        common.map_or(paper.color, |it| crate::picture::color_of(&it).truncate())
    }
}

/// The commonest of some colours, whatever their alpha.
pub fn commonest(pixels: impl Iterator<Item = [u8; 4]>) -> Option<[u8; 4]> {
    let mut counts = FxHashMap::<_, usize>::default();
    pixels.for_each(|[red, green, blue, _]| {
        *counts.entry([red, green, blue, u8::MAX]).or_default() += 1
    });
    counts.into_iter().max_by_key(|&(color, count)| (count, color)).map(|it| it.0)
}
