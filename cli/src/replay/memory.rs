//! A limit on a replay's memory. A small dump can ask a driver for any number of large textures,
//! even from inside a display list. Watching the size of the process catches every such case.

use std::thread;
use std::time::Duration;

use crate::report;

const LIMIT: u64 = 4 << 30;
/// The extra memory allowed for the buffers of a picture whose size the user chose.
const BYTES_PER_PIXEL: u64 = 48;
const INTERVAL: Duration = Duration::from_millis(20);

/// The limit for a replay at the size that the user chose, if any.
#[derive(Clone, Copy)]
pub struct Limit(u64);

impl Limit {
    pub fn new(size: Option<[u32; 2]>) -> Self {
        Self(LIMIT + size.map_or(0, |size| pixels(size) * BYTES_PER_PIXEL))
    }

    /// Refuses a window that is sure to need more than the limit, before the driver spends time on it.
    pub fn check_window(
        self,
        size @ [width, height]: [u32; 2],
        samples: u32,
    ) -> Result<(), String> {
        // Colour and depth for each sample, and then the picture as it is read back and saved.
        let bytes = pixels(size) * (8 * u64::from(samples.max(1)) + 12);
        (bytes <= self.0)
            .then_some(())
            .ok_or_else(|| format!("its window of {width}x{height} needs {}", self.excess()))
    }

    fn excess(self) -> String {
        format!("more memory than the limit of {} GiB", self.0 >> 30)
    }
}

fn pixels([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}

/// Starts a thread that ends the process if its resident memory exceeds the limit.
pub fn watch(limit: Limit) {
    thread::spawn(move || {
        while let Some(bytes) = resident_bytes() {
            if bytes > limit.0 {
                report::say(format_args!("the dump needs {}", limit.excess()));
                // SAFETY: `_exit` has no preconditions. It skips the driver's exit handlers, which
                // must not run while the main thread is in the driver.
                unsafe { libc::_exit(1) };
            }
            thread::sleep(INTERVAL);
        }
    });
}

#[cfg(windows)]
fn resident_bytes() -> Option<u64> {
    use windows_sys::Win32::System::ProcessStatus::{
        K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS,
    };
    use windows_sys::Win32::System::Threading::GetCurrentProcess;
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: the call writes one struct of the size that it is told.
    let is_known = unsafe {
        K32GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size_of_val(&counters) as u32)
    };
    (is_known != 0).then_some(counters.WorkingSetSize as u64)
}

#[cfg(unix)]
fn resident_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
