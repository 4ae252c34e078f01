//! Everything that has been read since the last replay, and the view that was open then.
//!
//! A view stays open across a sync point: its surfaces are painted, but its ink waits.

use std::sync::Arc;

use super::background::DarkClear;
use super::draw::{Draw, DrawPlan};
use super::objects::MeshCache;
use super::occlusion_cull::OcclusionCuller;
use super::paper::BlankAreas;
use super::raster_state::RasterState;
use super::role::Role;
use super::timeline::{InjectedPass, Span, Step, Timeline};
use super::view::{Clears, View};
use crate::gl;
use crate::state::State;

pub struct Frame {
    pub timeline: Timeline,
    /// The last is open.
    pub views: Vec<View>,
    pub meshes: MeshCache,
    /// The last in which shaders drew with depth, and whether it still waits for its edges.
    pub shader_stage: Option<(RasterState, bool)>,
    /// An export needs the objects behind walls too, and a user's shader may cut holes in those.
    pub keeps_hidden: bool,
    culler: OcclusionCuller,
    clear: Option<DarkClear>,
    blank: BlankAreas,
    clears: Clears,
    /// The first step at which the driver is free to draw for us.
    first_free: Option<usize>,
}

impl Default for Frame {
    fn default() -> Self {
        let (timeline, meshes) = Default::default();
        Self {
            timeline,
            views: vec![View::default()],
            meshes,
            shader_stage: None,
            keeps_hidden: false,
            culler: OcclusionCuller::default(),
            clear: None,
            blank: BlankAreas::default(),
            clears: Clears::default(),
            first_free: Some(0),
        }
    }
}

impl Frame {
    pub fn push_draw(&mut self, draw: Draw, state: &State, span: Span, lasting: Arc<[usize]>) {
        let subpass = RasterState::of(state);
        let open = self.open();
        if open.is_full()
            || (draw.role.is_solid()
                && open.stages.first().is_some_and(|it| it.viewport != subpass.viewport))
        {
            self.end_view();
        }
        let (view, step) = (self.views.len() - 1, self.timeline.steps.len());
        let (role, triangles) = (draw.role, draw.triangle_count());
        self.views[view].clears = self.clears;
        if self.views[view].push(draw, subpass, step, state.matrices.modelview_stack()) {
            let draw = self.views[view].draws.len() - 1;
            self.timeline.steps.push(Step::Draw { span, view, draw, lasting });
        } else {
            log!(Debug, "draw: {role:?} on no surface, {triangles} triangles, Keep");
            self.note_untouched(role, state);
            self.timeline.push_commands(span);
        }
    }

    /// Whether a replay would have nothing to do.
    pub fn is_idle(&self) -> bool {
        self.timeline.steps.is_empty() && self.timeline.marks.is_empty() && self.views.len() == 1
    }

    fn open(&mut self) -> &mut View {
        let last = self.views.len() - 1;
        &mut self.views[last]
    }

    /// Anything at all is drawn.
    pub fn note_draw(&mut self, state: &State) {
        let settings = &state.settings;
        if let Some(clear) = &mut self.clear {
            clear.note_draw(settings.viewport.rect);
        }
        if settings.enables.has(gl::DEPTH_TEST) && settings.depth.writes {
            self.open().note_depth_write(settings.depth.function);
        }
    }

    pub fn note_color_clear(&mut self, state: &State) {
        self.clear = DarkClear::new(state, self.timeline.here());
        self.blank.clear();
        let settings = &state.settings;
        let is_whole =
            !settings.enables.has(gl::SCISSOR_TEST) && settings.color.mask[..3] == [true; 3];
        self.clears.color += u64::from(is_whole);
    }

    pub fn note_depth_clear(&mut self, state: &State) {
        self.end_shader_scene(state);
        self.clears.depth += 1;
    }

    /// What shaders have drawn is complete: 2D drawing, a clear or a swap comes next.
    pub fn end_shader_scene(&mut self, state: &State) {
        let is_free = self.first_free.is_some() && !state.inside_begin && !state.is_querying;
        if let Some((_, is_waiting @ true)) = &mut self.shader_stage
            && !state.queried.has_framebuffer
            && is_free
        {
            *is_waiting = false;
            let here = self.timeline.here();
            self.timeline.marks.push((here, InjectedPass::ShaderEdges));
        }
    }

    /// Any draw is about to be made, outside a list that only the driver can run.
    pub fn before_draw(&mut self, state: &State) {
        let settings = &state.settings;
        if !settings.enables.has(gl::DEPTH_TEST) {
            self.end_shader_scene(state);
        } else if state.is_shader_drawn()
            && settings.depth.writes
            && !state.queried.has_framebuffer
            && !matches!(self.shader_stage, Some((_, true)))
        {
            self.shader_stage = Some((RasterState::guessed(state), true));
        }
    }

    pub fn note_swap(&mut self) {
        self.blank.clear();
    }

    /// A draw that stays as it is. Paper may cover it only if it is background.
    pub fn note_untouched(&mut self, role: Role, state: &State) {
        let (settings, viewport) = (&state.settings, state.settings.viewport.rect);
        let writes_depth = settings.enables.has(gl::DEPTH_TEST) && settings.depth.writes;
        match role {
            Role::Sky | Role::Overlay => {}
            Role::Helper if settings.color.mask == [false; 4] => {}
            Role::Helper | Role::ShaderDrawn => self.blank.take(viewport),
            _ if writes_depth => self.blank.note_kept(viewport, || self.timeline.here()),
            _ => {}
        }
    }

    /// What has been cleared is no longer what we would draw on.
    pub fn forget_clear(&mut self) {
        self.clear = None;
    }

    /// A texture is gone, so what has been painted cannot be painted again.
    pub fn forget_surfaces(&mut self) {
        self.open().forget_surfaces();
    }

    /// The driver is not inside `glBegin`, nor compiling a list.
    pub fn note_free(&mut self) {
        if self.first_free.is_none() {
            self.first_free = Some(self.timeline.here());
        }
    }

    /// Plans the open view's new draws, and what goes under them.
    pub fn plan(&mut self) {
        let last = self.views.len() - 1;
        let view = &mut self.views[last];
        view.plan(&mut self.meshes, (!self.keeps_hidden).then_some(&mut self.culler));
        let Some((first_surface, first_free)) = view.first_fresh_surface().zip(self.first_free)
        else {
            return;
        };
        let viewport = view.stages[0].viewport;
        if let Some(clear) = self.clear.as_ref().filter(|_| !view.has_backdrop)
            && let Some(backdrop) = clear.backdrop(viewport)
        {
            view.has_backdrop = true;
            self.timeline
                .marks
                .push((clear.step.max(first_free), InjectedPass::Backdrop(backdrop)));
        }
        if let Some(step) = self.blank.claim(viewport, first_surface) {
            view.has_paper = true;
            self.timeline.marks.push((step.max(first_free), InjectedPass::Paper { view: last }));
        }
    }

    pub fn end_view(&mut self) {
        if self.open().draws.is_empty() {
            return;
        }
        self.plan();
        let view = self.views.len() - 1;
        if let Some(first_free) = self.first_free {
            let ink: Vec<_> = self.views[view]
                .ink_steps()
                .map(|(subpass, step)| (step.max(first_free), InjectedPass::Ink { view, subpass }))
                .collect();
            let last = ink.iter().map(|&(step, _)| step).max();
            let finish = [
                Some(InjectedPass::ImageEdges { view }),
                self.views[view].has_paper.then_some(InjectedPass::Grain { view }),
            ];
            self.timeline.marks.extend(
                ink.into_iter().chain(finish.into_iter().filter_map(|mark| last.zip(mark))),
            );
        }
        self.views.push(View::default());
    }

    /// Whether the driver cannot simply run the list call at `call`.
    pub fn must_expand(&self, call: usize, end: usize) -> bool {
        let is_changed = |step: &Step| match *step {
            Step::Draw { view, draw, .. } => self.views[view].draws[draw].plan != DrawPlan::Keep,
            _ => false,
        };
        self.timeline.steps[call..end].iter().any(is_changed)
            || self.timeline.marks.iter().any(|&(step, _)| call < step && step < end)
    }

    pub fn note_replay(&mut self, is_free: bool) {
        self.timeline.clear();
        self.views.drain(..self.views.len() - 1);
        self.open().note_replay();
        self.clear.iter_mut().for_each(DarkClear::note_replay);
        self.blank.note_replay();
        self.first_free = is_free.then_some(0);
    }
}
