//! What one camera saw in one frame.

use glam::Mat4;
use rustc_hash::FxHashMap;

use super::lens::{self, Lens, Projection};
use super::tidy;
use super::world::World;
use crate::export::facets::ExportMesh;
use crate::export::subpasses::{ExportedSubpass, VisibleSubpass, pixel_area};
use crate::math::is_perspective;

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
    pub fn of(shown: &[VisibleSubpass]) -> Option<Self> {
        let main = main_subpass(shown)?;
        let lens = Lens::of(&main.raster);
        let to_camera = lens.as_ref().map_or(Mat4::IDENTITY, |lens| lens.to_camera);
        Some(Self {
            meshes: in_camera_space(shown, main, to_camera),
            shared_matrices: main.shared_matrices.iter().map(|&it| to_camera * it).collect(),
            projection: lens.map(|lens| lens.projection),
            camera_to_clip: main.raster.projection * to_camera.inverse(),
        })
    }

    pub fn world(&self) -> World {
        World::find(&self.meshes, &self.shared_matrices)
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
