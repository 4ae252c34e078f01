//! Memory next to pages that cannot be touched, so that one byte too many is a crash.
//! None of it is ever freed.

use std::{ptr, slice};

/// A multiple of every page size in use.
const GUARD: usize = 1 << 16;

/// The start of so many bytes that cannot be touched.
fn reserve(size: usize) -> *mut u8 {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping disturbs nothing.
    let start = unsafe { libc::mmap(ptr::null_mut(), size, libc::PROT_NONE, flags, -1, 0) };
    assert_ne!(start, libc::MAP_FAILED);
    start.cast()
}

/// Opens the [`GUARD`] bytes at `start`, and copies the values to their end.
///
/// # Safety
/// The bytes must come from [`reserve`], and be unused.
unsafe fn place<T: Copy>(start: *mut u8, values: &[T]) -> &'static mut [T] {
    assert!(size_of_val(values) <= GUARD);
    // SAFETY: the caller's contract; and the values fit.
    unsafe {
        assert_eq!(libc::mprotect(start.cast(), GUARD, libc::PROT_READ | libc::PROT_WRITE), 0);
        let first = start.add(GUARD - size_of_val(values)).cast::<T>();
        first.copy_from(values.as_ptr(), values.len());
        slice::from_raw_parts_mut(first, values.len())
    }
}

pub fn unreadable<T>() -> *const T {
    reserve(GUARD).cast()
}

/// A copy that ends where a guard begins.
pub fn copy<T: Copy>(values: &[T]) -> &'static mut [T] {
    // SAFETY: the mapping is new.
    unsafe { place(reserve(2 * GUARD), values) }
}

/// An array that starts with a guard, and has another after each half of the values.
/// Gives its start, and the index of each value.
pub fn sparse<T: Copy + 'static>(values: &[T]) -> (*const T, Vec<u32>) {
    assert_eq!(GUARD % size_of::<T>(), 0);
    let start = reserve(5 * GUARD);
    let (first, second) = values.split_at(values.len() / 2);
    // SAFETY: the two parts of the new mapping do not overlap.
    let halves = unsafe { [place(start.add(GUARD), first), place(start.add(3 * GUARD), second)] };
    let index = |value: &mut T| (ptr::from_mut(value).addr() - start.addr()) / size_of::<T>();
    (start.cast(), halves.into_iter().flatten().map(|value| index(value) as u32).collect())
}
