//! Dumps that inkgl did not write, made from `docs/dump-format.md` alone and given to the driver.

use std::fs;

use super::*;

const FRAME: u16 = 0x7f0a;

#[derive(Clone)]
struct Forgery {
    words: Vec<u32>,
    functions: Vec<&'static str>,
}

impl Forgery {
    fn of(program: &str) -> Self {
        let mut dump = Self { words: Vec::new(), functions: Vec::new() };
        dump.record(0x7f05, &[&[1], &padded(program)[..]].concat());
        dump.record(0x7f06, &[1]).record(0x7f07, &[1, 0, 24, 8, 0]).record(0x7f09, &[64, 48, 0]);
        dump
    }

    fn record(&mut self, kind: u16, words: &[u32]) -> &mut Self {
        self.words.push(u32::from(kind) | (words.len() as u32) << 16);
        self.words.extend(words);
        self
    }

    fn number(&mut self, function: &'static str) -> u16 {
        let number = self.functions.iter().position(|&it| it == function).unwrap_or_else(|| {
            self.record(0x7f01, &[&[self.functions.len() as u32], &padded(function)[..]].concat());
            self.functions.push(function);
            self.functions.len() - 1
        });
        number as u16
    }

    fn call(&mut self, function: &'static str, words: &[u32]) -> &mut Self {
        let number = self.number(function);
        self.record(number, words)
    }

    fn listed(&mut self, function: &'static str, arguments: &[u32]) -> &mut Self {
        let number = self.number(function).into();
        let wide = arguments.iter().flat_map(|&argument| [argument, 0]);
        self.record(0x7f03, &[number].into_iter().chain(wide).collect::<Vec<_>>())
    }

    /// As `a.inkgl`, with one frame.
    fn save(&mut self, desk: &Desk) {
        self.save_in_version(desk, 2);
    }

    fn save_in_version(&mut self, desk: &Desk, version: u8) {
        self.record(FRAME, &[0, 0]).record(0x7f04, &[]);
        let mut file = file_of(&self.words);
        file[8] = version;
        fs::write(desk.path("a.inkgl"), file).unwrap();
    }
}

fn padded(text: &str) -> Vec<u32> {
    bytemuck::pod_collect_to_vec(text.as_bytes())
}

fn file_of(words: &[u32]) -> Vec<u8> {
    let packed = zstd::encode_all(bytemuck::cast_slice(words), 1).unwrap();
    let header = [packed.len() as u32, 4 * words.len() as u32, crc32fast::hash(&packed)]
        .map(u32::to_le_bytes)
        .concat();
    [b"\x89INKGL\r\n\x02\0\0\0", &header[..], &crc32fast::hash(&header).to_le_bytes(), &packed]
        .concat()
}

fn records_of(file: &[u8]) -> Vec<u32> {
    let (mut rest, mut packed) = (&file[12..], Vec::new());
    while let Some((length, _)) = rest.split_first_chunk() {
        let chunk;
        (chunk, rest) = rest[16..].split_at(u32::from_le_bytes(*length) as usize);
        packed.extend(chunk);
    }
    let mut plain = Vec::new();
    // The stream has no end of its own.
    let _ = zstd::stream::copy_decode(&packed[..], &mut plain);
    bytemuck::pod_collect_to_vec(&plain)
}

#[test]
fn a_dump_written_from_the_specification_replays() {
    let desk = Desk::new();
    let red = [1.0f32, 0.0, 0.0, 1.0].map(f32::to_bits);
    let corners = [-1.0f32, -1.0, 1.0, -1.0, -1.0, 1.0].map(f32::to_bits);
    let triangle = [&[4, 3, 1, 0x1406_0200, 2], &corners[..], &[0, 1, 2]].concat();
    Forgery::of("")
        .call("glClearColor", &red)
        .call("glClear", &[0x4000])
        .record(0x7f00, &triangle)
        .save(&desk);
    let picture = desk.replay("a.inkgl");
    assert_eq!((picture.width, picture.at(60, 3), picture.at(3, 44)), (64, [255, 0, 0], [255; 3]));
}

#[test]
fn text_from_a_dump_stays_text() {
    let desk = Desk::new();
    Forgery::of("\"}\x1b]0;<x>\x07\n\u{9b}\u{202e}").call("glClear", &[0]).save(&desk);
    for command in ["print a.inkgl", "stats a.inkgl", "stats a.inkgl --json"] {
        let output = stdout_of(&mut desk.inkgl(command));
        assert!(
            output.contains("<x>")
                && output.chars().all(|it| it == '\n' || (' '..='~').contains(&it)),
            "{output:?}"
        );
    }
    assert_eq!(frames_in(&desk.path("a.inkgl")), [1]);
    Forgery::of("").call("gl\x1b[2JClear", &[0]).save(&desk);
    assert!(!complaint(&mut desk.inkgl("stats a.inkgl"), 1).contains('\x1b'));
}

/// The replay's complaint. Its peak memory shows that it did not start on the work.
fn cheap_refusal(desk: &Desk) -> String {
    let replay = "/usr/bin/time -o peak -qf %M $INKGL replay a.inkgl --out a.png";
    let complaint = complaint(&mut desk.shell(replay), 1);
    let kilobytes: u32 = fs::read_to_string(desk.path("peak")).unwrap().trim().parse().unwrap();
    assert!(kilobytes < 200_000, "{kilobytes} kB for {complaint}");
    complaint
}

#[test]
fn lists_that_would_run_for_ever_are_refused() {
    let desk = Desk::new();
    let corners = [0.0f32, 0.0, 1.0, 0.0, 0.0, 1.0].map(f32::to_bits);
    let mut dump = Forgery::of("");
    dump.call("glEnable", &[0xb71])
        .call("glNewList", &[1, 0x1300])
        .record(0x7f00, &[&[4, 3, 1, 0x1406_0200, 2], &corners[..]].concat())
        .call("glCallList", &[1])
        .call("glCallList", &[1])
        .call("glEndList", &[]);
    dump.call("glCallList", &[1]).save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["display lists", "limit"]);
    assert_eq!(frames_in(&desk.path("a.inkgl")), [1]);
}

#[test]
fn huge_meshes_are_refused() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    (0..9).for_each(|_| _ = dump.call("glEvalMesh2", &[0x1b02, 0, 990, 0, 990]));
    dump.save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["evaluators", "limit"]);
}

#[test]
fn a_huge_window_is_refused() {
    let desk = Desk::new();
    Forgery::of("").record(0x7f09, &[16384, 16384, 0]).call("glClear", &[0x4100]).save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["16384x16384", "4 GiB"]);
}

/// Mesa crashes on such a list if the hidden part is played in feedback mode.
#[test]
fn a_list_from_a_hidden_part_replays() {
    const HIDDEN: u16 = 0x7f0e;
    let desk = Desk::new();
    let corners = [-1.0f32, -1.0, 1.0, -1.0, -1.0, 1.0].map(f32::to_bits);
    let mut dump = Forgery::of("");
    dump.call("glClear", &[0x4000]).record(HIDDEN, &[1]).call("glNewList", &[1, 0x1300]);
    dump.call("glBegin", &[4]);
    corners.chunks(2).for_each(|corner| _ = dump.call("glVertex2f", corner));
    dump.call("glEnd", &[]).call("glEndList", &[]).call("glCallList", &[1]);
    dump.clone().save(&desk);
    assert_eq!(desk.replay("a.inkgl").at(3, 44), [0; 3]);
    dump.record(HIDDEN, &[0]).call("glCallList", &[1]).save(&desk);
    assert_eq!(desk.replay("a.inkgl").at(3, 44), [255; 3]);
}

#[test]
fn textures_that_would_fill_the_memory_are_refused() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    for name in 1..200 {
        dump.call("glBindTexture", &[0xde1, name]);
        dump.call("glTexImage2D", &[0xde1, 0, 0x8058, 4096, 4096, 0, 0x1908, 0x1401]);
    }
    dump.save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["textures", "4 GiB"]);
}

#[test]
fn renderbuffers_count_towards_the_same_limit_until_they_are_deleted() {
    const RENDERBUFFER: u32 = 0x8d41;
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    // The driver gives no memory to a texture of an unknown format, but it counts.
    for name in 1..64 {
        dump.call("glBindTexture", &[0xde1, name]);
        dump.call("glTexImage2D", &[0xde1, 0, 0xdead, 4096, 4096, 0, 0x1908, 0x1401]);
    }
    dump.listed("glBindRenderbuffer", &[RENDERBUFFER, 1]);
    dump.listed("glRenderbufferStorage", &[RENDERBUFFER, 0x8058, 1024, 1024]);
    let mut second = dump.clone();
    let add = |dump: &mut Forgery, format| {
        dump.listed("glBindRenderbuffer", &[RENDERBUFFER, 2]);
        dump.listed("glRenderbufferStorageMultisample", &[RENDERBUFFER, 4, format, 2048, 2048]);
        dump.save(&desk);
    };
    add(&mut dump, 0x8058);
    assert_mentions(&cheap_refusal(&desk), &["renderbuffers", "4 GiB"]);
    let delete = second.number("glDeleteRenderbuffers").into();
    add(second.record(0x7f10, &[delete, 1, 1, 0, 1]), 0xdead);
    assert_eq!(desk.replay("a.inkgl").width, 64);
}

#[test]
fn a_framebuffer_call_past_the_limits_is_left_out_or_refused() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    dump.listed("glBindRenderbuffer", &[0x8d41, 1]);
    dump.listed("glRenderbufferStorage", &[0x8d41, 0x8058, 16384, 16384]).save(&desk);
    let said = succeed(&mut desk.inkgl("replay a.inkgl --out a.png")).stderr;
    assert_mentions(&text(&said), &["framebuffer object"]);

    Forgery::of("").listed("glBlitFramebuffer", &[1, 2, 3]).save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["glBlitFramebuffer has the wrong arguments"]);

    let mut dump = Forgery::of("");
    let number = dump.number("glDrawBuffers").into();
    dump.record(0x7f10, &[number, 1, 3, 0, 0x8ce0]).save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["glDrawBuffers has more or less data"]);
}

#[test]
fn version_1_has_an_accumulation_buffer_and_its_lists_cannot_run_for_ever() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    dump.call("glClearAccum", &[0.4f32.to_bits(); 4]).call("glClear", &[0x200]);
    dump.call("glAccum", &[0x102, 1f32.to_bits()]).clone().save_in_version(&desk, 1);
    let grey = desk.replay("a.inkgl --style original").at(5, 5);
    // Version 2 says whether the buffer is in linear light, and version 1 leaves that to the driver.
    let known = [0, 1].map(|is_linear| {
        let mut dump = dump.clone();
        dump.record(0x7f81, &[16, is_linear]).call("glClear", &[0x200]);
        dump.call("glAccum", &[0x102, 1f32.to_bits()]).save(&desk);
        desk.replay("a.inkgl --style original").at(5, 5)
    });
    assert!(known == [[102; 3], [170; 3]] && known.contains(&grey), "{known:?} {grey:?}");

    dump.call("glNewList", &[1, 0x1300]).call("glClear", &[0x200]);
    dump.call("glCallList", &[1]).call("glCallList", &[1]).call("glEndList", &[]);
    dump.call("glCallList", &[1]).save(&desk);
    assert_mentions(&cheap_refusal(&desk), &["display lists", "limit"]);
}

#[test]
fn version_1_lists_its_framebuffer_calls_and_does_not_play_them() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    dump.call("glClear", &[0x4000]).listed("glBindFramebuffer", &[0x8d40, 7]);
    dump.call("glClearColor", &[1f32.to_bits(); 4]).call("glClear", &[0x4000]);
    for (version, expected) in [(1, [255; 3]), (2, [0; 3])] {
        dump.clone().save_in_version(&desk, version);
        assert_eq!(desk.replay("a.inkgl --style original").at(0, 0), expected);
    }
}

#[test]
#[ignore = "slow"]
fn a_replay_stops_at_its_memory_limit_whatever_takes_the_memory() {
    let desk = Desk::new();
    let mut dump = Forgery::of("");
    for name in 1..200 {
        dump.call("glBindTexture", &[0xde1, name]);
        dump.call("glCopyTexImage2D", &[0xde1, 0, 0x8058, 0, 0, 4096, 4096, 0]);
    }
    dump.save(&desk);
    assert_mentions(
        &complaint(&mut desk.inkgl("replay a.inkgl --out a.png"), 1),
        &["more memory", "4 GiB"],
    );
}

#[test]
fn a_wrong_magic_number_a_newer_version_and_damage_are_named() {
    let desk = Desk::new();
    let whole = fs::read(VERSION_1).unwrap();
    for (at, byte, cause) in [
        (1, b'P', "wrong magic number"),
        (8, 3, "version 3, newer"),
        (13, 0xee, "checksum"),
        (99, 0xee, "checksum"),
    ] {
        let mut file = whole.clone();
        file[at] = byte;
        fs::write(desk.path("a.inkgl"), file).unwrap();
        for command in ["print a.inkgl", "stats a.inkgl", "replay a.inkgl --out a.png"] {
            assert_mentions(&complaint(&mut desk.inkgl(command), 1), &["a.inkgl", cause]);
        }
    }
}

#[test]
fn odd_values_in_a_real_dump_never_crash_the_replay() {
    [VERSION_1, VERSION_2].into_iter().for_each(replay_with_odd_values);
}

fn replay_with_odd_values(sample: &str) {
    const ODD: [u32; 8] = [0, 1, 7, 4096, 0x7fff_ffff, 0x8000_0000, 0x7fc0_0000, u32::MAX];
    let desk = Desk::new();
    let whole = records_of(&fs::read(sample).unwrap());
    // Of the short calls' arguments, so that most dumps get as far as the driver.
    let (mut places, mut at) = (Vec::new(), 0);
    while at < whole.len() {
        let (start, length) = match whole[at] >> 16 {
            0xffff => (at + 2, whole[at + 1] as usize),
            length => (at + 1, length as usize),
        };
        match whole[at] as u16 {
            ..0x7f00 => places.extend(start..start + length.min(9)),
            0x7f03 => places.extend((start + 1..start + length).step_by(2)),
            _ => {}
        }
        at = start + length;
    }
    let rounds = std::env::var("DUMP_ROUNDS").map_or(24, |rounds| rounds.parse().unwrap());
    let played = (0..rounds).filter(|&seed| {
        let (mut random, mut words) = (fastrand::Rng::with_seed(seed), whole.clone());
        (0..12).for_each(|_| {
            words[places[random.usize(..places.len())]] = ODD[random.usize(..ODD.len())]
        });
        fs::write(desk.path("a.inkgl"), file_of(&words)).unwrap();
        let style = ["cartoon", "brush", "original"][seed as usize % 3];
        let output = desk
            .inkgl(&format!("replay a.inkgl --style {style} --size 200x200 --out a.png"))
            .output()
            .unwrap();
        let message = text(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(0 | 1)) && !message.contains("internal error"),
            "seed {seed}: {}\n{message}",
            output.status
        );
        output.status.success()
    });
    assert!(played.count() > 0, "none got as far as the driver");
}
