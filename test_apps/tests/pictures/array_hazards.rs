//! The shim reads no more of an array than the driver does.

use crate::harness::*;

test_variants!(
    array_hazards,
    styled_cube,
    [
        exact,
        no_count,
        lock_large_draw_small,
        sparse_array_element,
        sparse_indices,
        wide_range,
        disabled_array,
        unused_array,
        unused_array_on_unit_1,
        list_then_gone,
    ]
);

test_variants!(array_hazards, assert_untouched, [while_compiling]);

#[test]
fn a_buffer_stays_mapped_past_the_swap() {
    assert_eq!(styled_cube("mapped_buffer", "default").fact("unmapped"), "1");
}
