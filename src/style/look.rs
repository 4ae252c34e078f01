//! How one class of surface is drawn. The option table says what each field means.

use std::sync::Arc;

use glam::Vec3;

use super::value::Word;
use crate::picture::Image;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    pub technique: Technique,
    pub glsl: Option<Arc<str>>,
    pub lines: Lines,
    pub tone: Tone,
    pub texture: TextureOptions,
    pub bands: Bands,
    pub cel: Cel,
    pub gooch: Gooch,
    pub textured: Textured,
    pub marks: Marks,
    pub screen: Screen,
    pub softness: f32,
    pub crosshatch: Crosshatch,
    pub watercolor: Watercolor,
    pub paper: Paper,
    pub backdrop: Option<Vec3>,
    pub strength: f32,
    /// Sliders are changing the keys, so shaders take them as uniforms. No key sets it.
    pub is_tuned: bool,
    /// A bit for each size, crease angle or exposure that a user has given, and that so is taken at its word.
    pub given: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub color: Vec3,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines {
    pub techniques: LineTechniques,
    /// In a style that has been scaled, how much its lines have grown.
    pub scale: f32,
    pub silhouette: Pen,
    pub silhouette_units: Units,
    pub ridge: Pen,
    pub ridge_angle: f32,
    pub valley: Pen,
    pub valley_angle: f32,
    pub border: Pen,
    pub material: Pen,
    pub mesh: Pen,
    pub suggestive_width: f32,
    pub suggestive_detail: f32,
    pub has_crossings: bool,
    pub emphasis: f32,
    pub opacity: f32,
    pub fade: f32,
    pub thinning: bool,
    pub hidden: Hidden,
    pub sketch_offset: f32,
    pub rim_threshold: f32,
    pub image_width: f32,
    pub image_angle: f32,
    pub strokes: Strokes,
}

/// A bit for each [`LineTechnique`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LineTechniques(pub u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Strokes {
    pub tolerance: f32,
    pub corner: f32,
    pub length: f32,
    pub shortest: f32,
    pub passes: u32,
    pub thin: f32,
    pub jitter: f32,
    pub overshoot: f32,
    pub taper: f32,
    pub light: f32,
    pub perspective: f32,
    pub thinnest: f32,
    pub thickest: f32,
    pub brush: Brush,
    pub image: Option<Arc<Image>>,
    pub dimensions: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tone {
    pub exposure: f32,
    pub adaptation: f32,
    pub curve: f32,
    pub tint: f32,
    pub light: LightSource,
    pub azimuth: f32,
    pub elevation: f32,
    pub smooth_angle: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextureOptions {
    pub mode: TextureMode,
    pub simplify: f32,
    pub lines: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bands {
    pub shadow_threshold: f32,
    pub shadow_color: Vec3,
    pub normal_color: Vec3,
    pub highlight_threshold: f32,
    pub highlight_color: Vec3,
    pub highlight_gain: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cel {
    pub levels: u32,
    pub colors: Vec<Vec3>,
    pub ramp: Option<Arc<Image>>,
    pub smooth: bool,
    pub ink: Pen,
    pub highlight: Highlight,
    pub shininess: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Gooch {
    pub cool: Vec3,
    pub warm: Vec3,
    pub cool_base: f32,
    pub warm_base: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Textured {
    pub shadow: Option<Arc<Image>>,
    pub light: Option<Arc<Image>>,
    pub threshold: f32,
    pub transition: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    pub color: Vec3,
    pub spacing: f32,
    /// How much the marks have grown. No key sets it.
    pub scale: f32,
    pub angle: f32,
    pub gamma: f32,
    pub darkest: f32,
    pub detail: f32,
    pub detail_map: Option<Arc<Image>>,
    pub fill: f32,
    pub darks: f32,
    pub spot: f32,
    pub anchor: Anchor,
    pub hold: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Watercolor {
    pub edges: f32,
    pub dilution: f32,
    pub saturation: f32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Paper {
    pub color: Vec3,
    pub image: Option<Arc<Image>>,
    pub is_backdrop: bool,
    pub grain: f32,
}

/// Enums whose values users write as their names, in lower case.
macro_rules! words {
    ($($name:ident { $first:ident $(, $other:ident)* })*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub enum $name { #[default] $first $(, $other)* }

        impl Word for $name {
            fn words(&self) -> Vec<String> {
                [stringify!($first) $(, stringify!($other))*].map(str::to_lowercase).into()
            }

            fn chosen(&self) -> usize {
                *self as usize
            }

            fn choose(&mut self, at: usize) {
                *self = [Self::$first $(, Self::$other)*][at];
            }
        }
    )*};
}

words! {
    Technique { Bands, Cel, Gooch, Textured, Halftone, Crosshatch, Pencil, Watercolor, Smooth, Flat, None, Custom, Debug }
    LineTechnique { Faces, Stencil, Wireframe, Sketch, Rim, Image, Strokes }
    Hidden { None, Dashed, Faint }
    Brush { None, Bristle, Charcoal }
    Units { Pixels, World }
    TextureMode { Modulate, Decal, None }
    Highlight { None, Diffuse, Specular }
    LightSource { Auto, Program, Key }
    Anchor { Screen, Redrawn, Object, Curvature }
    Screen { Dots, Lines, Noise }
    Crosshatch { Fine, Simple }
}

impl LineTechniques {
    pub fn has(self, technique: LineTechnique) -> bool {
        self.0 >> technique as u32 & 1 != 0
    }
}

/// How a line that has no chain of edges to follow is drawn by hand.
#[derive(Clone, Copy)]
pub struct PlainHand {
    pub passes: u32,
    /// How many pixels the later passes wobble by.
    pub jitter: f32,
    /// The width of the later passes, relative to the first.
    pub thin: f32,
}

impl Lines {
    pub fn hand(&self) -> PlainHand {
        let Strokes { passes, jitter, thin, .. } = self.strokes;
        if self.techniques.has(LineTechnique::Strokes) {
            PlainHand { passes: passes.min(3), jitter, thin }
        } else if self.techniques.has(LineTechnique::Sketch) {
            PlainHand { passes: 2, jitter: self.sketch_offset, thin: 0.6 }
        } else {
            PlainHand { passes: 1, jitter: 0.0, thin: 1.0 }
        }
    }

    /// The least width of the program's own lines. They often crowd, so it stays small.
    pub fn own_width(&self) -> f32 {
        (0.8 * self.ridge.width).clamp(1.0, 2.0 * self.scale.max(1.0))
    }

    pub fn shows_hidden(&self) -> bool {
        self.hidden != Hidden::None && self.techniques.has(LineTechnique::Strokes)
    }

    /// Whether a line's strength or width depends on its depth relative to all the other lines.
    pub fn vary_with_depth(&self) -> bool {
        self.fade > 0.0 || self.strokes.perspective > 0.0
    }
}

impl Tone {
    /// The direction towards the key light, in eye space.
    pub fn key_light(&self) -> Vec3 {
        let [(right, ahead), (up, level)] =
            [self.azimuth, self.elevation].map(|it| it.to_radians().sin_cos());
        Vec3::new(right * level, up, ahead * level)
    }
}

impl Strokes {
    pub fn is_textured(&self) -> bool {
        self.brush != Brush::None || self.image.is_some()
    }
}

impl Look {
    /// Whether images are laid along the surface, which then needs coordinates for them.
    pub fn is_anchored(&self) -> bool {
        let lays_images =
            matches!(self.technique, Technique::Textured | Technique::Pencil | Technique::Custom);
        matches!(self.marks.anchor, Anchor::Object | Anchor::Curvature)
            && (lays_images || self.marks.detail_map.is_some())
    }

    /// Whether cut-outs get ink along their shapes.
    pub fn inks_shapes(&self) -> bool {
        self.lines.techniques != LineTechniques::default()
            && self.lines.silhouette.width > 0.0
            && self.lines.silhouette_units == Units::Pixels
    }

    pub fn has_one_tone_a_triangle(&self) -> bool {
        self.technique == Technique::Crosshatch && self.crosshatch == Crosshatch::Simple
    }

    /// Whether the technique reads the normal even where the tone is not made from it.
    pub fn reads_normals(&self) -> bool {
        match self.technique {
            _ if self.lines.techniques.has(LineTechnique::Rim) => true,
            Technique::Cel => self.cel.highlight == Highlight::Specular,
            Technique::Halftone if self.screen == Screen::Lines => true,
            Technique::Watercolor | Technique::Custom => true,
            _ => false,
        }
    }
}
