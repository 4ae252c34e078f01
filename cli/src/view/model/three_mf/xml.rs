//! XML as a stream of opening tags, since a tree of a million triangles would fill the memory.

use std::borrow::Cow;
use std::io::BufRead;

use anyhow::{Context, Result, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::view::model::text::{excerpt, finite_number};

/// Names are without their namespace prefixes, which each program chooses for itself.
pub struct Tag<'a> {
    pub name: &'a str,
    /// The number of elements that this one is inside.
    pub depth: usize,
    start: &'a BytesStart<'a>,
}

pub fn read(input: impl BufRead, mut take: impl FnMut(&Tag) -> Result<()>) -> Result<()> {
    let (mut reader, mut buffer, mut depth) = (Reader::from_reader(input), Vec::new(), 0);
    reader.config_mut().trim_text(true);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| {
            anyhow::anyhow!("its XML is damaged at byte {}: {error}", reader.buffer_position())
        })?;
        match &event {
            Event::Start(start) | Event::Empty(start) => {
                let tag = Tag { name: start.local_name().into_inner(), depth, start };
                take(&tag).with_context(|| {
                    format!("the <{}> at byte {}", excerpt(tag.name), reader.buffer_position())
                })?;
                depth += usize::from(matches!(event, Event::Start(_)));
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => break,
            _ => {}
        }
    }
    ensure!(depth == 0, "its XML is cut short");
    Ok(())
}

impl Tag<'_> {
    /// The attributes of these names, found in one pass.
    pub fn attributes<const N: usize>(
        &self,
        names: [&str; N],
    ) -> Result<[Option<Cow<'_, str>>; N]> {
        let mut values = [const { None }; N];
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute?;
            let name = attribute.key.local_name().into_inner();
            if let Some(at) = names.iter().position(|&wanted| wanted == name) {
                values[at] = Some(attribute.normalized_value(XmlVersion::Implicit1_0)?);
            }
        }
        Ok(values)
    }

    pub fn text(&self, name: &str) -> Result<Cow<'_, str>> {
        let [value] = self.attributes([name])?;
        required(value, name)
    }

    pub fn index(&self, name: &str) -> Result<u32> {
        index(&self.text(name)?)
    }

    pub fn indices<const N: usize>(&self, names: [&str; N]) -> Result<[Option<u32>; N]> {
        let mut indices = [None; N];
        for (slot, value) in indices.iter_mut().zip(self.attributes(names)?) {
            *slot = value.filter(|it| !it.is_empty()).as_deref().map(index).transpose()?;
        }
        Ok(indices)
    }

    pub fn numbers<const N: usize>(&self, names: [&str; N]) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for ((slot, value), name) in numbers.iter_mut().zip(self.attributes(names)?).zip(names) {
            *slot = finite_number(required(value, name)?.trim())?;
        }
        Ok(numbers)
    }

    /// An attribute that lists values between spaces. It is empty if the tag lacks it.
    pub fn list<T>(&self, name: &str, item: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        let [value] = self.attributes([name])?;
        value.unwrap_or_default().split_whitespace().map(item).collect()
    }
}

pub fn required<T>(value: Option<T>, name: &str) -> Result<T> {
    value.with_context(|| format!("it has no {name}"))
}

pub fn index(text: &str) -> Result<u32> {
    text.trim().parse().ok().with_context(|| format!("{:?} is not an index", excerpt(text)))
}
