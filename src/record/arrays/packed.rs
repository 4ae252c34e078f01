//! The vertex formats that are newer than OpenGL 1.5. They are recorded as floats, so that nothing
//! later needs to know them.

use crate::gl;

/// The bytes that a vertex of `size` components takes. `None` for any other format.
pub fn element_bytes(kind: u32, size: usize) -> Option<usize> {
    match kind {
        gl::HALF_FLOAT => Some(2 * size),
        gl::FIXED => Some(4 * size),
        gl::INT_2_10_10_10_REV | gl::UNSIGNED_INT_2_10_10_10_REV => Some(4),
        _ => None,
    }
}

/// One component of a vertex. With `is_normalized`, a packed integer becomes a fraction of its range.
pub fn component(kind: u32, vertex: &[u8], at: usize, is_normalized: bool) -> f32 {
    let word = |at: usize| bytemuck::pod_read_unaligned::<u32>(&vertex[4 * at..][..4]);
    let (bits, shift) = (if at == 3 { 2 } else { 10 }, 10 * at);
    let (value, most) = match kind {
        gl::HALF_FLOAT => {
            return half::f16::from_ne_bytes([vertex[2 * at], vertex[2 * at + 1]]).into();
        }
        gl::FIXED => return word(at) as i32 as f32 / 65536.0,
        gl::INT_2_10_10_10_REV => {
            ((word(0) << (32 - bits - shift)) as i32 >> (32 - bits), (1 << (bits - 1)) - 1)
        }
        _ => ((word(0) >> shift) as i32 & ((1 << bits) - 1), (1 << bits) - 1),
    };
    if is_normalized { (value as f32 / most as f32).max(-1.0) } else { value as f32 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packed_integers_are_split_with_their_signs() {
        let vertex = (511u32 | 512 << 10 | 1023 << 20 | 1 << 30).to_ne_bytes();
        let all = |kind, is_normalized| {
            [0, 1, 2, 3].map(|at| component(kind, &vertex, at, is_normalized))
        };
        assert_eq!(all(gl::INT_2_10_10_10_REV, false), [511.0, -512.0, -1.0, 1.0]);
        assert_eq!(all(gl::INT_2_10_10_10_REV, true), [1.0, -1.0, -1.0 / 511.0, 1.0]);
        assert_eq!(all(gl::UNSIGNED_INT_2_10_10_10_REV, true)[2..], [1.0, 1.0 / 3.0]);
    }
}
