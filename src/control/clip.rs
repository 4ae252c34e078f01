//! Records what is on screen as a video. The drawing thread hands its pictures over only while there is
//! room for them, so a slow encoder costs the clip some frames and the program none.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use crate::os::process;
use crate::picture::Image;
use crate::video::{Timing, Video};

const MOST_QUEUED: usize = 3;
/// No more than about 60 frames of a second are kept.
const SHORTEST_FRAME: Duration = Duration::from_millis(15);

static RUNNING: Mutex<Option<Clip>> = Mutex::new(None);

struct Clip {
    path: PathBuf,
    queue: Arc<ClipQueue>,
    outcome: Receiver<Result<(), String>>,
}

/// The pictures on their way from the drawing thread to the encoder.
#[derive(Default)]
pub struct ClipQueue {
    state: Mutex<QueueState>,
    changed: Condvar,
}

#[derive(Default)]
struct QueueState {
    pictures: VecDeque<(Image, Instant)>,
    last_taken: Option<Instant>,
    ended_at: Option<Instant>,
}

impl ClipQueue {
    pub fn has_ended(&self) -> bool {
        self.state.lock().ended_at.is_some()
    }

    /// Whether the frame that is shown at this time is to be read back, and later pushed.
    pub fn takes(&self, now: Instant) -> bool {
        let mut state = self.state.lock();
        let is_due = state.last_taken.is_none_or(|it| now >= it + SHORTEST_FRAME);
        let takes = is_due && state.pictures.len() < MOST_QUEUED;
        state.last_taken = takes.then_some(now).or(state.last_taken);
        takes
    }

    pub fn push(&self, picture: Image, shown_at: Instant) {
        self.state.lock().pictures.push_back((picture, shown_at));
        self.changed.notify_one();
    }

    fn end(&self) {
        self.state.lock().ended_at.get_or_insert_with(Instant::now);
        self.changed.notify_one();
    }

    /// The next picture, or else the time at which the clip ended.
    fn next(&self) -> Result<(Image, Instant), Instant> {
        let mut state = self.state.lock();
        loop {
            match (state.pictures.pop_front(), state.ended_at) {
                (Some(next), _) => return Ok(next),
                (None, Some(end)) => return Err(end),
                (None, None) => self.changed.wait(&mut state),
            }
        }
    }
}

/// The file that is being recorded.
pub fn running() -> Option<PathBuf> {
    RUNNING.lock().as_ref().filter(|it| !it.queue.has_ended()).map(|it| it.path.clone())
}

/// Starts a clip, and returns the queue for the drawing thread. `report` is told of a failure on the way.
pub fn start(path: &Path, report: fn(&str)) -> Result<Arc<ClipQueue>, String> {
    if let Some(other) = running() {
        return Err(format!("a clip is being recorded to {other:?}; stop it first"));
    }
    let video = Video::new(path, Timing::Live)?;
    let (queue, (done, outcome)) = (Arc::new(ClipQueue::default()), mpsc::channel());
    let own = queue.clone();
    let encode = move || {
        // ffmpeg inherits the priority.
        process::lower_priority();
        let result = encode(video, &own);
        if let Some(problem) = result.as_ref().err().filter(|_| !own.has_ended()) {
            report(problem);
        }
        own.end();
        let _ = done.send(result);
    };
    process::spawn("inkgl-clip", encode)
        .map_err(|error| format!("cannot start a thread: {error}"))?;
    let replaced =
        RUNNING.lock().replace(Clip { path: path.into(), queue: queue.clone(), outcome });
    replaced.inspect(|it| it.queue.end());
    Ok(queue)
}

/// Returns the file when it is complete.
pub fn stop() -> Result<PathBuf, String> {
    let Clip { path, queue, outcome } = RUNNING.lock().take().ok_or("no clip is being recorded")?;
    queue.end();
    outcome.recv().map_err(|_| "the recording has failed")?.map(|()| path)
}

fn encode(mut video: Video, queue: &ClipQueue) -> Result<(), String> {
    let mut add = |Image { width, height, pixels }: &Image, time| {
        video.add(
            pixels.rchunks(*width).map(<[_]>::as_flattened),
            [*width as u32, *height as u32],
            time,
        )
    };
    let (mut start, mut last) = (None, None);
    let end = loop {
        match queue.next() {
            Ok((picture, time)) => add(last.insert(picture), time - *start.get_or_insert(time))?,
            Err(end) => break end,
        }
    };
    // A program that draws only on demand still shows its last frame at the end.
    last.zip(start).map_or(Ok(()), |(picture, start)| add(&picture, end - start))?;
    video.finish()
}
