//! Disjoint sets of numbers.

/// Each member's parent. The root of a set is its lowest member.
pub struct UnionFind(Vec<u32>);

impl UnionFind {
    pub fn new(members: usize) -> Self {
        Self((0..members as u32).collect())
    }

    pub fn root(&mut self, member: u32) -> usize {
        let mut at = member as usize;
        while self.0[at] as usize != at {
            self.0[at] = self.0[self.0[at] as usize];
            at = self.0[at] as usize;
        }
        at
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }

    /// The root of each member.
    pub fn into_roots(mut self) -> Vec<u32> {
        // A parent is lower than its child, so it has its root already.
        (0..self.0.len()).for_each(|at| self.0[at] = self.0[self.0[at] as usize]);
        self.0
    }
}
