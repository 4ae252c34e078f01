//! Saves textures as PNG files that are named by their ids.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::export::FrameExport;
use crate::export::facets::TextureVersion;
use crate::export::images::png;
use crate::id::Id;
use crate::os::write_whole;
use crate::picture::Image;
use crate::state::Texture;

/// A texture is written when it is first used, so that its pixels need not be kept. If the program
/// then updates it, as it does an atlas, the last image is written at the end.
pub struct TextureFolder {
    path: PathBuf,
    /// By GL's name and our id.
    textures: FxHashMap<(u32, Option<Id>), SavedTexture>,
    /// For each id, a hash of the image in each of its files.
    files: FxHashMap<Option<Id>, Vec<u64>>,
}

struct SavedTexture {
    changed_at: u64,
    /// The index of the texture's own file among those of its id. `None` if it shares another's.
    file: Option<usize>,
    update: Option<Arc<Image>>,
}

impl TextureFolder {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), textures: FxHashMap::default(), files: FxHashMap::default() }
    }

    pub fn add(&mut self, export: &FrameExport) -> Result<(), String> {
        let images = export.images.all()?;
        for texture @ &Texture { name, id, changed_at, .. } in &export.used_textures {
            let Some(image) = images.get(&TextureVersion::of(texture)) else { continue };
            match self.textures.get_mut(&(name, id)) {
                Some(saved) if saved.changed_at == changed_at => {}
                Some(saved) => (saved.changed_at, saved.update) = (changed_at, Some(image.clone())),
                None => {
                    let file = self.write(id, None, image)?;
                    self.textures
                        .insert((name, id), SavedTexture { changed_at, file, update: None });
                }
            }
        }
        Ok(())
    }

    /// Returns the number of files.
    pub fn finish(mut self) -> Result<usize, String> {
        let mut textures = Vec::from_iter(std::mem::take(&mut self.textures));
        textures.sort_unstable_by_key(|it| it.0);
        for ((_, id), SavedTexture { file, update, .. }) in textures {
            update.map(|image| self.write(id, file, &image)).transpose()?;
        }
        Ok(self.files.values().map(Vec::len).sum())
    }

    /// Writes over one of an id's files, or else adds one unless the image is there already. Textures
    /// may differ and share an id, since atlases all start blank.
    fn write(
        &mut self,
        id: Option<Id>,
        file: Option<usize>,
        image: &Image,
    ) -> Result<Option<usize>, String> {
        let (hashes, hash) =
            (self.files.entry(id).or_default(), xxh3_64(image.pixels.as_flattened()));
        let at = match file {
            Some(at) => at,
            None if hashes.contains(&hash) => return Ok(None),
            None => {
                hashes.push(hash);
                hashes.len() - 1
            }
        };
        hashes[at] = hash;
        let stem = id.map_or("rendered".into(), |id| id.to_string());
        let name = if at == 0 { format!("{stem}.png") } else { format!("{stem}-{}.png", at + 1) };
        let bytes = match image.pixels.iter().all(|&[.., alpha]| alpha == u8::MAX) {
            true => png(image, |[r, g, b, _]| [r, g, b])?,
            false => png(image, |pixel| pixel)?,
        };
        fs::create_dir_all(&self.path)
            .map_err(|error| format!("cannot make the folder {:?}: {error}", self.path))?;
        write_whole(&[(self.path.join(name), bytes)]).map(|()| Some(at))
    }
}
