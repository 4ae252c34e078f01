//! The data of a PLY file, a row at a time, in any of its three encodings.

use anyhow::{Context, Result, ensure};

use super::header::{Element, Scalar};
use crate::view::model::text::{Words, number};

/// The data that is still to be read.
pub enum Rows<'a> {
    Text(Words<'a>),
    Binary { bytes: &'a [u8], is_big_endian: bool },
}

/// The values of one row, by the places of its element's properties.
#[derive(Default)]
pub struct Row {
    values: Vec<f64>,
    /// Where each property's values start, and where the last one's end.
    starts: Vec<usize>,
}

impl Row {
    pub fn value(&self, place: usize) -> f64 {
        self.values[self.starts[place]]
    }

    pub fn list(&self, place: usize) -> &[f64] {
        &self.values[self.starts[place]..self.starts[place + 1]]
    }
}

impl Rows<'_> {
    /// Reads all of an element's rows. Nothing is allocated ahead, since the counts may be false.
    pub fn read(
        &mut self,
        element: &Element,
        mut take: impl FnMut(&Row) -> Result<()>,
    ) -> Result<()> {
        let (mut row, Element { name, count, properties }) = (Row::default(), element);
        // Rows with no properties take no bytes, so the end of the file would not stop them.
        for done in 0..if properties.is_empty() { 0 } else { *count } {
            let read = self.fill(&mut row, element).and_then(|()| take(&row));
            read.with_context(|| match self {
                Self::Text(words) => format!("line {}, {name} {done} of {count}", words.line),
                Self::Binary { .. } => format!("{name} {done} of {count}"),
            })?;
        }
        Ok(())
    }

    fn fill(&mut self, row: &mut Row, element: &Element) -> Result<()> {
        row.values.clear();
        row.starts.clear();
        let mut first_line = None;
        let mut next = |scalar| {
            let value = self.next(scalar)?;
            if let Self::Text(words) = self {
                first_line.get_or_insert(words.line);
            }
            anyhow::Ok(value)
        };
        for property in &element.properties {
            row.starts.push(row.values.len());
            let length = property.length.map_or(Ok(1.0), &mut next)?;
            ensure!(length >= 0.0 && length.fract() == 0.0, "{length:?} is not a list's length");
            for _ in 0..length as u64 {
                row.values.push(next(property.scalar)?);
            }
        }
        row.starts.push(row.values.len());
        if let (Self::Text(words), Some(first)) = (self, first_line) {
            // A long row may be wrapped. One that ends within a later line has run into the next row.
            ensure!(
                words.line == first || words.next_on_line().is_none(),
                "line {first} has fewer values than the header lists"
            );
            words.skip_line();
        }
        Ok(())
    }

    fn next(&mut self, scalar: Scalar) -> Result<f64> {
        match self {
            Self::Text(words) => number(words.next().context("it is cut short")?),
            Self::Binary { bytes, is_big_endian } => {
                binary_value(bytes, scalar, *is_big_endian).context("it is cut short")
            }
        }
    }
}

fn binary_value(bytes: &mut &[u8], scalar: Scalar, is_big_endian: bool) -> Option<f64> {
    fn take<const N: usize>(bytes: &mut &[u8], is_big_endian: bool) -> Option<[u8; N]> {
        let (&(mut value), rest) = bytes.split_first_chunk()?;
        *bytes = rest;
        if is_big_endian {
            value.reverse();
        }
        Some(value)
    }
    Some(match scalar {
        Scalar::I8 => i8::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::U8 => u8::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::I16 => i16::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::U16 => u16::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::I32 => i32::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::U32 => u32::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::I64 => i64::from_le_bytes(take(bytes, is_big_endian)?) as f64,
        Scalar::U64 => u64::from_le_bytes(take(bytes, is_big_endian)?) as f64,
        Scalar::F32 => f32::from_le_bytes(take(bytes, is_big_endian)?).into(),
        Scalar::F64 => f64::from_le_bytes(take(bytes, is_big_endian)?),
    })
}
