//! The scene as meshes in world space, with y up.

mod lens;
mod lighting;
mod parts;
mod shot;
#[cfg(test)]
mod tests;
mod textures;
pub mod tidy;
mod world;

use glam::Mat4;

pub use lens::Projection;
pub use parts::{ExportMaterial, Part};
pub use shot::Shot;
pub use textures::ExportTexture;
pub use world::ExportCamera;

use super::facets::{ExportMesh, Facet};
use super::images::ImageMap;
use super::subpasses::ExportedSubpass;

/// How many triangles baking the lightmaps may add to a scene.
const LIGHTING_BUDGET: usize = 500_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ModelOptions {
    pub drops_baked_light: bool,
    /// Meshes stay in object space, each with a matrix. Only glTF can hold that.
    pub keeps_transforms: bool,
}

pub struct Model {
    pub objects: Vec<ExportObject>,
    pub materials: Vec<ExportMaterial>,
    pub textures: Vec<ExportTexture>,
    pub camera: Option<ExportCamera>,
}

pub struct ExportObject {
    /// One for each material.
    pub parts: Vec<Part>,
    /// From the space of the parts to the world.
    pub matrix: Mat4,
}

impl Model {
    /// The model of one frame. `None` if there is not one triangle.
    pub fn new(
        scene: Vec<ExportedSubpass>,
        images: &ImageMap,
        options: ModelOptions,
    ) -> Option<Self> {
        let mut shot = Shot::of(scene)?;
        let world = shot.world();
        for mesh in &mut shot.meshes {
            tidy::transform(&mut mesh.facets, world.camera_to_world());
            mesh.modelview = world.camera_to_world() * mesh.modelview;
        }
        Self::of_meshes(shot.meshes, images, world.camera(shot.projection), options)
    }

    /// The meshes are in world space, and their matrices lead there from object space.
    pub fn of_meshes(
        mut meshes: Vec<ExportMesh>,
        images: &ImageMap,
        camera: Option<ExportCamera>,
        options: ModelOptions,
    ) -> Option<Self> {
        tidy::drop_repeats(&mut meshes);
        let (mut budget, mut matrices) = (LIGHTING_BUDGET, Vec::new());
        meshes.retain_mut(|mesh| {
            let matrix =
                if options.keeps_transforms { tidy::to_object_space(mesh) } else { Mat4::IDENTITY };
            if options.drops_baked_light {
                mesh.facets.iter_mut().for_each(Facet::drop_baked_light);
            }
            mesh.facets = lighting::bake(std::mem::take(&mut mesh.facets), images, &mut budget);
            matrices.extend((!mesh.facets.is_empty()).then_some(matrix));
            !mesh.facets.is_empty()
        });

        let mut sorter = parts::Sorter::new(&meshes, images);
        let object = |(mesh, matrix)| ExportObject { parts: sorter.parts(mesh), matrix };
        let objects: Vec<_> = meshes.iter().zip(matrices).map(object).collect();
        let (materials, textures) = sorter.into_materials_and_textures();
        (!objects.is_empty()).then_some(Self { objects, materials, textures, camera })
    }
}
