//! Gathers draws into views, and plans what a style does with each.
//!
//! A view stays open across a sync point: its surfaces are painted then, but its lines are drawn
//! only once it ends.

mod background;
mod baked_light;
mod depths;
mod direct_plan;
mod framebuffers;
mod ground;
mod open_view;
mod own_use;
mod plan;
mod post_passes;
mod sky;
mod stretch;
mod surface_index;
mod target;

use std::sync::Arc;

use glam::Mat4;
use rustc_hash::FxHashSet;

pub use background::ColorClear;
pub use open_view::DepthWrite;

use super::draw::Draw;
use super::frame::Frame;
use super::label::Label;
use super::raster_state::RasterState;
use super::role::Role;
use super::timeline::{InjectedPass, Span, Step, Timeline};
use super::view::{Clears, View};
use crate::math::Rect;
use crate::os::memory;
use crate::state::Texture;
use crate::style::{PictureSize, Style, factor_for};
use framebuffers::Framebuffers;
use own_use::ShownPictures;
use plan::Planner;
use post_passes::Pictures;
use target::Target;

/// The most memory that welding, lines and painting take for each triangle.
const BYTES_PER_TRIANGLE: usize = 700;

/// What a draw may change in the framebuffer, whether or not we know its triangles.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub viewport: Rect,
    /// `None` if the depth test or depth writes are off.
    pub depth_write: Option<DepthWrite>,
    pub writes_color: bool,
    /// The draw fills polygons by fixed function, under the depth test.
    pub fills_by_depth: bool,
    pub tests_depth: bool,
}

pub struct FrameBuilder {
    frame: Frame,
    /// The style as it was given. That of the frame is scaled by `factor`.
    style: Arc<Style>,
    factor: f32,
    picture_size: PictureSize,
    planner: Planner,
    /// The render target that is drawn to.
    target: Target,
    /// The window and its open view, while a framebuffer object is drawn to.
    window: Option<(View, Target)>,
    shown: ShownPictures,
    /// The viewport of the first view with solids in the window's last frame.
    last_scene: Option<Rect>,
    is_exporting: bool,
    /// The name and the time of change of each texture so far, if the export wants them all.
    noted_textures: Option<FxHashSet<(u32, u64)>>,
    is_explaining: bool,
    framebuffers: Framebuffers,
    pictures: Pictures,
    stretches_in_frame: u32,
    /// The greatest area of a stretch in this frame.
    largest_stretch: i64,
    /// A framebuffer object has had 3D colours that are not rebuilt, in this frame.
    has_3d_in_object: bool,
    clears: Clears,
    /// The most memory that the next replay may take.
    pending_bytes: usize,
    /// The first step before which a pass can be injected, because the driver is outside `glBegin`
    /// and `glNewList`. `None` until there is such a step.
    first_injectable: Option<usize>,
}

impl FrameBuilder {
    pub fn new(style: Arc<Style>) -> Self {
        Self {
            frame: Frame::new(style.scaled(1.0)),
            style,
            factor: 1.0,
            picture_size: PictureSize::default(),
            planner: Planner::default(),
            target: Target::default(),
            window: None,
            shown: ShownPictures::default(),
            last_scene: None,
            is_exporting: false,
            noted_textures: None,
            is_explaining: false,
            framebuffers: Framebuffers::default(),
            pictures: Pictures::default(),
            stretches_in_frame: 0,
            largest_stretch: 0,
            has_3d_in_object: false,
            clears: Clears::default(),
            pending_bytes: 0,
            first_injectable: Some(0),
        }
    }

    pub fn style(&self) -> &Arc<Style> {
        &self.style
    }

    /// Fits the style's sizes to the picture, of which this viewport has 3D drawing.
    fn fit_style(&mut self, viewport: Rect) {
        // A square object may be a reflection, of any size.
        let is_aside = self.is_drawing_to_object()
            && viewport.width == viewport.height
            && self.framebuffers.is_beside_scene(self.framebuffers.bound_buffer());
        if !is_aside {
            let factor = factor_for(self.picture_size.note(viewport));
            if std::mem::replace(&mut self.factor, factor) != factor {
                self.frame.style = self.style.scaled(factor);
            }
        }
    }

    pub fn is_exporting(&self) -> bool {
        self.is_exporting
    }

    /// Whether a style or an export would use the scene. If not, draws pass as plain commands.
    pub fn is_wanted(&self) -> bool {
        self.frame.style.paints() || self.is_exporting
    }

    /// Changes the style, and keeps the cached meshes. No commands may be pending.
    pub fn restyle(&mut self, style: Arc<Style>) {
        if !Arc::ptr_eq(&style, self.style()) {
            let (planner, shown) =
                (std::mem::take(&mut self.planner), std::mem::take(&mut self.shown));
            let window = self.window.as_ref().map(|_| Default::default());
            *self = Self {
                planner,
                shown,
                window,
                is_exporting: self.is_exporting,
                noted_textures: self.noted_textures.take(),
                framebuffers: std::mem::take(&mut self.framebuffers),
                ..Self::new(style)
            };
        }
    }

    /// Turns exporting on or off, between frames. An export needs the scene in any style, and with
    /// nothing culled.
    pub fn set_exporting(&mut self, is_exporting: bool) {
        self.is_exporting = is_exporting;
    }

    /// Turns the noting of textures on or off, between frames.
    pub fn set_noting_textures(&mut self, is_on: bool) {
        self.noted_textures = is_on.then(FxHashSet::default);
    }

    pub fn is_noting_textures(&self) -> bool {
        self.noted_textures.is_some()
    }

    /// Says that the next commands use a texture. The driver must be outside `glBegin` and
    /// `glNewList` there.
    pub fn note_texture(&mut self, texture: &Texture) {
        let key = (texture.name, texture.changed_at);
        if self.noted_textures.as_mut().is_some_and(|noted| noted.insert(key)) {
            self.timeline().inject(InjectedPass::Texture(*texture));
        }
    }

    /// Hides or shows the HUD, between frames. The frame must be exported too, so that it has a scene.
    pub fn set_hiding_hud(&mut self, hides_hud: bool) {
        self.frame.hides_hud = hides_hud;
    }

    pub fn is_hiding_hud(&self) -> bool {
        self.frame.hides_hud
    }

    pub fn is_explaining(&self) -> bool {
        self.is_explaining
    }

    /// Turns labels on or off, between frames.
    pub fn set_explaining(&mut self, is_explaining: bool) {
        self.is_explaining = is_explaining;
    }

    /// Says what the next commands draw. The driver must be outside `glBegin` and `glNewList` there.
    pub fn push_label(&mut self, label: impl FnOnce() -> Label) {
        if self.is_explaining {
            self.timeline().inject(InjectedPass::Label(label()));
        }
    }

    pub fn timeline(&mut self) -> &mut Timeline {
        &mut self.frame.timeline
    }

    /// Whether a replay would have nothing to do.
    pub fn is_idle(&self) -> bool {
        let Frame { timeline, views, .. } = &self.frame;
        timeline.steps.is_empty() && timeline.injected.is_empty() && views.len() == 1
    }

    /// Adds a draw whose triangles are known, and returns its index in the open view, or `None` if
    /// the draw is not one to style. `matrices` is its modelview stack, from the bottom up.
    fn add_to_view(
        &mut self,
        draw: Draw,
        raster: RasterState,
        matrices: impl Iterator<Item = Mat4>,
    ) -> Option<usize> {
        let view = open_view_of(&mut self.frame.views);
        let has_other_viewport =
            view.subpasses.first().is_some_and(|it| it.raster.viewport != raster.viewport);
        // A program that never clears or swaps must not make a view grow for ever.
        let is_full = view.triangle_count > 2_000_000 || view.draws.len() > 100_000;
        if is_full || (draw.role.is_solid() && has_other_viewport) {
            self.end_view();
        }
        let (view, step) = (open_view_of(&mut self.frame.views), self.frame.timeline.steps.len());
        view.clears = self.clears;
        view.is_carved |= self.target.contents.has_carved_depths && draw.tests_equal_depth;
        self.target
            .open
            .push(view, Draw { step, ..draw }, raster, matrices)
            .then(|| view.draws.len() - 1)
    }

    /// Adds a draw whose triangles are known. `span` holds its commands, of which those at
    /// `state_commands` must run even if the draw is replaced.
    pub fn push_draw(
        &mut self,
        draw: Draw,
        raster: RasterState,
        footprint: Footprint,
        matrices: impl Iterator<Item = Mat4>,
        span: Span,
        state_commands: Arc<[usize]>,
    ) {
        let (role, subject, triangles) = (draw.role, draw.subject, draw.triangle_count());
        if role.is_solid() {
            self.target.picture.note_solid(&draw);
            self.make_way_for_solid();
        }
        self.pending_bytes =
            self.pending_bytes.saturating_add((triangles + 1).saturating_mul(BYTES_PER_TRIANGLE));
        memory::require(self.pending_bytes);
        let outside = draw
            .direct
            .clone()
            .filter(|_| !role.is_solid())
            .map(|state| (state, self.role_outside_view(&draw, &raster, footprint)));
        let outline =
            outside.as_ref().and_then(|(_, (role, _))| self.outline_of(&draw, *role, &raster));
        if let Some(draw) = self.add_to_view(draw, raster, matrices) {
            let view = self.frame.views.len() - 1;
            let open = &self.frame.views[view];
            self.target.contents.has_solid |= open.is_3d_solid(&open.draws[draw]);
            self.timeline().steps.push(Step::Draw { span, view, draw, state_commands });
        } else if let Some((state, role)) = outside {
            self.push_direct(state, role, subject, outline, footprint, span);
        } else {
            self.push_untouched(role, footprint, span);
        }
    }

    /// Adds the opaque part of the cut-out that is pushed next, for its lines.
    pub fn push_outline(
        &mut self,
        outline: Draw,
        raster: RasterState,
        matrices: impl Iterator<Item = Mat4>,
    ) {
        self.add_to_view(outline, raster, matrices);
    }

    /// Adds a draw that is not styled.
    pub fn push_untouched(&mut self, role: Role, footprint: Footprint, span: Span) {
        self.note_untouched(role, footprint);
        match self.frame.sends_triangles && footprint.fills_by_depth {
            true => self.timeline().steps.push(Step::Triangles(span)),
            false => self.timeline().push_commands(span),
        }
    }

    /// Notes a draw that tests for equal depth. `has_quads` says whether it has quads or polygons.
    pub fn note_equal_pass(&mut self, has_quads: impl FnOnce() -> bool) {
        self.frame.sends_triangles =
            self.frame.sends_triangles || (self.style().paints() && has_quads());
    }

    /// Stops later passes from attaching to the surfaces so far. Call this when a texture is
    /// deleted, since those surfaces could not be painted again.
    pub fn forget_surfaces(&mut self) {
        self.target.open.forget_surfaces();
        self.window.iter_mut().for_each(|(_, window)| window.open.forget_surfaces());
    }

    /// Notes that the commands so far leave the driver outside `glBegin` and `glNewList`.
    pub fn note_injectable(&mut self) {
        if self.first_injectable.is_none() {
            self.first_injectable = Some(self.timeline().insertion_point());
        }
    }

    /// Closes the open view, and schedules its lines.
    pub fn end_view(&mut self) {
        if open_view_of(&mut self.frame.views).draws.is_empty() {
            return;
        }
        self.plan(false);
        let Frame { views, timeline, .. } = &mut self.frame;
        let (index, view) = (views.len() - 1, open_view_of(views));
        self.planner.find_objects(view);
        let open = std::mem::take(&mut self.target.open);
        if let Some(first_injectable) = self.first_injectable {
            let mut latest = None;
            for (subpass, step) in open.ink_steps(view) {
                let (step, inked) = (step.max(first_injectable), &mut view.subpasses[subpass]);
                inked.depths =
                    self.target.depths.as_mut().and_then(|it| it.before(step, &inked.raster));
                timeline.injected.push((step, InjectedPass::Ink { view: index, subpass }));
                latest = latest.max(Some(step));
            }
            let viewport = view.subpasses.first().map(|it| it.raster.viewport);
            let ground =
                self.target.contents.grounds.iter_mut().find(|it| Some(it.viewport) == viewport);
            let has_grain = latest.is_some()
                && view.has_paper
                && ground.is_some_and(|it| std::mem::take(&mut it.has_grain_to_come));
            let grain = has_grain.then_some(InjectedPass::Grain { view: index });
            let over_all = [InjectedPass::ImageEdges { view: index }].into_iter().chain(grain);
            timeline.injected.extend(over_all.filter_map(|pass| Some((latest?, pass))));
        }
        views.push(View::default());
    }

    /// Plans the open view's new draws, and the backdrop and paper under them. `is_set_apart` says
    /// that a depth clear ends the view, and that its colours stay.
    fn plan(&mut self, is_set_apart: bool) {
        let Frame { views, style, .. } = &mut self.frame;
        let view = open_view_of(views);
        // An export needs the objects behind walls too, and a user's shader may cut holes in walls.
        let may_cull = !self.is_exporting
            && !self.is_explaining
            && !style.is_custom()
            && !self.target.open.has_receded();
        let first = self.target.open.first_unplanned();
        self.planner.plan(
            view,
            self.target.open.first_pending(),
            first,
            style,
            may_cull,
            is_set_apart,
        );
        self.target.open.note_planned(view);

        let is_3d =
            |draw: &&Draw| view.is_3d_solid(draw) || matches!(draw.role, Role::Sky | Role::Mask);
        let Some(first_surface) = view.draws[first..].iter().find(is_3d).map(|draw| draw.step)
        else {
            return;
        };
        let RasterState { viewport, scissor, .. } = view.subpasses[0].raster;
        self.target.scene.get_or_insert(viewport);
        let (has_backdrop, has_paper) = self.lay_ground(viewport, scissor, first_surface);
        let view = open_view_of(&mut self.frame.views);
        view.has_backdrop |= has_backdrop;
        view.has_paper |= has_paper;
    }

    /// The frame, ready to be replayed. Call [`Self::note_replay`] once it has been. Unless
    /// `may_style`, everything is drawn as the program sent it.
    pub fn finish(&mut self, may_style: bool) -> &Frame {
        self.plan(false);
        self.end_picture(!self.target.picture.is_being_used());
        self.frame.is_painted = may_style && self.style.paints();
        if !may_style {
            self.frame.sends_triangles = false;
            self.frame.unstyle_from(0);
        } else if self.shown.is_for_own_use(&self.target.picture) {
            // A glow pass must get the depths of the styled scene.
            self.frame.sends_triangles &= self.target.picture.may_be_glow;
            self.frame.unstyle_from(self.target.picture.start);
        }
        self.timeline().injected.sort_by_key(|&(step, _)| step);
        &self.frame
    }

    #[cfg(any(test, feature = "bench"))]
    pub fn into_frame(self) -> Frame {
        self.frame
    }

    /// Drops what a replay has finished with. `is_injectable` says that the replay left the driver
    /// outside `glBegin` and `glNewList`.
    pub fn note_replay(&mut self, is_injectable: bool) {
        let Frame { views, timeline, images, .. } = &mut self.frame;
        timeline.clear();
        images.clear();
        let ended = views.drain(..views.len() - 1).map(|view| view.draws);
        // The room of the largest view is kept, since new memory costs a fault for each page.
        if let Some(mut draws) = ended.max_by_key(Vec::len).filter(|_| views[0].draws.is_empty()) {
            draws.clear();
            views[0].draws = draws;
        }
        self.target.note_replay(open_view_of(views));
        (self.first_injectable, self.pending_bytes) = (is_injectable.then_some(0), 0);
    }

    pub fn next_frame(&mut self) {
        self.planner.next_frame();
        self.picture_size.next_frame();
        self.framebuffers.next_frame();
        self.expire_pictures();
        (self.stretches_in_frame, self.largest_stretch, self.has_3d_in_object) = (0, 0, false);
    }
}

fn open_view_of(views: &mut [View]) -> &mut View {
    views.last_mut().expect("a frame always has an open view")
}
