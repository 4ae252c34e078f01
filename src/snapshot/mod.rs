//! What the driver holds, read back as the commands that would give a new context the same. A dump
//! that starts in mid-run opens with them, and a context that has only been forwarding learns its
//! state from them.
//!
//! The driver must have had every call, and be neither inside `glBegin` nor compiling a list.
#![forbid(unsafe_code)]

mod objects;
mod settings;
mod units;

use crate::gl::table::{Family, Op};
use crate::gl::{self, Capabilities, Gl};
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
    fn set(&mut self, op: Op, leading: &[u32], name: u32, count: usize) {
        let values = self.gl.doubles::<16>(name).into_iter().take(count);
        self.call(op, leading.iter().map(|&it| f64::from(it)).chain(values));
    }

    /// Calls that take a parameter's name and values, after a target if there is one.
    fn parameters(&mut self, op: Op, target: Option<u32>, names: impl IntoIterator<Item = u32>) {
        let family: Family = op.spec().family;
        for name in names {
            let values = match target {
                Some(target) => self.gl.parameter(family, target, name),
                None => self.gl.floats(name),
            };
            let values = values.into_iter().take(parameter_length(name).unwrap_or(1));
            self.call(
                op,
                target.into_iter().chain([name]).map(f64::from).chain(values.map(f64::from)),
            );
        }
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
    fn matrix_stack(&mut self, mode: u32, [top, depth]: [u32; 2]) {
        let (gl, program_mode) = (self.gl, self.gl.get(gl::MATRIX_MODE));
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
