//! Which format a file has, and which way up that format stands.

use std::path::Path;

use anyhow::{Result, bail};
use glam::{DMat3, DVec3};

use super::text;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Obj,
    Md2,
    Gltf,
    Stl,
    Ply,
    Off,
    ThreeMf,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Format {
    /// A binary signature beats the extension. Text is looked at only if the name does not tell.
    pub fn of(path: &Path, bytes: &[u8]) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let start = text::decode(&bytes[..bytes.len().min(256)]).to_ascii_lowercase();
        let first_word = text::Words::new(&start, 0).next().unwrap_or_default();
        Ok(match (bytes.first_chunk(), extension.to_str().unwrap_or_default()) {
            (Some(b"IDP2"), _) | (_, "md2") => Self::Md2,
            (Some(b"glTF"), _) | (_, "gltf" | "glb") => Self::Gltf,
            (_, "obj") => Self::Obj,
            (_, "stl") => Self::Stl,
            (_, "ply") => Self::Ply,
            (_, "off" | "coff" | "noff") => Self::Off,
            (_, "3mf") | (Some(b"PK\x03\x04"), "") => Self::ThreeMf,
            _ if first_word == "solid" => Self::Stl,
            _ if first_word == "ply" => Self::Ply,
            _ if first_word.trim_start_matches(['s', 't', 'c', 'n']) == "off" => Self::Off,
            (_, "") => Self::Obj,
            _ => bail!(
                "the formats that can be viewed are .obj, .stl, .ply, .off, .3mf, .md2, .gltf and .glb"
            ),
        })
    }

    /// The rotation that turns the file's `up` axis to +Y, and its front to +Z.
    pub fn upright(self, up: Option<Axis>) -> DMat3 {
        let is_z_up = matches!(self, Self::Md2 | Self::Stl | Self::ThreeMf);
        let [x, y, z] = DVec3::AXES;
        match up.unwrap_or(if is_z_up { Axis::Z } else { Axis::Y }) {
            Axis::X => DMat3::from_cols(y, -x, z),
            Axis::Y => DMat3::IDENTITY,
            // Quake's models face +X. In CAD, the front faces -Y.
            Axis::Z if self == Self::Md2 => DMat3::from_cols(z, x, y),
            Axis::Z => DMat3::from_cols(x, -z, y),
        }
    }
}
