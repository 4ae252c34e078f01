//! `inkgl demo` in a window, on a private X server.

mod support;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use support::*;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat, KEY_PRESS_EVENT,
    KeyPressEvent, Window,
};
use x11rb::rust_connection::RustConnection;

/// A process that does not outlive its test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            // Not `Child::kill`, which would strand Xvfb's socket and the child of `timeout`.
            // SAFETY: the child has not been reaped, so the id is still its own.
            unsafe { libc::kill(self.0.id() as i32, libc::SIGTERM) };
            self.0.wait().unwrap();
        }
    }
}

struct Desktop {
    demo: Running,
    server: RustConnection,
    window: Window,
    _xvfb: Running,
}

/// The limit only keeps a broken demo from hanging the tests.
#[track_caller]
fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    for _ in 0..2400 {
        match attempt() {
            Some(result) => return result,
            None => thread::sleep(Duration::from_millis(50)),
        }
    }
    panic!("gave up waiting for {what}");
}

impl Desktop {
    fn with_demo() -> Self {
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x1024x24".split(' '));
        let mut xvfb = Running(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let mut display = String::from(":");
        BufReader::new(xvfb.0.stdout.as_mut().unwrap()).read_line(&mut display).unwrap();
        let display = display.trim_end();

        let server = x11rb::connect(Some(display)).unwrap().0;
        let mut demo = Running(inkgl(&["demo"]).env("DISPLAY", display).spawn().unwrap());
        let root = server.setup().roots[0].root;
        let window = wait_for("a window", || {
            assert_eq!(demo.0.try_wait().unwrap(), None);
            server.query_tree(root).unwrap().reply().unwrap().children.pop()
        });
        let desktop = Self { demo, server, window, _xvfb: xvfb };
        wait_for("a frame", || desktop.row(320, 960).filter(|row| has_scenery(row)));
        desktop
    }

    /// One row of the window as BGRX bytes, or nothing before it is mapped.
    fn row(&self, y: i16, width: u16) -> Option<Vec<u8>> {
        let image = self.server.get_image(ImageFormat::Z_PIXMAP, self.window, 0, y, width, 1, !0);
        Some(image.unwrap().reply().ok()?.data)
    }

    fn send(&self, event: impl Into<[u8; 32]>) {
        self.server.send_event(false, self.window, EventMask::NO_EVENT, event).unwrap();
        self.server.flush().unwrap();
    }

    fn press(&self, keysym: u32) {
        let (first, last) = (self.server.setup().min_keycode, self.server.setup().max_keycode);
        let detail = (first..=last).find(|&key| {
            self.server.get_keyboard_mapping(key, 1).unwrap().reply().unwrap().keysyms[0] == keysym
        });
        let (response_type, detail, event) = (KEY_PRESS_EVENT, detail.unwrap(), self.window);
        self.send(KeyPressEvent { response_type, detail, event, ..Default::default() });
    }

    fn assert_quits(mut self) {
        assert!(wait_for("the demo to quit", || self.demo.0.try_wait().unwrap()).success());
    }
}

fn has_scenery(row: &[u8]) -> bool {
    row.chunks(4).any(|pixel| pixel != &row[..4])
}

#[test]
fn the_scene_moves_and_follows_the_windows_size() {
    let desktop = Desktop::with_demo();
    let first = desktop.row(320, 960);
    wait_for("motion", || (desktop.row(320, 960) != first).then_some(()));

    let larger = ConfigureWindowAux::new().width(1280).height(1000);
    desktop.server.configure_window(desktop.window, &larger).unwrap();
    // The sea reaches the far right of this row only when the viewport has grown too.
    wait_for("a larger scene", || {
        desktop.row(660, 1280).filter(|row| has_scenery(&row[4 * 1000..]))
    });
}

#[test]
fn escape_and_q_quit() {
    for keysym in [0xff1b, 'q'.into()] {
        let desktop = Desktop::with_demo();
        desktop.press(keysym);
        desktop.assert_quits();
    }
}

#[test]
fn the_close_button_quits() {
    let desktop = Desktop::with_demo();
    let atom = |name: &[u8]| desktop.server.intern_atom(false, name).unwrap().reply().unwrap().atom;
    let request = [atom(b"WM_DELETE_WINDOW"), 0, 0, 0, 0];
    desktop.send(ClientMessageEvent::new(32, desktop.window, atom(b"WM_PROTOCOLS"), request));
    desktop.assert_quits();
}
