//! The file: a header, then checksummed chunks of one zstd stream.

use std::io::{self, ErrorKind, Read, Write};

use zstd::stream::raw::{CParameter, DParameter, Decoder, InBuffer, Operation, OutBuffer};

use super::VERSION;
use super::error::Error;
use super::event::LARGEST_RECORD_WORDS;
use crate::os::Yielder;

const MAGIC: [u8; 8] = *b"\x89INKGL\r\n";

/// A writer ends a chunk at the first record that takes it past this size, which is 1 MiB.
pub const CHUNK_WORDS: usize = 1 << 18;
const LARGEST_BYTES: usize = 4 * (LARGEST_RECORD_WORDS + 2 * CHUNK_WORDS);
/// Data that cannot be compressed grows a little.
const LARGEST_PACKED_BYTES: usize = LARGEST_BYTES + LARGEST_BYTES / 64;
/// The compression window is 8 MiB. That is several frames, so each frame is packed as its changes
/// from the last.
const WINDOW_LOG: u32 = 23;
/// The size of a zstd block. The writer may yield its core after each one.
const BLOCK_BYTES: usize = 128 << 10;

#[cfg(target_endian = "big")]
compile_error!("dumps are little-endian");

pub struct ChunkWriter<W> {
    out: W,
    packer: zstd::stream::write::Encoder<'static, Vec<u8>>,
}

impl<W: Write> ChunkWriter<W> {
    pub fn new(mut out: W) -> io::Result<Self> {
        let mut packer = zstd::stream::write::Encoder::new(Vec::new(), 1)?;
        packer.set_parameter(CParameter::WindowLog(WINDOW_LOG))?;
        // The level's default hash table would have forgotten the last frame, and one larger than
        // this is slow.
        packer.set_parameter(CParameter::HashLog(17))?;
        // Longer steps in the search for matches save about a fifth of the time. They cost size:
        // OpenArena's dump is just under its limit, a quarter of apitrace's.
        packer.set_parameter(CParameter::TargetLength(3))?;
        out.write_all(&[&MAGIC[..], &VERSION.to_le_bytes()].concat())?;
        Ok(Self { out, packer })
    }

    pub fn write(&mut self, words: &[u32]) -> io::Result<()> {
        let plain: &[u8] = bytemuck::cast_slice(words);
        self.packer.get_mut().resize(size_of::<[u32; 4]>(), 0);
        let mut yielder = Yielder::for_worker();
        for block in plain.chunks(BLOCK_BYTES) {
            self.packer.write_all(block)?;
            yielder.yield_if_due();
        }
        self.packer.flush()?;
        let (header, packed) = self.packer.get_mut().split_at_mut(size_of::<[u32; 4]>());
        let mut fields = [packed.len() as u32, plain.len() as u32, crc32fast::hash(packed), 0];
        fields[3] = crc32fast::hash(bytemuck::cast_slice(&fields[..3]));
        header.copy_from_slice(bytemuck::cast_slice(&fields));
        self.out.write_all(self.packer.get_ref())
    }
}

pub struct ChunkReader<R> {
    input: R,
    unpacker: Decoder<'static>,
    packed: Vec<u8>,
    pub version: u32,
    /// The file offset of the next chunk.
    pub position: u64,
    /// The input has ended inside a chunk.
    pub is_cut: bool,
}

impl<R: Read> ChunkReader<R> {
    pub fn new(mut input: R) -> Result<Self, Error> {
        let mut start = Vec::new();
        input.by_ref().take(12).read_to_end(&mut start)?;
        let (magic, version) = start.split_at(start.len().min(MAGIC.len()));
        if !MAGIC.starts_with(magic) {
            return Err(Error::NoDump { start: magic.into() });
        }
        let version = match version.try_into().map(u32::from_le_bytes) {
            Ok(version @ 1..=VERSION) => version,
            Ok(other) => return Err(Error::Version(other)),
            Err(_) => return Err(Error::NoHeader { bytes: start.len() }),
        };
        let mut unpacker = Decoder::new()?;
        unpacker.set_parameter(DParameter::WindowLogMax(WINDOW_LOG))?;
        Ok(Self { input, unpacker, packed: Vec::new(), version, position: 12, is_cut: false })
    }

    /// Reads the next chunk into `words`. Returns false at the end of the input.
    pub fn read(&mut self, words: &mut Vec<u32>) -> Result<bool, Error> {
        let position = self.position;
        let damaged = |flaw: &str| Error::Damaged { position, flaw: format!("a chunk {flaw}") };
        if !self.fill(size_of::<[u32; 4]>())? {
            self.is_cut = !self.packed.is_empty();
            return Ok(false);
        }
        let [packed, plain, checksum, header_checksum]: [u32; 4] =
            bytemuck::pod_read_unaligned(&self.packed);
        if crc32fast::hash(&self.packed[..12]) != header_checksum {
            // After a loss of power, a file may end in blocks that were never written.
            self.is_cut = self.packed.iter().all(|&byte| byte == 0) && self.is_zero_to_the_end()?;
            return if self.is_cut {
                Ok(false)
            } else {
                Err(damaged("fails its header's checksum"))
            };
        }
        if packed as usize > LARGEST_PACKED_BYTES || plain as usize > LARGEST_BYTES {
            return Err(damaged(&format!("is past the limit of {} MiB", LARGEST_BYTES >> 20)));
        }
        if !self.fill(packed as usize)? {
            self.is_cut = true;
            return Ok(false);
        }
        if crc32fast::hash(&self.packed) != checksum {
            return Err(damaged("fails its checksum"));
        }
        self.unpack(plain as usize, words)
            .map_err(|error| damaged(&format!("cannot be unpacked: {error}")))?;
        self.position += (size_of::<[u32; 4]>() + self.packed.len()) as u64;
        Ok(true)
    }

    fn fill(&mut self, bytes: usize) -> io::Result<bool> {
        self.packed.clear();
        Ok(self.input.by_ref().take(bytes as u64).read_to_end(&mut self.packed)? == bytes)
    }

    fn is_zero_to_the_end(&mut self) -> io::Result<bool> {
        let is_whole = self.fill(LARGEST_BYTES)?;
        Ok(!is_whole && self.packed.iter().all(|&byte| byte == 0))
    }

    fn unpack(&mut self, bytes: usize, words: &mut Vec<u32>) -> io::Result<()> {
        // A spare word in the buffer reveals a chunk that holds more than its header says.
        words.resize(bytes / 4 + 1, 0);
        let mut input = InBuffer::around(&self.packed);
        let mut output = OutBuffer::around(bytemuck::cast_slice_mut::<u32, u8>(words));
        loop {
            let before = (input.pos(), output.pos());
            self.unpacker.run(&mut input, &mut output)?;
            if before == (input.pos(), output.pos()) || input.pos() == self.packed.len() {
                break;
            }
        }
        let is_exact =
            input.pos() == self.packed.len() && output.pos() == bytes && bytes.is_multiple_of(4);
        words.pop();
        is_exact.then_some(()).ok_or(io::Error::new(ErrorKind::InvalidData, "its length is wrong"))
    }
}
