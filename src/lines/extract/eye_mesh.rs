//! An object in eye space, and the lines on its edges.

use std::hash::BuildHasher;

use glam::{Mat3, Mat4, Vec3};
use rustc_hash::FxBuildHasher;

use super::classify::{self, Beyond, Creases, Line, LineKind, ObjectMetrics, Wing};
use super::contours::Contours;
use super::outer_contour::CoverageMask;
use super::seams::LooseSide;
use crate::lines::visibility::{CoarseOccluders, LargeFace};
use crate::math::Camera;
use crate::math::fast::acos;
use crate::mesh::{Corner, EdgeShape, Mesh};
use crate::scene::{Culling, Draw, Face, Object, RasterState, TextureLinks, stretch};
use crate::style::look::{LineTechnique, Lines};
use crate::style::{Style, SurfaceClass};

/// A face is large if its area, seen square on, is more than this many pixels.
const LARGE_FACE_PIXELS: f32 = 100.0;
/// Faces that bend by more degrees than this are not parts of one curved surface.
const STEEPEST_FACET: f32 = 50.0;
/// A mesh with more triangles than this is not searched for shallow edges, unless strokes need its
/// smooth surface. It might change in every frame.
const MOST_PART_TRIANGLES: usize = 100_000;
/// A face is a narrow strip if it is this many times as long as it is wide.
const STRIP_RATIO: f32 = 5.0;
/// The most pixels that a typical triangle may be long for its mesh to get smooth lines.
const LARGEST_SMOOTH: f32 = 50.0;

pub struct EyeMesh<'a> {
    object: &'a Object,
    draws: &'a [Draw],
    pub mesh: &'a Mesh,
    normal_matrix: Mat3,
    points: Vec<Vec3>,
    /// The [`Camera::outcode`] of each point.
    outcodes: Vec<u8>,
    faces: Vec<EyeFace>,
    area: f32,
    size: f32,
}

struct EyeFace {
    normal: Vec3,
    area: f32,
    faces_eye: bool,
    is_drawn: bool,
    material: u32,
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
        let outcodes = points.iter().map(|&point| camera.outcode(point)).collect();
        let mut area = 0.0;
        let faces = mesh.normals.iter().zip(&mesh.triangles).map(|(&normal, triangle)| {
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
        Self { object, draws, mesh, normal_matrix, points, outcodes, faces, area, size }
    }

    /// With culling off, the far side of a solid is drawn and then hidden. Its lines would only
    /// show as stubs where they meet the outline, unless something cuts the solid open.
    pub fn without_far_sides(mut self, raster: &RasterState, camera: &Camera) -> Self {
        let is_whole = |&point: &Vec3| camera.clip(point).z.abs() < camera.clip(point).w;
        if self.object.first_draw(self.draws).culling == Culling::default()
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

    pub fn class(&self) -> SurfaceClass {
        self.object.first_draw(self.draws).class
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
        let drawn = self.faces.iter().zip(&self.mesh.triangles).filter(|(face, _)| face.is_drawn);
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

    /// Adds the lines on edges with two faces, and those through the triangles of a smooth surface.
    /// Returns the object's full metrics, which the added lines do not yet have.
    pub fn find_lines(
        &self,
        camera: &Camera,
        style: &Style,
        object: u32,
        occluders: &CoarseOccluders,
        lines: &mut Vec<Line>,
    ) -> ObjectMetrics {
        let (mesh, class) = (self.mesh, self.class());
        let (look, creases) = (&style.look(class).lines, Creases::of(style, class));
        let (scale, least_bend) = (stretch(self.modelview()), creases.least_bend());
        let mut metrics =
            ObjectMetrics { object, class, size: self.size, crease_spacing: 0.0, girth: 0.0 };
        let surface =
            self.has_smooth_lines(camera, look).then(|| mesh.smooth_surface(scale, least_bend));
        let is_smooth = surface.as_ref().is_some_and(|it| it.fits_outline);
        let shapes = (is_smooth || self.may_be_part()).then(|| mesh.edge_shapes(scale, least_bend));
        let length = |side| self.ends(side)[0].distance(self.ends(side)[1]);
        // Most loose sides turn out to have a neighbour.
        let mut outline_length = mesh.loose.iter().map(|&side| length(side)).sum::<f32>() / 4.0;
        let (mut crease_length, flat_cosine) = (0.0, least_bend.to_radians().cos());
        for (at, &sides) in mesh.edges.iter().enumerate() {
            let [a, b] = sides.map(|side| &self.faces[side.triangle()]);
            let is_wound_alike = mesh.are_wound_alike(sides);
            let cosine = a.normal.dot(b.normal) * if is_wound_alike { 1.0 } else { -1.0 };
            let shape = shapes.as_ref().map(|shapes| shapes[at]);
            let has_contour =
                is_smooth & matches!(shape, Some(EdgeShape::Smooth | EdgeShape::Noise));
            let is_folded = ((a.faces_eye == b.faces_eye) != is_wound_alike) & !has_contour;
            let is_feature = is_folded
                | ((a.is_drawn != b.is_drawn) & !has_contour)
                | (a.material != b.material)
                | creases.has_mesh_lines;
            let is_bent = match shape {
                Some(EdgeShape::Shallow) => true,
                Some(EdgeShape::Noise) => false,
                _ => cosine < flat_cosine,
            };
            if !(is_feature | is_bent) {
                continue;
            }
            let shadings = || sides.map(|side| self.shading(side).0);
            let creases = match shape {
                Some(EdgeShape::Shallow) => creases.for_shallow_edge(),
                _ => creases,
            };
            let strength = if is_bent { creases.any_strength(cosine, shadings()) } else { 0.0 };
            let length = length(sides[0]);
            outline_length += if is_folded { length } else { 0.0 };
            crease_length += if strength > 0.0 { length * strength } else { 0.0 };
            let may_show = (a.is_drawn | b.is_drawn) & (is_feature | (strength > 0.0));
            if may_show && self.is_in_view(sides[0]) && !occluders.hides(self.ends(sides[0])) {
                let (ends, wings) = (self.ends(sides[0]), sides.map(|side| self.wing(side)));
                lines.extend(classify::line(ends, &wings, metrics, camera, creases));
            }
        }
        if let Some(surface) = surface {
            let contours = Contours::new(&surface, self.modelview(), camera, metrics);
            let length = |line: &Line| line.ends[0].distance(line.ends[1]);
            if is_smooth {
                lines.extend(contours.contours().inspect(|line| outline_length += length(line)));
            }
            if look.suggestive_width > 0.0 {
                let is_drawn = |at: usize| self.faces[at].is_drawn;
                lines.extend(contours.suggestive_contours(look.suggestive_detail, is_drawn));
            }
        }
        metrics.crease_spacing = self.area / crease_length;
        metrics.girth = self.area / 2.0 / outline_length;
        metrics
    }

    /// Whether the object's lines follow a smooth surface instead of its edges. Quads would show the gap
    /// between the two, and so would any line where the triangles are large in the picture.
    fn has_smooth_lines(&self, camera: &Camera, lines: &Lines) -> bool {
        let is_wanted =
            lines.techniques.has(LineTechnique::Strokes) || lines.suggestive_width > 0.0;
        is_wanted && self.mesh.is_fine() && {
            let nearest = self.points.iter().map(|&it| camera.clip(it).w).fold(f32::MAX, f32::min);
            self.mesh.grain() * self.size
                < LARGEST_SMOOTH * lines.scale * camera.pixel_size(nearest)
        }
    }

    /// Whether the object may be a scan or a machined part. A game's textured models are neither,
    /// and they often change in every frame.
    fn may_be_part(&self) -> bool {
        let draw = self.object.first_draw(self.draws);
        self.mesh.is_model()
            && self.faces.len() <= MOST_PART_TRIANGLES
            && draw.factors().is_empty()
            && draw.welded.as_ref().is_none_or(|it| it.baked.is_none())
    }

    pub fn modelview(&self) -> Mat4 {
        self.object.first_draw(self.draws).modelview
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
        occluders: &CoarseOccluders,
    ) -> impl Iterator<Item = LooseSide> {
        let sides = self.mesh.loose.iter().filter(|side| self.faces[side.triangle()].is_drawn);
        let in_view =
            sides.filter(|&&side| self.is_in_view(side) && !occluders.hides(self.ends(side)));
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
        let faces = self.faces.iter().zip(&self.mesh.triangles).enumerate();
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
    fn is_in_view(&self, side: Corner) -> bool {
        let [start, end, _] = self.mesh.side(side);
        self.outcodes[start] & self.outcodes[end] == 0
    }

    #[inline]
    fn ends(&self, side: Corner) -> [Vec3; 2] {
        let [start, end, _] = self.mesh.side(side);
        [self.points[start], self.points[end]]
    }

    #[inline]
    fn wing(&self, side: Corner) -> Wing {
        let [start, end, opposite] = self.mesh.side(side).map(|point| self.points[point]);
        let (face, (shading, is_curved)) = (&self.faces[side.triangle()], self.shading(side));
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

    /// The program's normal along a side, and whether that normal turns. A model with baked light
    /// counts as smooth all over.
    #[inline]
    fn shading(&self, side: Corner) -> (Option<Vec3>, bool) {
        let (draw, triangle) = self.object.source(side.triangle());
        let draw = &self.draws[draw];
        if draw.has_normals {
            let normals = draw.normals(triangle);
            let [start, end] = [0, 1].map(|next| normals[(side.index() + next) % 3]);
            ((self.normal_matrix * (start + end)).try_normalize(), start != end)
        } else {
            let is_baked_model =
                draw.welded.as_ref().is_some_and(|it| it.baked.is_some() && it.mesh.is_model());
            (is_baked_model.then_some(Vec3::Z), false)
        }
    }
}
