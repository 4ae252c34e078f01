//! Finds the lines of a stage.

mod classify;
mod coplanar;
mod eye_mesh;
mod intersections;
mod outer_contour;
mod seams;

use glam::Mat4;

pub use classify::{Beyond, Line, LineKind};
pub use coplanar::LargeFace;
pub use intersections::crossings;

use crate::lines::visibility::CoarseOccluders;
use crate::math::Camera;
use crate::os::Yielder;
use crate::scene::{Draw, MeshCache, Object, Role, View};
use crate::style::look::LineTechnique::{Faces, Sketch, Stencil, Strokes, Wireframe};
use crate::style::look::Technique;
use crate::style::{Look, Style, SurfaceClass};
use classify::Creases;
use eye_mesh::EyeMesh;

#[derive(Default)]
pub struct LineSet {
    /// Silhouettes, ridges, valleys, borders and the rest, for any technique to draw.
    pub lines: Vec<Line>,
    /// Those of the stencil and wireframe outlines.
    pub outlines: Vec<Line>,
    /// For each object, from eye space to a space that moves with it.
    pub anchorings: Vec<Mat4>,
}

/// All of them, hidden or not.
pub fn edges(view: &View, subpass: usize, style: &Style, meshes: &mut MeshCache) -> LineSet {
    let mut edges = LineSet::default();
    Search { view, subpass, style, keeps_hidden: true }.run(
        meshes,
        &mut Yielder::default(),
        &mut edges,
    );
    edges
}

impl LineSet {
    /// In place of those that it holds. Many that cannot be seen are left out.
    pub fn find_for_window(
        &mut self,
        view: &View,
        subpass: usize,
        style: &Style,
        meshes: &mut MeshCache,
        yielder: &mut Yielder,
    ) {
        self.lines.clear();
        self.outlines.clear();
        self.anchorings.clear();
        let needs_hidden = |look: &Look| look.lines.shows_hidden() || look.lines.vary_with_depth();
        let keeps_hidden = view.has_ever_receded
            || SurfaceClass::ALL.iter().any(|&class| needs_hidden(style.look(class)));
        Search { view, subpass, style, keeps_hidden }.run(meshes, yielder, self);
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    view: &'a View,
    subpass: usize,
    style: &'a Style,
    keeps_hidden: bool,
}

impl<'a> Search<'a> {
    fn is_inked(self, draw: &Draw) -> bool {
        let techniques = self.style.look(draw.class).lines.techniques;
        draw.subpass == self.subpass
            && draw.role == Role::Surface
            && !draw.is_hidden
            && [Faces, Stencil, Wireframe, Sketch, Strokes].into_iter().any(|it| techniques.has(it))
    }

    fn pose(
        self,
        object: &'a Object,
        camera: &Camera,
        large_faces: &mut Vec<LargeFace>,
    ) -> EyeMesh<'a> {
        let Self { view, subpass, style, keeps_hidden } = self;
        let class = view.draws[object.parts[0].0].class;
        let look = style.look(class);
        let mut eye_mesh = EyeMesh::new(object, &view.draws, camera, look.lines.shows_hidden());
        if !look.lines.shows_hidden() {
            eye_mesh = eye_mesh.without_far_sides(&view.stages[subpass], camera);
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

    fn run(self, meshes: &mut MeshCache, yielder: &mut Yielder, edges: &mut LineSet) {
        let Self { view, subpass, style, .. } = self;
        let camera = view.stages[subpass].camera();
        let inked = (0..view.draws.len()).filter(|&at| self.is_inked(&view.draws[at]));
        let objects = meshes.objects(&view.draws, inked);
        let (mut loose, mut large_faces) = (Vec::new(), Vec::new());
        let posing = objects.iter().map(|object| self.pose(object, &camera, &mut large_faces));
        let eye_meshes: Vec<_> = posing.inspect(|_| yielder.yield_if_due()).collect();
        let occluders = CoarseOccluders::new(&large_faces, &view.stages[subpass]);
        for (number, eye_mesh) in (0..).zip(eye_meshes) {
            yielder.yield_if_due();
            let (lines, creases) =
                (&style.look(eye_mesh.class()).lines, Creases::of(style, eye_mesh.class()));
            let (first, first_loose) = (edges.lines.len(), loose.len());
            let metrics =
                eye_mesh.find_lines(&camera, creases, number, &occluders, &mut edges.lines);
            edges.lines[first..].iter_mut().for_each(|line| line.metrics = metrics);
            edges.anchorings.push(eye_mesh.anchoring());
            loose.extend(eye_mesh.loose_sides(metrics, &occluders));
            if lines.techniques.has(Stencil) {
                let mask = eye_mesh.coverage(&camera);
                let borders = loose[first_loose..].iter().filter_map(|side| {
                    classify::line(side.ends, &[side.wing], metrics, &camera, creases)
                });
                for line in
                    edges.lines[first..].iter().copied().filter(Line::is_outline).chain(borders)
                {
                    mask.add_outer_parts(
                        &Line { kind: LineKind::Silhouette, ..line },
                        &camera,
                        &mut edges.outlines,
                    );
                }
            }
            if lines.techniques.has(Wireframe) {
                edges.outlines.extend(eye_mesh.back_edges(metrics));
            }
        }
        let (mut seam_lines, first_seam) = (Vec::new(), edges.lines.len());
        seams::find_lines(&loose, &camera, style, &mut seam_lines);
        yielder.yield_if_due();
        coplanar::uncovered(&seam_lines, large_faces, &camera, &mut edges.lines);
        // A game may never send its walls' back faces, so their place is taken by the borders.
        let is_wire = |line: &&Line| {
            line.is_outline() && style.look(line.metrics.class).lines.techniques.has(Wireframe)
        };
        edges.outlines.extend(edges.lines[first_seam..].iter().filter(is_wire));
    }
}
