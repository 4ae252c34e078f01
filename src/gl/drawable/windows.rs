//! The drawable, from WGL.

use std::mem::transmute;

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::{HDC, WindowFromDC};
use windows_sys::Win32::UI::WindowsAndMessaging::GetClientRect;

use crate::gl::table::Op;
use crate::gl::{Gl, loader};

/// The interface for querying a context's drawable, which may change between queries.
#[derive(Clone, Copy)]
pub struct Drawable;

impl Drawable {
    pub fn of(_current: Gl) -> Self {
        Self
    }

    /// The window's handle, or `None` for a pixel buffer or a bitmap.
    fn handle(self) -> Option<HWND> {
        type GetCurrentDc = unsafe extern "system" fn() -> HDC;
        // SAFETY: this is the function's signature, and `WindowFromDC` checks its handle.
        let window = unsafe {
            WindowFromDC(transmute::<*const (), GetCurrentDc>(loader::real(Op::wglGetCurrentDC))())
        };
        (!window.is_null()).then_some(window)
    }

    pub fn size(self) -> Option<[u32; 2]> {
        let mut area = RECT::default();
        // SAFETY: `GetClientRect` checks the handle, and writes only the struct.
        unsafe { GetClientRect(self.handle()?, &mut area) };
        let size = [area.right, area.bottom].map(|side| side.max(0) as u32);
        (!size.contains(&0)).then_some(size)
    }

    /// The window's handle, of which only the low 32 bits are significant.
    pub fn window(self) -> Option<u32> {
        Some(self.handle()?.addr() as u32)
    }
}
