//! Our own connection to the X server, on a descriptor that is checked before each use.

use std::error::Error;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use x11rb::reexports::x11rb_protocol::parse_display::parse_display;
use x11rb::reexports::x11rb_protocol::xauth::get_auth;
use x11rb::rust_connection::{DefaultStream, PollMode, RustConnection, Stream};
use x11rb::utils::RawFdContainer;

use crate::os::descriptor::{Checked, out_of_the_way};

pub type Server = RustConnection<Checked<DefaultStream>>;

pub fn connect(display: &str) -> Result<Server, Box<dyn Error>> {
    let display = parse_display(Some(display))?;
    let mut attempts =
        display.connect_instruction().map(|address| DefaultStream::connect(&address));
    let first = attempts.next().ok_or("the display has no address")?;
    let (stream, (family, address)) =
        first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)))?;
    // A TCP socket is read and written in the same way.
    let socket = UnixStream::from(out_of_the_way(OwnedFd::from(stream)));
    let stream = Checked::new(DefaultStream::from_unix_stream(socket)?.0);
    let (name, data) =
        get_auth(family, &address, display.display).ok().flatten().unwrap_or_default();
    Ok(Server::connect_to_stream_with_auth_info(stream, display.screen.into(), name, data)?)
}

impl Stream for Checked<DefaultStream> {
    fn poll(&self, mode: PollMode) -> io::Result<()> {
        self.get()?.poll(mode)
    }

    fn read(&self, bytes: &mut [u8], passed: &mut Vec<RawFdContainer>) -> io::Result<usize> {
        self.get()?.read(bytes, passed)
    }

    fn write(&self, bytes: &[u8], passed: &mut Vec<RawFdContainer>) -> io::Result<usize> {
        self.get()?.write(bytes, passed)
    }
}
