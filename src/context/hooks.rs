//! The GL calls that need more than recording or forwarding. Each takes the call to the driver as
//! `forward`, and then the GL function's own arguments. An `unsafe` one has that function's
//! contract: its pointers must be valid for the driver to read.

use std::ffi::CStr;
use std::slice;

use super::Context;
pub use super::arrays::*;
use super::current::{self, with_any_context, with_context};
use crate::dump::Event;
use crate::gl::table::Op;
use crate::gl::{self};
use crate::host::{IS_LEGACY, legacy};
use crate::record::{Command, LARGEST_BYTES, Region};

/// A call whose pointer is to an amount of memory that its other arguments decide.
///
/// # Safety
/// The GL function's contract.
pub unsafe fn record_with_memory(op: Op, scalars: &[u32], pointer: *const u8) -> bool {
    let recorded = with_context(|context| {
        let call = Command::from_scalars(op, scalars);
        // Reading the pixel-store settings must not overtake a pending `glEnd`.
        let may_ask = !call.spec.extent.is_unpacked() || context.before_client_call();
        let region = may_ask
            .then(|| Region::of(&call, || context.client.unpack(context.gl)))
            .flatten()
            .filter(|region| region.bytes() <= LARGEST_BYTES);
        let is_blank = pointer.is_null() && call.may_be_blank();
        match region {
            Some(region) if is_blank || !pointer.is_null() || region.bytes() == 0 => {
                context.make_room(op);
                // SAFETY: the driver would read the same region.
                unsafe {
                    if is_blank { Region::EMPTY } else { region }.record(
                        &mut context.stream,
                        op,
                        scalars,
                        pointer,
                    )
                };
                context.dump_stream();
                true
            }
            _ => {
                context.sync();
                context.stream.push_executed(op, scalars);
                context.sync();
                false
            }
        }
    });
    recorded.unwrap_or(false)
}

/// While nothing that is pending can fail, the driver's answer is right without a replay. So a
/// program that checks after every call still gets the picture of one that does not.
pub fn get_error(forward: impl FnOnce() -> u32) -> u32 {
    with_context(|context| {
        context.catch_up();
        let reader = &context.reader;
        if reader.may_fail || reader.state.inside_begin || reader.driver_is_inside_begin() {
            context.sync();
        }
    });
    forward()
}

pub fn flush(forward: impl FnOnce()) {
    with_any_context(Context::flush);
    forward();
    with_any_context(Context::after_swap);
}

pub use self::flush as finish;

pub fn get_string(forward: impl FnOnce() -> *const u8, name: u32) -> *const u8 {
    with_context(Context::sync);
    let real = forward();
    if real.is_null() || current::has_fixed_function() != Some(true) || !*IS_LEGACY {
        return real;
    }
    // SAFETY: the driver returns a C string.
    let text = unsafe { CStr::from_ptr(real.cast()) }.to_string_lossy();
    legacy::disguise(name, &text).map_or(real, |text| text.as_ptr().cast())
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
        crate::abi::record(Op::Rectd, 8, |mut out| out.put::<[[f64; 2]; 2]>(corners))
    };
    if !recorded {
        forward();
    }
}

pub fn is_texture(forward: impl FnOnce() -> u8, name: u32) -> u8 {
    let is_ours = with_context(|context| {
        context.sync();
        context.shared.lock().painter.owns_texture(name)
    });
    forward() & u8::from(is_ours != Some(true))
}

/// # Safety
/// The GL function's contract.
pub unsafe fn counted<'a, T>(first: *const T, count: i32) -> &'a [T] {
    match usize::try_from(count) {
        // SAFETY: the caller's contract.
        Ok(count) if !first.is_null() && first.is_aligned() => unsafe {
            slice::from_raw_parts(first, count)
        },
        _ => &[],
    }
}

/// False if the call that follows is an error, and will do nothing.
fn sync_outside_begin(context: &mut Context) -> bool {
    if context.is_awake() {
        context.sync();
    }
    !context.reader.state.inside_begin
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_textures(forward: impl FnOnce(), count: i32, names: *const u32) {
    // SAFETY: the caller's contract.
    let names = unsafe { counted(names, count) };
    with_any_context(|context| context.forget_textures(names));
    forward();
}

pub fn delete_lists(forward: impl FnOnce(), first: u32, count: i32) {
    with_any_context(|context| context.forget_lists(first, count.max(0) as u32));
    forward();
}

impl Context {
    /// False if the driver will not delete them.
    pub fn forget_textures(&mut self, names: &[u32]) -> bool {
        let is_valid = sync_outside_begin(self);
        for names in names.chunks(1 << 16).filter(|_| is_valid) {
            self.dump_event(Event::DeleteTextures(names));
            let shared = &mut *self.shared.lock();
            for &name in names.iter().filter(|&&name| name != 0) {
                shared.painter.yield_texture(self.gl, name);
                shared.objects.textures.delete(name);
                self.reader.forget_texture(name);
            }
        }
        is_valid
    }

    /// False if the driver will not delete them.
    pub fn forget_lists(&mut self, first: u32, count: u32) -> bool {
        let is_valid = sync_outside_begin(self);
        if is_valid {
            self.dump_event(Event::DeleteLists { first, count });
            self.shared.lock().objects.lists.delete(first, count);
        }
        is_valid
    }
}

pub fn is_buffer(forward: impl FnOnce() -> u8, name: u32) -> u8 {
    let is_ours = with_context(|context| {
        context.before_client_call();
        context.shared.lock().painter.owns_buffer(name)
    });
    forward() & u8::from(is_ours != Some(true))
}

pub fn bind_buffer(forward: impl FnOnce(), target: u32, name: u32) {
    with_context(|context| {
        context.before_client_call();
        context.client.bind_buffer(target, name);
        let shared = &mut *context.shared.lock();
        shared.painter.yield_buffer(context.gl, name);
        // Bound anywhere else, the driver may write to it.
        if !matches!(target, gl::ARRAY_BUFFER | gl::ELEMENT_ARRAY_BUFFER) {
            shared.buffers.forget(name);
        }
    });
    forward();
}

/// The contents of the buffer on `target` are about to change. `patch` may do the same to our
/// copy; otherwise the copy is dropped.
fn change_buffer(target: u32, patch: impl FnOnce(&mut crate::record::Buffers, u32) -> Option<()>) {
    with_context(|context| {
        if !context.before_client_call() {
            return;
        }
        let arrays = context.client.arrays(context.gl, &context.capabilities);
        let buffers = &mut context.shared.lock().buffers;
        let name = match target {
            gl::ARRAY_BUFFER => arrays.array_buffer,
            gl::ELEMENT_ARRAY_BUFFER => arrays.index_buffer,
            _ => return buffers.forget_all(),
        };
        if patch(buffers, name).is_none() {
            buffers.forget(name);
        }
    });
}

pub fn buffer_data(
    forward: impl FnOnce(),
    target: u32,
    _size: isize,
    _data: *const u8,
    _usage: u32,
) {
    change_buffer(target, |_, _| None);
    forward();
}

/// # Safety
/// The GL function's contract.
pub unsafe fn buffer_sub_data(
    forward: impl FnOnce(),
    target: u32,
    offset: isize,
    size: isize,
    data: *const u8,
) {
    change_buffer(target, |buffers, name| {
        let part = buffers.part(name, offset, size).filter(|_| !data.is_null())?;
        // SAFETY: the caller's contract.
        part.copy_from_slice(unsafe { slice::from_raw_parts(data, part.len()) });
        Some(())
    });
    forward();
}

pub fn map_buffer(forward: impl FnOnce() -> *mut u8, target: u32, _access: u32) -> *mut u8 {
    change_buffer(target, |_, _| None);
    forward()
}

/// # Safety
/// The GL function's contract.
pub unsafe fn delete_buffers(forward: impl FnOnce(), count: i32, names: *const u32) {
    with_context(|context| {
        context.before_client_call();
        context.client.forget();
        let shared = &mut *context.shared.lock();
        // SAFETY: the caller's contract.
        for &name in unsafe { counted(names, count) } {
            shared.buffers.forget(name);
            shared.painter.yield_buffer(context.gl, name);
        }
    });
    forward();
}
