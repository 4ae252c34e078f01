//! A limit on a replay's memory. A small dump can ask a driver for any number of large textures,
//! even from inside a display list. Watching the size of the process catches every such case.

use std::time::Duration;
use std::{fs, thread};

use crate::report;

const LIMIT: u64 = 4 << 30;
/// The extra memory allowed for the buffers of a picture whose size the user chose.
const BYTES_PER_PIXEL: u64 = 48;
const INTERVAL: Duration = Duration::from_millis(20);

/// Starts a thread that ends the process if its resident memory exceeds the limit.
pub fn watch(size: Option<[u32; 2]>) {
    let limit = LIMIT
        + size.map_or(0, |[width, height]| u64::from(width) * u64::from(height) * BYTES_PER_PIXEL);
    thread::spawn(move || {
        while let Some(bytes) = resident_bytes() {
            if bytes > limit {
                report::say(format_args!(
                    "the dump needs more memory than the limit of {} GiB",
                    limit >> 30
                ));
                // SAFETY: `_exit` has no preconditions. It skips the driver's exit handlers, which
                // must not run while the main thread is in the driver.
                unsafe { libc::_exit(1) };
            }
            thread::sleep(INTERVAL);
        }
    });
}

fn resident_bytes() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
