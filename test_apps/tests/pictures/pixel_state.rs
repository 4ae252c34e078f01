//! Odd pixel state and a pending error change nothing in the cartoon, and are left as they were.

use crate::harness::*;

fn check(name: &str, variant: &str) {
    bare(name, variant).assert_identical(&bare(name, "plain"));
    let picture = &unharmed(name, variant).frames[0];
    picture.assert_cube_lines(&Edges::of_cube());
    picture.assert_identical(&cartoon(name, "plain"));
}

test_variants!(
    pixel_state,
    check,
    [padded_upload, inverted_upload, packing, transfer, pixel_buffers, pending_error]
);
