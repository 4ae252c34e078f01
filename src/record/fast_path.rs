//! Fast decoding of the few commands that make up most of any stream. Each has a known length, so a
//! loop over them need not wait for one header before it fetches the next.

use super::stream::header;
use crate::gl;
use crate::gl::table::Op;

#[derive(Clone, Copy)]
pub enum FastCommand {
    Vertex([f32; 3]),
    Normal([f32; 3]),
    Color([f32; 4]),
    /// Texture coordinates for unit 0.
    Coordinates([f32; 2]),
    /// Texture coordinates for unit 1.
    SecondCoordinates([f32; 2]),
    /// `glEnd`, and then `glBegin` with this mode.
    NextBlock(u32),
}

macro_rules! headers {
    ($($name:ident = $op:ident, $length:literal;)*) => {$(
        const $name: u32 = header(Op::$op, $length);
    )*};
}

headers! {
    BEGIN = Begin, 1;
    END = End, 0;
    VERTEX = Vertex3f, 3;
    VERTEX_V = Vertex3fv, 3;
    NORMAL = Normal3f, 3;
    NORMAL_V = Normal3fv, 3;
    RGB = Color3f, 3;
    RGB_V = Color3fv, 3;
    RGBA = Color4f, 4;
    RGBA_V = Color4fv, 4;
    ST = TexCoord2f, 2;
    ST_V = TexCoord2fv, 2;
    UNIT_ST = MultiTexCoord2f, 3;
    UNIT_ST_ARB = MultiTexCoord2fARB, 3;
}

impl FastCommand {
    /// The command that `words` start with, and its length in words.
    #[inline(always)]
    pub(super) fn read(words: &[u32]) -> Option<(Self, usize)> {
        let float = f32::from_bits;
        // The stream's last few words are left to the general decoder, so that one length check
        // serves every command.
        Some(match *words.first_chunk::<5>()? {
            [VERTEX | VERTEX_V, x, y, z, ..] => (Self::Vertex([x, y, z].map(float)), 4),
            [NORMAL | NORMAL_V, x, y, z, ..] => (Self::Normal([x, y, z].map(float)), 4),
            [RGB | RGB_V, r, g, b, ..] => (Self::Color([float(r), float(g), float(b), 1.0]), 4),
            [RGBA | RGBA_V, r, g, b, a] => (Self::Color([r, g, b, a].map(float)), 5),
            [ST | ST_V, s, t, ..] => (Self::Coordinates([s, t].map(float)), 3),
            [UNIT_ST | UNIT_ST_ARB, gl::TEXTURE0, s, t, ..] => {
                (Self::Coordinates([s, t].map(float)), 4)
            }
            [UNIT_ST | UNIT_ST_ARB, gl::TEXTURE1, s, t, ..] => {
                (Self::SecondCoordinates([s, t].map(float)), 4)
            }
            [END, BEGIN, mode, ..] => (Self::NextBlock(mode), 3),
            _ => return None,
        })
    }
}

/// The sequence of commands that make up a vertex, without their values.
pub(super) struct VertexPattern {
    words: [u32; Self::LONGEST],
    /// All ones for each word that must match, and zero for each attribute value.
    mask: [u32; Self::LONGEST],
    pub length: usize,
}

impl VertexPattern {
    /// The longest pattern in words: enough for a position, a colour and two pairs of coordinates.
    const LONGEST: usize = 20;

    /// The pattern of the first `length` words, which must be whole commands.
    #[inline]
    pub fn of(words: &[u32], length: usize) -> Option<Self> {
        let mut pattern = Self { words: *words.first_chunk()?, mask: [0; Self::LONGEST], length };
        let (mask, mut at) = (pattern.mask.get_mut(..length)?, 0);
        while at < length {
            let (command, length) = FastCommand::read(&words[at..])?;
            let fixed = match command {
                FastCommand::Coordinates(uv) | FastCommand::SecondCoordinates(uv) => {
                    length - uv.len()
                }
                FastCommand::NextBlock(_) => length,
                FastCommand::Vertex(_) | FastCommand::Normal(_) | FastCommand::Color(_) => 1,
            };
            mask[at..at + fixed].fill(!0);
            at += length;
        }
        Some(pattern)
    }

    #[inline(always)]
    pub fn is_start_of(&self, words: &[u32]) -> bool {
        words.first_chunk::<{ Self::LONGEST }>().is_some_and(|words| {
            let difference = |at: usize| (words[at] ^ self.words[at]) & self.mask[at];
            (0..Self::LONGEST).fold(0, |all, at| all | difference(at)) == 0
        })
    }
}
