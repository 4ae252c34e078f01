//! The line techniques. All but the image-space one start from the scene's edges.





mod image_edges;
pub mod ink;
mod strokes;

pub use image_edges::ImageEdgePainter;

use crate::gl::{Gl, Loan, Overrides, Program, self};
use crate::lines::{Draft, Piece};
use crate::lines::stroke::Projector;
use crate::scene::Stage;
use crate::style::look::LineTechnique;
use super::Failure;
use super::surface::Setting;
use super::textures::OwnTextures;

#[derive(Default)]
pub struct LinePainter {
    ink: ink::InkPainter,
    strokes: strokes::StrokePainter,
}

impl LinePainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        textures: &mut OwnTextures,
        setting: &Setting,
        stage: usize,
        piece: &Piece,
    ) -> Result<(), Failure> {
        let stage = &setting.view.stages[stage];
        let Draft { edges, survey, probes } = match piece {
            Piece::Quads(vertices) => return self.ink.paint(loan, stage, vertices),
            Piece::Last(draft) if setting.style.has_lines(LineTechnique::Strokes) => draft,
            Piece::Last(_) => return Ok(()),
        };
        let light = setting.view.first_light().map(|light| loan.gl.light_position(light).into());
        let projector = Projector::new(stage, setting.style, edges, light, survey);
        match loan.gl.can_read_depth() {
            true => self.strokes.paint(loan, textures, setting, edges, probes, &projector),
            false => self.ink.paint(loan, stage, &ink::stand_ins(edges, &projector)),
        }
    }
}

/// Sets the state for blending lines, already cut by the clip planes, into a stage.
fn blend_into(gl: Gl, stage: &Stage, program: Program) -> Overrides {
    let mut overrides = Overrides::new(gl);
    overrides.program(program);
    overrides.viewport(stage.viewport, stage.depth_range);
    overrides.scissor(stage.scissor);
    overrides.color_mask(stage.color_mask);
    overrides.test_stencil_only(stage.stencil);
    overrides.blend_by_alpha();
    overrides.plain_polygons();
    overrides.switch(gl::DEPTH_TEST, false);
    overrides
}
