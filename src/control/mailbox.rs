//! What passes between the session and the drawing thread. Nobody holds its lock for long.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::Sender;

use parking_lot::Mutex;

use crate::export::{Format, FrameExport};
use crate::overlay::Contents;
use crate::picture::Image;
use crate::style::Style;

pub const UNSERVED: &str = "the program draws in a context that inkgl only forwards: a core or ES \
    one, one older than OpenGL 2.1, or one in which inkgl has reported a failure";

/// Goes up with every change that the drawing thread must see.
static REVISION: AtomicU64 = AtomicU64::new(0);
/// The latest that has been wholly on screen.
static SHOWN: AtomicU64 = AtomicU64::new(0);
static IS_SERVED: AtomicBool = AtomicBool::new(false);
/// Styled in the last frame. Kept up only while it is on screen.
pub static TRIANGLES: AtomicU64 = AtomicU64::new(0);
static MAILBOX: Mutex<Mailbox> =
    Mutex::new(Mailbox { wish: None, orders: Vec::new(), verdict: None });

struct Mailbox {
    wish: Option<DesiredState>,
    orders: Vec<FrameRequest>,
    verdict: Option<StyleResult>,
}

#[derive(Clone)]
pub struct DesiredState {
    pub style: Arc<Style>,
    pub contents: Contents,
}

/// A call for the next whole frame, with where to send it.
pub enum FrameRequest {
    Pixels(Sender<Image>),
    /// The answer holds the window's size too.
    Scene(Vec<Format>, Sender<(Arc<FrameExport>, [u32; 2])>),
}

/// What the driver made of a style's own GLSL.
pub struct StyleResult {
    pub style: Arc<Style>,
    pub outcome: Result<(), String>,
}

#[inline]
pub fn revision() -> u64 {
    REVISION.load(Relaxed)
}

pub fn shown() -> u64 {
    SHOWN.load(Relaxed)
}

/// Whether any context that we follow has shown a frame.
pub fn is_served() -> bool {
    IS_SERVED.load(Relaxed)
}

fn change(change: impl FnOnce(&mut Mailbox)) -> u64 {
    let mut board = MAILBOX.lock();
    change(&mut board);
    REVISION.fetch_add(1, Relaxed) + 1
}

/// Returns the new revision.
pub fn post(wish: DesiredState) -> u64 {
    change(|board| board.wish = Some(wish))
}

pub fn order(order: FrameRequest) {
    change(|board| board.orders.push(order));
}

pub fn take_style_result() -> Option<StyleResult> {
    MAILBOX.lock().verdict.take()
}

/// The revision, what is wished for if that has ever changed, and any orders that are wanted.
pub fn read(takes_orders: bool) -> (u64, Option<DesiredState>, Vec<FrameRequest>) {
    let mut board = MAILBOX.lock();
    let orders = if takes_orders { mem::take(&mut board.orders) } else { Vec::new() };
    (revision(), board.wish.clone(), orders)
}

pub fn note_served() {
    IS_SERVED.store(true, Relaxed);
}

pub fn note_shown(revision: u64) {
    SHOWN.fetch_max(revision, Relaxed);
}

pub fn post_style_result(verdict: StyleResult) {
    MAILBOX.lock().verdict = Some(verdict);
}
