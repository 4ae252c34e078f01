//! Copies the vertices that a draw uses out of client arrays and buffers, and no others.

use std::ops::{Range, RangeInclusive};

use super::buffers::{BufferReader, Buffers};
use super::draw::{ArrayDraw, ArrayLayout, data_words};
use super::elements::{Elements, Indices};
use super::packed;
use crate::gl;
use crate::gl::client::{ArraySlot, Arrays};
use crate::gl::table::{Op, Scalar};
use crate::gl::words::WordWriter;
use crate::os::memory;
use crate::record::stream::Stream;

/// The limit on a recorded call's indices or data: 128 MiB in a 64-bit process. A larger call goes
/// straight to the driver.
const LARGEST_WORDS: usize = memory::cap(32 << 20);

/// The program's arrays. A method that returns `None` has recorded nothing: the call is invalid,
/// unusual or huge, and must be forwarded to the driver.
pub struct ArraySource<'a> {
    pub arrays: &'a Arrays,
    pub buffers: &'a mut Buffers,
    pub reader: BufferReader,
}

/// Where one array is in memory: its address, and its stride and element size in bytes.
#[derive(Clone, Copy, Default)]
struct Strided {
    start: usize,
    stride: usize,
    element: usize,
    /// The array holds colours as blue, green, red and alpha.
    is_bgra: bool,
    /// The format, if it is one that is converted to floats.
    packed: Option<u32>,
    /// Integers stand for fractions of their range.
    is_normalized: bool,
}

impl Strided {
    /// # Safety
    /// The array must hold the vertex.
    #[inline(always)]
    unsafe fn vertex<'a>(&self, index: usize, bytes: usize) -> &'a [u8] {
        let first = std::ptr::with_exposed_provenance(self.start + index * self.stride);
        // SAFETY: the caller's contract.
        unsafe { std::slice::from_raw_parts(first, bytes) }
    }

    /// A vertex as GL would read it.
    ///
    /// # Safety
    /// The array must hold the vertex.
    unsafe fn vector(&self, index: usize, kind: u32, size: usize) -> [f32; 4] {
        // SAFETY: the caller's contract.
        let bytes = unsafe { self.vertex(index, self.element) };
        let scalar = Scalar::from_gl(kind).unwrap_or(Scalar::U8);
        let unit = if self.is_normalized { scalar.unit() } else { 1.0 };
        let mut vector = [0.0, 0.0, 0.0, 1.0];
        for (at, value) in vector.iter_mut().enumerate().take(size) {
            *value = match self.packed {
                Some(kind) => packed::component(kind, bytes, at, self.is_normalized),
                None => scalar.read(&bytes[at * scalar.bytes()..]) as f32 / unit,
            };
        }
        if self.is_bgra {
            vector.swap(0, 2);
        }
        vector
    }

    /// # Safety
    /// The array must hold every vertex in `indices`.
    unsafe fn gather(&self, indices: impl Iterator<Item = usize>, size: usize, out: &mut [u32]) {
        if self.packed.is_some() {
            for (index, copy) in indices.zip(out.chunks_exact_mut(size)) {
                // SAFETY: the caller's contract.
                let vector = unsafe { self.vector(index, gl::FLOAT, size) };
                copy.copy_from_slice(&vector.map(f32::to_bits)[..size]);
            }
            return;
        }
        let copy = |bytes: usize| {
            let copies = out.chunks_exact_mut(bytes.div_ceil(4));
            for (index, copy) in indices.zip(copies) {
                copy[bytes.div_ceil(4) - 1] = 0;
                // SAFETY: the caller's contract.
                bytemuck::cast_slice_mut(copy)[..bytes]
                    .copy_from_slice(unsafe { self.vertex(index, bytes) });
            }
        };
        // A constant size turns each copy into a few moves.
        match self.element {
            4 => copy(4),
            8 => copy(8),
            12 => copy(12),
            other => copy(other),
        }
        if self.is_bgra {
            bytemuck::cast_slice_mut::<_, [u8; 4]>(out)
                .iter_mut()
                .for_each(|color| color.swap(0, 2));
        }
    }
}

impl<'a> ArraySource<'a> {
    /// Where `address` is in memory. It is an offset if `buffer` is not zero, and only the bytes in
    /// `range` after it may then be read. `None` for a null pointer, or a range that the buffer does
    /// not hold.
    pub(super) fn locate(
        &mut self,
        buffer: u32,
        address: usize,
        range: Range<usize>,
    ) -> Option<usize> {
        if buffer == 0 {
            return Some(address).filter(|&address| address != 0);
        }
        let range = address.checked_add(range.start)?..address.checked_add(range.end)?;
        let copy = self.buffers.read(&self.reader, buffer, range)?;
        Some(copy.as_ptr().expose_provenance() + address)
    }

    fn array(
        &mut self,
        slot: ArraySlot,
        vertices: RangeInclusive<usize>,
    ) -> Option<(ArrayLayout, Strided)> {
        let array = self.arrays.slots[slot.index()];
        let is_bgra = array.size == gl::BGRA as i32 && slot == ArraySlot::COLOR;
        let size = u8::try_from(if is_bgra { 4 } else { array.size })
            .ok()
            .filter(|size| (1..=4).contains(size))?;
        let packed_bytes = packed::element_bytes(array.kind, size.into());
        let kind = if packed_bytes.is_some() { gl::FLOAT } else { array.kind };
        let copied = Scalar::from_gl(kind)?.bytes() * usize::from(size);
        let element = packed_bytes.unwrap_or(copied);
        let stride = if array.stride > 0 { array.stride as usize } else { element };
        let end = vertices.end().checked_mul(stride)?.checked_add(element)?;
        let start = self.locate(array.buffer, array.address, vertices.start() * stride..end)?;
        let words_per_vertex = copied.div_ceil(4) as u32;
        let layout = ArrayLayout { slot: slot.0, size, kind: kind as u16, words_per_vertex };
        let packed = packed_bytes.map(|_| array.kind);
        let is_normalized =
            matches!(slot, ArraySlot::NORMAL | ArraySlot::COLOR | ArraySlot::SECONDARY_COLOR);
        Some((layout, Strided { start, stride, element, is_bgra, packed, is_normalized }))
    }

    fn enabled(&self) -> Option<impl DoubleEndedIterator<Item = ArraySlot> + use<'a>> {
        let Arrays { slots, generic, .. } = self.arrays;
        (*generic == 0).then(|| ArraySlot::all().filter(|slot| slots[slot.index()].enabled))
    }

    /// # Safety
    /// Unless an index buffer is bound, `address` must point to `count` indices of type `kind`.
    unsafe fn read_indices(
        &mut self,
        count: usize,
        Indices { kind, address }: Indices,
        out: &mut Vec<u32>,
    ) -> Option<()> {
        let size = Scalar::from_gl(kind)?.bytes();
        let start = self.locate(self.arrays.index_buffer, address, 0..count * size)?;
        // SAFETY: the caller's contract.
        let bytes = unsafe { Strided { start, ..Strided::default() }.vertex(0, count * size) };
        out.clear();
        match kind {
            gl::UNSIGNED_BYTE => out.extend(bytes.iter().map(|&index| u32::from(index))),
            gl::UNSIGNED_SHORT => {
                out.extend(bytes.as_chunks().0.iter().map(|&it| u32::from(u16::from_ne_bytes(it))));
            }
            gl::UNSIGNED_INT => {
                out.extend(bytes.as_chunks().0.iter().map(|&it| u32::from_ne_bytes(it)))
            }
            _ => return None,
        }
        Some(())
    }

    /// Records all the draws of a call, or none. Arrays that are enabled but not `used` may dangle,
    /// and are left out. `indices` is a scratch buffer.
    ///
    /// # Safety
    /// The used arrays must hold the vertices that the draws name.
    pub unsafe fn record_call(
        &mut self,
        stream: &mut Stream,
        mode: u32,
        mut draws: impl Iterator<Item = Elements>,
        used: &impl Fn(ArraySlot) -> bool,
        indices: &mut Vec<u32>,
    ) -> Option<()> {
        if mode > gl::POLYGON || !self.arrays.slots[ArraySlot::POSITION.index()].enabled {
            return None;
        }
        let start = stream.words().len();
        let recorded = draws.try_for_each(|draw| {
            let (first, instances) = (stream.words().len(), usize::try_from(draw.instances).ok()?);
            let count = usize::try_from(draw.count).ok().filter(|&it| it <= LARGEST_WORDS)?;
            if count > 0 && instances > 0 {
                // SAFETY: the caller's contract.
                unsafe { self.record_instance(stream, mode, draw, used, indices) }?;
            }
            let instance = first..stream.words().len();
            let words = instance.len().checked_mul(instances)?.checked_add(first - start)?;
            let copies = if instance.is_empty() { 0 } else { instances - 1 };
            let limit = if copies == 0 { 2 * LARGEST_WORDS } else { Stream::CAP };
            (words <= limit).then(|| (0..copies).for_each(|_| stream.repeat(instance.clone())))
        });
        if recorded.is_none() {
            stream.truncate(start);
        }
        // A call that draws nothing may still be an error, which only the driver can raise.
        (stream.words().len() > start).then_some(())
    }

    /// Records one instance of a draw whose count is positive.
    ///
    /// # Safety
    /// The used arrays must hold the vertices that `draw` names.
    unsafe fn record_instance(
        &mut self,
        stream: &mut Stream,
        mode: u32,
        draw: Elements,
        used: &impl Fn(ArraySlot) -> bool,
        indices: &mut Vec<u32>,
    ) -> Option<()> {
        let (count, base) = (draw.count as usize, draw.base_vertex as isize);
        let Some(source) = draw.indices else {
            let first = usize::try_from(base).ok()?;
            // SAFETY: the caller's contract.
            return unsafe { self.copy(stream, mode, first..=first + count - 1, &[], false, used) };
        };
        // SAFETY: the caller's contract.
        unsafe { self.read_indices(count, source, indices) }?;
        let (restart, bytes) = (self.arrays.restart, Scalar::from_gl(source.kind)?.bytes());
        let mut record = |indices: &mut [u32]| {
            let (lowest, highest) =
                (indices.iter().copied().min()?, indices.iter().copied().max()?);
            let vertex = |index: u32| (index as usize).checked_add_signed(base);
            let vertices = vertex(lowest)?..=vertex(highest)?;
            indices.iter_mut().for_each(|index| *index -= lowest);
            // The vertices between scattered indices are too many to copy, and may not be readable.
            // Under restart, the driver could take one of our own indices for the restart index.
            let keeps_indices = ((highest - lowest) as usize) < indices.len() && !restart.is_on();
            // SAFETY: the caller's contract.
            unsafe { self.copy(stream, mode, vertices, indices, keeps_indices, used) }
        };
        if !restart.is_on() {
            return record(indices);
        }
        let primitives = indices.split_mut(|&index| restart.is_at(index, bytes));
        primitives.filter(|indices| !indices.is_empty()).try_for_each(record)
    }

    /// Appends one array draw. `indices` count from the first of `vertices`, and are empty for a
    /// draw of all those in order. Unless it `keeps_indices`, the command has a vertex for each.
    ///
    /// # Safety
    /// The used arrays must hold the vertices that are drawn.
    unsafe fn copy(
        &mut self,
        stream: &mut Stream,
        mode: u32,
        vertices: RangeInclusive<usize>,
        indices: &[u32],
        keeps_indices: bool,
        used: &impl Fn(ArraySlot) -> bool,
    ) -> Option<()> {
        let (mut layouts, mut sources) =
            ([ArrayLayout::default(); ArraySlot::COUNT], [Strided::default(); ArraySlot::COUNT]);
        let mut arrays = 0;
        for slot in self.enabled()?.filter(|&slot| used(slot)) {
            (layouts[arrays], sources[arrays]) = self.array(slot, vertices.clone())?;
            arrays += 1;
        }
        let (layouts, (lowest, highest)) = (&layouts[..arrays], vertices.into_inner());
        let is_expanded = !keeps_indices && !indices.is_empty();
        let (count, kept) =
            if is_expanded { (indices.len(), &[][..]) } else { (highest - lowest + 1, indices) };
        if data_words(layouts, count) > LARGEST_WORDS {
            return None;
        }
        let (mut data, index_words) = ArrayDraw::push(stream, mode, layouts, count, kept.len());
        for (layout, source) in layouts.iter().zip(sources) {
            let out;
            (out, data) = data.split_at_mut(layout.words_per_vertex as usize * count);
            // SAFETY: the caller's contract.
            unsafe {
                match is_expanded {
                    true => source.gather(
                        indices.iter().map(|&at| lowest + at as usize),
                        layout.size.into(),
                        out,
                    ),
                    false => source.gather(lowest..highest + 1, layout.size.into(), out),
                }
            }
        }
        index_words.copy_from_slice(kept);
        Some(())
    }

    /// Records `glArrayElement` as the immediate-mode calls that it stands for.
    ///
    /// # Safety
    /// Every enabled array must hold the vertex.
    pub unsafe fn record_element(&mut self, stream: &mut Stream, index: i32) -> Option<()> {
        let is_restart = self.arrays.restart.is_at(index as u32, size_of::<u32>());
        let index = usize::try_from(index).ok().filter(|_| !is_restart)?;
        self.enabled()?.try_for_each(|slot| self.array(slot, index..=index).map(drop))?;
        // The position is the first slot, and must come last.
        for slot in self.enabled()?.rev() {
            let (layout, source) = self.array(slot, index..=index)?;
            // SAFETY: the caller's contract.
            let vector = unsafe { source.vector(index, layout.kind.into(), layout.size.into()) };
            record_attribute(stream, slot, vector);
        }
        Some(())
    }
}

fn record_attribute(stream: &mut Stream, slot: ArraySlot, vector: [f32; 4]) {
    let (op, size) = match (slot, slot.unit()) {
        (_, Some(unit)) => {
            let mut writer = WordWriter(stream.push(Op::MultiTexCoord4f, 5));
            writer.put(gl::TEXTURE0 + unit as u32);
            return writer.put(vector);
        }
        (ArraySlot::EDGE_FLAG, _) => {
            return WordWriter(stream.push(Op::EdgeFlag, 1)).put(u8::from(vector[0] != 0.0));
        }
        (ArraySlot::POSITION, _) => (Op::Vertex4f, 4),
        (ArraySlot::NORMAL, _) => (Op::Normal3f, 3),
        (ArraySlot::COLOR, _) => (Op::Color4f, 4),
        (ArraySlot::SECONDARY_COLOR, _) => (Op::SecondaryColor3f, 3),
        (ArraySlot::FOG, _) => (Op::FogCoordf, 1),
        _ => (Op::Indexf, 1),
    };
    stream.push(op, size).copy_from_slice(bytemuck::cast_slice(&vector[..size]));
}
