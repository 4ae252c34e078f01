//! Puts a surface shader together: the style's keys as constants, the source of tone, and the
//! technique, which is one function `shade` in a file of its own.

use std::fmt::Write;

use glam::Vec3;

use super::batch::Batch;
use crate::gl::{self, Gl, Overrides, Program};
use crate::math::is_turned;
use crate::os::Failure;
use crate::paint::glsl;
use crate::paint::textures::{BoundBase, Cells};
use crate::programmable::CELLS_GLSL;
use crate::scene::{RasterState, Role, ToneSource};
use crate::style::look::Technique;
use crate::style::{Look, Style, SurfaceClass};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variant {
    pub class: SurfaceClass,
    pub tone: ToneSource,
    pub has_normals: bool,
    pub turns_normals: bool,
    pub has_one_chart: bool,
    /// The shader must brighten the base texture, which does not have its gain applied.
    pub applies_gain: bool,
    pub has_base: bool,
    pub cells: CellUse,
    pub has_glow: bool,
    pub lightmap_repeats: bool,
    pub lightmap_is_filtered: bool,
    pub fog: Option<u32>,
    /// The draw is a cut-out that gets ink along its shape.
    pub has_shape: bool,
    /// The projection holds the viewing transform.
    pub is_turned: bool,
    pub is_added_light: bool,
    pub inputs: Inputs,
    /// Marks are fixed to the screen, whatever the look says.
    pub is_on_screen: bool,
    /// What the technique `debug` paints the draw with.
    pub role_color: [u8; 3],
    /// The shader paints a separation, in which its pixels get this [`look_number`], or zero.
    pub separated: Option<u8>,
}

/// Has drawing go to the separation of an export, for as long as the result lives.
pub type Redirect<'a> = Option<&'a dyn Fn() -> Overrides>;

/// The number, from 1 to 7, by which a separation tells which look a solid has.
pub fn look_number(class: SurfaceClass) -> u8 {
    match class {
        SurfaceClass::Wall => 1,
        SurfaceClass::Model => 2,
        SurfaceClass::Preset(at) => 3 + at % 5,
    }
}

/// What a shader does with the cells of its base texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CellUse {
    has_borders: bool,
    has_lines: bool,
    has_alpha: bool,
}

impl CellUse {
    pub const NONE: Self = Self { has_borders: false, has_lines: false, has_alpha: false };

    pub fn of(cells: Option<Cells>) -> Self {
        cells.map_or(Self::NONE, |it| Self {
            has_borders: true,
            has_lines: it.lines != 0,
            has_alpha: it.has_alpha,
        })
    }
}

/// Where a shader gets its vertices and colours.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Inputs {
    Batch,
    Direct,
    Image(ImageInputs),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ImageInputs {
    /// The program's light has been captured.
    pub has_light: bool,
    /// The twins have left the details of their textures too.
    pub has_details: bool,
    /// Post passes have changed the colours since the light was captured.
    pub is_processed: bool,
    /// The light of most pixels must be told from their colours alone.
    pub guesses_light: bool,
    pub has_backdrop: bool,
}

/// All the GLSL of a surface shader that differs between variants and styles.
#[derive(PartialEq, Eq, Hash)]
pub struct ShaderSource {
    pub defines: String,
    /// `None` leaves the vertex stage to fixed function.
    pub vertex: Option<String>,
    pub fragment: String,
    pub is_custom: bool,
}

fn technique(look: &Look) -> Result<&str, Failure> {
    Ok(match look.technique {
        Technique::Bands => include_str!("techniques/bands.glsl"),
        Technique::Cel => include_str!("techniques/cel.glsl"),
        Technique::Gooch => include_str!("techniques/gooch.glsl"),
        Technique::Textured => include_str!("techniques/textured.glsl"),
        Technique::Halftone => include_str!("techniques/halftone.glsl"),
        Technique::Crosshatch => include_str!("techniques/crosshatch.glsl"),
        Technique::Pencil => include_str!("techniques/pencil.glsl"),
        Technique::Watercolor => include_str!("techniques/watercolor.glsl"),
        Technique::Smooth => include_str!("techniques/smooth.glsl"),
        Technique::Flat | Technique::None => include_str!("techniques/flat.glsl"),
        Technique::Debug => include_str!("techniques/debug.glsl"),
        Technique::Custom => {
            look.glsl.as_deref().ok_or("the technique custom needs surface.glsl")?
        }
    })
}

/// A `#define` of 0 or 1 for each name.
pub fn switches<const N: usize>(switches: [(&str, bool); N]) -> String {
    switches.map(|(name, is_set)| format!("#define {name} {}\n", u8::from(is_set))).concat()
}

impl Variant {
    pub const PLAIN: Self = Self {
        class: SurfaceClass::Wall,
        tone: ToneSource::Headlight,
        has_normals: false,
        turns_normals: false,
        has_one_chart: false,
        applies_gain: false,
        has_base: false,
        cells: CellUse::NONE,
        has_glow: false,
        lightmap_repeats: false,
        lightmap_is_filtered: false,
        fog: None,
        has_shape: false,
        is_turned: false,
        is_added_light: false,
        inputs: Inputs::Batch,
        is_on_screen: false,
        role_color: Role::ShaderDrawn.color(),
        separated: None,
    };

    /// The variant itself, and then the one for a separation if there is to be one.
    pub fn with_separated(self, redirect: Redirect) -> impl Iterator<Item = (Self, Redirect)> {
        let separated = Self { separated: Some(look_number(self.class)), ..self };
        [(self, None)].into_iter().chain(redirect.map(|_| (separated, redirect)))
    }

    pub fn of(batch: &Batch, role: Role, raster: &RasterState, base: BoundBase) -> Self {
        Self {
            role_color: role.color(),
            class: batch.class,
            tone: batch.tone,
            has_normals: batch.has_normals,
            has_one_chart: batch.has_one_chart,
            applies_gain: base.gain != 1.0,
            cells: CellUse::of(base.cells),
            turns_normals: batch.has_rebuilt_normals,
            has_base: batch.base.is_some(),
            has_glow: batch.glow.is_some(),
            lightmap_repeats: batch.lightmap.is_some_and(|it| it.wrap == [gl::REPEAT; 2]),
            lightmap_is_filtered: batch.lightmap.is_some_and(|it| it.is_bilinear()),
            fog: raster.fog.map(|fog| fog.mode),
            has_shape: batch.cutoff.is_some(),
            is_turned: is_turned(raster.projection),
            ..Self::PLAIN
        }
    }

    fn defines(self, look: &Look) -> String {
        let lights = if let ToneSource::Lights(lights) = self.tone { Some(lights) } else { None };
        let mut text = String::from("#define EACH_LIGHT(add)");
        for light in (0..8).filter(|light| lights.is_some_and(|it| it.mask >> light & 1 != 0)) {
            let _ = write!(text, " add({light});");
        }
        let image = if let Inputs::Image(image) = self.inputs { Some(image) } else { None };
        let has_one_tone = look.has_one_tone_a_triangle() && self.inputs == Inputs::Batch;
        if look.technique == Technique::Debug {
            let [red, green, blue] = self.role_color;
            let _ =
                write!(text, "\n#define INKGL_ROLE_COLOR (vec3({red}, {green}, {blue}) / 255.0)");
        }
        if let Some(number) = self.separated {
            let _ = write!(text, "\n#define INKGL_LOOK {number}.0");
        }
        let Vec3 { x, y, z } = look.tone.key_light();
        // Each look has its own uniforms, and so needs a shader of its own.
        let _ = match look.is_tuned {
            true => write!(
                text,
                "\nuniform vec3 tuned_light; // {:?}\n#define HEADLIGHT tuned_light",
                self.class
            ),
            false => write!(text, "\n#define HEADLIGHT vec3({x:?}, {y:?}, {z:?})"),
        };
        text + "\n"
            + &switches([
                ("LIGHTMAP", self.tone == ToneSource::Lightmap),
                ("LIGHTMAP_REPEATS", self.lightmap_repeats),
                ("LIGHTMAP_IS_FILTERED", self.lightmap_is_filtered),
                ("BAKED", self.tone == ToneSource::Baked),
                ("LIGHTS", lights.is_some()),
                ("TWO_SIDED", lights.is_some_and(|lights| lights.is_two_sided)),
                ("MATERIAL", lights.is_some_and(|lights| lights.uses_gl_material)),
                ("NORMALS", self.has_normals),
                ("TURN_NORMALS", self.turns_normals),
                ("CHARTS", look.is_anchored() && !has_one_tone && !self.is_on_screen),
                ("ONE_CHART", self.has_one_chart),
                ("LIT_AT_CENTRE", has_one_tone),
                ("BASE", self.has_base),
                ("LIFTS", self.applies_gain),
                ("GLOW", self.has_glow),
                ("FOG_LINEAR", self.fog == Some(gl::LINEAR)),
                ("FOG_EXP", self.fog == Some(gl::EXP)),
                ("FOG_EXP2", self.fog == Some(gl::EXP2)),
                ("INKGL_CELLS", self.cells.has_borders),
                ("INKGL_CELLS_HAVE_ALPHA", self.cells.has_alpha),
                ("INKGL_CELL_LINES", self.cells.has_lines && look.texture.lines > 0.0),
                ("INKGL_SHAPE_INK", self.has_shape),
                ("INKGL_TURNED", self.is_turned),
                ("INKGL_DARK", self.tone == ToneSource::Dark),
                ("INKGL_ADDED_LIGHT", self.is_added_light),
                ("INKGL_IMAGE", image.is_some()),
                ("INKGL_CAPTURED", image.is_some_and(|it| it.has_light)),
                ("INKGL_DETAILS", image.is_some_and(|it| it.has_details)),
                ("INKGL_PROCESSED", image.is_some_and(|it| it.is_processed)),
                ("INKGL_GUESSES_LIGHT", image.is_some_and(|it| it.guesses_light)),
                ("INKGL_BACKDROP", image.is_some_and(|it| it.has_backdrop)),
                ("INKGL_SEPARATED", self.separated.is_some()),
                ("INKGL_DIRECT", self.inputs == Inputs::Direct),
            ])
            + include_str!("glsl/surface.glsl")
    }

    pub fn source(self, look: &Look) -> Result<ShaderSource, Failure> {
        let mains = match self.inputs {
            Inputs::Image(_) => [
                include_str!("glsl/image.vert"),
                concat!(include_str!("glsl/unlit.glsl"), include_str!("glsl/image.frag")),
            ],
            _ => [include_str!("glsl/surface.vert"), include_str!("glsl/surface.frag")],
        };
        self.source_with(look, "", mains)
    }

    /// The source with these main functions for its two stages, and with `defines` before all else.
    pub fn source_with(
        self,
        look: &Look,
        defines: &str,
        [vertex, main]: [&str; 2],
    ) -> Result<ShaderSource, Failure> {
        let separated = self.separated.map(|_| {
            let main = main.replace("void main()", "void surface_paint_fragment()");
            let main = main.replace("gl_FragColor", "surface_painted");
            ["vec4 surface_painted;\n", &main, include_str!("glsl/separated.frag")].concat()
        });
        // The technique comes last and restarts the line numbers, so that the compiler's log makes
        // sense to the technique's author.
        let constants = look.glsl_constants();
        let fragment = [
            constants.as_str(),
            match self.inputs {
                Inputs::Batch => "",
                Inputs::Direct => include_str!("direct/inputs.glsl"),
                Inputs::Image(_) => include_str!("glsl/image_inputs.glsl"),
            },
            include_str!("glsl/light.glsl"),
            include_str!("glsl/marks.glsl"),
            CELLS_GLSL,
            include_str!("glsl/texture.glsl"),
            include_str!("glsl/color.glsl"),
            separated.as_deref().unwrap_or(main),
            "#line 0\n",
            technique(look)?,
        ];
        Ok(ShaderSource {
            defines: [defines, &self.defines(look)].concat(),
            vertex: Some([include_str!("glsl/settings.vert"), vertex].concat()),
            fragment: fragment.concat(),
            is_custom: look.technique == Technique::Custom,
        })
    }
}

impl ShaderSource {
    pub fn compile(&self, gl: Gl) -> Result<Program, Failure> {
        let whose = if self.is_custom { "surface.glsl" } else { "the surface shader" };
        glsl::build(gl, !self.is_custom, &self.defines, self.vertex.as_deref(), &self.fragment)
            .map_err(|log| format!("the driver refused {whose}: {log}"))
    }
}

/// Has the driver try a style's own GLSL, before a frame depends on it.
pub fn check_glsl(gl: Gl, style: &Style) -> Result<(), Failure> {
    let is_custom =
        |&class: &SurfaceClass| style.paints() && style.look(class).technique == Technique::Custom;
    style.classes().filter(is_custom).try_for_each(|class| {
        let variant = Variant {
            class,
            has_normals: true,
            turns_normals: true,
            applies_gain: true,
            has_base: true,
            inputs: if gl.has_fixed_function() {
                Inputs::Batch
            } else {
                Inputs::Image(ImageInputs::default())
            },
            is_on_screen: !gl.has_fixed_function(),
            ..Variant::PLAIN
        };
        variant.source(style.look(class))?.compile(gl).map(|program| gl.DeleteProgram(program.0))
    })
}
