//! Finds the lines of a subpass.

mod classify;
mod contours;
mod coplanar;
mod edges;
mod eye_mesh;
mod intersections;
mod outer_contour;
mod seams;

use glam::Mat4;

pub use classify::{Beyond, Line, LineKind};

use crate::lines::visibility::{CoarseOccluders, LargeFace};
use crate::math::Camera;
use crate::os::Yielder;
use crate::scene::{Draw, Object, Role, View};
use crate::style::look::LineTechnique::{Faces, Sketch, Stencil, Strokes, Wireframe};
use crate::style::look::Technique;
use crate::style::{Look, Style};
use classify::Creases;
use edges::EdgeSearch;
use eye_mesh::EyeMesh;
use intersections::Intersections;

#[derive(Default)]
pub struct LineSet {
    /// Silhouettes, ridges, valleys, borders and the rest, for any technique to draw.
    pub lines: Vec<Line>,
    /// The lines of the stencil and wireframe techniques.
    pub outlines: Vec<Line>,
    /// For each object, the matrix from eye space to a space that moves with the object.
    pub anchorings: Vec<Mat4>,
}

impl LineSet {
    /// Every line of a subpass, hidden or not.
    pub fn all(view: &View, subpass: usize, style: &Style) -> Self {
        Self::with_hidden(view, subpass, style, false)
    }

    /// As [`Self::all`], with the crossings that the technique `image` finds in the depth buffer.
    pub fn for_export(view: &View, subpass: usize, style: &Style) -> Self {
        Self::with_hidden(view, subpass, style, true)
    }

    fn with_hidden(view: &View, subpass: usize, style: &Style, is_for_export: bool) -> Self {
        let mut line_set = Self::default();
        Search { view, subpass, style, keeps_hidden: true, is_for_export }
            .run(&mut Yielder::default(), &mut line_set);
        line_set
    }

    /// Replaces the set's lines with a subpass's. Many lines that cannot be seen are left out.
    pub fn find_for_window(
        &mut self,
        view: &View,
        subpass: usize,
        style: &Style,
        yielder: &mut Yielder,
    ) {
        self.lines.clear();
        self.outlines.clear();
        self.anchorings.clear();
        let needs_hidden = |look: &Look| look.lines.shows_hidden() || look.lines.vary_with_depth();
        let keeps_hidden =
            view.has_ever_receded || style.classes().any(|class| needs_hidden(style.look(class)));
        Search { view, subpass, style, keeps_hidden, is_for_export: false }.run(yielder, self);
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    view: &'a View,
    subpass: usize,
    style: &'a Style,
    keeps_hidden: bool,
    is_for_export: bool,
}

impl<'a> Search<'a> {
    fn is_inked(self, draw: &Draw) -> bool {
        let techniques = self.style.look(draw.class).lines.techniques;
        draw.role == Role::Surface
            && !self.view.is_carved
            && [Faces, Stencil, Wireframe, Sketch, Strokes].into_iter().any(|it| techniques.has(it))
    }

    fn in_eye_space<'o>(
        self,
        object: &'o Object,
        camera: &Camera,
        large_faces: &mut Vec<LargeFace>,
    ) -> EyeMesh<'o>
    where
        'a: 'o,
    {
        let Self { view, subpass, style, keeps_hidden, .. } = self;
        let class = object.first_draw(&view.draws).class;
        let look = style.look(class);
        let mut eye_mesh = EyeMesh::new(object, &view.draws, camera, look.lines.shows_hidden());
        if !look.lines.shows_hidden() {
            eye_mesh = eye_mesh.without_far_sides(&view.subpasses[subpass].raster, camera);
        }
        if Creases::of(style, class).has_material_lines {
            eye_mesh.find_materials();
        }
        // A user's shader may discard pixels.
        large_faces.extend(
            eye_mesh.large_faces(camera, !keeps_hidden && look.technique != Technique::Custom),
        );
        eye_mesh
    }

    fn run(self, yielder: &mut Yielder, line_set: &mut LineSet) {
        let Self { view, subpass, style, is_for_export, .. } = self;
        let inked = |object: &'a Object| object.filtered(&view.draws, |draw| self.is_inked(draw));
        let objects: Vec<_> = view.objects_in(subpass).filter_map(inked).collect();
        let camera = view.subpasses[subpass].raster.camera();
        let (mut loose, mut large_faces) = (Vec::new(), Vec::new());
        let transformed =
            objects.iter().map(|object| self.in_eye_space(object, &camera, &mut large_faces));
        let eye_meshes: Vec<_> = transformed.inspect(|_| yielder.yield_if_due()).collect();
        let occluders = CoarseOccluders::new(&large_faces, &view.subpasses[subpass].raster);
        let (mut measured, mut edges) =
            (Vec::with_capacity(eye_meshes.len()), EdgeSearch::new(&camera, style));
        for (number, eye_mesh) in (0..).zip(eye_meshes) {
            yielder.yield_if_due();
            let (lines, creases) =
                (&style.look(eye_mesh.class()).lines, Creases::of(style, eye_mesh.class()));
            let (first, first_loose) = (line_set.lines.len(), loose.len());
            let occluders = occluders.before(eye_mesh.bounds);
            let metrics = edges.add_lines((&eye_mesh, number), occluders, &mut line_set.lines);
            line_set.anchorings.push(eye_mesh.anchoring());
            loose.extend(eye_mesh.loose_sides(metrics, occluders));
            if lines.techniques.has(Stencil) {
                let mask = eye_mesh.coverage(&camera);
                let borders = loose[first_loose..].iter().filter_map(|side| {
                    classify::line(side.ends, &[side.wing], metrics, &camera, creases)
                });
                for line in
                    line_set.lines[first..].iter().copied().filter(Line::is_outline).chain(borders)
                {
                    mask.add_outer_parts(
                        &Line { kind: LineKind::Silhouette, ..line },
                        &camera,
                        &mut line_set.outlines,
                    );
                }
            }
            if lines.techniques.has(Wireframe) {
                line_set.outlines.extend(eye_mesh.back_edges(metrics));
            }
            measured.push((eye_mesh, metrics));
        }
        let mut seam_lines = Vec::new();
        seams::find_lines(&loose, &camera, style, &mut seam_lines);
        yielder.yield_if_due();
        let (objects, occluders) = (&measured[..], &occluders);
        Intersections { objects, camera: &camera, style, occluders }
            .add_lines(is_for_export, &mut line_set.lines);
        yielder.yield_if_due();
        let first_seam = line_set.lines.len();
        coplanar::uncovered(&seam_lines, &large_faces, &camera, &mut line_set.lines);
        // A game may never send its walls' back faces, so the wireframe technique draws their
        // borders instead.
        let is_wire = |line: &&Line| {
            line.is_outline() && style.look(line.metrics.class).lines.techniques.has(Wireframe)
        };
        line_set.outlines.extend(line_set.lines[first_seam..].iter().filter(is_wire));
    }
}
