//! Draw calls from our own memory, which are bounds-checked before the driver reads any of it.

use super::client::{Array, ArraySlot};
use super::client_guard::{CheckedElements, ClientGuard};
use super::modern;
use super::table::Scalar;
use crate::gl;

/// A draw from client memory. It uses `indices`, or else all `vertices` in order.
pub struct DrawCall<'a> {
    pub mode: u32,
    pub arrays: [Option<ArrayData<'a>>; ArraySlot::COUNT],
    pub vertices: usize,
    pub indices: Option<&'a [u32]>,
}

impl<'a> DrawCall<'a> {
    pub fn new(
        mode: u32,
        attributes: impl IntoIterator<Item = ArrayData<'a>>,
        vertices: usize,
        indices: Option<&'a [u32]>,
    ) -> Self {
        let mut arrays = [None; ArraySlot::COUNT];
        attributes.into_iter().for_each(|data| arrays[data.slot.index()] = Some(data));
        Self { mode, arrays, vertices, indices }
    }

    /// A draw from interleaved vertices. Each of `arrays` is a slot, a number of floats, and their
    /// offset in a vertex in bytes.
    pub fn interleaved<V: bytemuck::Pod, const N: usize>(
        mode: u32,
        vertices: &'a [V],
        arrays: [(ArraySlot, usize, usize); N],
    ) -> Self {
        let arrays =
            arrays.map(|(slot, size, offset)| ArrayData::floats(slot, size, vertices, offset));
        Self::new(mode, arrays, vertices.len(), None)
    }

    /// A quad that fills the viewport, under a shader that passes positions through.
    pub fn full_viewport() -> Self {
        const CORNERS: &[[f32; 2]] = &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
        Self::interleaved(gl::TRIANGLE_FAN, CORNERS, [(ArraySlot::POSITION, 2, 0)])
    }

    /// Makes a draw of ours.
    pub fn draw(&self, guard: &mut ClientGuard) {
        if !guard.gl.has_fixed_function() {
            return self.check().map_or((), |_| modern::draw(guard.gl, self));
        }
        guard.save_attributes(self.arrays().map(|data| data.slot));
        self.draw_for_program(guard);
    }

    /// Makes a draw of the program's, which may change current attributes as the program expects.
    pub fn draw_for_program(&self, guard: &mut ClientGuard) {
        let Some(elements) = self.check() else { return };
        let arrays = self.arrays().map(|data| (data.slot, data.array()));
        // SAFETY: `check` has found that the driver accepts each array, and that each array holds
        // the elements.
        unsafe { guard.draw_from(0, self.mode, arrays, elements) };
    }

    pub(super) fn arrays(&self) -> impl Iterator<Item = &ArrayData<'a>> {
        self.arrays.iter().flatten()
    }

    /// Panics unless the driver accepts every array, and each array holds every vertex that is
    /// drawn. Returns `None` if there are no vertices.
    pub(super) fn check(&self) -> Option<CheckedElements> {
        let last = self.vertices.checked_sub(1)?;
        assert!(self.arrays().all(|data| data.holds(last)), "an array does not fit its draw");
        let highest = self.indices.unwrap_or_default().iter().copied().fold(0, u32::max);
        assert!(highest as usize <= last, "an index is past the end of its arrays");
        let indices = self.indices.map(|indices| indices.as_ptr().expose_provenance());
        Some(CheckedElements {
            count: self.indices.map_or(self.vertices, <[u32]>::len),
            highest,
            indices,
        })
    }
}

/// One attribute of every vertex of a draw.
#[derive(Clone, Copy)]
pub struct ArrayData<'a> {
    pub slot: ArraySlot,
    pub size: usize,
    pub kind: u32,
    pub stride: usize,
    pub bytes: &'a [u8],
}

impl<'a> ArrayData<'a> {
    /// An attribute of `size` floats, at `offset` bytes into each of `vertices`.
    pub fn floats<V: bytemuck::Pod>(
        slot: ArraySlot,
        size: usize,
        vertices: &'a [V],
        offset: usize,
    ) -> Self {
        let bytes = bytemuck::cast_slice(vertices).get(offset..).unwrap_or_default();
        Self { slot, size, kind: gl::FLOAT, stride: size_of::<V>(), bytes }
    }

    /// The size of one vertex's value, or zero if `kind` is not a GL type.
    pub(super) fn element_bytes(&self) -> usize {
        Scalar::from_gl(self.kind).map_or(0, |scalar| scalar.bytes() * self.size)
    }

    fn holds(&self, vertex: usize) -> bool {
        let element = self.element_bytes();
        self.slot.takes(self.size, self.kind)
            && self.stride <= Array::LONGEST_STRIDE
            && (1..=self.stride).contains(&element)
            && vertex.saturating_mul(self.stride).saturating_add(element) <= self.bytes.len()
    }

    pub(super) fn array(&self) -> Array {
        let (size, stride) = (self.size as i32, self.stride as i32);
        let address = self.bytes.as_ptr().expose_provenance();
        Array { size, kind: self.kind, stride, address, ..Array::default() }
    }
}
