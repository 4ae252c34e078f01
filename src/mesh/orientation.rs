//! The inside and outside of a mesh's closed parts.

use super::Mesh;

impl Mesh {
    /// For each triangle, whether its normal points out of the solid that it bounds; `None` if its
    /// part of the mesh is not closed.
    pub fn outward(&self) -> &[Option<bool>] {
        self.outward.get_or_init(|| {
            let neighbours = self.neighbours();
            let mut outward = vec![None; self.triangles.len()];
            let mut agrees_with_seed = vec![None; self.triangles.len()];
            let mut part = Vec::new();
            for seed in 0..self.triangles.len() {
                if agrees_with_seed[seed].is_none()
                    && flood(&neighbours, seed, &mut agrees_with_seed, &mut part)
                {
                    let agrees = |triangle: usize| agrees_with_seed[triangle] == Some(true);
                    let corner =
                        |triangle: usize| self.points[self.triangles[triangle][0] as usize];
                    let cone = |&at: &usize| {
                        self.normals[at].dot(corner(at) - corner(seed))
                            * if agrees(at) { 1.0 } else { -1.0 }
                    };
                    let volume: f32 = part.iter().map(cone).sum();
                    part.iter().for_each(|&at| {
                        outward[at] = (volume != 0.0).then_some(agrees(at) == (volume > 0.0))
                    });
                }
            }
            outward
        })
    }

    /// For each side of each triangle, the neighbour across that side and whether it is wound
    /// alike.
    fn neighbours(&self) -> Vec<Neighbours> {
        let mut neighbours = vec![[None; 3]; self.triangles.len()];
        for &[a, b] in self.edges.iter() {
            let is_alike = self.are_wound_alike([a, b]);
            neighbours[a.triangle()][a.index()] = Some((b.triangle() as u32, is_alike));
            neighbours[b.triangle()][b.index()] = Some((a.triangle() as u32, is_alike));
        }
        neighbours
    }
}

type Neighbours = [Option<(u32, bool)>; 3];

/// Fills `part` with the triangles that `seed` is joined to, and notes in `agrees` which are wound
/// like the seed. Returns whether they form a closed, orientable surface.
fn flood(
    neighbours: &[Neighbours],
    seed: usize,
    agrees: &mut [Option<bool>],
    part: &mut Vec<usize>,
) -> bool {
    part.clear();
    part.push(seed);
    agrees[seed] = Some(true);
    let (mut next, mut is_closed) = (0, true);
    while let Some(&at) = part.get(next) {
        next += 1;
        for neighbour in neighbours[at] {
            let Some((other, is_alike)) = neighbour else {
                is_closed = false;
                continue;
            };
            let expected = agrees[at].map(|agrees| agrees == is_alike);
            match agrees[other as usize] {
                None => {
                    agrees[other as usize] = expected;
                    part.push(other as usize);
                }
                found => is_closed &= found == expected,
            }
        }
    }
    is_closed
}
