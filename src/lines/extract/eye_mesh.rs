//! An object in eye space.

use std::hash::BuildHasher;

use glam::{Mat3, Mat4, Vec3};
use rustc_hash::FxBuildHasher;

use super::classify::{Beyond, Line, LineKind, ObjectMetrics, Wing};
use super::outer_contour::CoverageMask;
use super::seams::LooseSide;
use crate::lines::visibility::{LargeFace, NearOccluders};
use crate::math::fast::acos;
use crate::math::{Bounds, Camera};
use crate::mesh::{Corner, Mesh};
use crate::scene::{Culling, Draw, Face, Object, RasterState, TextureLinks};
use crate::style::SurfaceClass;

/// A face is large if its area, seen square on, is more than this many pixels.
const LARGE_FACE_PIXELS: f32 = 100.0;
/// Faces that bend by more degrees than this are not parts of one curved surface.
const STEEPEST_FACET: f32 = 50.0;
/// A face is a narrow strip if it is this many times as long as it is wide.
const STRIP_RATIO: f32 = 5.0;

/// The program's normal along a side, and whether that normal turns.
pub type Shading = (Option<Vec3>, bool);

pub struct EyeMesh<'a> {
    object: &'a Object,
    draws: &'a [Draw],
    pub mesh: &'a Mesh,
    normal_matrix: Mat3,
    points: Vec<Vec3>,
    /// The [`Camera::outcode`] of each point.
    outcodes: Vec<u8>,
    pub faces: Vec<EyeFace>,
    /// The shading of every side, if it is the same for all.
    even_shading: Option<Shading>,
    pub bounds: Bounds,
    pub area: f32,
    pub size: f32,
    /// The size of a pixel at the nearest point. It is zero if the object reaches behind the eye.
    pub least_pixel: f32,
}

pub struct EyeFace {
    pub normal: Vec3,
    area: f32,
    pub faces_eye: bool,
    pub is_drawn: bool,
    pub material: u32,
}

impl<'a> EyeMesh<'a> {
    pub fn new(object: &'a Object, draws: &'a [Draw], camera: &Camera, shows_hidden: bool) -> Self {
        let (mesh, Draw { modelview, culling, .. }) =
            (&**object.mesh(draws), object.first_draw(draws));
        let Mat3 { x_axis: x, y_axis: y, z_axis: z } = Mat3::from_mat4(*modelview);
        // Cofactors carry cross products, so normals keep their area and follow the winding.
        let normal_matrix = Mat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let points: Vec<_> =
            mesh.points.iter().map(|&point| modelview.project_point3(point)).collect();
        let (mut bounds, mut nearest) = (Bounds::EMPTY, f32::MAX);
        let outcodes = Vec::from_iter(points.iter().map(|&point| {
            (bounds, nearest) =
                (bounds.union(Bounds::at(point)), nearest.min(camera.clip(point).w));
            camera.outcode(point)
        }));
        let mut area = 0.0;
        let faces = mesh.normals.iter().zip(mesh.triangles.iter()).map(|(&normal, triangle)| {
            let (normal, length) = (normal_matrix * normal).normalize_and_length();
            area += length / 2.0;
            let towards_eye = camera.towards_eye(points[triangle[0] as usize]);
            let facing = normal.dot(towards_eye);
            // For a face seen edge-on, rounding decides which side of its edges it lies on.
            let is_edge_on = facing * facing <= 1e-7 * towards_eye.length_squared();
            let faces_eye = facing > 0.0;
            let is_culled = culling.hides(faces_eye, camera);
            EyeFace {
                normal,
                area: length / 2.0,
                faces_eye,
                is_drawn: (shows_hidden || !is_culled) && !is_edge_on && length > 0.0,
                material: 0,
            }
        });
        let faces = faces.collect();
        let size = (Vec3::new(x.length(), y.length(), z.length()) * mesh.extent).length();
        let mut shadings = object.parts.iter().map(|part| even_shading(&draws[part.0]));
        let even_shading =
            shadings.next().flatten().filter(|&first| shadings.all(|it| it == Some(first)));
        let least_pixel = camera.pixel_size(nearest.max(0.0));
        Self {
            object,
            draws,
            mesh,
            normal_matrix,
            points,
            outcodes,
            faces,
            even_shading,
            bounds,
            area,
            size,
            least_pixel,
        }
    }

    /// With culling off, the far side of a solid is drawn and then hidden. Its lines would only
    /// show as stubs where they meet the outline, unless something cuts the solid open.
    pub fn without_far_sides(mut self, raster: &RasterState, camera: &Camera) -> Self {
        let is_whole = |&point: &Vec3| camera.clip(point).z.abs() < camera.clip(point).w;
        if self.first_draw().culling == Culling::default()
            && raster.clip_planes == [None; 6]
            && self.points.iter().all(is_whole)
        {
            let is_inside_out = self.modelview().determinant() < 0.0;
            for (face, outward) in self.faces.iter_mut().zip(self.mesh.outward()) {
                face.is_drawn &=
                    outward.is_none_or(|outward| (outward != is_inside_out) == face.faces_eye);
            }
        }
        self
    }

    /// Tells faces apart by base texture, and by colour unless the colour is baked light.
    pub fn find_materials(&mut self) {
        for (at, face) in self.faces.iter_mut().enumerate() {
            let (number, triangle) = self.object.source(at);
            let base = TextureLinks::of(
                self.draws,
                Face { draw: number as u32, triangle: triangle as u32 },
            )
            .base;
            let [a, b, c] = self.draws[number].colors(triangle);
            let is_baked =
                self.draws[number].welded.as_ref().is_some_and(|welded| welded.baked.is_some());
            let color = (a == b && b == c && !is_baked).then(|| (a * 32.0).as_ivec4());
            face.material = FxBuildHasher
                .hash_one((base.map(|link| link.input(self.draws).texture.name), color))
                as u32;
        }
    }

    pub fn first_draw(&self) -> &'a Draw {
        self.object.first_draw(self.draws)
    }

    pub fn class(&self) -> SurfaceClass {
        self.first_draw().class
    }

    /// The matrix from eye space to a space that moves with the object and has the same unit of
    /// length.
    pub fn anchoring(&self) -> Mat4 {
        let modelview = self.modelview();
        Mat4::from_scale(Vec3::from_array(
            [0, 1, 2].map(|axis| modelview.col(axis).truncate().length()),
        )) * modelview.inverse()
    }

    pub fn coverage(&self, camera: &Camera) -> CoverageMask {
        let drawn =
            self.faces.iter().zip(self.mesh.triangles.iter()).filter(|(face, _)| face.is_drawn);
        CoverageMask::new(
            drawn.map(|(_, triangle)| triangle.map(|point| self.points[point as usize])),
            camera,
        )
    }

    /// The edges of the faces that are not drawn, as a wireframe with front faces culled has them.
    /// An open mesh may have no back, so its folds count too.
    pub fn back_edges(&self, metrics: ObjectMetrics) -> impl Iterator<Item = Line> {
        let is_back = |side: &Corner| !self.faces[side.triangle()].is_drawn;
        let sides = self.mesh.edges.iter().filter_map(move |&sides| {
            sides.into_iter().find(is_back).or(self.is_folded(sides).then_some(sides[0]))
        });
        sides.filter(|&side| self.is_in_view(side)).map(move |side| Line {
            ends: self.ends(side),
            kind: LineKind::Silhouette,
            sides: [Some(self.wing(side)); 2],
            strength: 1.0,
            thickness: f32::INFINITY,
            beyond: Beyond::Itself,
            metrics,
        })
    }

    pub fn modelview(&self) -> Mat4 {
        self.first_draw().modelview
    }

    /// The most degrees by which a face bends from a neighbour with which it shares a curved surface.
    pub fn facet_angle(&self, triangle: u32) -> f32 {
        let corners = self.mesh.triangles[triangle as usize].map(|at| self.points[at as usize]);
        let bends = self.mesh.far_points(triangle).iter().enumerate().filter_map(|(side, far)| {
            let (start, end) = (corners[side], corners[(side + 1) % 3]);
            let normal =
                (self.points[(*far)? as usize] - start).cross(end - start).try_normalize()?;
            Some(acos(normal.dot(self.faces[triangle as usize].normal)).to_degrees())
        });
        bends.filter(|&bend| bend < STEEPEST_FACET).fold(0.0, f32::max)
    }

    /// Whether a face is drawn, and may be in view.
    pub fn may_show(&self, triangle: u32) -> bool {
        let corners = self.mesh.triangles[triangle as usize].into_iter();
        self.faces[triangle as usize].is_drawn
            && corners.fold(u8::MAX, |all, at| all & self.outcodes[at as usize]) == 0
    }

    /// The two wings of a face that a line runs across. `None` if the face is not drawn.
    pub fn wings_across(&self, triangle: u32, along: Vec3) -> Option<[Wing; 2]> {
        let face = Some(&self.faces[triangle as usize]).filter(|face| face.is_drawn)?;
        let [a, b, c] = self.mesh.triangles[triangle as usize].map(|at| self.points[at as usize]);
        let (across, reach) = (face.normal.cross(along), a.distance(b).max(a.distance(c)));
        Some([across, -across].map(|direction| Wing::bare(direction, reach)))
    }

    pub fn loose_sides(
        &self,
        metrics: ObjectMetrics,
        occluders: NearOccluders,
    ) -> impl Iterator<Item = LooseSide> {
        let sides = self.mesh.loose.iter().filter(|side| self.faces[side.triangle()].is_drawn);
        let in_view =
            sides.filter(move |&&side| self.is_in_view(side) && !occluders.hides(self.ends(side)));
        in_view.map(move |&side| LooseSide {
            ends: self.ends(side),
            wing: self.wing(side),
            metrics,
        })
    }

    /// The faces that are large enough in the picture for something to lie on.
    pub fn large_faces(
        &self,
        camera: &Camera,
        may_occlude: bool,
    ) -> impl Iterator<Item = LargeFace> {
        let faces = self.faces.iter().zip(self.mesh.triangles.iter()).enumerate();
        faces.filter(|(_, (face, _))| face.is_drawn).filter_map(move |(at, (face, triangle))| {
            let pixel = camera.pixel_size(camera.clip(self.points[triangle[0] as usize]).w);
            (face.area > LARGE_FACE_PIXELS * pixel * pixel).then(|| LargeFace {
                normal: face.normal,
                corners: triangle.map(|point| self.points[point as usize]),
                occludes: may_occlude && self.draws[self.object.source(at).0].occludes(),
            })
        })
    }

    /// Whether both faces lie on one side of their edge in the picture.
    #[inline]
    fn is_folded(&self, sides: [Corner; 2]) -> bool {
        let [a, b] = sides.map(|side| self.faces[side.triangle()].faces_eye);
        (a == b) != self.mesh.are_wound_alike(sides)
    }

    #[inline]
    pub fn is_in_view(&self, side: Corner) -> bool {
        let [start, end, _] = self.mesh.side(side);
        self.outcodes[start] & self.outcodes[end] == 0
    }

    #[inline]
    pub fn ends(&self, side: Corner) -> [Vec3; 2] {
        let [start, end, _] = self.mesh.side(side);
        [self.points[start], self.points[end]]
    }

    #[inline]
    fn wing(&self, side: Corner) -> Wing {
        self.shaded_wing(side, self.shading(side))
    }

    #[inline]
    pub fn shaded_wing(&self, side: Corner, (shading, is_curved): Shading) -> Wing {
        let [start, end, opposite] = self.mesh.side(side).map(|point| self.points[point]);
        let face = &self.faces[side.triangle()];
        let direction = face.normal.cross(end - start).normalize_or_zero();
        let reach = opposite.distance_squared(start).max(opposite.distance_squared(end)).sqrt();
        let height = direction.dot(opposite - start).abs();
        Wing {
            direction,
            reach,
            breadth: height * (STRIP_RATIO * height / reach).max(1.0),
            is_drawn: face.is_drawn,
            material: face.material,
            is_curved,
            shading,
        }
    }

    #[inline]
    pub fn shading(&self, side: Corner) -> Shading {
        if let Some(shading) = self.even_shading {
            return shading;
        }
        let (draw, triangle) = self.object.source(side.triangle());
        let draw = &self.draws[draw];
        even_shading(draw).unwrap_or_else(|| {
            let [start, end] = draw.side_normals(triangle, side.index());
            ((self.normal_matrix * (start + end)).try_normalize(), start != end)
        })
    }
}

/// The shading of all a draw's sides, if it has no normals. A model with baked light counts as smooth.
#[inline]
fn even_shading(draw: &Draw) -> Option<Shading> {
    let is_baked_model =
        || draw.welded.as_ref().is_some_and(|it| it.baked.is_some() && it.mesh.is_model());
    (!draw.has_normals).then(|| (is_baked_model().then_some(Vec3::Z), false))
}
