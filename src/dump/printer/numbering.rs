//! Numbers a dump's calls from 1, and finds the call that an error record points back to.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

/// Past these limits we forget the earlier calls, whose errors have long been found.
const MOST_CONTEXTS: usize = 256;
const MOST_RUNS: usize = 4096;

#[derive(Default)]
pub struct Numbering {
    last: u64,
    /// The current context's number, and its calls.
    context: (u32, Calls),
    others: FxHashMap<u32, Calls>,
}

/// The calls of one context.
#[derive(Default)]
struct Calls {
    count: u64,
    /// For each run of consecutive numbers, the count before it and its first number.
    runs: VecDeque<(u64, u64)>,
}

impl Numbering {
    pub fn switch(&mut self, context: u32) {
        if self.others.len() >= MOST_CONTEXTS {
            self.others.clear();
        }
        self.others.insert(self.context.0, std::mem::take(&mut self.context.1));
        self.context = (context, self.others.remove(&context).unwrap_or_default());
    }

    /// Counts a call of the current context, and returns its number.
    pub fn count(&mut self) -> u64 {
        self.last += 1;
        let Calls { count, runs } = &mut self.context.1;
        if runs.back().is_none_or(|&(before, first)| first + (*count - before) != self.last) {
            if runs.len() == MOST_RUNS {
                runs.pop_front();
            }
            runs.push_back((*count, self.last));
        }
        *count += 1;
        self.last
    }

    /// The number of the current context's call that `later_calls` calls have followed.
    pub fn look_back(&self, later_calls: u32) -> Option<u64> {
        let Calls { count, runs } = &self.context.1;
        let index = count.checked_sub(u64::from(later_calls) + 1)?;
        let (before, first) = runs[runs.partition_point(|run| run.0 <= index).checked_sub(1)?];
        Some(first + (index - before))
    }
}
