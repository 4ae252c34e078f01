//! Spreads the painting of new textures over frames, so that a running game does not stall for them.
//!
//! A second thread does the work, but each result is due in a frame that follows from the sizes of the
//! textures alone. So the pictures are the same in every run, unless that thread falls far behind.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Weak};
use std::time::{Duration, Instant};

use crate::os::{catch_panic, memory, process};

/// How many texels are painted for each frame.
const PAINTED_IN_A_FRAME: usize = 256 * 256;
/// How many texels are read back in a frame, and how many of those may wait to be painted.
const READ_IN_A_FRAME: usize = 2 << 20;
const MOST_WAITING: usize = memory::cap(16 << 20);
/// The longest that a frame waits for results that are due.
const LONGEST_WAIT: Duration = Duration::from_millis(30);

type Work = Box<dyn FnOnce() + Send>;

static WORKER: LazyLock<Sender<Work>> = LazyLock::new(|| {
    let (sender, queue) = mpsc::channel::<Work>();
    // With no thread, each job fails and is done by its owner.
    let _ = process::spawn("inkgl-textures", || {
        queue.into_iter().for_each(|work| _ = catch_panic(work))
    });
    sender
});

#[derive(Default)]
pub struct Schedule {
    /// Nobody is expected to keep this frame.
    pub may_defer: bool,
    /// Whether the last frame had a scene, and this one. A scene's first frame follows a wait for loading,
    /// and gets all its textures at once.
    has_scene: [bool; 2],
    /// Whether the last frame showed a texture that was not painted yet, and this one.
    is_incomplete: [bool; 2],
    frame: u64,
    /// The texels to paint from this frame on, and those that have been read in it.
    backlog: usize,
    read: usize,
    /// The texels of the originals that wait, as they were read.
    waiting: usize,
    waited: Duration,
}

/// Work that the second thread has been given. It is skipped if this is dropped first.
pub struct Job<T> {
    due: u64,
    result: Receiver<T>,
    _claim: Arc<()>,
}

pub enum Progress<T> {
    Done(T),
    Waiting,
    /// The owner must do the work itself.
    Abandoned,
}

impl Schedule {
    pub fn next_frame(&mut self) {
        let backlog = self.backlog.saturating_sub(PAINTED_IN_A_FRAME);
        *self = Self {
            may_defer: self.may_defer,
            has_scene: [self.has_scene[1], false],
            is_incomplete: [self.is_incomplete[1], false],
            frame: self.frame + 1,
            backlog,
            waiting: (self.waiting as f64 * backlog as f64 / self.backlog.max(1) as f64) as usize,
            ..Self::default()
        };
    }

    pub fn note_scene(&mut self) {
        self.has_scene[1] = true;
    }

    pub fn was_incomplete(&self) -> bool {
        self.is_incomplete[0]
    }

    fn defers(&self) -> bool {
        self.may_defer && self.has_scene[0] && !process::is_forked_child()
    }

    /// Whether a texture of this many texels is to be read back now.
    pub fn may_read(&mut self, texels: usize) -> bool {
        let may_read =
            !self.defers() || (self.read < READ_IN_A_FRAME && self.waiting < MOST_WAITING);
        self.read += if may_read { texels } else { 0 };
        self.is_incomplete[1] |= !may_read;
        may_read
    }

    /// Does some work now if this frame has room for it, and otherwise gives it to the second thread. It
    /// holds the first number of texels, and paints the second.
    pub fn run<T: Send + 'static>(
        &mut self,
        [held, painted]: [usize; 2],
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Job<T>> {
        self.backlog += if self.defers() { painted } else { 0 };
        if !self.defers() || self.backlog <= PAINTED_IN_A_FRAME {
            return Ok(work());
        }
        let (claim, (sender, result)) = (Arc::new(()), mpsc::channel());
        let wanted: Weak<()> = Arc::downgrade(&claim);
        let _ = WORKER.send(Box::new(move || _ = wanted.upgrade().map(|_| sender.send(work()))));
        (self.waiting, self.is_incomplete[1]) = (self.waiting + held, true);
        Err(Job {
            due: self.frame + self.backlog.div_ceil(PAINTED_IN_A_FRAME) as u64,
            result,
            _claim: claim,
        })
    }

    /// Never waits long, since the thread may not even start while the loader's lock is held.
    pub fn progress<T>(&mut self, job: &Job<T>) -> Progress<T> {
        if !self.defers() {
            let result = (!process::is_forked_child()).then(|| job.result.try_recv().ok());
            return result.flatten().map_or(Progress::Abandoned, Progress::Done);
        }
        let start = Instant::now();
        let result = (job.due <= self.frame)
            .then(|| job.result.recv_timeout(LONGEST_WAIT.saturating_sub(self.waited)));
        self.waited += start.elapsed();
        match result {
            Some(Ok(result)) => Progress::Done(result),
            Some(Err(RecvTimeoutError::Disconnected)) => Progress::Abandoned,
            Some(Err(RecvTimeoutError::Timeout)) | None => {
                self.is_incomplete[1] = true;
                Progress::Waiting
            }
        }
    }
}
