//! Appends the calls that read client memory to a context's stream.

use super::{Buffers, ClientCache, Command, Elements, LARGEST_BYTES, Region, Stream};
use crate::gl::client::ArraySlot;
use crate::gl::{Capabilities, Gl};

/// A context's stream, and what recording into it needs. A method that returns false has recorded
/// nothing, and the call must be forwarded to the driver.
pub struct Recorder {
    pub stream: Stream,
    pub client: ClientCache,
    /// A scratch buffer for the indices of a draw.
    indices: Vec<u32>,
}

impl Recorder {
    pub fn new(gl: Gl, capabilities: Capabilities) -> Self {
        Self {
            stream: Stream::default(),
            client: ClientCache::new(gl, capabilities),
            indices: Vec::new(),
        }
    }

    /// The memory to copy for a call, or `None` if the call cannot be recorded. `is_null` says
    /// whether the call's pointer is null.
    pub fn region_of(&mut self, call: &Command, is_null: bool) -> Option<Region> {
        let region =
            Region::of(call, || self.client.unpack()).filter(|it| it.bytes() <= LARGEST_BYTES)?;
        match is_null {
            true if call.may_be_blank() || region.bytes() == 0 => Some(Region::EMPTY),
            true => None,
            false => Some(region),
        }
    }

    /// Records all the draws of a call. Enabled arrays that are not `used` are left out.
    ///
    /// # Safety
    /// The used arrays must hold the vertices that the draws name.
    pub unsafe fn record_draws(
        &mut self,
        buffers: &mut Buffers,
        mode: u32,
        draws: impl Iterator<Item = Elements>,
        used: impl Fn(ArraySlot) -> bool,
    ) -> bool {
        let mut source = self.client.array_source(buffers);
        // SAFETY: the caller's contract.
        unsafe { source.record_call(&mut self.stream, mode, draws, &used, &mut self.indices) }
            .is_some()
    }

    /// Records `glArrayElement`.
    ///
    /// # Safety
    /// Every enabled array must hold the vertex.
    pub unsafe fn record_element(&mut self, buffers: &mut Buffers, index: i32) -> bool {
        let mut source = self.client.array_source(buffers);
        // SAFETY: the caller's contract.
        unsafe { source.record_element(&mut self.stream, index) }.is_some()
    }
}
