//! Reads the stream ahead of the driver. It advances the state, expands display lists, and hands
//! each draw to the scene.

mod draws;
mod image_level;
mod lists;
mod walk;
mod work;

use std::sync::Arc;

use glam::IVec2;

use super::arrays::ArrayCache;
use super::classify;
use super::clip_space::LensFinder;
use super::immediate::Run;
use super::opacity::OpacityCache;
use super::subject::{note_textures, subject};
use crate::cache::Cache;
use crate::gl;
use crate::mesh::Geometry;
use crate::os::memory;
use crate::record::{Commands, List};
use crate::scene::builder::FrameBuilder;
use crate::scene::{Capture, Role};
use crate::state::{SharedObjects, State, Textures};
pub use image_level::{MOST_POSITIONS_IN_PASS, most_positions};
use image_level::{UNRECORDED, before_unknown_draw, end_stretch};
use walk::{CommandSource, Walk};
use work::WorkLimit;

const RUN_CACHE_BYTES: usize = memory::cap(128 << 20);

/// How far the stream has been read, and what that part of it will do to the driver.
pub struct Interpreter {
    /// The number of words of the stream that have been read.
    position: usize,
    /// A command that has been read but not replayed may raise a GL error.
    may_fail: bool,
    /// Where those commands are in the stream.
    pub suspects: Vec<gl::Suspect>,
    /// A command that has been read may change state that only the driver can tell us. Reading
    /// stops until that command has been replayed.
    needs_requery: bool,
    /// A list that we never saw has been called since [`Self::take_unknown_list_call`].
    has_called_unknown_list: bool,
    driver_is_inside_begin: bool,
    compiling: Option<Compiling>,
    /// `None` for a live program, whose work is its own business.
    work_limit: Option<WorkLimit>,
    /// The runs in display lists, by list, position and whether colours come from the GL material.
    runs: Cache<(u64, usize, bool), Run>,
    arrays: ArrayCache,
    /// The buffer in which a run's geometry is gathered.
    scratch: Geometry,
    opacities: OpacityCache,
    lenses: LensFinder,
    /// The greatest right and top edges of the viewports since [`Self::take_viewport_extent`].
    viewport_extent: IVec2,
    /// The number of vertices in this frame that shaders drew where we cannot style them, less the
    /// number that we could style.
    shader_vertex_excess: isize,
}

/// What becomes of a draw that is not recorded.
pub enum Forwarding {
    Plain,
    /// A rule hides the draw.
    Hidden,
    Captured(Box<Capture>),
}

/// The display list between `glNewList` and `glEndList`.
struct Compiling {
    name: u32,
    executes: bool,
    list: List,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self {
            position: 0,
            may_fail: false,
            suspects: Vec::new(),
            needs_requery: false,
            has_called_unknown_list: false,
            driver_is_inside_begin: false,
            compiling: None,
            work_limit: None,
            runs: Cache::new(RUN_CACHE_BYTES),
            arrays: ArrayCache::default(),
            scratch: Geometry::default(),
            opacities: OpacityCache::default(),
            lenses: LensFinder::default(),
            viewport_extent: IVec2::ZERO,
            shader_vertex_excess: 0,
        }
    }
}

impl Interpreter {
    /// Limits the work that display lists and evaluators may cause. Call this for commands that come from a file.
    pub fn limit_work(&mut self) {
        self.work_limit = Some(WorkLimit::default());
    }

    /// Reads what has been added to the stream since the last call, or stops early at a command
    /// after which [`Self::needs_requery`] holds.
    pub fn read(
        &mut self,
        words: &[u32],
        state: &mut State,
        objects: &mut SharedObjects,
        scene: &mut FrameBuilder,
    ) {
        if let Some(limit) = &mut self.work_limit {
            limit.count_meshes(Commands::new(words, self.position..words.len()));
        }
        if self.is_past_limit() {
            self.position = words.len();
        }
        Walk { interpreter: self, state, scene }.read(words, objects);
    }

    /// Reads a stored draw, as if it came next in the stream.
    pub fn read_stored(
        &mut self,
        list: &Arc<List>,
        state: &mut State,
        objects: &mut SharedObjects,
        scene: &mut FrameBuilder,
    ) {
        let source =
            CommandSource { words: &list.words, list: Some(list), depth: 0, may_style: true };
        Walk { interpreter: self, state, scene }.read_all(source, 0..list.words.len(), objects);
    }

    pub fn is_behind(&self, words: &[u32]) -> bool {
        self.position < words.len()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_compiling(&self) -> bool {
        self.compiling.is_some()
    }

    pub fn needs_requery(&self) -> bool {
        self.needs_requery
    }

    pub fn may_fail(&self) -> bool {
        self.may_fail
    }

    /// Whether the program has called a list that we never saw. That list may change any state, as the glyphs
    /// of `wglUseFontOutlines` move the modelview matrix.
    pub fn take_unknown_list_call(&mut self) -> bool {
        std::mem::take(&mut self.has_called_unknown_list)
    }

    /// Whether the last replay ended between `glBegin` and `glEnd`.
    pub fn driver_is_inside_begin(&self) -> bool {
        self.driver_is_inside_begin
    }

    /// Whether commands were left unread because they passed the work limit. The stream must then not
    /// be replayed.
    pub fn is_past_limit(&self) -> bool {
        self.work_limit.as_ref().is_some_and(WorkLimit::is_passed)
    }

    pub fn is_mostly_shader_drawn(&self) -> bool {
        self.shader_vertex_excess > 0
    }

    /// The furthest right and up that any viewport has reached since the last call.
    pub fn take_viewport_extent(&mut self) -> IVec2 {
        std::mem::take(&mut self.viewport_extent)
    }

    /// Notes that the driver has had a call that is not in the stream.
    pub fn note_unrecorded_call(&mut self) {
        if let Some(compiling) = &mut self.compiling {
            compiling.list.incomplete = true;
        }
    }

    /// Prepares the scene for a draw that is not in the stream and follows all that has been read.
    pub fn before_unrecorded_draw(
        &self,
        most_positions: Option<usize>,
        state: &State,
        textures: &Textures,
        scene: &mut FrameBuilder,
    ) -> Forwarding {
        if !scene.is_wanted() || self.is_compiling() || state.inside_begin {
            return Forwarding::Plain;
        }
        note_textures(state, textures, scene);
        let subject = subject(state, textures, scene);
        match before_unknown_draw(state, subject, (UNRECORDED, most_positions), scene) {
            _ if subject.rule.is_hidden && !classify::is_counted(state) => Forwarding::Hidden,
            _ if image_level::is_hidden_hud(state, subject, scene) => Forwarding::Hidden,
            Some(capture) => Forwarding::Captured(Box::new(capture)),
            None => Forwarding::Plain,
        }
    }

    /// Notes that the driver has had a draw that is not in the stream.
    pub fn note_unrecorded_draw(
        &mut self,
        vertices: usize,
        state: &State,
        scene: &mut FrameBuilder,
    ) {
        log!(Debug, "draw: not recorded, {vertices} vertices");
        self.count_vertices(state, scene, vertices);
        self.note_unrecorded_call();
        let footprint = classify::footprint(state);
        scene.note_draw(footprint);
        scene.note_untouched(Role::Helper, footprint);
        self.note_replay(state, scene);
    }

    /// Schedules the styling of the open stretch, because the picture is about to be read or shown.
    pub fn before_picture_is_used(&self, state: &State, scene: &mut FrameBuilder) {
        if !self.is_compiling() {
            end_stretch(state, scene);
        }
    }

    /// Notes that the driver has had every command that has been read.
    pub fn note_replay(&mut self, state: &State, scene: &mut FrameBuilder) {
        self.driver_is_inside_begin = state.inside_begin;
        scene.note_replay(!state.inside_begin && !self.is_compiling());
        (self.may_fail, self.needs_requery) = (false, false);
        self.suspects.clear();
    }

    /// Goes back to the start of the stream, which has been emptied.
    pub fn rewind(&mut self) {
        self.position = 0;
        self.work_limit.iter_mut().for_each(|limit| *limit = WorkLimit::default());
    }

    pub fn next_frame(&mut self) {
        self.shader_vertex_excess = 0;
        self.runs.next_frame();
        self.arrays.next_frame();
        self.opacities.next_frame();
        self.lenses.next_frame();
    }

    fn count_vertices(&mut self, state: &State, scene: &FrameBuilder, vertices: usize) {
        let viewport = state.settings.viewport.rect;
        let excess = &mut self.shader_vertex_excess;
        match classify::role_by_state(state) {
            Some(Role::ShaderDrawn)
                if !state.settings.enables.has(gl::DEPTH_TEST) || classify::is_masked(state) => {}
            Some(Role::ShaderDrawn) if scene.obstacle_to_image(viewport).is_some() => {
                *excess = excess.saturating_add_unsigned(vertices)
            }
            None | Some(Role::ShaderDrawn) => *excess = excess.saturating_sub_unsigned(vertices),
            Some(_) => {}
        }
    }
}
