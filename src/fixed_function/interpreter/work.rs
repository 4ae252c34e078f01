//! The limit on the work that a stream from a file may ask for. A few lists that call each other
//! twice would run for ever. Work is counted before it is done, so that a refusal costs nothing.

use rustc_hash::FxHashMap;

use crate::gl::table::Family;
use crate::record::{Command, Commands, List, Lists, called_names};

pub const MAX_LIST_NESTING: usize = 64;
/// Work is counted in words of commands.
const MOST_WORK: u64 = 1 << 31;
const WORK_PER_CALL: u64 = 512;
const WORK_PER_MESH_POINT: u64 = 1024;

/// The work that has been asked for since the stream was emptied.
#[derive(Default)]
pub struct WorkLimit {
    work: u64,
    /// The work of the lists that have been run. It can exceed the count, which does not follow the
    /// list base through the attribute stack.
    run: u64,
}

impl WorkLimit {
    pub fn is_passed(&self) -> bool {
        self.work.max(self.run) > MOST_WORK
    }

    pub fn count_run(&mut self, list: Option<&List>) {
        self.run += WORK_PER_CALL + list.map_or(0, |list| list.words.len() as u64);
    }

    /// Counts the `glEvalMesh` calls among some commands.
    pub fn count_meshes(&mut self, commands: Commands) {
        self.work =
            commands.map(|command| mesh_work(&command)).fold(self.work, u64::saturating_add);
    }

    /// Counts a call that is not inside a list, with all the calls that it leads to.
    pub fn count_call(&mut self, call: &Command, lists: &Lists, base: u32) {
        let mut count = CallCount { lists, base, known: FxHashMap::default(), steps: 0 };
        self.work = self.work.saturating_add(count.of_command(call, 0));
    }
}

fn mesh_work(command: &Command) -> u64 {
    match command.family() {
        Family::EvalMesh => command.mesh_points() as u64 * WORK_PER_MESH_POINT,
        _ => 0,
    }
}

struct CallCount<'a> {
    lists: &'a Lists,
    base: u32,
    /// The work of a list and the base that it leaves, by its name, its depth and the base before.
    known: FxHashMap<(u32, usize, u32), (u64, u32)>,
    /// The work of the counting itself, which lists could blow up by their changes of base.
    steps: u64,
}

impl CallCount<'_> {
    fn of_command(&mut self, command: &Command, depth: usize) -> u64 {
        match command.family() {
            Family::CallList => self.of_list(command.first(), depth),
            Family::CallLists => {
                let base = self.base;
                called_names(command)
                    .map(|name| self.of_list(base.wrapping_add(name), depth))
                    .fold(0, u64::saturating_add)
            }
            Family::ListBase => {
                self.base = command.first();
                0
            }
            _ => mesh_work(command),
        }
    }

    fn of_list(&mut self, name: u32, depth: usize) -> u64 {
        self.steps += WORK_PER_CALL;
        let key = (name, depth, self.base);
        let (work, base) = match (self.known.get(&key), self.lists.get(name)) {
            _ if self.steps > MOST_WORK => (u64::MAX, self.base),
            (Some(&known), _) => known,
            (None, Some(list)) if depth < MAX_LIST_NESTING => {
                let commands = Commands::new(&list.words, 0..list.words.len());
                let own = WORK_PER_CALL + list.words.len() as u64;
                self.steps += own;
                let work = commands
                    .map(|it| self.of_command(&it, depth + 1))
                    .fold(own, u64::saturating_add);
                self.known.insert(key, (work, self.base));
                (work, self.base)
            }
            (None, _) => (WORK_PER_CALL, self.base),
        };
        self.base = base;
        work
    }
}
