//! Paints strokes: chains are cut to what can be seen, shaped, and drawn over the picture with no
//! depth test.

use std::mem::offset_of;

use glam::Vec2;

use super::blend_into;
use crate::gl::client::{ArraySlot, UNITS};
use crate::gl::{self, ClientGuard, DepthReader, DrawCall, Program};
use crate::lines::SubpassLines;
use crate::lines::stroke::dimensions::dimensions;
use crate::lines::stroke::{
    Hand, Projector, RibbonBuffers, RibbonVertex, Ribbons, paths_to_draw, shaping,
};
use crate::lines::visibility::DepthImage;
use crate::os::Failure;
use crate::paint::glsl::built_once;
use crate::paint::inputs::PaintInputs;
use crate::paint::textures::{StyleTexture, TextureCache, style_image};
use crate::style::look::{Hidden, Lines};

/// Once this many vertices are ready, the driver is given them to start on while we shape more.
const FLUSH_VERTICES: usize = 3000;
/// The fragment shaders for a plain pen, a pen that also draws dashes, and a brush.
const FRAGMENTS: [&str; 3] = [
    concat!("const bool HAS_BRUSH = false, HAS_DASHES = false;\n", include_str!("stroke.frag")),
    concat!("const bool HAS_BRUSH = false, HAS_DASHES = true;\n", include_str!("stroke.frag")),
    concat!("const bool HAS_BRUSH = true, HAS_DASHES = true;\n", include_str!("stroke.frag")),
];

#[derive(Default)]
pub struct StrokePainter {
    pub programs: [Option<Program>; FRAGMENTS.len()],
    pub reader: DepthReader,
    depths: Vec<u32>,
    buffers: RibbonBuffers,
}

impl StrokePainter {
    /// Returns false, and draws nothing, if the depths are not known and cannot be read.
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        inputs: &PaintInputs,
        SubpassLines { line_set, probes, depths, .. }: &SubpassLines,
        projector: &Projector,
    ) -> Result<bool, Failure> {
        let gl = guard.gl;
        let Some(area) = DepthImage::area_around(projector.raster, projector.statistics.bounds)
        else {
            return Ok(true);
        };
        let depth = match depths.image(projector.raster) {
            Some(known) => known,
            None if self.reader.read(guard, area, &mut self.depths) => {
                DepthImage::new(projector.raster, area, &self.depths, gl.depth_step())
            }
            None => return Ok(false),
        };
        let shows = |position: Vec2, z: f32| depth.shows(position, z);
        for class in inputs.style.classes() {
            let look = inputs.style.look(class);
            let Lines { hidden, strokes: style, .. } = &look.lines;
            let found =
                paths_to_draw(probes, class, line_set.anchorings.len(), *hidden, projector, &shows);
            if found.is_empty() {
                continue;
            }
            let variant =
                if style.is_textured() { 2 } else { usize::from(*hidden == Hidden::Dashed) };
            let program = built_once(
                &mut self.programs[variant],
                gl,
                "stroke",
                [include_str!("stroke.vert"), FRAGMENTS[variant]],
            )?;
            let mut overrides = blend_into(gl, projector.raster, program);
            let brush = StyleTexture::Brush(class);
            overrides.texture(UNITS, || {
                textures.bind(guard, inputs.program_textures, brush, || style_image(brush, look))
            });
            gl.Uniform1i(program.uniform(gl, c"brush"), UNITS as i32);
            let mut ribbons = Ribbons::new(&look.lines, projector.half_size(), &mut self.buffers);
            let mut strokes = Vec::new();
            for path in &found {
                shaping::strokes(path, &look.lines, &mut strokes);
                strokes.drain(..).for_each(|stroke| ribbons.add(&stroke, Hand::Free));
                if ribbons.inner_strip().len() >= FLUSH_VERTICES {
                    draw(guard, ribbons.inner_strip());
                    guard.flush_software_driver();
                }
            }
            if style.dimensions > 0 {
                let lines = line_set.lines.iter().filter(|line| line.metrics.class == class);
                let ruled = dimensions(lines, &found, style.dimensions as usize, projector, &shows);
                ruled.iter().for_each(|path| ribbons.add(path, Hand::Ruled));
            }
            ribbons.strips().iter_mut().for_each(|strip| draw(guard, strip));
        }
        Ok(true)
    }
}

/// Draws a strip and empties it.
fn draw(guard: &mut ClientGuard, strip: &mut Vec<RibbonVertex>) {
    let arrays = [
        (ArraySlot::POSITION, 2, offset_of!(RibbonVertex, position)),
        (ArraySlot::COLOR, 4, offset_of!(RibbonVertex, color)),
        (ArraySlot::coordinates(0), 4, offset_of!(RibbonVertex, offsets)),
        (ArraySlot::coordinates(1), 2, offset_of!(RibbonVertex, flags)),
    ];
    DrawCall::interleaved(gl::TRIANGLE_STRIP, strip, arrays).draw(guard);
    strip.clear();
}
