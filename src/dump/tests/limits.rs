//! What a reader refuses.

use super::*;
use crate::dump::event::{DEFINE, DRAW, REPEAT, text_to_words};
use crate::dump::fuzzing::file_of;

fn refusal(name: &str, kind: u16, words: &[u32]) -> String {
    let mut records = Vec::new();
    write_record(&mut records, DEFINE, &[0], &text_to_words(name));
    write_record(&mut records, kind, words, &[]);
    calls_in(&file_of(&records)).expect_err(&format!("{name} {words:?}")).to_string()
}

#[test]
fn a_call_must_have_just_the_data_that_it_reads() {
    let image = |width, height, data: &[u32]| {
        [&[gl::TEXTURE_2D, 0, 4, width, height, 0, gl::RGBA, gl::UNSIGNED_BYTE], data].concat()
    };
    for (name, words, cause) in [
        ("glVertex3f", vec![0, 0], "too few arguments"),
        ("glLoadMatrixf", vec![0; 15], "more or less data"),
        ("glLightfv", vec![gl::LIGHT0, gl::POSITION, 0], "more or less data"),
        ("glLightfv", vec![gl::LIGHT0, 5, 0], "unknown format"),
        ("glCallLists", vec![9, gl::INT, 0], "more or less data"),
        ("glTexImage2D", image(2, 2, &[0; 3]), "more or less data"),
        ("glTexImage2D", image(u32::MAX, 2, &[]), "unknown format"),
        ("glTexImage2D", image(8192, 8192, &[]), "64 MiB"),
        ("glTexImage2D", image(20000, 1, &[]), "16384"),
        (
            "glTexSubImage2D",
            vec![gl::TEXTURE_2D, 0, 0, 0, 1, 1, gl::RGBA, gl::UNSIGNED_BYTE],
            "more or less data",
        ),
        ("glCopyTexImage2D", vec![gl::TEXTURE_2D, 0, 4, 0, 0, 16000, 16000, 0], "64 Mi pixels"),
        ("glEvalMesh2", vec![gl::FILL, 0, 9999, 0, 9999], "16 Mi points"),
        ("glEvalMesh1", vec![gl::LINE, i32::MAX as u32, i32::MAX as u32], "16 Mi points"),
        ("glEnable", vec![gl::COLOR_ARRAY], "switches an array"),
        ("glReadPixels", vec![0; 7], "no call that a dump can replay"),
        ("glMadeUp", vec![], "no function that inkgl knows"),
    ] {
        let message = refusal(name, 0, &words);
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
}

#[test]
fn a_draw_must_hold_every_vertex_that_it_names() {
    let layout = |slot: u32, size: u32, kind: u32| kind << 16 | size << 8 | slot;
    let position = layout(0, 2, gl::SHORT);
    for (words, cause) in [
        (vec![4, 3, 1, position, 1, 0, 0], "less data"),
        (vec![4, u32::MAX, 1, position, 1], "less data"),
        (vec![4, 1, 1, position, 1, 0, 0, 0, 1], "index past"),
        (vec![4, 1, 1, position, 0], "does not take"),
        (vec![4, 1, 1, layout(0, 2, gl::BYTE), 1, 0], "does not take"),
        (vec![4, 1, 1, layout(2, 4, gl::BYTE), 1, 0], "does not take"),
        (vec![4, 1, 2, position, 1, layout(15, 2, gl::SHORT), 1, 0, 0], "does not take"),
        (vec![4, 1, 2, position, 1, position, 1, 0, 0], "does not take"),
        (vec![4, 0, 1, position, 1], "number of vertices"),
    ] {
        let message = refusal("glEnd", DRAW, &words);
        assert!(message.contains(cause), "{words:?}: {message}");
    }
    assert!(refusal("glEnd", REPEAT, &[0]).contains("not there"));
    assert!(refusal("glEnd", 1, &[]).contains("before it has a name"));
}

#[test]
fn an_unknown_record_is_skipped_only_if_its_kind_allows_that() {
    let file = |kind| {
        let mut records = Vec::new();
        write_record(&mut records, DEFINE, &[0], &text_to_words("glClear"));
        write_record(&mut records, kind, &[1, 2, 3], &[]);
        write_record(&mut records, 0, &[7], &[]);
        file_of(&records)
    };
    let is_refused = |file: &[u8]| calls_in(file).unwrap_err().to_string().contains("unknown kind");
    for kind in [0x7fa0, 0x7fff] {
        let mut file = file(kind);
        assert_eq!(calls_in(&file).unwrap().0, stream_of(&[(Op::Clear, &[7.0])]).words());
        file[8] = 1;
        assert!(is_refused(&file), "version 1 has no such kinds");
    }
    assert!([0x7f40, 0x7f7f, 0x8000, 0xffff].into_iter().all(|kind| is_refused(&file(kind))));
}

#[test]
fn a_chunk_past_the_limit_is_refused_before_it_is_read() {
    let header = [u32::MAX, 4, 0].map(u32::to_le_bytes).concat();
    let file = [&file_of(&[])[..12], &header, &crc32fast::hash(&header).to_le_bytes()].concat();
    assert!(calls_in(&file).unwrap_err().to_string().contains("past the limit of 66 MiB"));
}

#[test]
fn a_call_that_a_reader_would_refuse_is_written_as_a_listed_one() {
    let stream = stream_of(&[
        (Op::Viewport, &[0.0, 0.0, 1e6, 5.0]),
        (Op::Enable, &[gl::COLOR_ARRAY.into()]),
    ]);
    assert_eq!(calls_in(&dump_of(&[&stream])).unwrap(), (Vec::new(), None));
}
