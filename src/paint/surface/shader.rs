//! Puts a surface shader together: the style's keys as constants, the source of tone, and the
//! technique, which is one function `shade` in a file of its own.

use std::fmt::Write;

use super::batch::Batch;
use crate::gl::{self, Gl, Program};
use crate::os::Failure;
use crate::paint::glsl;
use crate::scene::{RasterState, ToneSource};
use crate::style::look::Technique;
use crate::style::{Look, Style, SurfaceClass};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variant {
    class: SurfaceClass,
    tone: ToneSource,
    has_normals: bool,
    turns_normals: bool,
    has_one_chart: bool,
    /// The shader must brighten the base texture, which does not have its gain applied.
    applies_gain: bool,
    has_base: bool,
    has_glow: bool,
    lightmap_repeats: bool,
    lightmap_is_filtered: bool,
    fog: Option<u32>,
}

/// All the GLSL of a surface shader that differs between variants and styles.
#[derive(PartialEq, Eq, Hash)]
pub struct ShaderSource {
    defines: String,
    fragment: String,
    is_custom: bool,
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
        let mut text = String::from("#define EACH_LIGHT(add)");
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
            ("MATERIAL", lights.is_some_and(|lights| lights.uses_gl_material)),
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

    pub fn source(self, look: &Look) -> Result<ShaderSource, Failure> {
        // The technique comes last and restarts the line numbers, so that the compiler's log makes
        // sense to the technique's author.
        let constants = look.glsl_constants();
        let fragment = [
            constants.as_str(),
            include_str!("light.glsl"),
            include_str!("marks.glsl"),
            include_str!("surface.frag"),
            "#line 0\n",
            technique(look)?,
        ];
        Ok(ShaderSource {
            defines: self.defines(look),
            fragment: fragment.concat(),
            is_custom: look.technique == Technique::Custom,
        })
    }
}

impl ShaderSource {
    pub fn compile(&self, gl: Gl) -> Result<Program, Failure> {
        let whose = if self.is_custom { "surface.glsl" } else { "the surface shader" };
        glsl::build(
            gl,
            !self.is_custom,
            &self.defines,
            [include_str!("surface.vert"), &self.fragment],
        )
        .map_err(|log| format!("the driver refused {whose}: {log}"))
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
        variant.source(style.look(class))?.compile(gl).map(|program| gl.DeleteProgram(program.0))
    })
}
