//! Reads the definitions and calls of display lists.

use super::Compiling;
use super::image_level::{INCOMPLETE_LIST, before_unknown_draw};
use super::walk::{CommandSource, Walk};
use super::work::MAX_LIST_NESTING;
use crate::gl::{self, table::Family};
use crate::record::{Command, Commands, List, called_names};
use crate::scene::{Span, Step, Subject};
use crate::state::SharedObjects;

/// When the driver runs a list, the state cache is emptied and our shader is unbound. That costs more than
/// replaying a list of fewer words than this, such as one that sets a material or draws a glyph.
const SHORT_LIST: usize = 128;

impl Walk<'_> {
    pub(super) fn starts_list(&self, command: &Command) -> bool {
        command.family() == Family::NewList
            && command.first() != 0
            && matches!(command.numbers().uint(1), gl::COMPILE | gl::COMPILE_AND_EXECUTE)
            && !self.state.inside_begin
    }

    /// Reads a list's definition, or as much of it as has been recorded so far.
    pub(super) fn compile(
        &mut self,
        source: CommandSource,
        commands: &mut Commands,
        objects: &mut SharedObjects,
    ) {
        let (start, begins_here) = (commands.position, !self.interpreter.is_compiling());
        let Some(mut compiling) = self.interpreter.compiling.take().or_else(|| {
            let numbers = commands.next()?.numbers();
            let executes = numbers.uint(1) == gl::COMPILE_AND_EXECUTE;
            Some(Compiling { name: numbers.uint(0), executes, list: List::default() })
        }) else {
            return;
        };
        let mut body = commands.position..commands.position;
        let mut ends_here = false;
        while !ends_here && let Some(command) = commands.next() {
            ends_here = command.family() == Family::EndList;
            // A second `glNewList` is an error now, and must not become a call later.
            compiling.list.incomplete |= command.family() == Family::NewList;
            body.end = if ends_here { body.end } else { commands.position };
        }
        compiling.list.append(&source.words[body.clone()]);
        self.interpreter.may_fail = true;
        let call = self.begin_call(source.span(start..commands.position));
        if compiling.executes {
            let may_style =
                source.may_style && begins_here && ends_here && !compiling.list.incomplete;
            self.read_all(CommandSource { may_style, ..source }, body, objects);
        }
        self.scene.timeline().end_call(call, 0);
        if ends_here && !(compiling.executes && self.state.inside_begin) {
            objects.lists.define(compiling.name, compiling.list);
        } else {
            self.interpreter.compiling = Some(compiling);
        }
    }

    fn begin_call(&mut self, span: Span) -> usize {
        self.scene.timeline().steps.push(Step::Call { span, end: 0 });
        self.scene.timeline().steps.len() - 1
    }

    pub(super) fn read_call(
        &mut self,
        source: CommandSource,
        command: &Command,
        span: Span,
        objects: &mut SharedObjects,
    ) {
        let call = self.begin_call(span);
        if let Some(limit) = self.interpreter.work_limit.as_mut().filter(|_| source.depth == 0) {
            limit.count_call(command, &objects.lists, self.state.settings.list_base);
        }
        let mut lists = 0;
        if command.executed {
            self.interpreter.needs_requery = true;
        } else if command.family() == Family::CallList {
            self.read_list(source, command.first(), objects);
            lists = 1;
        } else {
            let base = self.state.settings.list_base;
            for name in called_names(command) {
                self.read_list(source, base.wrapping_add(name), objects);
                lists += 1;
            }
        }
        // A dump must be able to blame an error on the call.
        let may_replace =
            source.may_style && self.scene.style().paints() && !self.interpreter.may_fail;
        self.scene.timeline().end_call(call, if may_replace { lists * SHORT_LIST } else { 0 });
    }

    fn read_list(&mut self, caller: CommandSource, name: u32, objects: &mut SharedObjects) {
        let list = objects.lists.get(name).filter(|_| caller.depth < MAX_LIST_NESTING);

        self.interpreter.work_limit.iter_mut().for_each(|limit| limit.count_run(list.as_deref()));
        match list {
            _ if self.interpreter.is_past_limit() => {}
            Some(list) if !list.incomplete => {
                let source = CommandSource {
                    words: &list.words,
                    list: Some(&list),
                    depth: caller.depth + 1,
                    ..caller
                };
                self.read_all(source, 0..list.words.len(), objects);
            }
            Some(list) => {
                self.scene.end_view();
                self.scene.forget_clear();
                let is_text = || {
                    Commands::new(&list.words, 0..list.words.len())
                        .any(|it| matches!(it.family(), Family::Bitmap | Family::DrawPixels))
                };
                if self.may_inject(caller) && !is_text() {
                    before_unknown_draw(
                        self.state,
                        Subject::default(),
                        (INCOMPLETE_LIST, None),
                        self.scene,
                    );
                }
                (self.interpreter.needs_requery, self.interpreter.may_fail) = (true, true);
                let source = CommandSource {
                    words: &list.words,
                    list: Some(&list),
                    depth: caller.depth + 1,
                    may_style: false,
                };
                self.read_incomplete_list(name, source, objects);
            }
            // The driver may have a list that we never saw, such as a font from the window system.
            None => {
                self.interpreter.may_fail |= name == 0;
                self.interpreter.has_called_unknown_list = true;
                self.scene.timeline().steps.push(Step::CallList(name));
            }
        }
    }

    /// Tracks the state that an incomplete list sets, but leaves running the list to the driver.
    fn read_incomplete_list(
        &mut self,
        name: u32,
        source: CommandSource,
        objects: &mut SharedObjects,
    ) {
        let first = self.scene.timeline().steps.len();
        self.scene.timeline().steps.push(Step::CallList(name));
        self.read_all(source, 0..source.words.len(), objects);
        self.scene.timeline().steps.truncate(first + 1);
    }
}
