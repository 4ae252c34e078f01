//! Gives way to the program when memory runs out. Rust would abort the process, so large work first
//! asks whether there is room, and small allocations can fall back on a reserve.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, Once, PoisonError};

use memmap2::MmapMut;

pub const SHORTAGE: &str = "memory is running out";

/// The reserve takes up addresses only, since it is never written.
const RESERVE_BYTES: usize = 32 << 20;
/// Work up to this size needs no check, since the reserve covers it.
const SMALL_BYTES: usize = RESERVE_BYTES / 4;

static RESERVE: Mutex<Option<MmapMut>> = Mutex::new(None);
static IS_SHORT: AtomicBool = AtomicBool::new(false);
/// The most that there has been room for since [`forget_room`].
static KNOWN_ROOM: AtomicUsize = AtomicUsize::new(SMALL_BYTES);

/// A cap on a cache, which is a quarter as large in a 32-bit process.
pub const fn cap(bytes: usize) -> usize {
    if usize::BITS == 32 { bytes / 4 } else { bytes }
}

pub fn set_reserve_aside() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| set_reserve(MmapMut::map_anon(RESERVE_BYTES).ok()));
}

fn set_reserve(reserve: Option<MmapMut>) {
    *RESERVE.lock().unwrap_or_else(PoisonError::into_inner) = reserve;
}

/// Whether memory has ever run short. We then only forward calls.
#[inline]
pub fn is_short() -> bool {
    IS_SHORT.load(Relaxed)
}

fn note_shortage() {
    IS_SHORT.store(true, Relaxed);
    set_reserve(None);
}

/// Panics unless there is room for work that may take up `bytes`.
#[inline]
pub fn require(bytes: usize) {
    if bytes > KNOWN_ROOM.load(Relaxed) {
        assert!(has_room(bytes), "{SHORTAGE}");
    }
}

/// Call this once a frame, so that the program never finds its memory taken by our caches.
pub fn check_headroom() {
    has_room(RESERVE_BYTES);
}

/// Call this when earlier work may have used up the room that was found for it.
pub fn forget_room() {
    KNOWN_ROOM.store(SMALL_BYTES, Relaxed);
}

/// Maps and unmaps `bytes`, in pieces, since our work needs no single block of that size.
#[cold]
fn has_room(bytes: usize) -> bool {
    fn has_pieces(count: usize) -> bool {
        count == 0 || MmapMut::map_anon(RESERVE_BYTES).is_ok_and(|_held| has_pieces(count - 1))
    }
    /// Room for this many pieces shows that the system has no limit that we could find.
    const MOST_PIECES: usize = 128;
    let pieces = bytes.div_ceil(RESERVE_BYTES);
    let has_room = has_pieces(pieces.min(MOST_PIECES));
    match has_room {
        true => KNOWN_ROOM.store(pieces.saturating_mul(RESERVE_BYTES), Relaxed),
        false => note_shortage(),
    }
    has_room
}

/// The system's allocator. When that fails, it gives up the reserve and tries again.
pub struct Allocator;

#[inline]
fn retried(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() {
        note_shortage();
        return allocate();
    }
    block
}

// SAFETY: every call goes to the system's allocator, which leaves a block as it was when it fails.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        retried(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract.
        retried(|| unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's contract.
        retried(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}
