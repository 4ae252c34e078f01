mod limits;
mod properties;
mod text;

use std::io::Cursor;

use super::event::{END, write_record};
use super::sink::Sink;
use super::*;
use crate::gl::{self, table::Op};
use crate::record::Stream;

/// A dump with a chunk and a frame for each stream.
fn dump_of(frames: &[&Stream]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut sink = Sink::new(Cursor::new(&mut file), false).unwrap();
    for stream in frames {
        let mut words = stream.words().to_vec();
        Event::Frame { microseconds: 0 }.write(&mut words);
        sink.write(&words).unwrap();
    }
    let mut end = Vec::new();
    write_record(&mut end, END, &[], &[]);
    sink.write(&end).unwrap();
    drop(sink);
    file
}

/// The words of the calls in a file, and its warning.
fn calls_in(file: &[u8]) -> Result<(Vec<u32>, Option<String>), Error> {
    let (mut reader, mut stream) = (DumpReader::new(file)?, Stream::default());
    while let Some((_, item)) = reader.next()? {
        if let Item::Call(command) = item {
            stream.push_command(&command);
        }
    }
    Ok((stream.words().to_vec(), reader.warning()))
}

fn stream_of(calls: &[(Op, &[f64])]) -> Stream {
    let mut stream = Stream::default();
    calls.iter().for_each(|(op, numbers)| _ = stream.call(*op, numbers));
    stream
}

/// A square of noise, which does not compress.
fn upload(stream: &mut Stream, side: u32, seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let pixels: Vec<_> = (0..side * side).map(|_| random.u32(..)).collect();
    let arguments = [gl::TEXTURE_2D, 0, gl::RGBA, side, side, 0, gl::RGBA, gl::UNSIGNED_BYTE];
    stream.call_with_memory(Op::TexImage2D, &arguments, &pixels);
}

#[test]
fn repeated_data_is_stored_once_also_when_the_compressor_has_forgotten_it() {
    const MIB: usize = 1 << 20;
    let mut stream = Stream::default();
    (0..12).chain(0..12).for_each(|seed| upload(&mut stream, 512, seed));
    let file = dump_of(&[&stream]);
    assert_eq!(file.len() / MIB, 12);
    assert!(calls_in(&file).unwrap().0 == stream.words());
}

#[test]
fn writer_and_reader_agree_on_what_has_left_the_store() {
    let mut stream = Stream::default();
    let plain = |stream: &mut Stream, value| {
        let arguments = [gl::TEXTURE_2D, 0, gl::RGBA, 2048, 1024, 0, gl::RGBA, gl::UNSIGNED_BYTE];
        stream.call_with_memory(Op::TexImage2D, &arguments, &vec![value; 2 << 20]);
    };
    (0..9).chain([8, 2, 1, 0, 3, 1]).for_each(|value| plain(&mut stream, value));
    assert!(calls_in(&dump_of(&[&stream])).unwrap().0 == stream.words());
}
