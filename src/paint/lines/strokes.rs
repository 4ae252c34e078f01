//! Geometric strokes: edges are linked into chains, cut to what can be seen, shaped, and drawn
//! over the picture with no depth test.

use std::mem::offset_of;

use glam::Vec2;

use super::blend_into;
use crate::gl::client::{Slot, UNITS};
use crate::gl::{self, Loan, Program};
use crate::lines::extract::Edges;
use crate::lines::stroke::dimensions::dimensions;
use crate::lines::stroke::ribbons::Vertex;
use crate::lines::stroke::{Hand, Probes, Projector, Ribbons, Room, paths, shaping};
use crate::lines::visibility::DepthImage;
use crate::paint::Failure;
use crate::paint::surface::{Setting, built_once, image};
use crate::paint::textures::{Own, OwnTextures};
use crate::style::Class;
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
    room: Room,
}

impl StrokePainter {
    pub fn paint(
        &mut self,
        loan: &mut Loan,
        textures: &mut OwnTextures,
        setting: &Setting,
        edges: &Edges,
        probes: &Probes,
        projector: &Projector,
    ) -> Result<(), Failure> {
        let gl = loan.gl;
        let Some(depth) =
            DepthImage::read(gl, projector.stage, projector.survey.bounds, &mut self.depths)
        else {
            return Ok(());
        };
        let shows = |place: Vec2, z: f32| depth.shows(place, z);
        for class in Class::ALL {
            let look = setting.style.look(class);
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
            let mut overrides = blend_into(gl, projector.stage, program);
            let brush = Own::Brush(class);
            overrides.texture(UNITS, || {
                textures.bind(loan, setting.program_textures, brush, || image(brush, look))
            });
            gl.Uniform1i(program.uniform(gl, c"brush"), UNITS as i32);
            let mut ribbons = Ribbons::new(&look.lines, projector.half_size(), &mut self.room);
            let mut strokes = Vec::new();
            for path in &found {
                shaping::strokes(path, style, &mut strokes);
                strokes.drain(..).for_each(|stroke| ribbons.add(&stroke, Hand::Free));
                if ribbons.inner_strip().len() >= PORTION {
                    draw(loan, ribbons.inner_strip());
                    loan.keep_driver_busy();
                }
            }
            if style.dimensions > 0 {
                let lines = edges.lines.iter().filter(|line| line.detail.class == class);
                let ruled = dimensions(lines, style.dimensions as usize, projector, &shows);
                ruled.iter().for_each(|path| ribbons.add(path, Hand::Ruled));
            }
            ribbons.strips().iter_mut().for_each(|strip| draw(loan, strip));
        }
        Ok(())
    }
}

/// Empties the strip.
fn draw(loan: &mut Loan, strip: &mut Vec<Vertex>) {
    let arrays = [
        (Slot::POSITION, 2, offset_of!(Vertex, position)),
        (Slot::COLOR, 4, offset_of!(Vertex, color)),
        (Slot::coordinates(0), 4, offset_of!(Vertex, place)),
        (Slot::coordinates(1), 2, offset_of!(Vertex, manner)),
    ];
    loan.draw_interleaved(gl::TRIANGLE_STRIP, strip, arrays);
    strip.clear();
}

/// The hidden ones come first.
fn paths_to_draw(
    probes: &Probes,
    class: Class,
    objects: usize,
    hidden: Hidden,
    projector: &Projector,
    shows: &impl Fn(Vec2, f32) -> bool,
) -> Vec<paths::Path> {
    let mut found = Vec::new();
    let mut is_in_sight = vec![false; objects];
    let mut owners = Vec::new();
    for chain in probes.chains().filter(|chain| chain.links[0].line.detail.class == class) {
        let (first, object) = (found.len(), chain.links[0].line.detail.object as usize);
        paths::paths(&chain, hidden != Hidden::None, projector, shows, &mut found);
        is_in_sight[object] |= found[first..].iter().any(|path| !path.is_hidden);
        owners.resize(found.len(), object);
    }
    // An object that is wholly hidden would only leave specks on whatever hides it.
    let shows_hidden = |object: usize| hidden != Hidden::None && is_in_sight[object];
    let kept = found
        .into_iter()
        .zip(owners)
        .filter(|(path, object)| !path.is_hidden || shows_hidden(*object));
    let mut found: Vec<_> = kept.map(|(path, _)| path).collect();
    found.sort_by_key(|path| !path.is_hidden);
    found
}
