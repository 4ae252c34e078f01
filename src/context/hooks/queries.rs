//! The hooks for queries that our own state may answer.

use crate::context::current::with_pipeline;
use crate::pipeline::Answer;
use crate::state::ValueKind::{self, Color, Integers, Matrix, Switch};

/// Answers a query, or forwards it. `convert` gives a number as the function would.
///
/// # Safety
/// `values` must have room for the variable, as it must for the driver.
unsafe fn get<T: Copy + Into<f64>>(
    forward: impl FnOnce(),
    (variable, values): (u32, *mut T),
    kinds: &[ValueKind],
    convert: fn(f64) -> T,
) {
    // A driver may put up with a null pointer.
    let kinds = if values.is_null() { &[] } else { kinds };
    match with_pipeline(|pipeline| pipeline.before_query(variable, kinds)) {
        Some(Answer::Ours(value)) => {
            for (at, &number) in value.numbers().iter().enumerate() {
                // SAFETY: the caller's contract.
                unsafe { values.add(at).write_unaligned(convert(number)) };
            }
        }
        Some(Answer::Compared(value)) => {
            forward();
            let (mut ours, mut drivers, count) = ([0.0; 16], [0.0; 16], value.numbers().len());
            for (at, &number) in value.numbers().iter().enumerate() {
                // SAFETY: the caller's contract, and the driver has filled the room.
                drivers[at] = unsafe { values.add(at).read_unaligned() }.into();
                ours[at] = convert(number).into();
            }
            with_pipeline(|it| {
                it.confirm_answer(variable, value.kind, [&ours[..count], &drivers[..count]])
            });
        }
        Some(Answer::Drivers) | None => forward(),
    }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn get_booleanv(forward: impl FnOnce(), variable: u32, values: *mut u8) {
    // SAFETY: the caller's contract.
    unsafe { get(forward, (variable, values), &[Switch, Integers], |it| (it != 0.0).into()) }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn get_integerv(forward: impl FnOnce(), variable: u32, values: *mut i32) {
    // SAFETY: the caller's contract.
    unsafe { get(forward, (variable, values), &[Switch, Integers], |it| it as i64 as i32) }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn get_floatv(forward: impl FnOnce(), variable: u32, values: *mut f32) {
    // SAFETY: the caller's contract.
    unsafe { get(forward, (variable, values), &[Switch, Integers, Color, Matrix], |it| it as f32) }
}

/// # Safety
/// The GL function's contract.
pub unsafe fn get_doublev(forward: impl FnOnce(), variable: u32, values: *mut f64) {
    // SAFETY: the caller's contract.
    unsafe { get(forward, (variable, values), &[Switch, Integers, Color, Matrix], |it| it) }
}

pub fn is_enabled(forward: impl FnOnce() -> u8, switch: u32) -> u8 {
    let mut is_on = 0;
    let place = &raw mut is_on;
    // SAFETY: a switch has one value, and nothing else uses the place meanwhile.
    unsafe { get(|| *place = forward(), (switch, place), &[Switch], |it| it as u8) };
    is_on
}
