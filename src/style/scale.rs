//! Fits a style's sizes to the picture, so that a large picture is the same drawing, only sharper.

use std::sync::Arc;

use super::look::{Lines, Technique, Units};
use super::{Look, Style};

/// A picture whose shorter side is at most this many pixels gets the sizes as they are written.
const PLAIN_SIDE: f32 = 600.0;
/// The factor goes up in steps of one over this, so that a window being resized needs few shaders.
const STEPS: f32 = 10.0;
/// The largest picture that a dump or an export can have needs no more.
const LARGEST_FACTOR: f32 = 30.0;

type Size = fn(&mut Look) -> &mut f32;

/// The keys that are in pixels. The first [`PENS`] are the widths of the main lines.
const SIZES: [(&str, Size); 16] = [
    ("silhouette.width", |it| &mut it.lines.silhouette.width),
    ("ridge.width", |it| &mut it.lines.ridge.width),
    ("valley.width", |it| &mut it.lines.valley.width),
    ("border.width", |it| &mut it.lines.border.width),
    ("material.width", |it| &mut it.lines.material.width),
    ("mesh.width", |it| &mut it.lines.mesh.width),
    ("suggestive.width", |it| &mut it.lines.suggestive_width),
    ("sketch.offset", |it| &mut it.lines.sketch_offset),
    ("image.width", |it| &mut it.lines.image_width),
    ("strokes.tolerance", |it| &mut it.lines.strokes.tolerance),
    ("strokes.length", |it| &mut it.lines.strokes.length),
    ("strokes.shortest", |it| &mut it.lines.strokes.shortest),
    ("strokes.jitter", |it| &mut it.lines.strokes.jitter),
    ("strokes.overshoot", |it| &mut it.lines.strokes.overshoot),
    ("cel.ink_width", |it| &mut it.cel.ink.width),
    ("marks.spacing", |it| &mut it.marks.spacing),
];
const PENS: usize = 6;
/// The other keys that switch something automatic off when a user gives them.
const OVERRULING: [&str; 4] = ["ridge.angle", "valley.angle", "tone.exposure", "tone.adaptation"];

/// The bit that a key has in [`Look::given`], or zero if the key needs none.
pub(super) fn given_bit(key: &str) -> u32 {
    SIZES.iter().map(|it| it.0).chain(OVERRULING).position(|it| it == key).map_or(0, |at| 1 << at)
}

/// How much the presets' sizes grow in a picture whose shorter side has this many pixels.
pub(crate) fn factor_for(side: i32) -> f32 {
    ((side as f32 / PLAIN_SIDE * STEPS).round() / STEPS).clamp(1.0, LARGEST_FACTOR)
}

impl Style {
    /// The style with its sizes in the picture's own pixels. `factor` is from [`factor_for`].
    pub(crate) fn scaled(self: &Arc<Self>, factor: f32) -> Arc<Self> {
        if !self.paints() {
            return self.clone();
        }
        let mut style = Self::clone(self);
        let by_key = style.scene().lines.scale;
        style.preset_looks.values_mut().for_each(|look| look.lines.scale = by_key);
        let looks = style.looks.iter_mut().chain(style.preset_looks.values_mut());
        for look in looks {
            look.scale_sizes(factor);
            // A user's GLSL may need the keys to be constants.
            look.is_tuned = self.is_tuned && look.technique != Technique::Custom;
        }
        // A rule gives its draws a preset's look for models.
        let of_models = style.looks[..1].iter_mut().chain(style.preset_looks.values_mut());
        of_models.for_each(Look::emphasise_outlines);
        Arc::new(style)
    }
}

impl Look {
    pub(crate) fn has_given_angles(&self) -> bool {
        const ANGLES: u32 = 0b11 << SIZES.len();
        self.given & ANGLES != 0
    }

    pub(crate) fn adaptation(&self) -> f32 {
        const EXPOSURE: u32 = 1 << (SIZES.len() + 2);
        let is_fixed = self.given & (EXPOSURE | EXPOSURE << 1) == EXPOSURE;
        if is_fixed { 0.0 } else { self.tone.adaptation }
    }

    fn emphasise_outlines(&mut self) {
        let Lines { silhouette, border, emphasis, .. } = &mut self.lines;
        for (key, pen) in [("silhouette.width", silhouette), ("border.width", border)] {
            pen.width *= if self.given & given_bit(key) == 0 { *emphasis } else { 1.0 };
        }
    }

    fn scale_sizes(&mut self, factor: f32) {
        let (fixed, by_key, outline) = (self.given, self.lines.scale, self.lines.silhouette);
        let factor_of = |bits: u32| if fixed & bits == 0 { factor * by_key } else { by_key };
        for (at, (_, size)) in SIZES.iter().enumerate() {
            *size(self) *= factor_of(1 << at);
        }
        if self.lines.silhouette_units == Units::World {
            self.lines.silhouette.width = outline.width * by_key;
        }
        // A width that a user has given must not be thinned as a wider one would be.
        self.lines.scale = factor_of((1 << PENS) - 1);
        self.marks.scale = factor_of(given_bit("marks.spacing"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scaled(name: &str, settings: &str, side: i32) -> Look {
        Arc::new(Style::parse(name, settings).0).scaled(factor_for(side)).scene().clone()
    }

    #[test]
    fn every_size_is_a_key() {
        assert!(SIZES.iter().all(|it| Style::default().value(it.0).is_some()));
    }

    #[test]
    fn a_presets_sizes_grow_with_the_picture_and_never_shrink() {
        let widths = [200, 600, 1200].map(|side| scaled("gooch", "", side).lines.silhouette.width);
        assert_eq!(widths, [2.0, 2.0, 4.0]);
    }

    #[test]
    fn a_size_that_a_user_gives_follows_only_the_key() {
        let look = scaled("gooch", "silhouette.width=2,lines.scale=1.5", 1200);
        assert_eq!([look.lines.silhouette.width, look.lines.ridge.width], [3.0, 4.5]);
    }

    #[test]
    fn a_saved_style_keeps_a_size_that_equals_the_presets() {
        let text = Style::parse("gooch", "ridge.width=1.5").0.file_text("".as_ref());
        assert_eq!(text, "extends = \"gooch\"\n\nridge.width = 1.5\n");
    }
}
