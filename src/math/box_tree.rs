//! A tree of bounding boxes, which finds the items that come close to each other or to a place.

use glam::Affine3A;

use super::Bounds;

const MOST_IN_A_LEAF: usize = 4;

pub struct BoxTree {
    /// The root comes first, and each node is followed by its first child.
    nodes: Vec<Node>,
    /// The items, in the order of the leaves.
    items: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    /// The node's part of `items`.
    range: [u32; 2],
    /// Zero for a leaf.
    second_child: u32,
    /// The group that all the node's items are in, if there is one.
    group: Option<u32>,
}

impl BoxTree {
    /// `group` gives an item's group, within which [`Self::close_within`] need not search.
    pub fn new(
        items: impl Iterator<Item = u32>,
        bounds_of: impl Fn(u32) -> Bounds,
        group: impl Fn(u32) -> u32,
    ) -> Self {
        let mut keys = Vec::from_iter(items.map(u64::from));
        let mut tree = Self { nodes: Vec::with_capacity(keys.len()), items: Vec::new() };
        tree.add_node(&bounds_of, &group, &mut keys, 0);
        tree.items = keys.iter().map(|&key| key as u32).collect();
        tree
    }

    /// Each key is the Morton code of a cell, above an item. The node is split at the highest bit in which
    /// its keys differ, which halves the space. Items that share one cell get a finer grid first.
    fn add_node(
        &mut self,
        bounds_of: &impl Fn(u32) -> Bounds,
        group: &impl Fn(u32) -> u32,
        keys: &mut [u64],
        first: u32,
    ) {
        let (at, range) = (self.nodes.len(), [first, first + keys.len() as u32]);
        let mut node = Node { bounds: Bounds::EMPTY, range, second_child: 0, group: None };
        self.nodes.push(node);
        if keys.len() <= MOST_IN_A_LEAF {
            let items = keys.iter().map(|&key| key as u32);
            node.bounds = items.clone().map(bounds_of).fold(node.bounds, Bounds::union);
            let mut groups = items.map(group);
            node.group = groups.next().filter(|&first| groups.all(|it| it == first));
        } else {
            let last = keys.len() - 1;
            if (keys[0] ^ keys[last]) >> 32 == 0 {
                sort_into_cells(keys, bounds_of);
            }
            let bit = (keys[0] ^ keys[last]).ilog2();
            let (low, high) = keys.split_at_mut(keys.partition_point(|key| key >> bit & 1 == 0));
            self.add_node(bounds_of, group, low, first);
            node.second_child = self.nodes.len() as u32;
            self.add_node(bounds_of, group, high, first + low.len() as u32);
            let [a, b] = [at + 1, node.second_child as usize].map(|child| self.nodes[child]);
            node.bounds = a.bounds.union(b.bounds);
            node.group = a.group.filter(|_| a.group == b.group);
        }
        self.nodes[at] = node;
    }

    /// The items of each leaf whose box passes `meets`. The search ends after `most_nodes` boxes, which only
    /// a heap of items in one place should reach.
    pub fn near(
        &self,
        most_nodes: usize,
        meets: impl Fn(Bounds) -> bool,
    ) -> impl Iterator<Item = u32> {
        // A tree that is deeper than this loses the far ends of its branches.
        let (mut pending, mut depth) = ([0; 48], 1_usize);
        let visit = move || {
            depth = depth.checked_sub(1)?;
            let (at, node) = (pending[depth], &self.nodes[pending[depth] as usize]);
            match (meets(node.bounds), node.second_child) {
                (true, 0) => return Some(self.items_in(node)),
                (true, second) if depth + 2 <= pending.len() => {
                    (pending[depth], pending[depth + 1]) = (second, at + 1);
                    depth += 2;
                }
                _ => {}
            }
            Some(&[][..])
        };
        std::iter::from_fn(visit).take(most_nodes).flatten().copied()
    }

    /// Calls `visit` with the items of each two leaves whose boxes meet. `to_own` takes the other
    /// tree into this one's space. Each comparison takes one from `budget`, and none is made past zero.
    pub fn close_to(
        &self,
        other: &Self,
        to_own: &Affine3A,
        budget: &mut usize,
        visit: impl FnMut(&[u32], &[u32]),
    ) {
        let moved = |bounds: Bounds| bounds.transformed(to_own);
        self.search(other, moved, false, budget, visit);
    }

    /// As [`Self::close_to`], for the tree's own leaves. Two leaves come once, and a leaf comes with
    /// itself. Leaves that are all of one group are left out.
    pub fn close_within(&self, budget: &mut usize, visit: impl FnMut(&[u32], &[u32])) {
        self.search(self, |bounds| bounds, true, budget, visit);
    }

    fn search(
        &self,
        other: &Self,
        moved: impl Fn(Bounds) -> Bounds,
        is_itself: bool,
        budget: &mut usize,
        mut visit: impl FnMut(&[u32], &[u32]),
    ) {
        let mut pending = vec![(0, 0)];
        while let Some((at, other_at)) = pending.pop().filter(|_| *budget > 0) {
            *budget -= 1;
            let (a, b) = (&self.nodes[at as usize], &other.nodes[other_at as usize]);
            let b_bounds = moved(b.bounds);
            let is_one_group = is_itself && a.group.is_some() && a.group == b.group;
            if is_one_group || !a.bounds.intersects(b_bounds) {
                continue;
            }
            match [a.second_child, b.second_child] {
                [0, 0] => visit(self.items_in(a), other.items_in(b)),
                [second, _] if is_itself && at == other_at => {
                    pending.extend([(at + 1, at + 1), (at + 1, second), (second, second)])
                }
                [second, other_second]
                    if other_second == 0
                        || (second != 0 && a.bounds.diagonal() > b_bounds.diagonal()) =>
                {
                    pending.extend([(at + 1, other_at), (second, other_at)])
                }
                [_, second] => pending.extend([(at, other_at + 1), (at, second)]),
            }
        }
    }

    fn items_in(&self, node: &Node) -> &[u32] {
        &self.items[node.range[0] as usize..node.range[1] as usize]
    }
}

/// Gives each key the cell of its item, in a grid that just spans the items, and sorts the keys.
fn sort_into_cells(keys: &mut [u64], bounds_of: impl Fn(u32) -> Bounds) {
    let middle = |key: u64| bounds_of(key as u32).middle();
    let all = keys.iter().map(|&key| Bounds::at(middle(key))).fold(Bounds::EMPTY, Bounds::union);
    let to_grid = 1023.0 / (all.high - all.low).max_element();
    for key in &mut *keys {
        let cell = ((middle(*key) - all.low) * to_grid).as_uvec3();
        let [x, y, z] = cell.to_array().map(|it| spread_bits(it.min(1023)));
        *key = u64::from(x | y << 1 | z << 2) << 32 | u64::from(*key as u32);
    }
    keys.sort_unstable();
}

/// Puts two zeros between each two of ten bits, for a Morton code.
fn spread_bits(bits: u32) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

#[cfg(test)]
mod tests {
    use glam::Vec3A;

    use super::*;

    #[test]
    fn a_far_item_does_not_make_the_near_ones_hard_to_find() {
        let place = |item: u32| match item {
            0 => Vec3A::splat(1e9),
            _ => Vec3A::new((item * 7919 % 10_000) as f32, 0.0, 0.0),
        };
        let tree = BoxTree::new(0..10_000, |item| Bounds::at(place(item)), |item| item);
        for item in 0..10_000 {
            assert!(
                tree.near(40, |it| it.intersects(Bounds::at(place(item)))).any(|it| it == item)
            );
        }
    }
}
