//! Counts a dump's calls, draws, triangles and bytes, by frame and by function.

mod drawing;
mod redundancy;

use std::io::Read;
use std::ops::AddAssign;

use rustc_hash::FxHashMap;

use super::event::words_to_text;
use super::{DumpReader, Error, Event, Frames, Item, ListedCall};
use crate::gl::table::Family;
use crate::record::Command;
use drawing::{DrawCounter, DrawTotals, TotalsByList};
use redundancy::LastValues;

/// Past this many contexts, we forget what we knew of them.
const MOST_CONTEXTS: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub calls: u64,
    /// `glBegin` blocks and draws from arrays, also where a display list holds them.
    pub draws: u64,
    pub triangles: u64,
    /// The size of the calls and of the memory that they read, before compression.
    pub bytes: u64,
    /// Calls that set state to the value that it had.
    pub redundant: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.calls += other.calls;
        self.draws = self.draws.saturating_add(other.draws);
        self.triangles = self.triangles.saturating_add(other.triangles);
        self.bytes += other.bytes;
        self.redundant += other.redundant;
    }
}

#[derive(Default)]
struct ContextStats {
    group: u32,
    drawing: DrawCounter,
    last_values: LastValues,
}

#[derive(Default)]
pub struct Counter {
    pub program: String,
    frames: Frames,
    functions: FxHashMap<String, Tally>,
    /// The last listed call, which a draw's vertices are counted with.
    last_listed: String,
    /// What was counted for that call from its arguments, until its vertices come and are counted instead.
    estimate: DrawTotals,
    context: (u32, ContextStats),
    other_contexts: FxHashMap<u32, ContextStats>,
    lists: TotalsByList,
    is_restoring: bool,
    /// The end of the dump has been reached.
    pub is_at_end: bool,
}

impl Counter {
    pub fn new(frames: Frames) -> Self {
        Self { frames, ..Self::default() }
    }

    /// The next frame's number and tally. Calls after the last whole frame count as one more.
    pub fn next_frame(
        &mut self,
        reader: &mut DumpReader<impl Read>,
    ) -> Result<Option<(u32, Tally)>, Error> {
        let mut sum = Tally::default();
        while !self.is_at_end && reader.frame() <= self.frames.last {
            let Some((frame, item)) = reader.next()? else {
                self.is_at_end = true;
                break;
            };
            let is_counted = self.frames.contains(frame) && !self.is_restoring;
            let (name, tally) = match item {
                Item::Event(Event::Frame { .. }) if is_counted => return Ok(Some((frame, sum))),
                Item::Event(event) => {
                    self.note_event(event);
                    continue;
                }
                Item::Call(command) if command.family() == Family::ArrayDraw => {
                    let estimate = std::mem::take(&mut self.estimate);
                    for total in self
                        .functions
                        .get_mut(&self.last_listed)
                        .into_iter()
                        .chain([&mut sum])
                        .filter(|_| is_counted)
                    {
                        total.draws = total.draws.saturating_sub(estimate.draws);
                        total.triangles = total.triangles.saturating_sub(estimate.triangles);
                    }
                    let tally = Tally { calls: 0, ..self.count(&command) };
                    (self.last_listed.as_str(), tally)
                }
                Item::Call(command) => (command.spec.name, self.count(&command)),
                Item::Listed(ListedCall { function, arguments, memory }) => {
                    self.last_listed.clone_from(&function.name);
                    self.estimate = DrawTotals::of_listed(&function.name, arguments);
                    let DrawTotals { draws, triangles, .. } = self.estimate;
                    (
                        function.name.as_str(),
                        Tally {
                            calls: 1,
                            draws,
                            triangles,
                            bytes: bytes(arguments) + memory.map_or(0, size_of_val) as u64,
                            redundant: 0,
                        },
                    )
                }
                Item::Nothing => continue,
            };
            if is_counted {
                sum += tally;
                match self.functions.get_mut(name) {
                    Some(total) => *total += tally,
                    None => _ = self.functions.insert(name.into(), tally),
                }
            }
        }
        Ok((sum.calls > 0).then_some((reader.frame(), sum)))
    }

    /// Each function's tally, with the most called function first.
    pub fn functions(&self) -> Vec<(&str, Tally)> {
        let mut all: Vec<_> =
            self.functions.iter().map(|(name, &tally)| (name.as_str(), tally)).collect();
        all.sort_unstable_by_key(|&(name, tally)| (std::cmp::Reverse(tally.calls), name));
        all
    }

    fn count(&mut self, command: &Command) -> Tally {
        let ContextStats { group, drawing, last_values } = &mut self.context.1;
        let is_redundant = !drawing.is_compiling() && last_values.is_redundant(command);
        let drawn = drawing.count(command, *group, &mut self.lists);
        if drawn.changes_state {
            last_values.forget();
        }
        let (draws, triangles) = (drawn.draws, drawn.triangles);
        Tally {
            calls: 1,
            draws,
            triangles,
            bytes: bytes(command.arguments()),
            redundant: is_redundant.into(),
        }
    }

    fn note_event(&mut self, event: Event) {
        match event {
            Event::Start { program, .. } => self.program = words_to_text(program),
            Event::Switch(number) if number != self.context.0 => {
                let next = (number, self.other_contexts.remove(&number).unwrap_or_default());
                let (number, last) = std::mem::replace(&mut self.context, next);
                if self.other_contexts.len() >= MOST_CONTEXTS {
                    self.other_contexts.clear();
                }
                self.other_contexts.insert(number, last);
            }
            Event::Create { group, .. } => self.context.1.group = group,
            Event::Restoring(is_on) => self.is_restoring = is_on,
            Event::DeleteTextures(_) => self.context.1.last_values.forget(),
            Event::DeleteLists { first, count } => {
                self.lists.delete(self.context.1.group, first, count)
            }
            _ => {}
        }
    }
}

fn bytes(arguments: &[u32]) -> u64 {
    4 * (1 + arguments.len() as u64)
}
