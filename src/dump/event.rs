//! The layout of records, and events, which are the records that are not calls.
//! `docs/dump-format.md` is the specification.

use std::ops::Range;

use crate::record::{Flaw, LARGEST_BYTES, LONGEST_SIDE};

/// Kinds of record below this one are functions.
pub const FIRST_EVENT: u16 = 0x7f00;
pub const DRAW: u16 = FIRST_EVENT;
pub const DEFINE: u16 = FIRST_EVENT + 1;
pub const REPEAT: u16 = FIRST_EVENT + 2;
pub const LISTED: u16 = FIRST_EVENT + 3;
pub const END: u16 = FIRST_EVENT + 4;
const START: u16 = FIRST_EVENT + 5;
const SWITCH: u16 = FIRST_EVENT + 6;
const CREATE: u16 = FIRST_EVENT + 7;
const DESTROY: u16 = FIRST_EVENT + 8;
const WINDOW: u16 = FIRST_EVENT + 9;
const FRAME: u16 = FIRST_EVENT + 10;
const DELETE_TEXTURES: u16 = FIRST_EVENT + 11;
const DELETE_LISTS: u16 = FIRST_EVENT + 12;
const RESTORING: u16 = FIRST_EVENT + 13;
const HIDDEN: u16 = FIRST_EVENT + 14;
const GAP: u16 = FIRST_EVENT + 15;
/// Kinds from this one on came with version 2.
pub const LISTED_WITH_MEMORY: u16 = FIRST_EVENT + 16;

/// A reader skips a record of one of these kinds if it does not know the kind, and ignores any
/// words after those that it knows.
pub const SKIPPABLE: Range<u16> = 0x7f80..0x8000;
const ERROR: u16 = SKIPPABLE.start;
const ACCUMULATION: u16 = SKIPPABLE.start + 1;

/// The size limit of a record: the largest image, and space for its call's arguments.
pub const LARGEST_RECORD_WORDS: usize = LARGEST_BYTES / 4 + 64;
pub const LONGEST_TEXT_WORDS: usize = 64;
const MOST_LISTED_ARGUMENTS: usize = 32;
pub const MOST_LISTED_BYTES: usize = 256 << 10;
/// In a header, this length means that the real length is in the next word.
const LONG: usize = 0xffff;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event<'a> {
    /// The first record of a dump. `program` is the program's name, as text.
    Start {
        first_frame: u32,
        program: &'a [u32],
    },
    /// What follows belongs to this context.
    Switch(u32),
    Create {
        group: u32,
        format: PixelFormat,
    },
    Destroy,
    /// The context draws on this window from now on.
    Window(Window),
    /// A frame is complete, this long after the start of the dump.
    Frame {
        microseconds: u64,
    },
    /// A call that is not in the stream. Each argument takes two words.
    Listed {
        function: u16,
        arguments: &'a [u32],
    },
    /// A listed call with the memory that it reads, in place of its last argument.
    ListedWithMemory {
        function: u16,
        arguments: &'a [u32],
        memory: &'a [u32],
    },
    DeleteTextures(&'a [u32]),
    DeleteLists {
        first: u32,
        count: u32,
    },
    /// While this is true, the calls are a snapshot, which rebuilds what the context held when the
    /// dump began.
    Restoring(bool),
    /// While this is true, calls change state and draw nothing.
    Hidden(bool),
    Gap(Gap),
    /// A call has raised a GL error. The context has made `later_calls` calls since, not counting
    /// the records that hold the vertices of draws.
    Error {
        code: u32,
        later_calls: u32,
    },
    /// The context's accumulation buffer has this many bits for each colour, or does not exist.
    /// `is_linear` says that the driver converts colours from sRGB for it, and back.
    Accumulation {
        bits: u32,
        is_linear: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PixelFormat {
    pub has_alpha: bool,
    pub depth_bits: u32,
    pub stencil_bits: u32,
    pub samples: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// Tells this window from the program's other windows.
    pub number: u32,
    pub size: [u32; 2],
}

/// Something that the program drew with, and the dump lacks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    Data,
    Shader,
    /// All drawing into framebuffer objects, in a dump of version 1.
    Framebuffer,
    /// Some of what a framebuffer object is made of.
    Attachment,
}

impl Gap {
    const ALL: [Self; 4] = [Self::Data, Self::Shader, Self::Framebuffer, Self::Attachment];

    pub fn explain(self) -> &'static str {
        match self {
            Self::Data => "the dump lacks an image, a draw or a font that could not be copied",
            Self::Shader => {
                "the program draws with its own shaders, which a dump lists but cannot replay; try --legacy, or an OpenGL 1.x renderer"
            }
            Self::Framebuffer => {
                "the program draws into framebuffer objects, which a dump lists but cannot replay"
            }
            Self::Attachment => {
                "the program uses a framebuffer object in a way that a dump cannot replay"
            }
        }
    }
}

impl<'a> Event<'a> {
    pub fn write(self, out: &mut Vec<u32>) {
        let (kind, head, tail): (_, &[u32], &[u32]) = match self {
            Self::Start { first_frame, program } => (START, &[first_frame], program),
            Self::Switch(context) => (SWITCH, &[context], &[]),
            Self::Create { group, format: it } => (
                CREATE,
                &[group, it.has_alpha.into(), it.depth_bits, it.stencil_bits, it.samples],
                &[],
            ),
            Self::Destroy => (DESTROY, &[], &[]),
            Self::Window(Window { number, size: [width, height] }) => {
                (WINDOW, &[width, height, number], &[])
            }
            Self::Frame { microseconds } => {
                (FRAME, &[microseconds as u32, (microseconds >> 32) as u32], &[])
            }
            Self::Listed { function, arguments } => (LISTED, &[function.into()], arguments),
            Self::ListedWithMemory { function, arguments, memory } => {
                let head = [&[function.into(), arguments.len() as u32 / 2], arguments].concat();
                return write_record(out, LISTED_WITH_MEMORY, &head, memory);
            }
            Self::DeleteTextures(names) => (DELETE_TEXTURES, &[], names),
            Self::DeleteLists { first, count } => (DELETE_LISTS, &[first, count], &[]),
            Self::Restoring(is_on) => (RESTORING, &[is_on.into()], &[]),
            Self::Hidden(is_on) => (HIDDEN, &[is_on.into()], &[]),
            Self::Gap(gap) => (GAP, &[gap as u32], &[]),
            Self::Error { code, later_calls } => (ERROR, &[code, later_calls], &[]),
            Self::Accumulation { bits, is_linear } => {
                (ACCUMULATION, &[bits, is_linear.into()], &[])
            }
        };
        write_record(out, kind, head, tail);
    }

    /// `None` for a record that is to be skipped.
    pub fn read(kind: u16, words: &'a [u32]) -> Result<Option<Self>, Flaw> {
        Ok(Some(match (kind, words) {
            (START, &[first_frame @ (1..), ref program @ ..])
                if program.len() <= LONGEST_TEXT_WORDS =>
            {
                Self::Start { first_frame, program }
            }
            (SWITCH, &[context]) => Self::Switch(context),
            (CREATE, &[group, alpha @ 0..=1, depth_bits, stencil_bits, samples]) => Self::Create {
                group,
                format: PixelFormat { has_alpha: alpha == 1, depth_bits, stencil_bits, samples },
            },
            (DESTROY, []) => Self::Destroy,
            (WINDOW, &[width @ 1..=LONGEST_SIDE, height @ 1..=LONGEST_SIDE, number]) => {
                Self::Window(Window { number, size: [width, height] })
            }
            (WINDOW, [_, _, _]) => {
                return Err("has a window whose side is not from 1 to 16384 pixels");
            }
            (FRAME, &[low, high]) => {
                Self::Frame { microseconds: u64::from(high) << 32 | u64::from(low) }
            }
            (LISTED, &[function, ref arguments @ ..])
                if function < FIRST_EVENT.into()
                    && arguments.len().is_multiple_of(2)
                    && arguments.len() <= 2 * MOST_LISTED_ARGUMENTS =>
            {
                Self::Listed { function: function as u16, arguments }
            }
            (LISTED_WITH_MEMORY, &[function, count, ref rest @ ..])
                if function < FIRST_EVENT.into()
                    && count as usize <= MOST_LISTED_ARGUMENTS.min(rest.len() / 2)
                    && rest.len() - 2 * count as usize <= MOST_LISTED_BYTES / 4 =>
            {
                let (arguments, memory) = rest.split_at(2 * count as usize);
                Self::ListedWithMemory { function: function as u16, arguments, memory }
            }
            (DELETE_TEXTURES, names) => Self::DeleteTextures(names),
            (DELETE_LISTS, &[first, count]) => Self::DeleteLists { first, count },
            (RESTORING, &[is_on @ 0..=1]) => Self::Restoring(is_on == 1),
            (HIDDEN, &[is_on @ 0..=1]) => Self::Hidden(is_on == 1),
            (GAP, &[gap @ 0..=3]) => Self::Gap(Gap::ALL[gap as usize]),
            (ERROR, &[code, later_calls, ..]) => Self::Error { code, later_calls },
            (ACCUMULATION, &[bits, linear, ..]) => {
                Self::Accumulation { bits, is_linear: linear != 0 }
            }
            _ if SKIPPABLE.contains(&kind) => return Ok(None),
            _ => return Err("is of an unknown kind, or has the wrong fields"),
        }))
    }
}

/// Appends a record. Its header is like a command's in a stream, with `kind` in place of the
/// function.
pub fn write_record(out: &mut Vec<u32>, kind: u16, head: &[u32], tail: &[u32]) {
    let length = head.len() + tail.len();
    out.push(u32::from(kind) | (length.min(LONG) as u32) << 16);
    out.extend((length >= LONG).then_some(length as u32));
    out.extend_from_slice(head);
    out.extend_from_slice(tail);
}

/// The first record's kind and words, and the words after it. `None` if the record is incomplete.
#[inline]
pub fn split_record(words: &[u32]) -> Option<(u16, &[u32], &[u32])> {
    let (length, rest) = match *words {
        [header, length, ref rest @ ..] if (header >> 16) as usize == LONG => {
            (length as usize, rest)
        }
        [header, ref rest @ ..] => ((header >> 16) as usize, rest),
        [] => return None,
    };
    let (record, rest) = rest.split_at_checked(length)?;
    Some((words[0] as u16, record, rest))
}

/// Packs text as UTF-8, cut to [`LONGEST_TEXT_WORDS`] and padded with zeros.
pub fn text_to_words(text: &str) -> Vec<u32> {
    let bytes = &text.as_bytes()[..text.len().min(4 * LONGEST_TEXT_WORDS)];
    bytemuck::pod_collect_to_vec(bytes)
}

/// Unpacks text. Control characters, and characters that change its direction, come out as escapes.
pub fn words_to_text(words: &[u32]) -> String {
    let text = String::from_utf8_lossy(bytemuck::cast_slice(words));
    text.trim_end_matches('\0').escape_debug().collect()
}
