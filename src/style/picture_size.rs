//! Follows the size of the picture, to which a style's sizes are fitted.

use crate::math::Rect;

/// The shorter sides of the viewports that have had 3D drawing.
#[derive(Clone, Copy, Default)]
struct Sides {
    first: Option<i32>,
    largest: i32,
}

#[derive(Default)]
pub struct PictureSize {
    this_frame: Sides,
    last_frame: Sides,
}

impl PictureSize {
    /// Notes a viewport with 3D drawing, and returns the picture's shorter side. An inset that comes
    /// before the scene goes by the last frame, unless the window has changed since.
    pub fn note(&mut self, viewport: Rect) -> i32 {
        let (side, now) = (viewport.width.min(viewport.height), &mut self.this_frame);
        now.largest = now.largest.max(side);
        let is_steady = Some(*now.first.get_or_insert(side)) == self.last_frame.first;
        if is_steady { now.largest.max(self.last_frame.largest) } else { now.largest }
    }

    pub fn next_frame(&mut self) {
        if self.this_frame.first.is_some() {
            self.last_frame = std::mem::take(&mut self.this_frame);
        }
    }
}

#[test]
fn an_inset_has_the_size_of_its_scene_and_a_new_window_its_own() {
    let mut size = PictureSize::default();
    let mut frame = |sides: &[i32]| {
        size.next_frame();
        Vec::from_iter(sides.iter().map(|&side| size.note([0, 0, 2 * side, side].into())))
    };
    assert_eq!(frame(&[100, 900, 50]), [100, 900, 900]);
    assert_eq!(frame(&[100, 900, 50]), [900; 3]);
    assert_eq!(frame(&[700]), [700]);
}
