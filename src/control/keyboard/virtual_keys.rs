//! From the keys that users name to Windows's codes.

use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;

use crate::host::keys::{Key, Modifiers, NAMES};

pub type Code = VIRTUAL_KEY;

/// The codes of the named keys, in the order of [`NAMES`]. The two Enter keys have one code.
#[rustfmt::skip]
const NAMED: [Code; NAMES.len()] = [
    VK_SPACE, VK_TAB, VK_RETURN, VK_ESCAPE, VK_BACK, VK_INSERT, VK_DELETE, VK_HOME, VK_END,
    VK_PRIOR, VK_NEXT, VK_LEFT, VK_RIGHT, VK_UP, VK_DOWN, VK_PAUSE, VK_SNAPSHOT, VK_SCROLL, VK_APPS,
    VK_NUMPAD0, VK_NUMPAD1, VK_NUMPAD2, VK_NUMPAD3, VK_NUMPAD4,
    VK_NUMPAD5, VK_NUMPAD6, VK_NUMPAD7, VK_NUMPAD8, VK_NUMPAD9,
    VK_ADD, VK_SUBTRACT, VK_MULTIPLY, VK_DIVIDE, VK_RETURN,
];

const MODIFIERS: [(Code, Modifiers); 5] = [
    (VK_CONTROL, Modifiers::CTRL),
    (VK_MENU, Modifiers::ALT),
    (VK_SHIFT, Modifiers::SHIFT),
    (VK_LWIN, Modifiers::SUPER),
    (VK_RWIN, Modifiers::SUPER),
];

pub fn is_down(code: Code) -> bool {
    // SAFETY: `GetAsyncKeyState` takes any number.
    unsafe { GetAsyncKeyState(code.into()) < 0 }
}

pub fn modifiers() -> Modifiers {
    let held = MODIFIERS.iter().filter(|(code, _)| is_down(*code));
    Modifiers(held.fold(0, |all, (_, modifier)| all | modifier.0))
}

/// Every key that this keyboard has.
pub fn all(layout: HKL) -> impl Iterator<Item = (Key, Code)> {
    let named = NAMES.into_iter().map(Key::Named).zip(NAMED);
    let functions = (1..=24).map(Key::Function).zip(VK_F1..);
    let characters = ('!'..='~').chain('¡'..='ÿ').filter(|character| !character.is_uppercase());
    let typed = characters.filter_map(move |it| Some((Key::Character(it), code_of(it, layout)?)));
    named.chain(functions).chain(typed)
}

fn code_of(character: char, layout: HKL) -> Option<Code> {
    // ASCII letters and digits have codes of their own, even on a Cyrillic keyboard.
    if character.is_ascii_alphanumeric() {
        return Some(character.to_ascii_uppercase() as Code);
    }
    // SAFETY: `VkKeyScanExW` takes any character, and checks the layout's handle.
    let found = unsafe { VkKeyScanExW(character as u16, layout) };
    (found != -1).then_some(found as Code & 0xff)
}
