//! What the driver holds, read back as the commands that would give a new context the same. A dump
//! that starts in mid-run opens with them, and a context that has only been forwarding learns its
//! state from them.
//!
//! The driver must have had every call, and be neither inside `glBegin` nor compiling a list.
#![forbid(unsafe_code)]

mod objects;
mod settings;
mod units;

use crate::gl::table::Op;
use crate::gl::{self, Capabilities, Gl, Variable, var};
use crate::record::{Stream, parameter_length};

pub struct Snapshot<'a> {
    gl: Gl,
    capabilities: Capabilities,
    stream: Stream,
    /// Gets the commands a part at a time, so that all the textures are never in memory at once.
    take: &'a mut dyn FnMut(&[u32]),
    /// Something was too large, or of a kind that we cannot read.
    pub is_incomplete: bool,
}

impl<'a> Snapshot<'a> {
    pub fn new(gl: Gl, capabilities: Capabilities, take: &'a mut dyn FnMut(&[u32])) -> Self {
        Self { gl, capabilities, stream: Stream::default(), take, is_incomplete: false }
    }

    fn hand_over(&mut self) {
        (self.take)(self.stream.words());
        self.stream.clear();
    }

    fn call<T: Into<f64>>(&mut self, op: Op, numbers: impl IntoIterator<Item = T>) {
        self.stream.call(op, &numbers.into_iter().map(Into::into).collect::<Vec<_>>());
    }

    /// A call with these arguments, and then the values of a state variable.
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

    fn switches(&mut self, switches: impl IntoIterator<Item = u32>) {
        for switch in switches {
            let (is_on, starts_on) =
                (self.gl.is_on(switch), [gl::DITHER, gl::MULTISAMPLE].contains(&switch));
            if is_on != starts_on {
                self.call(if is_on { Op::Enable } else { Op::Disable }, [switch]);
            }
        }
    }

    /// `names` are those of the top matrix and of the stack's depth. Only the top can be read, so
    /// the stack is taken apart and put together again.
    fn matrix_stack(&mut self, mode: u32, [top, depth]: [Variable; 2]) {
        let (gl, program_mode) = (self.gl, self.gl.get(var::MATRIX_MODE));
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
        gl.MatrixMode(program_mode);
    }
}
