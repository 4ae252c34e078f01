//! glTF 2.0 and GLB: the default scene, at rest.

mod data;
mod material;
mod primitive;

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use glam::{DMat4, Mat4, Quat, Vec3};
use gltf::json::{Index, Node, Root, Skin};

use super::files::Files;
use super::{Model, Part, text};
use data::{Data, item};
use material::Surface;
use primitive::{Builder, Instance};

/// A file may require these extensions, or any for materials and textures, and still be shown.
const HARMLESS_EXTENSIONS: [&str; 2] = ["KHR_mesh_quantization", "KHR_lights_punctual"];

pub fn parse(bytes: &[u8], folder: &Path, files: &mut Files) -> Result<Model> {
    let (root, binary) = split(bytes)?;
    let is_harmless = |name: &str| {
        HARMLESS_EXTENSIONS.contains(&name) || name.contains("_material") || name.contains("_tex")
    };
    if let Some(name) = root.extensions_required.iter().find(|name| !is_harmless(name)) {
        bail!("it needs the extension {name:?}, which is not supported; export it without that");
    }
    let data = Data::load(&root, binary, folder)?;

    let mut surfaces = Vec::new();
    for (index, material) in root.materials.iter().enumerate() {
        let surface = Surface::read(material, &data, files);
        surfaces.push(surface.with_context(|| format!("material {index}"))?);
    }
    // The last surface is for primitives with no material.
    surfaces.push(Surface::default());

    let mut builder = Builder::new(&data, &surfaces);
    let transforms = world_transforms(&root)?;
    let shown =
        root.nodes.iter().zip(&transforms).filter_map(|(node, transform)| transform.and(node.mesh));
    primitive::check_totals(&root, shown)?;
    for (node, &transform) in root.nodes.iter().zip(&transforms) {
        let (Some(mesh), Some(transform)) = (node.mesh, transform) else { continue };
        let joints = node.skin.map(|skin| joints(skin, &data, &transforms)).transpose()?;
        let instance = Instance { transform, joints };
        for primitive in &item(&root.meshes, mesh, "mesh")?.primitives {
            builder.add(primitive, &instance, files).with_context(|| format!("mesh {mesh}"))?;
        }
    }
    let (positions, triangles) = builder.finish();
    let parts = surfaces.into_iter().zip(triangles);
    let parts = parts.map(|(Surface { material, .. }, triangles)| Part { material, triangles });
    Ok(Model { poses: vec![positions], parts: parts.collect(), ..Model::default() })
}

/// The document, and a GLB file's binary chunk.
fn split(bytes: &[u8]) -> Result<(Root, Option<Vec<u8>>)> {
    let (json, binary) = if bytes.starts_with(b"glTF") {
        let [_, version, length] = (bytes.as_chunks().0.first_chunk())
            .context("its header is cut short")?
            .map(|word| u32::from_le_bytes(word) as usize);
        ensure!(version == 2, "it is glTF {version}, and only version 2 is supported");
        let actual = bytes.len();
        ensure!(length >= 20, "its header gives a length of only {length} bytes");
        ensure!(length <= actual, "it is cut short: it has {actual} of its {length} bytes");
        let chunks = gltf::Glb::from_slice(&bytes[..length]).context("its chunks are damaged")?;
        (text::decode(&chunks.json).into_owned(), chunks.bin.map(Into::into))
    } else {
        (text::decode(bytes).into_owned(), None)
    };
    let json = json.trim_end_matches('\0');
    let mut document: serde_json::Value =
        serde_json::from_str(json).context("its JSON is damaged")?;
    let version = document["asset"]["version"].as_str().context("it has no glTF version")?;
    ensure!(version.starts_with('2'), "it is glTF {version:?}, and only version 2 is supported");
    // An empty scene may leave out its nodes, which the schema does not allow for.
    let scenes = document["scenes"].as_array_mut().into_iter().flatten();
    for scene in scenes.filter_map(|scene| scene.as_object_mut()) {
        scene.entry("nodes").or_insert_with(|| serde_json::json!([]));
    }
    // On failure, parse the text again, since only then does the error have a line number.
    let root = serde_json::from_value(document).or_else(|_| Root::from_str(json));
    Ok((root.context("it is not valid glTF")?, binary))
}

/// Each node's world transform, or `None` for a node that is not in the scene.
fn world_transforms(root: &Root) -> Result<Vec<Option<DMat4>>> {
    let mut waiting: Vec<_> =
        top_nodes(root)?.into_iter().map(|at| (at, DMat4::IDENTITY)).collect();
    let mut transforms = vec![None; root.nodes.len()];
    while let Some((at, parent)) = waiting.pop() {
        let node = item(&root.nodes, at, "node")?;
        let transform = parent * local_transform(node).as_dmat4();
        let is_new = transforms[at.value()].replace(transform).is_none();
        ensure!(is_new, "node {at} is its own ancestor, or has two parents");
        waiting.extend(node.children.iter().flatten().map(|&child| (child, transform)));
    }
    Ok(transforms)
}

fn top_nodes(root: &Root) -> Result<Vec<Index<Node>>> {
    if root.scene.is_some() || !root.scenes.is_empty() {
        return Ok(item(&root.scenes, root.scene.unwrap_or(Index::new(0)), "scene")?.nodes.clone());
    }
    let children = root.nodes.iter().flat_map(|node| node.children.iter().flatten());
    let children: std::collections::HashSet<_> = children.collect();
    Ok((0..root.nodes.len() as u32).map(Index::new).filter(|at| !children.contains(at)).collect())
}

fn local_transform(node: &Node) -> Mat4 {
    node.matrix.as_ref().map(Mat4::from_cols_array).unwrap_or_else(|| {
        Mat4::from_scale_rotation_translation(
            node.scale.map_or(Vec3::ONE, Vec3::from),
            Quat::from_array(node.rotation.unwrap_or_default().0).normalize(),
            node.translation.unwrap_or_default().into(),
        )
    })
}

/// The skinning matrix of each joint of a skin.
fn joints(skin: Index<Skin>, data: &Data, transforms: &[Option<DMat4>]) -> Result<Vec<DMat4>> {
    let skin = item(&data.root.skins, skin, "skin")?;
    let inverse_bind = skin.inverse_bind_matrices.map(|at| data.read(at, 16)).transpose()?;
    let inverse_bind = inverse_bind.unwrap_or_default();
    let joint = |(index, &node): (usize, &Index<Node>)| {
        item(&data.root.nodes, node, "node")?;
        let inverse_bind = inverse_bind.get(index).map_or(DMat4::IDENTITY, DMat4::from_cols_array);
        Ok(transforms[node.value()].map_or(DMat4::IDENTITY, |world| world * inverse_bind))
    };
    skin.joints.iter().enumerate().map(joint).collect()
}
