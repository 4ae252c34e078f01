//! The scene as meshes in world space, with y up.

mod lens;
mod lighting;
mod parts;
mod textures;
#[cfg(test)]
mod tests;
mod tidy;
mod world;

use glam::{Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;

pub use lens::Projection;
pub use parts::{Material, Part};
pub use textures::Skin;

use crate::math::is_perspective;
use lens::Lens;
use super::facets::Body;
use super::images::Images;
use super::subpasses::{Shot, Shown, size};
use world::World;

/// Triangles that lightmaps may add to a scene.
const MOST_FOR_LIGHT: usize = 500_000;

pub struct Model {
    /// The parts of each.
    pub objects: Vec<Vec<Part>>,
    pub materials: Vec<Material>,
    pub skins: Vec<Skin>,
    pub camera: Option<Camera>,
}

pub struct Camera {
    pub projection: Projection,
    pub position: Vec3,
    pub rotation: Quat,
}

impl Model {
    /// `None` if there is not one triangle.
    pub fn new(shown: &[Shown], images: &Images) -> Option<Self> {
        let main = main_shot(shown)?;
        let lens = Lens::of(&main.stage);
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
        let camera = projection.filter(|it| it.is_sound()).map(|projection| Camera {
            projection,
            position: world.camera_to_world().w_axis.truncate(),
            rotation: world.camera_rotation(),
        });
        (!objects.is_empty()).then_some(Self { objects, materials, skins, camera })
    }
}

/// Of those in the largest viewport, the one in perspective with the most surface.
fn main_shot<'a>(shown: &[Shown<'a>]) -> Option<&'a Shot> {
    let rank = |shot: &Shot| {
        let facets = shot.bodies.iter().flat_map(|body| &body.facets);
        let areas = facets.map(|facet| facet.normal().length()).filter(|area| area.is_finite());
        let area = areas.map(f64::from).sum::<f64>();
        (size(shot.stage.viewport).to_bits(), is_perspective(shot.stage.projection), area.to_bits())
    };
    // Of a split screen's equal views, the first.
    let shots = shown.iter().map(|it| it.shot).filter(|shot| !shot.bodies.is_empty());
    shots.rev().max_by_key(|shot| rank(shot))
}

/// All that the main shot's camera sees, with one body for each matrix.
fn in_camera_space(shown: &[Shown], main: &Shot, to_camera: Mat4) -> Vec<Body> {
    let outlook = |shot: &Shot| (shot.stage.viewport, is_perspective(shot.stage.projection));
    let (mut bodies, mut places) = (Vec::new(), FxHashMap::default());
    for shot in shown.iter().map(|it| it.shot).filter(|shot| outlook(shot) == outlook(main)) {
        let matrix = to_camera * lens::between(shot.stage.projection, main.stage.projection);
        for body in &shot.bodies {
            let planes = shot.stage.clip_planes.iter().flatten();
            let mut facets = planes.fold(body.facets.clone(), |it, &plane| tidy::clip(&it, plane));
            tidy::transform(&mut facets, matrix);
            let modelview = matrix * body.modelview;
            let key = modelview.to_cols_array().map(f32::to_bits);
            let place = *places.entry(key).or_insert_with(|| {
                bodies.push(Body { modelview, facets: Vec::new() });
                bodies.len() - 1
            });
            bodies[place].facets.append(&mut facets);
        }
    }
    bodies
}
