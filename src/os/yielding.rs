//! Yields a worker's core every so often, to the threads that are waiting for it.
//!
//! A scheduler may queue the X server or a driver's thread behind one of our threads, even with
//! another core idle. The program then waits for them, though they need only microseconds.

use std::thread;
use std::time::{Duration, Instant};

/// How long a worker runs between yields.
const INTERVAL: Duration = Duration::from_micros(100);
/// The most time that one job may lose by yielding. Past that the machine is simply busy.
const BUDGET: Duration = Duration::from_millis(1);

/// Decides when one job yields. The default never yields, as suits the program's own threads.
#[derive(Default)]
pub struct Yielder {
    /// When the next yield is due, and how much of the budget is left. `None` means never.
    next: Option<(Instant, Duration)>,
}

impl Yielder {
    pub fn for_worker() -> Self {
        Self { next: Some((Instant::now(), BUDGET)) }
    }

    pub fn yield_if_due(&mut self) {
        self.yield_with(thread::yield_now);
    }

    fn yield_with(&mut self, yield_core: impl FnOnce()) {
        let Some((due, left)) = self.next else { return };
        let start = Instant::now();
        if start >= due {
            yield_core();
            let end = Instant::now();
            self.next = left.checked_sub(end - start).map(|left| (end + INTERVAL, left));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yielding_stops_once_the_budget_is_spent() {
        let waits = |mut yielder: Yielder| {
            let mut waits = 0;
            for _ in 0..3 {
                yielder.yield_with(|| {
                    waits += 1;
                    thread::sleep(2 * BUDGET);
                });
                thread::sleep(INTERVAL);
            }
            waits
        };
        assert_eq!([Yielder::for_worker(), Yielder::default()].map(waits), [1, 0]);
    }
}
