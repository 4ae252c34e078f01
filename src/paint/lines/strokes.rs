//! Geometric strokes: edges are linked into chains, cut to what can be seen, shaped, and drawn
//! over the picture with no depth test.

use std::mem::offset_of;

use glam::Vec2;

use super::depth::DepthImage;
use super::dimensions::dimensions;
use super::projector::Projector;
use super::ribbons::{Ribbon, Vertex};
use super::{blend_into, paths, shaping};
use crate::gl::client::{Slot, UNITS};
use crate::gl::{self, Loan, Program};
use crate::paint::Failure;
use crate::paint::shader::built_once;
use crate::paint::surface::{Setting, image};
use crate::paint::textures::{Own, OwnTextures};
use crate::scene::{Edges, chains};
use crate::style::Class;
use crate::style::look::{Hidden, LineTechnique};

#[derive(Default)]
pub struct StrokePainter {
    program: Option<Program>,
    vertices: Vec<Vertex>,
}

impl StrokePainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        textures: &mut OwnTextures,
        setting: &Setting,
        edges: &Edges,
        projector: &Projector,
    ) -> Result<(), Failure> {
        let gl = loan.gl;
        let Some(depth) = DepthImage::read(gl, projector.stage, projector.bounds) else {
            return Ok(());
        };
        let shows = |place: Vec2, z: f32| depth.shows(place, z);
        for class in [Class::Wall, Class::Model] {
            let look = setting.style.look(class);
            let lines: Vec<_> =
                edges.lines.iter().filter(|line| line.detail.class == class).copied().collect();
            if lines.is_empty() || !look.lines.techniques.has(LineTechnique::Strokes) {
                continue;
            }
            let (mut found, mut strokes) = (Vec::new(), Vec::new());
            chains(&lines)
                .iter()
                .for_each(|chain| paths::paths(chain, projector, &shows, &mut found));
            found.retain(|path| !path.is_hidden || look.lines.hidden != Hidden::None);
            found.sort_by_key(|path| !path.is_hidden);
            found.iter().for_each(|path| shaping::strokes(path, &look.lines.strokes, &mut strokes));
            let count = look.lines.strokes.dimensions as usize;
            let ruled = if count > 0 {
                dimensions(lines.iter(), count, projector, &shows)
            } else {
                Vec::new()
            };
            self.vertices.clear();
            for (paths, is_ruled) in [(strokes, false), (ruled, true)] {
                for path in &paths {
                    let color = super::projector::pen(&look.lines, path.kind).color;
                    Ribbon {
                        lines: &look.lines,
                        color,
                        half_size: projector.half_size(),
                        is_ruled,
                    }
                    .add(path, &mut self.vertices);
                }
            }

            let program = built_once(
                &mut self.program,
                gl,
                "stroke",
                [include_str!("stroke.vert"), include_str!("stroke.frag")],
            )?;
            let mut overrides = blend_into(gl, projector.stage, program);
            let brush = Own::Brush(class);
            overrides.texture(UNITS, || {
                textures.bind(loan, setting.program_textures, brush, || image(brush, look))
            });
            gl.Uniform1i(program.uniform(gl, c"brush"), UNITS as i32);
            let arrays = [
                (Slot::POSITION, 2, offset_of!(Vertex, position)),
                (Slot::COLOR, 4, offset_of!(Vertex, color)),
                (Slot::coordinates(0), 4, offset_of!(Vertex, place)),
                (Slot::coordinates(1), 2, offset_of!(Vertex, manner)),
            ];
            loan.draw_interleaved(gl::QUADS, &self.vertices, arrays);
        }
        Ok(())
    }
}
