//! Keeps hotkeys from the program, by passive grabs on its windows. A program that has grabbed the whole
//! keyboard still gets them, and nothing can be done about that from outside it.

use std::collections::BTreeSet;

use x11rb::protocol::xproto::{ConnectionExt, GrabMode, ModMask, Window};

use super::Outcome;
use super::connection::Server;
use crate::host::keys::Modifiers;

/// A window, a key's code, and the mask of the modifiers that must be down.
type Grab = (Window, u8, u16);

#[derive(Default)]
pub struct Grabs(BTreeSet<Grab>);

impl Grabs {
    /// Grabs these keys on these windows, and no others.
    pub fn update(
        &mut self,
        server: &Server,
        windows: &[Window],
        keys: &[(u8, Modifiers)],
    ) -> Outcome {
        // A grab is for one state of Caps Lock and Num Lock.
        let locks = [ModMask::from(0u16), ModMask::LOCK, ModMask::M2, ModMask::LOCK | ModMask::M2]
            .map(u16::from);
        let masked =
            || keys.iter().flat_map(|&(code, held)| locks.map(|lock| (code, mask_of(held) | lock)));
        let wanted: BTreeSet<_> = windows
            .iter()
            .flat_map(|&window| masked().map(move |it| (window, it.0, it.1)))
            .collect();
        // The window may be gone, or another program may have the grab.
        for &(window, code, mask) in self.0.difference(&wanted) {
            server.ungrab_key(code, window, mask.into())?.ignore_error();
        }
        for &(window, code, mask) in wanted.difference(&self.0) {
            server
                .grab_key(false, window, mask.into(), code, GrabMode::ASYNC, GrabMode::ASYNC)?
                .ignore_error();
        }
        self.0 = wanted;
        Ok(())
    }
}

fn mask_of(held: Modifiers) -> u16 {
    let masks = [
        (Modifiers::SHIFT, ModMask::SHIFT),
        (Modifiers::CTRL, ModMask::CONTROL),
        (Modifiers::ALT, ModMask::M1),
        (Modifiers::SUPER, ModMask::M4),
    ];
    masks.into_iter().filter(|it| held.0 & it.0.0 != 0).map(|it| u16::from(it.1)).sum()
}
