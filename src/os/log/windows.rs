//! A Windows game has no standard error, so messages go to a file beside the DLL too.

use std::env;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::sync::LazyLock;

use windows_sys::Win32::Foundation::SYSTEMTIME;
use windows_sys::Win32::System::SystemInformation::GetLocalTime;

use crate::os::folders;

const FILE_NAME: &str = "inkgl.log";
/// The size past which the log starts anew. Until then each run appends to it, since a launcher and
/// its game may both use it.
const KEPT_BYTES: u64 = 1 << 20;

/// The log file, opened at the first message. It is in the temporary folder if the DLL's folder is
/// not writable, as under Program Files.
static FILE: LazyLock<Option<File>> =
    LazyLock::new(|| open_in(folders::own_folder()).or_else(|| open_in(&env::temp_dir())));

pub fn append(text: &str) {
    if let Some(mut file) = FILE.as_ref() {
        let _ = file.write_all(text.replace('\n', "\r\n").as_bytes());
    }
}

fn open_in(folder: &Path) -> Option<File> {
    let path = folder.join(FILE_NAME);
    if path.metadata().is_ok_and(|found| found.len() > KEPT_BYTES) {
        let _ = fs::remove_file(&path);
    }
    let mut file = File::options().create(true).append(true).open(path).ok()?;
    file.write_all(heading().as_bytes()).ok()?;
    Some(file)
}

/// A line that separates this run's messages from those of earlier runs.
fn heading() -> String {
    let mut now = SYSTEMTIME::default();
    // SAFETY: `GetLocalTime` writes only the struct.
    unsafe { GetLocalTime(&mut now) };
    let SYSTEMTIME { wYear, wMonth, wDay, wHour, wMinute, wSecond, .. } = now;
    let program = env::current_exe().unwrap_or_default();
    format!(
        "[{wYear}-{wMonth:02}-{wDay:02} {wHour:02}:{wMinute:02}:{wSecond:02}] {}\r\n",
        program.display()
    )
}
