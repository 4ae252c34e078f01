//! Fonts, bitmaps and images are untouched, and the cube above them is styled.

use crate::harness::*;

fn check(name: &str, variant: &str) {
    let (picture, original) = (&styled_cube(name, variant).frames[0], bare(name, variant));
    assert!(original.drawn(layout::FOOTER).len() > 100, "{original}: an empty footer");
    picture.assert_identical_in(layout::FOOTER, &original);
}

test_variants!(
    raster,
    check,
    [x_font, bitmap, bitmap_in_list, draw_pixels, draw_pixels_in_list, copy_pixels]
);
