//! Sends a draw's quads and polygons as the triangles that we paint. A driver may split them along
//! any diagonal, and a pass that tests for equal depth would then miss half of a painted surface.

use crate::fixed_function::{is_split_by_driver, triangulate};
use crate::gl::table::Family;
use crate::gl::{self, ClientGuard, DrawCall};
use crate::record::{ArrayDraw, Command, Commands};

/// Gives the commands to the driver, with each whole block or array draw of quads or polygons made
/// into triangles.
pub fn execute_as_triangles(mut commands: Commands, guard: &mut ClientGuard) {
    while let Some(command) = commands.next() {
        if let Some(draw) =
            ArrayDraw::from_command(&command).filter(|it| is_split_by_driver(it.mode))
        {
            draw_arrays(&draw, guard);
        } else if command.family() == Family::Begin
            && is_split_by_driver(command.first())
            && let Some(block) = Block::read(&mut commands)
        {
            block.draw(command.first(), guard);
        } else {
            command.execute(guard);
        }
    }
}

fn draw_arrays(draw: &ArrayDraw, guard: &mut ClientGuard) {
    let (count, mut indices) = (draw.indices.map_or(draw.vertices, <[u32]>::len), Vec::new());
    let index = |at: u32| draw.indices.map_or(at, |indices| indices[at as usize]);
    triangulate(draw.mode, count as u32, |corners| indices.extend(corners.map(index)));
    guard.restore_attributes();
    DrawCall::new(gl::TRIANGLES, draw.arrays(), draw.vertices, Some(&indices))
        .draw_for_program(guard);
}

/// The vertices of a `glBegin` block, each with the commands that can send it again.
#[derive(Default)]
struct Block<'a> {
    /// For each vertex, the latest command for each attribute, and then the vertex's own.
    commands: Vec<Command<'a>>,
    /// Where each vertex's commands end.
    ends: Vec<usize>,
    /// The latest command for each attribute at the end of the block.
    latest: Vec<Command<'a>>,
}

impl<'a> Block<'a> {
    /// Reads up to `glEnd`. Returns `None`, and reads nothing, if the block is cut off.
    fn read(commands: &mut Commands<'a>) -> Option<Self> {
        let (mut block, mut rest) = (Self::default(), commands.clone());
        loop {
            let command = rest.next()?;
            match command.family() {
                Family::End => break,
                Family::Vertex | Family::EvalCoord | Family::EvalPoint => {
                    block.commands.extend(block.latest.iter().chain([&command]));
                    block.ends.push(block.commands.len());
                }
                _ => {
                    block.latest.retain(|earlier| attribute(earlier) != attribute(&command));
                    block.latest.push(command);
                }
            }
        }
        *commands = rest;
        Some(block)
    }

    fn draw(&self, mode: u32, guard: &mut ClientGuard) {
        guard.restore_attributes();
        guard.gl.Begin(gl::TRIANGLES);
        triangulate(mode, self.ends.len() as u32, |corners| {
            for corner in corners.map(|corner| corner as usize) {
                let start = corner.checked_sub(1).map_or(0, |before| self.ends[before]);
                self.commands[start..self.ends[corner]].iter().for_each(|it| it.execute(guard));
            }
        });
        guard.gl.End();
        self.latest.iter().for_each(|command| command.execute(guard));
    }
}

/// Which attribute a command sets: its family, and the arguments that choose among that family's.
fn attribute<'a>(command: &Command<'a>) -> (Family, &'a [u32]) {
    let choosers = match command.family() {
        Family::MultiTexCoord => 1,
        Family::Material => 2,
        _ => 0,
    };
    (command.family(), &command.arguments()[..choosers])
}
