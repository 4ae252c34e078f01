//! The visible lines of a subpass, before they are joined into strokes.

use glam::{Vec2, Vec3};

use crate::lines::extract::LineKind;

/// A straight piece of a visible line, in the window.
#[derive(Clone, Copy, Debug)]
pub struct PenSegment {
    pub ends: [Vec2; 2],
    pub width: f32,
    pub pen: ExportPen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportPen {
    pub kind: LineKind,
    pub color: Vec3,
    pub opacity: f32,
    /// The colour of the paper, if the style lays paper under the scene.
    pub paper: Option<Vec3>,
}
