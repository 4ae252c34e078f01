//! An EGL context on a native window.

use std::ffi::c_void;
use std::ptr;

use super::x11::Connection;

type Handle = *mut c_void;

const EGL_RED_SIZE: i32 = 0x3024;
const EGL_DEPTH_SIZE: i32 = 0x3025;
const EGL_NONE: i32 = 0x3038;
const EGL_RENDERABLE_TYPE: i32 = 0x3040;
const EGL_CONTEXT_MAJOR_VERSION: i32 = 0x3098;
const EGL_CONTEXT_MINOR_VERSION: i32 = 0x30fb;
const EGL_OPENGL_ES_BIT: i32 = 0x0001;
const EGL_OPENGL_ES2_BIT: i32 = 0x0004;
const EGL_OPENGL_BIT: i32 = 0x0008;
const EGL_OPENGL_ES_API: u32 = 0x30a0;
const EGL_OPENGL_API: u32 = 0x30a2;

unsafe extern "C" {
    fn eglGetDisplay(native: Handle) -> Handle;
    fn eglInitialize(display: Handle, major: *mut i32, minor: *mut i32) -> u32;
    fn eglBindAPI(api: u32) -> u32;
    fn eglChooseConfig(
        display: Handle,
        wanted: *const i32,
        configs: *mut Handle,
        room: i32,
        found: *mut i32,
    ) -> u32;
    fn eglCreateWindowSurface(
        display: Handle,
        config: Handle,
        window: usize,
        with: *const i32,
    ) -> Handle;
    fn eglCreateContext(display: Handle, config: Handle, share: Handle, with: *const i32)
    -> Handle;
    fn eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) -> u32;
    fn eglSwapInterval(display: Handle, interval: i32) -> u32;
    fn eglSwapBuffers(display: Handle, surface: Handle) -> u32;
    fn eglTerminate(display: Handle) -> u32;
}

#[derive(Clone, Copy)]
pub enum Api {
    Legacy,
    Core,
    Es1,
    Es2,
}

pub struct Surface {
    display: Handle,
    config: Handle,
    surface: Handle,
}

impl Surface {
    /// Makes a context, and makes it current.
    ///
    /// # Safety
    /// The native display and its window must outlast the surface.
    pub unsafe fn new(native_display: *mut c_void, window: usize, api: Api) -> Self {
        let (api, renderable, major, minor) = match api {
            Api::Legacy => (EGL_OPENGL_API, EGL_OPENGL_BIT, 1, 0),
            // From 3.2 on, the profile is core unless another is asked for.
            Api::Core => (EGL_OPENGL_API, EGL_OPENGL_BIT, 3, 3),
            Api::Es1 => (EGL_OPENGL_ES_API, EGL_OPENGL_ES_BIT, 1, 0),
            Api::Es2 => (EGL_OPENGL_ES_API, EGL_OPENGL_ES2_BIT, 2, 0),
        };
        let wanted =
            [EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_RENDERABLE_TYPE, renderable, EGL_NONE];
        let version =
            [EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor, EGL_NONE];
        let (mut config, mut found) = (ptr::null_mut(), 0);
        // SAFETY: the caller's contract; EGL checks its own handles, and the lists end in EGL_NONE.
        unsafe {
            let display = eglGetDisplay(native_display);
            assert_eq!(
                eglInitialize(display, ptr::null_mut(), ptr::null_mut()),
                1,
                "no EGL display"
            );
            eglBindAPI(api);
            eglChooseConfig(display, wanted.as_ptr(), &mut config, 1, &mut found);
            assert_eq!(found, 1, "no EGL config");
            let surface = eglCreateWindowSurface(display, config, window, ptr::null());
            let context = eglCreateContext(display, config, ptr::null_mut(), version.as_ptr());
            assert_eq!(eglMakeCurrent(display, surface, surface, context), 1, "no EGL context");
            // Else a swap waits for a compositor to show the frame before.
            eglSwapInterval(display, 0);
            Self { display, config, surface }
        }
    }

    /// Changes to a new context, which is current with no surface before it gets this one.
    pub fn start_again_with_no_surface(&self) {
        let (display, none) = (self.display, ptr::null_mut());
        // SAFETY: EGL checks its own handles.
        unsafe {
            let context = eglCreateContext(display, self.config, none, ptr::null());
            for surface in [none, self.surface] {
                assert_eq!(eglMakeCurrent(display, surface, surface, context), 1);
            }
        }
    }

    pub fn swap(&self) -> u32 {
        // SAFETY: EGL checks its own handles.
        unsafe { eglSwapBuffers(self.display, self.surface) }
    }

    pub fn terminate(self) -> u32 {
        // SAFETY: EGL checks its own handles.
        unsafe { eglTerminate(self.display) }
    }
}

/// An X11 window with an EGL context.
pub struct EglWindow {
    pub surface: Surface,
    connection: Connection,
    id: x11_dl::xlib::Window,
}

impl EglWindow {
    pub fn open(api: Api) -> Self {
        let connection = Connection::open();
        let id = connection.create_window(None);
        // SAFETY: the display and the window last as long as the process.
        let surface = unsafe { Surface::new(connection.display().cast(), id as usize, api) };
        Self { surface, connection, id }
    }

    /// Saves what the user sees, with no call to GL.
    pub fn save_screen(&self) {
        self.connection.save_screen(self.id);
    }
}
