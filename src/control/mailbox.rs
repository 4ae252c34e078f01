//! What passes between the session and the drawing thread. No thread holds the lock for long.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::Sender;

use parking_lot::Mutex;

use super::clip::ClipQueue;
use crate::explain::Explanation;
use crate::export::{Format, FrameExport};
use crate::overlay::Contents;
use crate::picture::Image;
use crate::style::Style;

pub const UNSERVED: &str = "the program draws in a context that inkgl only forwards: one older \
    than OpenGL 2.1 or OpenGL ES 3.0, or one in which inkgl has reported a failure";

/// A counter that goes up with every change that the drawing thread must see.
static REVISION: AtomicU64 = AtomicU64::new(0);
/// The latest revision that has been wholly on screen.
static SHOWN: AtomicU64 = AtomicU64::new(0);
static IS_SERVED: AtomicBool = AtomicBool::new(false);
/// How many triangles were styled in the last frame. The count is kept up only while it is on
/// screen.
pub static TRIANGLES: AtomicU64 = AtomicU64::new(0);
static MAILBOX: Mutex<Mailbox> =
    Mutex::new(Mailbox { desired: None, requests: Vec::new(), style_result: None });

struct Mailbox {
    desired: Option<DesiredState>,
    requests: Vec<FrameRequest>,
    style_result: Option<StyleResult>,
}

#[derive(Clone)]
pub struct DesiredState {
    pub style: Arc<Style>,
    pub contents: Contents,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ScreenshotOptions {
    pub hides_hud: bool,
    pub is_transparent: bool,
}

/// A request for the next whole frame, with the channel for the answer.
pub enum FrameRequest {
    /// The answer holds an export too, if the picture is to be transparent.
    Pixels(ScreenshotOptions, Sender<(Image, Option<Arc<FrameExport>>)>),
    Explanation(Sender<Explanation>),
    /// The answer holds the window's size too.
    Scene(Vec<Format>, Sender<(Arc<FrameExport>, [u32; 2])>),
    /// This frame and those that follow are wanted, until the clip ends.
    Clip(Arc<ClipQueue>),
}

impl FrameRequest {
    pub fn changes_picture(&self) -> bool {
        matches!(
            self,
            Self::Explanation(_) | Self::Pixels(ScreenshotOptions { hides_hud: true, .. }, _)
        )
    }
}

/// Whether the driver accepted a style's own GLSL, or why painting in the style failed.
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

/// Whether any context that we track has shown a frame.
pub fn is_served() -> bool {
    IS_SERVED.load(Relaxed)
}

fn change(change: impl FnOnce(&mut Mailbox)) -> u64 {
    let mut mailbox = MAILBOX.lock();
    change(&mut mailbox);
    REVISION.fetch_add(1, Relaxed) + 1
}

/// Returns the new revision.
pub fn post(desired: DesiredState) -> u64 {
    change(|mailbox| mailbox.desired = Some(desired))
}

pub fn post_request(request: FrameRequest) {
    change(|mailbox| mailbox.requests.push(request));
}

/// Has a program that draws only on demand asked for another frame.
pub fn ask_for_frame() {
    change(|_| {});
}

pub fn take_style_result() -> Option<StyleResult> {
    MAILBOX.lock().style_result.take()
}

/// The revision, the desired state if one has ever been posted, and, if `takes_requests`, the
/// pending requests.
pub fn read(takes_requests: bool) -> (u64, Option<DesiredState>, Vec<FrameRequest>) {
    let mut mailbox = MAILBOX.lock();
    let requests = if takes_requests { mem::take(&mut mailbox.requests) } else { Vec::new() };
    (revision(), mailbox.desired.clone(), requests)
}

pub fn note_served() {
    IS_SERVED.store(true, Relaxed);
}

pub fn note_shown(revision: u64) {
    SHOWN.fetch_max(revision, Relaxed);
}

pub fn post_style_result(style_result: StyleResult) {
    MAILBOX.lock().style_result = Some(style_result);
}
