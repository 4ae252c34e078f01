//! The lines on an object's edges, and those through the triangles of its smooth surface.

use super::classify::{self, Creases, Line, ObjectMetrics};
use super::contours::Contours;
use super::eye_mesh::{EyeMesh, Shading};
use crate::lines::visibility::NearOccluders;
use crate::math::Camera;
use crate::mesh::{Corner, EdgeShape};
use crate::scene::stretch;
use crate::style::Style;
use crate::style::look::{LineTechnique, Lines};

/// A mesh with more triangles than this is not searched for shallow edges, unless strokes need its
/// smooth surface. It might change in every frame.
const MOST_PART_TRIANGLES: usize = 100_000;
/// The most pixels that a typical triangle may be long for its mesh to get smooth lines.
const LARGEST_SMOOTH: f32 = 50.0;

/// Finds lines, in a scratch buffer that is kept from one object to the next.
pub struct EdgeSearch<'a> {
    camera: &'a Camera,
    style: &'a Style,
    candidates: Vec<Candidate>,
}

/// An edge in view that may get a line.
struct Candidate {
    sides: [Corner; 2],
    shadings: [Shading; 2],
    is_shallow: bool,
    /// Both faces show, one on each side of the edge.
    is_inner: bool,
}

impl<'a> EdgeSearch<'a> {
    pub fn new(camera: &'a Camera, style: &'a Style) -> Self {
        Self { camera, style, candidates: Vec::new() }
    }

    /// Adds the lines of the object with this number, and returns its metrics.
    pub fn add_lines(
        &mut self,
        (eye_mesh, object): (&EyeMesh, u32),
        occluders: NearOccluders,
        lines: &mut Vec<Line>,
    ) -> ObjectMetrics {
        let (camera, mesh, class) = (self.camera, eye_mesh.mesh, eye_mesh.class());
        let (look, creases) = (&self.style.look(class).lines, Creases::of(self.style, class));
        let (scale, least_bend) = (stretch(eye_mesh.modelview()), creases.least_bend());
        let surface =
            has_smooth_lines(eye_mesh, look).then(|| mesh.smooth_surface(scale, least_bend));
        let is_smooth = surface.as_ref().is_some_and(|it| it.fits_outline);
        let shapes =
            (is_smooth || may_be_part(eye_mesh)).then(|| mesh.edge_shapes(scale, least_bend));
        let [mut outline_length, crease_length] =
            self.find_candidates(eye_mesh, creases, shapes.as_deref(), is_smooth);

        let (first, crease_spacing) = (lines.len(), eye_mesh.area / crease_length);
        let mut metrics =
            ObjectMetrics { object, class, size: eye_mesh.size, crease_spacing, girth: 0.0 };
        // Most edges of a far model are creases that have faded out. A dimension may still lie on one.
        let has_inner_lines = !look.thinning
            || look.strokes.dimensions > 0
            || metrics.crease_share(eye_mesh.least_pixel * look.scale) != 0.0;
        for &Candidate { sides: [a, b], shadings, is_shallow, is_inner } in &self.candidates {
            let ends = eye_mesh.ends(a);
            if (has_inner_lines || !is_inner) && !occluders.hides(ends) {
                let wings =
                    [eye_mesh.shaded_wing(a, shadings[0]), eye_mesh.shaded_wing(b, shadings[1])];
                let creases = if is_shallow { creases.for_shallow_edge() } else { creases };
                lines.extend(classify::line(ends, &wings, metrics, camera, creases));
            }
        }
        if let Some(surface) = surface {
            let contours = Contours::new(&surface, eye_mesh.modelview(), camera, metrics);
            let length = |line: &Line| line.ends[0].distance(line.ends[1]);
            if is_smooth {
                lines.extend(contours.contours().inspect(|line| outline_length += length(line)));
            }
            if look.suggestive_width > 0.0 {
                let is_drawn = |at: usize| eye_mesh.faces[at].is_drawn;
                lines.extend(contours.suggestive_contours(look.suggestive_detail, is_drawn));
            }
        }
        metrics.girth = eye_mesh.area / 2.0 / outline_length;
        lines[first..].iter_mut().for_each(|line| line.metrics = metrics);
        metrics
    }

    /// Returns the lengths of the object's outline and of its creases. With `is_smooth`, contours stand in for
    /// the folds on its smooth edges.
    fn find_candidates(
        &mut self,
        eye_mesh: &EyeMesh,
        creases: Creases,
        shapes: Option<&[EdgeShape]>,
        is_smooth: bool,
    ) -> [f32; 2] {
        let (mesh, flat_cosine) = (eye_mesh.mesh, creases.least_bend().to_radians().cos());
        let length = |side| eye_mesh.ends(side)[0].distance(eye_mesh.ends(side)[1]);
        // Most loose sides turn out to have a neighbour.
        let mut outline_length = mesh.loose.iter().map(|&side| length(side)).sum::<f32>() / 4.0;
        let mut crease_length = 0.0;
        self.candidates.clear();
        for (at, &sides) in mesh.edges.iter().enumerate() {
            let [a, b] = sides.map(|side| &eye_mesh.faces[side.triangle()]);
            let is_wound_alike = mesh.are_wound_alike(sides);
            let cosine = a.normal.dot(b.normal) * if is_wound_alike { 1.0 } else { -1.0 };
            let shape = shapes.map(|shapes| shapes[at]);
            let has_contour =
                is_smooth & matches!(shape, Some(EdgeShape::Smooth | EdgeShape::Noise));
            let turns_back = (a.faces_eye == b.faces_eye) != is_wound_alike;
            let is_inner = !turns_back & (a.is_drawn == b.is_drawn);
            let is_feature =
                (!is_inner & !has_contour) | (a.material != b.material) | creases.has_mesh_lines;
            let is_shallow = matches!(shape, Some(EdgeShape::Shallow));
            let is_bent =
                is_shallow | ((cosine < flat_cosine) & !matches!(shape, Some(EdgeShape::Noise)));
            if !(is_feature | is_bent) {
                continue;
            }
            let shadings = [eye_mesh.shading(sides[0]), eye_mesh.shading(sides[1])];
            let creases = if is_shallow { creases.for_shallow_edge() } else { creases };
            let strength = if is_bent {
                creases.any_strength(cosine, [shadings[0].0, shadings[1].0])
            } else {
                0.0
            };
            let length = length(sides[0]);
            outline_length += if turns_back & !has_contour { length } else { 0.0 };
            crease_length += if strength > 0.0 { length * strength } else { 0.0 };
            if (a.is_drawn | b.is_drawn) & (is_feature | (strength > 0.0))
                && eye_mesh.is_in_view(sides[0])
            {
                self.candidates.push(Candidate { sides, shadings, is_shallow, is_inner });
            }
        }
        [outline_length, crease_length]
    }
}

/// Whether an object's lines follow a smooth surface instead of its edges. Quads would show the gap
/// between the two, and so would any line where the triangles are large in the picture.
fn has_smooth_lines(eye_mesh: &EyeMesh, lines: &Lines) -> bool {
    (lines.techniques.has(LineTechnique::Strokes) || lines.suggestive_width > 0.0)
        && eye_mesh.mesh.is_fine()
        && eye_mesh.mesh.grain() * eye_mesh.size
            < LARGEST_SMOOTH * lines.scale * eye_mesh.least_pixel
}

/// Whether an object may be a scan or a machined part. A game's textured models are neither,
/// and they often change in every frame.
fn may_be_part(eye_mesh: &EyeMesh) -> bool {
    let draw = eye_mesh.first_draw();
    eye_mesh.mesh.is_model()
        && eye_mesh.faces.len() <= MOST_PART_TRIANGLES
        && draw.factors().is_empty()
        && !draw.has_shader_texture
        && draw.welded.as_ref().is_none_or(|it| it.baked.is_none())
}
