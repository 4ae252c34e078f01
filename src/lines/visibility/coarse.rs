//! Tests lines against the few largest faces of a subpass. Those faces hide most of the lines that
//! cannot be seen, and a line that is left out early costs neither us nor the driver anything.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::exact::OcclusionVolume;
use crate::math::{Bounds, Camera, Interval};
use crate::scene::RasterState;

/// A set of occluders, with a bit for each.
type FaceSet = u128;

/// A face with fewer pixels hides too little to be worth the work.
const LEAST_PIXELS: f32 = 400.0;
/// Pixels' worth of depth by which a line must lie behind an occluder, since ink comes forward.
const CLEARANCE: f32 = 16.0;
/// The fraction of a line that rounding may leave uncovered between neighbouring faces.
const CRACK: f32 = 1e-4;
/// The number of cells along each side of the viewport.
const CELLS: usize = 32;

/// A face that is large in the picture, in eye space.
pub struct LargeFace {
    pub normal: Vec3,
    pub corners: [Vec3; 3],
    /// The face is sure to hide what lies behind it.
    pub occludes: bool,
}

pub struct CoarseOccluders {
    camera: Camera,
    volumes: Vec<OcclusionVolume>,
    /// `reaching[side][n]` holds the occluders that come within `n` cells of that side of the
    /// viewport. The sides are left, bottom, right and top.
    reaching: [[FaceSet; CELLS]; 4],
}

/// The occluders that may hide some of one object.
#[derive(Clone, Copy)]
pub struct NearOccluders<'a> {
    all: &'a CoarseOccluders,
    faces: FaceSet,
}

impl CoarseOccluders {
    pub fn new(large_faces: &[LargeFace], raster: &RasterState) -> Self {
        let (camera, limits) = (raster.camera(), raster.bounding_planes());
        let solid = large_faces.iter().filter(|face| face.occludes && camera.nearer_wins);
        let sized = solid.map(|face| (pixels(face, &camera), face));
        let mut largest: Vec<_> = sized.filter(|it| it.0 > LEAST_PIXELS).collect();
        largest.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let found = largest.iter().filter_map(|(_, face)| {
            OcclusionVolume::new(face.corners, face.normal, &limits, &camera)
        });
        let (mut volumes, mut reaching) = (Vec::new(), [[0; CELLS]; 4]);
        for (volume, outline) in found.take(FaceSet::BITS as usize) {
            let margins = margins(outline.into_iter().map(|corner| camera.clip(corner)));
            for (side, cells) in reaching.iter_mut().zip(margins) {
                side[cells] |= 1 << volumes.len();
            }
            volumes.push(volume);
        }
        for side in &mut reaching {
            (1..CELLS).for_each(|cells| side[cells] |= side[cells - 1]);
        }
        Self { camera, volumes, reaching }
    }

    /// The occluders for the lines within a box.
    pub fn before(&self, bounds: Bounds) -> NearOccluders<'_> {
        let mut faces = 0;
        if !self.volumes.is_empty() {
            let clips = bounds.corners().map(|corner| self.camera.clip(corner));
            let is_ahead = clips.iter().all(|clip| clip.w > 0.0);
            let near = self.within(if is_ahead { margins(clips.into_iter()) } else { [0; 4] });
            let reaching = members(near).filter(|&at| self.volumes[at].may_reach(bounds));
            faces = reaching.fold(0, |faces, at| faces | 1 << at);
        }
        NearOccluders { all: self, faces }
    }

    /// The occluders that overlap the cells inside these [`margins`].
    #[inline]
    fn within(&self, [left, bottom, right, top]: [usize; 4]) -> FaceSet {
        let sides = self.reaching.iter().zip([right, top, left, bottom]);
        sides.fold(FaceSet::MAX, |near, (side, cells)| near & side[CELLS - 1 - cells])
    }
}

impl NearOccluders<'_> {
    /// Whether some of a segment is in view, and all of that part lies well behind the occluders.
    #[inline]
    pub fn hides(self, ends: [Vec3; 2]) -> bool {
        let in_view = || self.all.camera.in_view(ends).remainder();
        let part = |range: [f32; 2]| range.map(|t| ends[0].lerp(ends[1], t));
        self.faces != 0 && in_view().is_some_and(|range| self.hides_all(part(range)))
    }

    fn hides_all(self, ends: [Vec3; 2]) -> bool {
        let camera = &self.all.camera;
        let clips = ends.map(|end| camera.clip(end));
        let near = self.faces & self.all.within(margins(clips.into_iter()));
        let ends = [0, 1].map(|end| {
            let forward = CLEARANCE * camera.pixel_size(clips[end].w);
            ends[end] + camera.towards_eye(ends[end]).normalize_or_zero() * forward
        });
        let mut hidden = Vec::new();
        for at in members(near) {
            match self.all.volumes[at].hidden_range(ends, [0.0; 2]) {
                Some([0.0, 1.0]) => return true,
                part => hidden.extend(part),
            }
        }
        !hidden.is_empty() && Interval::gaps(hidden, CRACK).next().is_none()
    }
}

#[inline]
fn members(mut faces: FaceSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (faces != 0).then(|| faces.trailing_zeros() as usize)?;
        faces &= faces - 1;
        Some(first)
    })
}

/// Roughly how many of the viewport's pixels a face covers.
fn pixels(face: &LargeFace, camera: &Camera) -> f32 {
    let [a, b, c] = face.corners.map(|corner| {
        let clip = camera.clip(corner);
        (clip.xy() / clip.w.max(1e-6)).clamp(Vec2::NEG_ONE, Vec2::ONE) * camera.half_size
    });
    (b - a).perp_dot(c - a).abs() / 2.0
}

/// The number of whole cells between some points in clip space and the viewport's left, bottom,
/// right and top.
#[inline]
fn margins(clips: impl Iterator<Item = Vec4>) -> [usize; 4] {
    let sides = clips.map(|clip| clip.xyxy() / clip.w * Vec4::new(1.0, 1.0, -1.0, -1.0));
    let cells = (sides.fold(Vec4::MAX, Vec4::min) + 1.0) * (CELLS as f32 / 2.0);
    cells.to_array().map(|cells| usize::from(cells as u8).min(CELLS - 1))
}
