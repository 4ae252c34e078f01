//! Adapts the exposure to the light in a scene, as an eye does.
//!
//! The *level* is the natural logarithm of the factor that would bring the scene's mean light to
//! [`EVEN_LIGHT`]. It is the same in every style. It is never below zero, since a scene that is dimmed
//! loses its highlights.

mod lightmaps;
mod samples;

use crate::gl::{Gl, Overrides, var};
use crate::math::Rect;
use crate::picture::color_of;
use crate::scene::{View, brightness};
use crate::state::Textures;
use crate::style::Look;
use lightmaps::Lightmaps;

/// The light that needs no adaptation. It lies between the shadow and the highlight of every preset.
const EVEN_LIGHT: f32 = 0.36;
/// The brightness of a typical texture in that light.
const EVEN_COLOR: f32 = 0.3;
/// Less light than this counts as this much, so that a black corner does not rule the mean.
const LEAST_LIGHT: f32 = 0.02;
const GREATEST_GAIN: f32 = 5.0;
/// The scene is metered in one of this many frames.
const METER_EVERY: u64 = 8;
/// The most unfinished views that are metered in a frame, since sync points may come at every object.
const MOST_GUESSES: u32 = 4;
/// The level rests until the scene differs from it by this much, so a flickering torch changes nothing.
const DEAD_ZONE: f32 = 0.15;
/// In each frame the level moves by this share of the way that is left, and by this much at most.
const PACE: (f32, f32) = (0.04, 0.012);
/// How many rows of captured light are read.
const CAPTURED_ROWS: i32 = 5;
/// Captured light is multiplied by this, as in `image.frag`.
const CAPTURED_SCALE: f32 = 0.6;

#[derive(Default)]
pub struct Exposure {
    /// `None` until the end of a scene's first frame, which is exposed for its own light.
    level: Option<f32>,
    wanted: f32,
    /// This frame's readings: the sum of their levels times their areas, and their area.
    readings: (f32, f32),
    /// The level for a scene's first frame, from as much of it as has been metered.
    first_level: f32,
    /// How many unfinished views have been metered in this frame.
    guesses: u32,
    frame: u64,
    /// The last frame that had a reading.
    read_in: u64,
    lightmaps: Lightmaps,
}

impl Exposure {
    /// The factor by which a look multiplies the program's light.
    pub fn gain(&self, look: &Look) -> f32 {
        let level = self.level.unwrap_or(self.first_level);
        (level * look.adaptation()).exp().min(GREATEST_GAIN)
    }

    /// Meters what there is of a view before a surface is painted, if there is no level yet.
    pub fn meter_if_new(&mut self, gl: Gl, view: &View, program_textures: &Textures) {
        if self.level.is_none() && self.guesses < MOST_GUESSES {
            let (readings, guesses) = (self.readings, self.guesses + 1);
            self.meter(gl, view, program_textures);
            // The view will be counted when it has ended.
            (self.readings, self.guesses) = (readings, guesses);
        }
    }

    /// Meters a view that has ended, for the frames to come.
    pub fn meter_if_due(&mut self, gl: Gl, view: &View, program_textures: &Textures) {
        if self.is_due() {
            self.meter(gl, view, program_textures);
        }
    }

    fn is_due(&self) -> bool {
        self.level.is_none() || self.frame.is_multiple_of(METER_EVERY)
    }

    fn meter(&mut self, gl: Gl, view: &View, program_textures: &Textures) {
        let Some(viewport) = view.subpasses.first().map(|it| it.raster.viewport) else { return };
        let lights = samples::lights(view, |texture, at| {
            self.lightmaps.light_at(gl, program_textures, texture, at)
        });
        self.note(level_of(lights.into_iter().map(|it| it.unwrap_or(EVEN_LIGHT))), viewport);
    }

    /// The level that suits the captured light in the framebuffer that is read. `None` if none is due.
    pub fn read_captured(&self, gl: Gl, area: Rect) -> Option<f32> {
        let light = |pixel| match brightness_of(pixel) {
            0.0 => EVEN_LIGHT,
            light => light * CAPTURED_SCALE,
        };
        self.is_due().then(|| level_of(sampled_pixels(gl, area).map(light)))
    }

    /// As [`Self::read_captured`], from the drawn colours of a picture whose light is not known.
    pub fn read_colors(&self, gl: Gl, area: Rect) -> Option<f32> {
        let mut overrides = self.is_due().then(|| Overrides::new(gl))?;
        overrides.read_what_is_drawn();
        gl.can_read_colors().then_some(())?;
        overrides.buffer(var::READ_BUFFER, gl.get(var::DRAW_BUFFER), Gl::ReadBuffer);
        // A plain background or a flat colour says nothing of the light.
        let light = |pair: &[[u8; 4]]| match pair[0] == pair[1] {
            true => EVEN_LIGHT,
            false => brightness_of(pair[0]) * EVEN_LIGHT / EVEN_COLOR,
        };
        Some(level_of(Vec::from_iter(sampled_pixels(gl, area)).windows(2).map(light)))
    }

    /// Counts a reading of the level, for a part of the picture.
    pub fn note(&mut self, level: f32, area: Rect) {
        let ((sum, total), area) = (self.readings, area.width as f32 * area.height as f32);
        if level.is_finite() {
            self.readings = (sum + level * area, total + area);
            self.first_level = self.reading().unwrap_or(0.0);
        }
    }

    fn reading(&self) -> Option<f32> {
        Some(self.readings.0 / self.readings.1).filter(|it| it.is_finite())
    }

    pub fn forget_texture(&mut self, name: u32) {
        self.lightmaps.forget(name);
    }

    pub fn next_frame(&mut self) {
        match self.reading() {
            Some(reading) => {
                let level = *self.level.get_or_insert(reading);
                // A scene that needs no gain ends up with none.
                let slack = DEAD_ZONE.min(reading);
                self.wanted = reading + (level - reading).clamp(-slack, slack);
                self.read_in = self.frame;
            }
            // What follows a menu or a loading screen is a new scene.
            None if self.frame - self.read_in > 2 * METER_EVERY => self.level = None,
            None => {}
        }
        if let Some(level) = &mut self.level {
            let step = ((self.wanted - *level) * PACE.0).clamp(-PACE.1, PACE.1);
            // The level must come to rest, so that a still scene gives identical frames.
            *level += if step.abs() > 0.001 { step } else { 0.0 };
        }
        self.frame += 1;
        (self.readings, self.first_level, self.guesses) = Default::default();
    }
}

/// Some pixels from a few rows of the framebuffer that is read.
fn sampled_pixels(gl: Gl, area: Rect) -> impl Iterator<Item = [u8; 4]> {
    let row = move |at: i32| {
        let y = area.y + area.height * (2 * at + 1) / (2 * CAPTURED_ROWS);
        gl.read_image(Rect { y, height: 1, ..area }).pixels
    };
    (0..CAPTURED_ROWS).flat_map(row).step_by(16)
}

fn brightness_of(pixel: [u8; 4]) -> f32 {
    brightness(color_of(&pixel).truncate())
}

fn level_of(lights: impl Iterator<Item = f32>) -> f32 {
    let levels = lights.map(|light| (EVEN_LIGHT / light.max(LEAST_LIGHT)).ln());
    let (sum, count) = levels.fold((0.0, 0.0), |(sum, count), it| (sum + it, count + 1.0));
    f32::max(sum / count, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::style::Style;

    /// The gain in each frame of a scene with these mean lights. `None` is a frame with no 3D view.
    fn gains(settings: &str, lights: impl Iterator<Item = Option<f32>>) -> Vec<f32> {
        let (mut exposure, style) = (Exposure::default(), Style::parse("", settings).0);
        let frame = |light: Option<f32>| {
            if let Some(light) = light.filter(|_| exposure.is_due()) {
                exposure.note(level_of([light].into_iter()), [0, 0, 10, 10].into());
            }
            let gain = exposure.gain(style.scene());
            exposure.next_frame();
            gain
        };
        lights.map(frame).collect()
    }

    #[test]
    fn a_step_into_the_dark_is_followed_slowly_and_to_a_rest() {
        let lights = (0..400).map(|at| Some(if at < 20 { EVEN_LIGHT } else { EVEN_LIGHT / 4.0 }));
        let gains = gains("tone.adaptation=1", lights);
        assert!(gains.windows(2).all(|it| (1.0..1.0125).contains(&(it[1] / it[0]))));
        assert_eq!((gains[19], gains[300]), (1.0, gains[399]));
        assert!((3.3..4.0).contains(&gains[399]), "{}", gains[399]);
    }

    #[test]
    fn a_flickering_light_does_not_pump() {
        let gains = gains("", (0..300).map(|at| Some(0.1 + 0.01 * (at as f32 * 0.1).sin())));
        assert!(gains[0] > 1.8 && gains.iter().all(|&it| it == gains[0]));
    }

    #[test]
    fn the_scene_after_a_menu_is_exposed_at_once() {
        let lights =
            (0..60).map(|at| [Some(EVEN_LIGHT), None, None, None, Some(0.09), None][at / 10]);
        assert!((gains("tone.adaptation=1", lights)[40] - 4.0).abs() < 1e-3);
    }

    #[test]
    fn an_exposure_that_a_user_gives_is_not_adapted_unless_they_ask() {
        let first = |settings| gains(settings, [Some(0.09)].into_iter())[0];
        assert_eq!(first("tone.exposure=2"), 1.0);
        assert!(first("tone.exposure=2,tone.adaptation=1") > 3.9);
    }
}
