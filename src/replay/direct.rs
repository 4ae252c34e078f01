//! Makes direct draws, strokes and the halos of overlays from the program's own commands.

use super::split::confined;
use super::steps::{Replay, rewind_color};
use super::triangles::execute_as_triangles;
use crate::gl::table::{Family, Op};
use crate::gl::{self, ClientGuard, Overrides};
use crate::lines::stroke::plain_quads;
use crate::math::Rect;
use crate::paint::DirectJob;
use crate::record::{Commands, Stream};
use crate::scene::{Blend, Coloring, DirectDraw, DirectState, DrawPlan, Role, View};
use crate::state::Lighting;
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
            earlier_lights: Default::default(),
            has_materials_as_colors: false,
            stroke_pass: None,
            rubs_out: false,
            is_separated: false,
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
        let job =
            DirectJob { plan, has_ground, class: draw.class(), ..self.direct_job(state, role) };
        self.clears = draw.clears;
        if (role, plan) == (Role::Line, DrawPlan::Direct) {
            self.attempt(|replay| {
                replay.separate_lines(draw, &commands, as_triangles);
                Ok(())
            });
        }
        let is_drawn = match plan {
            DrawPlan::Direct if draw.inset.is_some() && !self.guard.gl.is_on(gl::SCISSOR_TEST) => {
                for part in state.viewport.without(draw.inset) {
                    let mut overrides = Overrides::new(self.guard.gl);
                    overrides.scissor(Some(part));
                    self.execute(commands.clone());
                    rewind_color(self.guard, state);
                }
                let mut overrides = Overrides::new(self.guard.gl);
                overrides.scissor(draw.inset);
                self.draw_directly(&job, commands.clone(), as_triangles)
            }
            DrawPlan::Direct if role == Role::Line && state.can_be_stroke => {
                self.draw_strokes(&job, &commands, !draw.is_early || draw.follows_depthless)
            }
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
        if let Some(view) = draw.outline.as_deref().filter(|_| plan == DrawPlan::Direct) {
            self.draw_outline(view, draw);
        }
    }

    /// Inks glass or a depthless solid as soon as it is drawn, since no depths will hide its lines.
    fn draw_outline(&mut self, view: &View, draw: &DirectDraw) {
        let (raster, style) = (&view.subpasses[0].raster, &self.frame.style);
        // A sheet among solids is a decal or a puff of smoke, whose edge is no outline.
        let is_closed = || view.objects.iter().all(|it| it.mesh(&view.draws).is_model());
        let is_inked = match draw.role {
            Role::Depthless => draw.is_early || is_closed(),
            role => role == Role::Effect && is_closed(),
        };
        if is_inked {
            let raster = confined(self.split, raster);
            self.attempt(|replay| {
                replay.separate_outline(view);
                let Replay { painter, guard, .. } = replay;
                painter.unbind(guard.gl);
                painter.paint_outline(guard, &raster, &plain_quads(view, style))
            });
        }
    }

    /// Draws lines or points with the style's pen. Returns false if painting has failed.
    fn draw_strokes(
        &mut self,
        job: &DirectJob,
        commands: &Commands,
        follows_surfaces: bool,
    ) -> bool {
        let (gl, state) = (self.guard.gl, job.state);
        let passes =
            if state.is_points { 1 } else { job.style.look(job.class).lines.hand().passes };
        // A pen is wider than the program's line, whose own depths and stencil values must be left.
        let writes_more = state.writes_depth || gl.is_on(gl::STENCIL_TEST);
        let (look, is_added) =
            (job.style.look(job.class), matches!(state.blend, Blend::Add { .. }));
        if follows_surfaces
            && look.paper.is_backdrop
            && look.marks.darks > 0.0
            && !state.is_points
            && !is_added
        {
            self.draw_directly(
                &DirectJob { stroke_pass: Some(0), rubs_out: true, ..*job },
                commands.clone(),
                false,
            );
            rewind_color(self.guard, state);
        }
        for pass in 0..passes {
            if !self.draw_directly(
                &DirectJob { stroke_pass: Some(pass), ..*job },
                commands.clone(),
                false,
            ) {
                return false;
            }
            if writes_more || pass + 1 < passes {
                rewind_color(self.guard, state);
            }
        }
        if writes_more {
            let mut overrides = Overrides::new(gl);
            overrides.color_mask([false; 4]);
            self.execute(commands.clone());
        }
        true
    }

    /// Returns false, and draws nothing, if painting has failed.
    pub(super) fn draw_directly(
        &mut self,
        job: &DirectJob,
        commands: Commands,
        as_triangles: bool,
    ) -> bool {
        let uses_material =
            matches!(job.state.coloring, Coloring::Lit { lights, .. } if lights.uses_gl_material);
        let has_materials_as_colors = uses_material
            && !as_triangles
            && commands.clone().any(|it| it.family() == Family::Material);
        self.attempt(|replay| {
            let is_painted = job.plan == DrawPlan::Direct && job.role != Role::Line;
            let separates = is_painted && replay.separates(job.state.viewport, job.class);
            let Replay { painter, guard, separator, .. } = replay;
            for is_separated in [false].into_iter().chain(separates.then_some(true)) {
                let job = &DirectJob { has_materials_as_colors, is_separated, ..*job };
                let _overrides = painter.bind_direct(guard, job)?;
                let _target = is_separated.then(|| {
                    rewind_color(guard, job.state);
                    separator.redirect(
                        guard.gl,
                        job.state.blend != Blend::Opaque && !job.role.is_solid(),
                    )
                });
                if has_materials_as_colors {
                    execute_with_materials_as_colors(commands.clone(), job.state, guard)
                } else if as_triangles {
                    execute_as_triangles(commands.clone(), guard)
                } else {
                    painter.execute(guard, commands.clone())
                }
            }
            Ok(())
        })
    }

    fn draw_halo(&mut self, job: &DirectJob, commands: &Commands) {
        self.attempt(|Replay { painter, guard, .. }| {
            let (_overrides, gl) = (painter.bind_direct(guard, job)?, guard.gl);
            let Rect { x, y, width, height } = job.state.viewport;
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
                    rewind_color(guard, job.state);
                }
            }
            gl.Viewport(x, y, width, height);
            Ok(())
        });
    }
}

/// A shader does not see a GL material that changes inside `glBegin`, so this sends each diffuse colour
/// as `glColor` too. The program's own current colour is put back afterwards.
fn execute_with_materials_as_colors(
    commands: Commands,
    state: &DirectState,
    guard: &mut ClientGuard,
) {
    let gl = guard.gl;
    let set_color = |[red, green, blue, alpha]: [f32; 4]| gl.Color4f(red, green, blue, alpha);
    guard.restore_attributes();
    set_color(gl.parameter(Family::Material, gl::FRONT, gl::DIFFUSE));
    let mut last_color = None;
    for command in commands {
        if command.family() == Family::Color {
            last_color = Some(command);
            continue;
        }
        command.execute(guard);
        if command.family() == Family::Material {
            let numbers = command.numbers();
            if Lighting::sets_diffuse(numbers.uint(0), numbers.uint(1)) {
                set_color(command.vector(2, true).to_array());
            }
        }
    }
    match last_color {
        Some(command) => command.execute(guard),
        None => set_color(state.color.to_array()),
    }
}
