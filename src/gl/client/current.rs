//! The program's current vertex attributes. A draw leaves an attribute undefined if its array was
//! enabled (OpenGL 2.1, section 2.8), and our draws enable arrays that the program's did not.

use glam::Vec4;

use super::ArraySlot;
use crate::gl::{self, Gl, var};

#[derive(Default)]
pub struct SavedAttributes {
    /// The program's value for each slot, where it is known.
    values: [Option<Vec4>; ArraySlot::COUNT],
    /// The slots whose value in the driver may no longer be the program's.
    is_spoiled: [bool; ArraySlot::COUNT],
    is_in_use: bool,
}

impl SavedAttributes {
    pub fn is_in_use(&self) -> bool {
        self.is_in_use
    }

    /// Call this before a draw of ours from these arrays. We add only normals, colours and coordinates to a draw.
    pub fn save(&mut self, gl: Gl, slots: impl Iterator<Item = ArraySlot>) {
        let may_be_ours = |slot: &ArraySlot| {
            matches!(*slot, ArraySlot::NORMAL | ArraySlot::COLOR) || slot.unit().is_some()
        };
        for slot in slots.filter(may_be_ours) {
            (self.is_spoiled[slot.index()], self.is_in_use) = (true, true);
            let ask = || match (slot, slot.unit()) {
                (_, Some(unit)) => gl
                    .on_unit(gl::TEXTURE0 + unit as u32, || gl.floats(var::CURRENT_TEXTURE_COORDS)),
                (ArraySlot::NORMAL, _) => gl.floats(var::CURRENT_NORMAL),
                _ => gl.floats(var::CURRENT_COLOR),
            };
            self.values[slot.index()]
                .get_or_insert_with(|| gl.remembered_attribute(slot, || ask().into()));
        }
    }

    /// Notes that the program has set an attribute, so that it need not be asked for.
    pub fn note(&mut self, slot: ArraySlot, value: Vec4) {
        (self.values[slot.index()], self.is_spoiled[slot.index()]) = (Some(value), false);
    }

    /// Gives the driver the program's values again, and forgets them.
    pub fn restore(&mut self, gl: Gl) {
        let Self { values, is_spoiled, .. } = std::mem::take(self);
        for slot in ArraySlot::all().filter(|slot| is_spoiled[slot.index()]) {
            let [x, y, z, w] = values[slot.index()].unwrap_or_default().to_array();
            match (slot, slot.unit()) {
                (_, Some(unit)) => gl.MultiTexCoord4f(gl::TEXTURE0 + unit as u32, x, y, z, w),
                (ArraySlot::NORMAL, _) => gl.Normal3f(x, y, z),
                _ => gl.Color4f(x, y, z, w),
            }
        }
    }
}
