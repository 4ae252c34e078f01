//! From X11's key codes to the keys that users name.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::ConnectionExt;

use super::Outcome;
use crate::host::keys::{Chord, Key, Modifiers, NAMES};

/// The keysyms of the named keys, in the order of [`NAMES`].
#[rustfmt::skip]
const SYMBOLS: [u32; NAMES.len()] = [
    0x20, 0xff09, 0xff0d, 0xff1b, 0xff08, 0xff63, 0xffff, 0xff50, 0xff57, 0xff55,
    0xff56, 0xff51, 0xff53, 0xff52, 0xff54, 0xff13, 0xff61, 0xff14, 0xff67,
    0xffb0, 0xffb1, 0xffb2, 0xffb3, 0xffb4, 0xffb5, 0xffb6, 0xffb7, 0xffb8, 0xffb9,
    0xffab, 0xffad, 0xffaa, 0xffaf, 0xff8d,
];
const F1: u32 = 0xffbe;
const F24: u32 = F1 + 23;

pub struct KeyboardLayout {
    first_code: u8,
    /// Each key's keysyms: plain and shifted in the first group, then in the second group.
    symbols: Vec<Vec<u32>>,
    /// The keysyms that a chord can name, by key code.
    keys: Vec<Vec<Key>>,
}

impl KeyboardLayout {
    pub fn read(server: &impl Connection) -> Outcome<Self> {
        let (first, last) = (server.setup().min_keycode, server.setup().max_keycode);
        let map = server.get_keyboard_mapping(first, last - first + 1)?.reply()?;
        let rows = map.keysyms.chunks(usize::from(map.keysyms_per_keycode).max(1));
        let symbols = rows.map(|row| row.iter().copied().take(4).collect()).collect();
        let mut layout = Self { first_code: first, symbols, keys: Vec::new() };
        let keys = |code| layout.symbols(code).iter().filter_map(|&symbol| key(symbol)).collect();
        layout.keys = (0..=u8::MAX).map(keys).collect();
        Ok(layout)
    }

    fn symbols(&self, code: u8) -> &[u32] {
        self.symbols.get(usize::from(code.wrapping_sub(self.first_code))).map_or(&[], |row| row)
    }

    /// The code of each key that makes one of the chords, with the modifiers that it needs.
    pub fn codes(&self, chords: &[Chord]) -> Vec<(u8, Modifiers)> {
        let of_code = |code: u8| {
            let keys = &self.keys[usize::from(code)];
            chords
                .iter()
                .filter(|chord| keys.contains(&chord.key))
                .map(move |chord| (code, chord.modifiers))
        };
        (self.first_code..=u8::MAX).flat_map(of_code).collect()
    }

    /// Every chord that pressing `code` can mean while `held` are down, the plainest first. A key
    /// has several names, so that `1` is found on a French keyboard and `j` beside a Cyrillic
    /// letter.
    pub fn chords(&self, code: u8, held: &[u8]) -> Vec<Chord> {
        let modifier = |&code: &u8| self.symbols(code).first().and_then(|&it| modifier(it));
        let modifiers = Modifiers(held.iter().filter_map(modifier).fold(0, |all, it| all | it.0));
        self.keys[usize::from(code)].iter().map(|&key| Chord { modifiers, key }).collect()
    }
}

fn modifier(symbol: u32) -> Option<Modifiers> {
    match symbol {
        0xffe1 | 0xffe2 => Some(Modifiers::SHIFT),
        0xffe3 | 0xffe4 => Some(Modifiers::CTRL),
        // The Meta keys count as Alt.
        0xffe7..=0xffea => Some(Modifiers::ALT),
        0xffeb | 0xffec => Some(Modifiers::SUPER),
        _ => None,
    }
}

fn key(symbol: u32) -> Option<Key> {
    match symbol {
        // These symbols are Latin-1.
        0x21..=0xff => char::from(symbol as u8).to_lowercase().next().map(Key::Character),
        F1..=F24 => Some(Key::Function((symbol - F1 + 1) as u8)),
        _ => SYMBOLS.iter().position(|&it| it == symbol).map(|at| Key::Named(NAMES[at])),
    }
}
