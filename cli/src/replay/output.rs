//! What the name after `--out` asks for.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use inkgl_core::export::{EXTENSIONS, ExportOptions, Format};
use inkgl_core::video::Container;

use crate::exporting::Exporting;
use crate::report::bad_usage;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OutputKind {
    Picture,
    Video,
    Export(Format),
}

#[derive(Clone, Debug)]
pub struct Output {
    pub path: PathBuf,
    pub kind: OutputKind,
    /// For a name with `%d`: the text before the frame number, the number's padded width, and the
    /// text after the number.
    pattern: Option<(String, usize, String)>,
}

impl Output {
    /// `None` for a picture or a video.
    pub fn format(&self) -> Option<Format> {
        if let OutputKind::Export(format) = self.kind { Some(format) } else { None }
    }

    /// The options that the flags give, if they suit this file.
    pub fn options(&self, exporting: &Exporting) -> anyhow::Result<ExportOptions> {
        let options = exporting.options(self.format())?;
        match self.kind == OutputKind::Video && options.drawing.is_transparent {
            true => Err(bad_usage(ExportOptions::NO_TRANSPARENCY)),
            false => Ok(options),
        }
    }

    pub fn takes_many_frames(&self) -> bool {
        self.kind == OutputKind::Video || self.pattern.is_some()
    }

    pub fn path_of(&self, frame: u32) -> PathBuf {
        match &self.pattern {
            Some((before, digits, after)) => {
                self.path.with_file_name(format!("{before}{frame:0digits$}{after}"))
            }
            None => self.path.clone(),
        }
    }
}

impl FromStr for Output {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let path = Path::new(text);
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let kind = match extension.as_str() {
            "png" => OutputKind::Picture,
            _ if Container::of(path).is_some() => OutputKind::Video,
            _ => OutputKind::Export(
                Format::of(path)
                    .ok_or(format!("the name must end in .png, .mp4, .webm, .gif, {EXTENSIONS}"))?,
            ),
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let pattern = name.match_indices('%').find_map(|(at, _)| {
            let (digits, after) = name[at + 1..].split_once('d')?;
            let digits =
                if digits.is_empty() { 0 } else { digits.parse().ok().filter(|&it| it <= 20)? };
            Some((name[..at].into(), digits, after.into()))
        });
        Ok(Self { path: path.into(), kind, pattern: pattern.filter(|_| kind != OutputKind::Video) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_number_in_the_file_s_own_name_makes_a_series() {
        let path_of = |name: &str| name.parse::<Output>().unwrap().path_of(37);
        assert_eq!(path_of("a/f-%04d.png"), Path::new("a/f-0037.png"));
        assert_eq!(path_of("100%-%d.SVG"), Path::new("100%-37.SVG"));
        assert_eq!(path_of("%d/50% done.png"), Path::new("%d/50% done.png"));
    }
}
