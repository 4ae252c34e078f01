//! Notices when the config file or any of the style's files is saved.
//!
//! Files are polled: that follows links, renames and folders that do not exist yet, on any system.

use crate::host::config::Config;
use crate::os::files::FileStamp;
use crate::style::Style;

pub struct Watch {
    /// The files' stamps from when they were read.
    files: Vec<FileStamp>,
    /// The files' stamps from a tick ago.
    last_seen: Vec<FileStamp>,
    /// What is wrong with the files now.
    pub problem: Option<String>,
}

impl Watch {
    pub fn new(config: &Config, style: &Style) -> Self {
        let files = config.file.iter().chain(style.files()).cloned().collect();
        Self { files, last_seen: Vec::new(), problem: None }
    }

    /// A file that is watched already keeps its stamp, so that no change is missed.
    pub fn add(&mut self, files: &[FileStamp]) {
        for file in files {
            if self.files.iter().all(|known| known.path != file.path) {
                self.files.push(file.clone());
            }
        }
    }

    /// Whether a file has changed, and has stayed the same since the last call. An editor may empty
    /// or remove a file on the way to saving it.
    pub fn has_stable_change(&mut self) -> bool {
        let now: Vec<_> = self.files.iter().map(|file| FileStamp::of(&file.path)).collect();
        let is_stable = now != self.files && now == self.last_seen;
        self.last_seen = now;
        is_stable
    }
}
