//! One walk over pending commands, which advances the state and hands each draw to the scene.

use std::ops::Range;
use std::sync::Arc;

use glam::{IVec2, Vec4};

use super::Interpreter;
use super::image_level::{end_stretch, most_positions, untouched_label};
use crate::fixed_function::arrays::GATHERED_VERTEX_BYTES;
use crate::fixed_function::classify;
use crate::fixed_function::immediate::{self, starts_run};
use crate::gl::{self, table::Family};
use crate::math;
use crate::mesh::Geometry;
use crate::os::memory;
use crate::record::{ArrayDraw, Command, Commands, List, Stream};
use crate::scene::builder::FrameBuilder;
use crate::scene::{Coverage, Label, Role, Span, Subject};
use crate::state::{SharedObjects, State, Textures};

pub(super) struct Walk<'a> {
    pub interpreter: &'a mut Interpreter,
    pub state: &'a mut State,
    pub scene: &'a mut FrameBuilder,
}

/// The stream, display list or stored draw that commands are read from.
#[derive(Clone, Copy)]
pub(super) struct CommandSource<'a> {
    pub words: &'a [u32],
    pub list: Option<&'a Arc<List>>,
    /// How many list calls the commands are nested in.
    pub depth: usize,
    /// False if the scene is not wanted or only the driver can run the commands. Their state is
    /// still tracked.
    pub may_style: bool,
}

impl CommandSource<'_> {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { list: self.list.cloned(), range }
    }
}

impl Walk<'_> {
    /// Reads what has been added to the stream since the last call. Reading stops early after a
    /// command that makes it necessary to query the driver.
    pub fn read(&mut self, words: &[u32], objects: &mut SharedObjects) {
        let source =
            CommandSource { words, list: None, depth: 0, may_style: self.scene.is_wanted() };
        let mut commands = Commands::new(words, self.interpreter.position..words.len());
        while !self.interpreter.needs_requery
            && let Some(command) = commands.peek()
        {
            let (start, starts_outside) = (commands.position, !self.state.inside_begin);
            let may_have_failed = std::mem::take(&mut self.interpreter.may_fail);
            if self.interpreter.is_compiling() || self.starts_list(&command) {
                self.compile(source, &mut commands, objects);
            } else {
                self.read_one(source, &mut commands, objects);
            }
            if self.interpreter.may_fail {
                let (words, ends_outside) = (start..commands.position, !self.state.inside_begin);
                self.interpreter.suspects.push(gl::Suspect { words, starts_outside, ends_outside });
            }
            self.interpreter.may_fail |= may_have_failed;
            if !self.state.inside_begin && !self.interpreter.is_compiling() {
                self.scene.note_injectable();
            }
        }
        self.interpreter.position = commands.position;
    }

    pub fn read_all(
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
            self.interpreter.may_fail |=
                self.state.apply(&command, &mut objects.textures).is_none();
            // Inside `glBegin` the driver would refuse our arrays and keep older ones, so the draw
            // is dropped.
            if self.state.inside_begin {
                return;
            }
            self.interpreter.count_vertices(
                self.state,
                self.scene,
                draw.indices.map_or(draw.vertices, <[u32]>::len),
            );
            let role = self.role_by_state(source);
            let is_polygons = draw.mode >= gl::TRIANGLES && self.wants_triangles(role);
            let uses_gl_material = self.state.settings.uses_gl_material();
            let (arrays, is_compiled) = (&mut self.interpreter.arrays, source.depth > 0);
            let gather = || arrays.geometry(&command, &span, uses_gl_material, is_compiled);
            let geometry = is_polygons.then(gather).flatten();
            let most_positions =
                most_positions(draw.mode, draw.indices.map_or(draw.vertices, <[u32]>::len));
            let read = ReadDraw {
                geometry,
                most_positions,
                ..self.single_command(span, Some(draw.mode), role)
            };
            self.push_draw(source, read, &objects.textures);
        } else if matches!(command.family(), Family::CallList | Family::CallLists) {
            self.read_call(source, &command, span, objects);
        } else if command.family() == Family::Bitmap
            && !command.executed
            && !self.state.inside_begin
        {
            self.interpreter.may_fail = true;
            let read = self.single_command(span, None, self.role_by_state(source));
            self.push_draw(source, read, &objects.textures);
        } else {
            self.read_command(source, &command, span, &mut objects.textures);
        }
    }

    fn single_command(&self, span: Span, mode: Option<u32>, role: Option<Role>) -> ReadDraw {
        let color = self.state.settings.current.attributes.color;
        ReadDraw {
            span,
            mode,
            role,
            geometry: None,
            most_positions: None,
            state_commands: Arc::default(),
            color,
            starts_outside: true,
            is_whole: true,
        }
    }

    /// Whether a draw's triangles could change the role that the state gives it.
    fn wants_triangles(&self, role: Option<Role>) -> bool {
        let fills_stencil =
            || self.state.settings.enables.has(gl::STENCIL_TEST) && self.scene.style().paints();
        role.is_none_or(|role| {
            role == Role::Overlay && (self.scene.may_be_background() || fills_stencil())
        })
    }

    /// Whether a pass or a label of ours may go before the next command.
    pub(super) fn may_inject(&self, source: CommandSource) -> bool {
        source.may_style && !self.state.inside_begin && !self.interpreter.needs_requery
    }

    fn role_by_state(&self, source: CommandSource) -> Option<Role> {
        if source.may_style && !self.interpreter.needs_requery {
            classify::role_by_state(self.state)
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
        let (start, role) = (commands.position, self.role_by_state(source));
        let (wants_triangles, starts_outside) =
            (self.wants_triangles(role), !self.state.inside_begin);
        let is_cacheable = wants_triangles && starts_outside;
        let key = source
            .list
            .filter(|_| is_cacheable)
            .map(|list| (list.serial, start, self.state.settings.uses_gl_material()));
        // The draw inherits the attributes that it lacks from the state before the run.
        let before = (self.state.settings.current, self.state.settings.lighting);
        let run = key.and_then(|key| self.interpreter.runs.get(&key)).unwrap_or_else(|| {
            let scratch = wants_triangles.then_some(&mut self.interpreter.scratch);
            if scratch.is_some() {
                // A vertex takes at least three words.
                let longest = if source.list.is_some() { usize::MAX } else { 2 * Stream::CAP };
                memory::require(
                    (source.words.len() - start).min(longest) / 3 * GATHERED_VERTEX_BYTES,
                );
            }
            let run =
                immediate::read_run(commands, self.state, textures, scratch, source.list.is_some());
            if let Some((key, geometry)) =
                key.zip(run.geometry.as_ref()).filter(|_| run.is_reusable)
            {
                self.interpreter.runs.insert(key, run.clone(), geometry.bytes());
            }
            run
        });
        commands.position = run.end;
        self.interpreter.count_vertices(self.state, self.scene, run.vertices);
        self.interpreter.may_fail |= !run.is_accepted;
        let span = source.span(start..run.end);
        if !run.draws {
            return self.scene.timeline().push_commands(span);
        }
        if run.geometry.is_some() {
            (self.state.settings.current, self.state.settings.lighting) = before;
        }
        let read = ReadDraw {
            span,
            mode: Some(run.mode),
            role,
            geometry: run.geometry,
            // The blocks of a run may differ in their modes.
            most_positions: most_positions(gl::POLYGON, run.vertices)
                .filter(|_| (gl::TRIANGLES..=gl::POLYGON).contains(&run.mode)),
            state_commands: run.state_commands.clone(),
            color: before.0.attributes.color,
            starts_outside,
            is_whole: starts_outside && !self.state.inside_begin,
        };
        self.push_draw(source, read, textures);
        for command in run.state_commands.iter().filter_map(|&position| commands.at(position)) {
            self.state.apply(&command, textures);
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
        let copies_to_texture = family.copies_to_texture();
        let draws_pixels = matches!(family, Bitmap | DrawPixels | CopyPixels | Accum);
        if clears(gl::DEPTH_BUFFER_BIT) && source.may_style {
            end_stretch(self.state, self.scene);
            self.scene.note_depth_clear(!clears(gl::COLOR_BUFFER_BIT));
        }
        if self.may_inject(source) {
            if family == Clear {
                let coverage = match clears(gl::COLOR_BUFFER_BIT)
                    && !classify::is_masked(self.state)
                {
                    true if self.state.settings.enables.has(gl::SCISSOR_TEST) => Coverage::Replaces,
                    true => Coverage::Clears,
                    false => Coverage::Nothing,
                };
                self.scene.push_label(|| Label::clear(coverage));
            } else if draws_pixels {
                self.scene.note_use_of_window();
                let (reason, subject) = ("a rectangle of pixels", Subject::default());
                self.scene
                    .push_label(|| untouched_label(Role::Overlay, reason, subject, self.state));
            } else if copies_to_texture {
                end_stretch(self.state, self.scene);
                self.scene.note_use_of_window();
            }
        }
        if copies_to_texture {
            self.scene.note_copy();
        }
        if matches!(family, CopyPixels | Accum | BeginQuery)
            || clears(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT)
            || (draws_pixels && self.role_by_state(source) == Some(Role::Overlay))
        {
            self.scene.end_view();
        }
        if draws_pixels {
            let footprint = classify::footprint(self.state);
            self.scene.note_draw(footprint);
            let is_wide =
                family == DrawPixels && command.first() as i32 >= footprint.viewport.width;
            self.scene
                .note_untouched(if is_wide { Role::Background } else { Role::Overlay }, footprint);
        }
        let target = self.state.settings.color.draw_buffer;
        self.interpreter.may_fail |= self.state.apply(command, textures).is_none();
        if family == Viewport {
            let math::Rect { x, y, width, height } = self.state.settings.viewport.rect;
            let corner = IVec2::new(x, y).saturating_add(IVec2::new(width, height));
            self.interpreter.viewport_extent = self.interpreter.viewport_extent.max(corner);
        }
        self.interpreter.needs_requery |= command.changes_arrays();
        self.scene.timeline().push_commands(span);
        if clears(gl::DEPTH_BUFFER_BIT) {
            let (depth, scissor) =
                (self.state.settings.depth, classify::color_clear(self.state).scissor);
            let is_sure = self.may_inject(source) && depth.writes;
            self.scene.restart_depths(is_sure.then_some((depth.clear_value, scissor)));
        }
        if target != self.state.settings.color.draw_buffer {
            self.scene.end_view();
            self.scene.forget_clear();
        } else if clears(gl::COLOR_BUFFER_BIT) && source.may_style {
            self.scene.note_color_clear(&classify::color_clear(self.state));
        }
    }
}

/// The commands of one draw.
pub(super) struct ReadDraw {
    pub span: Span,
    /// The primitive, or `None` for a bitmap.
    pub mode: Option<u32>,
    /// The role that the state alone gives.
    pub role: Option<Role>,
    pub geometry: Option<Arc<Geometry>>,
    /// The value of [`most_positions`].
    pub most_positions: Option<usize>,
    /// The positions of the commands that must run even if the draw is replaced.
    pub state_commands: Arc<[usize]>,
    /// The current colour before the draw.
    pub color: Vec4,
    /// The commands do not start inside a `glBegin` block.
    pub starts_outside: bool,
    /// The commands are whole `glBegin` blocks, or need none.
    pub is_whole: bool,
}
