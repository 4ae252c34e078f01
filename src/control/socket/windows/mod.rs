//! Named pipes, one for each process. A pipe cannot be half closed, so a request starts with its length.

mod server;

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

pub use server::serve;
use windows_sys::Win32::Foundation::{ERROR_PIPE_BUSY, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Storage::FileSystem::SECURITY_IDENTIFICATION;
use windows_sys::Win32::System::Diagnostics::ToolHelp::{
    CreateToolhelp32Snapshot, PROCESSENTRY32W, Process32FirstW, Process32NextW, TH32CS_SNAPPROCESS,
};
use windows_sys::Win32::System::Pipes::GetNamedPipeServerProcessId;

/// A pipe is busy from one client's arrival until the server has made the next instance.
const BUSY_RETRIES: u32 = 200;
const BUSY_INTERVAL: Duration = Duration::from_millis(5);

fn address_of(pid: u32) -> PathBuf {
    format!(r"\\.\pipe\inkgl-{pid}").into()
}

/// The id and the address of each of this user's processes that listens.
pub fn listeners() -> Result<Vec<(u32, PathBuf)>, String> {
    let all = processes().into_iter().map(|(pid, _)| (pid, address_of(pid)));
    Ok(all.filter(|it| connect(&it.1).is_ok()).collect())
}

pub fn executable_name(pid: u32) -> Option<String> {
    processes().into_iter().find(|it| it.0 == pid).map(|it| it.1)
}

/// Sends a request, and reads a line of reply. Waiting too long gives `WouldBlock`.
pub fn exchange(address: &Path, request: Vec<u8>, timeout: Option<Duration>) -> io::Result<String> {
    let (mut pipe, (sender, receiver)) = (connect(address)?, mpsc::channel());
    // A pipe has no timeout of its own.
    thread::spawn(move || {
        let mut line = String::new();
        let written =
            pipe.write_all(&[&(request.len() as u32).to_le_bytes(), &request[..]].concat());
        sender.send(written.and_then(|()| BufReader::new(pipe).read_line(&mut line)).map(|_| line))
    });
    receiver
        .recv_timeout(timeout.unwrap_or(Duration::MAX))
        .unwrap_or(Err(ErrorKind::WouldBlock.into()))
}

/// Anyone may take a free name, so the pipe must be served by the process that it is named after.
fn connect(address: &Path) -> io::Result<File> {
    let open = || {
        OpenOptions::new()
            .read(true)
            .write(true)
            .security_qos_flags(SECURITY_IDENTIFICATION)
            .open(address)
    };
    let is_busy = |it: &io::Result<File>| {
        it.as_ref().is_err_and(|it| it.raw_os_error() == Some(ERROR_PIPE_BUSY as i32))
    };
    let mut opened = open();
    for _ in 0..BUSY_RETRIES {
        if is_busy(&opened) {
            thread::sleep(BUSY_INTERVAL);
            opened = open();
        }
    }
    let (pipe, mut server) = (opened?, 0);
    // SAFETY: the handle is open, and the call writes one number.
    unsafe { GetNamedPipeServerProcessId(pipe.as_raw_handle(), &mut server) };
    (address_of(server) == address).then_some(pipe).ok_or(ErrorKind::PermissionDenied.into())
}

/// The id and the executable's name of every process.
fn processes() -> Vec<(u32, String)> {
    let mut entry =
        PROCESSENTRY32W { dwSize: size_of::<PROCESSENTRY32W>() as u32, ..Default::default() };
    let mut found = Vec::new();
    // SAFETY: the snapshot is ours to close, and the entry holds its own size.
    unsafe {
        let snapshot = Some(CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0))
            .filter(|it| *it != INVALID_HANDLE_VALUE);
        let Some(snapshot) = snapshot.map(|it| OwnedHandle::from_raw_handle(it)) else {
            return found;
        };
        let mut has_entry = Process32FirstW(snapshot.as_raw_handle(), &mut entry);
        while has_entry != 0 {
            let name = entry.szExeFile.split(|&unit| unit == 0).next().unwrap_or_default();
            found.push((entry.th32ProcessID, String::from_utf16_lossy(name)));
            has_entry = Process32NextW(snapshot.as_raw_handle(), &mut entry);
        }
    }
    found
}
