//! Counts how far back in a dump a call is, for the record of its error.

use crate::gl::table::Family;
use crate::record::Commands;

/// Where a context's listed calls fall among the commands of its stream.
#[derive(Default)]
pub struct CallOrder {
    /// The positions in the stream that listed calls came before, with how many came there.
    listed: Vec<(usize, u32)>,
    /// The last call that went straight to the driver, until it is known to have been checked: the
    /// position after it, and the number of calls that followed it before the stream was cleared.
    unchecked: Option<(usize, u32)>,
}

impl CallOrder {
    pub fn note_listed(&mut self, position: usize) {
        match self.listed.last_mut() {
            Some((last, count)) if *last == position => *count = count.saturating_add(1),
            _ => self.listed.push((position, 1)),
        }
        self.unchecked = None;
    }

    /// Notes that the last call, which ends at `position`, is about to go straight to the driver.
    pub fn note_forwarded(&mut self, position: usize) {
        self.unchecked = Some((position, 0));
    }

    pub fn has_unchecked(&self) -> bool {
        self.unchecked.is_some()
    }

    /// How many calls in `sent` have followed the unchecked call.
    pub fn calls_since_unchecked(&self, sent: &[u32]) -> Option<u32> {
        let (position, earlier) = self.unchecked?;
        Some(earlier.saturating_add(count_calls(&sent[position..])))
    }

    /// Notes that the driver has been asked. The last call may still be on its way to the driver,
    /// unless another has followed it.
    pub fn note_check(&mut self, sent: &[u32]) {
        self.unchecked.take_if(|(position, _)| *position < sent.len());
    }

    /// Call this before the stream is cleared.
    pub fn rewind(&mut self, sent: &[u32]) {
        self.unchecked = self.calls_since_unchecked(sent).map(|calls| (0, calls));
        self.listed.clear();
    }

    /// How many calls have followed each of `positions`, which must be in ascending order.
    pub fn calls_after(&self, positions: &[usize], sent: &[u32]) -> Vec<u32> {
        let (mut end, mut calls, mut listed) =
            (sent.len(), 0u32, self.listed.iter().rev().peekable());
        let count = |&position: &usize| {
            calls += count_calls(&sent[position..std::mem::replace(&mut end, position)]);
            while let Some((_, count)) = listed.next_if(|it| it.0 >= position) {
                calls = calls.saturating_add(*count);
            }
            calls
        };
        let mut counts: Vec<_> = positions.iter().rev().map(count).collect();
        counts.reverse();
        counts
    }
}

/// A draw's vertices are no call of their own, since its call is listed before them.
fn count_calls(words: &[u32]) -> u32 {
    let commands = Commands::new(words, 0..words.len());
    commands.filter(|command| command.family() != Family::ArrayDraw).count() as u32
}
