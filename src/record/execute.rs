//! Gives recorded commands to the driver.

use super::stream::LONG;
use super::{ArrayDraw, Command, Commands, FastCommand};
use crate::gl::client::{ArraySlot, UNITS};
use crate::gl::table::{Family, Scalar};
use crate::gl::{self, ClientGuard, DrawCall};

impl Commands<'_> {
    /// Gives all the remaining commands to the driver.
    pub fn execute(mut self, guard: &mut ClientGuard) {
        let gl = guard.gl;
        if guard.holds_attributes() && self.peek().is_some() {
            guard.restore_attributes();
        }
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
    #[inline]
    pub fn execute(&self, guard: &mut ClientGuard) {
        if guard.errors.is_none() {
            return self.give_to_driver(guard);
        }
        let (gl, words) = (guard.gl, self.arguments.as_ptr_range());
        let header = words.start.wrapping_sub(1 + usize::from(self.arguments.len() >= LONG));
        guard.errors.iter_mut().for_each(|watch| watch.before(gl, header));
        self.give_to_driver(guard);
        guard.errors.iter_mut().for_each(|watch| watch.after(gl, words.end));
    }

    fn give_to_driver(&self, guard: &mut ClientGuard) {
        if self.executed {
            return;
        }
        if guard.holds_attributes() {
            self.update_attributes(guard);
        }
        if let Some(draw) = ArrayDraw::from_command(self) {
            return DrawCall::new(draw.mode, draw.arrays(), draw.vertices, draw.indices)
                .draw_for_program(guard);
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

    /// Tells the guard of an attribute that this command sets, or has it restore them all if the
    /// command may read them.
    fn update_attributes(&self, guard: &mut ClientGuard) {
        use Family::*;
        let unit = || self.first().wrapping_sub(gl::TEXTURE0) as usize;
        // GL's conversion of signed integers differs between versions, so the driver is asked for those.
        let is_exact = !matches!(self.element(), Scalar::I8 | Scalar::I16 | Scalar::I32);
        match self.family() {
            Color if is_exact => guard.note_attribute(ArraySlot::COLOR, self.vector(0, true)),
            Normal if is_exact => guard.note_attribute(ArraySlot::NORMAL, self.vector(0, true)),
            TexCoord => guard.note_attribute(ArraySlot::coordinates(0), self.vector(0, false)),
            MultiTexCoord if unit() < UNITS => {
                guard.note_attribute(ArraySlot::coordinates(unit()), self.vector(1, false))
            }
            Enable | Disable if self.first() != gl::COLOR_MATERIAL => {}
            Color | Normal | Enable | Disable | ColorMaterial | PushAttrib | PopAttrib
            | NewList => guard.restore_attributes(),
            family if family.draws() => guard.restore_attributes(),
            _ => {}
        }
    }
}
