//! The visible lines of a subpass, before they are joined into strokes.

use glam::{Vec2, Vec3};

use crate::lines::extract::LineKind;

/// A straight piece of a visible line, in the window.
#[derive(Clone, Copy, Debug)]
pub struct PenSegment {
    pub ends: [Vec2; 2],
    pub width: f32,
    pub nib: ExportPen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportPen {
    pub kind: LineKind,
    pub color: Vec3,
    pub opacity: f32,
    /// The colour that the style lays under it.
    pub paper: Option<Vec3>,
}
