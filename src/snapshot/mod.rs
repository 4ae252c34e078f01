//! The driver's state, read back as the commands that would give a new context the same state. A
//! dump that starts in mid-run opens with a snapshot, and suspended tracking resumes from one.
//!
//! The driver must have had every call, and be neither inside `glBegin` nor compiling a list.
#![forbid(unsafe_code)]

mod framebuffers;
mod objects;
mod settings;
mod units;

use crate::gl::table::Op;
use crate::gl::{self, Capabilities, Gl, Variable, var};
use crate::record::{Stream, parameter_length};
pub use framebuffers::Bindings;

pub struct Snapshot<'a> {
    gl: Gl,
    capabilities: Capabilities,
    stream: Stream,
    /// Receives the commands in chunks, so that all the textures are never in memory at once.
    sink: &'a mut dyn FnMut(&[u32]),
    /// The snapshot has left something out that was too large, or of a kind that we cannot read.
    pub is_incomplete: bool,
}

impl<'a> Snapshot<'a> {
    pub fn new(gl: Gl, capabilities: Capabilities, sink: &'a mut dyn FnMut(&[u32])) -> Self {
        Self { gl, capabilities, stream: Stream::default(), sink, is_incomplete: false }
    }

    fn flush(&mut self) {
        (self.sink)(self.stream.words());
        self.stream.clear();
    }

    fn call<T: Into<f64>>(&mut self, op: Op, numbers: impl IntoIterator<Item = T>) {
        self.stream.call(op, &numbers.into_iter().map(Into::into).collect::<Vec<_>>());
    }

    /// Records a call whose arguments are `leading` and then `count` values of a state variable.
    fn set(&mut self, op: Op, leading: &[u32], variable: Variable, count: usize) {
        let values = self.gl.doubles::<16>(variable).into_iter().take(count);
        self.call(op, leading.iter().map(|&it| f64::from(it)).chain(values));
    }

    /// Records one call for each named parameter of a light, a material or a texture.
    fn parameters(&mut self, op: Op, target: u32, names: impl IntoIterator<Item = u32>) {
        for name in names {
            let values = self.gl.parameter(op.spec().family, target, name);
            self.call_with_values(
                op,
                &[target, name],
                &values[..parameter_length(name).unwrap_or(1)],
            );
        }
    }

    /// Records one call for each state variable, with its name and then its values.
    fn variables(&mut self, op: Op, variables: &[Variable]) {
        for variable in variables {
            let (name, values) = (variable.name(), self.gl.floats::<4>(*variable));
            self.call_with_values(op, &[name], &values[..parameter_length(name).unwrap_or(1)]);
        }
    }

    fn call_with_values(&mut self, op: Op, names: &[u32], values: &[f32]) {
        let values = values.iter().copied().map(f64::from);
        self.call(op, names.iter().copied().map(f64::from).chain(values));
    }

    /// Records a `glEnable` or `glDisable` for each capability that differs from its default.
    fn enables(&mut self, capabilities: impl IntoIterator<Item = u32>) {
        for capability in capabilities {
            let (is_on, starts_on) =
                (self.gl.is_on(capability), [gl::DITHER, gl::MULTISAMPLE].contains(&capability));
            if is_on != starts_on {
                self.call(if is_on { Op::Enable } else { Op::Disable }, [capability]);
            }
        }
    }

    /// Records a matrix stack, given the variables for its top matrix and its depth. Only the top
    /// can be read, so the driver's stack is popped and then rebuilt.
    fn matrix_stack(&mut self, mode: u32, [top, depth]: [Variable; 2]) {
        let (gl, original_mode) = (self.gl, self.gl.get(var::MATRIX_MODE));
        gl.MatrixMode(mode);
        let mut matrices = vec![gl.floats::<16>(top)];
        for _ in 1..gl.get(depth) {
            gl.PopMatrix();
            matrices.push(gl.floats(top));
        }
        self.call(Op::MatrixMode, [mode]);
        for (level, matrix) in matrices.iter().rev().enumerate() {
            if level > 0 {
                gl.PushMatrix();
                gl.load_matrix(matrix);
                self.call::<u32>(Op::PushMatrix, []);
            }
            match *matrix == glam::Mat4::IDENTITY.to_cols_array() {
                true => self.call::<u32>(Op::LoadIdentity, []),
                false => self.call(Op::LoadMatrixf, *matrix),
            }
        }
        gl.MatrixMode(original_mode);
    }
}
