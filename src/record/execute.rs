//! Gives recorded commands to the driver.

use super::{ArrayDraw, Command, Commands, FastCommand};
use crate::gl::{self, ClientGuard, DrawCall};

impl Commands<'_> {
    /// Gives all the remaining commands to the driver.
    pub fn execute(mut self, guard: &mut ClientGuard) {
        let gl = guard.gl;
        loop {
            match self.next_fast() {
                Some(FastCommand::Vertex([x, y, z])) => gl.Vertex3f(x, y, z),
                Some(FastCommand::Normal([x, y, z])) => gl.Normal3f(x, y, z),
                Some(FastCommand::Color([r, g, b, a])) => gl.Color4f(r, g, b, a),
                Some(FastCommand::Coordinates([s, t])) => gl.TexCoord2f(s, t),
                Some(FastCommand::SecondCoordinates([s, t])) => {
                    gl.MultiTexCoord2f(gl::TEXTURE1, s, t)
                }
                Some(FastCommand::NextBlock(mode)) => {
                    gl.End();
                    gl.Begin(mode);
                }
                None => match self.next() {
                    Some(command) => command.execute(guard),
                    None => return,
                },
            }
        }
    }
}

impl Command<'_> {
    /// Gives the call to the driver. A command can be made of any words, so this panics if the
    /// driver would read past their end.
    pub fn execute(&self, guard: &mut ClientGuard) {
        if self.executed {
            return;
        }
        if let Some(draw) = ArrayDraw::from_command(self) {
            return DrawCall::new(draw.mode, draw.arrays(), draw.vertices, draw.indices)
                .draw(guard);
        }
        assert!(self.holds_its_memory(), "{} lacks the data that it reads", self.spec.name);
        if self.spec.extent.is_unpacked() {
            guard.unpack_tightly();
        } else if self.changes_arrays() {
            guard.restore_arrays();
        }
        // SAFETY: the command holds all the memory that it reads, and the driver has been set to
        // unpack that memory tightly.
        unsafe { guard.gl.execute(self.op, self.arguments) }
    }
}
