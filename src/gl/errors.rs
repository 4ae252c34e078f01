//! Finds out which commands of a replay raise GL errors, without changing what is replayed or when.

use std::ops::Range;

use crate::gl::{self, Gl};

/// Consecutive commands of a stream, of which some may raise an error.
#[derive(Clone)]
pub struct Suspect {
    /// The positions of the commands' words.
    pub words: Range<usize>,
    /// Whether the driver is outside `glBegin` before the commands, and after them. Inside,
    /// `glGetError` would itself be an error.
    pub starts_outside: bool,
    pub ends_outside: bool,
}

/// Asks the driver for errors around each suspect. A suspect that is painted, or whose display list
/// is expanded, does not reach the driver as it stands. It is checked before the next suspect.
pub struct ErrorWatch {
    /// The address of the stream.
    stream: usize,
    pub suspects: Vec<Suspect>,
    /// How many suspects have been checked.
    checked: usize,
    /// Each error, with the indices of the suspects that it came from.
    pub found: Vec<(u32, Range<usize>)>,
}

impl Gl {
    /// Clears the driver's error flags, and returns the first. The driver must be outside `glBegin`.
    pub fn take_error(self) -> Option<u32> {
        // A driver may have a flag for each kind of error, and a lost context may never run out.
        const MOST_FLAGS: usize = 8;
        let errors = (0..MOST_FLAGS).map(|_| self.GetError());
        errors.take_while(|&error| error != gl::NO_ERROR).reduce(|first, _| first)
    }
}

impl ErrorWatch {
    pub fn new(stream: &[u32], suspects: Vec<Suspect>) -> Self {
        Self { stream: stream.as_ptr().addr(), suspects, checked: 0, found: Vec::new() }
    }

    /// The position of a word in the stream. One in a display list is past every suspect.
    fn position(&self, word: *const u32) -> usize {
        word.addr().wrapping_sub(self.stream) / size_of::<u32>()
    }

    /// Call this before the driver gets the command whose header is at `start`.
    pub fn before(&mut self, gl: Gl, start: *const u32) {
        let start = self.position(start);
        let at = self.suspects.partition_point(|it| it.words.start < start);
        if self.suspects.get(at).is_some_and(|it| it.words.start == start && it.starts_outside) {
            self.check(gl, at);
        }
    }

    /// Call this after the driver has had the command that ends at `end`.
    pub fn after(&mut self, gl: Gl, end: *const u32) {
        let end = self.position(end);
        let at = self.suspects.partition_point(|it| it.words.end < end);
        if self.suspects.get(at).is_some_and(|it| it.words.end == end && it.ends_outside) {
            self.check(gl, at + 1);
        }
    }

    /// Call this after the replay, if it leaves the driver outside `glBegin`.
    pub fn finish(&mut self, gl: Gl) {
        self.check(gl, self.suspects.len());
    }

    /// Checks the suspects before the one at `end`.
    fn check(&mut self, gl: Gl, end: usize) {
        if end > self.checked {
            self.found.extend(gl.take_error().map(|error| (error, self.checked..end)));
            self.checked = end;
        }
    }
}
