//! What is kept of a stretch between its end and its styling.

use crate::programmable::CapturedScene;
use crate::scene::{ImageDrawing, MOST_HELD};

/// The stretch's light, and its depths if it is held, are in the scratch textures of its slot.
pub struct EndedStretch {
    pub image: ImageDrawing,
    pub captured: Option<CapturedScene>,
    /// The level of exposure that suits the captured light, if it has been metered.
    pub level: Option<f32>,
    pub has_details: bool,
}

impl EndedStretch {
    /// A stretch that is styled at once has the slot after those that are held.
    pub fn slot(&self) -> u8 {
        self.image.slot.unwrap_or(MOST_HELD)
    }
}
