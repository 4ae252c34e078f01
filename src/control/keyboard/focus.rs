//! The program's windows, as the X server sees them. Any of them may be gone, or be no window.

use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::xproto::{
    ConnectionExt, EXPOSE_EVENT, EventMask, ExposeEvent, InputFocus, Window,
};

use super::connection::Server;

use super::Outcome;

pub struct Windows<'a> {
    pub server: &'a Server,
    pub ids: Vec<Window>,
}

/// `None` if the server says that there is no such window.
fn if_there<T>(reply: Result<T, ReplyError>) -> Outcome<Option<T>> {
    match reply {
        Err(ReplyError::X11Error(_)) => Ok(None),
        reply => Ok(Some(reply?)),
    }
}

impl Windows<'_> {
    /// Whether the program has the keyboard focus. Toolkits give the focus to a parent, a child or
    /// a hidden neighbour of the window that they draw in. So the focused window need only share a
    /// top-level window or a connection with one of the program's.
    pub fn has_focus(&self) -> Outcome<bool> {
        let (setup, mut focus) =
            (self.server.setup(), self.server.get_input_focus()?.reply()?.focus);
        // With no window manager, keys go to whatever is under the pointer.
        let is_root = setup.roots.iter().any(|screen| screen.root == focus);
        if is_root || focus == u32::from(InputFocus::POINTER_ROOT) {
            let root = self.server.query_pointer(setup.roots[0].root)?.reply()?.root;
            focus = self.server.query_pointer(root)?.reply()?.child;
        }
        let Some(focused) = self.top_level(focus)? else { return Ok(false) };
        for &window in &self.ids {
            let is_same_client = (window ^ focus) & !setup.resource_id_mask == 0;
            if self.top_level(window)?.is_some_and(|top| top == focused || is_same_client) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The windows on the root that hold the program's. With a window manager they are its frames.
    pub fn top_levels(&self) -> Outcome<Vec<Window>> {
        self.ids.iter().filter_map(|&window| self.top_level(window).transpose()).collect()
    }

    fn top_level(&self, mut window: Window) -> Outcome<Option<Window>> {
        while let Some(tree) = if_there(self.server.query_tree(window)?.reply())? {
            if tree.parent == tree.root {
                return Ok(Some(window));
            }
            window = tree.parent;
        }
        Ok(None)
    }

    /// The pointer's position from the top left of the program's window that it is over.
    pub fn pointer(&self) -> Outcome<Option<[i32; 2]>> {
        for &window in &self.ids {
            let (size, pointer) =
                (self.server.get_geometry(window)?, self.server.query_pointer(window)?);
            if let Some((size, pointer)) = if_there(size.reply())?.zip(if_there(pointer.reply())?) {
                let [x, y] = [pointer.win_x, pointer.win_y].map(i32::from);
                if pointer.same_screen
                    && (0..size.width.into()).contains(&x)
                    && (0..size.height.into()).contains(&y)
                {
                    return Ok(Some([x, y]));
                }
            }
        }
        Ok(None)
    }

    /// Asks the program to draw each window again, as when the window is uncovered.
    pub fn expose(&self) -> Outcome {
        for &window in &self.ids {
            if let Some(size) = if_there(self.server.get_geometry(window)?.reply())? {
                let (width, height) = (size.width, size.height);
                let event = ExposeEvent {
                    response_type: EXPOSE_EVENT,
                    window,
                    width,
                    height,
                    ..Default::default()
                };
                self.server.send_event(false, window, EventMask::EXPOSURE, event)?.ignore_error();
            }
        }
        Ok(())
    }
}
