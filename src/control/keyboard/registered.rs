//! Keeps hotkeys from the program. Windows sends a registered hotkey to our thread in place of the program's
//! window. A program that polls the keyboard, or reads raw input, still sees the keys.

use std::collections::BTreeSet;
use std::ptr;

use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    HKL, MOD_ALT, MOD_CONTROL, MOD_SHIFT, MOD_WIN, RegisterHotKey, UnregisterHotKey,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{MSG, PM_REMOVE, PeekMessageW};

use super::virtual_keys::{self, Code};
use crate::host::keys::{Chord, Modifiers};

/// The modifiers and the code of each registered key. They belong to the thread that registered them.
#[derive(Default)]
pub struct Registered(BTreeSet<(u32, Code)>);

impl Registered {
    /// Registers these chords, and no others. Other programs lose them meanwhile.
    pub fn update(&mut self, chords: &[Chord], layout: HKL) {
        let keys =
            Vec::from_iter(chords.first().into_iter().flat_map(|_| virtual_keys::all(layout)));
        let code_of = |chord: &Chord| {
            keys.iter().find(|it| it.0 == chord.key).map(|it| (mask_of(chord.modifiers), it.1))
        };
        let wanted = BTreeSet::from_iter(chords.iter().filter_map(code_of));
        let id = |&(mask, code): &(u32, Code)| (mask << 8 | u32::from(code)) as i32;
        // SAFETY: the calls take no pointer but the one to `message`. Another program may have the key.
        unsafe {
            self.0.difference(&wanted).for_each(|it| _ = UnregisterHotKey(ptr::null_mut(), id(it)));
            wanted
                .difference(&self.0)
                .for_each(|it| _ = RegisterHotKey(ptr::null_mut(), id(it), it.0, it.1.into()));
            let mut message = MSG::default();
            while PeekMessageW(&mut message, ptr::null_mut(), 0, 0, PM_REMOVE) != 0 {}
        }
        self.0 = wanted;
    }
}

fn mask_of(held: Modifiers) -> u32 {
    let masks = [
        (Modifiers::SHIFT, MOD_SHIFT),
        (Modifiers::CTRL, MOD_CONTROL),
        (Modifiers::ALT, MOD_ALT),
        (Modifiers::SUPER, MOD_WIN),
    ];
    masks.into_iter().filter(|it| held.0 & it.0.0 != 0).map(|it| it.1).sum()
}
