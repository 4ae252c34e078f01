//! The client memory that a call reads through its pointer.

use super::Stream;
use crate::gl::table::Op;

/// Rows of bytes in client memory, relative to the call's pointer.
#[derive(Debug, PartialEq)]
pub struct Region {
    pub(super) start: usize,
    pub(super) row_bytes: usize,
    /// Count and stride of the rows in an image.
    pub(super) rows: (usize, usize),
    /// Count and stride of the images.
    pub(super) images: (usize, usize),
}

impl Region {
    pub const EMPTY: Self = Self::contiguous(0);

    pub(super) const fn contiguous(bytes: usize) -> Self {
        Self { start: 0, row_bytes: bytes, rows: (1, 0), images: (1, 0) }
    }

    pub fn bytes(&self) -> usize {
        self.row_bytes * self.rows.0 * self.images.0
    }

    /// Appends the call, with the region's rows packed tightly after its other arguments.
    ///
    /// # Safety
    /// The region must be readable from `pointer`.
    pub unsafe fn record(&self, stream: &mut Stream, op: Op, scalars: &[u32], pointer: *const u8) {
        let arguments = stream.push(op, scalars.len() + self.bytes().div_ceil(4));
        let (head, tail) = arguments.split_at_mut(scalars.len());
        head.copy_from_slice(scalars);
        let Some(padding) = tail.last_mut() else { return };
        *padding = 0;
        let bytes = &mut bytemuck::cast_slice_mut::<u32, u8>(tail)[..self.bytes()];
        for (row, copy) in bytes.chunks_exact_mut(self.row_bytes).enumerate() {
            let (image, row) = (row / self.rows.0, row % self.rows.0);
            let offset = self.start + image * self.images.1 + row * self.rows.1;
            // SAFETY: the caller's contract.
            unsafe { pointer.add(offset).copy_to_nonoverlapping(copy.as_mut_ptr(), copy.len()) };
        }
    }
}
