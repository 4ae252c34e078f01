//! The display lists that use the accumulation buffer. The driver cannot run those, so the player
//! puts their commands in place of each call.

use rustc_hash::FxHashSet;

use super::accumulation::uses_accumulation;
use crate::gl::table::{Family, Op};
use crate::pipeline::Pipeline;
use crate::record::{Command, Commands, called_names};

const DEEPEST_CALL: usize = 64;
/// The limit on the work of one call, in words of commands.
const MOST_WORK: usize = 1 << 24;
/// The work of a command that goes over the whole picture, or calls a list that does.
const WORK_PER_PASS: usize = 1 << 14;

#[derive(Default)]
pub struct AccumulatingLists(FxHashSet<u32>);

/// Plays a command that is not a call of such a list.
type Play<'a> = &'a mut dyn FnMut(&Command, &mut Pipeline) -> Result<(), String>;

impl AccumulatingLists {
    /// Notes a command of the list `name`, from its `glNewList` on.
    pub fn note_compiled(&mut self, name: u32, command: &Command) {
        if command.family() == Family::NewList {
            self.0.remove(&name);
        } else if uses_accumulation(command) || self.may_be_called_by(command) {
            self.0.insert(name);
        }
    }

    #[inline]
    pub fn may_be_called_by(&self, command: &Command) -> bool {
        match command.family() {
            Family::CallList => self.0.contains(&command.first()),
            Family::CallLists => !self.0.is_empty(),
            _ => false,
        }
    }

    /// Gives `play` the commands that a call of display lists stands for.
    pub fn expand(
        &self,
        call: &Command,
        pipeline: &mut Pipeline,
        play: Play,
    ) -> Result<(), String> {
        self.expand_at(0, &mut 0, call, pipeline, play)
    }

    fn expand_at(
        &self,
        depth: usize,
        work: &mut usize,
        call: &Command,
        pipeline: &mut Pipeline,
        play: Play,
    ) -> Result<(), String> {
        let base = pipeline.latest_state().settings.list_base;
        let names = match call.family() {
            Family::CallList => vec![call.first()],
            _ => called_names(call).map(|name| base.wrapping_add(name)).collect(),
        };
        for name in names.into_iter().filter(|_| depth < DEEPEST_CALL) {
            let list = self.0.contains(&name).then(|| pipeline.group().objects.lists.get(name));
            let Some(list) = list.flatten() else {
                pipeline.recorder.stream.call(Op::CallList, &[name.into()]);
                continue;
            };
            *work += list.words.len();
            for command in Commands::new(&list.words, 0..list.words.len()) {
                let is_call = self.may_be_called_by(&command);
                *work += WORK_PER_PASS * usize::from(is_call || uses_accumulation(&command));
                match is_call {
                    _ if *work > MOST_WORK => {
                        Err("its display lists ask for work past the limit".into())
                    }
                    true => self.expand_at(depth + 1, work, &command, pipeline, play),
                    false => play(&command, pipeline),
                }?;
            }
        }
        Ok(())
    }
}
