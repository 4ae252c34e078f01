//! The client's end of the socket. A program may ask its own shim, even from its drawing thread.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::time::Duration;

use super::{platform, wire};
use crate::control::{Request, Status};
use crate::os::process::own_pid;

const TIMEOUT: Duration = Duration::from_secs(15);

/// A process that draws through the shim.
#[derive(Clone, Debug)]
pub struct RunningProgram {
    pub pid: u32,
    socket: PathBuf,
}

impl RunningProgram {
    /// This user's running programs, in order of process id.
    pub fn all() -> Result<Vec<Self>, String> {
        let mut sockets = platform::listeners()?;
        sockets.sort();
        Ok(sockets.into_iter().map(|(pid, socket)| Self { pid, socket }).collect())
    }

    pub fn with_pid(pid: u32) -> Result<Self, String> {
        let found = Self::all()?.into_iter().find(|program| program.pid == pid);
        found.ok_or_else(|| format!("no process {pid} of yours is drawing through inkgl"))
    }

    /// The calling process, which can be found once it has shown its first frame.
    pub fn own() -> Result<Self, String> {
        Self::with_pid(own_pid())
    }

    /// The name of the executable. The process is not asked for it, since it may be stopped.
    pub fn name(&self) -> String {
        platform::executable_name(self.pid).unwrap_or("unknown".into())
    }

    pub fn status(&self) -> Result<Status, String> {
        self.ask(&Request::Status)
    }

    pub fn set(&self, settings: &[(&str, &str)]) -> Result<Status, String> {
        self.ask(&Request::Set(settings.iter().map(|&(key, it)| (key.into(), it.into())).collect()))
    }

    /// Sends a request, and returns the status that follows. Only those that save a file or
    /// explain a frame wait for one.
    pub fn ask(&self, request: &Request) -> Result<Status, String> {
        // A request that waits has no timeout, so first we make sure that the process
        // answers.
        let waits = matches!(
            request,
            Request::Screenshot(..)
                | Request::Export(..)
                | Request::StopDump
                | Request::StopRecording
                | Request::DumpFrame(_)
                | Request::Textures(_)
                | Request::Explain
        );
        if waits {
            self.status()?;
        }
        let pid = self.pid;
        let line =
            self.exchange(request, (!waits).then_some(TIMEOUT)).map_err(|error| {
                match error.kind() {
                    ErrorKind::WouldBlock => {
                        format!("process {pid} does not answer; it may be stopped")
                    }
                    ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset => {
                        format!("process {pid} ended before it answered")
                    }
                    _ => format!("cannot reach process {pid}: {error}"),
                }
            })?;
        wire::read_reply(&line)
    }

    fn exchange(&self, request: &Request, read_timeout: Option<Duration>) -> io::Result<String> {
        let line = platform::exchange(&self.socket, wire::write_request(request), read_timeout)?;
        if line.ends_with('\n') { Ok(line) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }
}
