//! Decides which surfaces are static, and so worth keeping in the driver.

use rustc_hash::FxHashSet;

use super::batch::Job;
use crate::gl::{Drawing, Loan, Shelf};
use crate::scene::Draw;

/// More would mean that the program has no frames.
const MOST_IN_A_FRAME: usize = 1 << 17;

#[derive(Default)]
pub struct Statics {
    pub shelf: Shelf,
    /// Hashes of what was painted in the last frame, and so far in this one.
    seen: [FxHashSet<u64>; 2],
}

impl Statics {
    pub fn next_frame(&mut self) {
        self.seen.swap(0, 1);
        self.seen[1].clear();
        self.shelf.next_frame();
    }

    /// `None` for a draw that has moved since the last frame, which saves hashing the rest of it.
    pub fn key(&mut self, draw: &Draw, job: &Job) -> Option<u64> {
        self.recurs(draw.geometry.hash).then(|| job.fingerprint())?
    }

    /// `drawing` is empty if the shelf has the key.
    pub fn draw(&mut self, loan: &mut Loan, key: Option<u64>, drawing: &Drawing) {
        let Some(key) = key else { return loan.draw(drawing) };
        if self.recurs(key) {
            self.shelf.keep(loan, key, drawing);
        }
        if !self.shelf.draw(loan, key) {
            loan.draw(drawing);
        }
    }

    fn recurs(&mut self, hash: u64) -> bool {
        if self.seen[1].len() < MOST_IN_A_FRAME {
            self.seen[1].insert(hash);
        }
        self.seen[0].contains(&hash)
    }
}
