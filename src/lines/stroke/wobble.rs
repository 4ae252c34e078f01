//! The unsteadiness of a hand, seeded by geometry: a point of an object wobbles the same way in
//! every frame, and a small move changes it little.

use glam::{Vec3, Vec4};

/// The least distance from one crest to the next, in pixels.
const WAVELENGTH: f32 = 70.0;

/// Four independent values, mostly between -1 and 1. `anchor` is the point on its object, and
/// `pixel` the size of a pixel there.
pub fn wobble(anchor: Vec3, pixel: f32, pass: u32) -> Vec4 {
    // Two octaves fade into each other, so the wavelength on screen holds at any distance.
    let octave = (pixel * WAVELENGTH).log2();
    let waves = |octave: f32| {
        let at = anchor / octave.exp2();
        let phase = Vec4::new(0.13, 0.47, 0.71, 0.29) * (octave * 2.3 + pass as f32 * 5.7 + 1.0);
        let first = Vec4::new(0.8, -0.5, 0.3, 0.6) * at.x
            + Vec4::new(0.5, 0.8, -0.7, 0.4) * at.y
            + Vec4::new(-0.4, 0.4, 0.7, 0.8) * at.z;
        let second = Vec4::new(-0.3, 1.1, 0.9, -1.2) * at.x
            + Vec4::new(1.2, -0.4, 0.8, 0.7) * at.y
            + Vec4::new(0.9, 1.0, -0.6, 0.5) * at.z;
        0.65 * wave(first + phase) + 0.45 * wave(second - phase * 1.7)
    };
    let blend = octave - octave.floor();
    waves(octave.floor()) * (1.0 - blend).sqrt() + waves(octave.floor() + 1.0) * blend.sqrt()
}

/// A cheap approximation of a sine wave with a period of 1.
fn wave(at: Vec4) -> Vec4 {
    let triangle = (at - at.floor() - 0.5).abs() * 4.0 - 1.0;
    triangle * (1.5 - 0.5 * triangle * triangle)
}
