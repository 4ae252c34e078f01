//! Makes a view of captured triangles, just like one that fixed function gives.

use glam::{Mat4, Vec3, Vec4};
use rustc_hash::FxHashSet;

use super::lens::{self, DepthFit, Placement};
use super::recurring::RecurringGeometry;
use crate::math::typical_lens;
use crate::scene::{Capture, Draw, MeshCache, RasterState, Subpass, View};

/// A stretch with more lenses than this has depths that no lens explains.
const MOST_LENSES: usize = 8;

pub struct CapturedDraw {
    pub capture: Capture,
    pub placement: Placement,
    pub has_base_texture: bool,
}

/// What is kept of captured scenes for those that follow.
#[derive(Default)]
pub struct SceneCaches {
    geometries: RecurringGeometry,
    meshes: MeshCache,
}

impl SceneCaches {
    pub fn next_frame(&mut self) {
        self.geometries.next_frame();
        self.meshes.next_frame();
    }
}

type Triangles<'a> = (&'a CapturedDraw, &'a [[Vec4; 3]]);

/// What has been captured of a stretch.
pub struct CapturedScene {
    pub view: View,
    /// Some triangles that were captured are not in the view, and so have no lines.
    pub is_partial: bool,
    /// Some triangle does not lie flat to the screen.
    pub is_tilted: bool,
    /// Most draws have given their light.
    pub has_light: bool,
    pub main: Option<MainObject>,
}

/// The largest object of a captured scene.
#[derive(Clone, Copy)]
pub struct MainObject {
    pub subpass: usize,
    /// The matrix from eye space to the object's own.
    pub to_own: Option<Mat4>,
}

pub fn scene_of(
    captured: &[Triangles],
    has_light: bool,
    caches: &mut SceneCaches,
) -> CapturedScene {
    let (mut draws, mut subpasses, mut seen) =
        (Vec::new(), Vec::<Subpass>::new(), FxHashSet::default());
    let (lenses, mut is_partial) = (lenses(captured), false);
    for (&(CapturedDraw { capture, placement, has_base_texture }, triangles), lens) in
        captured.iter().zip(lenses)
    {
        let is_shown = |corner: &Vec4| corner.w > 0.0 && corner.z < 0.999_999 * corner.w;
        let is_shown = triangles.as_flattened().iter().any(is_shown);
        let Some(projection) = lens.filter(|_| is_shown) else {
            is_partial |= is_shown;
            continue;
        };
        let to_eye = lens::to_eye(projection);
        let modelview = placement.to_clip.map(|it| affine(to_eye * it));
        let modelview = modelview.filter(|it| it.inverse().is_finite()).unwrap_or(Mat4::IDENTITY);
        let filled = triangles.iter().filter(|it| **it != [Vec4::ZERO; 3]);
        let (to_eye, to_own) = (to_eye.as_dmat4(), modelview.as_dmat4().inverse());
        let place =
            |clip: &Vec4| to_own.transform_point3((to_eye * clip.as_dvec4()).truncate()).as_vec3();
        let mut positions = Vec::with_capacity(3 * triangles.len());
        filled.for_each(|corners| positions.extend(corners.iter().map(place)));
        let Some(geometry) = caches.geometries.of(positions) else { continue };
        if !seen.insert((geometry.hash, modelview.w_axis.to_array().map(f32::to_bits))) {
            continue;
        }
        let raster = RasterState { projection, ..capture.raster.clone() };
        let subpass = subpasses.iter().position(|it| it.raster == raster).unwrap_or_else(|| {
            subpasses.push(Subpass::new(raster, true, Vec::new()));
            subpasses.len() - 1
        });
        let (culling, subject) = (capture.culling, capture.subject);
        draws.push(Draw {
            modelview,
            subpass,
            culling,
            subject,
            has_shader_texture: *has_base_texture,
            ..Draw::plain(geometry)
        });
    }
    let view = View::of_surfaces(draws, subpasses, &mut caches.meshes);
    let slopes =
        |[a, b, c]: &[Vec4; 3]| (a.z - b.z).abs().max((a.z - c.z).abs()) > 1e-5 * a.w.abs();
    let is_tilted = captured.iter().any(|it| it.1.iter().any(slopes));
    CapturedScene { main: main_object(&view), view, is_partial, is_tilted, has_light }
}

fn main_object(view: &View) -> Option<MainObject> {
    let size = |parts: &[(usize, usize)]| {
        let draws = parts.iter().map(|it| &view.draws[it.0]);
        draws
            .map(|it| {
                it.modelview
                    .transform_vector3((it.geometry.bounds.high - it.geometry.bounds.low).into())
                    .length()
            })
            .sum::<f32>()
    };
    let largest = view.objects.iter().max_by(|a, b| size(&a.parts).total_cmp(&size(&b.parts)));
    let &Draw { subpass, modelview, .. } = largest?.first_draw(&view.draws);
    Some(MainObject { subpass, to_own: (modelview != Mat4::IDENTITY).then(|| modelview.inverse()) })
}

fn affine(matrix: Mat4) -> Mat4 {
    Mat4::from_cols(matrix.row(0), matrix.row(1), matrix.row(2), Vec4::W).transpose()
}

/// Each draw's projection, or `None` if no lens gives its depths. Draws that share a lens get the very
/// same matrix, so that their lines are found together.
fn lenses(captured: &[Triangles]) -> Vec<Option<Mat4>> {
    let mut lenses = vec![None; captured.len()];
    let Some(first) = captured.first() else { return lenses };
    let typical = typical_lens(first.0.capture.raster.viewport);
    let is_flat = |at: &usize| {
        captured[*at].1.as_flattened().iter().all(|it| it.w == 1.0 || *it == Vec4::ZERO)
    };
    let (flat, mut deep): (Vec<_>, Vec<_>) = (0..captured.len()).partition(is_flat);
    let scale_of = |group: &[usize]| {
        let known = group
            .iter()
            .filter_map(|&at| Some((captured[at].1.len(), captured[at].0.placement.scale?)));
        known.max_by_key(|it| it.0).map(|it| it.1)
    };
    let scale = scale_of(&flat).unwrap_or(Vec3::new(typical.x_axis.x, typical.y_axis.y, 1.0));
    flat.into_iter().for_each(|at| lenses[at] = Some(lens::orthographic(scale)));

    let fits = Vec::from_iter(captured.iter().map(|it| DepthFit::of(it.1)));
    deep.sort_by(|&a, &b| fits[a].spread().total_cmp(&fits[b].spread()));
    for _ in 0..MOST_LENSES {
        let Some(seed) = deep.pop() else { break };
        let Some(terms) =
            fits[seed].terms().filter(|&it| it.y.abs() > 1e-9 && lens::fits(it, captured[seed].1))
        else {
            continue;
        };
        let mut group =
            Vec::from_iter(deep.extract_if(.., |at| lens::fits(terms, captured[*at].1)));
        let mut fit = fits[seed];
        group.iter().for_each(|&at| fit.add(fits[at]));
        group.push(seed);
        let scale = scale_of(&group).unwrap_or(Vec3::new(typical.x_axis.x, typical.y_axis.y, 1.0));
        let lens = lens::perspective(scale.truncate(), fit.terms().unwrap_or(terms));
        group.into_iter().for_each(|at| lenses[at] = Some(lens));
    }
    lenses
}
