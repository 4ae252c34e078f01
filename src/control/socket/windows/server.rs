//! The shim's end of the pipe. Each client has a thread, so none can hold up another.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::ptr;

use windows_sys::Win32::Foundation::{GENERIC_ALL, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Security::{
    ACL, ACL_REVISION, AddAccessAllowedAce, GetTokenInformation, InitializeAcl,
    InitializeSecurityDescriptor, SECURITY_ATTRIBUTES, SECURITY_DESCRIPTOR,
    SetSecurityDescriptorDacl, TOKEN_QUERY, TOKEN_USER, TokenUser,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_FLAG_FIRST_PIPE_INSTANCE, PIPE_ACCESS_DUPLEX};
use windows_sys::Win32::System::Pipes::{
    ConnectNamedPipe, CreateNamedPipeW, PIPE_REJECT_REMOTE_CLIENTS, PIPE_UNLIMITED_INSTANCES,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};

use super::address_of;
use crate::control::socket::answer::{LONGEST_REQUEST, answer};
use crate::control::spawn;
use crate::os::process::own_pid;

const BUFFER_BYTES: u32 = 1 << 16;

/// Starts to serve the pipe, which exists when this returns.
pub fn serve() {
    let report =
        |error| log!(Warn, "cannot make a pipe: {error}; `inkgl ctl` cannot reach this program");
    match new_instance(FILE_FLAG_FIRST_PIPE_INSTANCE) {
        Ok(first) => spawn("inkgl-pipe", move || _ = accept(first).map_err(report)),
        Err(error) => report(error),
    }
}

fn accept(mut pipe: File) -> io::Result<Infallible> {
    loop {
        // SAFETY: the handle is open. After a failure, the client has come or gone already.
        unsafe { ConnectNamedPipe(pipe.as_raw_handle(), ptr::null_mut()) };
        let client = std::mem::replace(&mut pipe, new_instance(0)?);
        spawn("inkgl-client", move || drop(serve_client(client)));
    }
}

fn serve_client(mut pipe: File) -> io::Result<()> {
    let (mut length, mut request) = ([0; 4], Vec::new());
    pipe.read_exact(&mut length)?;
    (&pipe)
        .take(LONGEST_REQUEST.min(u32::from_le_bytes(length).into()))
        .read_to_end(&mut request)?;
    pipe.write_all(answer(&request).as_bytes())?;
    // This waits until the client has read the reply.
    pipe.sync_all()
}

/// An instance of the pipe, which only this process's user can open, and only from this machine.
fn new_instance(flags: u32) -> io::Result<File> {
    /// Room for a user's id, which has 68 bytes at most, inside a `TOKEN_USER` or an `ACL`.
    type Room = [usize; 64];
    const ROOM_BYTES: u32 = size_of::<Room>() as u32;
    const DESCRIPTOR_REVISION: u32 = 1;
    let check = |result: i32| if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) };
    let name = Vec::from_iter(address_of(own_pid()).as_os_str().encode_wide().chain([0]));
    let (mut user, mut list, mut descriptor): (Room, Room, _) =
        ([0; 64], [0; 64], SECURITY_DESCRIPTOR::default());
    let (list, descriptor) = (list.as_mut_ptr().cast::<ACL>(), (&raw mut descriptor).cast());
    // SAFETY: each call writes within the size that it is told, and all that is pointed to outlives the last.
    unsafe {
        let mut token = ptr::null_mut();
        check(OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &mut token))?;
        let token = OwnedHandle::from_raw_handle(token);
        check(GetTokenInformation(
            token.as_raw_handle(),
            TokenUser,
            user.as_mut_ptr().cast(),
            ROOM_BYTES,
            &mut 0,
        ))?;
        check(InitializeAcl(list, ROOM_BYTES, ACL_REVISION))?;
        check(AddAccessAllowedAce(
            list,
            ACL_REVISION,
            GENERIC_ALL,
            (*user.as_ptr().cast::<TOKEN_USER>()).User.Sid,
        ))?;
        check(InitializeSecurityDescriptor(descriptor, DESCRIPTOR_REVISION))?;
        check(SetSecurityDescriptorDacl(descriptor, 1, list, 0))?;
        let security = SECURITY_ATTRIBUTES {
            nLength: size_of::<SECURITY_ATTRIBUTES>() as u32,
            lpSecurityDescriptor: descriptor,
            bInheritHandle: 0,
        };
        let pipe = CreateNamedPipeW(
            name.as_ptr(),
            PIPE_ACCESS_DUPLEX | flags,
            PIPE_REJECT_REMOTE_CLIENTS,
            PIPE_UNLIMITED_INSTANCES,
            BUFFER_BYTES,
            BUFFER_BYTES,
            0,
            &security,
        );
        check((pipe != INVALID_HANDLE_VALUE).into()).map(|()| File::from_raw_handle(pipe))
    }
}
