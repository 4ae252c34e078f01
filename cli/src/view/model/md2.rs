//! Quake II's MD2: one mesh in many key frames. Normals are rebuilt from each pose.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use glam::{DVec3, Vec2};

use super::files::{self, Files};
use super::{Animation, Corner, Material, Model, Part, check_triangle_count};

const VERSION: i32 = 8;
/// The size in bytes of the scale, offset and name that come before a frame's vertices.
const FRAME_HEADER: usize = 40;

pub fn parse(bytes: &[u8], path: &Path, files: &mut Files) -> Result<Model> {
    ensure!(bytes.starts_with(b"IDP2"), "it does not start with IDP2, as an MD2 file does");
    let header = bytes.as_chunks().0.first_chunk::<17>().context("its header is cut short")?;
    #[rustfmt::skip]
    let [
        _, version, skin_width, skin_height, frame_size,
        skin_count, vertex_count, uv_count, triangle_count, _, frame_count,
        skins_at, uvs_at, triangles_at, frames_at, _, _,
    ] = header.map(i32::from_le_bytes);
    ensure!(version == VERSION, "it is MD2 version {version}, and only {VERSION} is known");
    ensure!(frame_count > 0, "it has {frame_count} frames");
    ensure!(vertex_count > 0, "it has {vertex_count} vertices");
    let (frame_size, vertex_count) = (frame_size.max(0) as usize, vertex_count as usize);
    ensure!(
        frame_size >= FRAME_HEADER + 4 * vertex_count,
        "a frame of {frame_size} bytes cannot hold its {vertex_count} vertices"
    );

    let frames = table(bytes, "frames", frames_at, frame_count, frame_size)?;
    let skins = table(bytes, "skin names", skins_at, skin_count, 64)?;
    let skin_size = Vec2::new(skin_width as f32, skin_height as f32).max(Vec2::ONE);
    let uvs: Vec<_> = table(bytes, "texture coordinates", uvs_at, uv_count, 4)?
        .map(|uv| Vec2::from(shorts(uv).map(|short| f32::from(short as i16))) / skin_size)
        .collect();
    let triangles = table(bytes, "triangles", triangles_at, triangle_count, 12)?;
    check_triangle_count(triangles.len())?;
    let triangles = (triangles.enumerate())
        .map(|(number, bytes)| {
            triangle(bytes, vertex_count, &uvs).with_context(|| format!("triangle {number}"))
        })
        .collect::<Result<_>>()?;

    Ok(Model {
        poses: frames.clone().map(|frame| pose(frame, vertex_count)).collect(),
        parts: vec![Part { material: skin(skins.map(name).collect(), path, files), triangles }],
        animations: animations(frames.map(|frame| name(&frame[24..FRAME_HEADER]))),
        ..Model::default()
    })
}

fn table<'a>(
    file: &'a [u8],
    what: &str,
    offset: i32,
    count: i32,
    size: usize,
) -> Result<std::slice::Chunks<'a, u8>> {
    let length = usize::try_from(count).ok().with_context(|| format!("it has {count} {what}"))?;
    let rest = usize::try_from(offset).ok().and_then(|offset| file.get(offset..));
    let rows = rest.unwrap_or_default().get(..length.saturating_mul(size)).with_context(|| {
        let bytes = file.len();
        format!(
            "its {count} {what} at byte {offset} do not fit in its {bytes} bytes; is it cut short?"
        )
    })?;
    Ok(rows.chunks(size))
}

fn shorts<const N: usize>(bytes: &[u8]) -> [u16; N] {
    std::array::from_fn(|index| u16::from_le_bytes(bytes.as_chunks().0[index]))
}

fn name(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned()
}

fn triangle(bytes: &[u8], vertex_count: usize, uvs: &[Vec2]) -> Result<[Corner; 3]> {
    let indices = shorts::<6>(bytes).map(usize::from);
    let corner = |corner: usize| {
        let (position, uv) = (indices[corner], indices[3 + corner]);
        ensure!(position < vertex_count, "it uses vertex {position}, of only {vertex_count}");
        let count = uvs.len();
        ensure!(uv < count || count == 0, "it uses texture coordinate {uv}, of only {count}");
        let uv = uvs.get(uv).copied().unwrap_or_default();
        Ok(Corner { position: position as u32, uv, ..Corner::default() })
    };
    // Quake's front faces are clockwise.
    Ok([corner(0)?, corner(2)?, corner(1)?])
}

fn pose(frame: &[u8], vertex_count: usize) -> Vec<DVec3> {
    let float = |index: usize| f64::from(f32::from_le_bytes(frame.as_chunks().0[index]));
    let [scale, offset] = [[0, 1, 2], [3, 4, 5]].map(|floats| DVec3::from(floats.map(float)));
    let point =
        |&[x, y, z, _normal]: &[u8; 4]| DVec3::from([x, y, z].map(f64::from)) * scale + offset;
    frame[FRAME_HEADER..].as_chunks().0[..vertex_count].iter().map(point).collect()
}

/// The material with the model's skin texture. Many models name no skin, and leave it to the game
/// to find one beside them.
fn skin(names: Vec<String>, model: &Path, files: &mut Files) -> Material {
    let folder = model.parent().unwrap_or(model);
    let own = model.with_extension("png");
    let defaults = [own.file_name().and_then(|name| name.to_str()).unwrap_or_default(), "skin.png"];
    let named = names.iter().take(32).map(String::as_str).filter(|name| !name.is_empty());
    let found =
        named.clone().chain(defaults).find(|name| files::find_image(folder, name).is_some());
    let image = found.or(named.clone().next()).and_then(|name| files.texture(folder, name));
    image.map(Material::textured).unwrap_or_default()
}

/// Groups frames into animations by name. Frames are named `run1`, `run2`; or `pain101`, `pain102`,
/// `pain201` where there are two animations of a kind.
fn animations(frames: impl Iterator<Item = String>) -> Vec<Animation> {
    let mut animations = Vec::<Animation>::new();
    for (index, frame) in frames.enumerate() {
        let digits = frame.bytes().rev().take_while(u8::is_ascii_digit).count();
        let starts_again = digits == 3 && !frame[frame.len() - 3..].starts_with('0');
        let name =
            frame[..frame.len() - if starts_again { 2 } else { digits }].trim_end_matches('_');
        match animations.last_mut() {
            Some(last) if last.name == name => last.poses.end += 1,
            _ => animations.push(Animation { name: name.into(), poses: index..index + 1 }),
        }
    }
    animations
}
