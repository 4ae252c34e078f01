//! Vector art: all that a frame's style draws, as layers of shapes, and the files that hold them.

mod left_out;
mod page;
pub mod pdf;
pub mod svg;

use glam::{Vec2, Vec3};

pub use left_out::left_out;
pub use page::Page;

use super::curves::Curve;
use super::drawing::{self, PenStrokes};
use super::fills::{Fill, fills};
use super::lines::{ExportPen, LayerKind, PenSegment, Stroke};
use super::marks::{Dot, drawn_marks};
use super::separation::Separation;
use crate::math::Rect;

/// How many pixels a fitted curve may stray from a stroke.
const TOLERANCE: f32 = 0.25;
/// A fill has a rim this many pixels wide in its own colour, or anti-aliasing would show its seams.
const RIM: f32 = 0.7;

/// The shapes are in the window: in pixels, from the bottom left.
pub struct Art {
    pub size: Vec2,
    /// The colour under everything.
    pub ground: Option<Ground>,
    /// In the order of their layers.
    pub groups: Vec<Group>,
}

#[derive(Clone, Copy)]
pub enum Ground {
    /// A shape that fills the page.
    Paper(Vec3),
    /// A shape that fills the picture, and not the margins.
    Backdrop(Vec3),
    /// The page's own colour, which is no shape for a plotter to trace.
    PageColor(Vec3),
}

pub enum Group {
    Fills(Vec<Fill>),
    Dots(ExportPen, Vec<Dot>),
    /// Each curve has its width.
    Lines(ExportPen, Vec<(Curve, f32)>),
}

impl Group {
    fn layer(&self) -> LayerKind {
        match self {
            Self::Fills(_) => LayerKind::Fill,
            Self::Dots(pen, _) | Self::Lines(pen, _) => pen.kind,
        }
    }

    fn lines(PenStrokes { pen, strokes }: PenStrokes, curve: impl Fn(&[Vec2]) -> Curve) -> Self {
        Self::Lines(
            pen,
            strokes.iter().map(|Stroke { points, width }| (curve(points), *width)).collect(),
        )
    }
}

impl Art {
    /// Each line once, in straight segments, with no marks and no fills.
    pub fn bare(segments: Vec<PenSegment>, window: Rect, paper: Option<Vec3>) -> Self {
        let size = size_of(window);
        let pens = drawing::routed(drawing::joined(segments, true), size).into_iter();
        let groups = pens.map(|it| Group::lines(it, Curve::straight)).collect();
        Self { size, ground: paper.map(Ground::PageColor), groups }
    }

    /// `separation` must lie within the window. Without one, the ground is `paper`.
    pub fn whole(
        mut segments: Vec<PenSegment>,
        separation: Option<&Separation>,
        window: Rect,
        paper: Option<Vec3>,
    ) -> Self {
        let mut art =
            Self { size: size_of(window), ground: paper.map(Ground::Paper), groups: Vec::new() };
        let mut pens = Vec::new();
        if let Some(separation) = separation {
            let (ground, marks) = (separation.ground(), drawn_marks(separation));
            let regions = fills(&separation.fills, ground, separation.style.scene().lines.scale);
            art.ground = art.ground.or(Some(Ground::Backdrop(ground)));
            art.groups.extend((!regions.is_empty()).then_some(Group::Fills(regions)));
            let dotted = marks.dots.into_iter().filter(|it| !it.1.is_empty());
            art.groups.extend(dotted.map(|(pen, dots)| Group::Dots(pen, dots)));
            segments.extend(drawing::within(&separation.segments, window));
            pens = marks.lines;
        }
        pens.extend(drawing::joined(segments, false));
        let pens = drawing::routed(pens, art.size).into_iter();
        art.groups
            .extend(pens.map(|it| Group::lines(it, |points| Curve::fitted(points, TOLERANCE))));
        art
    }

    fn layers(&self) -> impl Iterator<Item = (LayerKind, &[Group])> {
        self.groups
            .chunk_by(|a, b| a.layer() == b.layer())
            .map(|groups| (groups[0].layer(), groups))
    }
}

fn size_of(window: Rect) -> Vec2 {
    Vec2::new(window.width as f32, window.height as f32)
}

impl LayerKind {
    /// Plotter software takes a layer's number from the start of its name.
    fn label(self) -> String {
        format!("{} {}", self as u8, self.name())
    }
}
