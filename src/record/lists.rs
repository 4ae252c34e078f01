//! Our copies of display lists. The driver compiles each list too, and runs it whenever nothing
//! in it is styled.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::extent::name_bytes;
use super::{Command, Commands};
use crate::gl::table::Scalar;
use crate::os::memory;

#[derive(Default)]
pub struct List {
    /// A number that is unique among all the lists that a share group ever defines.
    pub serial: u64,
    pub words: Vec<u32>,
    /// The driver's list has calls that this copy lacks.
    pub incomplete: bool,
}

impl List {
    pub fn append(&mut self, words: &[u32]) {
        self.incomplete |= Commands::new(words, 0..words.len()).any(|command| command.executed);
        memory::require(2 * (size_of_val(&self.words[..]) + size_of_val(words)));
        self.words.extend(words);
    }
}

#[derive(Default)]
pub struct Lists {
    by_name: FxHashMap<u32, Arc<List>>,
    /// The serial number of the last list that was defined.
    defined: u64,
}

impl Lists {
    pub fn get(&self, name: u32) -> Option<Arc<List>> {
        self.by_name.get(&name).cloned()
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    pub fn in_order(&self) -> Vec<(u32, &List)> {
        let mut lists: Vec<_> = self.by_name.iter().map(|(&name, list)| (name, &**list)).collect();
        lists.sort_unstable_by_key(|&(name, _)| name);
        lists
    }

    pub fn define(&mut self, name: u32, list: List) {
        let list = self.numbered(list);
        self.by_name.insert(name, list);
    }

    /// A list of ours, which the program cannot call.
    pub fn unnamed(&mut self, words: &[u32]) -> Arc<List> {
        let mut list = List::default();
        list.append(words);
        self.numbered(list)
    }

    fn numbered(&mut self, mut list: List) -> Arc<List> {
        self.defined += 1;
        list.serial = self.defined;
        list.words.shrink_to_fit();
        Arc::new(list)
    }

    pub fn names_in(&self, first: u32, count: u32) -> Vec<u32> {
        if count as usize > self.by_name.len() {
            let is_in = |name: &u32| name.checked_sub(first).is_some_and(|offset| offset < count);
            self.by_name.keys().copied().filter(is_in).collect()
        } else {
            let names = (0..count).map_while(|offset| first.checked_add(offset));
            names.filter(|name| self.by_name.contains_key(name)).collect()
        }
    }

    pub fn delete(&mut self, first: u32, count: u32) {
        for name in self.names_in(first, count) {
            self.by_name.remove(&name);
        }
    }
}

/// The names in a `glCallLists`, before the list base is added.
pub fn called_names<'a>(call: &Command<'a>) -> impl Iterator<Item = u32> + 'a {
    let numbers = call.numbers();
    let (count, kind) = (numbers.uint(0) as usize, numbers.uint(1));
    let names = call.memory().chunks_exact(name_bytes(kind).unwrap_or(1)).take(count);
    names.map(move |bytes| match Scalar::from_gl(kind) {
        Some(scalar) => scalar.read(bytes) as i64 as u32,
        None => bytes.iter().fold(0, |name, &byte| name << 8 | u32::from(byte)),
    })
}
