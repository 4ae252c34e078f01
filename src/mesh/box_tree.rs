//! A tree of bounding boxes over a mesh's triangles, which finds the triangles that come close to
//! each other.

use glam::{Affine3A, Vec3A};

use super::Mesh;
use crate::math::Bounds;

const MOST_IN_A_LEAF: usize = 4;

pub struct BoxTree {
    /// The root comes first, and each node is followed by its first child.
    nodes: Vec<Node>,
    /// The triangles, in the order of the leaves.
    triangles: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    /// The node's part of `triangles`.
    range: [u32; 2],
    /// Zero for a leaf.
    second_child: u32,
    /// The group that all the node's triangles are in, if there is one.
    group: Option<u32>,
}

impl BoxTree {
    /// `group` gives a triangle's group, within which [`Self::close_within`] need not search.
    pub fn new(mesh: &Mesh, group: impl Fn(u32) -> u32) -> Self {
        let to_grid = 1023.0 / mesh.extent.max_element();
        let key = |at: u32| {
            let Bounds { low, high } = mesh.bounds_of(at);
            let cell = ((low.midpoint(high) - Vec3A::from(mesh.low)) * to_grid).as_uvec3();
            let [x, y, z] = cell.to_array().map(|it| spread_bits(it.min(1023)));
            u64::from(x | y << 1 | z << 2) << 32 | u64::from(at)
        };
        let mut keys: Vec<_> = mesh.solid_triangles().map(key).collect();
        keys.sort_unstable();
        let triangles = keys.iter().map(|&key| key as u32).collect();
        let mut tree = Self { nodes: Vec::with_capacity(keys.len()), triangles };
        tree.add_node(mesh, &group, &keys, 0);
        tree
    }

    /// Splits at the highest bit in which the cells differ, which halves the space.
    fn add_node(&mut self, mesh: &Mesh, group: &impl Fn(u32) -> u32, keys: &[u64], first: u32) {
        let (at, range) = (self.nodes.len(), [first, first + keys.len() as u32]);
        let mut node = Node { bounds: Bounds::EMPTY, range, second_child: 0, group: None };
        self.nodes.push(node);
        if keys.len() <= MOST_IN_A_LEAF {
            let triangles = keys.iter().map(|&key| key as u32);
            node.bounds =
                triangles.clone().fold(node.bounds, |it, at| it.union(mesh.bounds_of(at)));
            node.bounds = node.bounds.grown(mesh.slack());
            let mut groups = triangles.map(group);
            node.group = groups.next().filter(|&first| groups.all(|it| it == first));
        } else {
            let bit = (keys[0] ^ keys[keys.len() - 1]).ilog2();
            let half = keys.partition_point(|key| key >> bit & 1 == 0);
            self.add_node(mesh, group, &keys[..half], first);
            node.second_child = self.nodes.len() as u32;
            self.add_node(mesh, group, &keys[half..], first + half as u32);
            let [a, b] = [at + 1, node.second_child as usize].map(|child| self.nodes[child]);
            node.bounds = a.bounds.union(b.bounds);
            node.group = a.group.filter(|_| a.group == b.group);
        }
        self.nodes[at] = node;
    }

    /// Calls `visit` with the triangles of each two leaves whose boxes meet. `to_own` takes the other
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
                [0, 0] => visit(self.triangles_in(a), other.triangles_in(b)),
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

    fn triangles_in(&self, node: &Node) -> &[u32] {
        &self.triangles[node.range[0] as usize..node.range[1] as usize]
    }
}

/// Puts two zeros between each two of ten bits, for a Morton code.
fn spread_bits(bits: u32) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    steps.into_iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
}
