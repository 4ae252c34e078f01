//! A window with a GLX context of its own.

pub mod egl;
pub mod glx;
pub mod x11;

use std::ffi::{CStr, c_int};
use std::{mem, ptr};

use x11_dl::glx::{GLX_DEPTH_SIZE, GLX_DOUBLEBUFFER, GLX_RED_SIZE, GLX_RGBA, GLX_STENCIL_SIZE};
use x11_dl::xlib::{Font, True, XID, XVisualInfo};

use crate::report;
use glx::Glx;
use x11::Connection;

const SIZES: [c_int; 6] = [GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 8];

pub struct Window {
    glx: Glx,
    connection: Connection,
    visual: &'static XVisualInfo,
    id: XID,
    context: glx::Context,
}

// SAFETY: Xlib and GLX let any thread use a display and a context, one thread at a time.
unsafe impl Send for Window {}

/// A context that its window is not using.
pub struct SpareContext(glx::Context);

impl Window {
    /// Opens a double-buffered window through the linked GLX, and makes its context current.
    pub fn open() -> Self {
        Self::open_with(Glx::linked())
    }

    pub fn open_with(glx: Glx) -> Self {
        Self::open_as(glx, &[GLX_DOUBLEBUFFER])
    }

    pub fn open_single_buffered() -> Self {
        Self::open_as(Glx::linked(), &[])
    }

    pub fn open_with_accumulation() -> Self {
        Self::open_as(Glx::linked(), &[GLX_DOUBLEBUFFER, x11_dl::glx::GLX_ACCUM_RED_SIZE, 16])
    }

    fn open_as(glx: Glx, flags: &[c_int]) -> Self {
        let connection = Connection::open();
        let display = connection.display();
        let wanted = [&SIZES[..], flags, &[GLX_RGBA, 0]].concat();
        // SAFETY: the display is open, the list ends in zero, and the visual is never freed.
        let visual = unsafe { (glx.glXChooseVisual)(display, 0, wanted.as_ptr()).as_ref() };
        let visual = visual.expect("a visual with depth and stencil");
        let id = connection.create_window(Some(visual));
        let mut window = Self { glx, connection, visual, id, context: ptr::null_mut() };
        window.exchange_context(window.create_context());
        window
    }

    pub fn create_context(&self) -> SpareContext {
        self.create_context_sharing(ptr::null_mut())
    }

    /// It shares objects with the context in use.
    pub fn create_shared_context(&self) -> SpareContext {
        self.create_context_sharing(self.context)
    }

    fn create_context_sharing(&self, other: glx::Context) -> SpareContext {
        let display = self.connection.display();
        // SAFETY: the visual belongs to the display, and so does the other context if there is one.
        let context = unsafe { (self.glx.glXCreateContext)(display, self.visual, other, True) };
        assert!(!context.is_null(), "cannot create a GLX context");
        SpareContext(context)
    }

    pub fn create_core_context(&self) -> SpareContext {
        let wanted = [&SIZES[..], &[GLX_DOUBLEBUFFER, True, 0]].concat();
        // SAFETY: the display is open, and the list ends in zero.
        SpareContext(unsafe { glx::create_core_context(self.connection.display(), &wanted) })
    }

    /// Makes the new context current, and gives back the old.
    pub fn exchange_context(&mut self, new: SpareContext) -> SpareContext {
        let old = mem::replace(&mut self.context, new.0);
        self.make_current();
        SpareContext(old)
    }

    pub fn destroy_context(&self, context: SpareContext) {
        // SAFETY: the context exists, and its handle is given up here.
        unsafe { (self.glx.glXDestroyContext)(self.connection.display(), context.0) };
    }

    /// GLX lets the context go on working until it is no longer current.
    ///
    /// # Safety
    /// It must not be made current, shared or destroyed again.
    pub unsafe fn destroy_current_context(&self) {
        self.destroy_context(SpareContext(self.context));
    }

    pub fn make_current(&self) {
        let display = self.connection.display();
        // SAFETY: the display is open, and the context exists.
        let done = unsafe { (self.glx.glXMakeCurrent)(display, self.id, self.context) };
        assert_eq!(done, True, "cannot make the context current");
    }

    /// Leaves this thread with no current context.
    pub fn release(&self) {
        // SAFETY: the display is open.
        unsafe { (self.glx.glXMakeCurrent)(self.connection.display(), 0, ptr::null_mut()) };
    }

    /// Destroys the context and closes the display, which ends the driver's threads.
    pub fn close(self) {
        self.release();
        self.destroy_context(SpareContext(self.context));
        self.connection.close();
    }

    /// Destroys the X window, and leaves the context current.
    pub fn destroy(&self, by_xcb: bool) {
        match by_xcb {
            true => self.connection.destroy_window_by_xcb(self.id),
            false => self.connection.destroy_window(self.id),
        }
    }

    pub fn swap(&self) {
        // SAFETY: the display is open.
        unsafe { (self.glx.glXSwapBuffers)(self.connection.display(), self.id) };
    }

    pub fn resize(&self, side: i32) {
        self.connection.resize(self.id, side);
    }

    /// Saves the frame, then swaps.
    pub fn present(&self) {
        report::save_frame();
        self.swap();
    }

    /// Saves what the user sees, with no call to GL.
    pub fn save_screen(&self) {
        self.connection.save_screen(self.id);
    }

    pub fn listen(&self, grabs: bool) {
        self.connection.listen(self.id, grabs);
    }

    pub fn events(&self) -> Vec<x11::Event> {
        self.connection.events()
    }

    pub fn load_font(&self, name: &CStr) -> Font {
        self.connection.load_font(name)
    }
}
