//! The part of an export that vector art and transparent pictures are made from.

use std::sync::Arc;

use super::art::{Art, Page, left_out, pdf, svg};
use super::drawing::shown_segments;
use super::lines::with_lines;
use super::separation::Separation;
use super::subpasses::{Subpasses, VisibleSubpass};
use crate::math::Rect;
use crate::style::Style;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DrawingOptions {
    pub page: Option<Page>,
    /// Vector art has only bare outlines.
    pub is_bare: bool,
    /// Vector art has no paper, and a picture no background.
    pub is_transparent: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Loss {
    /// Some drawing is not painted, or may not be.
    Overlays,
    Separation,
    FlaggedEdges,
}

impl Loss {
    fn name(self) -> &'static str {
        match self {
            Self::Overlays => "any 2D drawing, such as a HUD or text",
            Self::Separation => "fills and marks that the driver could not draw a second time",
            Self::FlaggedEdges => {
                "outlines of polygons with edge flags, which the driver does not report"
            }
        }
    }
}

#[derive(Default)]
pub struct Gathered {
    /// The style that the frame is drawn in.
    pub style: Option<Arc<Style>>,
    separations: Vec<Separation>,
    pub has_loose_lines: bool,
    /// What the picture has and the export lacks, besides what follows from the style.
    losses: Vec<Loss>,
}

impl Gathered {
    pub fn note(&mut self, loss: Loss) {
        if !self.losses.contains(&loss) {
            self.losses.push(loss);
        }
    }

    pub fn add(&mut self, separation: Separation, subpasses: &Subpasses) {
        // A picture of lines alone has no subpass, and may be followed by one with nothing.
        let has_lines = !separation.segments.is_empty();
        self.separations.retain(|it| {
            subpasses.may_show(it.color_clears) || (!has_lines && !it.segments.is_empty())
        });
        self.separations.push(separation);
    }

    /// The separation of the picture that holds the scene.
    pub fn separation_of(&self, scene: &[VisibleSubpass]) -> Option<&Separation> {
        self.separations
            .iter()
            .rfind(|it| match scene.first() {
                Some(first) => it.color_clears == first.subpass.clears.color,
                None => !it.segments.is_empty(),
            })
            .or(self.separations.last().filter(|_| scene.is_empty()))
    }

    /// The file, and a warning if it lacks something that the picture has.
    pub fn encode(
        &self,
        scene: &[VisibleSubpass],
        window: [u32; 2],
        is_pdf: bool,
        options: DrawingOptions,
    ) -> Result<(Vec<u8>, Option<String>), String> {
        let [width, height] = window.map(|side| side.min(i32::MAX as u32) as i32);
        let (area, style) =
            (Rect { x: 0, y: 0, width, height }, self.style.clone().unwrap_or_default());
        let (segments, is_bare) =
            (shown_segments(scene, area)?, options.is_bare || !style.paints());
        let paper = &if is_bare { with_lines(&style) } else { &style }.scene().paper;
        let paper = paper.is_backdrop.then_some(paper.color);
        let separation =
            self.separation_of(scene).filter(|_| !is_bare).map(|it| it.cropped(window));
        let mut art = match is_bare {
            true => Art::bare(segments, area, paper),
            false => Art::whole(segments, separation.as_ref(), area, paper),
        };
        if art.groups.is_empty() {
            return Err("the frame has no visible lines to export".into());
        }
        art.ground = art.ground.filter(|_| !options.is_transparent);
        let mut losses =
            if style.paints() { left_out(&style) } else { vec!["the program's own shading"] };
        let is_unseparated =
            !is_bare && separation.is_none() && !self.losses.contains(&Loss::Separation);
        losses.extend(
            self.losses
                .iter()
                .chain(is_unseparated.then_some(&Loss::Separation))
                .map(|it| it.name()),
        );
        let warning = (!options.is_bare && !losses.is_empty())
            .then(|| format!("the vector art leaves out {}", losses.join("; ")));
        Ok((
            if is_pdf { pdf::encode(&art, options.page) } else { svg::encode(&art, options.page) },
            warning,
        ))
    }
}
