//! Works out each subpass's lines as far as that needs no driver. For a large frame a second thread
//! does the work, while the first paints the surfaces that the ink will lie on.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use parking_lot::Mutex;

use super::extract::LineSet;
use super::visibility::RasterisedDepths;
use crate::lines::stroke::{LineStatistics, Probes, Projector, QuadVertex, Quads, add_quads};
use crate::os::process::{self, without_signals};
use crate::os::{Failure, Yielder, catch_panic};
use crate::scene::View;
use crate::style::Style;

/// With fewer triangles, starting a thread takes longer than it saves.
const TRIANGLES_FOR_A_THREAD: usize = 1000;
/// How many chunks the second thread may be ahead by.
const LEAD: usize = 12;
/// A buffer of up to this size is never shrunk.
const SMALL_BUFFER_BYTES: usize = 2 << 20;

/// A thread does not get going while the loader's lock is held, as it is when a library draws from
/// its constructor. So we wait for no thread until a test thread has been seen to run. Windows
/// holds that lock far more often, and gets no second thread.
fn may_wait_for_thread() -> bool {
    static HAS_RUN: AtomicBool = AtomicBool::new(false);
    static PROBE: Once = Once::new();
    thread_local!(static NEEDS_THE_LOCK: String = const { String::new() });
    PROBE.call_once(|| {
        if cfg!(unix) && thread::available_parallelism().is_ok_and(|cores| cores.get() > 1) {
            let _ = process::spawn("inkgl-probe", || {
                NEEDS_THE_LOCK.with(|_| HAS_RUN.store(true, Relaxed))
            });
        }
    });
    HAS_RUN.load(Relaxed)
}

#[derive(Default)]
pub struct SubpassLines {
    pub line_set: LineSet,
    pub statistics: LineStatistics,
    pub probes: Probes,
    pub depths: Box<RasterisedDepths>,
}

/// A subpass's lines come in chunks, so that one chunk can be painted while the next is made.
pub enum LineChunk {
    /// The quads of every technique but strokes, for one class of surface.
    Quads(Vec<QuadVertex>),
    /// The subpass's last chunk, from which its strokes are made.
    Last(SubpassLines),
}

/// Finds lines, in buffers that are kept from one frame to the next.
#[derive(Default)]
pub struct LineWorker {
    quads: Mutex<Quads>,
    spare_lines: Mutex<Vec<SubpassLines>>,
    spare_vertices: Mutex<Vec<Vec<QuadVertex>>>,
}

/// The lines of a replay's subpasses, in order.
pub struct LineQueue<'a> {
    worker: &'a LineWorker,
    style: &'a Style,
    /// The channel from the second thread. `None` if there is no such thread, and each chunk is made when it is
    /// asked for.
    chunks: Option<Receiver<Result<LineChunk, Failure>>>,
}

impl LineWorker {
    /// `paint` must ask the queue for the lines of `subpasses` in that order, and may stop early.
    pub fn with_queue<T>(
        &self,
        subpasses: &[(&View, usize)],
        style: &Style,
        paint: impl FnOnce(&LineQueue) -> T,
    ) -> T {
        let is_large =
            subpasses.iter().any(|(view, _)| view.triangle_count >= TRIANGLES_FOR_A_THREAD);
        if !is_large || !may_wait_for_thread() {
            return paint(&LineQueue { worker: self, style, chunks: None });
        }
        thread::scope(|scope| {
            let (sender, chunks) = mpsc::sync_channel(LEAD);
            let find_all = move || {
                // A failure to send only means that nobody is waiting.
                let send = |chunk| sender.send(Ok(chunk)).map_err(|_| Failure::new());
                let mut yielder = Yielder::for_worker();
                let find =
                    |&(view, subpass)| self.find_lines(view, subpass, style, &mut yielder, send);
                if let Err(failure) = catch_panic(|| subpasses.iter().try_for_each(find)) {
                    let _ = sender.send(Err(failure));
                }
            };
            let thread = thread::Builder::new().name("inkgl-lines".into());
            let chunks =
                without_signals(|| thread.spawn_scoped(scope, find_all)).ok().map(|_| chunks);
            // The queue is dropped before the thread is joined, which tells the thread to stop.
            let queue = LineQueue { worker: self, style, chunks };
            paint(&queue)
        })
    }

    fn recycle(&self, chunk: LineChunk) {
        match chunk {
            LineChunk::Quads(vertices) => self.spare_vertices.lock().push(vertices),
            LineChunk::Last(lines) => self.spare_lines.lock().push(lines),
        }
    }

    fn find_lines(
        &self,
        view: &View,
        subpass: usize,
        style: &Style,
        yielder: &mut Yielder,
        mut emit: impl FnMut(LineChunk) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut lines = self.spare_lines.lock().pop().unwrap_or_default();
        let SubpassLines { line_set, statistics, probes, depths } = &mut lines;
        line_set.find_for_window(view, subpass, style, yielder);
        trim(&mut line_set.lines);
        statistics.measure(&view.subpasses[subpass].raster, style, line_set);
        let projector =
            Projector::new(&view.subpasses[subpass].raster, style, line_set, None, statistics);
        for class in style.classes() {
            yielder.yield_if_due();
            let mut vertices = self.spare_vertices.lock().pop().unwrap_or_default();
            vertices.clear();
            add_quads(line_set, class, &projector, &mut self.quads.lock(), &mut vertices);
            trim(&mut vertices);
            emit(LineChunk::Quads(vertices))?;
        }
        probes.rebuild(line_set, &projector);
        depths.rebuild(&view.subpasses[subpass], statistics.bounds, yielder);
        emit(LineChunk::Last(lines))
    }
}

/// Shrinks a buffer that is mostly empty. Subpasses reuse each other's buffers, so every buffer
/// would otherwise grow to the size that the largest subpass needs.
fn trim<T>(buffer: &mut Vec<T>) {
    if buffer.capacity() > (4 * buffer.len()).max(SMALL_BUFFER_BYTES / size_of::<T>()) {
        buffer.shrink_to_fit();
    }
}

impl LineQueue<'_> {
    /// As [`LineWorker::with_queue`], for subpasses that were not known when this queue was made.
    pub fn with_other<T>(
        &self,
        subpasses: &[(&View, usize)],
        paint: impl FnOnce(&LineQueue) -> T,
    ) -> T {
        self.worker.with_queue(subpasses, self.style, paint)
    }

    /// Calls `paint` with each chunk of the next subpass.
    pub fn with_next(
        &self,
        view: &View,
        subpass: usize,
        mut paint: impl FnMut(&LineChunk) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut paint_and_recycle = |chunk| paint(&chunk).map(|()| self.worker.recycle(chunk));
        let Some(chunks) = &self.chunks else {
            let yielder = &mut Yielder::default();
            return self.worker.find_lines(view, subpass, self.style, yielder, paint_and_recycle);
        };
        loop {
            match chunks.recv().map_err(|_| "the thread for lines has ended")?? {
                last @ LineChunk::Last(_) => return paint_and_recycle(last),
                chunk => paint_and_recycle(chunk)?,
            }
        }
    }
}
