//! The one frame that `INKGL_OUT` asks for. The drawing thread writes it, since the program may end
//! straight afterwards.

use std::path::{self, Path, PathBuf};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::saving::write_png;
use crate::export::{EXTENSIONS, ExportOptions, Format, FrameExport};
use crate::os::{process, variables};
use crate::picture::Image;

pub const OUT_VARIABLE: &str = "INKGL_OUT";
pub const OUT_FRAME_VARIABLE: &str = "INKGL_OUT_FRAME";
pub const OUT_OPTIONS_VARIABLE: &str = "INKGL_OUT_OPTIONS";
pub const OUT_TEXTURES_VARIABLE: &str = "INKGL_OUT_TEXTURES";

static OUTPUT: LazyLock<Option<Output>> = LazyLock::new(|| {
    Output::from_variables()?.inspect_err(|problem| log!(Warn, "{problem}; nothing is saved")).ok()
});
static IS_SAVED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Output {
    path: PathBuf,
    /// `None` for a PNG file.
    format: Option<Format>,
    options: ExportOptions,
    /// `None` for the first picture that has something 3D in it.
    pub frame: Option<u32>,
}

/// The export format that a name asks for, or `None` for a PNG file.
pub fn format_of(path: &Path) -> Result<Option<Format>, String> {
    let is_png = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("png"));
    match Format::of(path) {
        None if !is_png => {
            Err(format!("cannot save {path:?}: the name must end in .png, {EXTENSIONS}"))
        }
        format => Ok(format),
    }
}

impl Output {
    fn from_variables() -> Option<Result<Self, String>> {
        let path = PathBuf::from(variables::read(OUT_VARIABLE)?);
        let frame = variables::read(OUT_FRAME_VARIABLE).map(|text| {
            let frame = text.to_str().and_then(|it| it.parse().ok()).filter(|&it| it > 0);
            frame.ok_or(format!("{OUT_FRAME_VARIABLE} is {text:?}, which is no frame's number"))
        });
        Some(frame.transpose().and_then(|frame| {
            let absolute = |path: PathBuf| path::absolute(&path).unwrap_or(path);
            let words = variables::read(OUT_OPTIONS_VARIABLE).unwrap_or_default();
            let textures = variables::read(OUT_TEXTURES_VARIABLE).map(|it| absolute(it.into()));
            let options = ExportOptions::from_words(&words.to_string_lossy(), textures)?;
            let format = format_of(&path)?;
            options.check(format)?;
            Ok(Self { format, options, frame, path: absolute(path) })
        }))
    }

    /// What the frame's export must gather.
    pub fn formats(&self) -> Vec<Format> {
        self.options.formats(self.format)
    }

    /// The frame that is yet to be saved, if there is one.
    pub fn pending() -> Option<&'static Self> {
        OUTPUT.as_ref().filter(|_| !IS_SAVED.load(Relaxed) && !process::is_forked_child())
    }

    /// `pixels` is called only for a PNG file.
    pub fn save(&self, export: &FrameExport, size: [u32; 2], pixels: impl FnOnce() -> Image) {
        if !IS_SAVED.swap(true, Relaxed) {
            let written = match self.format {
                Some(_) => export
                    .write(&self.path, size, &self.options)
                    .map(|warning| warning.into_iter().for_each(|it| log!(Warn, "{it}"))),
                None => {
                    let cleared_by = Some(export).filter(|_| self.options.drawing.is_transparent);
                    write_png(pixels(), cleared_by, &self.path)
                }
            };
            let written = written.and(self.options.save_textures(export));
            written.unwrap_or_else(|problem| log!(Warn, "{problem}"));
        }
    }
}

/// Call this as the process ends.
pub(crate) fn warn_if_unsaved() {
    if let Some(Output { path, frame, .. }) = Output::pending() {
        let lacking =
            frame.map_or("a 3D picture that could be saved".into(), |it| format!("frame {it}"));
        log!(Warn, "{path:?} is not saved, since the program ended before {lacking}");
    }
}
