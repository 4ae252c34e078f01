//! Cartoon shading. A surface is painted where the program drew it, under the program's own state,
//! so only a shader, some arrays and four spare texture units change.

use std::fmt::Write;
use std::mem::offset_of;

use rustc_hash::FxHashMap;

use super::Failure;
use super::textures::OwnTextures;
use crate::gl::client::{Slot, UNITS};
use crate::gl::table::Family;
use crate::gl::{self, ArrayData, Gl, Loan, Program};
use crate::record::Command;
use crate::scene::{Batch, Batcher, Stage, Tone, Vertex, View, is_near_black};
use crate::state::Textures;
use crate::style::Style;

/// The sampler and target on each spare unit.
const SAMPLERS: [(&std::ffi::CStr, u32, u32); 4] = [
    (c"ramp", gl::TEXTURE_1D, gl::TEXTURE_BINDING_1D),
    (c"base", gl::TEXTURE_2D, gl::TEXTURE_BINDING_2D),
    (c"lightmap", gl::TEXTURE_2D, gl::TEXTURE_BINDING_2D),
    (c"glow", gl::TEXTURE_2D, gl::TEXTURE_BINDING_2D),
];
/// The first unit that the fixed-function pipeline cannot use.
const FIRST_SPARE: u32 = gl::TEXTURE0 + UNITS as u32;

pub struct Setting<'a> {
    pub view: &'a View,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

#[derive(Default)]
pub struct SurfacePainter {
    batcher: Batcher,
    shaders: FxHashMap<Variant, Shader>,
    /// While our shader and textures are bound, what the program had on the spare units.
    displaced: Option<[u32; 4]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    tone: Tone,
    turns_normals: bool,
    has_base: bool,
    has_glow: bool,
    fog: Option<u32>,
}

#[derive(Clone, Copy)]
struct Shader {
    program: Program,
    settings: i32,
    lightmap_size: i32,
    fog_color: i32,
}

impl SurfacePainter {
    pub fn is_engaged(&self) -> bool {
        self.displaced.is_some()
    }

    /// Whether a command of the program's does the same with our shader and textures bound.
    pub fn is_harmless(command: &Command) -> bool {
        use Family::*;
        match command.family() {
            ActiveTexture => command.first() < FIRST_SPARE,
            Begin | Vertex | Rect | ArrayDraw | EvalMesh | Bitmap | DrawPixels | CopyPixels
            | RasterPos | WindowPos | CallList | CallLists | NewList | PushAttrib | PopAttrib => {
                false
            }
            _ => true,
        }
    }

    pub fn disengage(&mut self, gl: Gl) {
        let Some(displaced) = self.displaced.take() else { return };
        gl.UseProgram(0);
        let active = gl.get(gl::ACTIVE_TEXTURE);
        for ((unit, (_, target, _)), name) in (FIRST_SPARE..).zip(SAMPLERS).zip(displaced) {
            gl.ActiveTexture(unit);
            gl.BindTexture(target, name);
        }
        gl.ActiveTexture(active);
    }

    pub fn paint(
        &mut self,
        loan: &mut Loan,
        textures: &mut OwnTextures,
        setting: &Setting,
        at: usize,
    ) -> Result<(), Failure> {
        let (gl, &Setting { view, program_textures, style }) = (loan.gl, setting);
        let active = ActiveUnit::save(gl);
        if self.displaced.is_none() {
            self.displaced = Some(std::array::from_fn(|spare| {
                gl.ActiveTexture(FIRST_SPARE + spare as u32);
                gl.get(SAMPLERS[spare].2)
            }));
            gl.ActiveTexture(FIRST_SPARE);
            textures.bind_ramp(loan, program_textures, style);
        }
        let stage = view.stage_of(at);
        let painted = self.batcher.each(&view.draws, at, style, |batch| {
            let variant = Variant::of(batch, stage);
            let shader = match self.shaders.get(&variant) {
                Some(&shader) => shader,
                None => *self.shaders.entry(variant).or_insert(Shader::build(gl, variant)?),
            };
            gl.UseProgram(shader.program.0);
            fault_point!("surface");
            let lift = bind_textures(loan, textures, batch, setting);
            let mirror =
                if batch.has_rebuilt_normals && stage.camera().is_mirrored { -1.0 } else { 1.0 };
            gl.Uniform4f(shader.settings, batch.light[0], batch.light[1], lift, mirror);
            if let Some(lightmap) = batch.lightmap {
                let [width, height] = lightmap.size.map(|side| side as f32);
                gl.Uniform4f(shader.lightmap_size, width, height, width.recip(), height.recip());
            }
            if let Some(fog) = stage.fog {
                // What fades into the dark must now fade into the backdrop.
                let backdrop =
                    style.backdrop.filter(|_| view.has_backdrop && is_near_black(fog.color));
                let color = backdrop.unwrap_or(fog.color);
                gl.Uniform3f(shader.fog_color, color.x, color.y, color.z);
            }
            loan.draw(batch.mode, arrays(batch), batch.vertices.len(), None);
            Ok(())
        });
        if active.unit >= FIRST_SPARE {
            self.disengage(gl);
        }
        painted
    }
}

/// Puts the program's active texture unit back when dropped.
struct ActiveUnit {
    gl: Gl,
    unit: u32,
}

impl ActiveUnit {
    fn save(gl: Gl) -> Self {
        Self { gl, unit: gl.get(gl::ACTIVE_TEXTURE) }
    }
}

impl Drop for ActiveUnit {
    fn drop(&mut self) {
        self.gl.ActiveTexture(self.unit);
    }
}

/// Returns how much to brighten the base.
fn bind_textures(
    loan: &mut Loan,
    textures: &mut OwnTextures,
    batch: &Batch,
    setting: &Setting,
) -> f32 {
    let gl = loan.gl;
    for (unit, texture) in (FIRST_SPARE + 2..).zip([batch.lightmap, batch.glow]) {
        if let Some(texture) = texture {
            gl.ActiveTexture(unit);
            gl.BindTexture(gl::TEXTURE_2D, texture.name);
        }
    }
    batch.base.map_or(1.0, |texture| {
        gl.ActiveTexture(FIRST_SPARE + 1);
        textures.bind_base(loan, texture, setting.program_textures, setting.style)
    })
}

fn arrays<'a>(batch: &Batch<'a>) -> impl Iterator<Item = ArrayData<'a>> {
    let arrays = [
        (true, Slot::POSITION, 3, offset_of!(Vertex, position)),
        (true, Slot::COLOR, 4, offset_of!(Vertex, color)),
        (batch.tone != Tone::Lightmap, Slot::NORMAL, 3, offset_of!(Vertex, normal)),
        (batch.base.is_some(), Slot::coordinates(0), 2, offset_of!(Vertex, base)),
        (batch.lightmap.is_some(), Slot::coordinates(1), 2, offset_of!(Vertex, light)),
        (batch.glow.is_some(), Slot::coordinates(2), 2, offset_of!(Vertex, glow)),
    ];
    let vertices = batch.vertices;
    let used = arrays.into_iter().filter(|array| array.0);
    used.map(move |(_, slot, size, offset)| ArrayData::floats(slot, size, vertices, offset))
}

impl Variant {
    fn of(batch: &Batch, stage: &Stage) -> Self {
        Self {
            tone: batch.tone,
            turns_normals: batch.has_rebuilt_normals,
            has_base: batch.base.is_some(),
            has_glow: batch.glow.is_some(),
            fog: stage.fog.map(|fog| fog.mode),
        }
    }

    fn defines(self) -> String {
        let lights = if let Tone::Lights(lights) = self.tone { Some(lights) } else { None };
        let mut text = String::from("#define EACH_LIGHT(add)");
        for light in (0..8).filter(|light| lights.is_some_and(|it| it.mask >> light & 1 != 0)) {
            let _ = write!(text, " add({light});");
        }
        for (name, is_set) in [
            ("LIGHTMAP", self.tone == Tone::Lightmap),
            ("BAKED", self.tone == Tone::Baked),
            ("HEADLIGHT", self.tone == Tone::Headlight),
            ("LIGHTS", lights.is_some()),
            ("TWO_SIDED", lights.is_some_and(|lights| lights.is_two_sided)),
            ("MATERIAL", lights.is_some_and(|lights| lights.uses_material)),
            ("TURN_NORMALS", self.turns_normals),
            ("BASE", self.has_base),
            ("GLOW", self.has_glow),
            ("FOG_LINEAR", self.fog == Some(gl::LINEAR)),
            ("FOG_EXP", self.fog == Some(gl::EXP)),
            ("FOG_EXP2", self.fog == Some(gl::EXP2)),
        ] {
            let _ = write!(text, "\n#define {name} {}", u8::from(is_set));
        }
        text + "\n" + include_str!("surface.glsl")
    }
}

impl Shader {
    fn build(gl: Gl, variant: Variant) -> Result<Self, Failure> {
        let program = Program::build(
            gl,
            &variant.defines(),
            include_str!("surface.vert"),
            include_str!("surface.frag"),
        )
        .map_err(|log| format!("the driver refused the surface shader: {log}"))?;
        gl.UseProgram(program.0);
        for (unit, (name, ..)) in (UNITS as i32..).zip(SAMPLERS) {
            gl.Uniform1i(program.uniform(gl, name), unit);
        }
        Ok(Self {
            program,
            settings: program.uniform(gl, c"settings"),
            lightmap_size: program.uniform(gl, c"lightmap_size"),
            fog_color: program.uniform(gl, c"fog_color"),
        })
    }
}
