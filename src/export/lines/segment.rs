//! Pieces of line, and the pens and layers that they belong to.

use glam::{Vec2, Vec3};

use crate::lines::extract::LineKind;

/// A straight piece of a visible line, in the window.
#[derive(Clone, Copy, Debug)]
pub struct PenSegment {
    pub ends: [Vec2; 2],
    pub width: f32,
    pub pen: ExportPen,
}

impl PenSegment {
    pub fn part(&self, range: [f32; 2]) -> Self {
        let [start, end] = self.ends;
        let at = |t: f32| if t == 1.0 { end } else { start.lerp(end, t) };
        Self { ends: range.map(at), ..*self }
    }

    pub fn length(&self) -> f32 {
        self.ends[0].distance(self.ends[1])
    }

    /// Adds the stretches of the segment in which `is_hidden` is false. It takes a value of t.
    pub fn add_parts_unless(&self, is_hidden: impl Fn(f32) -> bool, parts: &mut Vec<Self>) {
        let (steps, mut step) = (self.length() as usize * 2 + 1, 0);
        let hidden =
            Vec::from_iter((0..steps).map(|at| is_hidden((at as f32 + 0.5) / steps as f32)));
        for stretch in hidden.chunk_by(bool::eq) {
            let range = [step, step + stretch.len()].map(|step| step as f32 / steps as f32);
            parts.extend((!stretch[0]).then(|| self.part(range)));
            step += stretch.len();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportPen {
    pub kind: LayerKind,
    pub color: Vec3,
    pub opacity: f32,
}

/// The layers of vector art, from the bottom up. A plotter's pens are set by these numbers, so they must
/// never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum LayerKind {
    Paper = 1,
    Fill,
    Marks,
    Texture,
    Hidden,
    Suggestive,
    Mesh,
    Material,
    Border,
    Valley,
    Ridge,
    Silhouette,
    Program,
    Dimensions,
}

impl LayerKind {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

impl From<LineKind> for LayerKind {
    fn from(kind: LineKind) -> Self {
        match kind {
            LineKind::Silhouette => Self::Silhouette,
            LineKind::Ridge => Self::Ridge,
            LineKind::Valley => Self::Valley,
            LineKind::Border => Self::Border,
            LineKind::Material => Self::Material,
            LineKind::Mesh => Self::Mesh,
            LineKind::Suggestive => Self::Suggestive,
        }
    }
}
