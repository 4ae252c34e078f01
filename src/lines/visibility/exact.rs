//! Hidden lines, found by geometry. The depth buffer is quicker, but right only to a pixel or two,
//! which shows when vector art is enlarged.

use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use crate::math::{Bounds, Camera, Interval, clip_polygon};
use crate::scene::{RasterState, Role, View};

/// A line that is nowhere this many pixels behind a face lies on it.
const SLACK: f32 = 0.15;
/// The number of cells along each side of the viewport.
const CELLS: i32 = 48;

/// A triangle of a surface, in eye space.
pub struct Triangle {
    pub corners: [Vec3; 3],
    pub normal: Vec3,
}

/// The triangles of a subpass's surfaces that are not culled.
pub fn triangles(view: &View, subpass: usize) -> Vec<Triangle> {
    let (draws, camera) = (&view.draws, &view.subpasses[subpass].raster.camera());

    let mut triangles = Vec::new();
    for object in view.objects_in(subpass).filter(|it| it.first_draw(draws).role == Role::Surface) {
        let (mesh, draw) = (object.mesh(draws), object.first_draw(draws));
        let solid = mesh.triangles.iter().zip(&mesh.normals).filter(|it| *it.1 != Vec3::ZERO);
        triangles.extend(solid.filter_map(|(points, _)| {
            let corners = points.map(|at| draw.modelview.project_point3(mesh.points[at as usize]));
            let [a, b, c] = corners;
            let normal = (b - a).cross(c - a).try_normalize()?;
            let faces_eye = normal.dot(camera.towards_eye(a)) > 0.0;
            (!draw.culling.hides(faces_eye, camera)).then_some(Triangle { corners, normal })
        }));
    }
    triangles
}

pub struct ExactOccluders {
    camera: Camera,
    volumes: Vec<OcclusionVolume>,
    /// For each cell of the viewport, the indices of the volumes that may reach into it.
    cells: Vec<Vec<u32>>,
}

/// The space that a face hides: where all these planes are positive.
pub struct OcclusionVolume {
    face: Vec4,
    sides: Vec<Vec4>,
}

impl ExactOccluders {
    pub fn new(triangles: &[Triangle], raster: &RasterState) -> Self {
        let (camera, limits) = (raster.camera(), raster.bounding_planes());
        let (mut volumes, mut cells) = (Vec::new(), vec![Vec::new(); (CELLS * CELLS) as usize]);
        for &Triangle { corners, normal, .. } in triangles {
            if let Some((volume, outline)) = OcclusionVolume::new(corners, normal, &limits, &camera)
            {
                cells_under(&outline, &camera).for_each(|at| cells[at].push(volumes.len() as u32));
                volumes.push(volume);
            }
        }
        Self { camera, volumes, cells }
    }

    /// The parts of a segment that no face hides, as ranges of t. The segment must be in view.
    pub fn visible_parts(&self, ends: [Vec3; 2]) -> impl Iterator<Item = [f32; 2]> + use<> {
        let cells = cells_under(&ends, &self.camera);
        let mut near: Vec<_> = cells.flat_map(|at| &self.cells[at]).collect();
        near.sort_unstable();
        near.dedup();
        let slack = ends.map(|end| SLACK * self.camera.pixel_size(self.camera.clip(end).w));
        let hidden =
            near.iter().filter_map(|&&at| self.volumes[at as usize].hidden_range(ends, slack));
        // Rounding leaves cracks between the volumes of neighbouring faces.
        let least = 0.1 * slack[0].min(slack[1]) / ends[0].distance(ends[1]);
        Interval::gaps(hidden.collect(), least)
    }
}

impl OcclusionVolume {
    /// The volume behind the part of a face that the `limits` planes keep, and that part's outline.
    /// `None` if nothing is kept, or the face is seen edge-on.
    pub fn new(
        corners: [Vec3; 3],
        normal: Vec3,
        limits: &[Vec4],
        camera: &Camera,
    ) -> Option<(Self, Vec<Vec3>)> {
        let outline = limits.iter().fold(corners.to_vec(), |outline, plane| {
            let height = |corner: &Vec3| plane.dot(corner.extend(1.0));
            match outline.iter().all(|corner| height(corner) >= 0.0) {
                true => outline,
                false => clip_polygon(&outline, height, Vec3::lerp),
            }
        });
        let through = |point: Vec3, normal: Vec3| normal.extend(-normal.dot(point));
        let first = *outline.first()?;
        let facing = normal.dot(camera.towards_eye(first).try_normalize()?);
        let side = |(&start, &end): (&Vec3, &Vec3)| {
            through(start, camera.towards_eye(start).cross(end - start) * facing.signum())
        };
        let sides = outline.iter().zip(outline.iter().cycle().skip(1)).map(side);
        let face = through(first, -normal * facing.signum());
        (facing.abs() > 1e-4).then_some((Self { face, sides: sides.collect() }, outline))
    }

    /// False if one of the volume's planes has the whole box outside it.
    pub fn may_reach(&self, bounds: Bounds) -> bool {
        let (middle, half) =
            (bounds.middle().extend(1.0), (bounds.high - bounds.middle()).extend(0.0));
        let reaches = |plane: &Vec4| plane.dot(middle) + plane.abs().dot(half) >= 0.0;
        reaches(&self.face) && self.sides.iter().all(reaches)
    }

    /// The range of t over which the volume hides a segment. `None` unless an end lies behind the
    /// face's plane by more than that end's `slack`.
    #[inline]
    pub fn hidden_range(&self, ends: [Vec3; 2], slack: [f32; 2]) -> Option<[f32; 2]> {
        let heights = |plane: &Vec4| ends.map(|end| plane.dot(end.extend(1.0)));
        let [start, end] = heights(&self.face);
        if !(start > slack[0] || end > slack[1]) {
            return None;
        }
        let mut hidden = Interval::WHOLE;
        hidden.cut(start, end);
        self.sides.iter().map(heights).for_each(|[start, end]| hidden.cut(start, end));
        hidden.remainder()
    }
}

/// The indices of the cells that the points' bounding box overlaps in the window.
fn cells_under(points: &[Vec3], camera: &Camera) -> impl Iterator<Item = usize> + use<> {
    let positions = points.iter().map(|&point| camera.project(point).xy() / camera.half_size);
    let (low, high) =
        positions.fold((Vec2::MAX, Vec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let is_in_view = low.max_element() <= Camera::MARGIN && high.min_element() >= -Camera::MARGIN;
    let [low, high] = [low, high].map(|at| {
        ((at + 1.0) / 2.0 * CELLS as f32).as_ivec2().clamp(IVec2::ZERO, IVec2::splat(CELLS - 1))
    });
    let rows = (low.y..=high.y).filter(move |_| is_in_view);
    rows.flat_map(move |y| (low.x..=high.x).map(move |x| (y * CELLS + x) as usize))
}
