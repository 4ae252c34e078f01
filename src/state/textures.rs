//! What we know of a share group's texture objects, without their pixels.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::alpha_map::{AlphaMap, Upload};
use super::texture_id::texture_id;
use super::{Accepted, Unit, one_of, require};
use crate::gl::{self, table::Family};
use crate::id::Id;
use crate::record::Command;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Texture {
    pub name: u32,
    /// The id of the first pixels that were uploaded since level 0 was defined.
    pub id: Option<Id>,
    /// The value of [`Textures::clock`] after the last change to level 0; zero if there is none.
    pub changed_at: u64,
    pub size: [u32; 2],
    /// Some texel may have an alpha below one.
    pub is_transparent: bool,
    pub is_grey: bool,
    /// The last change to level 0 came with no pixels, so the image presumably comes from drawing
    /// and may change at any time.
    pub is_rendered: bool,
    pub mag_filter: u32,
    pub wrap: [u32; 2],
    min_filter: u32,
    pub target: u32,
    /// `None` for a format that we do not know, or an image with a border.
    pub channels: Option<Channels>,
    /// A bit for each level that has an image.
    levels: u32,
    max_level: u32,
    generates_mipmaps: bool,
}

/// What a texture holds, which decides how a texture unit uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channels {
    Alpha,
    Grey,
    GreyAlpha,
    Intensity,
    Rgb,
    Rgba,
}

#[derive(Default)]
pub struct Textures {
    by_name: FxHashMap<u32, Texture>,
    /// The map of each texture with an alpha channel, unless some of its texels are unknown.
    alpha_maps: FxHashMap<u32, Arc<AlphaMap>>,
    /// The number of changes to texture images so far.
    pub clock: u64,
    /// The names that the program has begun to use since this list was last emptied.
    pub claimed: Vec<u32>,
}

impl Textures {
    pub fn get(&self, name: u32) -> Option<&Texture> {
        self.by_name.get(&name)
    }

    pub fn delete(&mut self, name: u32) {
        self.by_name.remove(&name);
        self.alpha_maps.remove(&name);
    }

    pub fn alpha_map(&self, name: u32) -> Option<&Arc<AlphaMap>> {
        self.alpha_maps.get(&name)
    }

    /// Each texture's name and target, sorted by name.
    pub fn names(&self) -> Vec<(u32, u32)> {
        let named = self.by_name.values().filter(|texture| texture.name != 0);
        let mut names: Vec<_> = named.map(|texture| (texture.name, texture.target)).collect();
        names.sort_unstable();
        names
    }

    /// Notes that the program has bound a texture, when nothing more is known of the texture.
    pub fn note_name(&mut self, name: u32, target: u32) {
        if name != 0 {
            self.by_name.entry(name).or_insert_with(|| Texture::new(name, target));
        }
    }

    /// Forgets every texture, and returns their names and targets. A name is claimed again when a
    /// command next uses it.
    pub fn forget_all(&mut self) -> Vec<(u32, u32)> {
        let names = self.names();
        self.by_name.clear();
        self.alpha_maps.clear();
        names
    }

    fn entry(&mut self, name: u32, target: u32) -> &mut Texture {
        self.by_name.entry(name).or_insert_with(|| {
            self.claimed.push(name);
            Texture::new(name, target)
        })
    }

    pub(super) fn apply(&mut self, command: &Command, unit: Option<&mut Unit>) -> Accepted {
        let numbers = command.numbers();
        let target = numbers.uint(0);
        if command.family() == Family::BindTexture {
            let name = numbers.uint(1);
            require(name == 0 || self.entry(name, target).target == target)?;
            if let (gl::TEXTURE_2D, Some(unit)) = (target, unit) {
                unit.bound = name;
            }
            return one_of(target, &[gl::TEXTURE_1D, gl::TEXTURE_2D]).map(drop);
        }
        require(target == gl::TEXTURE_2D)?;
        let now = self.clock + 1;
        let name = unit?.bound;
        let texture = self.entry(name, target);
        let accepted = match command.family() {
            Family::TexParameter => return texture.set(numbers.uint(1), numbers.uint(2)),
            Family::GenerateMipmap => {
                texture.levels = u32::MAX;
                return None;
            }
            _ => texture.write(command, now),
        };
        if texture.changed_at == now {
            self.update_alpha(name, command);
        }
        self.clock = now;
        accepted
    }

    /// Call this after a command has written to level 0 of a texture.
    fn update_alpha(&mut self, name: u32, command: &Command) {
        let Some(texture) = self.by_name.get_mut(&name) else { return };
        let old = self.alpha_maps.remove(&name);
        let has_map = matches!(
            texture.channels,
            Some(Channels::Alpha | Channels::GreyAlpha | Channels::Rgba)
        );
        let map = upload_of(command).filter(|_| has_map).and_then(|upload| {
            let is_whole = upload.size == texture.size;
            let mut map =
                if is_whole { AlphaMap::opaque(upload.size) } else { Arc::unwrap_or_clone(old?) };
            // An atlas starts blank, and only the parts that are filled later get used.
            let is_blank =
                command.may_be_blank() && command.memory().is_empty() && !command.executed;
            (is_blank || map.write(upload).is_some()).then(|| {
                texture.is_transparent = (is_blank && upload.format != gl::RGB) || !map.is_opaque();
                map
            })
        });
        if map.is_none() {
            texture.is_transparent =
                !matches!(texture.channels, Some(Channels::Grey | Channels::Rgb));
        }
        self.alpha_maps.extend(map.map(|map| (name, Arc::new(map))));
    }
}

impl Texture {
    fn new(name: u32, target: u32) -> Self {
        Self {
            name,
            id: None,
            changed_at: 0,
            size: [0; 2],
            is_transparent: true,
            is_grey: false,
            is_rendered: false,
            mag_filter: gl::LINEAR,
            wrap: [gl::REPEAT; 2],
            min_filter: gl::NEAREST_MIPMAP_LINEAR,
            target,
            channels: None,
            levels: 0,
            max_level: 1000,
            generates_mipmaps: false,
        }
    }

    pub fn is_mipmapped(&self) -> bool {
        !matches!(self.min_filter, gl::NEAREST | gl::LINEAR)
    }

    /// Whether a sample blends four texels, and nothing of a border.
    pub fn is_bilinear(&self) -> bool {
        [self.min_filter, self.mag_filter] == [gl::LINEAR; 2]
            && self.wrap.iter().all(|&wrap| matches!(wrap, gl::REPEAT | gl::CLAMP_TO_EDGE))
    }

    /// Whether the texture is complete and holds colours, so that our shader samples what the
    /// program would.
    pub fn is_sampleable(&self) -> bool {
        let last = self.size[0].max(self.size[1]).checked_ilog2().unwrap_or(0).min(self.max_level);
        let is_complete = !self.is_mipmapped() || self.levels.trailing_ones() > last;
        self.channels.is_some_and(|it| it != Channels::Alpha)
            && is_complete
            && !self.size.contains(&0)
    }

    fn set(&mut self, name: u32, value: u32) -> Accepted {
        use gl::*;
        match (name, value) {
            (
                TEXTURE_MIN_FILTER,
                NEAREST | LINEAR | NEAREST_MIPMAP_NEAREST..=LINEAR_MIPMAP_LINEAR,
            ) => {
                self.min_filter = value;
            }
            (TEXTURE_MAG_FILTER, NEAREST | LINEAR) => self.mag_filter = value,
            (TEXTURE_WRAP_S | TEXTURE_WRAP_T, _) => {
                let modes = [REPEAT, CLAMP, CLAMP_TO_EDGE, CLAMP_TO_BORDER, MIRRORED_REPEAT];
                self.wrap[(name - TEXTURE_WRAP_S) as usize] = one_of(value, &modes)?;
            }
            (GENERATE_MIPMAP, _) => self.generates_mipmaps = value != 0,
            (TEXTURE_MAX_LEVEL, 0..=1000) => self.max_level = value,
            _ => return None,
        }
        Some(())
    }

    fn write(&mut self, command: &Command, now: u64) -> Accepted {
        use Family::*;
        let (numbers, family) = (command.numbers(), command.family());
        let level = numbers.uint(1);
        let defines = matches!(family, TexImage2D | CopyTexImage2D | CompressedTexImage2D);
        if defines {
            self.levels |= if self.generates_mipmaps { u32::MAX } else { 1u32.checked_shl(level)? };
        }
        require(level == 0)?;
        let size_at = match family {
            TexImage2D | CompressedTexImage2D => 3,
            TexSubImage2D | CompressedTexSubImage2D => 4,
            CopyTexImage2D => 5,
            _ => 6,
        };
        let size = [numbers.uint(size_at), numbers.uint(size_at + 1)];

        let (format, kind) = (numbers.uint(6), numbers.uint(7));
        if defines {
            let has_border = numbers.uint(size_at + 2) != 0;
            self.channels = Channels::of(numbers.uint(2)).filter(|_| !has_border);
            self.is_grey = !matches!(self.channels, Some(Channels::Rgb | Channels::Rgba));
            (self.size, self.id) = (size, None);
        }
        let kept = self.channels.unwrap_or(Channels::Rgba).kept();
        self.id = self.id.or_else(|| texture_id(upload_of(command)?, kept));

        self.is_rendered = command.memory().is_empty() && !command.executed;
        self.changed_at = now;

        // Lightmaps change in mid-frame, so it pays to know that such an update succeeds.
        let fits = |axis: usize| {
            numbers.uint(2 + axis).checked_add(size[axis]).is_some_and(|end| end <= self.size[axis])
        };
        let is_bytes =
            kind == gl::UNSIGNED_BYTE && matches!(format, gl::RGB | gl::RGBA | gl::LUMINANCE);
        require(
            family == TexSubImage2D && is_bytes && fits(0) && fits(1) && self.channels.is_some(),
        )
    }
}

/// The image that a command uploads, or `None` if it copies from the framebuffer.
fn upload_of<'a>(command: &Command<'a>) -> Option<Upload<'a>> {
    let (numbers, bytes) = (command.numbers(), command.memory());
    let pair = |at| [numbers.uint(at), numbers.uint(at + 1)];
    let (offset, size, format, kind) = match command.family() {
        Family::TexImage2D => ([0; 2], pair(3), 6, Some(numbers.uint(7))),
        Family::TexSubImage2D => (pair(2), pair(4), 6, Some(numbers.uint(7))),
        Family::CompressedTexImage2D => ([0; 2], pair(3), 2, None),
        Family::CompressedTexSubImage2D => (pair(2), pair(4), 6, None),
        _ => return None,
    };
    Some(Upload { offset, size, format: numbers.uint(format), kind, bytes })
}

impl Channels {
    /// Which of an uploaded pixel's red, green, blue and alpha the texture stores.
    fn kept(self) -> &'static [usize] {
        match self {
            Self::Alpha => &[3],
            Self::Grey | Self::Intensity => &[0],
            Self::GreyAlpha => &[0, 3],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
        }
    }

    fn of(internal_format: u32) -> Option<Self> {
        use gl::*;
        Some(match internal_format {
            ALPHA | ALPHA4..=ALPHA16 | COMPRESSED_ALPHA => Self::Alpha,
            1 | LUMINANCE | LUMINANCE4..=LUMINANCE16 | COMPRESSED_LUMINANCE => Self::Grey,
            2 | LUMINANCE_ALPHA | LUMINANCE4_ALPHA4..=LUMINANCE16_ALPHA16 => Self::GreyAlpha,
            INTENSITY..=INTENSITY16 => Self::Intensity,
            3 | RGB | R3_G3_B2 | RGB4..=RGB16 | COMPRESSED_RGB | COMPRESSED_RGB_S3TC_DXT1_EXT => {
                Self::Rgb
            }
            4 | RGBA | RGBA2..=RGBA16 | COMPRESSED_RGBA => Self::Rgba,
            COMPRESSED_RGBA_S3TC_DXT1_EXT..=COMPRESSED_RGBA_S3TC_DXT5_EXT => Self::Rgba,
            _ => return None,
        })
    }
}
