//! What the fuzzer and the property tests do with a dump: all that needs no driver.

use std::io;

use super::chunks::ChunkWriter;
use super::{Counter, DumpReader, Error, Event, Filter, Item, print};
use crate::fixed_function::interpreter::Interpreter;
use crate::gl::{self, Capabilities};
use crate::record::Stream;
use crate::scene::builder::FrameBuilder;
use crate::state::{SharedObjects, State};

/// Wraps any words in a file with valid checksums, so that mutated records reach the decoder.
pub fn file_of(records: &[u32]) -> Vec<u8> {
    let mut file = Vec::new();
    ChunkWriter::new(&mut file)
        .and_then(|mut chunks| chunks.write(records))
        .expect("room in memory");
    file
}

/// The records of a file, as far as they can be read.
pub fn records_of(file: &[u8]) -> Vec<u32> {
    let (mut records, mut chunk) = (Vec::new(), Vec::new());
    let Ok(mut chunks) = super::chunks::ChunkReader::new(file) else { return records };
    while let Ok(true) = chunks.read(&mut chunk) {
        records.extend(&chunk);
    }
    records
}

/// Prints a dump, counts it, and builds its scene.
pub fn read_everything(file: &[u8]) -> Result<(), Error> {
    let printed = print(&mut DumpReader::new(file)?, Filter::default(), io::sink());
    let (mut counter, mut reader) = (Counter::default(), DumpReader::new(file)?);
    while let Ok(Some(_)) = counter.next_frame(&mut reader) {}

    let mut state = State::new(Capabilities::MINIMAL, [0, 0, 640, 480].into(), gl::BACK);
    let (mut interpreter, mut objects) = (Interpreter::default(), SharedObjects::default());
    let mut scene = FrameBuilder::new(Default::default());
    interpreter.limit_work();
    let (mut reader, mut stream) = (DumpReader::new(file)?, Stream::default());
    while let Ok(Some((_, item))) = reader.next() {
        match item {
            Item::Call(command) => stream.push_command(&command),
            Item::Event(Event::Frame { .. }) if !interpreter.is_past_limit() => {
                while interpreter.is_behind(stream.words()) {
                    interpreter.read(stream.words(), &mut state, &mut objects, &mut scene);
                    scene.end_view();
                    interpreter.note_replay(&state, &mut scene);
                }
            }
            _ => {}
        }
    }
    printed.map(drop)
}
