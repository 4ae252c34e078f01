//! Geomview's OFF, with the variants that add normals, colours and texture coordinates.

use std::iter;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec3, Vec3};

use super::files::Files;
use super::text::{Words, excerpt, number};
use super::vertices::{Vertices, check_not_a_point_cloud, index};
use super::{Model, Rgba, opaque, polygon};

#[derive(Default)]
struct Header {
    has_normals: bool,
    has_colors: bool,
    has_uvs: bool,
    /// Each position has a fourth number, which divides the others.
    is_homogeneous: bool,
    vertices: u64,
    faces: u64,
}

/// The lines of numbers after the header.
struct Rows<'a> {
    words: Words<'a>,
    numbers: Vec<f64>,
    /// Whether each number was written as a whole number.
    is_whole: Vec<bool>,
}

pub fn parse(text: &str, files: &mut Files) -> Result<Model> {
    let mut words = Words::new(text, 0);
    let header = Header::read(&mut words).with_context(|| format!("line {}", words.line))?;
    check_not_a_point_cloud(header.vertices, header.faces)?;
    let mut rows = Rows { words, numbers: Vec::new(), is_whole: Vec::new() };

    let (mut vertices, mut colors) = (Vertices::default(), Vec::new());
    for done in 0..header.vertices {
        rows.advance(done, header.vertices, "vertices")?;
        let color = header.add_vertex(&rows, &mut vertices);
        colors.push(color.with_context(|| format!("line {}", rows.words.line))?);
    }
    vertices.colors = scaled(&colors).collect();
    colors.clear();

    let (mut triangles, mut corners) = (Vec::new(), Vec::new());
    for done in 0..header.faces {
        rows.advance(done, header.faces, "faces")?;
        let mut add_face = || {
            let (count, rest) = (index(rows.numbers[0])? as usize, &rows.numbers[1..]);
            let found = rest.len();
            ensure!(count <= found, "a face of {count} vertices has only {found} indices");
            corners.clear();
            for &number in &rest[..count] {
                corners.push(vertices.corner(index(number)?)?);
            }
            if count < 3 {
                files.warn("points and lines are left out");
            }
            polygon::add(&corners, &vertices.positions, &mut triangles)?;
            colors.resize(triangles.len(), rows.color(1 + count..rows.numbers.len()));
            Ok(())
        };
        add_face().with_context(|| format!("line {}", rows.words.line))?;
    }
    for (triangle, color) in triangles.iter_mut().zip(scaled(&colors)) {
        triangle.iter_mut().for_each(|corner| corner.color = color.or(corner.color));
    }
    Ok(Model::plain(vertices.positions, triangles))
}

impl Header {
    fn read(words: &mut Words) -> Result<Self> {
        let mut header = Self::default();
        let mut first = words.next().context("it has nothing but comments")?;
        // The keyword is optional.
        if let Some(at) = first.to_ascii_uppercase().find("OFF") {
            let prefix = &first[..at];
            let has = |letter| prefix.contains(letter);
            (header.has_uvs, header.has_colors) = (has('S'), has('C') || has('c'));
            (header.has_normals, header.is_homogeneous) = (has('N'), has('4'));
            if has('n') {
                ensure!(words.next() == Some("3"), "only three dimensions can be shown");
            }
            // ModelNet's files have no space before the first count.
            first = match &first[at + 3..] {
                "" => words.next().context("it is cut short before its counts")?,
                joined => joined,
            };
        }
        ensure!(first != "BINARY", "binary OFF is not supported; save it as text");
        let count = |word: &str| {
            let count = word.parse::<u64>().ok();
            count.with_context(|| format!("{:?} is not a count; is it an OFF file?", excerpt(word)))
        };
        header.vertices = count(first)?;
        header.faces = count(words.next().context("it is cut short in its counts")?)?;
        words.skip_line();
        Ok(header)
    }

    /// Returns the vertex's colour, which cannot be scaled yet.
    fn add_vertex(&self, rows: &Rows, vertices: &mut Vertices) -> Result<Option<Color>> {
        let numbers = &rows.numbers;
        let normal_at = 3 + usize::from(self.is_homogeneous);
        let color_at = normal_at + 3 * usize::from(self.has_normals);
        if numbers.len() < color_at {
            bail!("a vertex needs {color_at} numbers, and this has {}", numbers.len());
        }
        let divisor = if self.is_homogeneous { numbers[3] } else { 1.0 };
        vertices.positions.push(DVec3::from_slice(numbers) / divisor);
        if self.has_normals {
            vertices.normals.push(DVec3::from_slice(&numbers[normal_at..]).as_vec3());
        }
        let end = numbers.len() - 2 * usize::from(self.has_uvs);
        Ok(rows.color(color_at..end).filter(|_| self.has_colors))
    }
}

impl Rows<'_> {
    fn advance(&mut self, done: u64, count: u64, kind: &str) -> Result<()> {
        let Some(first) = self.words.next() else {
            bail!("it is cut short: it has {done} of its {count} {kind}");
        };
        let line = self.words.line;
        self.numbers.clear();
        self.is_whole.clear();
        for word in iter::once(first).chain(iter::from_fn(|| self.words.next_on_line())) {
            self.numbers.push(number(word).with_context(|| format!("line {line}"))?);
            self.is_whole.push(word.bytes().all(|byte| byte.is_ascii_digit()));
        }
        Ok(())
    }

    /// A single number is an index into a colour map, which is not in the file.
    fn color(&self, range: std::ops::Range<usize>) -> Option<Color> {
        let numbers = self.numbers.get(range.clone()).filter(|it| it.len() >= 3)?;
        let largest = numbers.iter().copied().fold(0.0, f64::max);
        let is_bytes = match self.is_whole[range].iter().all(|&is_whole| is_whole) {
            _ if largest >= 2.0 => Some(true),
            true => None,
            false => Some(false),
        };
        Some(Color { channels: DVec3::from_slice(numbers).as_vec3(), is_bytes })
    }
}

#[derive(Clone, Copy)]
struct Color {
    channels: Vec3,
    /// Whether the channels run to 255, and not to 1. For `1 0 0`, only the other colours can tell.
    is_bytes: Option<bool>,
}

fn scaled(colors: &[Option<Color>]) -> impl Iterator<Item = Option<Rgba>> {
    let has_bytes = colors.iter().flatten().any(|color| color.is_bytes == Some(true));
    let scale = move |Color { channels, is_bytes }| {
        opaque(channels / if is_bytes.unwrap_or(has_bytes) { 255.0 } else { 1.0 })
    };
    colors.iter().map(move |color| color.map(scale))
}
