//! One dump as it is written: a queue that drawing threads fill, and two threads that empty it.
//!
//! The low-priority thread takes each frame as it is shown, and gives way to the program. The other
//! thread has the program's priority, and takes whatever has waited too long or grown too large.

use std::fs::File;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{env, mem};

use super::destination::Destination;
use super::event::{END, Event, Gap, text_to_words, write_record};
use super::sink::Sink;
use crate::os::descriptor::Checked;
use crate::os::{catch_panic, process};

/// Nothing waits longer than this to be written, unless the disk is slow.
const INTERVAL: Duration = Duration::from_millis(50);
/// The program waits while the queue is larger than this (8 MiB), so that a crash loses little.
const CAP_WORDS: usize = 2 << 20;
/// The most that the low-priority thread takes at once (2 MiB), since a busy machine may keep that
/// thread waiting.
const LOW_PRIORITY_WORDS: usize = CAP_WORDS / 4;
/// A pipe or disk that takes nothing for this long has stopped for good.
const STALL_TIMEOUT: Duration = Duration::from_secs(10);

/// The serial number of the dump that is taking calls, or zero.
pub(super) static RUNNING: AtomicU32 = AtomicU32::new(0);

pub struct DumpWriter {
    pub serial: u32,
    started: Instant,
    contexts: AtomicU32,
    /// A bit for each kind of gap that the user has been warned of.
    gaps: AtomicU32,
    queue: Mutex<Queue>,
    has_work: Condvar,
    has_frame: Condvar,
    has_progressed: Condvar,
    output: Mutex<Output>,
}

struct Queue {
    words: Vec<u32>,
    /// The context that the last words belong to.
    context: u32,
    /// The file is not opened until this is true: a process that only asks about the driver must
    /// leave the name to a process that draws.
    has_drawn: bool,
    is_frame_waiting: bool,
    is_closed: bool,
    /// When a writing thread last looked for words to take.
    last_polled: Instant,
    status: DumpStatus,
}

struct Output {
    destination: Destination,
    sink: Option<Sink<Checked<File>>>,
    batch: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct DumpStatus {
    pub path: PathBuf,
    pub frames: u32,
    /// `None` while the dump is being written.
    pub outcome: Option<Result<(), String>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl DumpWriter {
    pub(super) fn start(destination: Destination, first_frame: u32) -> Arc<Self> {
        static LAST_SERIAL: AtomicU32 = AtomicU32::new(0);
        let program = env::current_exe().unwrap_or_default();
        let program = text_to_words(&program.file_name().unwrap_or_default().to_string_lossy());
        let mut words = Vec::new();
        Event::Start { first_frame, program: &program }.write(&mut words);
        let status = DumpStatus { path: destination.path.clone(), frames: 0, outcome: None };
        let writer = Arc::new(Self {
            serial: LAST_SERIAL.fetch_add(1, Relaxed) + 1,
            started: Instant::now(),
            contexts: AtomicU32::new(0),
            gaps: AtomicU32::new(0),
            queue: Mutex::new(Queue {
                words,
                context: 0,
                has_drawn: false,
                is_frame_waiting: false,
                is_closed: false,
                last_polled: Instant::now(),
                status,
            }),
            has_work: Condvar::new(),
            has_frame: Condvar::new(),
            has_progressed: Condvar::new(),
            output: Mutex::new(Output { destination, sink: None, batch: Vec::new() }),
        });
        RUNNING.store(writer.serial, Relaxed);
        let (normal, low_priority) = (writer.clone(), writer.clone());
        let started = process::spawn("inkgl dump", move || normal.keep_writing())
            .and_then(|()| process::spawn("inkgl frames", move || low_priority.write_frames()));
        if let Err(error) = started {
            writer
                .conclude(&mut lock(&writer.queue), Err(format!("cannot start a thread: {error}")));
        }
        writer
    }

    pub fn is_running(&self) -> bool {
        RUNNING.load(Relaxed) == self.serial && !process::is_forked_child()
    }

    pub fn status(&self) -> DumpStatus {
        lock(&self.queue).status.clone()
    }

    pub fn new_context(&self) -> u32 {
        self.contexts.fetch_add(1, Relaxed) + 1
    }

    pub fn send_commands(&self, context: u32, words: &[u32]) {
        self.send(context, |queue| {
            queue.has_drawn |= !words.is_empty();
            queue.words.extend_from_slice(words);
        });
    }

    pub fn send_event(&self, context: u32, event: Event) {
        self.send(context, |queue| event.write(&mut queue.words));
    }

    pub fn send_frame(&self, context: u32) {
        self.send(context, |queue| {
            Event::Frame { microseconds: self.started.elapsed().as_micros() as u64 }
                .write(&mut queue.words);
            (queue.has_drawn, queue.is_frame_waiting) = (true, true);
            queue.status.frames += 1;
        });
    }

    /// Wakes the low-priority thread, since a display at the end of a pipe may be waiting for the
    /// frame. Call this once the frame is shown, since the driver wants every core until then.
    pub fn notify_frame_shown(&self) {
        // A thread that is ended at exit would lose the frame that it was writing.
        if process::THREADS_END_BEFORE_EXIT {
            self.write_queue(usize::MAX);
        }
        self.has_frame.notify_one();
    }

    pub fn send_gap(&self, context: u32, gap: Gap) {
        if self.warn_once(gap) {
            self.send_event(context, Event::Gap(gap));
        }
    }

    /// Warns of a kind of gap. Returns false if the user has been warned of it already.
    fn warn_once(&self, gap: Gap) -> bool {
        let bit = 1 << gap as u32;
        let is_new = self.gaps.fetch_or(bit, Relaxed) & bit == 0;
        if is_new {
            log!(Warn, "{}", gap.explain());
        }
        is_new
    }

    fn send(&self, context: u32, append: impl FnOnce(&mut Queue)) {
        if !self.is_running() {
            return;
        }
        let mut queue = lock(&self.queue);
        if queue.words.len() > CAP_WORDS {
            queue.has_drawn = true;
            queue = self.wait_while(queue, |queue| queue.words.len() > CAP_WORDS);
        }
        if !queue.is_closed {
            if mem::replace(&mut queue.context, context) != context {
                Event::Switch(context).write(&mut queue.words);
            }
            append(&mut queue);
        }
    }

    /// Waits while `is_pending` holds, and gives the dump up after [`STALL_TIMEOUT`].
    fn wait_while<'a>(
        &self,
        queue: MutexGuard<'a, Queue>,
        is_pending: impl Fn(&Queue) -> bool,
    ) -> MutexGuard<'a, Queue> {
        self.has_work.notify_one();
        let must_wait = |queue: &mut Queue| queue.status.outcome.is_none() && is_pending(queue);
        let waited = self.has_progressed.wait_timeout_while(queue, STALL_TIMEOUT, must_wait);
        let (mut queue, wait) = waited.unwrap_or_else(PoisonError::into_inner);
        if wait.timed_out() {
            let problem = format!(
                "{:?} has taken nothing for {} s",
                queue.status.path,
                STALL_TIMEOUT.as_secs()
            );
            self.conclude(&mut queue, Err(problem));
        }
        queue
    }

    /// Stops taking calls. The threads go on until they have written the queue.
    pub(super) fn close(&self) {
        let mut queue = lock(&self.queue);
        if !mem::replace(&mut queue.is_closed, true) {
            write_record(&mut queue.words, END, &[], &[]);
        }
        let _ = RUNNING.compare_exchange(self.serial, 0, Relaxed, Relaxed);
        self.has_work.notify_one();
    }

    pub(super) fn wait_until_written(&self) -> DumpStatus {
        self.wait_while(lock(&self.queue), |_| true).status.clone()
    }

    /// Writes the rest on this thread, in a process whose other threads have been ended, perhaps
    /// while they held a lock.
    pub(super) fn finish_alone(&self) {
        if self.queue.try_lock().is_ok() && self.output.try_lock().is_ok() {
            self.close();
            self.write_queue(usize::MAX);
        }
    }

    fn keep_writing(&self) {
        while self.write_queue(usize::MAX) {
            let mut queue = lock(&self.queue);
            // Taking the calls as they arrive would keep the drawing thread waiting for the lock.
            while !(queue.is_closed || (queue.words.len() > LOW_PRIORITY_WORDS && queue.has_drawn))
                && let Some(left) = INTERVAL.checked_sub(queue.last_polled.elapsed())
            {
                let waited = self.has_work.wait_timeout(queue, left);
                (queue, _) = waited.unwrap_or_else(PoisonError::into_inner);
            }
        }
    }

    fn write_frames(&self) {
        process::lower_priority();
        loop {
            let queue = lock(&self.queue);
            if queue.is_closed {
                return;
            }
            if !queue.is_frame_waiting || queue.words.len() > LOW_PRIORITY_WORDS {
                drop(self.has_frame.wait(queue));
            } else {
                drop(queue);
            }
            self.write_queue(LOW_PRIORITY_WORDS);
        }
    }

    /// Writes the queue, or leaves it to the other thread if it is longer than `word_limit`.
    /// Returns false once the dump has ended.
    fn write_queue(&self, word_limit: usize) -> bool {
        let output = &mut *lock(&self.output);
        let mut queue = lock(&self.queue);
        if queue.status.outcome.is_some() {
            (output.sink, output.batch) = (None, Vec::new());
            return false;
        }
        if queue.words.len() > word_limit {
            self.has_work.notify_one();
            return true;
        }
        let (is_last, has_drawn) = (queue.is_closed, queue.has_drawn);
        queue.last_polled = Instant::now();
        if has_drawn {
            mem::swap(&mut output.batch, &mut queue.words);
            queue.is_frame_waiting = false;
            self.has_progressed.notify_all();
        }
        drop(queue);
        let written = if has_drawn {
            catch_panic(|| output.write_batch()).and_then(|result| result)
        } else {
            Ok(())
        };
        if output.sink.as_ref().is_some_and(Sink::has_gap) {
            self.warn_once(Gap::Data);
        }
        let mut queue = lock(&self.queue);
        queue.status.path.clone_from(&output.destination.path);
        if is_last || written.is_err() {
            (output.sink, output.batch) = (None, Vec::new());
            self.conclude(&mut queue, written);
        }
        queue.status.outcome.is_none()
    }

    fn conclude(&self, queue: &mut Queue, outcome: Result<(), String>) {
        if let (None, Err(problem)) = (&queue.status.outcome, &outcome) {
            log!(Warn, "{problem}; the dump stops, and the program goes on");
        }
        queue.status.outcome.get_or_insert(outcome);
        (queue.is_closed, queue.words) = (true, Vec::new());
        let _ = RUNNING.compare_exchange(self.serial, 0, Relaxed, Relaxed);
        self.has_progressed.notify_all();
        self.has_frame.notify_one();
    }
}

impl Output {
    fn write_batch(&mut self) -> Result<(), String> {
        let opened = self.sink.is_none().then(|| self.destination.open()).transpose()?;
        let failed = |error| format!("cannot write the dump {:?}: {error}", self.destination.path);
        if let Some(file) = opened {
            self.sink = Some(Sink::new(file, self.destination.is_text()).map_err(failed)?);
        }
        self.sink.as_mut().map_or(Ok(()), |sink| sink.write(&self.batch)).map_err(failed)?;
        self.batch.clear();
        self.batch.shrink_to(2 * CAP_WORDS);
        Ok(())
    }
}
