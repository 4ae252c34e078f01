//! Screenshots, exports and explanations. The thread that asks waits for the frame, and encodes it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};
use parking_lot::{RwLock, RwLockReadGuard};

use super::mailbox::{self, FrameRequest, ScreenshotOptions};
use super::session;
use crate::dump;
use crate::export::{ExportOptions, Format, FrameExport};
use crate::host::PROGRAM;
use crate::os::write_whole;
use crate::picture::Image;

const FRAME_TIMEOUT: Duration = Duration::from_secs(20);

static WRITING: RwLock<()> = RwLock::new(());

/// The pixels or the scene of a frame. At exit, the program waits a while for each of these to be
/// dropped.
pub struct FrameData<T> {
    value: T,
    _writing: RwLockReadGuard<'static, ()>,
}

/// The export is there if the picture is to be transparent.
pub type Screenshot = FrameData<(Image, Option<Arc<FrameExport>>)>;
pub type Scene = FrameData<(Arc<FrameExport>, [u32; 2])>;

impl Screenshot {
    pub fn take(options: ScreenshotOptions) -> Result<Self, String> {
        next_frame(|answer| FrameRequest::Pixels(options, answer))
    }

    pub fn width(&self) -> usize {
        self.value.0.width
    }

    pub fn write(self, path: &Path) -> Result<(), String> {
        write_png(self.value.0, self.value.1.as_deref(), path)
    }
}

/// `image` has its bottom row first. With `cleared_by`, the file has no background.
pub fn write_png(
    image: Image,
    cleared_by: Option<&FrameExport>,
    path: &Path,
) -> Result<(), String> {
    let Image { width, height, pixels } = image;
    let (pixels, kind) = match cleared_by {
        Some(export) => (export.clear_background(pixels, width), ExtendedColorType::Rgba8),
        None => (pixels, ExtendedColorType::Rgb8),
    };
    let top_first = pixels.rchunks(width).flatten();
    let bytes =
        Vec::from_iter(top_first.flat_map(|it| &it[..kind.channel_count().into()]).copied());
    let mut png = Vec::new();
    PngEncoder::new(&mut png)
        .write_image(&bytes, width as u32, height as u32, kind)
        .map_err(|error| format!("cannot encode {path:?}: {error}"))?;
    write_whole(&[(path.into(), png)])
}

impl Scene {
    pub fn take(formats: impl IntoIterator<Item = Format>) -> Result<Self, String> {
        next_frame(|answer| FrameRequest::Scene(formats.into_iter().collect(), answer))
    }

    /// Returns a warning if the file lacks something that the picture has.
    pub fn write(&self, path: &Path, options: &ExportOptions) -> Result<Option<String>, String> {
        self.save_textures(options).and(self.value.0.write(path, self.value.1, options))
    }

    pub fn save_textures(&self, options: &ExportOptions) -> Result<(), String> {
        options.save_textures(&self.value.0)
    }
}

pub fn explain_frame() -> Result<crate::explain::Explanation, String> {
    next_frame(FrameRequest::Explanation).map(|frame| frame.value)
}

/// Dumps the next frame, and returns when the file is complete.
pub fn dump_frame(path: &Path) -> Result<(), String> {
    check_served()?;
    dump::start(path)?;
    // A request is answered at the end of a frame that began after it was made. It also wakes a program
    // that draws on demand.
    let mut outcome = Ok(());
    while outcome.is_ok() && dump::status().is_some_and(|it| it.frames == 0 && it.outcome.is_none())
    {
        outcome = Screenshot::take(ScreenshotOptions::default()).map(drop);
    }
    let stopped = dump::stop().or_else(dump::status).and_then(|it| it.outcome);
    outcome.and(stopped.unwrap_or(Ok(())))
}

/// Waits for files that are being written, as the program ends.
#[cfg(unix)]
pub fn wait_for_files() {
    drop(WRITING.try_write_for(Duration::from_secs(10)));
}

pub fn check_served() -> Result<(), String> {
    mailbox::is_served().then_some(()).ok_or(mailbox::UNSERVED.into())
}

fn next_frame<T>(request: impl FnOnce(Sender<T>) -> FrameRequest) -> Result<FrameData<T>, String> {
    check_served()?;
    let (answer, answers) = mpsc::channel();
    mailbox::post_request(request(answer));
    let answer = answers.recv_timeout(FRAME_TIMEOUT);
    answer.map(|value| FrameData { value, _writing: WRITING.read() }).map_err(|error| match error {
        RecvTimeoutError::Timeout => format!(
            "the program showed no frame that inkgl could use for {} s; it may be paused or hidden",
            FRAME_TIMEOUT.as_secs()
        ),
        RecvTimeoutError::Disconnected => {
            "the program's context ended before its next frame".into()
        }
    })
}

/// Empty files that reserve new names in the output folder, as in `quakespasm-0007.png`.
pub struct ReservedFiles(Vec<PathBuf>);

impl ReservedFiles {
    /// Reserves a name for each extension, and has `fill` write the files. If `fill` fails, the
    /// files that are still empty are removed.
    pub fn fill(
        extensions: &[&str],
        fill: impl FnOnce(&[PathBuf]) -> Result<(), String>,
    ) -> Result<(), String> {
        let folder = session::with(|session| session.setup.output().0);
        let mut files = Self::reserve(&folder, extensions)
            .map_err(|error| format!("cannot make a file in {folder:?}: {error}"))?;
        fill(&files.0).inspect(|()| files.0.clear())
    }

    fn reserve(folder: &Path, extensions: &[&str]) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let prefix = format!("{}-", *PROGRAM);
        let number_of = |entry: fs::DirEntry| -> Option<u32> {
            entry.file_name().to_str()?.strip_prefix(&prefix)?.split('.').next()?.parse().ok()
        };
        let mut number =
            u64::from(fs::read_dir(folder)?.flatten().filter_map(number_of).max().unwrap_or(0));
        loop {
            number += 1;
            let mut files = Self(Vec::new());
            let reserved = extensions.iter().try_for_each(|ending| {
                let path = folder.join(format!("{prefix}{number:04}.{ending}"));
                File::create_new(&path).map(|_| files.0.push(path))
            });
            match reserved {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                reserved => return reserved.map(|()| files),
            }
        }
    }
}

impl Drop for ReservedFiles {
    fn drop(&mut self) {
        let empty = self.0.iter().filter(|path| path.metadata().is_ok_and(|it| it.len() == 0));
        empty.for_each(|path| drop(fs::remove_file(path)));
    }
}
