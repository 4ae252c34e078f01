//! Hotkeys on X11, through a connection and a thread of our own. XInput's raw events are copies:
//! they arrive whoever has grabbed the keyboard.

mod connection;
mod focus;
mod grabs;
mod layout;

use std::convert::Infallible;
use std::error::Error;
use std::{env, thread};

use std::sync::Once;
use std::time::Duration;

use parking_lot::Mutex;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::{ConnectionExt as _, Device, EventMask, XIEventMask};
use x11rb::protocol::xproto::ConnectionExt as _;

use super::{TICK, actions, mailbox};
use crate::dump;
use crate::os::descriptor::wait_for_input;
use connection::Server;
use focus::Windows;
use grabs::Grabs;
use layout::KeyboardLayout;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// How often the magnifier follows the pointer.
const POINTER_TICK: Duration = Duration::from_millis(10);
const RECONNECT_DELAY: Duration = Duration::from_millis(500);
const MOST_WINDOWS: usize = 16;

/// The windows that the program has lately shown frames in, the latest first.
static WINDOWS: Mutex<Vec<u32>> = Mutex::new(Vec::new());
static STATE: Mutex<Option<String>> = Mutex::new(None);

/// Notes that the program shows frames in this window, and starts the thread the first time.
pub fn watch(window: u32) {
    let mut windows = WINDOWS.lock();
    windows.retain(|&known| known != window);
    windows.insert(0, window);
    windows.truncate(MOST_WINDOWS);
    drop(windows);

    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let Ok(display) = env::var("DISPLAY") else { return };
        set_state("connecting");
        super::spawn("inkgl-keys", move || {
            let Err(error) = listen_for_ever(&display);
            log!(Info, "no hotkeys: {error}");
            set_state(&format!("not heard: {error}"));
        });
    });
}

/// Connects again whenever the program closes our descriptor.
fn listen_for_ever(display: &str) -> Outcome<Infallible> {
    loop {
        let mut listener = Listener::connect(display)?;
        let Err(error) = listener.run();
        if listener.server.stream().get().is_ok() {
            return Err(error);
        }
        // The program may be about to open files, and count on their numbers.
        thread::sleep(RECONNECT_DELAY);
    }
}

/// Whether hotkeys are heard, as text for the status.
pub fn state() -> String {
    STATE.lock().clone().unwrap_or("not heard, since the program has no X11 window".into())
}

fn set_state(state: &str) {
    *STATE.lock() = Some(state.into());
}

struct Listener {
    server: Server,
    layout: KeyboardLayout,
    /// The keys that are down. Nothing else is kept of what the user types.
    held: Vec<u8>,
    is_listening: Option<bool>,
    grabs: Grabs,
    /// While the window is out of date: the count of frames shown, and for how long that count has
    /// stood still.
    stall: Option<(u32, Duration)>,
}

impl Listener {
    fn connect(display: &str) -> Outcome<Self> {
        let server = connection::connect(display)?;
        // Before XInput 2.1, a grab holds raw events back.
        let version = server.xinput_xi_query_version(2, 2)?.reply()?;
        if (version.major_version, version.minor_version) < (2, 1) {
            return Err("the X server has no XInput 2.1".into());
        }
        let layout = KeyboardLayout::read(&server)?;
        Ok(Self {
            server,
            layout,
            held: Vec::new(),
            is_listening: None,
            grabs: Grabs::default(),
            stall: None,
        })
    }

    fn run(&mut self) -> Outcome<Infallible> {
        loop {
            let keys = self.layout.codes(&actions::bound_chords());
            let windows = self.windows().top_levels()?;
            self.grabs.update(&self.server, &windows, &keys)?;
            self.listen(actions::wants_keys())?;
            let follows_pointer = actions::wants_pointer();
            if follows_pointer {
                actions::set_pointer(self.windows().pointer()?);
            }
            let pause = if follows_pointer { POINTER_TICK } else { TICK };
            match self.next_event(pause)? {
                Some(event) => self.handle_event(event)?,
                None => {
                    self.wake_idle_program(pause)?;
                    self.recount_held()?;
                }
            }
        }
    }

    fn windows(&self) -> Windows<'_> {
        Windows { server: &self.server, ids: WINDOWS.lock().clone() }
    }

    fn listen(&mut self, wants_keys: bool) -> Outcome {
        if self.is_listening.replace(wants_keys) != Some(wants_keys) {
            let keys = XIEventMask::RAW_KEY_PRESS | XIEventMask::RAW_KEY_RELEASE;
            let mask = vec![if wants_keys { keys } else { 0u32.into() }];
            let masks = [EventMask { deviceid: Device::ALL_MASTER.into(), mask }];
            // A raw event goes to the root of every screen.
            self.server
                .xinput_xi_select_events(self.server.setup().roots[0].root, &masks)?
                .check()?;
            self.held = self.keys_down()?;
            set_state(if wants_keys { "heard" } else { "not heard, since hotkeys are off" });
        }
        Ok(())
    }

    fn next_event(&self, timeout: Duration) -> Outcome<Option<Event>> {
        self.server.flush()?;
        if let Some(event) = self.server.poll_for_event()? {
            return Ok(Some(event));
        }
        wait_for_input(self.server.stream().get()?, timeout);
        Ok(self.server.poll_for_event()?)
    }

    fn handle_event(&mut self, event: Event) -> Outcome {
        match event {
            Event::XinputRawKeyPress(press) if !self.held.contains(&(press.detail as u8)) => {
                let chords = self.layout.chords(press.detail as u8, &self.held);
                self.held.push(press.detail as u8);
                if let Some(action) = chords.into_iter().find_map(actions::bound_to)
                    && self.windows().has_focus()?
                {
                    actions::press(action);
                }
            }
            Event::XinputRawKeyRelease(release) => {
                self.held.retain(|&key| key != release.detail as u8)
            }
            Event::MappingNotify(_) => self.layout = KeyboardLayout::read(&self.server)?,
            _ => {}
        }
        Ok(())
    }

    fn keys_down(&self) -> Outcome<Vec<u8>> {
        let bits = self.server.query_keymap()?.reply()?.keys;
        Ok((0..=u8::MAX).filter(|key| bits[usize::from(key / 8)] >> (key % 8) & 1 != 0).collect())
    }

    /// Asks the server which keys are down. Under Wayland a key can go up with no event, and a
    /// modifier must not stick.
    fn recount_held(&mut self) -> Outcome {
        if !self.held.is_empty() {
            let down = self.keys_down()?;
            // With an event on the way, the answer may be ahead of what we have heard.
            match self.server.poll_for_event()? {
                Some(event) => self.handle_event(event)?,
                None => self.held = down,
            }
        }
        Ok(())
    }

    /// Asks for a redraw, since a program that draws only when it must would not show a change.
    fn wake_idle_program(&mut self, pause: Duration) -> Outcome {
        let frames = dump::frames_shown();
        let waited =
            self.stall.filter(|it| it.0 == frames).map_or(Duration::ZERO, |it| it.1 + pause);
        self.stall = (mailbox::shown() < mailbox::revision()).then_some((frames, waited));
        // Asks only once for each frame, so that a program that is merely busy is not flooded.
        if self.stall.is_some() && waited >= TICK && waited - pause < TICK {
            self.windows().expose()?;
        }
        Ok(())
    }
}
