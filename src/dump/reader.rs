//! Reads a dump from start to end, a chunk at a time.

use std::io::Read;

use super::chunks::ChunkReader;
use super::decoder::{Decoder, Item};
use super::error::Error;
use super::event::{Event, split_record, words_to_text};

pub struct DumpReader<R> {
    chunks: ChunkReader<R>,
    decoder: Decoder,
    chunk: Vec<u32>,
    /// The file offset of `chunk`.
    chunk_position: u64,
    /// How many words of `chunk` have been read.
    words_read: usize,
    frame: u32,
}

impl<R: Read> DumpReader<R> {
    pub fn new(input: R) -> Result<Self, Error> {
        let chunks = ChunkReader::new(input)?;
        Ok(Self {
            decoder: Decoder::new(chunks.version),
            chunks,
            chunk: Vec::new(),
            chunk_position: 0,
            words_read: 0,
            frame: 1,
        })
    }

    /// The next item and the number of its frame; `None` at the end, or at a cut.
    #[inline]
    pub(crate) fn next(&mut self) -> Result<Option<(u32, Item<'_>)>, Error> {
        while self.words_read == self.chunk.len() {
            self.chunk_position = self.chunks.position;
            if !self.chunks.read(&mut self.chunk)? {
                return Ok(None);
            }
            self.words_read = 0;
        }
        let position = self.chunk_position;
        let damaged = |flaw| Error::Damaged { position, flaw };
        let (kind, words, rest) = split_record(&self.chunk[self.words_read..])
            .ok_or_else(|| damaged("a record runs past its end".into()))?;
        self.words_read = self.chunk.len() - rest.len();
        let item = self.decoder.read(kind, words).map_err(damaged)?;
        Ok(Some((number_frame(&mut self.frame, &item), item)))
    }

    /// Reads the first record, which says which frame the dump starts at. Returns the program's name.
    pub fn read_start(&mut self) -> Result<String, Error> {
        match self.next()? {
            Some((_, Item::Event(Event::Start { program, .. }))) => Ok(words_to_text(program)),
            None => Ok(String::new()),
            Some(_) => Err(Error::Damaged {
                position: self.chunk_position,
                flaw: "it has no start".into(),
            }),
        }
    }

    /// Reads to the end, and returns the number of the last whole frame. `None` if there is no
    /// whole frame, or the dump is damaged.
    pub fn last_frame(&mut self) -> Option<u32> {
        let mut last = None;
        while let Some((frame, item)) = self.next().ok()? {
            last = matches!(item, Item::Event(Event::Frame { .. })).then_some(frame).or(last);
        }
        last
    }

    /// The version of the format that the dump is in.
    pub fn version(&self) -> u32 {
        self.chunks.version
    }

    /// The frame that is read next.
    pub fn frame(&self) -> u32 {
        self.frame
    }

    /// How many bytes of the input have been read.
    pub fn position(&self) -> u64 {
        self.chunks.position
    }

    /// The warning to give if the dump is cut off. Call this once the end is reached.
    pub fn warning(&self) -> Option<String> {
        (self.chunks.is_cut || !self.decoder.has_ended).then(|| {
            format!(
                "the dump is cut off in frame {}, after {} bytes; what came before was read",
                self.frame,
                self.position()
            )
        })
    }
}

/// Gives the number of the item's frame, and advances `current` past it.
#[inline]
pub(super) fn number_frame(current: &mut u32, item: &Item) -> u32 {
    match *item {
        Item::Event(Event::Start { first_frame, .. }) => *current = first_frame,
        Item::Event(Event::Frame { .. }) => {
            return std::mem::replace(current, current.saturating_add(1));
        }
        _ => {}
    }
    *current
}
