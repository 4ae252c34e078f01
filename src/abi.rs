//! What the entry points in `gl_exports` call.

use crate::context::Context;
use crate::context::current::{with_context, with_fast_path_stream, with_pipeline, with_stream};
use crate::gl::table::Effect;
use crate::pipeline::Pipeline;
use crate::record::Stream;

pub use crate::context::registry;
pub use crate::gl::table::{FUNCTION_COUNT, Op};
pub use crate::gl::{drawable, loader, signature, words};
pub use crate::os::memory::Allocator;

include!(concat!(env!("OUT_DIR"), "/exports.rs"));

/// The functions that the generated entry points hand their calls to.
pub mod hooks {
    pub use super::rect;
    pub use crate::context::hooks::*;
}

/// What [`try_fast_path`] did with a call, or leaves to its caller.
pub enum FastPath {
    Recorded,
    /// The caller must forward the call to this function of the driver's.
    Forward(*const ()),
    /// The call needs [`record`].
    Missed,
}

/// Handles the common calls of a `glBegin` block as [`record`] would, but makes no function call.
///
/// # Safety
/// `write` must write all the arguments of `op`, and after them all that its pointer points to.
#[inline(always)]
pub unsafe fn try_fast_path(op: Op, length: usize, write: impl Fn(words::WordWriter)) -> FastPath {
    let append = |stream: &mut Stream| {
        if !is_watched(op, stream)
            && let Some(space) = stream.try_push(op, length)
        {
            write(words::WordWriter(space));
            return Some(FastPath::Recorded);
        }
        stream.is_closed().then(|| loader::found(op))?.map(FastPath::Forward)
    };
    if !op.spec().family.is_part_of_block() || is_due_in_dump(op) {
        return FastPath::Missed;
    }
    with_fast_path_stream(append).flatten().unwrap_or(FastPath::Missed)
}

/// Appends a call with `length` words of arguments. Returns false if the caller must forward the
/// call instead.
///
/// # Safety
/// `write` must write all the arguments of `op`, and after them all that its pointer points to.
#[inline(always)]
pub unsafe fn record(op: Op, length: usize, write: impl Fn(words::WordWriter) + Copy) -> bool {
    // `append` returns whether the call was recorded, or `None` if it needs the slow path.
    let append = |stream: &mut Stream| {
        if op != Op::EndList
            && !is_watched(op, stream)
            && let Some(space) = stream.try_push(op, length)
        {
            write(words::WordWriter(space));
            return Some(true);
        }
        (stream.is_closed() && !is_seen_while_suspended(op)).then_some(false)
    };
    // The slow path borrows a copy of `write`, so that the fast path can keep it in registers.
    let is_recorded = with_stream(append)
        .unwrap_or(Some(false))
        .unwrap_or_else(|| record_slowly(op, length, &{ write }));
    if is_due_in_dump(op) {
        hand_to_dump();
    }
    if op == Op::Clear && !is_recorded {
        registry::warn_if_bypassed();
    }
    is_recorded
}

/// The hook for the forms of `glRect` that take two pointers.
///
/// # Safety
/// `first` and `second` must each point to two readable values.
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

/// Whether the dump must have this call at once, since the program may crash before its next sync
/// point. Vertices are too many for that, and wait for `glEnd`.
#[inline(always)]
fn is_due_in_dump(op: Op) -> bool {
    (op == Op::End || !op.spec().family.is_part_of_block()) && is_dumping()
}

#[inline(always)]
fn is_watched(op: Op, stream: &Stream) -> bool {
    !op.spec().family.is_per_vertex() && stream.is_watched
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
        if is_watched(op, &pipeline.recorder.stream) {
            pipeline.after_recording(op);
        }
        if op == Op::NewList || op == Op::EndList {
            pipeline.suspend_if_list_has_ended();
        }
    };
    if is_seen_while_suspended(op) {
        with_context(|context| context.before_naming(op, write));
    }
    with_pipeline(record).is_some()
}

/// Replays what must come before a call that is not recorded. `op` is `None` for a function that is
/// not in the table.
pub fn prepare_for(op: Option<Op>) {
    match op.map_or(Effect::Unknown, |op| op.spec().effect) {
        Effect::None => None,
        Effect::Flush => with_context(Context::before_flush),
        effect @ Effect::SetsCallback => {
            with_context(|context| context.pipeline.report_errors_at_once());
            with_pipeline(|pipeline| pipeline.before_forwarding(effect))
        }
        effect => with_pipeline(|pipeline| pipeline.before_forwarding(effect)),
    };
}

#[inline]
pub fn is_dumping() -> bool {
    crate::dump::is_running()
}

/// Lists an unrecorded call in the dump.
///
/// # Safety
/// `arguments` must be those of a call of `op`, whose pointers the driver can read.
pub unsafe fn note_call(op: Op, arguments: &[u64]) {
    // SAFETY: the caller's contract.
    with_pipeline(|pipeline| unsafe { pipeline.dump_call(op, arguments) });
}

/// Lists a call as [`note_call`] does. `next` gives each argument in turn, for its type.
///
/// # Safety
/// `next` must give the arguments of a call of `op`, whose pointers the driver can read.
#[cold]
pub unsafe fn note_forwarded_call(op: Op, next: &mut dyn FnMut(signature::Type) -> u64) {
    with_pipeline(|pipeline| {
        let parameters = op.signature().unwrap_or_default();
        let arguments: Vec<_> = parameters.iter().map(|it| next(it.kind)).collect();
        // SAFETY: the caller's contract.
        unsafe { pipeline.dump_call(op, &arguments) }
    });
}
