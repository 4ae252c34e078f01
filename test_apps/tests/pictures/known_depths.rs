//! Strokes do without a read of the depth buffer where the draws that made it are known.

use crate::harness::*;

/// Whether the shim reads the depths back for strokes. They must come out as if it did.
fn reads_depths(variant: &str) -> bool {
    let metered = |style| app("behind_wall", variant).style(style).preload_behind("meter").run();
    let (run, original) = (metered("hidden-line"), metered("original"));
    let reads = |frame| run.metered("pixels read", frame) > original.metered("pixels read", frame);
    assert!(reads(3));
    run.frames[1].assert_alike(&run.frames[2]);
    reads(2)
}

fn assert_depths_are_known(_app: &str, variant: &str) {
    assert!(!reads_depths(variant));
}

fn assert_depths_are_read(_app: &str, variant: &str) {
    assert!(reads_depths(variant));
}

test_variants!(
    behind_wall,
    assert_depths_are_known,
    [
        hidden_in_reverse,
        peeping,
        poking_through,
        sunk_in_floor,
        behind_grate,
        wall_culled,
        wall_scissored,
        squeezed_in_front,
        cut_by_clear,
        counted_in_stencil
    ]
);
test_variants!(
    behind_wall,
    assert_depths_are_read,
    [wall_stippled, wall_discarded, wall_clipped, wall_wiped]
);
