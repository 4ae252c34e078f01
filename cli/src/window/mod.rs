//! A window, to draw on with OpenGL or to show finished pictures in.

mod events;
#[cfg(unix)]
pub mod linux;

use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use image::RgbaImage;
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::raw_window_handle::{HasDisplayHandle, HasWindowHandle};
use winit::window::{WindowAttributes, WindowId};

use crate::driver::{Canvas, Driver, START_ERROR};
use events::EventQueue;
pub use events::{Button, Event, Key, Pointer};

type NativeWindow = Rc<winit::window::Window>;

/// The connection to the screen. A process can make only one, and it is never closed.
pub struct Display(&'static mut EventLoop<()>);

impl Display {
    pub fn connect() -> Result<Self> {
        let mut builder = EventLoop::builder();
        #[cfg(unix)]
        linux::choose_server(&mut builder)?;
        Ok(Self(Box::leak(Box::new(builder.build().context("cannot open the display")?))))
    }

    /// Opens a window, and makes a context current on it.
    pub fn open_for_drawing(self, title: &str, size: [u16; 2]) -> Result<(Window, Canvas)> {
        // SAFETY: the connection is never closed.
        let driver = unsafe { Driver::for_windows(self.0.display_handle()?.as_raw()) }
            .context(START_ERROR)?;
        let wanted = attributes(title, size);
        #[cfg(unix)]
        let wanted = linux::with_visual(wanted, &driver.config);
        let window = self.create(wanted)?;
        std::mem::forget(window.native.clone());
        // SAFETY: the window has just been made to last until the process ends.
        let canvas = unsafe {
            driver.draw_on_window(window.native.window_handle()?.as_raw(), window.size())
        };
        Ok((window, canvas.context(START_ERROR)?))
    }

    pub fn open_for_pictures(
        self,
        title: &str,
        size: [u16; 2],
    ) -> Result<(Window, PictureSurface)> {
        let window = self.create(attributes(title, size))?;
        let surface = softbuffer::Context::new(window.native.clone())
            .and_then(|context| softbuffer::Surface::new(&context, window.native.clone()));
        Ok((window, PictureSurface(surface.map_err(cannot_show)?)))
    }

    fn create(self, wanted: WindowAttributes) -> Result<Window> {
        let mut handler =
            Handler { wanted: Some(wanted), made: None, queue: EventQueue::default() };
        let native = loop {
            self.0.pump_app_events(Some(Duration::ZERO), &mut handler);
            if let Some(made) = handler.made.take() {
                break Rc::new(made.context("cannot open a window")?);
            }
        };
        handler.queue.size = events::size_in_pixels(native.inner_size());
        #[cfg(unix)]
        linux::focus_without_manager(&native);
        Ok(Window { display: self, native, handler })
    }
}

fn attributes(title: &str, size: [u16; 2]) -> WindowAttributes {
    let size = PhysicalSize::<u32>::from(size.map(|side| u32::from(side.max(1))));
    let attributes = WindowAttributes::default().with_title(title).with_inner_size(size);
    #[cfg(unix)]
    let attributes = linux::with_class(attributes);
    attributes
}

pub struct Window {
    display: Display,
    native: NativeWindow,
    handler: Handler,
}

impl Window {
    /// The window's size in pixels, as of the last event polled.
    pub fn size(&self) -> [u16; 2] {
        self.handler.queue.size
    }

    /// How much the desktop enlarges its text, in whole quarters.
    pub fn scale(&self) -> f32 {
        ((self.native.scale_factor() as f32 * 4.0).floor() / 4.0).max(1.0)
    }

    /// Asks for a size that grows with the desktop's text.
    pub fn set_size_in_points(&mut self, size: [u16; 2]) {
        let size = LogicalSize::<u16>::from(size).to_physical::<u32>(self.scale().into());
        if let Some(granted) = self.native.request_inner_size(size) {
            self.handler.queue.push(WindowEvent::Resized(granted));
        }
    }

    pub fn set_title(&self, title: &str) {
        self.native.set_title(title);
    }

    /// The next event, if one has come.
    pub fn poll(&mut self) -> Option<Event> {
        self.handler.queue.pop().or_else(|| {
            self.display.0.pump_app_events(Some(Duration::ZERO), &mut self.handler);
            self.handler.queue.pop()
        })
    }
}

/// winit makes a window, and hands out events, only while it is being pumped.
struct Handler {
    wanted: Option<WindowAttributes>,
    made: Option<Result<winit::window::Window, winit::error::OsError>>,
    queue: EventQueue,
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.made = self.wanted.take().map(|wanted| events.create_window(wanted));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.queue.push(event);
    }
}

pub struct PictureSurface(softbuffer::Surface<NativeWindow, NativeWindow>);

impl PictureSurface {
    /// Shows a picture in the middle of a window of this size, with black around it.
    pub fn show(&mut self, picture: &RgbaImage, size: [u16; 2]) -> Result<()> {
        let [Some(width), Some(height)] = size.map(|side| NonZeroU32::new(side.into())) else {
            return Ok(());
        };
        self.0.resize(width, height).map_err(cannot_show)?;
        let mut pixels = self.0.buffer_mut().map_err(cannot_show)?;
        let margin = |window: NonZeroU32, picture: u32| {
            ((i64::from(window.get()) - i64::from(picture)) / 2) as u32
        };
        let [left, top] = [margin(width, picture.width()), margin(height, picture.height())];
        for (row, y) in pixels.chunks_mut(size[0].into()).zip(0u32..) {
            for (pixel, x) in row.iter_mut().zip(0u32..) {
                let color = picture.get_pixel_checked(x.wrapping_sub(left), y.wrapping_sub(top));
                *pixel = color.map_or(0, |it| u32::from_be_bytes(it.0) >> 8);
            }
        }
        pixels.present().map_err(cannot_show)
    }
}

fn cannot_show(error: softbuffer::SoftBufferError) -> anyhow::Error {
    anyhow!("cannot show the picture: {error}")
}
