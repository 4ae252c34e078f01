//! A glTF file's buffers, with every index and range checked. The `gltf` crate's own readers
//! panic on damaged files, so only its schema is used.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use gltf::json::accessor::{ComponentType, sparse::Sparse};
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index, Root, buffer};

use crate::view::model::{MOST_TRIANGLES, files};

/// An accessor may have this many elements with no data, however small the file.
const FEW_ELEMENTS: usize = 4096;

pub struct Data<'a> {
    pub root: &'a Root,
    pub folder: &'a Path,
    buffers: Vec<Vec<u8>>,
}

/// How the numbers of one element lie in a buffer.
#[derive(Clone, Copy)]
struct ElementLayout {
    kind: ComponentType,
    width: usize,
    is_normalized: bool,
}

pub fn item<'a, T>(list: &'a [T], index: Index<T>, kind: &str) -> Result<&'a T> {
    list.get(index.value())
        .with_context(|| format!("{kind} {index} is used, of only {}", list.len()))
}

pub fn valid<T>(value: Checked<T>, what: &str) -> Result<T> {
    match value {
        Checked::Valid(value) => Ok(value),
        Checked::Invalid => bail!("its {what} is unknown"),
    }
}

/// The bytes of a `data:` URI, or `None` for any other URI.
pub fn embedded(uri: &str) -> Option<Result<Vec<u8>>> {
    let decode = || gltf::buffer::Data::from_source(gltf::buffer::Source::Uri(uri), None);
    uri.starts_with("data:").then(|| decode().map(|data| data.0).context("bad embedded data"))
}

pub fn size(value: USize64) -> usize {
    value.0.try_into().unwrap_or(usize::MAX)
}

impl<'a> Data<'a> {
    /// `binary` is the second chunk of a GLB file.
    pub fn load(root: &'a Root, mut binary: Option<Vec<u8>>, folder: &'a Path) -> Result<Self> {
        let mut load = |buffer: &buffer::Buffer| match &buffer.uri {
            None => binary.take().context("it has neither a URI nor a binary chunk"),
            Some(uri) => embedded(uri).unwrap_or_else(|| {
                let name = files::percent_decoded(uri);
                let path = files::find(folder, &name);
                files::read(&path.with_context(|| format!("cannot find the file {name:?}"))?)
            }),
        };
        let (mut buffers, mut total) = (Vec::new(), 0);
        for (index, buffer) in root.buffers.iter().enumerate() {
            buffers.push(load(buffer).with_context(|| format!("buffer {index}"))?);
            total += buffers[index].len();
            ensure!(total <= files::MOST_BYTES, "its buffers are larger than the limit of 1 GiB");
        }
        Ok(Self { root, folder, buffers })
    }

    /// A view's bytes, and its stride if it has one.
    pub fn view(&self, index: Index<buffer::View>) -> Result<(&[u8], Option<usize>)> {
        let view = item(&self.root.buffer_views, index, "buffer view")?;
        item(&self.root.buffers, view.buffer, "buffer")?;
        let buffer = &self.buffers[view.buffer.value()];
        let rest = buffer.get(view.byte_offset.map_or(0, size)..);
        let bytes =
            rest.and_then(|rest| rest.get(..size(view.byte_length))).with_context(|| {
                format!(
                    "buffer view {index} runs past the end of a buffer of {} bytes",
                    buffer.len()
                )
            })?;
        Ok((bytes, view.byte_stride.map(|stride| stride.0).filter(|&stride| stride > 0)))
    }

    /// An accessor's elements. An element may have as few as `least` numbers, and is then padded
    /// with ones.
    pub fn read<const N: usize>(&self, at: Index<Accessor>, least: usize) -> Result<Vec<[f64; N]>> {
        let accessor = item(&self.root.accessors, at, "accessor")?;
        self.read_accessor(accessor, least).with_context(|| format!("accessor {at}"))
    }

    fn read_accessor<const N: usize>(
        &self,
        from: &Accessor,
        least: usize,
    ) -> Result<Vec<[f64; N]>> {
        let layout = ElementLayout {
            kind: valid(from.component_type, "component type")?.0,
            width: valid(from.type_, "type")?.multiplicity(),
            is_normalized: from.normalized,
        };
        let (width, count) = (layout.width, size(from.count));
        ensure!((least..=N).contains(&width), "its elements have {width} numbers, not {N}");
        ensure!(count <= 3 * MOST_TRIANGLES, "its count of {count} is over the limit");
        let mut elements = match from.buffer_view {
            Some(view) => self.elements(view, from.byte_offset.map_or(0, size), count, layout)?,
            None => {
                // Such an accessor stands for zeros, which no mesh needs more of than it has real data.
                let most = self.buffers.iter().map(Vec::len).fold(FEW_ELEMENTS, usize::max);
                ensure!(count <= most, "it has no buffer view for its {count} elements");
                vec![[0.0; N]; count]
            }
        };
        if let Some(sparse) = &from.sparse {
            self.substitute(&mut elements, sparse, layout)?;
        }
        Ok(elements)
    }

    fn substitute<const N: usize>(
        &self,
        elements: &mut [[f64; N]],
        Sparse { count, indices, values, .. }: &Sparse,
        layout: ElementLayout,
    ) -> Result<()> {
        let (kind, count) = (valid(indices.component_type, "sparse index type")?.0, size(*count));
        let scalar = ElementLayout { kind, width: 1, is_normalized: false };
        let targets =
            self.elements(indices.buffer_view, size(indices.byte_offset), count, scalar)?;
        let values = self.elements(values.buffer_view, size(values.byte_offset), count, layout)?;
        for ([index], value) in targets.into_iter().zip(values) {
            let element = elements.get_mut(index as usize);
            *element.with_context(|| format!("its sparse index {index} is out of range"))? = value;
        }
        Ok(())
    }

    fn elements<const N: usize>(
        &self,
        view: Index<buffer::View>,
        offset: usize,
        count: usize,
        layout: ElementLayout,
    ) -> Result<Vec<[f64; N]>> {
        let (bytes, stride) = self.view(view)?;
        let length = layout.width * layout.kind.size();
        let rest = bytes.get(offset..).unwrap_or_default();
        let found = rest.windows(length).step_by(stride.unwrap_or(length)).take(count);
        ensure!(
            found.len() == count,
            "its {count} elements run past the end of buffer view {view}"
        );
        Ok(found.map(|element| layout.decode(element)).collect())
    }
}

impl ElementLayout {
    fn decode<const N: usize>(self, bytes: &[u8]) -> [f64; N] {
        let mut element = [1.0; N];
        for (number, bytes) in element.iter_mut().zip(bytes.chunks(self.kind.size())) {
            let bits = bytes.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
            let (value, largest): (f64, f64) = match self.kind {
                ComponentType::I8 => ((bits as i8).into(), i8::MAX.into()),
                ComponentType::U8 => (bits.into(), u8::MAX.into()),
                ComponentType::I16 => ((bits as i16).into(), i16::MAX.into()),
                ComponentType::U16 => (bits.into(), u16::MAX.into()),
                ComponentType::U32 => (bits.into(), u32::MAX.into()),
                ComponentType::F32 => (f32::from_bits(bits).into(), 1.0),
            };
            *number = if self.is_normalized { (value / largest).max(-1.0) } else { value };
        }
        element
    }
}
