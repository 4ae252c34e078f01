//! What the entry points in `gl_exports` call.

use crate::context::Context;
use crate::context::current::{with_context, with_fast_path_stream, with_pipeline, with_stream};
pub use crate::context::registry;
use crate::gl::table::Effect;
pub use crate::gl::table::{FUNCTION_COUNT, Op};
pub use crate::gl::{drawable, loader, words};
use crate::pipeline::Pipeline;
use crate::record::Stream;

include!(concat!(env!("OUT_DIR"), "/exports.rs"));

/// The functions that the generated entry points hand their calls to.
pub mod hooks {
    pub use super::rect;
    pub use crate::context::hooks::*;
}

pub enum Shortcut {
    Recorded,
    /// To this function of the driver's.
    Forward(*const ()),
    /// The call needs [`record`].
    None,
}

/// Does for nearly every vertex what [`record`] would, and calls nothing.
///
/// # Safety
/// As for [`record`].
#[inline(always)]
pub unsafe fn take_shortcut(op: Op, length: usize, write: impl Fn(words::WordWriter)) -> Shortcut {
    let append = |stream: &mut Stream| match stream.try_push(op, length) {
        Some(space) => {
            write(words::WordWriter(space));
            Some(Shortcut::Recorded)
        }
        None => stream.is_closed().then(|| loader::found(op))?.map(Shortcut::Forward),
    };
    if !op.spec().family.is_part_of_block() || is_due_in_dump(op) {
        return Shortcut::None;
    }
    with_fast_path_stream(append).flatten().unwrap_or(Shortcut::None)
}

/// Appends a call with `length` words of arguments. False if the caller must forward it instead.
///
/// # Safety
/// `write` must write all the arguments of `op`, and after them all that its pointer points to.
#[inline(always)]
pub unsafe fn record(op: Op, length: usize, write: impl Fn(words::WordWriter) + Copy) -> bool {
    // `None` if there is more to do.
    let append = |stream: &mut Stream| {
        if op != Op::EndList
            && let Some(space) = stream.try_push(op, length)
        {
            write(words::WordWriter(space));
            return Some(true);
        }
        (stream.is_closed() && !is_seen_while_suspended(op)).then_some(false)
    };
    // The slow path borrows a copy of `write`, so that the fast one can keep it in registers.
    let is_recorded = with_stream(append)
        .unwrap_or(Some(false))
        .unwrap_or_else(|| record_slowly(op, length, &{ write }));
    if is_due_in_dump(op) {
        hand_to_dump();
    }
    is_recorded
}

/// The forms of `glRect` that take two pointers.
///
/// # Safety
/// The GL function's contract.
pub unsafe fn rect<T: Into<f64>>(forward: impl FnOnce(), first: *const T, second: *const T) {
    // SAFETY: the caller's contract, and these are all the arguments of `glRectd`.
    let recorded = unsafe {
        let corners =
            [first, second].map(|corner| corner.cast::<[T; 2]>().read_unaligned().map(T::into));
        record(Op::Rectd, 8, |mut out| out.put::<[[f64; 2]; 2]>(corners))
    };
    if !recorded {
        forward();
    }
}

/// The program may die before its next sync point. Vertices are too many, and wait for `glEnd`.
#[inline(always)]
fn is_due_in_dump(op: Op) -> bool {
    (op == Op::End || !op.spec().family.is_part_of_block()) && is_dumping()
}

#[inline(always)]
fn is_seen_while_suspended(op: Op) -> bool {
    matches!(op, Op::NewList | Op::BindTexture | Op::BindTextureEXT)
}

#[inline(never)]
fn hand_to_dump() {
    with_pipeline(Pipeline::dump_stream);
}

#[cold]
fn record_slowly(op: Op, length: usize, write: &dyn Fn(words::WordWriter)) -> bool {
    let record = |pipeline: &mut Pipeline| {
        fault_point!("record");
        pipeline.make_space(op);
        write(words::WordWriter(pipeline.recorder.stream.push(op, length)));
        if op == Op::NewList || op == Op::EndList {
            pipeline.suspend_if_list_has_ended();
        }
    };
    if is_seen_while_suspended(op) {
        with_context(|context| context.before_naming(op, write));
    }
    with_pipeline(record).is_some()
}

/// Replays what must come before a call that is not recorded. `None` is a function that is not in
/// the table.
pub fn prepare_for(op: Option<Op>) {
    match op.map_or(Effect::Unknown, |op| op.spec().effect) {
        Effect::None => None,
        Effect::Flush => with_context(Context::before_flush),
        effect @ Effect::ReadsPixels => {
            with_context(Context::before_reading);
            with_pipeline(|pipeline| pipeline.before_forwarding(effect))
        }
        effect => with_pipeline(|pipeline| pipeline.before_forwarding(effect)),
    };
}

/// The same for a call whose arguments we do not know.
pub fn before_forwarding(op: Option<Op>) {
    if let Some(op) = op.filter(|_| is_dumping()) {
        note_call(op, &[]);
    }
    prepare_for(op);
}

#[inline]
pub fn is_dumping() -> bool {
    crate::dump::is_running()
}

/// Lists a call that is not recorded in the dump.
pub fn note_call(op: Op, arguments: &[u64]) {
    with_pipeline(|pipeline| pipeline.dump_call(op, arguments));
}
