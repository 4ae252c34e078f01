//! A draw from arrays, as one command that holds its vertices. Its words are a [`Header`], an
//! [`ArrayLayout`] for each array, the arrays one after another, and the indices.

use bytemuck::{Pod, Zeroable};

use crate::gl::client::ArraySlot;
use crate::gl::table::{Op, Scalar};
use crate::gl::words::{WordReader, WordWriter, words_for};
use crate::gl::{self, ArrayData};
use crate::record::command::{Command, Flaw};
use crate::record::stream::Stream;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Header {
    mode: u32,
    vertices: u32,
    arrays: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
pub(super) struct ArrayLayout {
    pub slot: u8,
    pub size: u8,
    pub kind: u16,
    pub words_per_vertex: u32,
}

pub struct ArrayDraw<'a> {
    pub mode: u32,
    pub vertices: usize,
    pub indices: Option<&'a [u32]>,
    layouts: &'a [ArrayLayout],
    data: &'a [u32],
}

impl<'a> ArrayDraw<'a> {
    /// Appends the command, and returns the words for its arrays and for its indices, which the
    /// caller must fill.
    pub(super) fn push<'s>(
        stream: &'s mut Stream,
        mode: u32,
        layouts: &[ArrayLayout],
        vertices: usize,
        indices: usize,
    ) -> (&'s mut [u32], &'s mut [u32]) {
        let data = data_words(layouts, vertices);
        let head = words_for::<Header>() + words_for::<ArrayLayout>() * layouts.len();
        let mut writer = WordWriter(stream.push(Op::ARRAY_DRAW, head + data + indices));
        writer.put(Header { mode, vertices: vertices as u32, arrays: layouts.len() as u32 });
        layouts.iter().for_each(|&layout| writer.put(layout));
        writer.0.split_at_mut(data)
    }

    #[inline]
    pub fn from_command(command: &Command<'a>) -> Option<Self> {
        if command.op != Op::ARRAY_DRAW {
            return None;
        }
        let mut reader = WordReader(command.arguments);
        let header: Header = reader.take();
        let (layouts, rest) =
            reader.0.split_at(words_for::<ArrayLayout>() * header.arrays as usize);
        let (layouts, vertices) = (bytemuck::cast_slice(layouts), header.vertices as usize);
        let (data, indices) = rest.split_at(data_words(layouts, vertices));
        let indices = Some(indices).filter(|indices| !indices.is_empty());
        Some(Self { mode: header.mode, vertices, indices, layouts, data })
    }

    pub(in crate::record) fn check(arguments: &[u32]) -> Result<(), Flaw> {
        const SHORT: Flaw = "has less data than its vertices need";
        let (header, rest) = arguments.split_at_checked(words_for::<Header>()).ok_or(SHORT)?;
        let Header { mode, vertices, arrays } = WordReader(header).take();
        if mode > gl::POLYGON
            || vertices == 0
            || !(1..=ArraySlot::COUNT).contains(&(arrays as usize))
        {
            return Err("has a wrong mode, or number of vertices or arrays");
        }
        let (layouts, rest) =
            rest.split_at_checked(words_for::<ArrayLayout>() * arrays as usize).ok_or(SHORT)?;
        let layouts: &[ArrayLayout] = bytemuck::cast_slice(layouts);
        let is_ordered = layouts[0].slot == ArraySlot::POSITION.0
            && layouts.is_sorted_by(|a, b| a.slot < b.slot);
        if !is_ordered || !layouts.iter().all(ArrayLayout::is_valid) {
            return Err("has an array that OpenGL does not take");
        }
        let indices = rest.get(data_words(layouts, vertices as usize)..).ok_or(SHORT)?;
        let is_within = indices.iter().copied().max().is_none_or(|highest| highest < vertices);
        is_within.then_some(()).ok_or("has an index past its last vertex")
    }

    pub fn arrays(&self) -> impl Iterator<Item = ArrayData<'a>> + use<'a> {
        let (mut rest, vertices) = (self.data, self.vertices);
        self.layouts.iter().map(move |layout| {
            let words;
            (words, rest) = rest.split_at(layout.words_per_vertex as usize * vertices);
            ArrayData {
                slot: ArraySlot(layout.slot),
                size: layout.size.into(),
                kind: layout.kind.into(),
                stride: layout.words_per_vertex as usize * 4,
                bytes: bytemuck::cast_slice(words),
            }
        })
    }
}

impl ArrayLayout {
    fn is_valid(&self) -> bool {
        let (size, kind) = (usize::from(self.size), u32::from(self.kind));
        let words = Scalar::from_gl(kind).map(|scalar| (scalar.bytes() * size).div_ceil(4));
        ArraySlot(self.slot).takes(size, kind) && words == Some(self.words_per_vertex as usize)
    }
}

pub(super) fn data_words(layouts: &[ArrayLayout], vertices: usize) -> usize {
    let per_vertex: usize = layouts.iter().map(|layout| layout.words_per_vertex as usize).sum();
    per_vertex.saturating_mul(vertices)
}
