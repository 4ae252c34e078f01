//! Reads the draws of an indirect call.

use super::copy::ArraySource;
use super::elements::{Elements, IndirectCall};
use crate::gl::table::Scalar;
use crate::gl::var;

/// The limit on the draws of one call that are recorded.
const MOST_DRAWS: usize = 1 << 20;

impl ArraySource<'_> {
    /// The call's draws. `None` if the driver will refuse the call.
    ///
    /// # Safety
    /// Unless an indirect buffer is bound, the call's address must point to all its descriptions.
    pub unsafe fn read_indirect(&mut self, call: IndirectCall) -> Option<Vec<Elements>> {
        let gl = self.reader.gl;
        let buffer = gl.get(var::DRAW_INDIRECT_BUFFER_BINDING);
        let mut draws = usize::try_from(call.draws).ok()?;
        if let Some(offset) = call.count_offset {
            let counts = Some(gl.get(var::PARAMETER_BUFFER_BINDING)).filter(|&it| it != 0)?;
            // SAFETY: a range of a buffer is checked.
            let [count] = unsafe { self.words(counts, usize::try_from(offset).ok()?) }?;
            draws = draws.min(count as usize);
        }
        let tight = if call.kind.is_some() { 20 } else { 16 };
        let stride = usize::try_from(call.stride).ok().filter(|stride| stride % 4 == 0)?;
        let stride = if stride == 0 { tight } else { stride };
        let lacks_buffer = (call.kind.is_some() && self.arrays.index_buffer == 0)
            || (call.count_offset.is_some() && buffer == 0);
        if lacks_buffer || draws > MOST_DRAWS {
            return None;
        }
        let read = |at: usize| {
            let address = call.address.checked_add(at.checked_mul(stride)?)?;
            let (elements, instances) = match call.kind {
                None => {
                    // SAFETY: the caller's contract.
                    let [count, instances, first, _] = unsafe { self.words(buffer, address) }?;
                    (Elements::range(first as i32, count as i32), instances)
                }
                Some(kind) => {
                    // SAFETY: the caller's contract.
                    let [count, instances, first, base, _] =
                        unsafe { self.words(buffer, address) }?;
                    let offset = (first as usize).checked_mul(Scalar::from_gl(kind)?.bytes())?;
                    let indexed = Elements::indexed(count as i32, kind, offset);
                    (Elements { base_vertex: base as i32, ..indexed }, instances)
                }
            };
            Some(Elements { instances: instances as i32, ..elements })
        };
        (0..draws).map(read).collect()
    }

    /// The words at `address`. `None` if it is not a multiple of 4, which GL requires.
    ///
    /// # Safety
    /// If `buffer` is zero, the words must be readable.
    unsafe fn words<const N: usize>(&mut self, buffer: u32, address: usize) -> Option<[u32; N]> {
        let start = self.locate(buffer, address, 0..4 * N).filter(|_| address.is_multiple_of(4))?;
        // SAFETY: the caller's contract, or the range is in our copy of the buffer.
        Some(unsafe { std::ptr::with_exposed_provenance::<[u32; N]>(start).read_unaligned() })
    }
}
