//! Reads a *run*: the `glBegin` blocks and vertex attributes between two changes of state.

use std::sync::Arc;

use glam::{Vec2, Vec4, Vec4Swizzles};

use super::primitives::{PrimitiveClass, triangulate};
use crate::gl;
use crate::gl::client::UNITS;
use crate::gl::table::Family;
use crate::mesh::{AttributeMask, Attributes, Geometry};
use crate::record::{Command, Commands, FastCommand};
use crate::state::{Lighting, State, Textures};

#[derive(Clone, Default)]
pub struct Run {
    /// The run's triangles. `None` unless they were asked for and the run is whole blocks of
    /// polygons.
    pub geometry: Option<Arc<Geometry>>,
    /// The positions of the commands whose effect outlasts the run. A replay that skips the run
    /// must still execute these commands.
    pub state_commands: Arc<[usize]>,
    /// The position of the first command after the run.
    pub end: usize,
    /// The run draws something, and does not only set attributes.
    pub draws: bool,
    /// The mode of the run's last block.
    pub mode: u32,
    pub vertices: usize,
    /// The driver is sure to take every command of the run without an error.
    pub is_accepted: bool,
    /// The geometry does not depend on the state before the run, so it can be cached.
    pub is_reusable: bool,
}

pub fn starts_run(family: Family) -> bool {
    use Family::*;
    matches!(
        family,
        Begin
            | End
            | Vertex
            | Rect
            | Color
            | Normal
            | TexCoord
            | MultiTexCoord
            | SecondaryColor
            | FogCoord
            | EdgeFlag
            | Index
            | EvalCoord
            | EvalPoint
            | EvalMesh
    )
}

/// Whether a command of this family usually comes between `glBegin` and `glEnd`.
pub fn is_inside_block(family: Family) -> bool {
    family == Family::Material
        || (starts_run(family)
            && !matches!(family, Family::Begin | Family::Rect | Family::EvalMesh))
}

/// The number of attributes that a run can leave changed. Their slots are, in order: colour,
/// normal, secondary colour, fog coordinate, edge flag, colour index, and each unit's texture
/// coordinates.
const ATTRIBUTE_SLOTS: usize = 6 + UNITS;

struct RunReader<'a> {
    state: &'a mut State,
    textures: &'a mut Textures,
    /// `None` once we know that the run will not be styled.
    geometry: Option<&'a mut Geometry>,
    uses_gl_material: bool,
    /// The run is in a display list. A driver splits a list's quads as it compiles them, the way we
    /// do.
    is_compiled: bool,
    class: Option<PrimitiveClass>,
    /// The mode and the first vertex of the current `glBegin` block.
    block: (u32, u32),
    /// The attributes that the run has set so far.
    per_vertex: AttributeMask,
    /// The attributes that the run had set by its first vertex.
    per_vertex_at_first: Option<AttributeMask>,
    /// For each attribute slot, the position of the last command that set it.
    last_set: [Option<usize>; ATTRIBUTE_SLOTS],
    /// The positions of the run's `glMaterial` commands.
    material_commands: Vec<usize>,
    vertices: usize,
    /// The run has taken a vertex from an evaluator.
    has_evaluated: bool,
    is_accepted: bool,
}

/// Advances `commands` and `state` past the run that starts here. The run's geometry is gathered
/// only if there is a `scratch` buffer to gather it in.
pub fn read_run(
    commands: &mut Commands,
    state: &mut State,
    textures: &mut Textures,
    scratch: Option<&mut Geometry>,
    is_compiled: bool,
) -> Run {
    let mut reader = RunReader {
        geometry: scratch.filter(|_| !state.inside_begin),
        uses_gl_material: state.settings.uses_gl_material(),
        class: state.inside_begin.then_some(PrimitiveClass::NoPolygons),
        is_compiled,
        block: (gl::POINTS, 0),
        per_vertex: AttributeMask::default(),
        per_vertex_at_first: None,
        last_set: [None; ATTRIBUTE_SLOTS],
        material_commands: Vec::new(),
        vertices: 0,
        has_evaluated: false,
        is_accepted: true,
        state,
        textures,
    };
    reader.geometry.iter_mut().for_each(|geometry| geometry.clear());
    loop {
        if reader.state.inside_begin {
            reader.take_fast_vertices(commands);
        }
        let at = commands.position;
        if !commands.next().is_some_and(|command| reader.take(&command, at)) {
            commands.position = at;
            if reader.geometry.is_none() {
                let last = reader.last_set.into_iter().flatten().filter_map(|at| commands.at(at));
                last.for_each(|command| _ = reader.state.apply(&command, reader.textures));
            }
            return reader.finish(at);
        }
    }
}

impl RunReader<'_> {
    /// Does what [`Self::take`] would, faster, for the few commands that are most of any stream.
    #[inline(never)]
    fn take_fast_vertices(&mut self, commands: &mut Commands) {
        let Some(geometry) = &mut self.geometry else { return self.skip_vertices(commands) };
        let mut current = current_attributes(self.state, self.uses_gl_material);
        let (mut rest, first, mut per_vertex) =
            (commands.clone(), geometry.positions.len(), self.per_vertex);
        loop {
            let at = rest.position;
            let (slot, attribute) = match rest.next_fast() {
                Some(FastCommand::Vertex(position)) => {
                    geometry.positions.push(position.into());
                    geometry.attributes.push(current);
                    geometry.per_vertex = per_vertex;
                    self.per_vertex_at_first.get_or_insert(per_vertex);
                    continue;
                }
                Some(FastCommand::NextBlock(mode)) if continues(self.class, mode) => {
                    self.block = (mode, assemble(geometry, self.block));
                    continue;
                }
                Some(FastCommand::Coordinates(uv)) => {
                    current.coordinates[0] = uv.into();
                    (6, AttributeMask::coordinates(0))
                }
                Some(FastCommand::SecondCoordinates(uv)) => {
                    current.coordinates[1] = uv.into();
                    (7, AttributeMask::coordinates(1))
                }
                Some(FastCommand::Color(color)) if !self.uses_gl_material => {
                    current.color = color.into();
                    (0, AttributeMask::COLOR)
                }
                Some(FastCommand::Normal(normal)) => {
                    current.normal = normal.into();
                    (1, AttributeMask::NORMAL)
                }
                _ => break commands.position = at,
            };
            self.last_set[slot] = Some(at);
            per_vertex.add(attribute);
        }
        (self.per_vertex, self.vertices) =
            (per_vertex, self.vertices + geometry.positions.len() - first);
        let state = &mut self.state.settings.current;
        state.has_normal |= per_vertex.has(AttributeMask::NORMAL);
        let color = if self.uses_gl_material { state.attributes.color } else { current.color };
        state.attributes = Attributes { color, ..current };
    }

    /// Counts vertices on the fast path, and notes the last command for each attribute, when no
    /// geometry is wanted.
    fn skip_vertices(&mut self, commands: &mut Commands) {
        let (mut rest, mut vertices, mut start) = (commands.clone(), 0, commands.position);
        loop {
            let at = rest.position;
            let slot = match rest.next_fast() {
                Some(FastCommand::Vertex(_)) => {
                    vertices += 1;
                    // The second vertex is the pattern, since the first often comes with a colour
                    // or a normal for the whole block.
                    if vertices == 2 {
                        vertices +=
                            rest.skip_matching_vertices(start, |mode| continues(self.class, mode));
                    }
                    start = rest.position;
                    continue;
                }
                Some(FastCommand::NextBlock(mode)) if continues(self.class, mode) => continue,
                Some(FastCommand::Color(_)) => 0,
                Some(FastCommand::Normal(_)) => 1,
                Some(FastCommand::Coordinates(_)) => 6,
                Some(FastCommand::SecondCoordinates(_)) => 7,
                _ => break commands.position = at,
            };
            self.last_set[slot] = Some(at);
        }
        self.vertices += vertices;
    }

    /// Reads one command. Returns false if the command is not part of the run.
    #[inline]
    fn take(&mut self, command: &Command, at: usize) -> bool {
        match command.family() {
            _ if command.executed => return false,
            Family::Vertex => {
                self.vertices += 1;
                if self.state.inside_begin && self.geometry.is_some() {
                    self.push_vertex(command.vector(0, false));
                }
            }
            Family::Color => {
                self.set(
                    command,
                    at,
                    0,
                    if self.uses_gl_material {
                        AttributeMask::default()
                    } else {
                        AttributeMask::COLOR
                    },
                );
            }
            Family::Normal => self.set(command, at, 1, AttributeMask::NORMAL),
            Family::TexCoord => self.set_coordinates(command, at, 0, 0),
            Family::MultiTexCoord => {
                self.set_coordinates(
                    command,
                    at,
                    command.first().wrapping_sub(gl::TEXTURE0) as usize,
                    1,
                );
            }
            Family::SecondaryColor => self.last_set[2] = Some(at),
            Family::FogCoord => self.last_set[3] = Some(at),
            Family::EdgeFlag => self.last_set[4] = Some(at),
            Family::Index => self.last_set[5] = Some(at),
            Family::Material if self.state.inside_begin => self.set_material(command, at),
            Family::Begin => return self.begin(command, command.first()),
            Family::End => self.end(command),
            Family::Rect => return self.rect(command),
            Family::EvalCoord | Family::EvalPoint => self.evaluate_point(command),
            Family::EvalMesh => return self.evaluate_mesh(command),
            _ => return false,
        }
        true
    }

    fn apply(&mut self, command: &Command) {
        self.is_accepted &= self.state.apply(command, self.textures).is_some();
    }

    #[inline]
    fn set(&mut self, command: &Command, at: usize, slot: usize, attribute: AttributeMask) {
        // With no vertices to keep, only the last value of each attribute matters.
        if self.geometry.is_some() {
            self.state.settings.current.apply(command);
        }
        self.per_vertex.add(attribute);
        self.last_set[slot] = Some(at);
    }

    #[inline]
    fn set_coordinates(&mut self, command: &Command, at: usize, unit: usize, skip: usize) {
        self.is_accepted &= unit < UNITS;
        self.set(command, at, 6 + unit.min(UNITS - 1), AttributeMask::coordinates(unit));
        if let Some(geometry) = &mut self.geometry
            && command.components() - skip > 3
        {
            geometry.has_q_coordinates |= command.vector(skip, false).w != 1.0;
        }
    }

    fn set_material(&mut self, command: &Command, at: usize) {
        self.apply(command);
        self.material_commands.extend(self.geometry.is_some().then_some(at));
        let numbers = command.numbers();
        if self.uses_gl_material && Lighting::sets_diffuse(numbers.uint(0), numbers.uint(1)) {
            self.per_vertex.add(AttributeMask::COLOR);
        }
    }

    #[inline]
    fn push_vertex(&mut self, position: Vec4) {
        let Some(geometry) = &mut self.geometry else { return };
        geometry.push_position(position);
        geometry.attributes.push(current_attributes(self.state, self.uses_gl_material));
        self.per_vertex_at_first.get_or_insert(self.per_vertex);
        geometry.per_vertex = self.per_vertex;
    }

    fn begin(&mut self, command: &Command, mode: u32) -> bool {
        let class = PrimitiveClass::of(mode);
        // A block of another class starts a new run. A nested `glBegin` is an error, and stays in
        // this run.
        if *self.class.get_or_insert(class) != class && !self.state.inside_begin {
            return false;
        }
        if self.state.inside_begin || class == PrimitiveClass::NoPolygons {
            self.geometry = None;
        }
        self.apply(command);
        self.block = (mode, self.geometry.as_ref().map_or(0, |it| it.positions.len() as u32));
        true
    }

    fn end(&mut self, command: &Command) {
        if !self.state.inside_begin {
            self.geometry = None;
        }
        self.apply(command);
        self.assemble_block();
    }

    fn rect(&mut self, command: &Command) -> bool {
        let is_taken = self.begin(command, gl::QUADS);
        if is_taken {
            let [x1, y1, x2, y2] = command.numbers().vec4(0).to_array();
            for (x, y) in [(x1, y1), (x2, y1), (x2, y2), (x1, y2)] {
                self.push_vertex(Vec4::new(x, y, 0.0, 1.0));
            }
            self.assemble_block();
        }
        is_taken
    }

    fn evaluate_point(&mut self, command: &Command) {
        let numbers = command.numbers();
        match command.family() {
            _ if numbers.count != 2 || !self.state.inside_begin => self.geometry = None,
            Family::EvalCoord => self.evaluate(numbers.vec4(0).xy()),
            _ => self.evaluate(self.state.settings.grid.point(numbers.int(0), numbers.int(1))),
        }
    }

    fn evaluate_mesh(&mut self, command: &Command) -> bool {
        /// A mesh with this many points or more is left to the driver.
        const MAX_POINTS: f64 = 1e6;
        let numbers = command.numbers();
        let [_, i1, i2, j1, j2, ..] = numbers.values;
        let is_filled = numbers.count == 5
            && numbers.uint(0) == gl::FILL
            && (i2 - i1 + 1.0).max(1.0) * (j2 - j1) < MAX_POINTS;
        let is_taken = self.begin(command, if is_filled { gl::QUAD_STRIP } else { gl::LINES });
        let grid = self.state.settings.grid;
        for j in (j1 as i32..j2 as i32).take_while(|_| is_taken && is_filled) {
            for i in i1 as i32..=i2 as i32 {
                self.evaluate(grid.point(i, j));
                self.evaluate(grid.point(i, j + 1));
            }
            self.assemble_block();
        }
        is_taken
    }

    fn evaluate(&mut self, uv: Vec2) {
        self.has_evaluated = true;
        let surface = self.state.evaluators.surface(self.state.settings.enables);
        let Some((surface, geometry)) = surface.zip(self.geometry.as_mut()) else {
            self.geometry = None;
            return;
        };
        let current = current_attributes(self.state, self.uses_gl_material);
        let mut attributes = current;
        geometry.positions.push(surface.evaluate(uv, &mut attributes));
        geometry.attributes.push(if self.uses_gl_material {
            Attributes { color: current.color, ..attributes }
        } else {
            attributes
        });
        let evaluated = [
            (surface.gives_color(), AttributeMask::COLOR),
            (surface.gives_normal(), AttributeMask::NORMAL),
            (surface.gives_coordinates(), AttributeMask::coordinates(0)),
        ];
        evaluated.into_iter().filter(|it| it.0).for_each(|it| self.per_vertex.add(it.1));
        geometry.per_vertex = self.per_vertex;
    }

    fn assemble_block(&mut self) {
        if let Some(geometry) = &mut self.geometry {
            self.block.1 = assemble(geometry, self.block);
        }
    }

    fn finish(self, end: usize) -> Run {
        let geometry =
            self.geometry.filter(|_| !self.state.inside_begin).and_then(|it| it.take().finish());
        let run = Run {
            end,
            draws: self.class.is_some(),
            mode: self.block.0,
            vertices: self.vertices,
            is_accepted: self.is_accepted,
            ..Run::default()
        };
        let Some(mut geometry) = geometry else { return run };
        geometry.is_quads = self.class == Some(PrimitiveClass::Quads) && !self.is_compiled;
        let mut state_commands = self.material_commands;
        state_commands.extend(self.last_set.into_iter().flatten());
        state_commands.sort_unstable();
        let is_reusable =
            self.per_vertex_at_first == Some(geometry.per_vertex) && !self.has_evaluated;
        Run {
            geometry: Some(Arc::new(geometry)),
            state_commands: state_commands.into(),
            is_reusable,
            ..run
        }
    }
}

/// Whether a block has the same class of polygons as the run so far, and so continues the run.
#[inline]
fn continues(class: Option<PrimitiveClass>, mode: u32) -> bool {
    class == Some(PrimitiveClass::of(mode)) && class != Some(PrimitiveClass::NoPolygons)
}

/// Adds the triangles of the last block, and returns the index of the next vertex.
#[inline]
fn assemble(geometry: &mut Geometry, (mode, first): (u32, u32)) -> u32 {
    let Geometry { positions, triangles, .. } = geometry;
    let end = positions.len() as u32;
    triangulate(mode, end - first, |indices| triangles.push(indices.map(|index| first + index)));
    end
}

/// The attributes that the next vertex would get. With `uses_gl_material`, the colour is the GL
/// material's diffuse colour.
#[inline]
pub fn current_attributes(state: &State, uses_gl_material: bool) -> Attributes {
    let current = state.settings.current.attributes;
    if uses_gl_material {
        Attributes { color: state.settings.lighting.diffuse, ..current }
    } else {
        current
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::gl::Capabilities;
    use crate::gl::table::Op;
    use crate::record::Stream;

    /// Makes `glBegin` blocks from groups of vertices. A group is a mask, with a bit for each
    /// attribute that its vertices set, and a count. No two vertices have the same values.
    fn blocks(groups: &[(u8, usize)], block_length: usize) -> Stream {
        let mut stream = Stream::default();
        stream.call(Op::Begin, &[gl::POLYGON.into()]);
        let masks = groups.iter().flat_map(|&(mask, count)| std::iter::repeat_n(mask, count));
        for (at, mask) in masks.enumerate() {
            let n = at as f64;
            let attributes: [(_, &[f64]); 4] = [
                (Op::Color4f, &[n, 0.0, 0.0, 1.0]),
                (Op::Normal3f, &[0.0, n, 0.0]),
                (Op::MultiTexCoord2f, &[gl::TEXTURE0.into(), n, 2.0]),
                (Op::MultiTexCoord2f, &[gl::TEXTURE1.into(), n, 3.0]),
            ];
            for (bit, (op, values)) in attributes.into_iter().enumerate() {
                if mask >> bit & 1 == 1 {
                    stream.call(op, values);
                }
            }
            stream.call(Op::Vertex3f, &[0.0, 0.0, n]);
            if (at + 1) % block_length == 0 {
                stream.call(Op::End, &[]).call(Op::Begin, &[gl::POLYGON.into()]);
            }
        }
        stream.call(Op::End, &[]);
        stream
    }

    proptest! {
        #[test]
        fn skipped_vertices_are_counted_and_leave_their_last_values(groups in vec((0..16u8, 1..9usize), 1..5), block_length in 1..7usize) {
            let stream = blocks(&groups, block_length);
            let commands = || Commands::new(stream.words(), 0..stream.words().len());
            let fresh = || State::new(Capabilities::MINIMAL, Default::default(), gl::BACK);
            let (mut skipped, mut applied, mut textures) = (fresh(), fresh(), Textures::default());
            let run = read_run(&mut commands(), &mut skipped, &mut textures, None, false);
            commands().for_each(|command| _ = applied.apply(&command, &mut textures));
            prop_assert_eq!(run.end, stream.words().len());
            prop_assert_eq!(run.vertices, groups.iter().map(|it| it.1).sum::<usize>());
            prop_assert_eq!(skipped.settings.current.attributes, applied.settings.current.attributes);
        }
    }
}
