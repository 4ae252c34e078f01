//! The names by which `inkgl explain` and a style's rules know a program's textures and shaders.

use std::fmt;

/// A hash of the contents, so it is the same in every run, whatever GL name the object gets. Users
/// keep ids in their files, so the hash of given contents must never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Id {
    Texture(u32),
    Shader(u32),
}

impl Id {
    /// Reads an id as it is printed.
    pub fn parse(text: &str) -> Option<Self> {
        let (kind, digits) = text.split_at_checked(1)?;
        let is_hex = digits.len() == 8 && digits.bytes().all(|it| it.is_ascii_hexdigit());
        let hash = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?;
        match kind {
            "t" => Some(Self::Texture(hash)),
            "s" => Some(Self::Shader(hash)),
            _ => None,
        }
    }

    /// The id of a GLSL program with these sources, in any order.
    pub fn of_sources(sources: &[Vec<u8>]) -> Self {
        let hashes = sources.iter().map(|source| xxhash_rust::xxh3::xxh3_64(source) as u32);
        Self::Shader(hashes.fold(0, u32::wrapping_add))
    }
}

impl fmt::Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Texture(hash) => write!(out, "t{hash:08x}"),
            Self::Shader(hash) => write!(out, "s{hash:08x}"),
        }
    }
}
