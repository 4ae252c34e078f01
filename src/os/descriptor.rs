//! Files and sockets that we keep open inside the program. The program may close every descriptor,
//! as a daemon does, and then get the same numbers for files of its own.
#![allow(unsafe_code)]

use std::io::{self, Write};
use std::mem::ManuallyDrop;

pub use platform::out_of_the_way;
#[cfg(unix)]
pub use platform::wait_for_input;
use platform::{Identity, Raw, identity};

/// An open file or socket that is neither used nor closed once its number has stopped being ours.
pub struct Checked<T: Raw> {
    inner: ManuallyDrop<T>,
    identity: Option<Identity>,
}

impl<T: Raw> Checked<T> {
    pub fn new(inner: T) -> Self {
        Self { identity: identity(&inner), inner: ManuallyDrop::new(inner) }
    }

    pub fn get(&self) -> io::Result<&T> {
        match identity(&*self.inner) {
            found if found == self.identity => Ok(&self.inner),
            _ => Err(io::Error::other("the program has closed its descriptor")),
        }
    }
}

impl<T: Raw> Drop for Checked<T> {
    fn drop(&mut self) {
        if self.get().is_ok() {
            // SAFETY: the value is not used again.
            unsafe { ManuallyDrop::drop(&mut self.inner) }
        }
    }
}

impl<T: Raw> io::Seek for Checked<T>
where
    for<'a> &'a T: io::Seek,
{
    fn seek(&mut self, position: io::SeekFrom) -> io::Result<u64> {
        self.get()?.seek(position)
    }
}

impl<T: Raw> Write for Checked<T>
where
    for<'a> &'a T: Write,
{
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.get()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.get()?.flush()
    }
}

#[cfg(unix)]
mod platform {
    use std::mem;
    pub use std::os::fd::AsRawFd as Raw;
    use std::os::fd::{FromRawFd, OwnedFd};
    use std::time::Duration;

    /// A file's device and inode.
    pub type Identity = (u64, u64);

    pub fn identity(open: &impl Raw) -> Option<Identity> {
        // SAFETY: the status is plain data, and `fstat64` takes any number.
        unsafe {
            let mut status = mem::zeroed();
            (libc::fstat64(open.as_raw_fd(), &mut status) == 0)
                .then_some((status.st_dev, status.st_ino))
        }
    }

    /// Gives a file or socket a high number. The program then gets the numbers that it would get
    /// without us, and is unlikely to reuse ours between our check and our use.
    pub fn out_of_the_way<T: Into<OwnedFd> + From<OwnedFd>>(open: T) -> T {
        /// How many numbers are left for us, below the limit.
        const ROOM: libc::rlim_t = 64;
        /// `select` takes no number past this one, and a higher one would only grow the table.
        const HIGHEST: libc::rlim_t = 1024;
        let low: OwnedFd = open.into();
        // SAFETY: the limit is plain data, and nothing else owns the new descriptor.
        unsafe {
            let mut limit: libc::rlimit = mem::zeroed();
            libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
            let first = limit.rlim_cur.min(HIGHEST).saturating_sub(ROOM).max(3) as libc::c_int;
            match libc::fcntl(low.as_raw_fd(), libc::F_DUPFD_CLOEXEC, first) {
                -1 => low.into(),
                high => OwnedFd::from_raw_fd(high).into(),
            }
        }
    }

    pub fn wait_for_input(open: &impl Raw, timeout: Duration) {
        let mut wanted = libc::pollfd { fd: open.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, and the count is 1.
        unsafe { libc::poll(&mut wanted, 1, timeout.as_millis() as i32) };
    }
}

/// Windows programs have no way to close all handles.
#[cfg(windows)]
mod platform {
    pub use std::os::windows::io::AsRawHandle as Raw;

    pub type Identity = bool;

    pub fn identity(_: &impl Raw) -> Option<Identity> {
        None
    }

    pub fn out_of_the_way<T>(open: T) -> T {
        open
    }
}
