//! Shows the lit cube, closes GL and every descriptor, and makes sockets that reuse all the numbers.

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::thread;
use std::time::Duration;

use test_apps::prelude::*;

const MOST_DESCRIPTORS: libc::rlim_t = 256;

fn main() {
    variant::only_default();
    let limit = libc::rlimit { rlim_cur: MOST_DESCRIPTORS, rlim_max: MOST_DESCRIPTORS };
    // SAFETY: the limit is only read.
    unsafe { libc::setrlimit(libc::RLIMIT_NOFILE, &limit) };
    let window = Window::open();
    stage::lit_cube();
    window.present();
    window.close();
    thread::sleep(Duration::from_millis(300));
    for descriptor in 3..MOST_DESCRIPTORS {
        // SAFETY: the program uses none of them again.
        unsafe { libc::close(descriptor as i32) };
    }
    let pairs = std::iter::from_fn(|| UnixStream::pair().ok());
    let sockets: Vec<_> = pairs.flat_map(<[_; 2]>::from).collect();
    sockets.iter().for_each(|mut socket| socket.write_all(b"0123456789").expect("an open socket"));
    thread::sleep(Duration::from_millis(1200));
    let is_intact = |mut socket: &UnixStream| {
        socket.set_nonblocking(true).is_ok() && socket.read(&mut [0; 99]).ok() == Some(10)
    };
    fact("spoiled", sockets.iter().filter(|&socket| !is_intact(socket)).count());
}
