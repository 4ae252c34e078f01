//! The scene as meshes in world space, with y up.

mod lens;
mod lighting;
mod parts;
#[cfg(test)]
mod tests;
mod textures;
mod tidy;
mod world;

use glam::{Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;

pub use lens::Projection;
pub use parts::{ExportMaterial, Part};
pub use textures::ExportTexture;

use super::facets::ExportMesh;
use super::images::Images;
use super::subpasses::{ExportedSubpass, VisibleSubpass, pixel_area};
use crate::math::is_perspective;
use lens::Lens;
use world::World;

/// How many triangles baking the lightmaps may add to a scene.
const LIGHTING_BUDGET: usize = 500_000;

pub struct Model {
    /// For each object, its parts: one for each material.
    pub objects: Vec<Vec<Part>>,
    pub materials: Vec<ExportMaterial>,
    pub textures: Vec<ExportTexture>,
    pub camera: Option<ExportCamera>,
}

pub struct ExportCamera {
    pub projection: Projection,
    pub position: Vec3,
    pub rotation: Quat,
}

impl Model {
    /// `None` if there is not one triangle.
    pub fn new(shown: &[VisibleSubpass], images: &Images) -> Option<Self> {
        let main = main_subpass(shown)?;
        let lens = Lens::of(&main.raster);
        let to_camera = lens.as_ref().map_or(Mat4::IDENTITY, |lens| lens.to_camera);
        let mut meshes = in_camera_space(shown, main, to_camera);
        let shared: Vec<_> = main.shared_matrices.iter().map(|&it| to_camera * it).collect();
        let world = World::find(&meshes, &shared);

        meshes.iter_mut().for_each(|it| tidy::transform(&mut it.facets, world.camera_to_world()));
        tidy::drop_repeats(&mut meshes);
        meshes.retain(|mesh| !mesh.facets.is_empty());
        let mut budget = LIGHTING_BUDGET;
        for mesh in &mut meshes {
            mesh.facets = lighting::bake(std::mem::take(&mut mesh.facets), images, &mut budget);
        }

        let mut sorter = parts::Sorter::new(&meshes, images);
        let objects: Vec<_> = meshes.iter().map(|mesh| sorter.parts(mesh)).collect();
        let (materials, textures) = sorter.into_materials_and_textures();
        let projection = lens.map(|lens| lens.projection.scaled(world.length.recip()));
        let camera = projection.filter(|it| it.is_valid()).map(|projection| ExportCamera {
            projection,
            position: world.camera_to_world().w_axis.truncate(),
            rotation: world.camera_rotation(),
        });
        (!objects.is_empty()).then_some(Self { objects, materials, textures, camera })
    }
}

/// The subpass that gives the model its camera: by preference one with the largest viewport, then
/// one in perspective, then the one with the most surface area.
fn main_subpass<'a>(shown: &[VisibleSubpass<'a>]) -> Option<&'a ExportedSubpass> {
    let rank = |subpass: &ExportedSubpass| {
        let facets = subpass.meshes.iter().flat_map(|mesh| &mesh.facets);
        let areas = facets.map(|facet| facet.normal().length()).filter(|area| area.is_finite());
        let area = areas.map(f64::from).sum::<f64>();
        (
            pixel_area(subpass.raster.viewport).to_bits(),
            is_perspective(subpass.raster.projection),
            area.to_bits(),
        )
    };
    // Reversing makes the first of a split screen's equal views win.
    let subpasses = shown.iter().map(|it| it.subpass).filter(|subpass| !subpass.meshes.is_empty());
    subpasses.rev().max_by_key(|subpass| rank(subpass))
}

/// The meshes of every subpass with the main one's viewport and kind of projection, in camera
/// space. There is one mesh for each modelview matrix.
fn in_camera_space(
    shown: &[VisibleSubpass],
    main: &ExportedSubpass,
    to_camera: Mat4,
) -> Vec<ExportMesh> {
    let view_key = |subpass: &ExportedSubpass| {
        (subpass.raster.viewport, is_perspective(subpass.raster.projection))
    };
    let (mut meshes, mut indices) = (Vec::new(), FxHashMap::default());
    for subpass in
        shown.iter().map(|it| it.subpass).filter(|subpass| view_key(subpass) == view_key(main))
    {
        let matrix = to_camera * lens::between(subpass.raster.projection, main.raster.projection);
        for mesh in &subpass.meshes {
            let planes = subpass.raster.clip_planes.iter().flatten();
            let mut facets = planes.fold(mesh.facets.clone(), |it, &plane| tidy::clip(&it, plane));
            tidy::transform(&mut facets, matrix);
            let modelview = matrix * mesh.modelview;
            let key = modelview.to_cols_array().map(f32::to_bits);
            let index = *indices.entry(key).or_insert_with(|| {
                meshes.push(ExportMesh { modelview, facets: Vec::new() });
                meshes.len() - 1
            });
            meshes[index].facets.append(&mut facets);
        }
    }
    meshes
}
