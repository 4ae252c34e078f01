//! The layout of images in client memory.

use super::Region;
use crate::gl;
use crate::gl::client::PixelStore;
use crate::gl::table::Scalar;

fn components(format: u32) -> Option<usize> {
    use gl::*;
    Some(match format {
        RGBA | BGRA | ABGR_EXT => 4,
        RGB | BGR => 3,
        LUMINANCE_ALPHA => 2,
        COLOR_INDEX | STENCIL_INDEX | DEPTH_COMPONENT | RED..=ALPHA | LUMINANCE => 1,
        _ => return None,
    })
}

pub fn pixel_bytes(format: u32, kind: u32) -> Option<usize> {
    use gl::*;
    Some(match (components(format)?, kind) {
        (count, BYTE..=FLOAT) => count * Scalar::from_gl(kind)?.bytes(),
        (3, UNSIGNED_BYTE_3_3_2 | UNSIGNED_BYTE_2_3_3_REV) => 1,
        (3, UNSIGNED_SHORT_5_6_5 | UNSIGNED_SHORT_5_6_5_REV) => 2,
        (4, UNSIGNED_SHORT_4_4_4_4 | UNSIGNED_SHORT_4_4_4_4_REV) => 2,
        (4, UNSIGNED_SHORT_5_5_5_1 | UNSIGNED_SHORT_1_5_5_5_REV) => 2,
        (4, UNSIGNED_INT_8_8_8_8 | UNSIGNED_INT_8_8_8_8_REV) => 4,
        (4, UNSIGNED_INT_10_10_10_2 | UNSIGNED_INT_2_10_10_10_REV) => 4,
        _ => return None,
    })
}

pub(super) fn image(
    [width, height, depth]: [usize; 3],
    dimensions: u8,
    pixel: usize,
    store: &PixelStore,
) -> Option<Region> {
    let or = |setting, size| if setting > 0 { setting } else { size };
    let row = or(store.row_length, width)
        .checked_mul(pixel)?
        .checked_next_multiple_of(store.alignment)?;
    let image = or(store.image_height, height).checked_mul(row)?;
    // Drivers disagree on whether a 1D image skips rows.
    if store.swap_bytes || (dimensions == 1 && store.skip[1] != 0) {
        return None;
    }
    let mut skips = store.skip.iter().zip([pixel, row, image]).take(dimensions.into());
    let start =
        skips.try_fold(0usize, |sum, (skip, stride)| sum.checked_add(skip.checked_mul(stride)?))?;
    Some(Region {
        start,
        row_bytes: width.checked_mul(pixel)?,
        rows: (height, row),
        images: (depth, image),
    })
}

pub(super) fn bitmap(width: usize, height: usize, store: &PixelStore) -> Option<Region> {
    let [skip_bits, skip_rows, _] = store.skip;
    if store.lsb_first || skip_bits % 8 != 0 {
        return None;
    }
    let row_length = store.row_length.div_ceil(8);
    let in_bytes =
        PixelStore { row_length, skip: [skip_bits / 8, skip_rows, 0], swap_bytes: false, ..*store };
    image([width.div_ceil(8), height, 1], 2, 1, &in_bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_padded_to_the_alignment_but_the_last_is_not_over_read() {
        let store = PixelStore { alignment: 4, ..PixelStore::TIGHT };
        let region = image([3, 2, 1], 2, 3, &store).unwrap();
        assert_eq!((region.start, region.row_bytes, region.rows), (0, 9, (2, 12)));
    }

    #[test]
    fn a_sub_rectangle_starts_after_the_skipped_rows_and_pixels() {
        let store = PixelStore { row_length: 10, skip: [2, 3, 7], ..PixelStore::TIGHT };
        let region = image([4, 5, 1], 2, 4, &store).unwrap();
        assert_eq!((region.start, region.row_bytes, region.rows), (3 * 40 + 8, 16, (5, 40)));
    }

    #[test]
    fn bitmaps_are_copied_only_from_whole_bytes() {
        let skipping = |bits| PixelStore { alignment: 4, skip: [bits, 1, 0], ..PixelStore::TIGHT };
        let region = bitmap(9, 2, &skipping(8)).unwrap();
        assert_eq!((region.start, region.row_bytes, region.rows), (5, 2, (2, 4)));
        assert_eq!(bitmap(9, 2, &skipping(3)), None);
    }
}
