//! Reading a model's files, and finding those that it names by another machine's paths.

use std::collections::HashMap;
use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use image::{DynamicImage, ImageFormat, RgbImage, RgbaImage};

/// The size limit for one file, for all of a model's buffers, and for all of its textures.
pub const MOST_BYTES: usize = 1 << 30;
/// Larger textures are scaled down.
const LONGEST_SIDE: u32 = 2048;
const MOST_WARNINGS: usize = 10;
const IMAGE_EXTENSIONS: [&str; 6] = ["png", "jpg", "jpeg", "tga", "bmp", "pcx"];

/// What has been read so far, and what went wrong without being fatal.
#[derive(Default)]
pub struct Files {
    images: HashMap<PathBuf, Option<Rc<RgbaImage>>>,
    image_bytes: usize,
    pub sources: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

impl Files {
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        match self.warnings.len() {
            _ if self.warnings.contains(&warning) => {}
            ..MOST_WARNINGS => self.warnings.push(warning),
            MOST_WARNINGS => self.warnings.push("more warnings are left out".into()),
            _ => {}
        }
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        self.sources.push(path.into());
        read(path)
    }

    /// Loads the image that a file in `folder` names. If that fails, adds a warning and returns
    /// `None`.
    pub fn texture(&mut self, folder: &Path, name: &str) -> Option<Rc<RgbaImage>> {
        let Some(path) = find_image(folder, name) else {
            self.warn(format!("cannot find the texture {name:?}, so it is left out"));
            return None;
        };
        self.sources.push(path.clone());
        self.image(path.clone(), || read(&path))
    }

    /// Decodes each image only once. `name` is the key of the cache, and need not be a real path.
    pub fn image(
        &mut self,
        name: PathBuf,
        bytes: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Option<Rc<RgbaImage>> {
        if let Some(known) = self.images.get(&name) {
            return known.clone();
        }
        if self.image_bytes > MOST_BYTES {
            self.warn("the textures are larger than the limit of 1 GiB, so some are left out");
            return None;
        }
        let image = bytes().and_then(|bytes| decode(&bytes, &name)).map(Rc::new);
        match &image {
            Ok(image) => self.image_bytes += image.len(),
            Err(why) => {
                self.warn(format!("cannot read the texture {name:?}, so it is left out: {why:#}"))
            }
        }
        self.images.entry(name).or_insert(image.ok()).clone()
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let found = fs::metadata(path)?;
    ensure!(!found.is_dir(), "it is a folder");
    // A pipe or a device may never end.
    ensure!(found.is_file(), "it is not a regular file");
    ensure!(found.len() <= MOST_BYTES as u64, "it is larger than the limit of 1 GiB");
    Ok(fs::read(path)?)
}

/// Decodes a URI's percent escapes, such as `%20`.
pub fn percent_decoded(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut name = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => name.extend([&[byte], &piece.as_bytes()[2..]].concat()),
            None => name.extend([b"%", piece.as_bytes()].concat()),
        }
    }
    String::from_utf8_lossy(&name).into_owned()
}

/// Tries the name as it stands, then with fewer and fewer of its folders, in any letter case.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    const DEEPEST: usize = 16;
    let name = name.trim_matches('"');
    let steps: Vec<_> = name.split(['/', '\\']).filter(|step| !step.is_empty()).collect();
    let in_subfolder = ["textures", steps.last()?];
    let tails = (steps.len().saturating_sub(DEEPEST)..steps.len()).map(|first| &steps[first..]);
    let guesses = tails.chain([&in_subfolder[..]]).filter_map(|steps| {
        steps.iter().try_fold(Path::new(".").join(folder), |folder, step| entry(&folder, step))
    });
    [folder.join(name)].into_iter().chain(guesses).find(|path| path.is_file())
}

fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join(name)).filter(|path| path.exists()).or_else(|| {
        let entries = fs::read_dir(folder).ok()?.flatten();
        let alike = entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
        alike.map(|entry| entry.path()).min()
    })
}

/// Like `find`, but also tries other extensions, since textures are often converted to another
/// format without the model being updated.
pub fn find_image(folder: &Path, name: &str) -> Option<PathBuf> {
    let converted = |extension| find(folder, Path::new(name).with_extension(extension).to_str()?);
    find(folder, name).or_else(|| IMAGE_EXTENSIONS.into_iter().find_map(converted))
}

fn decode(bytes: &[u8], name: &Path) -> Result<RgbaImage> {
    let image = match image::guess_format(bytes) {
        Ok(format) => image::load_from_memory_with_format(bytes, format)?,
        Err(_)
            if name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pcx")) =>
        {
            decode_pcx(bytes)?
        }
        // TGA has no signature.
        Err(_) => image::load_from_memory_with_format(bytes, ImageFormat::Tga)
            .ok()
            .context("it is no PNG, JPEG, TGA, BMP or PCX image")?,
    };
    let [width, height] = [image.width(), image.height()];
    ensure!(width.min(height) > 0, "it has no pixels");
    Ok(if width.max(height) > LONGEST_SIDE {
        image.thumbnail_exact(width.min(LONGEST_SIDE), height.min(LONGEST_SIDE)).into_rgba8()
    } else {
        image.into_rgba8()
    })
}

fn decode_pcx(bytes: &[u8]) -> Result<DynamicImage> {
    let mut reader = pcx::Reader::new(Cursor::new(bytes))?;
    let (width, height) = reader.dimensions();
    ensure!(width.max(height) <= 8192, "it claims to be {width}x{height}");
    let mut image = RgbImage::new(width.into(), height.into());
    reader.read_rgb_pixels(&mut image)?;
    Ok(image.into())
}
