//! Hotkeys on Windows. A thread of ours polls the keys that are bound while the program is in
//! front. A hook would slow the program's input, and raw input would take it away.
#![allow(unsafe_code)]

mod registered;
mod virtual_keys;

use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::Duration;
use std::{process, ptr, thread};

use windows_sys::Win32::Foundation::{HWND, POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::{InvalidateRect, ScreenToClient};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetKeyboardLayout, HKL};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetClientRect, GetCursorPos, GetForegroundWindow, GetWindowThreadProcessId,
};

use super::{TICK, actions, mailbox};
use crate::dump;
use crate::host::action::Action;
use crate::host::keys::{Chord, Modifiers};
use registered::Registered;
use virtual_keys::{Code, is_down};

/// How often the keys are polled. No key press is shorter than this.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
const POLLS_PER_TICK: u128 = TICK.as_millis() / POLL_INTERVAL.as_millis();

/// The window that the program last showed a frame in.
static WINDOW: AtomicU32 = AtomicU32::new(0);
static WANTS_KEYS: AtomicBool = AtomicBool::new(true);

/// Notes that the program shows frames in this window, and starts the thread the first time.
pub fn watch(window: u32) {
    WINDOW.store(window, Relaxed);
    static ONCE: Once = Once::new();
    ONCE.call_once(|| super::spawn("inkgl-keys", || Listener::default().run()));
}

/// Whether hotkeys are heard, as text for the status. The caller holds the session.
pub fn state() -> String {
    if WANTS_KEYS.load(Relaxed) { "heard" } else { "not heard, since hotkeys are off" }.into()
}

#[derive(Default)]
struct Listener {
    /// The action of each bound key under these modifiers. This is dropped every tick, since
    /// bindings can change.
    bound: Option<(Modifiers, Vec<(Code, Action)>)>,
    /// The bound keys that are down. Nothing else is known of what the user types.
    held: Vec<Code>,
    registered: Registered,
    /// While the window is out of date: the count of frames shown, and for how many ticks that
    /// count has stood still.
    stall: Option<(u32, u32)>,
}

impl Listener {
    fn run(mut self) {
        loop {
            self.bound = None;
            self.wake_idle_program();
            let (wants_keys, wants_pointer) = (actions::wants_keys(), actions::wants_pointer());
            WANTS_KEYS.store(wants_keys, Relaxed);
            let in_front = wants_keys.then(thread_in_front).flatten();
            let chords = in_front.map(|_| actions::bound_chords()).unwrap_or_default();
            self.registered.update(&chords, layout_of(in_front.unwrap_or(0)));
            for _ in 0..POLLS_PER_TICK {
                if let Some(thread) = wants_keys.then(thread_in_front).flatten() {
                    self.poll_keys(thread);
                }
                if wants_pointer {
                    actions::set_pointer(pointer());
                }
                thread::sleep(POLL_INTERVAL);
            }
        }
    }

    fn poll_keys(&mut self, thread: u32) {
        self.held.retain(|&code| is_down(code));
        let modifiers = virtual_keys::modifiers();
        self.bound.take_if(|(known, _)| *known != modifiers);
        let (_, bound) = self.bound.get_or_insert_with(|| {
            let keys = virtual_keys::all(layout_of(thread));
            let action = |key| actions::bound_to(Chord { modifiers, key });
            (modifiers, keys.filter_map(|(key, code)| Some((code, action(key)?))).collect())
        });
        for &(code, action) in &*bound {
            if !self.held.contains(&code) && is_down(code) {
                self.held.push(code);
                actions::press(action);
            }
        }
    }

    /// Asks for a redraw, since a program that draws only when it must would not show a change.
    fn wake_idle_program(&mut self) {
        let frames = dump::frames_shown();
        let ticks = self.stall.filter(|it| it.0 == frames).map_or(0, |it| it.1.saturating_add(1));
        self.stall = (mailbox::shown() < mailbox::revision()).then_some((frames, ticks));
        if self.stall.is_some() && ticks == 1 {
            // SAFETY: `InvalidateRect` checks the handle, which is never the null that means every
            // window.
            unsafe { InvalidateRect(window(), ptr::null(), 0) };
        }
    }
}

fn layout_of(thread: u32) -> HKL {
    // SAFETY: `GetKeyboardLayout` takes any thread's id.
    unsafe { GetKeyboardLayout(thread) }
}

fn window() -> HWND {
    ptr::without_provenance_mut(WINDOW.load(Relaxed) as i32 as usize)
}

/// The thread that gets the keys, if it is the program's.
fn thread_in_front() -> Option<u32> {
    let mut owner = 0;
    // SAFETY: `GetWindowThreadProcessId` checks the handle, and writes only to `owner`.
    let thread = unsafe { GetWindowThreadProcessId(GetForegroundWindow(), &mut owner) };
    (owner == process::id()).then_some(thread)
}

/// The pointer's position from the top left of the window, if it is over the window.
fn pointer() -> Option<[i32; 2]> {
    let (mut at, mut area) = (POINT::default(), RECT::default());
    // SAFETY: each call checks any handle that it takes, and writes only to the struct that it is
    // given.
    let is_known = unsafe {
        GetCursorPos(&mut at) != 0
            && ScreenToClient(window(), &mut at) != 0
            && GetClientRect(window(), &mut area) != 0
    };
    let is_inside = (0..area.right).contains(&at.x) && (0..area.bottom).contains(&at.y);
    (is_known && is_inside).then_some([at.x, at.y])
}
