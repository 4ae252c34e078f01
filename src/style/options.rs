//! The one table of style keys.

use super::Style;
use super::value::Field::{self, Color, ColorOrNone, Number, Switch, Units};

pub struct StyleOption {
    pub key: &'static str,
    pub help: &'static str,
    pub(super) field: fn(&mut Style) -> Field<'_>,
}

impl StyleOption {
    /// The value in the default style, as a user would write it.
    pub fn default_value(&self) -> String {
        (self.field)(&mut Style::default()).to_string()
    }

    /// The values that the key takes, in words.
    pub fn accepts(&self) -> String {
        (self.field)(&mut Style::default()).accepts()
    }
}

const fn option(
    key: &'static str,
    field: fn(&mut Style) -> Field<'_>,
    help: &'static str,
) -> StyleOption {
    StyleOption { key, help, field }
}

const WIDEST: f32 = 64.0;

#[rustfmt::skip]
pub const OPTIONS: &[StyleOption] = &[
    option("silhouette.width", |s| Number(&mut s.silhouette.width, 0.0, WIDEST),
        "Width of outlines; 0 draws none"),
    option("silhouette.units", |s| Units(&mut s.silhouette_units),
        "Unit of that width; world units shrink with distance"),
    option("silhouette.color", |s| Color(&mut s.silhouette.color),
        "Colour of outlines"),
    option("ridge.width", |s| Number(&mut s.ridge.width, 0.0, WIDEST),
        "Width in pixels of lines on convex creases"),
    option("ridge.color", |s| Color(&mut s.ridge.color),
        "Colour of ridges"),
    option("ridge.angle", |s| Number(&mut s.ridge_angle, 0.0, 180.0),
        "Degrees that a surface must bend to make a ridge"),
    option("valley.width", |s| Number(&mut s.valley.width, 0.0, WIDEST),
        "Width in pixels of lines in concave creases"),
    option("valley.color", |s| Color(&mut s.valley.color),
        "Colour of valleys"),
    option("valley.angle", |s| Number(&mut s.valley_angle, 0.0, 180.0),
        "Degrees that a surface must bend to make a valley"),
    option("border.width", |s| Number(&mut s.border.width, 0.0, WIDEST),
        "Width in pixels of lines where a surface ends"),
    option("border.color", |s| Color(&mut s.border.color),
        "Colour of borders"),
    option("lines.thinning", |s| Switch(&mut s.thinning),
        "Thin the lines of tiny objects, and creases that crowd together"),
    option("shadow.threshold", |s| Number(&mut s.shadow_threshold, 0.0, 1.0),
        "Tones below this are in shadow"),
    option("shadow.color", |s| Color(&mut s.shadow_color),
        "Multiplies the base colour in shadow"),
    option("normal.color", |s| Color(&mut s.normal_color),
        "Multiplies the base colour between the thresholds"),
    option("highlight.threshold", |s| Number(&mut s.highlight_threshold, 0.0, 1.0),
        "Tones above this are highlights"),
    option("highlight.color", |s| Color(&mut s.highlight_color),
        "Multiplies the base colour in highlights"),
    option("highlight.gain", |s| Number(&mut s.highlight_gain, 0.0, 2.0),
        "Multiplies the highlight colour"),
    option("tone.exposure", |s| Number(&mut s.exposure, 0.0, 16.0),
        "Multiplies the light in lightmaps and vertex colours"),
    option("smooth.angle", |s| Number(&mut s.smooth_angle, 0.0, 180.0),
        "Rebuilt normals are smooth across bends of fewer degrees"),
    option("texture.simplify", |s| Number(&mut s.simplify, 0.0, 1.0),
        "How far textures are flattened; 0 keeps them"),
    option("backdrop.color", |s| ColorOrNone(&mut s.backdrop),
        "Replaces a near-black clear colour behind styled surfaces"),
];
