//! A PLY file's header, which names its elements and their properties.

use anyhow::{Context, Result, bail, ensure};

use crate::view::model::text::{self, excerpt};

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// The type of a list's length. `None` for a single value.
    pub length: Option<Scalar>,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

#[derive(Default)]
pub struct Header {
    pub encoding: Option<Encoding>,
    pub elements: Vec<Element>,
    /// The names of the texture files.
    pub textures: Vec<String>,
    pub lines: usize,
}

impl Header {
    /// Returns the header, and the bytes that follow it.
    pub fn read(bytes: &[u8]) -> Result<(Self, &[u8])> {
        let (mut header, mut rest) = (Self::default(), bytes);
        let (mut has_started, mut ends_with_cr) = (false, false);
        loop {
            ensure!(!rest.is_empty(), "its header is cut short, or has no end_header line");
            let end = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
            let line = text::decode(&rest[..end]);
            // Where lines end with a lone carriage return, a line feed is the start of the data.
            let is_crlf = rest[end..].starts_with(b"\r\n") && !ends_with_cr;
            ends_with_cr |= !is_crlf && rest.get(end) == Some(&b'\r');
            rest = rest.get(end + 1 + usize::from(is_crlf)..).unwrap_or_default();
            header.lines += 1;
            match line.trim() {
                "" => {}
                line if !has_started => {
                    let is_ply = line.eq_ignore_ascii_case("ply");
                    ensure!(is_ply, "it does not start with \"ply\", as a PLY file does");
                    has_started = true;
                }
                line if line.eq_ignore_ascii_case("end_header") => return Ok((header, rest)),
                _ if rest.is_empty() => {}
                line => header.add(line).with_context(|| format!("line {}", header.lines))?,
            }
        }
    }

    fn add(&mut self, line: &str) -> Result<()> {
        let lower = line.to_ascii_lowercase();
        match Vec::from_iter(lower.split_whitespace().take(5))[..] {
            ["format", encoding, ..] => {
                self.encoding = Some(match encoding {
                    "ascii" => Encoding::Text,
                    "binary_little_endian" => Encoding::LittleEndian,
                    "binary_big_endian" => Encoding::BigEndian,
                    other => bail!("{:?} is no PLY format", excerpt(other)),
                });
            }
            ["element", name, count, ..] => {
                let count = (count.parse().ok())
                    .with_context(|| format!("{:?} is not a count", excerpt(count)))?;
                self.elements.push(Element { name: excerpt(name), count, properties: Vec::new() });
            }
            ["property", "list", length, scalar, name] => {
                self.add_property(name, scalar, Some(Scalar::named(length)?))?;
            }
            ["property", scalar, name, ..] if scalar != "list" => {
                self.add_property(name, scalar, None)?;
            }
            [word @ ("format" | "element" | "property"), ..] => bail!("the {word} is incomplete"),
            ["comment", word @ "texturefile", _, ..] => {
                let at = lower.find(word).unwrap_or_default() + word.len();
                self.textures.push(line[at..].trim().into());
            }
            // Old versions of Blender write a comment with no keyword.
            _ => {}
        }
        Ok(())
    }

    fn add_property(&mut self, name: &str, scalar: &str, length: Option<Scalar>) -> Result<()> {
        let element = self.elements.last_mut().context("a property comes before any element")?;
        let scalar = Scalar::named(scalar)?;
        element.properties.push(Property { name: name.into(), scalar, length });
        Ok(())
    }

    /// The number of rows in the elements of these names.
    pub fn count(&self, names: &[&str]) -> u64 {
        let named = self.elements.iter().filter(|element| names.contains(&&*element.name));
        named.fold(0, |sum, element| element.count.saturating_add(sum))
    }
}

impl Element {
    /// The place of the single value that has one of these names.
    pub fn value(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|it| it.length.is_none() && names.contains(&&*it.name))
    }

    /// The place of the list that has one of these names.
    pub fn list(&self, names: &[&str]) -> Option<usize> {
        self.properties.iter().position(|it| it.length.is_some() && names.contains(&&*it.name))
    }

    /// The places of a vector's parts, each of which has several names.
    pub fn vector<const N: usize>(&self, names: [&[&str]; N]) -> Option<[usize; N]> {
        let places: Option<Vec<_>> = names.iter().map(|names| self.value(names)).collect();
        places?.try_into().ok()
    }
}

impl Scalar {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            other => bail!("{:?} is no PLY type", excerpt(other)),
        })
    }
}
