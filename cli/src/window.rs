//! An X11 window, to draw on with OpenGL or to show finished pictures in.

use std::env;

use anyhow::{Context, Result, bail, ensure};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event as XEvent;
use x11rb::protocol::xproto::{
    AtomEnum, ButtonPressEvent, ColormapAlloc, ConnectionExt, CreateGCAux, CreateWindowAux,
    EventMask, Gcontext, ImageFormat, ImageOrder, KeyButMask, KeyPressEvent, PropMode, Rectangle,
    Visualtype, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

/// The keysyms of the keys that type nothing. The keysym of an ASCII character is its code.
pub mod keysym {
    pub const BACKSPACE: u32 = 0xff08;
    pub const TAB: u32 = 0xff09;
    pub const ENTER: u32 = 0xff0d;
    pub const ESCAPE: u32 = 0xff1b;
    pub const HOME: u32 = 0xff50;
    pub const LEFT: u32 = 0xff51;
    pub const UP: u32 = 0xff52;
    pub const RIGHT: u32 = 0xff53;
    pub const DOWN: u32 = 0xff54;
    pub const END: u32 = 0xff57;
    pub const DELETE: u32 = 0xffff;
}

x11rb::atom_manager! {
    Atoms: AtomsCookie { WM_PROTOCOLS, WM_DELETE_WINDOW, _NET_WM_NAME, UTF8_STRING, }
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Resized([u16; 2]),
    /// The window's contents are lost, and must be drawn again.
    Exposed,
    Closed,
    /// A key went down, or repeated.
    Key(Key),
    /// The position is in pixels from the top left corner.
    Pointer([i16; 2], Pointer),
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// The key's symbol with no modifier held.
    pub keysym: u32,
    pub typed: Option<char>,
    pub shift: bool,
    pub control: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Pointer {
    Moved,
    Pressed(Button),
    Released(Button),
    /// One notch of the wheel: 1 away from the user, -1 towards the user.
    Wheel(i8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Button {
    Left,
    Middle,
    Right,
}

impl Key {
    pub fn is_quit(&self) -> bool {
        [keysym::ESCAPE, 'q'.into()].contains(&self.keysym)
    }
}

/// The X server that `DISPLAY` names.
pub struct Display {
    pub server: RustConnection,
    screen: usize,
}

impl Display {
    pub fn connect() -> Result<Self> {
        let Some(name) = env::var_os("DISPLAY").filter(|name| !name.is_empty()) else {
            bail!("no display");
        };
        let (server, screen) =
            x11rb::connect(None).with_context(|| format!("cannot open display {name:?}"))?;
        Ok(Self { server, screen })
    }

    /// Opens a window. With no visual, the window gets the screen's own.
    pub fn open(self, title: &str, size: [u16; 2], visual: Option<u32>) -> Result<Window> {
        Window::create(self, title, size, visual).context("cannot open a window")
    }
}

pub struct Window {
    server: RustConnection,
    atoms: Atoms,
    id: u32,
    size: [u16; 2],
    depth: u8,
    visual: Visualtype,
    /// A graphics context whose foreground is black.
    black: Gcontext,
}

impl Window {
    fn create(display: Display, title: &str, size: [u16; 2], visual: Option<u32>) -> Result<Self> {
        let Display { server, screen } = display;
        let screen = &server.setup().roots[screen];
        let (root, visual_id) = (screen.root, visual.unwrap_or(screen.root_visual));
        let (depth, visual) = (screen.allowed_depths.iter())
            .flat_map(|depth| depth.visuals.iter().map(|&visual| (depth.depth, visual)))
            .find(|(_, visual)| visual.visual_id == visual_id)
            .context("the screen lacks the driver's visual")?;

        let [id, colormap, black] =
            [server.generate_id()?, server.generate_id()?, server.generate_id()?];
        server.create_colormap(ColormapAlloc::NONE, colormap, root, visual_id)?;
        let pointer =
            EventMask::BUTTON_PRESS | EventMask::BUTTON_RELEASE | EventMask::POINTER_MOTION;
        let events =
            pointer | EventMask::KEY_PRESS | EventMask::STRUCTURE_NOTIFY | EventMask::EXPOSURE;
        let attributes =
            CreateWindowAux::new().colormap(colormap).border_pixel(0).event_mask(events);
        let ([width, height], class) = (size, WindowClass::INPUT_OUTPUT);
        server
            .create_window(depth, id, root, 0, 0, width, height, 0, class, visual_id, &attributes)?
            .check()?;
        server.create_gc(black, id, &CreateGCAux::new().foreground(0))?;

        let atoms = Atoms::new(&server)?.reply()?;
        let (replace, protocols) = (PropMode::REPLACE, [atoms.WM_DELETE_WINDOW]);
        server.change_property32(replace, id, atoms.WM_PROTOCOLS, AtomEnum::ATOM, &protocols)?;
        let class = b"inkgl\0inkgl\0";
        server.change_property8(replace, id, AtomEnum::WM_CLASS, AtomEnum::STRING, class)?;

        let window = Self { server, atoms, id, size, depth, visual, black };
        window.set_title(title)?;
        // The driver has its own connection to the server, so wait until the window exists before
        // giving the driver its id.
        window.server.map_window(id)?.check()?;
        Ok(window)
    }

    pub fn id(&self) -> u32 {
        self.id
    }

    /// The window's size, as of the last event polled.
    pub fn size(&self) -> [u16; 2] {
        self.size
    }

    pub fn set_title(&self, title: &str) -> Result<()> {
        let latin1: Vec<_> =
            title.chars().map(|letter| letter.try_into().unwrap_or(b'?')).collect();
        for (name, encoding, text) in [
            (AtomEnum::WM_NAME.into(), AtomEnum::STRING.into(), &*latin1),
            (self.atoms._NET_WM_NAME, self.atoms.UTF8_STRING, title.as_bytes()),
        ] {
            self.server.change_property8(PropMode::REPLACE, self.id, name, encoding, text)?;
        }
        Ok(self.server.flush()?)
    }

    /// The next event, if one has come.
    pub fn poll(&mut self) -> Result<Option<Event>> {
        while let Some(event) = self.server.poll_for_event().context("lost the display")? {
            if let Some(event) = self.translate(event)? {
                return Ok(Some(event));
            }
        }
        Ok(None)
    }

    fn translate(&mut self, event: XEvent) -> Result<Option<Event>> {
        Ok(match event {
            XEvent::ConfigureNotify(now) if [now.width, now.height] != self.size => {
                self.size = [now.width, now.height];
                Some(Event::Resized(self.size))
            }
            XEvent::Expose(exposed) if exposed.count == 0 => Some(Event::Exposed),
            XEvent::ClientMessage(message) => (message.data.as_data32()[0]
                == self.atoms.WM_DELETE_WINDOW)
                .then_some(Event::Closed),
            XEvent::DestroyNotify(_) => Some(Event::Closed),
            // Super belongs to the shim's hotkeys.
            XEvent::KeyPress(key) if key.state.contains(KeyButMask::MOD4) => None,
            XEvent::KeyPress(key) => Some(Event::Key(self.key(&key)?)),
            XEvent::MotionNotify(to) => {
                Some(Event::Pointer([to.event_x, to.event_y], Pointer::Moved))
            }
            XEvent::ButtonPress(event) => button(&event, true),
            XEvent::ButtonRelease(event) => button(&event, false),
            _ => None,
        })
    }

    fn key(&self, event: &KeyPressEvent) -> Result<Key> {
        let symbols = self.server.get_keyboard_mapping(event.detail, 1)?.reply()?.keysyms;
        let column = |column: usize| symbols.get(column).copied().filter(|&symbol| symbol != 0);
        let held = |modifier| event.state.contains(modifier);
        let (shift, control) = (held(KeyButMask::SHIFT), held(KeyButMask::CONTROL));
        let keysym = column(0).unwrap_or(0);
        // XKB puts what AltGr types in the fifth and sixth columns.
        let level = usize::from(shift) + 4 * usize::from(held(KeyButMask::MOD5));
        let typed = match column(level).unwrap_or(keysym) {
            latin1 @ (0x20..=0x7e | 0xa0..=0xff) => char::from_u32(latin1),
            unicode @ 0x0100_0100.. => char::from_u32(unicode - 0x0100_0000),
            _ => None,
        };
        Ok(Key { keysym, typed: typed.filter(|_| !control), shift, control })
    }

    /// Shows RGBA pixels, top row first, in the middle of the window with black around them.
    pub fn show(&self, pixels: &[u8], [width, height]: [u16; 2]) -> Result<()> {
        let row_bytes = usize::from(width) * 4;
        ensure!(pixels.len() == row_bytes * usize::from(height), "the picture has the wrong size");
        let margin = |window: u16, picture: u16| (i32::from(window) - i32::from(picture)) / 2;
        let [left, top] = [margin(self.size[0], width), margin(self.size[1], height)];
        self.blacken_around([left, top], [width, height])?;
        if !pixels.is_empty() {
            const HEADER_BYTES: usize = 32;
            let rows = ((self.server.maximum_request_bytes() - HEADER_BYTES) / row_bytes).max(1);
            for (index, band) in pixels.chunks(rows * row_bytes).enumerate() {
                let [x, y] =
                    [left, top + (index * rows) as i32].map(|coordinate| coordinate as i16);
                let (rows, data) = ((band.len() / row_bytes) as u16, self.pack(band, row_bytes)?);
                let Self { server, id, black, depth, .. } = self;
                let format = ImageFormat::Z_PIXMAP;
                server.put_image(format, *id, *black, width, rows, x, y, 0, *depth, &data)?;
            }
        }
        // Waiting for the server keeps a fast caller from queueing pictures.
        self.server.sync().context("lost the display")
    }

    /// Fills the margins with black. The picture's own area is left alone, or it would flicker.
    fn blacken_around(&self, [left, top]: [i32; 2], picture: [u16; 2]) -> Result<()> {
        let [width, height] = self.size.map(i32::from);
        let [right, bottom] = [left + i32::from(picture[0]), top + i32::from(picture[1])];
        let bars = [
            [0, 0, width, top],
            [0, bottom, width, height - bottom],
            [0, 0, left, height],
            [right, 0, width - right, height],
        ];
        let bars = bars.map(|[x, y, width, height]| Rectangle {
            x: x as i16,
            y: y as i16,
            width: width.max(0) as u16,
            height: height.max(0) as u16,
        });
        self.server.poly_fill_rectangle(self.id, self.black, &bars)?;
        Ok(())
    }

    /// Converts RGBA rows to the server's own pixel format.
    fn pack(&self, pixels: &[u8], row_bytes: usize) -> Result<Vec<u8>> {
        let setup = self.server.setup();
        let masks = [self.visual.red_mask, self.visual.green_mask, self.visual.blue_mask];
        let format = (setup.pixmap_formats.iter())
            .find(|format| format.depth == self.depth && format.bits_per_pixel >= 8)
            .filter(|_| !masks.contains(&0))
            .context("the display cannot show true colour")?;
        let [red, green, blue] = masks.map(|mask| {
            let shift = mask.trailing_zeros();
            std::array::from_fn::<_, 256, _>(|byte| (byte as u32 * (mask >> shift) / 255) << shift)
        });
        let [bytes, padding] = [format.bits_per_pixel, format.scanline_pad].map(|n| n as usize / 8);

        let mut packed = Vec::with_capacity(pixels.len());
        for row in pixels.chunks(row_bytes) {
            for &[r, g, b, _] in row.as_chunks().0 {
                let pixel = red[usize::from(r)] | green[usize::from(g)] | blue[usize::from(b)];
                match setup.image_byte_order {
                    ImageOrder::LSB_FIRST => packed.extend(&pixel.to_le_bytes()[..bytes]),
                    _ => packed.extend(&pixel.to_be_bytes()[4 - bytes..]),
                }
            }
            packed.resize(packed.len().next_multiple_of(padding), 0);
        }
        Ok(packed)
    }
}

fn button(event: &ButtonPressEvent, is_down: bool) -> Option<Event> {
    let change = if is_down { Pointer::Pressed } else { Pointer::Released };
    let action = match event.detail {
        1 => change(Button::Left),
        2 => change(Button::Middle),
        3 => change(Button::Right),
        4 if is_down => Pointer::Wheel(1),
        5 if is_down => Pointer::Wheel(-1),
        _ => return None,
    };
    Some(Event::Pointer([event.event_x, event.event_y], action))
}
