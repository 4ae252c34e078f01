//! The recent large records, which a dump repeats by number. Writer and reader keep the same ones.

use std::collections::VecDeque;

const SMALLEST_WORDS: usize = 64;
/// The store's capacity, which is 64 MiB.
const CAP_WORDS: usize = 16 << 20;

pub struct Store<T> {
    /// The entries with their lengths in words, oldest first.
    entries: VecDeque<(usize, T)>,
    words: usize,
    first_number: u32,
}

impl<T> Default for Store<T> {
    fn default() -> Self {
        Self { entries: VecDeque::new(), words: 0, first_number: 0 }
    }
}

pub fn is_stored(words: &[u32]) -> bool {
    (SMALLEST_WORDS..=CAP_WORDS / 2).contains(&words.len())
}

impl<T> Store<T> {
    /// Adds an entry and returns its number. `evict` gets each old entry that is dropped to make
    /// space.
    pub fn push(&mut self, words: usize, entry: T, mut evict: impl FnMut(T)) -> u32 {
        self.words += words;
        while self.words > CAP_WORDS
            && let Some((words, oldest)) = self.entries.pop_front()
        {
            self.words -= words;
            self.first_number = self.first_number.wrapping_add(1);
            evict(oldest);
        }
        self.entries.push_back((words, entry));
        self.first_number.wrapping_add(self.entries.len() as u32 - 1)
    }

    pub fn get(&self, number: u32) -> Option<&T> {
        Some(&self.entries.get(number.wrapping_sub(self.first_number) as usize)?.1)
    }
}
