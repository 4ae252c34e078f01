//! Finds the sides of triangles that make an edge together.

use std::sync::{Arc, OnceLock};

use glam::Vec3;

use super::orientation::ClosedParts;

/// Only a stack of faces in one place has more sides on one edge, and the others would add no line.
const MOST_SIDES_OF_EDGE: u32 = 16;

/// A triangle's corner, and so the side that runs from it to the next corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner(pub u32);

impl Corner {
    pub fn triangle(self) -> usize {
        self.0 as usize / 3
    }

    pub fn index(self) -> usize {
        self.0 as usize % 3
    }
}

/// What follows from a mesh's triangles alone, and so holds for every pose of a model.
pub(super) struct Adjacency {
    pub edges: Arc<[[Corner; 2]]>,
    pub loose: Arc<[Corner]>,
    pub shells: OnceLock<Vec<u32>>,
    pub closed_parts: OnceLock<ClosedParts>,
}

/// An entry in the table of edges that [`pair_sides`] builds.
struct EdgeEntry {
    /// The first two sides that were found on the edge.
    sides: [Corner; 2],
    /// The number of sides that have been found on the edge.
    count: u32,
    lower_point: u32,
    /// The index of the previous entry in the same bucket.
    previous: u32,
}

/// Pairs the sides that join the same two points.
pub(super) fn pair_sides(triangles: &[[u32; 3]], normals: &[Vec3], points: usize) -> Adjacency {
    // Unlike a hash, this bucket function keeps neighbouring edges close in memory.
    let bucket = |lower: u32, higher: u32| 3 * lower as usize + higher as usize;
    let mut latest = vec![u32::MAX; 4 * points];
    let mut entries: Vec<EdgeEntry> = Vec::with_capacity(2 * triangles.len());
    let mut loose = Vec::new();
    for (at, &[a, b, c]) in
        triangles.iter().enumerate().filter(|&(at, _)| normals[at] != Vec3::ZERO)
    {
        for (corner, (from, to)) in (3 * at as u32..).map(Corner).zip([(a, b), (b, c), (c, a)]) {
            let (lower_point, next) = (from.min(to), entries.len() as u32);
            let latest = &mut latest[bucket(lower_point, from.max(to))];
            let mut index = *latest as usize;
            while let Some(other) = entries.get(index).filter(|it| it.lower_point != lower_point) {
                index = other.previous as usize;
            }
            if let Some(EdgeEntry { sides, count, .. }) = entries.get_mut(index) {
                *count += 1;
                match *count {
                    2 => sides[1] = corner,
                    ..=MOST_SIDES_OF_EDGE => loose.push(corner),
                    _ => {}
                }
            } else {
                let previous = std::mem::replace(latest, next);
                entries.push(EdgeEntry { sides: [corner; 2], count: 1, lower_point, previous });
            }
        }
    }
    let mut edges = Vec::with_capacity(entries.len());
    for EdgeEntry { sides, count, .. } in entries {
        if count == 2 { edges.push(sides) } else { loose.extend(&sides[..count.min(2) as usize]) }
    }
    Adjacency {
        edges: edges.into(),
        loose: loose.into(),
        shells: OnceLock::new(),
        closed_parts: OnceLock::new(),
    }
}
