//! A stage's lines, worked out as far as they can be with no driver. For a large frame a second
//! thread does that, while the first paints the surfaces that the ink will lie on.

use std::cell::LazyCell;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use parking_lot::Mutex;

use super::extract::Edges;
use crate::lines::stroke::quads::Vertex;
use crate::lines::stroke::{Probes, Projector, Quads, Survey};
use crate::os::process::{self, without_signals};
use crate::os::{Courtesy, guarded};
use crate::paint::Failure;
use crate::paint::lines::ink;
use crate::scene::{Meshes, View};
use crate::style::{Class, Style};

/// For fewer, starting a thread takes longer than it saves.
const TRIANGLES_FOR_A_THREAD: usize = 1000;
/// Pieces that the second thread may be ahead by.
const LEAD: usize = 12;
/// Room of up to this size is always kept.
const SMALL_ROOM_BYTES: usize = 2 << 20;

/// A thread does not get going while the loader's lock is held, as it is when a library draws from
/// its constructor. So we wait for none until one has been seen to run. Windows holds that lock
/// far more often, and gets no second thread.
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
pub struct Draft {
    pub edges: Edges,
    pub survey: Survey,
    pub probes: Probes,
}

/// A stage's lines come in pieces, so that one can be painted while the next is made.
pub enum Piece {
    /// Of every technique but strokes, on walls or on models.
    Quads(Vec<Vertex>),
    Last(Draft),
}

/// Room that is kept from one frame to the next.
#[derive(Default)]
pub struct Drafter {
    quads: Mutex<Quads>,
    spent_drafts: Mutex<Vec<Draft>>,
    spent_vertices: Mutex<Vec<Vec<Vertex>>>,
}

/// The drafts of a replay, in order.
pub struct Drafts<'a> {
    drafter: &'a Drafter,
    style: &'a Style,
    pub meshes: &'a Mutex<Meshes>,
    /// Gives `None` if each is to be made when it is asked for.
    made: LazyCell<Option<Pieces>, Box<dyn FnOnce() -> Option<Pieces> + 'a>>,
}

type Pieces = Receiver<Result<Piece, Failure>>;

impl Drafter {
    /// `paint` must ask for the drafts of `stages` in that order, and may stop early.
    pub fn while_drafting<T>(
        &self,
        stages: &[(&View, usize)],
        style: &Style,
        meshes: &Mutex<Meshes>,
        paint: impl FnOnce(&Drafts) -> T,
    ) -> T {
        let is_large =
            stages.iter().any(|(view, _)| view.triangle_count() >= TRIANGLES_FOR_A_THREAD);
        if !is_large || !may_wait_for_thread() {
            return paint(&self.drafts(style, meshes, || None));
        }
        thread::scope(|scope| {
            let start = || {
                let (sender, made) = mpsc::sync_channel(LEAD);
                let draft_all = move || {
                    // A failure to send only means that nobody is waiting.
                    let send = |piece| sender.send(Ok(piece)).map_err(|_| Failure::new());
                    let mut courtesy = Courtesy::of_own_thread();
                    let draft = |&(view, stage)| {
                        self.draft(view, stage, style, meshes, &mut courtesy, send)
                    };
                    if let Err(failure) = guarded(|| stages.iter().try_for_each(draft)) {
                        let _ = sender.send(Err(failure));
                    }
                };
                let thread = thread::Builder::new().name("inkgl-lines".into());
                without_signals(|| thread.spawn_scoped(scope, draft_all)).ok().map(|_| made)
            };
            // Dropped before the thread is waited for, which tells it to stop.
            let drafts = self.drafts(style, meshes, start);
            paint(&drafts)
        })
    }

    fn drafts<'a>(
        &'a self,
        style: &'a Style,
        meshes: &'a Mutex<Meshes>,
        start: impl FnOnce() -> Option<Pieces> + 'a,
    ) -> Drafts<'a> {
        Drafts { drafter: self, style, meshes, made: LazyCell::new(Box::new(start)) }
    }

    fn draft(
        &self,
        view: &View,
        stage: usize,
        style: &Style,
        meshes: &Mutex<Meshes>,
        courtesy: &mut Courtesy,
        mut give: impl FnMut(Piece) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut draft = self.spent_drafts.lock().pop().unwrap_or_default();
        let Draft { edges, survey, probes } = &mut draft;
        edges.find_for_window(view, stage, style, &mut meshes.lock(), courtesy);
        trim(&mut edges.lines);
        survey.take(&view.stages[stage], style, edges);
        let projector = Projector::new(&view.stages[stage], style, edges, None, survey);
        for class in Class::ALL {
            courtesy.make_way();
            let mut vertices = self.spent_vertices.lock().pop().unwrap_or_default();
            vertices.clear();
            ink::add_quads(edges, class, &projector, &mut self.quads.lock(), &mut vertices);
            trim(&mut vertices);
            give(Piece::Quads(vertices))?;
        }
        probes.lay(edges, &projector);
        give(Piece::Last(draft))
    }
}

/// Stages pass their room round, so each piece of it would end up as large as the largest needs.
fn trim<T>(room: &mut Vec<T>) {
    if room.capacity() > (4 * room.len()).max(SMALL_ROOM_BYTES / size_of::<T>()) {
        room.shrink_to_fit();
    }
}

impl Drafts<'_> {
    /// Call it at the first surface, and no sooner. Before that a frame often waits for the X
    /// server or the driver's threads, and with few cores they would wait for ours.
    pub fn start(&self) {
        LazyCell::force(&self.made);
    }

    /// Calls `paint` with each piece of the next stage.
    pub fn with_next(
        &self,
        view: &View,
        stage: usize,
        mut paint: impl FnMut(&Piece) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut spend = |piece: Piece| {
            paint(&piece).map(|()| match piece {
                Piece::Quads(vertices) => self.drafter.spent_vertices.lock().push(vertices),
                Piece::Last(draft) => self.drafter.spent_drafts.lock().push(draft),
            })
        };
        let Some(made) = &*self.made else {
            return self.drafter.draft(
                view,
                stage,
                self.style,
                self.meshes,
                &mut Courtesy::default(),
                spend,
            );
        };
        loop {
            match made.recv().map_err(|_| "the thread for lines has ended")?? {
                last @ Piece::Last(_) => return spend(last),
                piece => spend(piece)?,
            }
        }
    }
}
