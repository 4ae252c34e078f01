//! Finds the lines of a stage.



mod classify;
mod coplanar;
mod eye_mesh;
mod intersections;
mod outer_contour;
mod seams;

use glam::Mat4;

pub use classify::{Beyond, Line, LineKind};
pub use coplanar::Plate;
pub use intersections::crossings;

use classify::Creases;
use crate::lines::visibility::Cover;
use crate::math::Camera;
use crate::os::Courtesy;
use crate::scene::{Draw, Meshes, Object, Role, View};
use crate::style::{Class, Look, Style};
use crate::style::look::Technique;
use crate::style::look::LineTechnique::{Faces, Sketch, Stencil, Strokes, Wireframe};
use eye_mesh::Posed;



#[derive(Default)]
pub struct Edges {
    /// Silhouettes, ridges, valleys, borders and the rest, for any technique to draw.
    pub lines: Vec<Line>,
    /// Those of the stencil and wireframe outlines.
    pub outlines: Vec<Line>,
    /// For each object, from eye space to a space that moves with it.
    pub anchorings: Vec<Mat4>,
}

/// All of them, hidden or not.
pub fn edges(view: &View, stage: usize, style: &Style, meshes: &mut Meshes) -> Edges {
    let mut edges = Edges::default();
    Search { view, stage, style, keeps_hidden: true }.run(
        meshes,
        &mut Courtesy::default(),
        &mut edges,
    );
    edges
}

impl Edges {
    /// In place of those that it holds. Many that cannot be seen are left out.
    pub fn find_for_window(
        &mut self,
        view: &View,
        stage: usize,
        style: &Style,
        meshes: &mut Meshes,
        courtesy: &mut Courtesy,
    ) {
        self.lines.clear();
        self.outlines.clear();
        self.anchorings.clear();
        let needs_hidden = |look: &Look| look.lines.shows_hidden() || look.lines.vary_with_depth();
        let keeps_hidden = view.has_ever_receded
            || Class::ALL.iter().any(|&class| needs_hidden(style.look(class)));
        Search { view, stage, style, keeps_hidden }.run(meshes, courtesy, self);
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    view: &'a View,
    stage: usize,
    style: &'a Style,
    keeps_hidden: bool,
}

impl<'a> Search<'a> {
    fn is_inked(self, draw: &Draw) -> bool {
        let techniques = self.style.look(draw.class).lines.techniques;
        draw.stage == self.stage
            && draw.role == Role::Surface
            && !draw.is_hidden
            && [Faces, Stencil, Wireframe, Sketch, Strokes].into_iter().any(|it| techniques.has(it))
    }

    fn pose(self, object: &'a Object, camera: &Camera, plates: &mut Vec<Plate>) -> Posed<'a> {
        let Self { view, stage, style, keeps_hidden } = self;
        let class = view.draws[object.parts[0].0].class;
        let look = style.look(class);
        let mut posed = Posed::new(object, &view.draws, camera, look.lines.shows_hidden());
        if !look.lines.shows_hidden() {
            posed = posed.without_far_sides(&view.stages[stage], camera);
        }
        if Creases::of(style, class).has_material_lines {
            posed.find_materials();
        }
        // A user's shader may discard pixels.
        plates.extend(posed.plates(camera, !keeps_hidden && look.technique != Technique::Custom));
        posed
    }

    fn run(self, meshes: &mut Meshes, courtesy: &mut Courtesy, edges: &mut Edges) {
        let Self { view, stage, style, .. } = self;
        let camera = view.stages[stage].camera();
        let inked = (0..view.draws.len()).filter(|&at| self.is_inked(&view.draws[at]));
        let objects = meshes.objects(&view.draws, inked);
        let (mut loose, mut plates) = (Vec::new(), Vec::new());
        let posing = objects.iter().map(|object| self.pose(object, &camera, &mut plates));
        let poses: Vec<_> = posing.inspect(|_| courtesy.make_way()).collect();
        let cover = Cover::new(&plates, &view.stages[stage]);
        for (number, posed) in (0..).zip(poses) {
            courtesy.make_way();
            let (lines, creases) =
                (&style.look(posed.class()).lines, Creases::of(style, posed.class()));
            let (first, first_loose) = (edges.lines.len(), loose.len());
            let detail = posed.find_lines(&camera, creases, number, &cover, &mut edges.lines);
            edges.lines[first..].iter_mut().for_each(|line| line.detail = detail);
            edges.anchorings.push(posed.anchoring());
            loose.extend(posed.loose_sides(detail, &cover));
            if lines.techniques.has(Stencil) {
                let mask = posed.coverage(&camera);
                let borders = loose[first_loose..].iter().filter_map(|side| {
                    classify::line(side.ends, &[side.wing], detail, &camera, creases)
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
                edges.outlines.extend(posed.back_edges(detail));
            }
        }
        let (mut seam_lines, first_seam) = (Vec::new(), edges.lines.len());
        seams::find_lines(&loose, &camera, style, &mut seam_lines);
        courtesy.make_way();
        coplanar::uncovered(&seam_lines, plates, &camera, &mut edges.lines);
        // A game may never send its walls' back faces, so their place is taken by the borders.
        let is_wire = |line: &&Line| {
            line.is_outline() && style.look(line.detail.class).lines.techniques.has(Wireframe)
        };
        edges.outlines.extend(edges.lines[first_seam..].iter().filter(is_wire));
    }
}
