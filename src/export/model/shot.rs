//! What one camera saw in one frame.

use glam::Mat4;
use rustc_hash::FxHashMap;

use super::lens::{self, Lens, Projection};
use super::tidy;
use super::world::World;
use crate::export::facets::ExportMesh;
use crate::export::subpasses::{ExportedSubpass, pixel_area};
use crate::math::is_perspective;
use crate::scene::RasterState;

/// The meshes and matrices are in camera space, wherever the program put its viewing transform.
pub struct Shot {
    pub meshes: Vec<ExportMesh>,
    /// The matrices that the main subpass's draws all have on their stack, from the bottom up.
    pub shared_matrices: Vec<Mat4>,
    pub projection: Option<Projection>,
    pub camera_to_clip: Mat4,
}

impl Shot {
    /// `None` if no subpass has a mesh.
    pub fn of(scene: Vec<ExportedSubpass>) -> Option<Self> {
        let main = main_subpass(&scene)?;
        let (raster, lens) = (main.raster.clone(), Lens::of(&main.raster));
        let to_camera = lens.as_ref().map_or(Mat4::IDENTITY, |lens| lens.to_camera);
        Some(Self {
            shared_matrices: main.shared_matrices.iter().map(|&it| to_camera * it).collect(),
            meshes: in_camera_space(scene, &raster, to_camera),
            projection: lens.map(|lens| lens.projection),
            camera_to_clip: raster.projection * to_camera.inverse(),
        })
    }

    pub fn world(&self) -> World {
        World::find(&self.meshes, &self.shared_matrices)
    }
}

/// The subpass that gives the model its camera: by preference one with the largest viewport, then
/// one in perspective, then the one with the most surface area.
fn main_subpass(scene: &[ExportedSubpass]) -> Option<&ExportedSubpass> {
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
    let subpasses = scene.iter().filter(|subpass| !subpass.meshes.is_empty());
    subpasses.rev().max_by_key(|subpass| rank(subpass))
}

/// The meshes of every subpass with the main one's viewport and kind of projection, in camera
/// space. There is one mesh for each modelview matrix.
fn in_camera_space(
    scene: Vec<ExportedSubpass>,
    main: &RasterState,
    to_camera: Mat4,
) -> Vec<ExportMesh> {
    let view_key = |raster: &RasterState| (raster.viewport, is_perspective(raster.projection));
    let (mut meshes, mut indices) = (Vec::<ExportMesh>::new(), FxHashMap::default());
    for subpass in scene.into_iter().filter(|it| view_key(&it.raster) == view_key(main)) {
        let matrix = to_camera * lens::between(subpass.raster.projection, main.projection);
        for mesh in subpass.meshes {
            let planes = subpass.raster.clip_planes.iter().flatten();
            let mut facets = planes.fold(mesh.facets, |it, &plane| tidy::clip(&it, plane));
            tidy::transform(&mut facets, matrix);
            let modelview = matrix * mesh.modelview;
            let key = modelview.to_cols_array().map(f32::to_bits);
            let index = *indices.entry(key).or_insert(meshes.len());
            match meshes.get_mut(index) {
                Some(earlier) => earlier.facets.append(&mut facets),
                None => meshes.push(ExportMesh { modelview, facets }),
            }
        }
    }
    meshes
}
