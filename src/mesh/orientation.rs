//! The inside and outside of a mesh's closed parts.

use super::Mesh;

/// The parts of a mesh that are closed, orientable surfaces.
pub(super) struct ClosedParts {
    /// For each triangle, its part and whether it is wound like that part's seed.
    of_triangles: Vec<Option<(u32, bool)>>,
    /// The first triangle of each part.
    seeds: Vec<u32>,
}

impl Mesh {
    /// For each triangle, whether its normal points out of the solid that it bounds; `None` if its
    /// part of the mesh is not closed.
    pub fn outward(&self) -> &[Option<bool>] {
        self.outward.get_or_init(|| {
            let ClosedParts { of_triangles, seeds } =
                self.adjacency.closed_parts.get_or_init(|| self.closed_parts());
            let corner = |triangle: usize| self.points[self.triangles[triangle][0] as usize];
            let apexes = Vec::from_iter(seeds.iter().map(|&seed| corner(seed as usize)));
            let mut volumes = vec![0.0; seeds.len()];
            for (at, (part, agrees)) in
                of_triangles.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?)))
            {
                let cone = self.normals[at].dot(corner(at) - apexes[part as usize]);
                volumes[part as usize] += if agrees { cone } else { -cone };
            }
            let outward = |(part, agrees): (u32, bool)| {
                let volume = volumes[part as usize];
                (volume != 0.0).then_some(agrees == (volume > 0.0))
            };
            of_triangles.iter().map(|it| it.and_then(outward)).collect()
        })
    }

    fn closed_parts(&self) -> ClosedParts {
        let (neighbours, count) = (self.neighbours(), self.triangles.len());
        let mut parts = ClosedParts { of_triangles: vec![None; count], seeds: Vec::new() };
        let (mut agrees_with_seed, mut part) = (vec![None; count], Vec::new());
        for seed in 0..count {
            if agrees_with_seed[seed].is_none()
                && flood(&neighbours, seed, &mut agrees_with_seed, &mut part)
            {
                for &at in &part {
                    parts.of_triangles[at] =
                        agrees_with_seed[at].map(|agrees| (parts.seeds.len() as u32, agrees));
                }
                parts.seeds.push(seed as u32);
            }
        }
        parts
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
