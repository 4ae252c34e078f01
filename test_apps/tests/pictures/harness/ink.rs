//! Finding and measuring ink. Each pen has a pure colour and the scenes have none of these, so a
//! pixel tells how much of it each pen covers.

use std::f32::consts::TAU;

use super::{Edges, Picture, Rect, Rgb, Segment, Vec2};

/// Coverage below this may be the tint of a surface.
const TINT: f32 = 0.2;
/// Some pixel across a line of the default width is covered at least this much.
const INKED: f32 = 0.5;
/// How far ink of the default widths may lie from its edge, in pixels.
const REACH: f32 = 4.0;

#[derive(Clone, Copy, Debug)]
pub enum Pen {
    Silhouette,
    Ridge,
    Valley,
    Border,
}

impl Pen {
    pub const ALL: [Self; 4] = [Self::Silhouette, Self::Ridge, Self::Valley, Self::Border];
    pub const OF_CUBE: [Self; 2] = [Self::Silhouette, Self::Ridge];

    pub(super) fn color_setting(self) -> &'static str {
        match self {
            Self::Silhouette => "silhouette.color=#ff0000",
            Self::Ridge => "ridge.color=#00ff00",
            Self::Valley => "valley.color=#0000ff",
            Self::Border => "border.color=#ff00ff",
        }
    }

    /// From 0 to 1, and exact over a grey ground.
    pub fn coverage(self, [red, green, blue]: Rgb) -> f32 {
        let (on, off) = match self {
            Self::Silhouette => (red, green.max(blue)),
            Self::Ridge => (green, red.max(blue)),
            Self::Valley => (blue, red.max(green)),
            Self::Border => (red.min(blue), green),
        };
        f32::from(on.saturating_sub(off)) / 255.0
    }
}

impl Picture {
    pub fn pixels_inked_by(&self, pens: &[Pen]) -> Vec<Vec2> {
        let inked = |&point: &Vec2| pens.iter().any(|pen| pen.coverage(self.at(point)) > TINT);
        Rect::WINDOW.pixels().filter(inked).collect()
    }

    /// In pixels, counting parts of pixels.
    pub fn ink_area(&self, pen: Pen) -> f32 {
        Rect::WINDOW.pixels().map(|point| pen.coverage(self.at(point))).sum()
    }

    /// The length in pixels of a pen's ink along a probe, averaged over its neighbours.
    pub fn run_length(&self, pen: Pen, probe: Segment) -> f32 {
        let beside = (probe.1 - probe.0).normalize().perp();
        let along =
            |shift: Vec2| probe.points().map(|p| pen.coverage(self.at(p + shift))).sum::<f32>();
        (-3..=3).map(|step| along(beside * step as f32)).sum::<f32>() / 7.0
    }

    /// The strongest coverage within two pixels.
    pub fn ink_near(&self, pens: &[Pen], point: Vec2) -> f32 {
        let around = Rect::new(point.x as i32 - 2, point.y as i32 - 2, 5, 5).pixels();
        let coverages = around.flat_map(|p| pens.iter().map(move |pen| pen.coverage(self.at(p))));
        coverages.fold(0.0, f32::max)
    }

    /// One of the pens runs along each edge, away from its ends.
    #[track_caller]
    pub fn assert_inked(&self, pens: &[Pen], edges: &[Segment]) {
        for point in edges.iter().flat_map(|edge| edge.trimmed().points()) {
            assert!(self.ink_near(pens, point) >= INKED, "{self}: no {pens:?} ink near {point}");
        }
    }

    /// The pens are found nowhere but along these edges.
    #[track_caller]
    pub fn assert_ink_only_on(&self, pens: &[Pen], edges: &[Segment]) {
        self.assert_ink_only_where(pens, |point| edges.iter().any(|e| e.distance(point) <= REACH));
    }

    #[track_caller]
    pub fn assert_no_ink(&self, pens: &[Pen]) {
        self.assert_ink_only_where(pens, |_| false);
    }

    #[track_caller]
    pub fn assert_ink_only_where(&self, pens: &[Pen], allowed: impl Fn(Vec2) -> bool) {
        let mut stray = self.pixels_inked_by(pens);
        stray.retain(|&point| !allowed(point));
        if let Some(&first) = stray.first() {
            let (count, color) = (stray.len(), self.at(first));
            panic!("{self}: {count} pixels of stray {pens:?} ink, the first {color:?} at {first}");
        }
    }

    /// Every ray from the centre meets one of the pens before it has gone so far.
    #[track_caller]
    pub fn assert_enclosed(&self, pens: &[Pen], center: Vec2, radius: f32) {
        const RAYS: u16 = 1440;
        for step in 0..RAYS {
            let end = center + Vec2::from_angle(TAU * f32::from(step) / f32::from(RAYS)) * radius;
            let inked = |point| pens.iter().any(|pen| pen.coverage(self.at(point)) >= INKED);
            let is_stopped = Segment(center, end).points().any(inked);
            assert!(is_stopped, "{self}: a gap in {pens:?} ink on the way from {center} to {end}");
        }
    }

    /// The cube's outline and three ridges, and no other line.
    #[track_caller]
    pub fn assert_cube_lines(&self, edges: &Edges) {
        self.assert_inked(&[Pen::Silhouette], &edges.silhouettes);
        self.assert_inked(&[Pen::Ridge], &edges.ridges);
        self.assert_ink_only_on(&[Pen::Silhouette], &edges.silhouettes);
        self.assert_ink_only_on(&[Pen::Ridge], &edges.ridges);
        self.assert_no_ink(&[Pen::Valley, Pen::Border]);
    }
}
