//! The one form that every family of draw calls is reduced to.

/// One draw of a call. The numbers are the program's, and may be invalid.
#[derive(Clone, Copy)]
pub struct Elements {
    pub count: i32,
    /// The first vertex, or the number that is added to each index.
    pub base_vertex: i32,
    pub indices: Option<Indices>,
    /// How many times it is drawn. Without a shader, every instance is the same.
    pub instances: i32,
}

#[derive(Clone, Copy)]
pub struct Indices {
    pub kind: u32,
    /// An offset if an index buffer is bound.
    pub address: usize,
}

impl Elements {
    pub fn range(first: i32, count: i32) -> Self {
        Self { count, base_vertex: first, indices: None, instances: 1 }
    }

    pub fn indexed(count: i32, kind: u32, address: usize) -> Self {
        Self { count, base_vertex: 0, indices: Some(Indices { kind, address }), instances: 1 }
    }

    /// The number of vertices in all instances, or zero if a count is negative.
    pub fn vertices(self) -> usize {
        (self.count.max(0) as usize).saturating_mul(self.instances.max(0) as usize)
    }
}

/// A call that takes the numbers of its draws from memory.
#[derive(Clone, Copy)]
pub struct IndirectCall {
    /// The type of the indices, if the draws have any.
    pub kind: Option<u32>,
    /// Where the first draw is described. It is an offset if an indirect buffer is bound.
    pub address: usize,
    /// The number of draws, or the limit on that number if there is a `count_offset`.
    pub draws: i32,
    /// Where the number of draws is in the parameter buffer.
    pub count_offset: Option<isize>,
    /// The distance between descriptions in bytes, or zero if they have no gaps.
    pub stride: i32,
}
