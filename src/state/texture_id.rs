//! Works out a texture's id from the image that the program uploads.

use xxhash_rust::xxh3::xxh3_64;

use super::alpha_map::Upload;
use crate::gl;
use crate::id::Id;
use crate::record::pixel_bytes;

/// At most this many rows and columns are hashed, so that a large upload costs no more than a small one.
const SAMPLES: usize = 61;

/// `None` for an upload with no pixels. `kept` lists which of red, green, blue and alpha the texture
/// stores. Only those count, so that a texture that was read back for a dump keeps its id.
pub fn texture_id(upload: Upload, kept: &[usize]) -> Option<Id> {
    let [width, height] = upload.size.map(|side| side as usize);
    let mut hashed = upload.size.map(u32::to_le_bytes).concat();
    if upload.bytes.is_empty() {
        return None;
    }
    let Some(kind) = upload.kind else {
        hashed.extend(upload.bytes.iter().step_by(upload.bytes.len() >> 14 | 1));
        return Some(Id::Texture(xxh3_64(&hashed) as u32));
    };
    let size = pixel_bytes(upload.format, kind)?;
    let sampled = |side: usize| (0..side.min(SAMPLES)).map(move |at| at * side / side.min(SAMPLES));
    for at in sampled(height).flat_map(|y| sampled(width).map(move |x| y * width + x)) {
        let pixel = upload.bytes.get(at * size..(at + 1) * size)?;
        match as_rgba(upload.format, kind, pixel) {
            Some(rgba) => hashed.extend(kept.iter().map(|&channel| rgba[channel])),
            None => hashed.extend(pixel),
        }
    }
    Some(Id::Texture(xxh3_64(&hashed) as u32))
}

fn as_rgba(format: u32, kind: u32, pixel: &[u8]) -> Option<[u8; 4]> {
    Some(match (format, pixel) {
        _ if !matches!(kind, gl::UNSIGNED_BYTE | gl::UNSIGNED_INT_8_8_8_8_REV) => return None,
        (gl::RGBA, &[r, g, b, a]) | (gl::BGRA, &[b, g, r, a]) => [r, g, b, a],
        (gl::RGB, &[r, g, b]) | (gl::BGR, &[b, g, r]) => [r, g, b, 255],
        (gl::LUMINANCE, &[grey]) => [grey, grey, grey, 255],
        (gl::LUMINANCE_ALPHA, &[grey, a]) => [grey, grey, grey, a],
        (gl::ALPHA, &[a]) => [0, 0, 0, a],
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn id(format: u32, bytes: &[u8]) -> String {
        let kind = Some(gl::UNSIGNED_BYTE);
        let upload = Upload { offset: [0; 2], size: [2, 1], format, kind, bytes };
        texture_id(upload, &[0, 1, 2]).unwrap().to_string()
    }

    #[test]
    fn an_id_follows_the_colours_and_not_the_format() {
        assert_eq!(id(gl::RGB, &[1, 2, 3, 4, 5, 6]), id(gl::BGRA, &[3, 2, 1, 9, 6, 5, 4, 9]));
        assert_ne!(id(gl::RGB, &[1, 2, 3, 4, 5, 6]), id(gl::RGB, &[1, 2, 3, 4, 5, 7]));
    }

    #[test]
    fn ids_in_users_files_keep_their_meaning() {
        assert_eq!(id(gl::RGB, &[1, 2, 3, 4, 5, 6]), "t21e02826");
        assert_eq!(Id::of_sources(&[b"a".into(), b"b".into()]).to_string(), "s636ed25e");
    }
}
