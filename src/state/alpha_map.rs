//! Where a texture is see-through, on a coarse grid, read from the images that the program uploads.

use glam::Vec2;

use crate::gl;
use crate::record::pixel_bytes;

const CELLS: usize = u64::BITS as usize;
/// An alpha below this is not opaque. Exporters often round 1 down a little.
const OPAQUE: u8 = 248;
/// An alpha below this is a hole.
const CLEAR: u8 = 24;
/// The most texels along each side that are noted as holes.
const MOST_HOLES: usize = 256;

#[derive(Clone)]
pub struct AlphaMap {
    size: [usize; 2],
    /// A bit for each cell that has a texel which is not opaque.
    rows: [u64; CELLS],
    /// How many of the texels that were written are opaque, and how many are partly see-through.
    counts: [usize; 2],
    /// A bit for each texel whose alpha is below a half, or for a sample of them in a large texture.
    /// The words after the last set bit are left out.
    holes: Vec<u64>,
    /// The sample has every `1 << shift`th texel along each axis.
    shifts: [u32; 2],
}

/// An image as it is uploaded, tightly packed. `kind` is `None` for a compressed format.
#[derive(Clone, Copy)]
pub struct Upload<'a> {
    pub offset: [u32; 2],
    pub size: [u32; 2],
    pub format: u32,
    pub kind: Option<u32>,
    pub bytes: &'a [u8],
}

impl AlphaMap {
    pub fn opaque(size: [u32; 2]) -> Self {
        let size = size.map(|side| side.max(1) as usize);
        let shifts = size.map(|side| side.div_ceil(MOST_HOLES).next_power_of_two().ilog2());
        Self { size, rows: [0; CELLS], counts: [0; 2], holes: Vec::new(), shifts }
    }

    pub fn is_opaque(&self) -> bool {
        self.rows == [0; CELLS]
    }

    /// Whether the texture is a shape with a sharp edge, and not a haze.
    pub fn is_sharp(&self) -> bool {
        let [opaque, partial] = self.counts;
        opaque > partial
    }

    /// Adds an upload's texels. `None` if its alpha cannot be read.
    pub fn write(&mut self, upload: Upload) -> Option<()> {
        use gl::*;
        let is_last = matches!(upload.format, RGBA | BGRA | LUMINANCE_ALPHA | ALPHA);
        match (upload.format, upload.kind) {
            (RGB | BGR | LUMINANCE | RED..=BLUE | COMPRESSED_RGB_S3TC_DXT1_EXT, _) => Some(()),
            (_, Some(UNSIGNED_BYTE | UNSIGNED_INT_8_8_8_8_REV)) if is_last => {
                self.write_pixels(upload, |pixel| pixel[pixel.len() - 1])
            }
            (ABGR_EXT, Some(UNSIGNED_BYTE)) | (RGBA | BGRA, Some(UNSIGNED_INT_8_8_8_8)) => {
                self.write_pixels(upload, |pixel| pixel[0])
            }
            (RGBA | BGRA, Some(UNSIGNED_SHORT_4_4_4_4)) => {
                self.write_pixels(upload, |pixel| (pixel[0] & 15) * 17)
            }
            (RGBA | BGRA, Some(UNSIGNED_SHORT_4_4_4_4_REV)) => {
                self.write_pixels(upload, |pixel| (pixel[1] >> 4) * 17)
            }
            (RGBA | BGRA, Some(UNSIGNED_SHORT_5_5_5_1)) => {
                self.write_pixels(upload, |pixel| (pixel[0] & 1) * 255)
            }
            (RGBA | BGRA, Some(UNSIGNED_SHORT_1_5_5_5_REV)) => {
                self.write_pixels(upload, |pixel| (pixel[1] >> 7) * 255)
            }
            (_, Some(FLOAT)) if is_last => self.write_pixels(upload, |pixel| {
                (bytemuck::pod_read_unaligned::<f32>(&pixel[pixel.len() - 4..]) * 255.0) as u8
            }),
            (COMPRESSED_RGBA_S3TC_DXT1_EXT, None) => self.write_blocks(upload, 8, dxt1_alpha),
            (COMPRESSED_RGBA_S3TC_DXT3_EXT, None) => {
                self.write_blocks(upload, 16, |block, at| (block[at / 2] >> (at % 2 * 4) & 15) * 17)
            }
            (COMPRESSED_RGBA_S3TC_DXT5_EXT, None) => self.write_blocks(upload, 16, dxt5_alpha),
            _ => None,
        }
    }

    fn write_pixels(&mut self, upload: Upload, alpha: impl Fn(&[u8]) -> u8) -> Option<()> {
        let ([width, height], pixel) =
            (upload.size.map(|side| side as usize), pixel_bytes(upload.format, upload.kind?)?);
        let rows = upload
            .bytes
            .get(..width.checked_mul(height)?.checked_mul(pixel)?)?
            .chunks_exact(width.checked_mul(pixel)?.max(1));
        for (y, row) in rows.enumerate() {
            let alphas = row.chunks_exact(pixel).map(&alpha);
            if alphas.clone().all(|alpha| alpha >= OPAQUE) {
                self.counts[0] += width;
            } else {
                alphas.enumerate().for_each(|(x, alpha)| self.add(upload.offset, [x, y], alpha));
            }
        }
        Some(())
    }

    /// `alpha` takes a block of 4 by 4 texels, and a texel's index in the block.
    fn write_blocks(
        &mut self,
        upload: Upload,
        block_bytes: usize,
        alpha: impl Fn(&[u8], usize) -> u8,
    ) -> Option<()> {
        let [across, down] = upload.size.map(|side| side.div_ceil(4) as usize);
        let blocks = upload
            .bytes
            .get(..across.checked_mul(down)?.checked_mul(block_bytes)?)?
            .chunks_exact(block_bytes);
        for (number, block) in blocks.enumerate() {
            for at in 0..16 {
                let texel = [number % across * 4 + at % 4, number / across * 4 + at / 4];
                self.add(upload.offset, texel, alpha(block, at));
            }
        }
        Some(())
    }

    #[inline]
    fn add(&mut self, offset: [u32; 2], texel: [usize; 2], alpha: u8) {
        if alpha >= OPAQUE {
            self.counts[0] += 1;
            return;
        }
        self.counts[1] += usize::from(alpha >= CLEAR);
        let texel = [0, 1].map(|axis| (offset[axis] as usize).saturating_add(texel[axis]));
        let [x, y] = [0, 1].map(|axis| self.cell(axis, texel[axis]));
        self.rows[y] |= 1 << x;
        if alpha < 128 && (0..2).all(|axis| texel[axis].trailing_zeros() >= self.shifts[axis]) {
            let bit = self.hole_bit(texel);
            self.holes.resize(self.holes.len().max(bit / 64 + 1), 0);
            self.holes[bit / 64] |= 1 << (bit % 64);
        }
    }

    #[inline]
    fn hole_bit(&self, texel: [usize; 2]) -> usize {
        let [x, y] = [0, 1].map(|axis| texel[axis].min(self.size[axis] - 1) >> self.shifts[axis]);
        y * MOST_HOLES + x
    }

    /// Whether the alpha is below a half at these coordinates, which are clamped to the texture.
    #[inline]
    pub fn is_hole(&self, at: Vec2) -> bool {
        let bit = self.hole_bit([0, 1].map(|axis| (at[axis] * self.size[axis] as f32) as usize));
        self.holes.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 != 0)
    }

    /// A texture that is smaller than the grid has a cell for each texel.
    fn cell(&self, axis: usize, texel: usize) -> usize {
        let size = self.size[axis];
        if size <= CELLS { texel.min(size - 1) } else { texel.min(size - 1) * CELLS / size }
    }

    /// Whether every texel is opaque in the box around these texture coordinates.
    pub fn is_opaque_in(&self, corners: [Vec2; 3]) -> bool {
        let [a, b, c] = corners;
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
            // A tile of an atlas ends exactly where the next begins, so the box is shrunk a little.
            let size = self.size[axis] as f32;
            let margin = (0.25 / size).min((high[axis] - low[axis]) / 2.0);
            let repeat = (low[axis] + margin).floor();
            let [start, end] = [low[axis] + margin, high[axis] - margin].map(|it| it - repeat);
            let [start, end] = if end <= 1.0 { [start, end] } else { [0.0, 1.0] };
            let [start, end] = [start, end].map(|it| self.cell(axis, (it * size) as usize));
            (start.min(end), end)
        });
        let columns = (u64::MAX << left) & (u64::MAX >> (CELLS - 1 - right));
        self.rows[bottom..=top].iter().all(|row| row & columns == 0)
    }
}

/// A block whose first colour is not the greater has a fourth colour that is a hole.
fn dxt1_alpha(block: &[u8], at: usize) -> u8 {
    let [first, second] = [0, 2].map(|start| u16::from_le_bytes([block[start], block[start + 1]]));
    if first <= second && block[4 + at / 4] >> (at % 4 * 2) & 3 == 3 { 0 } else { 255 }
}

/// Two alphas, and three bits for each texel that choose among six or eight steps between them.
fn dxt5_alpha(block: &[u8], at: usize) -> u8 {
    let bits = block[2..8].iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let (first, second) = (u64::from(block[0]), u64::from(block[1]));
    let steps = if first > second { 7 } else { 5 };
    (match bits >> (3 * at) & 7 {
        0 => first,
        1 => second,
        code if code <= steps => (first * (steps + 1 - code) + second * (code - 1)) / steps,
        6 => 0,
        _ => 255,
    }) as u8
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    fn map_of(side: u32, format: u32, kind: Option<u32>, bytes: &[u8]) -> Option<AlphaMap> {
        let mut map = AlphaMap::opaque([side; 2]);
        map.write(Upload { offset: [0; 2], size: [side; 2], format, kind, bytes }).map(|()| map)
    }

    #[test]
    fn a_tile_is_opaque_beside_one_with_holes() {
        let alphas: Vec<_> =
            (0..256 * 256).map(|at| if at % 256 < 128 { 255 } else { 0 }).collect();
        let map = map_of(256, gl::ALPHA, Some(gl::UNSIGNED_BYTE), &alphas).unwrap();
        let tile =
            |left, right| map.is_opaque_in([vec2(left, 0.0), vec2(right, 0.0), vec2(right, 1.0)]);
        assert_eq!(
            [tile(0.0, 0.5), tile(0.5, 1.0), tile(3.0, 3.5), tile(-0.1, 0.1)],
            [true, false, true, false]
        );
        assert!(map.is_sharp());
    }

    #[test]
    fn compressed_blocks_are_read() {
        let is_opaque = |format, block: &[u8]| map_of(4, format, None, block).unwrap().is_opaque();
        let (dxt1, dxt5) = (gl::COMPRESSED_RGBA_S3TC_DXT1_EXT, gl::COMPRESSED_RGBA_S3TC_DXT5_EXT);
        assert!(is_opaque(dxt1, &[9, 9, 1, 1, 255, 255, 255, 255]));
        assert!(!is_opaque(dxt1, &[1, 1, 9, 9, 0, 0, 0, 192]));
        assert!(is_opaque(dxt5, &[255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
        assert!(!is_opaque(dxt5, &[255, 0, 0, 0, 0, 0, 0, 32, 0, 0, 0, 0, 0, 0, 0, 0]));
    }

    #[test]
    fn missing_pixels_cannot_be_read() {
        assert!(map_of(4, gl::RGBA, Some(gl::UNSIGNED_BYTE), &[]).is_none());
    }
}
