//! Counts the program's frames, and starts and stops dumps between them.

use std::path::{self, Path};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Once};

use parking_lot::Mutex;

use super::destination::Destination;
use super::writer::{DumpStatus, DumpWriter, RUNNING};
use super::{DUMP_VARIABLE, FRAMES_VARIABLE, Frames};
use crate::os::{process, variables};

static FRAMES_SHOWN: AtomicU32 = AtomicU32::new(0);
/// The count of frames shown at which the schedule must next be advanced.
static DUE: AtomicU32 = AtomicU32::new(u32::MAX);
static SCHEDULE: Mutex<Schedule> =
    Mutex::new(Schedule { waiting: None, latest: None, frames: Frames::ALL });

struct Schedule {
    /// The destination of a dump that is yet to start.
    waiting: Option<Destination>,
    latest: Option<Arc<DumpWriter>>,
    frames: Frames,
}

impl Schedule {
    fn advance(&mut self, shown: u32) {
        if shown >= self.frames.first - 1
            && let Some(destination) = self.waiting.take()
        {
            self.latest = Some(DumpWriter::start(destination, shown + 1));
        } else if shown >= self.frames.last && self.waiting.is_none() {
            self.latest.iter().for_each(|writer| writer.close());
            self.frames = Frames::ALL;
        }
        self.update_due();
    }

    fn update_due(&self) {
        DUE.store(
            if self.waiting.is_some() { self.frames.first - 1 } else { self.frames.last },
            Relaxed,
        );
    }
}

/// Schedules the dump that the variables ask for. Only the first call does anything.
pub fn read_variables() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let Some(path) = variables::read(DUMP_VARIABLE) else { return };
        let frames = variables::read(FRAMES_VARIABLE);
        let frames = frames.map_or(Ok(Frames::ALL), |text| text.to_string_lossy().parse());
        let frames = frames.unwrap_or_else(|problem| {
            log!(Warn, "{FRAMES_VARIABLE}: {problem}; dumping every frame");
            Frames::ALL
        });
        let mut schedule = SCHEDULE.lock();
        (schedule.waiting, schedule.frames) =
            (Some(Destination::near(path::absolute(&path).unwrap_or(path.into()))), frames);
        process::watch_forks();
        schedule.advance(0);
    });
}

pub fn count_frame() {
    let shown = FRAMES_SHOWN.fetch_add(1, Relaxed).wrapping_add(1);
    if shown >= DUE.load(Relaxed) && !process::is_forked_child() {
        SCHEDULE.lock().advance(shown);
    }
}

pub fn frames_shown() -> u32 {
    FRAMES_SHOWN.load(Relaxed)
}

#[inline]
pub fn is_running() -> bool {
    RUNNING.load(Relaxed) != 0 && !process::is_forked_child()
}

pub fn running_writer() -> Option<Arc<DumpWriter>> {
    SCHEDULE.lock().latest.clone().filter(|writer| writer.is_running())
}

/// Starts a dump with the next frame, in place of any dump that was yet to start.
pub fn start(path: &Path) -> Result<(), String> {
    let mut schedule = SCHEDULE.lock();
    if let Some(running) = schedule.latest.as_ref().filter(|writer| writer.is_running()) {
        return Err(format!("a dump to {:?} is running; stop it first", running.status().path));
    }
    (schedule.waiting, schedule.frames) = (Some(Destination::exactly(path)?), Frames::ALL);
    schedule.update_due();
    Ok(())
}

/// The status of the dump that is about to start, or else of the latest dump.
pub fn status() -> Option<DumpStatus> {
    let schedule = SCHEDULE.lock();
    let waiting = schedule.waiting.as_ref().map(|it| DumpStatus {
        path: it.path.clone(),
        frames: 0,
        outcome: None,
    });
    waiting.or_else(|| schedule.latest.as_ref().map(|writer| writer.status()))
}

/// Stops the dump, and returns when the file is complete. `None` if no dump was being written or
/// about to be.
pub fn stop() -> Option<DumpStatus> {
    let mut schedule = SCHEDULE.lock();
    if let Some(Destination { path, .. }) = schedule.waiting.take() {
        let problem = format!("the program drew no frame for the dump {path:?}");
        return Some(DumpStatus { path, frames: 0, outcome: Some(Err(problem)) });
    }
    let writer = schedule.latest.clone().filter(|writer| writer.status().outcome.is_none())?;
    drop(schedule);
    writer.close();
    Some(writer.wait_until_written())
}

/// Completes the dump's file as the process ends.
pub fn finish() {
    let Some(schedule) = (!process::is_forked_child()).then(|| SCHEDULE.try_lock()).flatten()
    else {
        return;
    };
    if let Some(waiting) = schedule.waiting.as_ref().filter(|_| frames_shown() > 0) {
        let (path, shown, first) = (&waiting.path, frames_shown(), schedule.frames.first);
        log!(
            Warn,
            "the program ended after frame {shown}, before frame {first}, so {path:?} was not written"
        );
    }
    let Some(writer) = schedule.latest.clone() else { return };
    drop(schedule);
    if process::THREADS_END_BEFORE_EXIT {
        writer.finish_alone();
    } else {
        writer.close();
        writer.wait_until_written();
    }
}
