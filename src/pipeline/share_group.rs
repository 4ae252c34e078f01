//! What the contexts that share objects have in common.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::record::{Buffers, StoredDraws};
use crate::replay::Replayer;
use crate::state::SharedObjects;

pub struct ShareGroup {
    pub objects: SharedObjects,
    pub buffers: Buffers,
    pub stored_draws: StoredDraws,
    pub replayer: Replayer,
    /// The names of the program's renderbuffers, for a snapshot.
    pub renderbuffers: BTreeSet<u32>,
    /// The number that dumps know the group by.
    pub(super) number: u32,
    /// The serial number of the last dump that has had the group's objects.
    pub(super) dumped_in: u32,
}

impl Default for ShareGroup {
    fn default() -> Self {
        static LAST_NUMBER: AtomicU32 = AtomicU32::new(0);
        let (objects, buffers, stored_draws, replayer, renderbuffers) = Default::default();
        let number = LAST_NUMBER.fetch_add(1, Relaxed) + 1;
        Self { objects, buffers, stored_draws, replayer, renderbuffers, number, dumped_in: 0 }
    }
}
