//! The folder of sockets.

use std::env;
use std::fs::{self, DirBuilder};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{DirBuilderExt, FileTypeExt, MetadataExt};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use super::{has_ended, peer, user};
use crate::os::process::own_pid;

/// A socket's address holds 107 bytes, and a name takes up to 22 of them.
const LONGEST_FOLDER: usize = 85;
const ENDING: &str = "sock";

pub struct SocketFolder(PathBuf);

impl SocketFolder {
    /// Opens the folder, and makes it if it is not there.
    pub fn open() -> Result<Self, String> {
        let path = path();
        match DirBuilder::new().mode(0o700).create(&path) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(format!(
                "cannot make {path:?}: {error}; set XDG_RUNTIME_DIR to a folder of your own"
            )),
            _ => check_private(&path).map(|()| Self(path)),
        }
    }

    /// A path for this process's socket. The name has a random part, since processes in different
    /// namespaces may have the same id.
    pub fn new_socket(&self) -> PathBuf {
        let chance = RandomState::new().hash_one(()) as u32;
        self.0.join(format!("{}-{chance:08x}.{ENDING}", own_pid()))
    }

    /// Each socket that is listened to, with the id of its process. Stale sockets are removed.
    pub fn live_sockets(&self) -> Vec<(u32, PathBuf)> {
        self.sockets().filter_map(|path| Some((listener_pid(&path)?, path))).collect()
    }

    /// Removes the sockets of processes that have ended, without connecting to any running process.
    pub fn remove_stale(&self) {
        let pid = |path: &Path| path.file_name()?.to_str()?.split('-').next()?.parse().ok();
        for path in self.sockets().filter(|path| pid(path).is_some_and(has_ended)) {
            listener_pid(&path);
        }
    }

    fn sockets(&self) -> impl Iterator<Item = PathBuf> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        let sockets = entries.filter(|entry| entry.file_type().is_ok_and(|it| it.is_socket()));
        sockets
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|it| it == ENDING))
    }
}

/// The id of the process that listens on a socket. A stale socket is removed.
fn listener_pid(path: &Path) -> Option<u32> {
    match UnixStream::connect(path).map(|stream| peer(&stream)) {
        // A forked child keeps its parent's socket open, and never answers.
        Ok(Some(pid)) if has_ended(pid) => {}
        Err(error) if error.kind() == ErrorKind::ConnectionRefused => {}
        found => return found.ok().flatten(),
    }
    let _ = fs::remove_file(path);
    None
}

fn path() -> PathBuf {
    // After `su` the variable may still be another user's.
    let is_ours = |folder: &PathBuf| {
        folder.is_absolute() && folder.metadata().is_ok_and(|it| it.is_dir() && it.uid() == user())
    };
    let runtime = env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from).filter(is_ours);
    let preferred =
        runtime.map(|it| it.join("inkgl")).filter(|it| it.as_os_str().len() <= LONGEST_FOLDER);
    preferred.unwrap_or_else(|| format!("/tmp/inkgl-{}", user()).into())
}

fn check_private(path: &Path) -> Result<(), String> {
    let found = path
        .symlink_metadata()
        .map_err(|error: io::Error| format!("cannot use {path:?}: {error}"))?;
    if !found.is_dir() || found.uid() != user() {
        Err(format!("{path:?} is not a folder of your own; remove it, or set XDG_RUNTIME_DIR"))
    } else if found.mode() & 0o077 != 0 {
        Err(format!("other users can enter {path:?}; run `chmod 700` on it"))
    } else {
        Ok(())
    }
}

pub fn check() -> Result<String, String> {
    SocketFolder::open().map(|folder| folder.0.display().to_string())
}
