//! A bare X11 window, which lasts as long as the process.

use std::{mem, ptr};

use x11_dl::xlib::{self, Display, XSetWindowAttributes, XVisualInfo, Xlib};

use crate::view::SIZE;

pub struct Connection {
    xlib: Xlib,
    display: *mut Display,
}

impl Connection {
    pub fn open() -> Self {
        let xlib = Xlib::open().expect("libX11");
        // SAFETY: a null name stands for $DISPLAY.
        let display = unsafe { (xlib.XOpenDisplay)(ptr::null()) };
        assert!(!display.is_null(), "cannot open the X display");
        Self { xlib, display }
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
            let (class, mask) = (xlib::InputOutput as u32, xlib::CWColormap | xlib::CWBorderPixel);
            let window = (xlib.XCreateWindow)(
                display, root, 0, 0, size, size, 0, depth, class, visual, mask, &mut set,
            );
            (xlib.XMapWindow)(display, window);
            (xlib.XSync)(display, xlib::False);
            window
        }
    }
}
