//! Paints the line techniques. All but the image-space technique draw what `crate::lines` has
//! found.

mod image_edges;
mod ink;
mod strokes;

pub use image_edges::ImageEdgePainter;

use super::inputs::PaintInputs;
use super::textures::TextureCache;
use crate::gl::{self, ClientGuard, Gl, Overrides, Program};
use crate::lines::stroke::{Projector, fallback_quads};
use crate::lines::{LineChunk, SubpassLines};
use crate::os::Failure;
use crate::scene::RasterState;
use crate::style::look::LineTechnique;

#[derive(Default)]
pub struct LinePainter {
    pub ink: ink::InkPainter,
    strokes: strokes::StrokePainter,
}

impl LinePainter {
    pub fn programs(&self) -> impl Iterator<Item = Program> {
        self.strokes
            .programs
            .into_iter()
            .flatten()
            .chain(self.ink.program)
            .chain(self.strokes.reader.program)
    }

    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        inputs: &PaintInputs,
        raster: &RasterState,
        chunk: &LineChunk,
    ) -> Result<(), Failure> {
        let lines @ SubpassLines { line_set, statistics, .. } = match chunk {
            LineChunk::Quads(vertices) => return self.ink.paint(guard, raster, vertices, true),
            LineChunk::Last(lines) if inputs.style.has_lines(LineTechnique::Strokes) => lines,
            LineChunk::Last(_) => return Ok(()),
        };
        let light = inputs.view.first_light().map(|light| guard.gl.light_position(light).into());
        let projector = Projector::new(raster, inputs.style, line_set, light, statistics);
        match self.strokes.paint(guard, textures, inputs, lines, &projector)? {
            true => Ok(()),
            false => self.ink.paint(guard, raster, &fallback_quads(line_set, &projector), true),
        }
    }
}

/// Sets the state for blending lines into a subpass. The lines must already be cut by its clip
/// planes.
fn blend_into(gl: Gl, raster: &RasterState, program: Program) -> Overrides {
    let mut overrides = Overrides::new(gl);
    overrides.program(program);
    overrides.viewport(raster.viewport, raster.depth_range);
    overrides.scissor(raster.scissor);
    overrides.color_mask(raster.color_mask);
    overrides.test_stencil_only(raster.stencil);
    overrides.blend_by_alpha();
    overrides.plain_polygons();
    overrides.switch(gl::DEPTH_TEST, false);
    overrides
}
