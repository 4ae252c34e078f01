//! How much a call draws, by itself or through display lists.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::redundancy::sets_state;
use crate::gl;
use crate::gl::table::{Effect, Family, Op};
use crate::record::{ArrayDraw, Command, called_names};

const DEEPEST_CALL: usize = 64;
/// The limit on lists and their distinct callees, added together. Further lists are not counted.
const MOST_LISTS: usize = 1 << 20;
/// The limit on the distinct lists that one list calls. Further calls are not counted.
const MOST_CALLEES: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
pub struct DrawTotals {
    pub draws: u64,
    pub triangles: u64,
    pub changes_state: bool,
    /// Vertices outside any `glBegin` block of the list's own, which belong to its caller's block.
    vertices: u64,
}

impl DrawTotals {
    fn primitives(mode: u32, vertices: u64) -> Self {
        let triangles = match mode {
            gl::TRIANGLES => vertices / 3,
            gl::QUADS => vertices / 4 * 2,
            gl::QUAD_STRIP => (vertices & !1).saturating_sub(2),
            gl::TRIANGLE_STRIP | gl::TRIANGLE_FAN | gl::POLYGON => vertices.saturating_sub(2),
            _ => 0,
        };
        Self { draws: 1, triangles, ..Self::default() }
    }

    /// What a listed call draws, by its arguments. The triangles of several draws in one call, or of an
    /// indirect draw, are in memory that the dump lacks.
    pub fn of_listed(name: &str, arguments: &[u32]) -> Self {
        let op = Op::named(name.as_bytes());
        let is_classic =
            ["DrawArrays", "DrawElements", "DrawRangeElements"].iter().any(|it| name.contains(it));
        if !is_classic && op.is_none_or(|it| it.spec().effect != Effect::Draws) {
            return Self::default();
        }
        let parameters = op.and_then(Op::signature).unwrap_or_default();
        let argument = |names: &[&str]| {
            let at =
                parameters.iter().position(|it| names.contains(&it.name) && !it.is_pointer())?;
            arguments.get(2 * at).map(|&it| (it as i32).max(0) as u64)
        };
        let one = Self::primitives(
            argument(&["mode"]).unwrap_or(0) as u32,
            argument(&["count"]).unwrap_or(0),
        );
        let repeats = argument(&["drawcount", "instancecount", "primcount"]).unwrap_or(1);
        let draws = if name.contains("Multi") { repeats } else { 1 };
        Self { draws, triangles: one.triangles.saturating_mul(repeats), ..one }
    }

    fn add(&mut self, other: Self, times: u64) {
        let add = |sum: &mut u64, more: u64| *sum = sum.saturating_add(more.saturating_mul(times));
        add(&mut self.draws, other.draws);
        add(&mut self.triangles, other.triangles);
        add(&mut self.vertices, other.vertices);
        self.changes_state |= other.changes_state;
    }
}

#[derive(Default)]
struct ListTotals {
    own: DrawTotals,
    /// How often the list calls each other list.
    callees: FxHashMap<u32, u64>,
}

/// What each display list draws, by share group and name.
#[derive(Default)]
pub struct TotalsByList {
    all: BTreeMap<(u32, u32), ListTotals>,
    callees: usize,
    /// What a call of each list draws, with its callees. This is cached until any list changes.
    totals: FxHashMap<(u32, u32), DrawTotals>,
}

impl TotalsByList {
    fn define(&mut self, key: (u32, u32), list: ListTotals) {
        self.delete(key.0, key.1, 1);
        if self.all.len() + self.callees < MOST_LISTS {
            self.callees += list.callees.len();
            self.all.insert(key, list);
        }
    }

    pub fn delete(&mut self, group: u32, first: u32, count: u32) {
        let Some(last) = count.checked_sub(1).map(|more| first.saturating_add(more)) else {
            return;
        };
        let keys: Vec<_> =
            self.all.range((group, first)..=(group, last)).map(|(&key, _)| key).collect();
        self.callees -= keys
            .iter()
            .filter_map(|key| self.all.remove(key))
            .map(|list| list.callees.len())
            .sum::<usize>();
        self.totals = FxHashMap::default();
    }

    fn total(&mut self, key: (u32, u32)) -> DrawTotals {
        fn total(
            lists: &BTreeMap<(u32, u32), ListTotals>,
            known: &mut FxHashMap<(u32, u32), DrawTotals>,
            key: (u32, u32),
            depth: usize,
        ) -> DrawTotals {
            let Some(list) = lists.get(&key).filter(|_| depth < DEEPEST_CALL) else {
                return DrawTotals::default();
            };
            if let Some(&drawn) = known.get(&key) {
                return drawn;
            }
            // A list that calls itself counts once.
            known.insert(key, DrawTotals::default());
            let mut drawn = list.own;
            for (&name, &times) in &list.callees {
                drawn.add(total(lists, known, (key.0, name), depth + 1), times);
            }
            known.insert(key, drawn);
            drawn
        }
        total(&self.all, &mut self.totals, key, 0)
    }
}

#[derive(Default)]
pub struct DrawCounter {
    /// The open `glBegin` block: its mode, and its vertices so far.
    block: Option<(u32, u64)>,
    /// The list that is being compiled: its name, whether it is executed too, and its totals.
    compiling: Option<(u32, bool, ListTotals)>,
    list_base: u32,
}

impl DrawCounter {
    pub fn is_compiling(&self) -> bool {
        self.compiling.is_some()
    }

    /// What a command draws now. A list that is executed as it is compiled counts at its end.
    pub fn count(&mut self, command: &Command, group: u32, lists: &mut TotalsByList) -> DrawTotals {
        let mut drawn = DrawTotals::default();
        match command.family() {
            Family::Vertex | Family::EvalCoord | Family::EvalPoint => drawn.vertices = 1,
            Family::Begin => self.block = Some((command.first(), 0)),
            Family::End => {
                drawn = self
                    .block
                    .take()
                    .map_or(drawn, |(mode, count)| DrawTotals::primitives(mode, count))
            }
            Family::Rect => drawn = DrawTotals::primitives(gl::QUADS, 4),
            Family::EvalMesh => {
                let [mode, i1, i2, j1, j2, ..] = command.numbers().values;
                let cells = (i2 - i1).max(0.0) * (j2 - j1).max(0.0);
                drawn = DrawTotals::primitives(
                    if mode == f64::from(gl::FILL) { gl::QUADS } else { gl::LINES },
                    4 * cells as u64,
                );
            }
            Family::ListBase => self.list_base = command.first(),
            Family::NewList if !self.is_compiling() => {
                let executes = command.numbers().uint(1) == gl::COMPILE_AND_EXECUTE;
                self.compiling = Some((command.first(), executes, ListTotals::default()));
            }
            Family::EndList => {
                let Some((name, executes, list)) = self.compiling.take() else { return drawn };
                lists.define((group, name), list);
                return if executes { lists.total((group, name)) } else { drawn };
            }
            Family::CallList => drawn = self.call([command.first()].into_iter(), group, lists),
            Family::CallLists => {
                let base = self.list_base;
                drawn = self.call(
                    called_names(command).map(|name| base.wrapping_add(name)),
                    group,
                    lists,
                );
            }
            family => match ArrayDraw::from_command(command) {
                Some(draw) => {
                    drawn = DrawTotals::primitives(
                        draw.mode,
                        draw.indices.map_or(draw.vertices, <[u32]>::len) as u64,
                    )
                }
                None => drawn.changes_state = self.is_compiling() && sets_state(family),
            },
        }
        if let Some((_, vertices)) = &mut self.block {
            *vertices = vertices.saturating_add(std::mem::take(&mut drawn.vertices));
        }
        if let Some((_, _, list)) = &mut self.compiling {
            list.own.add(std::mem::take(&mut drawn), 1);
        }
        drawn
    }

    fn call(
        &mut self,
        names: impl Iterator<Item = u32>,
        group: u32,
        lists: &mut TotalsByList,
    ) -> DrawTotals {
        let mut drawn = DrawTotals::default();
        for name in names {
            match &mut self.compiling {
                Some((_, _, list)) if list.callees.len() < MOST_CALLEES => {
                    *list.callees.entry(name).or_default() += 1
                }
                Some(_) => {}
                None => drawn.add(lists.total((group, name)), 1),
            }
        }
        drawn
    }
}
