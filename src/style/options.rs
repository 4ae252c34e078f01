//! The one table of style keys. It drives parsing, help, the reference page, and the constants
//! that shaders see.

use std::path::Path;

use glam::Vec4;

use super::error::nearest;
use super::look::{LineTechnique, Technique};
use super::value::Field::{self, *};
use super::value::{Kind, Refusal, Word};
use super::{Look, SCOPES, StyleError, SurfaceClass};

pub struct StyleOption {
    pub key: &'static str,
    pub default: &'static str,
    pub help: &'static str,
    field: fn(&mut Look) -> Field<'_>,
}

impl StyleOption {
    /// The values that the key takes, in words.
    pub fn accepts(&self) -> String {
        (self.field)(&mut Look::default()).accepts()
    }

    pub fn kind(&self) -> Kind {
        (self.field)(&mut Look::default()).kind()
    }

    pub(super) fn value(&self, look: &Look) -> String {
        (self.field)(&mut look.clone()).text()
    }

    /// Whether the key cannot differ between walls and models.
    pub fn is_for_whole_scene(&self) -> bool {
        ["picture.", "paper.", "backdrop."].iter().any(|it| self.key.starts_with(it))
    }

    pub(super) fn takes_as_path(&self, value: &str) -> bool {
        (self.field)(&mut Look::default()).takes_as_path(value)
    }

    pub(super) fn set(&self, look: &mut Look, value: &str, folder: &Path) -> Result<(), Refusal> {
        let field = (self.field)(look);
        let is_glsl = matches!(field, Glsl(_));
        field.set(value, folder)?;
        if is_glsl && look.glsl.is_some() {
            look.technique = Technique::Custom;
        }
        Ok(())
    }
}

impl Look {
    /// Every key as a GLSL constant, with `_` for its dot. While the look is being tuned, its numbers and
    /// colours come from the uniform `tuned_keys` instead.
    pub(crate) fn glsl_constants(&self) -> String {
        let (mut look, count) = (self.clone(), OPTIONS.len() + 1);
        let keys = OPTIONS.iter().enumerate().map(|(at, it)| {
            let (field, name) = ((it.field)(&mut look), it.key.replace('.', "_"));
            match field {
                Number(..) if self.is_tuned => format!("#define {name} tuned_keys[{at}].x\n"),
                Color(_) if self.is_tuned => format!("#define {name} tuned_keys[{at}].rgb\n"),
                ColorOrNone(color) if self.is_tuned => {
                    format!(
                        "#define {name} tuned_keys[{at}].rgb\nconst bool has_{name} = {};\n",
                        color.is_some()
                    )
                }
                field => field.glsl(&name),
            }
        });
        String::from_iter(keys)
            + &match self.is_tuned {
                true => format!(
                    "uniform vec4 tuned_keys[{count}];\n#define marks_scale tuned_keys[{}].x\n",
                    count - 1
                ),
                false => format!("const float marks_scale = {:?};\n", self.marks.scale),
            }
    }

    /// The values for the uniform `tuned_keys`.
    pub(crate) fn tuned_keys(&self) -> Vec<Vec4> {
        let mut look = self.clone();
        let values = OPTIONS.iter().map(|it| match (it.field)(&mut look) {
            Number(value, ..) => Vec4::splat(*value),
            Color(color) => color.extend(1.0),
            ColorOrNone(color) => color.unwrap_or_default().extend(1.0),
            _ => Vec4::ZERO,
        });
        values.chain([Vec4::splat(self.marks.scale)]).collect()
    }
}

pub(super) fn default_look() -> Look {
    let mut look = Look::default();
    look.marks.scale = 1.0;
    for option in OPTIONS {
        let set = option.set(&mut look, option.default, Path::new(""));
        debug_assert!(set.is_ok(), "{}", option.key);
    }
    look
}

/// A key as the table spells it.
pub(crate) fn spelled(key: &str) -> String {
    key.to_lowercase().replace("colour", "color").replace('-', "_")
}

/// The option that a key names, and the class that it is limited to.
pub(super) fn find(key: &str) -> Result<(Option<SurfaceClass>, &'static StyleOption), StyleError> {
    let spelled = spelled(key);
    let scope = SCOPES.iter().find(|(prefix, _)| spelled.starts_with(prefix));
    let name = &spelled[scope.map_or(0, |(prefix, _)| prefix.len())..];
    match OPTIONS.iter().find(|option| option.key == name) {
        None => Err(unknown_key(key, &spelled)),
        Some(option) if scope.is_some() && option.is_for_whole_scene() => Err(StyleError::new(
            format!("{key:?} cannot differ between walls and models"),
            Some(name),
        )),
        Some(option) => Ok((scope.map(|&(_, class)| class), option)),
    }
}

const fn option(
    key: &'static str,
    default: &'static str,
    field: fn(&mut Look) -> Field<'_>,
    help: &'static str,
) -> StyleOption {
    StyleOption { key, default, help, field }
}

const INK: &str = "#0c0a12";
const WIDEST: f32 = 64.0;

#[rustfmt::skip]
pub const OPTIONS: &[StyleOption] = &[
    option("surface.technique", "bands", |s| Choice(&mut s.technique),
        "How surfaces are shaded"),
    option("surface.glsl", "none", |s| Glsl(&mut s.glsl),
        "Your own `shade` function; giving one chooses the technique `custom`"),

    option("lines.technique", "faces",
        |s| Choices(&mut s.lines.techniques.0, LineTechnique::default().words()),
        "How lines are found and drawn"),
    option("lines.scale", "1", |s| Number(&mut s.lines.scale, 0.25, 8.0),
        "Multiplies every size in pixels: of lines, of marks and of the paper's grain"),
    option("silhouette.width", "2.5", |s| Number(&mut s.lines.silhouette.width, 0.0, WIDEST),
        "Width of outlines; 0 draws none"),
    option("silhouette.units", "pixels", |s| Choice(&mut s.lines.silhouette_units),
        "Unit of silhouette.width; a width in world units shrinks with distance"),
    option("silhouette.color", INK, |s| Color(&mut s.lines.silhouette.color),
        "Colour of outlines"),
    option("silhouette.emphasis", "1.3", |s| Number(&mut s.lines.emphasis, 1.0, 4.0),
        "Multiplies the widths that a preset gives to the outlines and borders of models"),
    option("ridge.width", "1.75", |s| Number(&mut s.lines.ridge.width, 0.0, WIDEST),
        "Width in pixels of lines on convex creases"),
    option("ridge.color", INK, |s| Color(&mut s.lines.ridge.color),
        "Colour of ridges"),
    option("ridge.angle", "40", |s| Number(&mut s.lines.ridge_angle, 0.0, 180.0),
        "Degrees between face normals that make a ridge; doubled where the program shades smoothly"),
    option("valley.width", "1.75", |s| Number(&mut s.lines.valley.width, 0.0, WIDEST),
        "Width in pixels of lines in concave creases"),
    option("valley.color", INK, |s| Color(&mut s.lines.valley.color),
        "Colour of valleys"),
    option("valley.angle", "40", |s| Number(&mut s.lines.valley_angle, 0.0, 180.0),
        "The same as ridge.angle, for valleys"),
    option("border.width", "2", |s| Number(&mut s.lines.border.width, 0.0, WIDEST),
        "Width in pixels of lines where a surface ends"),
    option("border.color", INK, |s| Color(&mut s.lines.border.color),
        "Colour of borders"),
    option("material.width", "0", |s| Number(&mut s.lines.material.width, 0.0, WIDEST),
        "Width in pixels of lines between two textures or colours"),
    option("material.color", INK, |s| Color(&mut s.lines.material.color),
        "Colour of lines between two textures or colours"),
    option("mesh.width", "0", |s| Number(&mut s.lines.mesh.width, 0.0, WIDEST),
        "Width in pixels of lines on all triangle edges that have no other kind of line"),
    option("mesh.color", INK, |s| Color(&mut s.lines.mesh.color),
        "Colour of mesh lines"),
    option("suggestive.width", "0", |s| Number(&mut s.lines.suggestive_width, 0.0, WIDEST),
        "Width in pixels of lines where a smooth surface nearly turns away, in the colour of outlines"),
    option("suggestive.detail", "0.5", |s| Number(&mut s.lines.suggestive_detail, 0.0, 1.0),
        "Higher values give suggestive lines to gentler forms"),
    option("lines.crossings", "true", |s| Switch(&mut s.lines.has_crossings),
        "Draw a line where surfaces pass through each other: a border on a model, and else a valley"),
    option("lines.opacity", "1", |s| Number(&mut s.lines.opacity, 0.0, 1.0),
        "Opacity of all lines"),
    option("lines.thinning", "true", |s| Switch(&mut s.lines.thinning),
        "Thin the lines of tiny objects, and lines that crowd together"),

    option("lines.fade", "0", |s| Number(&mut s.lines.fade, 0.0, 1.0),
        "How much the farthest lines fade"),
    option("lines.hidden", "none", |s| Choice(&mut s.lines.hidden),
        "strokes: how hidden edges are drawn"),
    option("sketch.offset", "1.5", |s| Number(&mut s.lines.sketch_offset, 0.0, 8.0),
        "Offset in pixels of each of the three lines of a sketched edge"),
    option("rim.threshold", "0.5", |s| Number(&mut s.lines.rim_threshold, 0.0, 1.0),
        "No rim is drawn where the cosine between normal and view direction is above this"),
    option("image.width", "2", |s| Number(&mut s.lines.image_width, 0.0, 16.0),
        "Width in pixels of image-space edges, which take the silhouette and ridge colours"),
    option("image.angle", "35", |s| Number(&mut s.lines.image_angle, 1.0, 180.0),
        "Degrees between normals that make an image-space edge"),
    option("strokes.tolerance", "0.15", |s| Number(&mut s.lines.strokes.tolerance, 0.0, 16.0),
        "How many pixels a stroke may move when it is simplified"),
    option("strokes.corner", "50", |s| Number(&mut s.lines.strokes.corner, 0.0, 180.0),
        "A stroke is split where it turns by more than this many degrees"),
    option("strokes.length", "10000", |s| Number(&mut s.lines.strokes.length, 16.0, 10000.0),
        "A stroke is split before it is this many pixels long"),
    option("strokes.shortest", "8", |s| Number(&mut s.lines.strokes.shortest, 0.0, 256.0),
        "A stroke that meets no other fades out at about this many pixels long"),
    option("strokes.passes", "1", |s| Count(&mut s.lines.strokes.passes, 1, 8),
        "How many times each stroke is drawn"),
    option("strokes.thin", "0.6", |s| Number(&mut s.lines.strokes.thin, 0.0, 1.0),
        "Width of a stroke's later passes, relative to its first"),
    option("strokes.jitter", "0", |s| Number(&mut s.lines.strokes.jitter, 0.0, 16.0),
        "How many pixels a stroke's later passes wobble by; the first wobbles half as far"),
    option("strokes.overshoot", "0", |s| Number(&mut s.lines.strokes.overshoot, 0.0, 64.0),
        "Pixels that a stroke runs past its ends"),
    option("strokes.taper", "0", |s| Number(&mut s.lines.strokes.taper, 0.0, 1.0),
        "How much a stroke narrows towards its ends"),
    option("strokes.light", "0", |s| Number(&mut s.lines.strokes.light, 0.0, 1.0),
        "How much a stroke narrows on the side facing the light, and widens on the other"),
    option("strokes.perspective", "0", |s| Number(&mut s.lines.strokes.perspective, 0.0, 1.0),
        "How much strokes widen as they get nearer"),
    option("strokes.thinnest", "0.5", |s| Number(&mut s.lines.strokes.thinnest, 0.0, 1.0),
        "The smallest factor by which strokes.perspective multiplies a width"),
    option("strokes.thickest", "1.8", |s| Number(&mut s.lines.strokes.thickest, 1.0, 8.0),
        "The largest factor by which strokes.perspective multiplies a width"),
    option("strokes.brush", "none", |s| Choice(&mut s.lines.strokes.brush),
        "A built-in texture along strokes"),
    option("strokes.image", "none", |s| Picture(&mut s.lines.strokes.image),
        "Your own stroke texture, dark on white; its first and last quarters are the end caps"),
    option("strokes.dimensions", "0", |s| Count(&mut s.lines.strokes.dimensions, 0, 32),
        "How many long edges get a dimension line"),

    option("tone.exposure", "1", |s| Number(&mut s.tone.exposure, 0.0, 16.0),
        "Multiplies the light in lightmaps and vertex colours"),
    option("tone.adaptation", "0.6", |s| Number(&mut s.tone.adaptation, 0.0, 1.0),
        "How far a dark scene is brightened towards an even light; not at all if you give tone.exposure but not this"),
    option("tone.curve", "0.5", |s| Number(&mut s.tone.curve, 0.1, 4.0),
        "Exponent that turns lightmap or vertex light into tone; lower values brighten dark places"),
    option("tone.tint", "1", |s| Number(&mut s.tone.tint, 0.0, 1.0),
        "How much the colour of the light tints surfaces"),
    option("tone.light", "auto", |s| Choice(&mut s.tone.light),
        "Whether the key light takes the place of the program's lights: auto for those at the eye, key for all"),
    option("tone.azimuth", "-26", |s| Number(&mut s.tone.azimuth, -180.0, 180.0),
        "Degrees by which the key light stands to the right of the eye"),
    option("tone.elevation", "30", |s| Number(&mut s.tone.elevation, -90.0, 90.0),
        "Degrees by which the key light stands above the eye"),
    option("smooth.angle", "50", |s| Number(&mut s.tone.smooth_angle, 0.0, 180.0),
        "Rebuilt normals are smoothed where face normals differ by less than this many degrees"),
    option("texture.mode", "modulate", |s| Choice(&mut s.texture.mode),
        "Whether the program's texture multiplies the base colour, lies over the shading, or is ignored"),
    option("texture.simplify", "1", |s| Number(&mut s.texture.simplify, 0.0, 1.0),
        "How much textures are reduced to flat colours, and dark ones brightened; 0 leaves them alone"),
    option("texture.lines", "0.7", |s| Number(&mut s.texture.lines, 0.0, 1.0),
        "How strongly a simplified texture's main features are drawn as fine lines"),

    option("shadow.threshold", "0.4", |s| Number(&mut s.bands.shadow_threshold, 0.0, 1.0),
        "bands, watercolor: tones below this are in shadow"),
    option("shadow.color", "#8c87a8", |s| Color(&mut s.bands.shadow_color),
        "bands, smooth, watercolor: multiplies the base colour in shadow"),
    option("normal.color", "#ffffff", |s| Color(&mut s.bands.normal_color),
        "bands: multiplies the base colour between the thresholds"),
    option("highlight.threshold", "0.92", |s| Number(&mut s.bands.highlight_threshold, 0.0, 1.0),
        "bands, cel, watercolor: tones above this are highlights"),
    option("highlight.color", "#fffaeb", |s| Color(&mut s.bands.highlight_color),
        "bands, cel, smooth: multiplies the base colour in highlights; also the specular colour"),
    option("highlight.gain", "1.35", |s| Number(&mut s.bands.highlight_gain, 0.0, 2.0),
        "bands, cel, smooth: multiplies the colour of a diffuse highlight"),

    option("cel.colors", "#5e5a86 #9490b4 #d2cdd8 #ffffff", |s| Colors(&mut s.cel.colors),
        "The levels from dark to light, at even steps of tone; they multiply the base colour"),
    option("cel.levels", "0", |s| Count(&mut s.cel.levels, 0, 64),
        "Number of levels that cel.colors is spread over; 0 gives one level to each colour"),
    option("cel.ramp", "none", |s| Picture(&mut s.cel.ramp),
        "An image whose middle row replaces the levels, from dark at the left to light at the right"),
    option("cel.smooth", "true", |s| Switch(&mut s.cel.smooth),
        "Anti-alias the borders between levels"),
    option("cel.ink_width", "0", |s| Number(&mut s.cel.ink.width, 0.0, 8.0),
        "Width in pixels of lines between levels"),
    option("cel.ink_color", INK, |s| Color(&mut s.cel.ink.color),
        "Colour of lines between levels"),
    option("cel.highlight", "specular", |s| Choice(&mut s.cel.highlight),
        "Kind of highlight: diffuse where a surface faces the light, specular where it reflects it"),
    option("cel.shininess", "40", |s| Number(&mut s.cel.shininess, 1.0, 1000.0),
        "Higher values make a specular highlight smaller"),

    option("gooch.cool", "#142478", |s| Color(&mut s.gooch.cool),
        "Colour facing away from the light"),
    option("gooch.warm", "#8c6414", |s| Color(&mut s.gooch.warm),
        "Colour facing the light"),
    option("gooch.cool_base", "0.3", |s| Number(&mut s.gooch.cool_base, 0.0, 1.0),
        "How much base colour is added to gooch.cool"),
    option("gooch.warm_base", "0.65", |s| Number(&mut s.gooch.warm_base, 0.0, 1.0),
        "How much base colour is added to gooch.warm"),

    option("textured.shadow", "none", |s| Picture(&mut s.textured.shadow),
        "Multiplies the base colour in shadow; none gives built-in hatching"),
    option("textured.light", "none", |s| Picture(&mut s.textured.light),
        "Multiplies the base colour in the light; none gives built-in brush marks"),
    option("textured.threshold", "0.45", |s| Number(&mut s.textured.threshold, 0.0, 1.0),
        "The tone at which the shadow image changes to the light image"),
    option("textured.transition", "0.1", |s| Number(&mut s.textured.transition, 0.0, 1.0),
        "The range of tones over which the shadow and light images blend"),

    option("marks.color", "#1e1c24", |s| Color(&mut s.marks.color),
        "Colour of the marks of halftone, crosshatch and pencil"),
    option("marks.spacing", "6", |s| Number(&mut s.marks.spacing, 2.0, 64.0),
        "Pixels between marks; at 6, a texel of an image is about a pixel"),
    option("marks.angle", "45", |s| Number(&mut s.marks.angle, -180.0, 180.0),
        "Rotation in degrees anticlockwise of marks that are fixed to the screen"),
    option("marks.gamma", "1", |s| Number(&mut s.marks.gamma, 0.1, 10.0),
        "Higher values darken the middle tones"),
    option("marks.darkest", "0.8", |s| Number(&mut s.marks.darkest, 0.0, 1.0),
        "How dense the marks get with no light"),
    option("marks.detail", "0.4", |s| Number(&mut s.marks.detail, 0.0, 1.0),
        "How much a dark base colour or texture adds marks"),
    option("marks.detail_map", "none", |s| Picture(&mut s.marks.detail_map),
        "Multiplies the tone before marks are chosen"),
    option("marks.fill", "0", |s| Number(&mut s.marks.fill, 0.0, 1.0),
        "How much base colour shows between marks, or on a flat surface"),
    option("marks.darks", "0", |s| Number(&mut s.marks.darks, 0.0, 1.0),
        "How dense the marks get on a black base colour, in any light; also on a flat surface"),
    option("marks.spot", "0", |s| Number(&mut s.marks.spot, 0.0, 1.0),
        "How much of a vivid or glowing colour shows between marks, or on a flat surface"),
    option("marks.anchor", "screen", |s| Choice(&mut s.marks.anchor),
        "What marks are fixed to; object and curvature apply to pencil strokes and images only"),
    option("marks.hold", "3", |s| Count(&mut s.marks.hold, 1, 1000),
        "How many frames each pattern of marks is shown for when marks.anchor is redrawn"),
    option("halftone.screen", "dots", |s| Choice(&mut s.screen),
        "The pattern that tone is compared with"),
    option("halftone.softness", "0", |s| Number(&mut s.softness, 0.0, 2.0),
        "Blurs the edges of halftone marks, beyond anti-aliasing"),
    option("crosshatch.method", "fine", |s| Choice(&mut s.crosshatch),
        "fine lets the hatching level change within a triangle; simple gives each triangle one level"),

    option("watercolor.edges", "1", |s| Number(&mut s.watercolor.edges, 0.0, 3.0),
        "How much pigment gathers at the edge of a wash"),
    option("watercolor.dilution", "0.3", |s| Number(&mut s.watercolor.dilution, 0.0, 1.0),
        "How much paper shows through a wash"),
    option("watercolor.saturation", "1", |s| Number(&mut s.watercolor.saturation, 0.0, 1.0),
        "How much of the base colour's hue a wash has; marks.spot keeps that of vivid colours"),

    option("picture.strength", "1", |s| Number(&mut s.strength, 0.0, 1.0),
        "How much of the style shows over the program's own picture"),

    option("paper.color", "#f7f2e6", |s| Color(&mut s.paper.color),
        "Colour of the paper, under marks and washes too"),
    option("paper.image", "none", |s| Picture(&mut s.paper.image),
        "Multiplies the paper's colour and gives its grain; none gives built-in grain"),
    option("paper.backdrop", "false", |s| Switch(&mut s.paper.is_backdrop),
        "Lay paper under the scene, in place of its sky and clear colour"),
    option("paper.grain", "0", |s| Number(&mut s.paper.grain, 0.0, 1.0),
        "Strength of the paper's grain over the scene"),
    option("backdrop.color", "#9cbcd0", |s| ColorOrNone(&mut s.backdrop),
        "Replaces a near-black clear colour behind styled surfaces"),
];

fn unknown_key(key: &str, spelled: &str) -> StyleError {
    let is_scope = |prefix: &&str| {
        spelled
            .split_once('.')
            .is_some_and(|(first, _)| strsim::damerau_levenshtein(first, prefix) <= 2)
    };
    let scope = SCOPES.iter().map(|scope| scope.0).find(is_scope).unwrap_or_default();
    let keys = OPTIONS.iter().map(|option| format!("{scope}{}", option.key));
    StyleError::new(
        format!("unknown key {key:?}"),
        nearest(spelled, keys.chain(["extends", "description"].map(String::from))),
    )
}
