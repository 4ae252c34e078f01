//! Keeps the commands of draws from buffer objects that do not change, as display lists with no name. Such
//! a draw is then neither copied nor turned into triangles again.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_128;

use super::buffers::Buffers;
use super::elements::Elements;
use crate::cache::Cache;
use crate::gl::client::{Array, ArraySlot, Arrays};
use crate::os::memory;
use crate::record::lists::{List, Lists};

/// A hash of all that a call's commands depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DrawKey(u128);

pub struct StoredDraws {
    /// A call that has been seen only once has no list, since most such calls never come again.
    lists: Cache<DrawKey, Option<Arc<List>>>,
    /// A scratch buffer for the parts of a key.
    numbers: Vec<u64>,
}

impl Default for StoredDraws {
    fn default() -> Self {
        Self { lists: Cache::new(memory::cap(128 << 20)), numbers: Vec::new() }
    }
}

impl StoredDraws {
    /// `None` if the call reads any memory that could change without our knowledge.
    pub fn key(
        &mut self,
        (arrays, buffers): (&Arrays, &Buffers),
        mode: u32,
        draws: impl Iterator<Item = Elements>,
        used: impl Fn(ArraySlot) -> bool,
    ) -> Option<DrawKey> {
        if arrays.generic != 0 || arrays.restart.is_on() {
            return None;
        }
        self.numbers.clear();
        for slot in ArraySlot::all() {
            let Array { enabled, size, kind, stride, address, buffer } = arrays.slots[slot.index()];
            if enabled && used(slot) {
                self.numbers.extend(buffers.version(buffer)?);
                self.numbers.extend([slot.0.into(), kind.into(), address as u64]);
                self.numbers.extend([size, stride].map(|it| it as u64));
            }
        }
        self.numbers.extend([u64::MAX, mode.into()]);
        for Elements { count, base_vertex, indices, instances } in draws {
            self.numbers.extend([count, base_vertex, instances].map(|it| it as u64));
            if let Some(indices) = indices {
                self.numbers.extend(buffers.version(arrays.index_buffer)?);
                self.numbers.extend([indices.kind.into(), indices.address as u64]);
            }
        }
        Some(DrawKey(xxh3_128(bytemuck::cast_slice(&self.numbers))))
    }

    pub fn get(&mut self, key: DrawKey) -> Option<Arc<List>> {
        self.lists.get(&key).flatten()
    }

    /// Notes the commands that a call has been recorded as.
    pub fn note(&mut self, key: DrawKey, words: &[u32], lists: &mut Lists) {
        match self.lists.get(&key) {
            Some(_) => self.lists.insert(key, Some(lists.unnamed(words)), size_of_val(words)),
            None => self.lists.insert(key, None, 0),
        }
    }

    pub fn next_frame(&mut self) {
        self.lists.next_frame();
    }
}
