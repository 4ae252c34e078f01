//! Decodes the commands of a stream.

use std::ops::Range;

use glam::Vec4;

use super::fast_path::{FastCommand, VertexPattern};
use super::stream::{EXECUTED, LONG, Stream};
use crate::gl::table::{Extent, Family, Op, Scalar, Spec};

#[derive(Clone, Copy)]
pub struct Command<'a> {
    pub op: Op,
    pub spec: &'static Spec,
    /// The driver has already had the call, so its memory was not copied.
    pub executed: bool,
    pub(super) arguments: &'a [u32],
}

/// What is wrong with a command, as a phrase that follows the command's name in a message.
pub type Flaw = &'static str;

/// A cursor over words in the encoding of a [`Stream`]. Malformed words may make it panic.
#[derive(Clone)]
pub struct Commands<'a> {
    words: &'a [u32],
    pub position: usize,
    /// The serial number of the list that the words are those of, if it is known.
    pub list: Option<u64>,
}

impl<'a> Commands<'a> {
    pub fn new(words: &'a [u32], range: Range<usize>) -> Self {
        Self { words: &words[..range.end], position: range.start, list: None }
    }

    pub fn peek(&self) -> Option<Command<'a>> {
        self.clone().next()
    }

    /// The command that starts at another position.
    pub fn at(&self, position: usize) -> Option<Command<'a>> {
        Self { position, ..*self }.next()
    }

    /// Takes the next command if it is a [`FastCommand`], and otherwise stays where it is.
    #[inline(always)]
    pub fn next_fast(&mut self) -> Option<FastCommand> {
        let (command, length) = FastCommand::read(self.words.get(self.position..)?)?;
        self.position += length;
        Some(command)
    }

    /// Skips the vertices that have the same commands as the vertex from `start` to the cursor, and
    /// returns how many it skipped. It goes on into later blocks if `continues` accepts their mode.
    /// The last such vertex is not skipped, because its values become GL's current attributes.
    #[inline]
    pub fn skip_matching_vertices(
        &mut self,
        start: usize,
        continues: impl Fn(u32) -> bool,
    ) -> usize {
        let Some(pattern) = VertexPattern::of(&self.words[start..], self.position - start) else {
            return 0;
        };
        let (mut ahead, mut alike) = (self.clone(), 0_usize);
        loop {
            if pattern.is_start_of(&self.words[ahead.position..]) {
                self.position = ahead.position;
                ahead.position += pattern.length;
                alike += 1;
            } else if !matches!(ahead.next_fast(), Some(FastCommand::NextBlock(mode)) if continues(mode))
            {
                return alike.saturating_sub(1);
            }
        }
    }
}

impl<'a> Iterator for Commands<'a> {
    type Item = Command<'a>;

    #[inline]
    fn next(&mut self) -> Option<Command<'a>> {
        let header = *self.words.get(self.position)?;
        let (start, length) = match (header >> 16) as usize {
            LONG => (self.position + 2, self.words[self.position + 1] as usize),
            length => (self.position + 1, length),
        };
        self.position = start + length;
        let op = Op((header & (EXECUTED - 1)) as u16);
        let arguments = &self.words[start..self.position];
        Some(Command { op, spec: op.spec(), executed: header & EXECUTED != 0, arguments })
    }
}

/// A command's arguments, followed by the values behind its pointer. Missing values read as zero.
#[derive(Clone, Copy)]
pub struct Numbers {
    pub values: [f64; 16],
    pub count: usize,
}

impl Numbers {
    pub fn uint(&self, at: usize) -> u32 {
        self.values[at] as i64 as u32
    }

    pub fn int(&self, at: usize) -> i32 {
        self.values[at] as i32
    }

    pub fn float(&self, at: usize) -> f32 {
        self.values[at] as f32
    }

    pub fn vec4(&self, at: usize) -> Vec4 {
        Vec4::from_array(std::array::from_fn(|i| self.float(at + i)))
    }
}

impl<'a> Command<'a> {
    /// A call's arguments before its pointer, as a command.
    pub fn from_scalars(op: Op, arguments: &'a [u32]) -> Self {
        Self { op, spec: op.spec(), executed: true, arguments }
    }

    #[inline]
    pub fn family(&self) -> Family {
        self.spec.family
    }

    /// The type of the last argument, or of what it points to.
    #[inline]
    pub fn element(&self) -> Scalar {
        self.spec.element
    }

    fn scalars(&self) -> &'static [Scalar] {
        let params = self.spec.params;
        &params[..params.len() - usize::from(self.spec.extent != Extent::None)]
    }

    pub(super) fn scalar_words(&self) -> usize {
        self.scalars().iter().map(|kind| kind.bytes().div_ceil(4)).sum()
    }

    pub fn arguments(&self) -> &'a [u32] {
        self.arguments
    }

    /// The copy of the memory behind the pointer, padded to whole words.
    pub fn memory(&self) -> &'a [u8] {
        bytemuck::cast_slice(&self.arguments[self.scalar_words()..])
    }

    /// Whether the call may pass a null pointer, as only a `glTexImage*` call may.
    pub fn may_be_blank(&self) -> bool {
        matches!(self.family(), Family::TexImage1D | Family::TexImage2D | Family::TexImage3D)
    }

    pub fn numbers(&self) -> Numbers {
        let mut numbers = Numbers { values: [0.0; 16], count: 0 };
        let mut bytes: &[u8] = bytemuck::cast_slice(self.arguments);
        let mut take = |kind: Scalar, stride: usize| {
            numbers.values[numbers.count] = kind.read(bytes);
            numbers.count += 1;
            bytes = &bytes[stride..];
        };
        self.scalars().iter().for_each(|&kind| take(kind, kind.bytes().max(4)));
        let element = self.element();
        let elements = match self.spec.extent {
            Extent::Fixed(count) => count.into(),
            Extent::Parameter { .. } => self.memory().len() / element.bytes(),
            _ => 0,
        };
        (0..elements).for_each(|_| take(element, element.bytes()));
        numbers
    }

    /// How many numbers a command of fixed size has.
    #[inline]
    pub fn components(&self) -> usize {
        match self.spec.extent {
            Extent::Fixed(count) => self.spec.params.len() - 1 + usize::from(count),
            _ => self.spec.params.len(),
        }
    }

    /// The vertex attribute that follows `skip` one-word arguments. Missing components come from
    /// `(0, 0, 0, 1)`.
    #[inline(always)]
    pub fn vector(&self, skip: usize, normalize: bool) -> Vec4 {
        match (self.element(), bytemuck::cast_slice(&self.arguments[skip..])) {
            (Scalar::F32, &[x, y]) => Vec4::new(x, y, 0.0, 1.0),
            (Scalar::F32, &[x, y, z]) => Vec4::new(x, y, z, 1.0),
            (Scalar::F32, &[x, y, z, w]) => Vec4::new(x, y, z, w),
            _ => self.converted_vector(skip, normalize),
        }
    }

    fn converted_vector(&self, skip: usize, normalize: bool) -> Vec4 {
        let (numbers, unit) = (self.numbers(), if normalize { self.element().unit() } else { 1.0 });
        let component =
            |i| if skip + i < numbers.count { numbers.float(skip + i) / unit } else { Vec4::W[i] };
        Vec4::from_array(std::array::from_fn(component))
    }

    /// The first argument, which must be an enumerant or a name.
    #[inline]
    pub fn first(&self) -> u32 {
        self.arguments[0]
    }
}

impl Stream {
    /// Appends a call that has been checked or recorded already.
    pub fn push_command(&mut self, command: &Command) {
        self.push(command.op, command.arguments.len()).copy_from_slice(command.arguments);
    }
}
