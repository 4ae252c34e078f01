//! Sockets, in a folder that only their user can enter.

mod folder;
mod server;

use std::io::{self, BufRead, BufReader, Write};
use std::net::Shutdown;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use folder::check as check_folder;
pub use server::serve;

/// The id and the address of each of this user's processes that listens.
pub fn listeners() -> Result<Vec<(u32, PathBuf)>, String> {
    Ok(folder::SocketFolder::open()?.live_sockets())
}

pub fn executable_name(pid: u32) -> Option<String> {
    let executable = Path::new("/proc").join(pid.to_string()).join("exe").read_link().ok()?;
    Some(executable.file_name()?.to_string_lossy().into())
}

/// Sends a request, and reads a line of reply. Waiting too long gives `WouldBlock`.
pub fn exchange(address: &Path, request: Vec<u8>, timeout: Option<Duration>) -> io::Result<String> {
    let mut stream = UnixStream::connect(address)?;
    stream.set_write_timeout(timeout)?;
    stream.set_read_timeout(timeout)?;
    stream.write_all(&request)?;
    stream.shutdown(Shutdown::Write)?;
    let mut line = String::new();
    BufReader::new(stream).read_line(&mut line).map(|_| line)
}

fn user() -> u32 {
    // SAFETY: the call has no arguments and cannot fail.
    unsafe { libc::geteuid() }
}

fn has_ended(pid: u32) -> bool {
    // SAFETY: signal zero is only a check, and `pid` is positive, so it names a single process.
    let is_missing = |pid| unsafe { libc::kill(pid, 0) } != 0;
    i32::try_from(pid).is_ok_and(|pid| pid > 0 && is_missing(pid))
        && io::Error::last_os_error().raw_os_error() == Some(libc::ESRCH)
}

/// The id of the process at the other end, if it is this user's. It is zero for a process in a
/// namespace that we cannot see into.
fn peer(stream: &UnixStream) -> Option<u32> {
    let mut peer = libc::ucred { pid: 0, uid: 0, gid: 0 };
    let mut size = size_of_val(&peer) as libc::socklen_t;
    let (socket, buffer) = (stream.as_raw_fd(), (&raw mut peer).cast());
    // SAFETY: `buffer` points to `size` writable bytes.
    let is_known =
        unsafe { libc::getsockopt(socket, libc::SOL_SOCKET, libc::SO_PEERCRED, buffer, &mut size) }
            == 0;
    (is_known && peer.uid == user()).then_some(peer.pid as u32)
}
