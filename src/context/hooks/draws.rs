//! The hooks for every family of calls that draws from vertex arrays.

use std::iter::once;

use super::counted;
use crate::context::current::with_pipeline;
use crate::pipeline::Pipeline;
use crate::record::{Elements, IndirectCall};

/// Defines a hook for each row. The row's expression records the call on the pipeline, and is false
/// if the call must be forwarded instead. The expression makes the call itself through `$forward`.
macro_rules! draw_hooks {
    ($pipeline:ident, $forward:ident: $($name:ident($($arg:ident: $type:ty),*) = $record:expr;)*) => {$(
        /// # Safety
        /// The GL function's contract.
        #[allow(clippy::too_many_arguments)]
        pub unsafe fn $name(forward: impl Fn(), $($arg: $type),*) {
            #[allow(unused_variables)]
            let $forward = &forward;
            // SAFETY: the caller's contract.
            let record = |$pipeline: &mut Pipeline| unsafe { $record };
            if with_pipeline(record) != Some(true) {
                forward();
            }
        }
    )*};
}

type Pointer = *const u8;

draw_hooks! {
    it, draw:
    array_element(index: i32) = it.record_element(index);

    draw_arrays(mode: u32, first: i32, count: i32)
        = it.record_draws(mode, once(Elements::range(first, count)), draw);
    draw_elements(mode: u32, count: i32, kind: u32, indices: Pointer)
        = it.record_draws(mode, once(indexed(count, kind, indices, 0)), draw);
    draw_elements_base_vertex(mode: u32, count: i32, kind: u32, indices: Pointer, base: i32)
        = it.record_draws(mode, once(indexed(count, kind, indices, base)), draw);

    // The range is not trusted, but a reversed one is an error.
    draw_range_elements(mode: u32, low: u32, high: u32, count: i32, kind: u32, indices: Pointer)
        = it.record_draws(mode, once(indexed(count, kind, indices, 0)).filter(|_| low <= high), draw);
    draw_range_elements_base_vertex(mode: u32, low: u32, high: u32, count: i32, kind: u32, indices: Pointer, base: i32)
        = it.record_draws(mode, once(indexed(count, kind, indices, base)).filter(|_| low <= high), draw);

    multi_draw_arrays(mode: u32, firsts: *const i32, counts: *const i32, draws: i32) = {
        let pairs = counted(firsts, draws).iter().zip(counted(counts, draws));
        it.record_draws(mode, pairs.map(|(&first, &count)| Elements::range(first, count)), draw)
    };
    multi_draw_elements(mode: u32, counts: *const i32, kind: u32, indices: *const Pointer, draws: i32) = {
        let pairs = counted(counts, draws).iter().zip(counted(indices, draws));
        it.record_draws(mode, pairs.map(|(&count, &indices)| indexed(count, kind, indices, 0)), draw)
    };
    multi_draw_elements_base_vertex(mode: u32, counts: *const i32, kind: u32, indices: *const Pointer, draws: i32, bases: *const i32) = {
        let all = counted(counts, draws).iter().zip(counted(indices, draws)).zip(counted(bases, draws));
        it.record_draws(mode, all.map(|((&count, &at), &base)| indexed(count, kind, at, base)), draw)
    };

    // The base instance moves only generic attribute arrays, which we never record.
    draw_arrays_instanced(mode: u32, first: i32, count: i32, instances: i32)
        = it.record_instanced(mode, Elements { instances, ..Elements::range(first, count) }, draw);
    draw_arrays_instanced_base_instance(mode: u32, first: i32, count: i32, instances: i32, _base_instance: u32)
        = it.record_instanced(mode, Elements { instances, ..Elements::range(first, count) }, draw);
    draw_elements_instanced(mode: u32, count: i32, kind: u32, indices: Pointer, instances: i32)
        = it.record_instanced(mode, Elements { instances, ..indexed(count, kind, indices, 0) }, draw);
    draw_elements_instanced_base_instance(mode: u32, count: i32, kind: u32, indices: Pointer, instances: i32, _base_instance: u32)
        = it.record_instanced(mode, Elements { instances, ..indexed(count, kind, indices, 0) }, draw);
    draw_elements_instanced_base_vertex(mode: u32, count: i32, kind: u32, indices: Pointer, instances: i32, base: i32)
        = it.record_instanced(mode, Elements { instances, ..indexed(count, kind, indices, base) }, draw);
    draw_elements_instanced_base_vertex_base_instance(mode: u32, count: i32, kind: u32, indices: Pointer, instances: i32, base: i32, _base_instance: u32)
        = it.record_instanced(mode, Elements { instances, ..indexed(count, kind, indices, base) }, draw);

    draw_arrays_indirect(mode: u32, first: Pointer)
        = it.record_indirect(mode, indirect(None, first, 1, None, 0), draw);
    draw_elements_indirect(mode: u32, kind: u32, first: Pointer)
        = it.record_indirect(mode, indirect(Some(kind), first, 1, None, 0), draw);
    multi_draw_arrays_indirect(mode: u32, first: Pointer, draws: i32, stride: i32)
        = it.record_indirect(mode, indirect(None, first, draws, None, stride), draw);
    multi_draw_elements_indirect(mode: u32, kind: u32, first: Pointer, draws: i32, stride: i32)
        = it.record_indirect(mode, indirect(Some(kind), first, draws, None, stride), draw);
    multi_draw_arrays_indirect_count(mode: u32, first: Pointer, count: isize, most: i32, stride: i32)
        = it.record_indirect(mode, indirect(None, first, most, Some(count), stride), draw);
    multi_draw_elements_indirect_count(mode: u32, kind: u32, first: Pointer, count: isize, most: i32, stride: i32)
        = it.record_indirect(mode, indirect(Some(kind), first, most, Some(count), stride), draw);
}

fn indexed(count: i32, kind: u32, indices: Pointer, base_vertex: i32) -> Elements {
    Elements { base_vertex, ..Elements::indexed(count, kind, indices.expose_provenance()) }
}

fn indirect(
    kind: Option<u32>,
    first: Pointer,
    draws: i32,
    count_offset: Option<isize>,
    stride: i32,
) -> IndirectCall {
    IndirectCall { kind, address: first.expose_provenance(), draws, count_offset, stride }
}
