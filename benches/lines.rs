//! How extraction and chaining scale: `cargo bench --features bench --bench lines`.
//! Given a number of triangles, it runs each step once instead, for an instruction counter.

use std::time::Instant;

use inkgl_core::bench::RoughSphere;

const RUNS: usize = 7;

/// Runs `work` several times, and returns its result and the median time in milliseconds.
fn timed(mut work: impl FnMut() -> usize) -> (usize, f64) {
    let mut runs = [(); RUNS].map(|()| {
        let start = Instant::now();
        (work(), start.elapsed())
    });
    runs.sort_by_key(|&(_, time)| time);
    let (result, time) = runs[RUNS / 2];
    (result, time.as_secs_f64() * 1e3)
}

fn main() {
    if let Some(triangles) = std::env::args().find_map(|argument| argument.parse().ok()) {
        let mut sphere = RoughSphere::new(triangles);
        println!("{} lines, {} chains", sphere.extract(), sphere.chain());
        return;
    }
    println!("| Triangles | Lines | Chains | Welding and extraction, ms | Chaining, ms |");
    for triangles in [100_000, 1_000_000] {
        let mut sphere = RoughSphere::new(triangles);
        let (lines, extraction) = timed(|| sphere.extract());
        let (chains, chaining) = timed(|| sphere.chain());
        println!("| {triangles} | {lines} | {chains} | {extraction:.1} | {chaining:.1} |");
    }
}
