//! What we keep of the program's GLSL programs.

use std::cell::OnceCell;
use std::sync::{Arc, Weak};

use glam::Mat4;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::source::Traits;
use crate::gl::{self, Feedback, Gl, Offscreen, Program, Twin, Uniform};
use crate::id::Id;
use crate::math::is_perspective;
use crate::state::{ShaderFacts, Space};

/// A draw's matrices are among the first few of its program. Later ones are bones or lights.
const MOST_MATRICES: usize = 8;

/// The objects for capture that contexts have left in their share group as they ended.
pub type Orphans = Mutex<Vec<(Offscreen, Feedback)>>;

#[derive(Default)]
pub struct Programs {
    by_name: FxHashMap<u32, KnownProgram>,
    orphans: Arc<Orphans>,
}

pub struct KnownProgram {
    name: Program,
    /// `None` if we did not see the program linked from its sources.
    linked: Option<(Id, Traits)>,
    /// Each stage and its source, until the twin is made.
    sources: Vec<(u32, Vec<u8>)>,
    inputs: OnceCell<Inputs>,
    /// `Some(None)` if the driver has refused the twin.
    twin: Option<Option<Twin>>,
}

pub struct Inputs {
    pub matrices: Vec<Uniform>,
    /// The 2D samplers that only fragments read.
    pub samplers: Vec<Uniform>,
    has_blocks: bool,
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
        for (light, feedback) in self.orphans.lock().drain(..) {
            light.delete(gl);
            feedback.delete(gl);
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
                Some("a GLSL program that the driver would not link for capture")
            }
            Some(traits) => traits.obstacle,
        };
        ShaderFacts { id, obstacle, space: Space::Unknown }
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
            let mut matrices = Vec::from_iter(of_kind(gl::FLOAT_MAT4));
            matrices.sort_by_key(|it| it.name.to_bytes().ends_with(b"]"));
            matrices.truncate(MOST_MATRICES);
            let samplers =
                of_kind(gl::SAMPLER_2D).filter(|it| !it.is_read_for_vertices(gl)).collect();
            Inputs { matrices, samplers, has_blocks: self.name.has_uniform_blocks(gl) }
        })
    }

    /// The matrices that may place a draw, with their names in lower case. `built_in` is GL's own
    /// projection and modelview.
    pub fn matrices(&self, gl: Gl, built_in: [Mat4; 2]) -> Vec<(String, Mat4)> {
        let own = self.inputs(gl).matrices.iter();
        let own = own.map(|it| (it.name.to_string_lossy().to_lowercase(), it.matrix(gl)));
        let uses_built_in = self.traits().is_some_and(|it| it.uses_gl_matrices);
        let built_in = ["projection", "modelview"].map(String::from).into_iter().zip(built_in);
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
            let twin = Twin::new(gl, self.name, &std::mem::take(&mut self.sources));
            twin.inspect_err(|log| log!(Info, "a shader is styled from its image: {log}")).ok()
        };
        self.twin.get_or_insert_with(make).as_mut()
    }
}
