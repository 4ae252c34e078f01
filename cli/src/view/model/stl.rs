//! STL, as text or binary. Its normals are left out: they are often zero or wrong, and are never
//! smooth.

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::files::Files;
use super::text::{self, Words, excerpt, finite_number};
use super::{Corner, Model, Rgba, check_triangle_count, polygon};

/// The sizes in bytes of a binary file's header, with its count, and of each of its facets.
const HEADER: usize = 84;
const FACET: usize = 50;
/// The bit of a facet's attribute that says whether the other 15 are its colour.
const COLOR_FLAG: u16 = 0x8000;

/// STL repeats a position for every facet that it is in. This keeps each once.
#[derive(Default)]
struct Positions {
    list: Vec<DVec3>,
    indices: FxHashMap<[u64; 3], u32>,
}

impl Positions {
    fn corner(&mut self, point: DVec3) -> Corner {
        let position =
            *self.indices.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                self.list.push(point);
                self.list.len() as u32 - 1
            });
        Corner { position, ..Corner::default() }
    }
}

pub fn parse(bytes: &[u8], files: &mut Files) -> Result<Model> {
    // Many binary headers start with "solid" too, so that word does not tell the forms apart.
    let fits_count = count(bytes).is_some_and(|count| bytes.len() == HEADER + FACET * count);
    let start = text::decode(&bytes[..bytes.len().min(HEADER + 2 * FACET)]);
    let is_binary = |letter: char| letter.is_ascii_control() && !letter.is_whitespace();
    if fits_count || start.contains(is_binary) {
        parse_binary(bytes, files)
    } else {
        parse_text(&text::decode(bytes), files)
    }
}

fn count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(..HEADER)?.last_chunk()?) as usize)
}

fn parse_binary(bytes: &[u8], files: &mut Files) -> Result<Model> {
    let count = count(bytes).context("its header is cut short")?;
    let (header, body) = bytes.split_at(HEADER);
    let (facets, spare) = body.as_chunks::<FACET>();
    let held = facets.len();
    ensure!(count <= held, "it is cut short: it has {held} of the {count} triangles in its header");
    // A program that writes to a pipe cannot go back to fill in the count.
    let facets = if count == 0 && spare.is_empty() { facets } else { &facets[..count] };
    if facets.len() < held {
        files.warn(format!("the data after the header's {count} triangles is left out"));
    }
    check_triangle_count(facets.len())?;

    let attribute = |&[.., low, high]: &[u8; FACET]| u16::from_le_bytes([low, high]);
    let colors = colors(header, facets.iter().map(attribute));
    let (mut positions, mut triangles) = (Positions::default(), Vec::with_capacity(facets.len()));
    for (number, (facet, color)) in (1..).zip(facets.iter().zip(colors)) {
        let float = |at: usize| f32::from_le_bytes(facet.as_chunks().0[at]);
        let points = [3, 6, 9].map(|at| Vec3::new(float(at), float(at + 1), float(at + 2)));
        let is_finite = points.iter().all(|point| point.is_finite());
        ensure!(is_finite, "triangle {number} has a position that is not a finite number");
        triangles.push(points.map(|point| Corner { color, ..positions.corner(point.into()) }));
    }
    Ok(Model::plain(positions.list, triangles))
}

/// The colour of each facet. VisCAM sets the flag of a coloured facet, and puts blue in the low bits.
/// Magics, whose header gives a colour for the whole, clears the flag and puts red there.
fn colors(
    header: &[u8],
    attributes: impl Iterator<Item = u16> + Clone,
) -> impl Iterator<Item = Option<Rgba>> {
    let whole = header.windows(9).find_map(|it| it.strip_prefix(b"COLOR="));
    let whole = whole.map(|it| [it[0], it[1], it[2], u8::MAX]);
    // Other programs copy that header, and then clear every attribute or set every flag.
    let first = attributes.clone().next();
    let is_unused = attributes.clone().all(|it| Some(it) == first && (it == 0 || it >= COLOR_FLAG));
    let has_every_flag = attributes.clone().all(|it| it >= COLOR_FLAG);
    attributes.map(move |attribute| {
        let channel = |shift: u16| (((attribute >> shift) & 31) * 255 / 31) as u8;
        let [low, middle, high] = [0, 5, 10].map(channel);
        match (whole, attribute >= COLOR_FLAG) {
            (None, is_colored) => is_colored.then_some([high, middle, low, u8::MAX]),
            (_, is_flagged) if is_unused || (is_flagged && !has_every_flag) => whole,
            _ => Some([low, middle, high, u8::MAX]),
        }
    })
}

fn parse_text(text: &str, files: &mut Files) -> Result<Model> {
    let (mut words, mut solids) = (Words::new(text, 0), Solids::default());
    while let Some(word) = words.next() {
        solids.add(word, &mut words).with_context(|| format!("line {}", words.line))?;
    }
    ensure!(!solids.is_in_facet, "it is cut short, in the facet at line {}", words.line);
    if solids.is_in_solid {
        files.warn("the model has no endsolid line, so it may be cut short");
    }
    Ok(Model::plain(solids.positions.list, solids.triangles))
}

#[derive(Default)]
struct Solids {
    positions: Positions,
    triangles: Vec<[Corner; 3]>,
    /// The corners of the facet that is being read.
    corners: Vec<Corner>,
    is_in_solid: bool,
    is_in_facet: bool,
}

impl Solids {
    fn add(&mut self, word: &str, words: &mut Words) -> Result<()> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if is("vertex") {
            ensure!(self.is_in_facet, "a vertex is outside any facet");
            let mut next = || finite_number(words.next().context("it is cut short in a vertex")?);
            let point = DVec3::new(next()?, next()?, next()?);
            self.corners.push(self.positions.corner(point));
        } else if is("facet") {
            ensure!(!self.is_in_facet, "the facet before this one has no endfacet");
            self.is_in_facet = true;
        } else if is("endfacet") {
            let count = self.corners.len();
            ensure!(count >= 3, "a facet needs 3 vertices, and this has {count}");
            polygon::add(&self.corners, &self.positions.list, &mut self.triangles)?;
            self.corners.clear();
            self.is_in_facet = false;
        } else if is("normal") || is("color") {
            (0..3).for_each(|_| _ = words.next_on_line());
        } else if is("solid") || is("endsolid") || is("end") {
            self.is_in_solid = is("solid");
            skip_name(words);
        } else if !(is("outer") || is("loop") || is("endloop")) {
            ensure!(words.clone().next().is_some() || !self.is_in_solid, "it is cut short");
            bail!("{:?} is no STL keyword", excerpt(word));
        }
        Ok(())
    }
}

/// A name runs to the end of its line, unless a facet follows on that line.
fn skip_name(words: &mut Words) {
    let is = |word: Option<&str>, keyword| word.is_some_and(|it| it.eq_ignore_ascii_case(keyword));
    let mut ahead = words.clone();
    while let word @ Some(_) = ahead.next_on_line()
        && !(is(word, "facet") && is(ahead.clone().next_on_line(), "normal"))
    {
        words.next_on_line();
    }
}
