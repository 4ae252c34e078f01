//! How extraction and chaining scale: `cargo bench --features bench --bench lines`.
//! Given a number of triangles, it runs each step once instead, for an instruction counter.

use std::time::Instant;

use inkgl_core::bench::Rock;

const RUNS: usize = 7;

/// The result, and the median time in milliseconds.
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
        let mut rock = Rock::new(triangles);
        println!("{} lines, {} chains", rock.extract(), rock.chain());
        return;
    }
    println!("| Triangles | Lines | Chains | Welding and extraction, ms | Chaining, ms |");
    for triangles in [100_000, 1_000_000] {
        let mut rock = Rock::new(triangles);
        let (lines, extraction) = timed(|| rock.extract());
        let (chains, chaining) = timed(|| rock.chain());
        println!("| {triangles} | {lines} | {chains} | {extraction:.1} | {chaining:.1} |");
    }
}
