//! What the entry points in `gl_exports` call.

use crate::context::Context;
use crate::context::current::{with_any_context, with_context, with_fast_path_stream, with_stream};
pub use crate::context::{hooks, registry};
use crate::gl::table::Effect;
pub use crate::gl::table::{FUNCTION_COUNT, Op};
pub use crate::gl::{drawable, loader, words};
use crate::record::Stream;

include!(concat!(env!("OUT_DIR"), "/exports.rs"));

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
        Some(room) => {
            write(words::WordWriter(room));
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
            && let Some(room) = stream.try_push(op, length)
        {
            write(words::WordWriter(room));
            return Some(true);
        }
        (stream.is_closed() && !may_wake(op)).then_some(false)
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

/// The program may die before its next sync point. Vertices are too many, and wait for `glEnd`.
#[inline(always)]
fn is_due_in_dump(op: Op) -> bool {
    (op == Op::End || !op.spec().family.is_part_of_block()) && is_dumping()
}

#[inline(always)]
fn may_wake(op: Op) -> bool {
    matches!(op, Op::NewList | Op::BindTexture | Op::BindTextureEXT)
}

#[inline(never)]
fn hand_to_dump() {
    with_context(Context::dump_stream);
}

#[cold]
fn record_slowly(op: Op, length: usize, write: &dyn Fn(words::WordWriter)) -> bool {
    let record = |context: &mut Context| {
        fault_point!("record");
        context.make_room(op);
        write(words::WordWriter(context.stream.push(op, length)));
        if op == Op::NewList || op == Op::EndList {
            context.sleep_unless_listing();
        }
    };
    if may_wake(op) {
        with_any_context(|context| context.stir_for(op, write));
    }
    with_context(record).is_some()
}

/// Replays what must come before a call that is not recorded. `None` is a function that is not in
/// the table.
pub fn prepare_for(op: Option<Op>) {
    match op.map_or(Effect::Unknown, |op| op.spec().effect) {
        Effect::None => None,
        Effect::Flush => with_any_context(Context::flush),
        effect @ Effect::ReadsPixels => {
            with_any_context(Context::before_reading);
            with_context(|context| context.before_forwarding(effect))
        }
        effect => with_context(|context| context.before_forwarding(effect)),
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
    with_context(|context| context.dump_call(op, arguments));
}
