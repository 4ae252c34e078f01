//! A program grows no more under the shim than it does alone.

use crate::harness::*;

/// What the driver holds varies. A leak of 600 bytes a frame, or 60 kB a context, is more.
const SLACK_KB: i64 = 4096;

fn sizes(run: &Run) -> [i64; 2] {
    ["early kB", "late kB"].map(|fact| run.fact(fact).parse().unwrap())
}

fn assert_flat(name: &str, variant: &str) {
    let run = app(name, variant).cartoon().run();
    // A shim that had given up would not grow either.
    run.frames[0].assert_cartoon_cube();
    let ([early, late], [bare_early, bare_late]) = (sizes(&run), sizes(&app(name, variant).run()));
    println!("{variant}: {early} to {late} kB; alone, {bare_early} to {bare_late} kB");
    assert!(late - early <= (bare_late - bare_early).max(0) + SLACK_KB, "{variant} grows");
}

test_variants!(
    memory,
    assert_flat,
    [
        #[ignore = "slow"]
        objects,
        #[ignore = "slow"]
        never_swaps,
        #[ignore = "slow"]
        never_clears_or_swaps,
        #[ignore = "slow"]
        contexts,
        #[ignore = "slow"]
        shared_contexts,
    ]
);

fn assert_goes_on_unstyled(name: &str, variant: &str) {
    // A thread of ours that starts after the app has measured itself would take 64 MiB of the spare
    // addresses for a heap of its own.
    let run =
        app(name, variant).cartoon().variable("MALLOC_ARENA_MAX", "1").run_allowing_warnings();
    assert!(run.only_warning().contains("memory is running out"), "{}", run.stderr);
    assert_eq!(run.fact("error"), "0", "{}", run.stderr);
    run.frames[0].assert_cartoon_cube();
    run.frames[1].assert_identical(&bare("cube", "culled"));
}

test_variants!(short_of_memory, assert_goes_on_unstyled, [large_mesh, nothing_left]);
