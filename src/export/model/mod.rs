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
use super::subpasses::{ExportedSubpass, VisibleSubpass, size};
use crate::math::is_perspective;
use lens::Lens;
use world::World;

/// Triangles that lightmaps may add to a scene.
const MOST_FOR_LIGHT: usize = 500_000;

pub struct Model {
    /// The parts of each.
    pub objects: Vec<Vec<Part>>,
    pub materials: Vec<ExportMaterial>,
    pub skins: Vec<ExportTexture>,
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
        let main = main_shot(shown)?;
        let lens = Lens::of(&main.raster);
        let to_camera = lens.as_ref().map_or(Mat4::IDENTITY, |lens| lens.to_camera);
        let mut bodies = in_camera_space(shown, main, to_camera);
        let shared: Vec<_> = main.shared_matrices.iter().map(|&it| to_camera * it).collect();
        let world = World::find(&bodies, &shared);

        bodies.iter_mut().for_each(|it| tidy::transform(&mut it.facets, world.camera_to_world()));
        tidy::drop_repeats(&mut bodies);
        bodies.retain(|body| !body.facets.is_empty());
        let mut room = MOST_FOR_LIGHT;
        for body in &mut bodies {
            body.facets = lighting::bake(std::mem::take(&mut body.facets), images, &mut room);
        }

        let mut sorter = parts::Sorter::new(&bodies, images);
        let objects: Vec<_> = bodies.iter().map(|body| sorter.parts(body)).collect();
        let (materials, skins) = sorter.finish();
        let projection = lens.map(|lens| lens.projection.scaled(world.length.recip()));
        let camera = projection.filter(|it| it.is_sound()).map(|projection| ExportCamera {
            projection,
            position: world.camera_to_world().w_axis.truncate(),
            rotation: world.camera_rotation(),
        });
        (!objects.is_empty()).then_some(Self { objects, materials, skins, camera })
    }
}

/// Of those in the largest viewport, the one in perspective with the most surface.
fn main_shot<'a>(shown: &[VisibleSubpass<'a>]) -> Option<&'a ExportedSubpass> {
    let rank = |shot: &ExportedSubpass| {
        let facets = shot.bodies.iter().flat_map(|body| &body.facets);
        let areas = facets.map(|facet| facet.normal().length()).filter(|area| area.is_finite());
        let area = areas.map(f64::from).sum::<f64>();
        (
            size(shot.raster.viewport).to_bits(),
            is_perspective(shot.raster.projection),
            area.to_bits(),
        )
    };
    // Of a split screen's equal views, the first.
    let shots = shown.iter().map(|it| it.shot).filter(|shot| !shot.bodies.is_empty());
    shots.rev().max_by_key(|shot| rank(shot))
}

/// All that the main shot's camera sees, with one body for each matrix.
fn in_camera_space(
    shown: &[VisibleSubpass],
    main: &ExportedSubpass,
    to_camera: Mat4,
) -> Vec<ExportMesh> {
    let outlook =
        |shot: &ExportedSubpass| (shot.raster.viewport, is_perspective(shot.raster.projection));
    let (mut bodies, mut places) = (Vec::new(), FxHashMap::default());
    for shot in shown.iter().map(|it| it.shot).filter(|shot| outlook(shot) == outlook(main)) {
        let matrix = to_camera * lens::between(shot.raster.projection, main.raster.projection);
        for body in &shot.bodies {
            let planes = shot.raster.clip_planes.iter().flatten();
            let mut facets = planes.fold(body.facets.clone(), |it, &plane| tidy::clip(&it, plane));
            tidy::transform(&mut facets, matrix);
            let modelview = matrix * body.modelview;
            let key = modelview.to_cols_array().map(f32::to_bits);
            let place = *places.entry(key).or_insert_with(|| {
                bodies.push(ExportMesh { modelview, facets: Vec::new() });
                bodies.len() - 1
            });
            bodies[place].facets.append(&mut facets);
        }
    }
    bodies
}
