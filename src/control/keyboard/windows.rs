//! Hotkeys on Windows. A thread of ours looks at the keys that are bound while the program is in
//! front. A hook would slow the program's input, and raw input would take it away.
#![allow(unsafe_code)]

mod virtual_keys;

use std::sync::Once;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;
use std::{process, ptr, thread};

use windows_sys::Win32::Foundation::{HWND, POINT, RECT};
use windows_sys::Win32::Graphics::Gdi::{InvalidateRect, ScreenToClient};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::GetKeyboardLayout;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetClientRect, GetCursorPos, GetForegroundWindow, GetWindowThreadProcessId,
};

use super::{TICK, actions, mailbox};
use crate::dump;
use crate::host::action::Action;
use crate::host::keys::{Chord, Modifiers};
use virtual_keys::{Code, is_down};

/// No finger is on a key for less.
const GLANCE: Duration = Duration::from_millis(10);
const GLANCES_IN_A_TICK: u128 = TICK.as_millis() / GLANCE.as_millis();

/// The one that the program last showed a frame in.
static WINDOW: AtomicU32 = AtomicU32::new(0);

/// The program shows frames in this window.
pub fn watch(window: u32) {
    WINDOW.store(window, Relaxed);
    static ONCE: Once = Once::new();
    ONCE.call_once(|| super::spawn("inkgl-keys", || Listener::default().run()));
}

/// For the status.
pub fn state() -> String {
    if actions::wants_keys() { "heard" } else { "not heard, since hotkeys are off" }.into()
}

#[derive(Default)]
struct Listener {
    /// What the keys do with these modifiers. It is dropped every tick, since bindings can change.
    bound: Option<(Modifiers, Vec<(Code, Action)>)>,
    /// Those of the bound keys that are down. Nothing else is known of what the user types.
    held: Vec<Code>,
    /// The count of frames when we last found the window out of date, and for how many ticks.
    stall: Option<(u32, u32)>,
}

impl Listener {
    fn run(mut self) {
        loop {
            self.bound = None;
            self.wake_idle_program();
            let (wants_keys, wants_pointer) = (actions::wants_keys(), actions::wants_pointer());
            for _ in 0..GLANCES_IN_A_TICK {
                if let Some(thread) = wants_keys.then(thread_in_front).flatten() {
                    self.look_at_keys(thread);
                }
                if wants_pointer {
                    actions::point_at(pointer());
                }
                thread::sleep(GLANCE);
            }
        }
    }

    fn look_at_keys(&mut self, thread: u32) {
        self.held.retain(|&code| is_down(code));
        let modifiers = virtual_keys::modifiers();
        self.bound.take_if(|(known, _)| *known != modifiers);
        let (_, bound) = self.bound.get_or_insert_with(|| {
            // SAFETY: it takes any thread's id.
            let keys = virtual_keys::all(unsafe { GetKeyboardLayout(thread) });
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

    /// A program that draws only when it must would not show a change.
    fn wake_idle_program(&mut self) {
        let frames = dump::frames_shown();
        let ticks = self.stall.filter(|it| it.0 == frames).map_or(0, |it| it.1.saturating_add(1));
        self.stall = (mailbox::shown() < mailbox::revision()).then_some((frames, ticks));
        if self.stall.is_some() && ticks == 1 {
            // SAFETY: it checks the handle, which is never the null that means every window.
            unsafe { InvalidateRect(window(), ptr::null(), 0) };
        }
    }
}

fn window() -> HWND {
    ptr::without_provenance_mut(WINDOW.load(Relaxed) as i32 as usize)
}

/// The thread that gets the keys, if it is the program's.
fn thread_in_front() -> Option<u32> {
    let mut owner = 0;
    // SAFETY: it checks the handle, and writes one number.
    let thread = unsafe { GetWindowThreadProcessId(GetForegroundWindow(), &mut owner) };
    (owner == process::id()).then_some(thread)
}

/// From the top left of the window, if it is over it.
fn pointer() -> Option<[i32; 2]> {
    let (mut at, mut area) = (POINT::default(), RECT::default());
    // SAFETY: each checks its handle, and fills in its struct.
    let is_known = unsafe {
        GetCursorPos(&mut at) != 0
            && ScreenToClient(window(), &mut at) != 0
            && GetClientRect(window(), &mut area) != 0
    };
    let is_inside = (0..area.right).contains(&at.x) && (0..area.bottom).contains(&at.y);
    (is_known && is_inside).then_some([at.x, at.y])
}
