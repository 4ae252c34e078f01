//! Walks the stream, ahead of the driver: advances the state, expands display lists, and hands
//! each draw to the frame.

mod lists;

use std::ops::Range;
use std::sync::Arc;

use glam::IVec2;

use super::arrays;
use super::immediate::{self, Run, starts_run};
use crate::cache::Cache;
use crate::gl;
use crate::gl::client::ArraySlot;
use crate::gl::table::Family;
use crate::mesh::Geometry;
use crate::record::{ArrayDraw, Command, Commands, List, Lists};
use crate::scene::{Draw, Frame, Role, Span};
use crate::state::{State, Textures};
use lists::Compiling;

/// What contexts share.
#[derive(Default)]
pub struct SharedObjects {
    pub lists: Lists,
    pub textures: Textures,
}

pub struct Interpreter {
    pub state: State,
    pub frame: Frame,
    /// Something that has been read but not replayed may raise a GL error.
    pub may_fail: bool,
    /// Something that has been read may change state that we can only ask the driver for.
    pub needs_requery: bool,
    /// The furthest right and up that viewports have been set to reach, since this was taken.
    pub viewport_reach: IVec2,
    is_styling: bool,
    /// Vertices in this frame that went to shaders, less those that we could style.
    shader_lead: isize,
    /// Words of the stream that have been read.
    position: usize,
    replayed_inside_begin: bool,
    compiling: Option<Compiling>,
    /// By list, position and whether colours come from the material.
    runs: Cache<(u64, usize, bool), Run>,
    /// Where runs are gathered.
    room: Geometry,
    /// The work in the lists that have been called since the stream was emptied, and its limit.
    list_work: (u64, u64),
}

/// Commands to read, and how.
#[derive(Clone, Copy)]
struct CommandSource<'a> {
    words: &'a [u32],
    list: Option<&'a Arc<List>>,
    depth: usize,
    /// False where only the driver can run the commands, so that we may only watch.
    may_style: bool,
}

impl CommandSource<'_> {
    fn span(&self, range: Range<usize>) -> Span {
        Span { list: self.list.cloned(), range }
    }
}

const RUN_CACHE_BYTES: usize = 128 << 20;

impl Interpreter {
    pub fn new(state: State, is_styling: bool) -> Self {
        Self {
            state,
            frame: Frame::default(),
            may_fail: false,
            needs_requery: false,
            viewport_reach: IVec2::ZERO,
            is_styling,
            shader_lead: 0,
            position: 0,
            replayed_inside_begin: false,
            compiling: None,
            runs: Cache::new(RUN_CACHE_BYTES),
            room: Geometry::default(),
            list_work: (0, u64::MAX),
        }
    }

    /// For another style. The state stays, and nothing may be pending.
    pub fn restart(&mut self, is_styling: bool) {
        (self.is_styling, self.frame) = (is_styling, Frame::default());
    }

    pub fn is_behind(&self, stream: &[u32]) -> bool {
        self.position < stream.len()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn is_compiling(&self) -> bool {
        self.compiling.is_some()
    }

    /// Whether a draw now would read the array.
    pub fn uses(&self, slot: ArraySlot) -> bool {
        let settings = &self.state.settings;
        let units = &settings.texturing.units;
        let is_lit = settings.enables.has(gl::LIGHTING);
        self.is_compiling()
            || self.state.queried.is_picking
            || match (slot, slot.unit()) {
                (_, Some(unit)) => units[unit].is_on(),
                (ArraySlot::NORMAL, _) => {
                    is_lit
                        || units.iter().any(|unit| {
                            unit.is_on() && unit.generators().iter().any(Option::is_some)
                        })
                }
                (ArraySlot::COLOR, _) => !is_lit || settings.enables.has(gl::COLOR_MATERIAL),
                (ArraySlot::FOG, _) => settings.enables.has(gl::FOG) && !settings.fog.follows_depth,
                (ArraySlot::EDGE_FLAG, _) => settings.polygon.is_filled != [true; 2],
                _ => true,
            }
    }

    /// The driver has had a call that we know nothing about.
    pub fn note_unknown_call(&mut self) {
        if let Some(compiling) = &mut self.compiling {
            compiling.list.incomplete = true;
        }
    }

    /// A draw that is not in the stream comes after everything that has been read.
    pub fn before_unseen_draw(&mut self) {
        if self.is_styling && !self.is_compiling() {
            self.frame.before_draw(&self.state);
        }
    }

    /// The driver has had a draw that is not in the stream.
    pub fn note_unseen_draw(&mut self, vertices: usize) {
        log!(Debug, "draw: not recorded, {vertices} vertices");
        self.count(vertices);
        self.note_unknown_call();
        self.frame.note_draw(&self.state);
        self.frame.note_untouched(Role::Helper, &self.state);
        self.note_replay();
    }

    pub fn forget_texture(&mut self, name: u32) {
        let units = self.state.settings.texturing.units.iter_mut();
        units.filter(|unit| unit.bound == name).for_each(|unit| unit.bound = 0);
        self.frame.forget_surfaces();
    }

    pub fn driver_is_inside_begin(&self) -> bool {
        self.replayed_inside_begin
    }

    pub fn note_replay(&mut self) {
        self.replayed_inside_begin = self.state.inside_begin;
        self.frame.note_replay(!self.state.inside_begin && !self.is_compiling());
        (self.may_fail, self.needs_requery) = (false, false);
    }

    /// The stream has been emptied.
    pub fn rewind(&mut self) {
        self.position = 0;
        self.list_work.0 = 0;
    }

    pub fn is_mostly_shader_drawn(&self) -> bool {
        self.shader_lead > 0
    }

    pub fn next_frame(&mut self) {
        self.shader_lead = 0;
        self.runs.next_frame();
        self.frame.meshes.next_frame();
    }

    /// Reads what has been added to the stream since last time, or up to a surprise.
    pub fn read(&mut self, words: &[u32], objects: &mut SharedObjects) {
        let source = CommandSource { words, list: None, depth: 0, may_style: self.is_styling };
        let mut commands = Commands::new(words, self.position..words.len());
        while !self.needs_requery
            && let Some(command) = commands.peek()
        {
            if self.is_compiling() || self.starts_list(&command) {
                self.compile(source, &mut commands, objects);
            } else {
                self.read_one(source, &mut commands, objects);
            }
            if !self.state.inside_begin && !self.is_compiling() {
                self.frame.note_free();
            }
        }
        self.position = commands.position;
    }

    fn read_all(
        &mut self,
        source: CommandSource,
        range: Range<usize>,
        objects: &mut SharedObjects,
    ) {
        let mut commands = Commands::new(source.words, range.clone());
        while commands.position < range.end {
            self.read_one(source, &mut commands, objects);
        }
    }

    /// Reads a command, or a whole run.
    fn read_one(
        &mut self,
        source: CommandSource,
        commands: &mut Commands,
        objects: &mut SharedObjects,
    ) {
        let start = commands.position;
        let Some(command) = commands.next() else { return };
        let span = source.span(start..commands.position);
        if starts_run(command.family()) && !command.executed {
            commands.position = start;
            self.read_run(source, commands, &mut objects.textures);
        } else if let Some(draw) = ArrayDraw::from_command(&command) {
            self.may_fail |= self.state.apply(&command, &mut objects.textures).is_none();
            // The driver would refuse our arrays here, and keep older ones for the next draw.
            if self.state.inside_begin {
                return;
            }
            self.count(draw.indices.map_or(draw.vertices, <[u32]>::len));
            let role = self.untouched_role(source);
            let geometry = role.is_none().then(|| self.geometry_of(&draw, &span)).flatten();
            self.push_draw(role, geometry, span, Arc::default(), &objects.textures);
        } else if matches!(command.family(), Family::CallList | Family::CallLists) {
            self.read_call(source, &command, span, objects);
        } else {
            self.read_command(source, &command, span, &mut objects.textures);
        }
    }

    fn geometry_of(&mut self, draw: &ArrayDraw, span: &Span) -> Option<Arc<Geometry>> {
        let uses_material = self.state.settings.uses_material();
        let key = span.list.as_ref().map(|list| (list.serial, span.range.start, uses_material));
        key.and_then(|key| self.runs.get(&key)?.geometry).or_else(|| {
            let geometry = Arc::new(arrays::geometry(draw, uses_material, key.is_some())?);
            if let Some(key) = key {
                let run = Run { geometry: Some(geometry.clone()), ..Run::default() };
                self.runs.insert(key, run, geometry.bytes());
            }
            Some(geometry)
        })
    }

    fn count(&mut self, vertices: usize) {
        match Role::from_state(&self.state) {
            Some(Role::ShaderDrawn) => self.shader_lead += vertices as isize,
            None => self.shader_lead -= vertices as isize,
            Some(_) => {}
        }
    }

    fn untouched_role(&self, source: CommandSource) -> Option<Role> {
        if source.may_style && !self.needs_requery {
            Role::from_state(&self.state)
        } else {
            Some(Role::Helper)
        }
    }

    fn read_run(
        &mut self,
        source: CommandSource,
        commands: &mut Commands,
        textures: &mut Textures,
    ) {
        let (start, role) = (commands.position, self.untouched_role(source));
        let is_cacheable = role.is_none() && !self.state.inside_begin;
        let key = source
            .list
            .filter(|_| is_cacheable)
            .map(|list| (list.serial, start, self.state.settings.uses_material()));
        // A run takes what it does not give from the state before it.
        let before = (self.state.settings.current, self.state.settings.lighting);
        let run = key.and_then(|key| self.runs.get(&key)).unwrap_or_else(|| {
            let room = role.is_none().then_some(&mut self.room);
            let run = immediate::read_run(
                commands,
                &mut self.state,
                textures,
                room,
                source.list.is_some(),
            );
            if let Some((key, geometry)) =
                key.zip(run.geometry.as_ref()).filter(|_| run.is_reusable)
            {
                self.runs.insert(key, run.clone(), geometry.bytes());
            }
            run
        });
        commands.position = run.end;
        self.count(run.vertices);
        self.may_fail |= !run.is_accepted;
        let span = source.span(start..run.end);
        if !run.draws {
            return self.frame.timeline.push_commands(span);
        }
        if run.geometry.is_some() {
            (self.state.settings.current, self.state.settings.lighting) = before;
        }
        self.push_draw(role, run.geometry, span, run.lasting.clone(), textures);
        for command in run.lasting.iter().filter_map(|&position| commands.at(position)) {
            self.state.apply(&command, textures);
        }
    }

    fn push_draw(
        &mut self,
        role: Option<Role>,
        geometry: Option<Arc<Geometry>>,
        span: Span,
        lasting: Arc<[usize]>,
        textures: &Textures,
    ) {
        fault_point!("read");
        if role != Some(Role::Helper) {
            self.frame.before_draw(&self.state);
        }
        if role == Some(Role::Overlay) {
            self.frame.end_view();
        }
        role.inspect(|role| log!(Debug, "draw: {role:?}"));
        self.frame.note_draw(&self.state);
        match geometry {
            Some(geometry) => self.frame.push_draw(
                Draw::new(geometry, &self.state, textures),
                &self.state,
                span,
                lasting,
            ),
            None => {
                self.frame.note_untouched(role.unwrap_or(Role::Effect), &self.state);
                self.frame.timeline.push_commands(span);
            }
        }
    }

    fn read_command(
        &mut self,
        source: CommandSource,
        command: &Command,
        span: Span,
        textures: &mut Textures,
    ) {
        use Family::*;
        let family = command.family();
        let clears = |buffers| family == Clear && command.first() & buffers != 0;
        let copies_to_texture = matches!(
            family,
            CopyTexImage1D
                | CopyTexImage2D
                | CopyTexSubImage1D
                | CopyTexSubImage2D
                | CopyTexSubImage3D
        );
        let draws_pixels = matches!(family, Bitmap | DrawPixels | CopyPixels | Accum);
        if clears(gl::DEPTH_BUFFER_BIT) && source.may_style {
            self.frame.note_depth_clear(&self.state);
        }
        if copies_to_texture {
            self.frame.forget_clear();
        }
        if copies_to_texture
            || matches!(family, CopyPixels | Accum | BeginQuery)
            || clears(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT)
            || (draws_pixels && self.untouched_role(source) == Some(Role::Overlay))
        {
            self.frame.end_view();
        }
        if draws_pixels {
            self.frame.note_draw(&self.state);
        }
        let target = self.state.settings.color.draw_buffer;
        self.may_fail |= self.state.apply(command, textures).is_none();
        if family == Viewport {
            let crate::math::Rect { x, y, width, height } = self.state.settings.viewport.rect;
            let corner = IVec2::new(x, y).saturating_add(IVec2::new(width, height));
            self.viewport_reach = self.viewport_reach.max(corner);
        }
        self.needs_requery |= command.switches_array();
        self.frame.timeline.push_commands(span);
        if target != self.state.settings.color.draw_buffer {
            self.frame.end_view();
            self.frame.forget_clear();
        } else if clears(gl::COLOR_BUFFER_BIT) && source.may_style {
            self.frame.note_color_clear(&self.state);
        }
    }
}
