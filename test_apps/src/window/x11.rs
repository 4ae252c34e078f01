//! A bare X11 window, which lasts as long as its connection.

use std::ffi::{CStr, c_void};
use std::{mem, ptr};

use x11_dl::xlib::{self, Display, XSetWindowAttributes, XVisualInfo, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;

use crate::view::{Rect, SIZE};
use crate::{loader, report};

pub struct Connection {
    xlib: Xlib,
    display: *mut Display,
}

#[derive(PartialEq)]
pub enum Event {
    Expose,
    Key(String),
}

impl Connection {
    pub fn open() -> Self {
        let xlib = Xlib::open().expect("libX11");
        // SAFETY: a null name stands for $DISPLAY.
        let display = unsafe { (xlib.XOpenDisplay)(ptr::null()) };
        assert!(!display.is_null(), "cannot open the X display");
        Self { xlib, display }
    }

    pub fn close(self) {
        // SAFETY: the display is open, and its handle is given up here.
        unsafe { (self.xlib.XCloseDisplay)(self.display) };
    }

    /// Destroys a window through Xlib, which `x11_dl` finds with `dlsym`.
    pub fn destroy_window(&self, window: xlib::Window) {
        // SAFETY: the display is open.
        unsafe {
            (self.xlib.XDestroyWindow)(self.display, window);
            (self.xlib.XSync)(self.display, xlib::False);
        }
    }

    /// Destroys a window through XCB, which is found as the linker would find it.
    pub fn destroy_window_by_xcb(&self, window: xlib::Window) {
        type Destroy = unsafe extern "C" fn(*mut c_void, u32) -> u32;
        let bridge = Xlib_xcb::open().expect("libX11-xcb");
        // SAFETY: the display is open, and this is the function's type.
        unsafe {
            let destroy: Destroy = loader::as_function(libc::dlsym(
                libc::RTLD_DEFAULT,
                c"xcb_destroy_window".as_ptr(),
            ));
            destroy((bridge.XGetXCBConnection)(self.display), window as u32);
            (self.xlib.XSync)(self.display, xlib::False);
        }
    }

    pub fn display(&self) -> *mut Display {
        self.display
    }

    /// Maps a window with this visual, or with the screen's own.
    pub fn create_window(&self, visual: Option<&XVisualInfo>) -> xlib::Window {
        let (xlib, display, size) = (&self.xlib, self.display, SIZE as u32);
        // SAFETY: the display is open, the visual belongs to it, and zeroes are valid attributes.
        unsafe {
            let (depth, visual) = match visual {
                Some(info) => (info.depth, info.visual),
                None => (xlib::CopyFromParent, (xlib.XDefaultVisual)(display, 0)),
            };
            let root = (xlib.XDefaultRootWindow)(display);
            let colormap = (xlib.XCreateColormap)(display, root, visual, xlib::AllocNone);
            let mut set = XSetWindowAttributes { colormap, ..mem::zeroed() };
            // The window keeps its pixels while that of another app covers it.
            set.backing_store = xlib::Always;
            let (class, mask) = (
                xlib::InputOutput as u32,
                xlib::CWColormap | xlib::CWBorderPixel | xlib::CWBackingStore,
            );
            let window = (xlib.XCreateWindow)(
                display, root, 0, 0, size, size, 0, depth, class, visual, mask, &mut set,
            );
            (xlib.XMapWindow)(display, window);
            (xlib.XSync)(display, xlib::False);
            window
        }
    }

    pub fn resize(&self, window: xlib::Window, side: i32) {
        // SAFETY: the display is open.
        unsafe {
            (self.xlib.XResizeWindow)(self.display, window, side as u32, side as u32);
            (self.xlib.XSync)(self.display, xlib::False);
        }
    }

    /// Saves what the server shows in the window, with no call to GL.
    pub fn save_screen(&self, window: xlib::Window) {
        let (xlib, size) = (&self.xlib, SIZE as u32);
        // SAFETY: the display is open, and the image is read within its size before it is freed.
        unsafe {
            let image = (xlib.XGetImage)(self.display, window, 0, 0, size, size, !0, xlib::ZPixmap);
            assert!(!image.is_null(), "cannot read the window");
            let rgb = Rect::WINDOW.pixels().flat_map(|at| {
                let pixel = (xlib.XGetPixel)(image, at.x as i32, SIZE - 1 - at.y as i32);
                [16, 8, 0].map(|shift| (pixel >> shift) as u8)
            });
            report::save_pixels(&Vec::from_iter(rgb));
            (xlib.XDestroyImage)(image);
        }
    }

    /// With `grabs`, no other window gets any key.
    pub fn listen(&self, window: xlib::Window, grabs: bool) {
        let (xlib, free) = (&self.xlib, xlib::GrabModeAsync);
        // SAFETY: the display is open.
        unsafe {
            (xlib.XSelectInput)(self.display, window, xlib::KeyPressMask | xlib::ExposureMask);
            if grabs {
                (xlib.XGrabKeyboard)(
                    self.display,
                    window,
                    xlib::False,
                    free,
                    free,
                    xlib::CurrentTime,
                );
            }
            (xlib.XSync)(self.display, xlib::False);
        }
    }

    /// Does not wait for any.
    pub fn events(&self) -> Vec<Event> {
        let (xlib, mut events) = (&self.xlib, Vec::new());
        // SAFETY: the display is open, an event is plain data, and the name of a key is a C string.
        unsafe {
            while (xlib.XPending)(self.display) > 0 {
                let mut event: xlib::XEvent = mem::zeroed();
                (xlib.XNextEvent)(self.display, &mut event);
                if event.type_ == xlib::Expose {
                    events.push(Event::Expose);
                } else if event.type_ == xlib::KeyPress {
                    let name = (xlib.XKeysymToString)((xlib.XLookupKeysym)(&mut event.key, 0));
                    let name = name.as_ref().map(|name| CStr::from_ptr(name).to_string_lossy());
                    events.push(Event::Key(name.unwrap_or_default().into()));
                }
            }
        }
        events
    }

    pub fn load_font(&self, name: &CStr) -> xlib::Font {
        // SAFETY: the display is open, and the name ends in a zero.
        unsafe { (self.xlib.XLoadFont)(self.display, name.as_ptr()) }
    }
}
