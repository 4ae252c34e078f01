//! The command stream and its encoding. A command is a header word and its arguments:
//!
//! | Bits of the header | Meaning |
//! | --- | --- |
//! | 0-14 | the function's row in the table |
//! | 15 | the driver has already had the call, and its memory was not copied |
//! | 16-31 | words of arguments; all ones if the count is in the next word |

use std::ops::Range;

use crate::gl::table::{Op, Scalar};
use crate::os::memory;

/// The header bit of a call that the driver has already had.
pub const EXECUTED: u32 = 1 << 15;
/// The length in the header of a command whose real length is in the next word.
pub(super) const LONG: usize = 0xffff;

pub const fn header(op: Op, arguments: usize) -> u32 {
    op.0 as u32 | (arguments as u32) << 16
}

#[derive(Default)]
pub struct Stream {
    /// The storage, of which the first `length` words are in use. It is never shortened to them, so
    /// that appending is one comparison and some stores.
    buffer: Vec<u32>,
    length: usize,
    /// The length up to which [`Self::try_push`] may append. It is never past the buffer's end.
    limit: usize,
    is_closed: bool,
    /// How often the stream has been cleared since it last held a huge command.
    short_uses: u8,
    /// The pipeline must see each command as it is recorded, vertices and their attributes aside.
    pub is_watched: bool,
}

impl Stream {
    /// The length in words past which the stream should be replayed: 8 MiB.
    pub const CAP: usize = 2 << 20;

    pub fn words(&self) -> &[u32] {
        &self.buffer[..self.length]
    }

    pub fn clear(&mut self) {
        let was_long = std::mem::take(&mut self.length) > 2 * Self::CAP;
        self.short_uses = if was_long { 0 } else { self.short_uses.saturating_add(1) };
        // A huge draw is likely to come again, and new memory costs a fault for each page.
        if self.short_uses > 8 {
            self.buffer.truncate(Self::CAP);
            self.buffer.shrink_to(2 * Self::CAP);
        }
        (self.limit, self.is_closed) = (self.buffer.len().min(Self::CAP), false);
    }

    /// Takes back the commands after the first `length` words.
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Appends a copy of the commands in `range`.
    pub fn repeat(&mut self, range: Range<usize>) {
        let end = self.length;
        self.extend(range.len());
        self.buffer.copy_within(range, end);
    }

    /// Makes [`Self::try_push`] fail until the stream is next cleared.
    pub fn close(&mut self) {
        (self.limit, self.is_closed) = (0, true);
    }

    #[inline(always)]
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Appends a short command if it fits below the cap with no allocation, and returns the words
    /// for its arguments, which the caller must fill.
    #[inline(always)]
    pub fn try_push(&mut self, op: Op, arguments: usize) -> Option<&mut [u32]> {
        let start = self.length;
        if start + arguments >= self.limit {
            return None;
        }
        // SAFETY: the limit is never past the end of the buffer.
        let words = unsafe { self.buffer.get_unchecked_mut(start..start + 1 + arguments) };
        let (first, space) = words.split_first_mut()?;
        (*first, self.length) = (header(op, arguments), start + 1 + arguments);
        Some(space)
    }

    /// Appends a command and returns the words for its arguments, which the caller must fill.
    #[inline(always)]
    pub(crate) fn push(&mut self, op: Op, arguments: usize) -> &mut [u32] {
        let header = header(op, arguments.min(LONG));
        if arguments >= LONG {
            let (head, space) = self.extend(2 + arguments).split_at_mut(2);
            head.copy_from_slice(&[header, arguments as u32]);
            return space;
        }
        let words = self.extend(1 + arguments);
        words[0] = header;
        &mut words[1..]
    }

    /// Appends a call that goes straight to the driver, so that the interpreter can still track it.
    pub fn push_executed(&mut self, op: Op, scalars: &[u32]) {
        self.push(Op(op.0 | EXECUTED as u16), scalars.len()).copy_from_slice(scalars);
    }

    #[inline(always)]
    fn extend(&mut self, words: usize) -> &mut [u32] {
        let (start, end) = (self.length, self.length + words);
        if end > self.buffer.len() {
            self.grow(end);
        }
        self.length = end;
        &mut self.buffer[start..end]
    }

    #[cold]
    fn grow(&mut self, length: usize) {
        // A vector doubles its capacity.
        memory::require(2 * size_of::<u32>() * length);
        self.buffer.resize(length.next_multiple_of(1 << 16), 0);
        self.limit = self.buffer.len().min(Self::CAP);
    }

    /// Appends a call whose arguments take a word each, and all the memory that it reads.
    pub fn call_with_memory(&mut self, op: Op, scalars: &[u32], memory: &[u32]) -> &mut Self {
        let (head, tail) = self.push(op, scalars.len() + memory.len()).split_at_mut(scalars.len());
        head.copy_from_slice(scalars);
        tail.copy_from_slice(memory);
        self
    }

    /// Appends a call whose arguments are given as numbers, whatever their types.
    pub fn call(&mut self, op: Op, numbers: &[f64]) -> &mut Self {
        let types = op.spec().params;
        let word = |(i, &number): (usize, &f64)| match types[i.min(types.len() - 1)] {
            Scalar::F32 => vec![(number as f32).to_bits()],
            Scalar::F64 => bytemuck::cast::<_, [u32; 2]>(number).to_vec(),
            _ => vec![number as i64 as u32],
        };
        let words: Vec<_> = numbers.iter().enumerate().flat_map(word).collect();
        self.push(op, words.len()).copy_from_slice(&words);
        self
    }
}
