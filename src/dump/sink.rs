//! Turns what a program has sent into bytes, as a dump or as text.

use std::io::{self, BufWriter, Seek, Write};

use super::VERSION;
use super::chunks::{CHUNK_WORDS, ChunkWriter};
use super::decoder::Decoder;
use super::encoder::Encoder;
use super::event::{END, split_record};
use super::printer::{Filter, Printer};
use super::reader::number_frame;

pub struct Sink<W: Write> {
    encoder: Encoder,
    format: SinkFormat<W>,
}

enum SinkFormat<W: Write> {
    Chunks(ChunkWriter<W>),
    Text { decoder: Decoder, frame: u32, printer: Box<Printer<BufWriter<W>>> },
}

impl<W: Write + Seek> Sink<W> {
    pub fn new(out: W, is_text: bool) -> io::Result<Self> {
        let format = match is_text {
            true => {
                let printer = Box::new(Printer::new(BufWriter::new(out), Filter::default()));
                SinkFormat::Text { decoder: Decoder::new(VERSION), frame: 1, printer }
            }
            false => SinkFormat::Chunks(ChunkWriter::new(out)?),
        };
        Ok(Self { encoder: Encoder::default(), format })
    }

    pub fn has_gap(&self) -> bool {
        self.encoder.has_gap
    }

    /// Encodes commands and events. They have all been written when this returns.
    pub fn write(&mut self, mut words: &[u32]) -> io::Result<()> {
        while let Some((kind, record, rest)) = split_record(words) {
            self.encoder.add(kind, record);
            let space = CHUNK_WORDS.saturating_sub(self.encoder.records.len());
            words = self.encoder.add_plain(rest, space);
            if words.is_empty() || self.encoder.records.len() >= CHUNK_WORDS {
                self.format.write(&self.encoder.records)?;
                self.encoder.records.clear();
            }
        }
        Ok(())
    }
}

impl<W: Write + Seek> SinkFormat<W> {
    fn write(&mut self, mut records: &[u32]) -> io::Result<()> {
        match self {
            Self::Chunks(chunks) => chunks.write(records),
            Self::Text { decoder, frame, printer } => {
                while let Some((kind, record, rest)) = split_record(records) {
                    let item = decoder.read(kind, record).map_err(io::Error::other)?;
                    printer.print(number_frame(frame, &item), &item)?;
                    if printer.is_due(&item) || kind == END {
                        printer.write_early()?;
                        printer.finish_lines()?;
                    }
                    records = rest;
                }
                printer.write_early()
            }
        }
    }
}
