//! Puts a surface shader together: the style's keys as constants, the source of tone, and the
//! technique, which is one function `shade` in a file of its own.

use std::fmt::Write;

use glam::Vec3;

use super::batch::Batch;
use super::spare_units::SAMPLER_NAMES;
use crate::gl::client::UNITS;
use crate::gl::{self, Gl, Program};
use crate::math::LUMINANCE_OF_RGB;
use crate::paint::Failure;
use crate::paint::textures::DIM_BRUSH_MARK;
use crate::scene::{HEADLIGHT, RasterState, ToneSource};
use crate::style::look::Technique;
use crate::style::{Look, Style, SurfaceClass};

/// Lets a shader read a texel or a level directly, where the driver can. It brings new keywords,
/// which a style's own GLSL may have as names.
const FETCHES: &str =
    "#ifdef GL_EXT_gpu_shader4\n#extension GL_EXT_gpu_shader4 : enable\n#define FETCHES\n#endif\n";
/// A *setting* is a uniform that the vertex stage hands on. A software driver reads that about
/// eight times as fast.
const SETTING: &str =
    "#ifdef FETCHES\n#define SETTING flat varying\n#else\n#define SETTING varying\n#endif\n";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variant {
    class: SurfaceClass,
    tone: ToneSource,
    has_normals: bool,
    turns_normals: bool,
    has_one_chart: bool,
    /// The base texture is not yet as bright as it should be.
    applies_gain: bool,
    has_base: bool,
    has_glow: bool,
    lightmap_repeats: bool,
    lightmap_is_filtered: bool,
    fog: Option<u32>,
}

/// A program, and where its settings go.
#[derive(Clone, Copy)]
pub struct Shader {
    pub program: Program,
    pub settings: i32,
}

/// What every shader of ours starts with.
fn preamble(may_fetch: bool) -> String {
    let mut text = [if may_fetch { FETCHES } else { "" }, SETTING].concat();
    for (name, Vec3 { x, y, z }) in [
        ("LUMINANCE_OF_RGB", LUMINANCE_OF_RGB),
        ("HEADLIGHT", HEADLIGHT),
        ("DIM_BRUSH_MARK", DIM_BRUSH_MARK),
    ] {
        let _ = writeln!(text, "#define {name} vec3({x}, {y}, {z})");
    }
    text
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
        Technique::Custom => {
            look.glsl.as_deref().ok_or("the technique custom needs surface.glsl")?
        }
    })
}

impl Variant {
    pub fn of(batch: &Batch, raster: &RasterState, gain: f32) -> Self {
        Self {
            class: batch.class,
            tone: batch.tone,
            has_normals: batch.has_normals,
            has_one_chart: batch.has_one_chart,
            applies_gain: gain != 1.0,
            turns_normals: batch.has_rebuilt_normals,
            has_base: batch.base.is_some(),
            has_glow: batch.glow.is_some(),
            lightmap_repeats: batch.lightmap.is_some_and(|it| it.wrap == [gl::REPEAT; 2]),
            lightmap_is_filtered: batch.lightmap.is_some_and(|it| it.is_bilinear()),
            fog: raster.fog.map(|fog| fog.mode),
        }
    }

    fn defines(self, look: &Look) -> String {
        let lights = if let ToneSource::Lights(lights) = self.tone { Some(lights) } else { None };
        let mut text = preamble(look.technique != Technique::Custom);
        text += "#define EACH_LIGHT(add)";
        for light in (0..8).filter(|light| lights.is_some_and(|it| it.mask >> light & 1 != 0)) {
            let _ = write!(text, " add({light});");
        }
        for (name, is_set) in [
            ("LIGHTMAP", self.tone == ToneSource::Lightmap),
            ("LIGHTMAP_REPEATS", self.lightmap_repeats),
            ("LIGHTMAP_IS_FILTERED", self.lightmap_is_filtered),
            ("BAKED", self.tone == ToneSource::Baked),
            ("LIGHTS", lights.is_some()),
            ("TWO_SIDED", lights.is_some_and(|lights| lights.is_two_sided)),
            ("MATERIAL", lights.is_some_and(|lights| lights.uses_material)),
            ("NORMALS", self.has_normals),
            ("TURN_NORMALS", self.turns_normals),
            ("CHARTS", look.is_anchored() && !look.has_one_tone_a_triangle()),
            ("ONE_CHART", self.has_one_chart),
            ("LIT_AT_CENTRE", look.has_one_tone_a_triangle()),
            ("BASE", self.has_base),
            ("LIFTS", self.applies_gain),
            ("GLOW", self.has_glow),
            ("FOG_LINEAR", self.fog == Some(gl::LINEAR)),
            ("FOG_EXP", self.fog == Some(gl::EXP)),
            ("FOG_EXP2", self.fog == Some(gl::EXP2)),
        ] {
            let _ = write!(text, "\n#define {name} {}", u8::from(is_set));
        }
        text + "\n" + include_str!("surface.glsl")
    }

    fn compile(self, gl: Gl, look: &Look) -> Result<Program, Failure> {
        // The technique comes last and counts its own lines, so that a log makes sense to its author.
        let constants = look.glsl_constants();
        let fragment = [
            constants.as_str(),
            include_str!("light.glsl"),
            include_str!("marks.glsl"),
            include_str!("surface.frag"),
            "#line 0\n",
            technique(look)?,
        ];
        let whose =
            if look.technique == Technique::Custom { "surface.glsl" } else { "the surface shader" };
        Program::build(gl, &self.defines(look), include_str!("surface.vert"), &fragment.concat())
            .map_err(|log| format!("the driver refused {whose}: {log}"))
    }

    /// Leaves the program in use.
    pub fn build(self, gl: Gl, look: &Look) -> Result<Shader, Failure> {
        let program = self.compile(gl, look)?;
        gl.UseProgram(program.0);
        for (unit, name) in (UNITS as i32..).zip(SAMPLER_NAMES) {
            gl.Uniform1i(program.uniform(gl, name), unit);
        }
        Ok(Shader { program, settings: program.uniform(gl, c"given_settings") })
    }
}

/// Has the driver try a style's own GLSL, before a frame depends on it.
pub fn check_glsl(gl: Gl, style: &Style) -> Result<(), Failure> {
    let is_custom =
        |&class: &SurfaceClass| style.paints() && style.look(class).technique == Technique::Custom;
    SurfaceClass::ALL.into_iter().filter(is_custom).try_for_each(|class| {
        let (tone, fog) = (ToneSource::Headlight, None);
        let variant = Variant {
            class,
            tone,
            has_normals: true,
            turns_normals: true,
            has_one_chart: false,
            applies_gain: true,
            has_base: true,
            has_glow: false,
            lightmap_repeats: false,
            lightmap_is_filtered: false,
            fog,
        };
        variant.compile(gl, style.look(class)).map(|program| gl.DeleteProgram(program.0))
    })
}

/// A shader with no variants, from its vertex and fragment sources.
pub fn built_once(
    built: &mut Option<Program>,
    gl: Gl,
    name: &str,
    [vertex, fragment]: [&str; 2],
) -> Result<Program, Failure> {
    let build = || {
        Program::build(gl, &preamble(true), vertex, fragment)
            .map_err(|log| format!("the driver refused the {name} shader: {log}"))
    };
    Ok(*built.insert(built.map_or_else(build, Ok)?))
}
