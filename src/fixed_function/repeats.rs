//! Finds the vertices that a large draw with no indices sends several times. Each would take well over a hundred
//! bytes on its way to the painter.

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::gl::ArrayData;

/// Which vertices of a draw are alike in every array.
pub struct Repeats {
    /// The first of each set of like vertices.
    pub firsts: Vec<u32>,
    /// For each vertex, the index of its set.
    pub indices: Vec<u32>,
}

fn bytes_of<'a>(array: &ArrayData<'a>, vertex: usize) -> &'a [u8] {
    &array.bytes[vertex * array.stride..][..array.stride]
}

impl Repeats {
    pub fn find(arrays: &[ArrayData], vertices: usize) -> Self {
        let (mut sets, mut firsts) = (FxHashMap::default(), Vec::new());
        let index = |vertex: usize| {
            let hash = arrays
                .iter()
                .fold(0, |hash, array| xxh3_64_with_seed(bytes_of(array, vertex), hash));
            *sets.entry(hash).or_insert_with(|| {
                firsts.push(vertex as u32);
                firsts.len() as u32 - 1
            })
        };
        Self { indices: (0..vertices).map(index).collect(), firsts }
    }

    /// Whether an array repeats itself as the earlier ones did, as in another pose of one model. That is far
    /// quicker to check than to find.
    pub fn hold_for(&self, array: &ArrayData) -> bool {
        let (words, size): (&[u32], _) = (bytemuck::cast_slice(array.bytes), array.stride / 4);
        words.chunks_exact(size).zip(&self.indices).all(|(vertex, &index)| {
            let first = &words[self.firsts[index as usize] as usize * size..];
            vertex.iter().zip(first).fold(0, |differences, (a, b)| differences | a ^ b) == 0
        })
    }

    /// An array's bytes without the repeats.
    pub fn left_out_of(&self, array: &ArrayData) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.firsts.len() * array.stride);
        self.firsts
            .iter()
            .for_each(|&first| bytes.extend_from_slice(bytes_of(array, first as usize)));
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::client::ArraySlot;

    fn array(values: &[f32]) -> ArrayData<'_> {
        ArrayData::floats(ArraySlot::POSITION, 1, values, 0)
    }

    #[test]
    fn vertices_repeat_only_where_every_array_does() {
        let (positions, normals) =
            (array(&[1.0, 2.0, 1.0, 2.0, 1.0]), array(&[5.0, 5.0, 5.0, 6.0, 5.0]));
        let repeats = Repeats::find(&[positions, normals], 5);
        assert_eq!(repeats.indices, [0, 1, 0, 2, 0]);
        assert_eq!(
            repeats.left_out_of(&normals),
            bytemuck::cast_slice::<f32, u8>(&[5.0, 5.0, 6.0])
        );
        assert!(repeats.hold_for(&array(&[7.0, 8.0, 7.0, 9.0, 7.0])));
        assert!(!repeats.hold_for(&array(&[7.0, 8.0, 7.0, 9.0, 7.5])));
    }
}
