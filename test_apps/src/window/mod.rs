//! A double-buffered window with a GLX context of its own.

pub mod glx;
pub mod x11;

use std::ptr;

use x11_dl::glx::{GLX_DEPTH_SIZE, GLX_DOUBLEBUFFER, GLX_RED_SIZE, GLX_RGBA, GLX_STENCIL_SIZE};
use x11_dl::xlib::{True, XID};

use crate::report;
use glx::{Context, Glx};
use x11::Connection;

pub struct Window {
    glx: Glx,
    connection: Connection,
    id: XID,
    context: Context,
}

impl Window {
    /// Opens a window through the linked GLX, and makes its context current.
    pub fn open() -> Self {
        Self::open_with(Glx::linked())
    }

    pub fn open_with(glx: Glx) -> Self {
        let connection = Connection::open();
        let display = connection.display();
        let sizes = [GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8];
        let wanted = [&sizes[..], &[GLX_RGBA, GLX_DOUBLEBUFFER, 0]].concat();
        // SAFETY: the display is open, the list ends in zero, and the visual is never freed.
        let visual = unsafe { (glx.glXChooseVisual)(display, 0, wanted.as_ptr()).as_ref() };
        let visual = visual.expect("a visual with depth and stencil");
        let id = connection.create_window(Some(visual));
        // SAFETY: the visual belongs to the display.
        let context = unsafe { (glx.glXCreateContext)(display, visual, ptr::null_mut(), True) };
        assert!(!context.is_null(), "cannot create a GLX context");
        let window = Self { glx, connection, id, context };
        window.make_current();
        window
    }

    pub fn make_current(&self) {
        let display = self.connection.display();
        // SAFETY: the display, window and context are never destroyed.
        let done = unsafe { (self.glx.glXMakeCurrent)(display, self.id, self.context) };
        assert_eq!(done, True, "cannot make the context current");
    }

    pub fn swap(&self) {
        // SAFETY: the display and window are never destroyed.
        unsafe { (self.glx.glXSwapBuffers)(self.connection.display(), self.id) };
    }

    /// Saves the frame, then swaps.
    pub fn present(&self) {
        report::save_frame();
        self.swap();
    }
}
