//! The shim's end of the socket. Each client has a thread, so none can hold up another.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::fs::{self, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, Weak};
use std::thread;
use std::time::Duration;

use super::folder::SocketFolder;
use super::peer;
use crate::control::socket::answer::{LONGEST_REQUEST, answer};
use crate::control::{TICK, saving, spawn};
use crate::os::descriptor::{Checked, out_of_the_way, wait_for_input};
use crate::os::{catch_panic, process};

const TIMEOUT: Duration = Duration::from_secs(10);
/// How often an idle listener is checked for being still ours.
const CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// The limit on clients, since each takes one of the program's file descriptors.
const MOST_CLIENTS: usize = 16;

static SOCKET: OnceLock<PathBuf> = OnceLock::new();

/// Starts to serve the socket, which exists when this returns.
pub fn serve() {
    // SAFETY: the shim is never unloaded, so `at_exit` can still be called at exit.
    unsafe { libc::atexit(at_exit) };
    let opened = SocketFolder::open().and_then(|folder| {
        let path = SOCKET.get_or_init(|| folder.new_socket());
        let listener = listen(path).map_err(|error| format!("cannot make {path:?}: {error}"))?;
        Ok((folder, listener))
    });
    match opened {
        Ok((folder, listener)) => spawn("inkgl-socket", move || {
            folder.remove_stale();
            // The socket is made again whenever the program closes our descriptor.
            let mut listener = Some(listener);
            while let Some(open) = listener {
                let _ = accept(&open);
                listener = SOCKET.get().and_then(|path| listen(path).ok());
            }
        }),
        Err(problem) => log!(Warn, "{problem}; `inkgl ctl` cannot reach this program"),
    }
}

extern "C" fn at_exit() {
    if !process::is_forked_child() {
        let _ = catch_panic(|| {
            SOCKET.get().map(fs::remove_file);
            saving::wait_for_files();
        });
    }
}

/// The socket gets its name only once it listens, or it could be taken for a stale socket.
fn listen(path: &Path) -> io::Result<Checked<UnixListener>> {
    let temporary = path.with_extension("new");
    let listener = out_of_the_way(UnixListener::bind(&temporary)?);
    // A thread that waits in `accept` holds a descriptor's number, which the program may want.
    listener.set_nonblocking(true)?;
    fs::set_permissions(&temporary, Permissions::from_mode(0o600))?;
    fs::rename(temporary, path).map(|()| Checked::new(listener))
}

/// Serves clients until the program closes the listener.
fn accept(listener: &Checked<UnixListener>) -> io::Result<Infallible> {
    let mut clients = VecDeque::<Weak<Checked<UnixStream>>>::new();
    loop {
        wait_for_input(listener.get()?, CHECK_INTERVAL);
        let stream = match listener.get()?.accept() {
            Ok((stream, _)) if peer(&stream).is_some() => {
                Arc::new(Checked::new(out_of_the_way(stream)))
            }
            Err(error) if error.kind() != ErrorKind::WouldBlock => {
                thread::sleep(TICK);
                continue;
            }
            _ => continue,
        };
        clients.retain(|client| client.strong_count() > 0);
        // Only reading from the oldest client stops, so it still gets its answer if its request is
        // complete.
        if clients.len() >= MOST_CLIENTS {
            clients
                .pop_front()
                .and_then(|it| it.upgrade())
                .map(|it| it.get()?.shutdown(Shutdown::Read));
        }
        clients.push_back(Arc::downgrade(&stream));
        spawn("inkgl-client", move || drop(serve_client(&stream)));
    }
}

fn serve_client(stream: &Checked<UnixStream>) -> io::Result<()> {
    stream.get()?.set_read_timeout(Some(TIMEOUT))?;
    stream.get()?.set_write_timeout(Some(TIMEOUT))?;
    let mut bytes = Vec::new();
    stream.get()?.take(LONGEST_REQUEST).read_to_end(&mut bytes)?;
    let reply = answer(&bytes);
    stream.get()?.write_all(reply.as_bytes())
}
