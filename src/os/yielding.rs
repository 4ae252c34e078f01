//! Lets threads that wait for our core go first.
//!
//! A scheduler may queue the X server or a driver's thread behind one of ours, even with another
//! core idle. The program then waits for them, though they need only microseconds.

use std::thread;
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_micros(100);
/// Once this is given away the machine is simply busy, and the work must get on.
const MOST: Duration = Duration::from_millis(1);

/// For one piece of work. By default it never makes way, as suits the program's own threads.
#[derive(Default)]
pub struct Yielder {
    /// When it is next due, and how much time is left to give.
    next: Option<(Instant, Duration)>,
}

impl Yielder {
    pub fn for_worker() -> Self {
        Self { next: Some((Instant::now(), MOST)) }
    }

    pub fn yield_if_due(&mut self) {
        self.yield_with(thread::yield_now);
    }

    fn yield_with(&mut self, step_aside: impl FnOnce()) {
        let Some((due, left)) = self.next else { return };
        let start = Instant::now();
        if start >= due {
            step_aside();
            let end = Instant::now();
            self.next = left.checked_sub(end - start).map(|left| (end + INTERVAL, left));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_long_wait_is_the_last() {
        let waits = |mut yielder: Yielder| {
            let mut waits = 0;
            for _ in 0..3 {
                yielder.yield_with(|| {
                    waits += 1;
                    thread::sleep(2 * MOST);
                });
                thread::sleep(INTERVAL);
            }
            waits
        };
        assert_eq!([Yielder::for_worker(), Yielder::default()].map(waits), [1, 0]);
    }
}
