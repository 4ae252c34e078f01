//! The drawable, from GLX or EGL.

use std::collections::BTreeMap;
use std::ffi::{c_ulong, c_void};
use std::mem::transmute;

use parking_lot::Mutex;

use crate::gl::table::Op;
use crate::gl::{Gl, loader};

type Pointer = *mut c_void;

/// `GLX_WIDTH` and `GLX_HEIGHT`.
const GLX_SIZE_ATTRIBUTES: [i32; 2] = [0x801D, 0x801E];
/// `EGL_WIDTH` and `EGL_HEIGHT`.
const EGL_SIZE_ATTRIBUTES: [i32; 2] = [0x3057, 0x3056];
const EGL_DRAW: i32 = 0x3059;
/// The limit on the size of [`WINDOWS`]. We are not told when a surface is destroyed, so a program
/// that keeps making them would grow the table for ever.
const MOST_WINDOWS: usize = 1024;

/// The X window behind each GLX window and EGL surface.
static WINDOWS: Mutex<BTreeMap<usize, u32>> = Mutex::new(BTreeMap::new());

pub fn note_window(surface: usize, window: u32) {
    let mut windows = WINDOWS.lock();
    if windows.len() >= MOST_WINDOWS {
        windows.pop_first();
    }
    windows.insert(surface, window);
}

/// Calls a function of the window system, whose signature is given by the arguments.
macro_rules! call {
    ($name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {{
        let op = Op::named(stringify!($name).as_bytes()).expect("a function of the registry");
        transmute::<*const (), unsafe extern "C" fn($($type),*) -> $result>(loader::real(op))($($argument),*)
    }};
}

/// The interface for querying a context's drawable, which may change between queries.
#[derive(Clone, Copy)]
pub enum Drawable {
    Glx,
    Egl,
}

impl Drawable {
    pub fn of(_current: Gl) -> Self {
        let is_egl = loader::is_in_loaded_library(c"eglGetCurrentContext")
            // SAFETY: this is the function's signature.
            && !unsafe { call!(eglGetCurrentContext() -> Pointer) }.is_null();
        if is_egl { Self::Egl } else { Self::Glx }
    }

    fn handle(self) -> usize {
        // SAFETY: these are the functions' signatures.
        unsafe {
            match self {
                Self::Glx => call!(glXGetCurrentDrawable() -> c_ulong) as usize,
                Self::Egl => call!(eglGetCurrentSurface(EGL_DRAW => i32) -> usize),
            }
        }
    }

    /// The drawable's width and height, at the cost of a round trip to the X server for each. A
    /// destroyed window gives an X error, so call this only where the program itself is using the
    /// window: as it is made current, flushed or shown.
    pub fn size(self) -> Option<[u32; 2]> {
        let handle = Some(self.handle()).filter(|&handle| handle != 0)?;
        let mut size = [0; 2];
        for (axis, side) in size.iter_mut().enumerate() {
            // SAFETY: these are the functions' signatures, and each query writes one integer.
            unsafe {
                match self {
                    Self::Glx => call!(glXQueryDrawable(
                        call!(glXGetCurrentDisplay() -> Pointer) => Pointer,
                        handle => usize, GLX_SIZE_ATTRIBUTES[axis] => i32, side => *mut u32) -> ()),
                    Self::Egl => {
                        _ = call!(eglQuerySurface(
                        call!(eglGetCurrentDisplay() -> Pointer) => Pointer,
                        handle => usize, EGL_SIZE_ATTRIBUTES[axis] => i32, side => *mut u32) -> u32)
                    }
                }
            }
        }
        (!size.contains(&0)).then_some(size)
    }

    /// The X window's id. For a pixel buffer, or under Wayland, the id may not be a window's.
    pub fn window(self) -> Option<u32> {
        let handle = self.handle();
        let plain = matches!(self, Self::Glx).then_some(handle as u32);
        WINDOWS.lock().get(&handle).copied().or(plain).filter(|&window| window != 0)
    }
}
