//! From a stream's commands to a dump's records, which do not depend on this build's table.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::event::*;
use super::store::{Store, is_stored};
use crate::gl::table::{Extent, FUNCTION_COUNT, Family, Op, Scalar};
use crate::record::{Command, EXECUTED, header, is_harmless_to_skip};

pub struct Encoder {
    pub records: Vec<u32>,
    /// Whether a call that affects the picture could only be listed, and not recorded.
    pub has_gap: bool,
    is_defined: Vec<bool>,
    /// For each function whose calls are valid with any argument values, the header that its calls
    /// have; otherwise `u32::MAX`.
    plain_headers: Vec<u32>,
    store: Store<u128>,
    /// The number of each record in the store, by its hash.
    numbers: FxHashMap<u128, u32>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self {
            records: Vec::new(),
            has_gap: false,
            is_defined: vec![false; FUNCTION_COUNT],
            plain_headers: vec![u32::MAX; FUNCTION_COUNT],
            store: Store::default(),
            numbers: FxHashMap::default(),
        }
    }
}

impl Encoder {
    /// Copies the per-vertex commands that `words` starts with, up to about `word_limit` words, and
    /// returns the rest. These commands are most of a dump, and their records are just as the
    /// stream has them.
    pub fn add_plain<'a>(&mut self, words: &'a [u32], word_limit: usize) -> &'a [u32] {
        let mut end = 0;
        while let Some(&header) = words.get(end).filter(|_| end < word_limit)
            && self.plain_headers.get(usize::from(header as u16)) == Some(&header)
        {
            end += 1 + (header >> 16) as usize;
        }
        self.records.extend_from_slice(&words[..end]);
        &words[end..]
    }

    /// Adds one record. `kind` is an event's kind, or else the low half of a command's header.
    #[inline]
    pub fn add(&mut self, kind: u16, words: &[u32]) {
        let op = Op(kind & !(EXECUTED as u16));
        if op.0 >= FIRST_EVENT {
            if kind == LISTED || kind == LISTED_WITH_MEMORY {
                self.define(Op(words[0] as u16));
            }
            return write_record(&mut self.records, kind, words, &[]);
        }
        // What a reader would refuse is only listed, so that every dump that we write can be read.
        let is_whole = kind == op.0 && words.len() <= LARGEST_RECORD_WORDS;
        if !is_whole || Command::checked(op, words).is_err() {
            return self.list(Command::from_scalars(op, words));
        }
        let kind = if op == Op::ARRAY_DRAW { DRAW } else { self.define(op) };
        if op.spec().family.is_part_of_block() {
            self.plain_headers[usize::from(kind)] = header(op, words.len());
        } else if is_stored(words) {
            let hash = xxh3_128_with_seed(bytemuck::cast_slice(words), kind.into());
            if let Some(&number) = self.numbers.get(&hash) {
                return write_record(&mut self.records, REPEAT, &[number], &[]);
            }
            let number = self.store.push(words.len(), hash, |old| _ = self.numbers.remove(&old));
            self.numbers.insert(hash, number);
        }
        write_record(&mut self.records, kind, words, &[]);
    }

    #[inline]
    fn define(&mut self, op: Op) -> u16 {
        if !std::mem::replace(&mut self.is_defined[usize::from(op.0)], true) {
            write_record(&mut self.records, DEFINE, &[op.0.into()], &text_to_words(op.spec().name));
        }
        op.0
    }

    #[cold]
    fn list(&mut self, command: Command) {
        if !is_harmless_to_skip(&command) && !std::mem::replace(&mut self.has_gap, true) {
            Event::Gap(Gap::Data).write(&mut self.records);
        }
        if command.family() == Family::ArrayDraw {
            return;
        }
        let count = command.spec.params.len() - usize::from(command.spec.extent != Extent::None);
        let bits = |(value, kind): (f64, &Scalar)| match kind {
            Scalar::F32 | Scalar::F64 => value.to_bits(),
            _ => value as i64 as u64,
        };
        let values = command.numbers().values.into_iter().zip(command.spec.params);
        let arguments: Vec<_> = values.take(count).map(bits).collect();
        let function = self.define(command.op);
        Event::Listed { function, arguments: bytemuck::cast_slice(&arguments) }
            .write(&mut self.records);
    }
}
