//! A draw from arrays, as one command that holds its vertices. Its words are a [`Header`], a
//! [`Layout`] for each array, the arrays one after another, and the indices.

use bytemuck::{Pod, Zeroable};

use super::{Command, Stream};
use crate::gl::ArrayData;
use crate::gl::client::Slot;
use crate::gl::table::Op;
use crate::gl::words::{Reader, Writer, words_for};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Header {
    mode: u32,
    vertices: u32,
    arrays: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub(super) struct Layout {
    pub slot: u8,
    pub size: u8,
    pub kind: u16,
    pub words_per_vertex: u32,
}

pub struct ArrayDraw<'a> {
    pub mode: u32,
    pub vertices: usize,
    pub indices: Option<&'a [u32]>,
    layouts: &'a [Layout],
    data: &'a [u32],
}

impl<'a> ArrayDraw<'a> {
    /// Appends the command, and returns the room for its arrays and for its indices.
    pub(super) fn push<'s>(
        stream: &'s mut Stream,
        mode: u32,
        layouts: &[Layout],
        vertices: usize,
        indices: usize,
    ) -> (&'s mut [u32], &'s mut [u32]) {
        let data = data_words(layouts, vertices);
        let head = words_for::<Header>() + words_for::<Layout>() * layouts.len();
        let mut writer = Writer(stream.push(Op::ARRAY_DRAW, head + data + indices));
        writer.put(Header { mode, vertices: vertices as u32, arrays: layouts.len() as u32 });
        layouts.iter().for_each(|&layout| writer.put(layout));
        writer.0.split_at_mut(data)
    }

    #[inline]
    pub fn from_command(command: &Command<'a>) -> Option<Self> {
        if command.op != Op::ARRAY_DRAW {
            return None;
        }
        let mut reader = Reader(command.arguments);
        let header: Header = reader.take();
        let (layouts, rest) = reader.0.split_at(words_for::<Layout>() * header.arrays as usize);
        let (layouts, vertices) = (bytemuck::cast_slice(layouts), header.vertices as usize);
        let (data, indices) = rest.split_at(data_words(layouts, vertices));
        let indices = Some(indices).filter(|indices| !indices.is_empty());
        Some(Self { mode: header.mode, vertices, indices, layouts, data })
    }

    pub fn arrays(&self) -> impl Iterator<Item = ArrayData<'a>> + use<'a> {
        let (mut rest, vertices) = (self.data, self.vertices);
        self.layouts.iter().map(move |layout| {
            let words;
            (words, rest) = rest.split_at(layout.words_per_vertex as usize * vertices);
            ArrayData {
                slot: Slot(layout.slot),
                size: layout.size.into(),
                kind: layout.kind.into(),
                stride: layout.words_per_vertex as usize * 4,
                bytes: bytemuck::cast_slice(words),
            }
        })
    }
}

pub(super) fn data_words(layouts: &[Layout], vertices: usize) -> usize {
    let per_vertex: usize = layouts.iter().map(|layout| layout.words_per_vertex as usize).sum();
    per_vertex.saturating_mul(vertices)
}
