//! Compiled surface shaders. They outlive a change of style, so going back to a style compiles
//! nothing.

use std::collections::hash_map::Entry;
use std::ffi::CString;

use rustc_hash::FxHashMap;

use super::direct::DirectVariant;
use super::shader::{ShaderSource, Variant};
use super::spare_units::SAMPLER_NAMES;
use crate::gl::client::UNITS;
use crate::gl::{Gl, Program};
use crate::os::Failure;
use crate::style::Look;

/// How many shaders of earlier styles are kept. A slider that is dragged makes a new style at each
/// step, so there must be a limit.
const MOST_UNUSED: usize = 64;

#[derive(Clone, Copy)]
pub struct Shader {
    pub program: Program,
    /// The location of the uniform array that `settings.vert` takes its settings from.
    pub settings: i32,
}

#[derive(Default)]
pub struct ShaderCache {
    /// The shaders that the style in force has used.
    by_variant: FxHashMap<Variant, Shader>,
    by_direct_variant: FxHashMap<DirectVariant, Shader>,
    /// Every shader, with the value of `restyles` when it was last used.
    by_source: FxHashMap<ShaderSource, (Shader, u64)>,
    restyles: u64,
}

impl ShaderCache {
    /// The shader for a variant, compiled if it is new. Compiling changes which GL program is in
    /// use.
    pub fn get(&mut self, gl: Gl, variant: Variant, look: &Look) -> Result<Shader, Failure> {
        if let Some(&shader) = self.by_variant.get(&variant) {
            return Ok(shader);
        }
        let shader = self.with_source(gl, variant.source(look)?, look)?;
        self.by_variant.insert(variant, shader);
        Ok(shader)
    }

    /// The shader for a direct draw, as [`Self::get`] gives it.
    pub fn get_direct(
        &mut self,
        gl: Gl,
        variant: &DirectVariant,
        look: &Look,
    ) -> Result<Shader, Failure> {
        if let Some(&shader) = self.by_direct_variant.get(variant) {
            return Ok(shader);
        }
        let shader = self.with_source(gl, variant.source(look)?, look)?;
        self.by_direct_variant.insert(variant.clone(), shader);
        Ok(shader)
    }

    fn with_source(
        &mut self,
        gl: Gl,
        source: ShaderSource,
        look: &Look,
    ) -> Result<Shader, Failure> {
        let (shader, last_used) = match self.by_source.entry(source) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let shader = Shader::new(gl, unknown.key())?;
                unknown.insert((shader, 0))
            }
        };
        *last_used = self.restyles;
        if look.is_tuned {
            let (program, light) = (shader.program, look.tone.key_light());
            gl.UseProgram(program.0);
            gl.uniform_vectors(program.uniform(gl, c"tuned_keys"), &look.tuned_keys());
            gl.Uniform3f(program.uniform(gl, c"tuned_light"), light.x, light.y, light.z);
        }
        Ok(*shader)
    }

    pub fn programs(&self) -> impl Iterator<Item = Program> {
        self.by_source.values().map(|(shader, _)| shader.program)
    }

    /// Forgets which shader each variant has, since that depends on the style. Past
    /// [`MOST_UNUSED`], the shaders that have gone longest unused are deleted.
    pub fn restyle(&mut self, gl: Gl) {
        self.by_variant.clear();
        self.by_direct_variant.clear();
        self.restyles += 1;
        let mut all: Vec<_> = self.by_source.drain().collect();
        all.sort_unstable_by_key(|&(_, (_, last_used))| last_used);
        let excess = all.len().saturating_sub(MOST_UNUSED);
        all.drain(..excess).for_each(|(_, (shader, _))| gl.DeleteProgram(shader.program.0));
        self.by_source.extend(all);
    }
}

impl Shader {
    fn new(gl: Gl, source: &ShaderSource) -> Result<Self, Failure> {
        log!(Debug, "compiling a surface shader");
        let program = source.compile(gl)?;
        gl.UseProgram(program.0);
        for (unit, name) in (UNITS as i32..).zip(SAMPLER_NAMES) {
            gl.Uniform1i(program.uniform(gl, name), unit);
        }
        for unit in 0..UNITS as i32 {
            let name = CString::new(format!("texture_unit_{unit}")).unwrap_or_default();
            gl.Uniform1i(program.locate(gl, &name), unit);
        }
        Ok(Self { program, settings: program.uniform(gl, c"given_settings") })
    }
}
