//! The few largest faces of a stage. They hide most of the lines that cannot be seen, and a line
//! that is left out early costs neither us nor the driver anything.

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};

use super::exact::OcclusionVolume;
use crate::math::{Camera, Interval};
use crate::scene::RasterState;

/// A bit for each face.
type Faces = u128;

/// A face with fewer pixels hides too little to be worth the work.
const LEAST_PIXELS: f32 = 400.0;
/// Pixels' worth of depth by which a line must lie behind, since ink comes forward.
const CLEARANCE: f32 = 16.0;
/// The share of a line that rounding may leave open between neighbouring faces.
const CRACK: f32 = 1e-4;
/// Along each side of the viewport.
const CELLS: usize = 32;

/// A face in eye space.
pub struct LargeFace {
    pub normal: Vec3,
    pub corners: [Vec3; 3],
    /// It is sure to hide what lies behind it.
    pub occludes: bool,
}

pub struct CoarseOccluders {
    camera: Camera,
    volumes: Vec<OcclusionVolume>,
    /// For each side of the viewport, the faces that come within so many cells of it.
    reaching: [[Faces; CELLS]; 4],
}

impl CoarseOccluders {
    pub fn new(large_faces: &[LargeFace], raster: &RasterState) -> Self {
        let (camera, limits) = (raster.camera(), raster.limits());
        let solid = large_faces.iter().filter(|face| face.occludes && camera.nearer_wins);
        let sized = solid.map(|face| (pixels(face, &camera), face));
        let mut largest: Vec<_> = sized.filter(|it| it.0 > LEAST_PIXELS).collect();
        largest.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let found = largest.iter().filter_map(|(_, face)| {
            OcclusionVolume::new(face.corners, face.normal, &limits, &camera)
        });
        let (mut volumes, mut reaching) = (Vec::new(), [[0; CELLS]; 4]);
        for (volume, outline) in found.take(Faces::BITS as usize) {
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

    /// Whether a segment is in view, and lies well behind the faces wherever it is.
    #[inline]
    pub fn hides(&self, ends: [Vec3; 2]) -> bool {
        let in_view = || self.camera.in_view(ends).remainder();
        let part = |shares: [f32; 2]| shares.map(|share| ends[0].lerp(ends[1], share));
        !self.volumes.is_empty() && in_view().is_some_and(|shares| self.hides_all(part(shares)))
    }

    fn hides_all(&self, ends: [Vec3; 2]) -> bool {
        let camera = &self.camera;
        let clips = ends.map(|end| camera.clip(end));
        let [left, bottom, right, top] = margins(clips.into_iter());
        let sides = self.reaching.iter().zip([right, top, left, bottom]);
        let mut near = sides.fold(Faces::MAX, |near, (side, cells)| near & side[CELLS - 1 - cells]);
        let ends = [0, 1].map(|end| {
            let forward = CLEARANCE * camera.pixel_size(clips[end].w);
            ends[end] + camera.towards_eye(ends[end]).normalize_or_zero() * forward
        });
        let mut hidden = Vec::new();
        while near != 0 {
            match self.volumes[near.trailing_zeros() as usize].over(ends, [0.0; 2]) {
                Some([0.0, 1.0]) => return true,
                part => hidden.extend(part),
            }
            near &= near - 1;
        }
        !hidden.is_empty() && Interval::gaps(hidden, CRACK).next().is_none()
    }
}

/// Roughly how many of the viewport's a face covers.
fn pixels(face: &LargeFace, camera: &Camera) -> f32 {
    let [a, b, c] = face.corners.map(|corner| {
        let clip = camera.clip(corner);
        (clip.xy() / clip.w.max(1e-6)).clamp(Vec2::NEG_ONE, Vec2::ONE) * camera.half_size
    });
    (b - a).perp_dot(c - a).abs() / 2.0
}

/// The whole cells between points in clip space and the left, bottom, right and top of the viewport.
#[inline]
fn margins(clips: impl Iterator<Item = Vec4>) -> [usize; 4] {
    let sides = clips.map(|clip| clip.xyxy() / clip.w * Vec4::new(1.0, 1.0, -1.0, -1.0));
    let cells = (sides.fold(Vec4::MAX, Vec4::min) + 1.0) * (CELLS as f32 / 2.0);
    cells.to_array().map(|cells| usize::from(cells as u8).min(CELLS - 1))
}

#[cfg(test)]
mod tests {
    use glam::{Vec2, Vec3};
    use proptest::prelude::*;

    use crate::gl;
    use crate::gl::table::Op;
    use crate::lines::extract::LineSet;
    use crate::os::Yielder;
    use crate::record::Stream;
    use crate::samples::{cube, empty_scene, polygon, read};
    use crate::style::Style;

    /// Two panels in the plane `z = 0`, 8 from the eye, with a slit of one pixel between them.
    const PANELS: [[Vec2; 2]; 2] = [
        [Vec2::new(-3.0, -2.0), Vec2::new(-0.01, 2.0)],
        [Vec2::new(0.01, -2.0), Vec2::new(3.0, 2.0)],
    ];

    /// The ends of a cube's lines: all, and those for the window. The cube is drawn first, so it is
    /// never left out as a whole.
    fn lines(
        place: Vec3,
        settings: &str,
        prepare: impl Fn(&mut Stream),
        finish: impl Fn(&mut Stream),
    ) -> [Vec<[Vec3; 2]>; 2] {
        let mut stream = empty_scene();
        prepare(&mut stream);
        stream.call(Op::PushMatrix, &[]).call(Op::Translatef, &place.as_dvec3().to_array());
        cube().iter().for_each(|face| polygon(&mut stream, &face.map(|corner| corner * 0.4)));
        stream.call(Op::PopMatrix, &[]);
        for [low, high] in PANELS {
            let corners = [low, low.with_x(high.x), high, low.with_y(high.y)];
            polygon(&mut stream, &corners.map(|corner| corner.extend(0.0)));
        }
        finish(&mut stream);
        let (frame, style) = (read(&stream), Style::parse("", settings).0);
        let (view, mut shown) = (&frame.views[0], LineSet::default());
        shown.find_for_window(view, 0, &style, &mut Yielder::default());
        [LineSet::all(view, 0, &style), shown].map(|edges| {
            edges.lines.iter().filter(|it| it.metrics.object == 0).map(|it| it.ends).collect()
        })
    }

    proptest! {
        #[test]
        fn a_line_is_left_out_unless_it_shows_past_the_wall_or_through_a_slit(
            place in [-3.5..3.5f32, -3.0..3.0, -3.0..0.5],
        ) {
            let [all, shown] = lines(Vec3::from_array(place), "", |_| (), |_| ());
            for ends in all {
                let is_behind = |depth: f32, margin: f32| {
                    let on_wall = ends.map(|end| end.truncate() * 8.0 / -end.z);
                    let holds = |[low, high]: &[Vec2; 2]| {
                        on_wall.iter().all(|at| at.cmpgt(low + margin).all() && at.cmplt(high - margin).all())
                    };
                    ends.iter().all(|end| -end.z > 8.0 + depth) && PANELS.iter().any(holds)
                };
                let is_shown = shown.contains(&ends);
                prop_assert!(is_shown || is_behind(0.2, -1e-3));
                prop_assert!(!is_shown || !is_behind(0.4, 1e-3));
            }
        }
    }

    #[test]
    fn lines_stay_where_the_wall_may_not_hide_them_or_the_style_needs_them() {
        let stay = |settings, prepare: fn(&mut Stream), finish: fn(&mut Stream)| {
            let [all, shown] = lines(Vec3::new(1.5, 0.0, -2.0), settings, prepare, finish);
            assert!(!all.is_empty() && (shown.is_empty() || shown == all));
            shown == all
        };
        assert!(!stay("", |_| (), |_| ()));
        for settings in ["lines.fade=0.5", "lines.technique=strokes,lines.hidden=dashed"] {
            assert!(stay(settings, |_| (), |_| ()), "{settings}");
        }
        assert!(stay("", |it| _ = it.call(Op::DepthFunc, &[gl::GREATER.into()]), |_| ()));
        assert!(stay("", |it| _ = it.call(Op::Enable, &[gl::POLYGON_OFFSET_FILL.into()]), |_| ()));
        let punch_hole = |stream: &mut Stream| {
            stream.call(Op::DepthFunc, &[gl::ALWAYS.into()]);
            polygon(stream, &[Vec3::ZERO, Vec3::X, Vec3::Y].map(|it| it * 9.0 - Vec3::Z * 30.0));
        };
        assert!(stay("", |_| (), punch_hole));
    }
}
