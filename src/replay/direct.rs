//! Makes direct draws, and the halos of overlays, from the program's own commands.

use super::steps::Replay;
use super::triangles::execute_as_triangles;
use crate::gl::table::{Family, Op};
use crate::math::Rect;
use crate::paint::DirectJob;
use crate::record::{Commands, Stream};
use crate::scene::{DirectDraw, DirectState, DrawPlan, Role};
use crate::style::SurfaceClass;

/// A halo is its overlay again, moved by each of these numbers of pixels.
const HALO_OFFSETS: [[i32; 2]; 4] = [[-1, -1], [1, -1], [-1, 1], [1, 1]];

impl<'a> Replay<'a, '_> {
    /// A job for a draw with no ground under it, in the look for walls.
    pub(super) fn direct_job(&self, state: &'a DirectState, role: Role) -> DirectJob<'a> {
        let (program_textures, style) = (self.program_textures, &*self.frame.style);
        let (plan, class) = (DrawPlan::Direct, SurfaceClass::Wall);
        DirectJob {
            state,
            role,
            plan,
            class,
            has_ground: false,
            has_added_light: false,
            program_textures,
            style,
        }
    }

    /// Carries out the plan for a draw that is no part of a view.
    pub(super) fn draw_outside_view(
        &mut self,
        draw: &'a DirectDraw,
        commands: Commands,
        as_triangles: bool,
    ) {
        let &DirectDraw { ref state, role, plan, has_ground, .. } = draw;
        let job = DirectJob { plan, has_ground, ..self.direct_job(state, role) };
        let is_drawn = match plan {
            DrawPlan::Direct | DrawPlan::KeepUnboxed => {
                self.draw_directly(&job, commands.clone(), as_triangles)
            }
            DrawPlan::KeepWithHalo => {
                self.draw_halo(&job, &commands);
                false
            }
            _ => false,
        };
        match (is_drawn, as_triangles) {
            (true, _) => {}
            (false, true) => self.execute_as_triangles(commands),
            (false, false) => self.execute(commands),
        }
    }

    /// Returns false, and draws nothing, if painting has failed.
    pub(super) fn draw_directly(
        &mut self,
        job: &DirectJob,
        commands: Commands,
        as_triangles: bool,
    ) -> bool {
        self.attempt(|Replay { painter, guard, .. }| {
            let _overrides = painter.bind_direct(guard, job)?;
            if as_triangles {
                execute_as_triangles(commands, guard)
            } else {
                commands.execute(guard)
            }
            Ok(())
        })
    }

    fn draw_halo(&mut self, job: &DirectJob, commands: &Commands) {
        self.attempt(|Replay { painter, guard, .. }| {
            let (_overrides, gl) = (painter.bind_direct(guard, job)?, guard.gl);
            let (Rect { x, y, width, height }, color) = (job.state.viewport, job.state.color);
            for [right, up] in HALO_OFFSETS {
                if let Some(bitmap) = commands.peek().filter(|it| it.family() == Family::Bitmap) {
                    // A bitmap ignores the viewport, and must not move the raster position.
                    let (numbers, mut moved) = (bitmap.numbers(), Stream::default());
                    let [x, y] = [numbers.float(2) + right as f32, numbers.float(3) + up as f32];
                    let scalars =
                        [numbers.uint(0), numbers.uint(1), x.to_bits(), y.to_bits(), 0, 0];
                    moved.call_with_memory(
                        Op::Bitmap,
                        &scalars,
                        &bitmap.arguments()[scalars.len()..],
                    );
                    Commands::new(moved.words(), 0..moved.words().len()).execute(guard);
                } else {
                    gl.Viewport(x.saturating_add(right), y.saturating_add(up), width, height);
                    commands.clone().execute(guard);
                    // The draw may set the colour part of the way through.
                    gl.Color4f(color.x, color.y, color.z, color.w);
                }
            }
            gl.Viewport(x, y, width, height);
            Ok(())
        });
    }
}
