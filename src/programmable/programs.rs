//! What we keep of the program's GLSL programs.

use std::cell::OnceCell;
use std::sync::{Arc, Weak};

use glam::Mat4;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::base_texture::may_be_color;
use super::details::rewritten;
use super::source::{Traits, words_used_for_vertices};
use crate::gl::{
    self, BlockMatrix, Feedback, Gl, Offscreen, Program, Twin, Uniform, Variable, var,
};
use crate::id::Id;
use crate::math::is_perspective;
use crate::state::{ShaderFacts, Space};

/// A draw's matrices are among the first few of its program. Later ones are bones or lights.
const MOST_MATRICES: usize = 8;

/// The objects for capture that contexts have left in their share group as they ended.
pub type Orphans = Mutex<Vec<(Offscreen, [Feedback; 2])>>;

#[derive(Default)]
pub struct Programs {
    by_name: FxHashMap<u32, KnownProgram>,
    orphans: Arc<Orphans>,
}

pub struct KnownProgram {
    name: Program,
    /// `None` if we did not see the program linked from its sources.
    linked: Option<(Id, Traits)>,
    /// Each stage and its source.
    sources: Vec<(u32, Vec<u8>)>,
    inputs: OnceCell<Inputs>,
    /// `Some(None)` if the driver has refused the twin.
    twin: Option<Option<Twin>>,
}

pub struct Inputs {
    /// Each with its name in lower case.
    matrices: Vec<(String, Matrix)>,
    /// The samplers that could read a framebuffer's picture, with their targets and the targets' bindings.
    flat_samplers: Vec<(Uniform, (u32, Variable))>,
    /// The 2D samplers that only fragments read.
    pub samplers: Vec<Uniform>,
    /// The program takes colours from an array of textures, which we do not make white.
    pub has_color_array: bool,
    has_blocks: bool,
}

enum Matrix {
    Plain(Uniform),
    InBlock(BlockMatrix),
}

impl Programs {
    /// Call this before a program is linked, after which its sources may be deleted.
    pub fn note_link(&mut self, gl: Gl, name: u32) {
        self.forget(gl, name);
        let sources = gl.attached_sources(name);
        if !sources.is_empty() {
            let texts = Vec::from_iter(sources.iter().map(|it| it.1.clone()));
            let linked = Some((Id::of_sources(&texts), Traits::of(&sources)));
            self.by_name.insert(name, KnownProgram { linked, sources, ..KnownProgram::new(name) });
        }
    }

    /// Deletes the objects that ended contexts have left, and returns the list that takes later ones.
    pub fn delete_orphans(&self, gl: Gl) -> Weak<Orphans> {
        for (light, feedbacks) in self.orphans.lock().drain(..) {
            light.delete(gl);
            feedbacks.into_iter().for_each(|it| it.delete(gl));
        }
        Arc::downgrade(&self.orphans)
    }

    pub fn forget(&mut self, gl: Gl, name: u32) {
        if let Some(Some(twin)) = self.by_name.remove(&name).and_then(|it| it.twin) {
            gl.DeleteProgram(twin.program.0);
        }
    }

    /// `name` is zero or the name of a program.
    pub fn get(&mut self, name: u32) -> Option<&mut KnownProgram> {
        (name != 0).then(|| self.by_name.entry(name).or_insert_with(|| KnownProgram::new(name)))
    }

    /// What is known of the program in use without asking the driver.
    pub fn facts(&self, gl: Gl, name: u32) -> ShaderFacts {
        let known = self.by_name.get(&name);
        let (id, traits) = known.and_then(|it| it.linked).unzip();
        let obstacle = match traits {
            _ if !gl.has(40, 32) => Some("capture needs OpenGL 4.0 or OpenGL ES 3.2"),
            None if name == 0 => Some("assembly shaders, or a pipeline of separate programs"),
            None => {
                Some("a program binary, or a program that is deleted or was not linked from source")
            }
            _ if known.is_some_and(|it| matches!(it.twin, Some(None))) => {
                Some("a GLSL program that cannot be copied for capture")
            }
            Some(traits) => traits.obstacle,
        };
        let is_untextured = traits.is_some_and(|it| it.is_untextured);
        ShaderFacts { id, obstacle, is_untextured, ..ShaderFacts::default() }
    }
}

impl KnownProgram {
    fn new(name: u32) -> Self {
        Self {
            name: Program(name),
            linked: None,
            sources: Vec::new(),
            inputs: OnceCell::new(),
            twin: None,
        }
    }

    pub fn traits(&self) -> Option<Traits> {
        self.linked.map(|it| it.1)
    }

    pub fn inputs(&self, gl: Gl) -> &Inputs {
        self.inputs.get_or_init(|| {
            let uniforms = self.name.uniforms(gl);
            let of_kind = |kind| uniforms.iter().filter(move |it| it.kind == kind).cloned();
            let plain = of_kind(gl::FLOAT_MAT4)
                .map(|it| (it.name.to_string_lossy().to_lowercase(), Matrix::Plain(it)));
            let in_blocks = self.used_block_matrices(gl).into_iter();
            let mut matrices = Vec::from_iter(
                plain.chain(in_blocks.map(|it| (it.name.to_lowercase(), Matrix::InBlock(it)))),
            );
            matrices.sort_by_key(|it| it.0.ends_with(']'));
            matrices.truncate(MOST_MATRICES);
            let flat_samplers = uniforms
                .iter()
                .filter_map(|it| Some((it.clone(), flat_target(it.kind)?)))
                .collect();
            let samplers =
                of_kind(gl::SAMPLER_2D).filter(|it| !it.is_read_for_vertices(gl)).collect();
            let has_blocks = self.name.has_uniform_blocks(gl);
            let has_color_array = of_kind(gl::SAMPLER_2D_ARRAY).any(|it| may_be_color(&it));
            Inputs { matrices, flat_samplers, samplers, has_color_array, has_blocks }
        })
    }

    fn used_block_matrices(&self, gl: Gl) -> Vec<BlockMatrix> {
        let mut matrices = self.name.block_matrices(gl);
        if !matrices.is_empty() {
            let used = words_used_for_vertices(&self.sources);
            let member = |name: &str| Some(name.rsplit('.').next()?.split('[').next()?.to_owned());
            matrices.retain(|it| member(&it.name).is_some_and(|it| used.contains(&it)));
        }
        matrices
    }

    /// The target and the name of each texture that the program reads, and that could be a picture,
    /// from the lowest unit up.
    pub fn flat_textures(&self, gl: Gl) -> Vec<(u32, u32)> {
        let samplers = self.inputs(gl).flat_samplers.iter();
        let mut units =
            Vec::from_iter(samplers.map(|(sampler, target)| (sampler.unit(gl), *target)));
        units.sort_by_key(|it| it.0);
        let bound = |(unit, (target, binding))| {
            (target, gl.on_unit(gl::TEXTURE0 + unit, || gl.get(binding)))
        };
        units.into_iter().map(bound).collect()
    }

    /// The matrices that may place a draw, with their names in lower case. `built_in` is GL's own
    /// projection and modelview.
    pub fn matrices(&self, gl: Gl, built_in: [Mat4; 2]) -> Vec<(&str, Mat4)> {
        let own = self.inputs(gl).matrices.iter().filter_map(|(name, matrix)| match matrix {
            Matrix::Plain(uniform) => Some((&name[..], uniform.matrix(gl))),
            Matrix::InBlock(member) => Some((&name[..], member.read(gl)?)),
        });
        let uses_built_in = self.traits().is_some_and(|it| it.uses_gl_matrices);
        let built_in = ["projection", "modelview"].into_iter().zip(built_in);
        built_in.filter(|_| uses_built_in).chain(own).collect()
    }

    /// Where the program's matrices put a draw now.
    pub fn space(&self, gl: Gl, built_in: [Mat4; 2]) -> Space {
        let matrices = self.matrices(gl, built_in);
        // A program may keep its matrices either way round.
        let any =
            |test: fn(Mat4) -> bool| matrices.iter().any(|it| test(it.1) && test(it.1.transpose()));
        if any(is_perspective) {
            Space::Perspective
        } else if any(|it| is_perspective(it) || it.x_axis.z != 0.0 || it.y_axis.z != 0.0) {
            Space::Turned
        } else if matrices.is_empty() || self.inputs(gl).has_blocks {
            Space::Unknown
        } else {
            Space::Flat
        }
    }

    /// The twin, which the first call makes. `None` if the driver refuses it.
    pub fn twin(&mut self, gl: Gl) -> Option<&mut Twin> {
        let make = || {
            let twin = with_details(gl, self.name, &self.sources)
                .map_or_else(|| Twin::new(gl, self.name, &self.sources), Ok);
            twin.inspect_err(|log| log!(Info, "a shader is styled from its image: {log}")).ok()
        };
        self.twin.get_or_insert_with(make).as_mut()
    }
}

/// A twin that gives details too. `None` if the driver takes no such twin.
fn with_details(gl: Gl, original: Program, sources: &[(u32, Vec<u8>)]) -> Option<Twin> {
    let (fragment, others): (Vec<_>, Vec<_>) =
        sources.iter().cloned().partition(|it| it.0 == gl::FRAGMENT_SHADER);
    let [(stage, source)] = &fragment[..] else { return None };
    let texts = rewritten(&String::from_utf8_lossy(source)).into_iter();
    texts.filter(|_| gl.profile != gl::Profile::Es).find_map(|text| {
        let twin = Twin::new(gl, original, &[&others[..], &[(*stage, text.into())]].concat());
        twin.inspect_err(|log| log!(Debug, "a shader's twin gives no details: {log}")).ok()
    })
}

/// The target that a sampler of this type reads, and its binding, if a framebuffer's picture could be there.
fn flat_target(kind: u32) -> Option<(u32, Variable)> {
    Some(match kind {
        gl::SAMPLER_2D => (gl::TEXTURE_2D, var::TEXTURE_BINDING_2D),
        gl::SAMPLER_2D_RECT => (gl::TEXTURE_RECTANGLE, var::TEXTURE_BINDING_RECTANGLE),
        gl::SAMPLER_2D_MULTISAMPLE => {
            (gl::TEXTURE_2D_MULTISAMPLE, var::TEXTURE_BINDING_2D_MULTISAMPLE)
        }
        _ => return None,
    })
}
