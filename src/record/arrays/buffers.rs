//! Our copies of the buffer objects that draws read. A copy is filled from the driver a page at a
//! time, as draws need it, so a draw costs what it reads and not what its buffer holds.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::gl::{self, Capabilities, Gl};
use crate::os::memory;

const PAGE_BYTES: usize = 4096;

/// The cap on the pages that have been filled.
const MOST_FILLED_BYTES: u64 = memory::cap(256 << 20) as u64;
/// The cap on the copies' full sizes, which take up addresses even where they are never filled.
const MOST_RESERVED_BYTES: u64 = if usize::BITS == 32 { 128 << 20 } else { 8 << 30 };

/// A time, counted in draw calls.
type Time = u64;
const NEVER: Time = 0;
/// The time of a page that has been filled, and is no longer current. Every draw is later.
const STALE: Time = 1;

#[derive(Default)]
pub struct Buffers {
    copies: FxHashMap<u32, BufferCopy>,
    /// The buffers that lie in the program's own memory, which it can write to with no GL call.
    pinned: FxHashSet<u32>,
    now: Time,
    /// When a call last changed buffers that we could not name.
    all_changed: Time,
    filled_bytes: u64,
    reserved_bytes: u64,
}

#[derive(Default)]
struct BufferCopy {
    bytes: Vec<u8>,
    /// When each page was filled. A page is current if that was after the last change.
    filled: Vec<Time>,
    /// When the whole buffer last changed.
    changed: Time,
    /// When the driver was asked for the buffer's size and mapping.
    described: Time,
    /// How often we have written the program's new data to the copy.
    writes: u64,
    /// The buffer is persistently mapped, so the program can write to it with no GL call.
    is_persistent: bool,
}

/// Reads buffer objects from the driver.
#[derive(Clone, Copy)]
pub struct BufferReader {
    pub gl: Gl,
    pub capabilities: Capabilities,
    /// The program's array buffer, which is bound again after each read.
    pub array_buffer: u32,
}

impl BufferReader {
    /// Runs `work` with the buffer bound as the array buffer. `None` if there is no such buffer.
    fn with_bound<T>(&self, name: u32, work: impl FnOnce(Gl) -> Option<T>) -> Option<T> {
        // An array may refer to a deleted buffer, and binding that name would create a buffer.
        if self.gl.IsBuffer(name) == 0 {
            return None;
        }
        self.gl.BindBuffer(gl::ARRAY_BUFFER, name);
        let result = work(self.gl);
        self.gl.BindBuffer(gl::ARRAY_BUFFER, self.array_buffer);
        result
    }

    /// The buffer's size, and whether it is persistently mapped. `None` if it is mapped in another
    /// way, since drawing from it is then an error.
    fn describe(&self, name: u32) -> Option<(usize, bool)> {
        self.with_bound(name, |gl| {
            let parameter = |name| gl.buffer_parameter(gl::ARRAY_BUFFER, name);
            let is_mapped = parameter(gl::BUFFER_MAPPED) != 0;
            let is_persistent = is_mapped
                && self.capabilities.persistent_maps
                && parameter(gl::BUFFER_ACCESS_FLAGS) as u32 & gl::MAP_PERSISTENT_BIT != 0;
            let size = usize::try_from(parameter(gl::BUFFER_SIZE)).ok()?;
            (is_mapped == is_persistent).then_some((size, is_persistent))
        })
    }
}

fn pages_of(range: &Range<usize>) -> Range<usize> {
    range.start / PAGE_BYTES..range.end.div_ceil(PAGE_BYTES)
}

impl Buffers {
    /// Call this before the reads of each draw call. Copies stay at the same address until the next.
    pub(super) fn next_draw(&mut self) {
        if self.filled_bytes > MOST_FILLED_BYTES || self.reserved_bytes > MOST_RESERVED_BYTES {
            self.release_all();
        }
        self.now = self.now.max(STALE) + 1;
    }

    /// The whole copy of a buffer, of which `range` is current. `None` if the buffer does not hold
    /// that range, cannot be drawn from, or does not fit in memory.
    pub(super) fn read(
        &mut self,
        reader: &BufferReader,
        name: u32,
        range: Range<usize>,
    ) -> Option<&[u8]> {
        let (copy, now) = (self.copies.entry(name).or_default(), self.now);
        let last_write = if copy.is_persistent { now - 1 } else { STALE };
        copy.changed = copy.changed.max(self.all_changed).max(last_write);
        if copy.described <= copy.changed {
            let (size, is_persistent) = reader.describe(name)?;
            if size != copy.bytes.len() {
                // Zeroed memory takes up no space until it is written.
                let bytes = bytemuck::try_zeroed_vec(size).ok()?;
                let filled = bytemuck::try_zeroed_vec(size.div_ceil(PAGE_BYTES)).ok()?;
                self.filled_bytes -= copy.filled_bytes();
                self.reserved_bytes = self.reserved_bytes + size as u64 - copy.bytes.len() as u64;
                (copy.bytes, copy.filled) = (bytes, filled);
            }
            (copy.described, copy.is_persistent) =
                (now, is_persistent || self.pinned.contains(&name));
        }
        copy.bytes.get(range.clone())?;
        let changed = copy.changed;
        let pages = pages_of(&range);
        let mut start = pages.start * PAGE_BYTES;
        for run in copy.filled[pages].chunk_by_mut(|a, b| (*a > changed) == (*b > changed)) {
            let end = copy.bytes.len().min(start + run.len() * PAGE_BYTES);
            if run[0] <= changed {
                let bytes = &mut copy.bytes[start..end];
                reader.with_bound(name, |gl| {
                    gl.read_buffer_object(gl::ARRAY_BUFFER, start, bytes);
                    Some(())
                })?;
                let new_pages = run.iter().filter(|&&filled| filled == NEVER).count();
                self.filled_bytes += (new_pages * PAGE_BYTES) as u64;
                run.fill(now);
            }
            start = end;
        }
        Some(&copy.bytes)
    }

    /// Numbers that stay the same only while a buffer does. `None` if no draw has read the buffer since it
    /// last changed, or if the program can change it with no GL call.
    pub(super) fn version(&self, name: u32) -> Option<[u64; 3]> {
        let copy = self.copies.get(&name).filter(|it| !it.is_persistent)?;
        let is_current = copy.described > copy.changed.max(self.all_changed);
        is_current.then_some([name.into(), copy.described, copy.writes])
    }

    /// Call this before `glBufferSubData`, so that the new data need not be read back.
    pub fn write(&mut self, name: u32, offset: usize, data: &[u8]) {
        let Some(copy) = self.copies.get_mut(&name) else { return };
        copy.writes += 1;
        let pages = pages_of(&(offset..offset.saturating_add(data.len())));
        // Writing to a page that no draw has read would only take up memory.
        let is_read = copy.filled.get(pages).is_some_and(|it| it.iter().any(|&at| at != NEVER));
        let part = copy.bytes.get_mut(offset..).and_then(|rest| rest.get_mut(..data.len()));
        if let Some(part) = part.filter(|_| is_read) {
            part.copy_from_slice(data);
        }
    }

    /// Call this before a range of a buffer is mapped for writing.
    pub fn note_mapping(&mut self, name: u32, range: Range<usize>) {
        let Some(copy) = self.copies.get_mut(&name) else { return };
        let pages = copy.filled.get_mut(pages_of(&range)).unwrap_or_default();
        pages.iter_mut().for_each(|filled| *filled = STALE.min(*filled));
        copy.described = NEVER;
    }

    /// Call this before any part of a buffer may change.
    pub fn note_change(&mut self, name: u32) {
        if let Some(copy) = self.copies.get_mut(&name) {
            copy.changed = self.now;
        }
    }

    /// Call this before any buffer may change.
    pub fn note_change_to_all(&mut self) {
        self.all_changed = self.now;
    }

    pub fn is_empty(&self) -> bool {
        self.copies.is_empty()
    }

    pub fn note_pinned(&mut self, name: u32) {
        self.release(name);
        self.pinned.insert(name);
    }

    pub fn release(&mut self, name: u32) {
        self.pinned.remove(&name);
        if let Some(copy) = self.copies.remove(&name) {
            self.filled_bytes -= copy.filled_bytes();
            self.reserved_bytes -= copy.bytes.len() as u64;
        }
    }

    pub fn release_all(&mut self) {
        *self = Self { pinned: std::mem::take(&mut self.pinned), now: self.now, ..Self::default() };
    }
}

impl BufferCopy {
    fn filled_bytes(&self) -> u64 {
        (self.filled.iter().filter(|&&filled| filled != NEVER).count() * PAGE_BYTES) as u64
    }
}
