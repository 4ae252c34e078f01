//! Geometric strokes: edges are linked into chains, cut to what can be seen, shaped, and drawn
//! over the picture with no depth test.

use std::mem::offset_of;

use glam::Vec2;

use super::blend_into;
use crate::gl::client::{ArraySlot, UNITS};
use crate::gl::{self, ClientGuard, DrawCall, Program};
use crate::lines::extract::LineSet;
use crate::lines::stroke::dimensions::dimensions;
use crate::lines::stroke::{
    Hand, Probes, Projector, RibbonBuffers, RibbonVertex, Ribbons, paths_to_draw, shaping,
};
use crate::lines::visibility::DepthImage;
use crate::os::Failure;
use crate::paint::glsl::built_once;
use crate::paint::inputs::PaintInputs;
use crate::paint::textures::{StyleTexture, TextureCache, style_image};
use crate::style::SurfaceClass;
use crate::style::look::{Hidden, Lines};

/// Vertices that the driver is given to start on, while we shape more.
const PORTION: usize = 3000;
/// For a plain pen, one that also draws dashes, and a brush.
const FRAGMENTS: [&str; 3] = [
    concat!("const bool HAS_BRUSH = false, HAS_DASHES = false;\n", include_str!("stroke.frag")),
    concat!("const bool HAS_BRUSH = false, HAS_DASHES = true;\n", include_str!("stroke.frag")),
    concat!("const bool HAS_BRUSH = true, HAS_DASHES = true;\n", include_str!("stroke.frag")),
];

#[derive(Default)]
pub struct StrokePainter {
    programs: [Option<Program>; FRAGMENTS.len()],
    depths: Vec<u32>,
    room: RibbonBuffers,
}

impl StrokePainter {
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        inputs: &PaintInputs,
        edges: &LineSet,
        probes: &Probes,
        projector: &Projector,
    ) -> Result<(), Failure> {
        let gl = guard.gl;
        let Some(area) = DepthImage::area_around(projector.raster, projector.statistics.bounds)
        else {
            return Ok(());
        };
        gl.read_depth(area, &mut self.depths);
        let depth = DepthImage::new(projector.raster, area, &self.depths, gl.depth_step());
        let shows = |place: Vec2, z: f32| depth.shows(place, z);
        for class in SurfaceClass::ALL {
            let look = inputs.style.look(class);
            let Lines { hidden, strokes: style, .. } = &look.lines;
            let found =
                paths_to_draw(probes, class, edges.anchorings.len(), *hidden, projector, &shows);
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
            let mut ribbons = Ribbons::new(&look.lines, projector.half_size(), &mut self.room);
            let mut strokes = Vec::new();
            for path in &found {
                shaping::strokes(path, style, &mut strokes);
                strokes.drain(..).for_each(|stroke| ribbons.add(&stroke, Hand::Free));
                if ribbons.inner_strip().len() >= PORTION {
                    draw(guard, ribbons.inner_strip());
                    guard.keep_driver_busy();
                }
            }
            if style.dimensions > 0 {
                let lines = edges.lines.iter().filter(|line| line.metrics.class == class);
                let ruled = dimensions(lines, style.dimensions as usize, projector, &shows);
                ruled.iter().for_each(|path| ribbons.add(path, Hand::Ruled));
            }
            ribbons.strips().iter_mut().for_each(|strip| draw(guard, strip));
        }
        Ok(())
    }
}

/// Empties the strip.
fn draw(guard: &mut ClientGuard, strip: &mut Vec<RibbonVertex>) {
    let arrays = [
        (ArraySlot::POSITION, 2, offset_of!(RibbonVertex, position)),
        (ArraySlot::COLOR, 4, offset_of!(RibbonVertex, color)),
        (ArraySlot::coordinates(0), 4, offset_of!(RibbonVertex, place)),
        (ArraySlot::coordinates(1), 2, offset_of!(RibbonVertex, manner)),
    ];
    DrawCall::interleaved(gl::TRIANGLE_STRIP, strip, arrays).draw(guard);
    strip.clear();
}
