//! The matrices that put objects in the walk's space. Objects in the same place share one.

use std::collections::BTreeSet;

use glam::{DMat4, DVec3};

use super::sighting::SeenObject;

/// Things are sorted along this direction, since a grid has few points in line with it.
pub const OBLIQUE: DVec3 = DVec3::new(0.684_6, 0.531_8, 0.498_5);

pub type PlacementId = u32;

#[derive(Default)]
pub struct Placements {
    /// Each matrix, and the number of surfaces that it places.
    all: Vec<(DMat4, usize)>,
    unused: Vec<PlacementId>,
    by_origin: BTreeSet<(i64, PlacementId)>,
}

impl Placements {
    pub fn matrix(&self, id: PlacementId) -> DMat4 {
        self.all[id as usize].0
    }

    /// The placement of an object, and whether it is new. `view` leads from the walk's space to the
    /// camera's, and `from_camera` is its inverse.
    pub fn place(
        &mut self,
        object: &SeenObject,
        view: DMat4,
        from_camera: DMat4,
    ) -> (PlacementId, bool) {
        let matrix = from_camera * object.matrix;
        let slack = 2.0 * object.tolerance() * from_camera.x_axis.length();
        let [low, high] = [-slack, slack].map(|shift| rank(origin(matrix) + shift));
        let near = self.by_origin.range((low.min(high), 0)..=(high.max(low), PlacementId::MAX));
        let gaps = near.map(|&(_, id)| (object.gap(view * self.matrix(id)), id));
        let nearest = gaps.min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, id)) = nearest.filter(|it| it.0 <= object.tolerance()) {
            return (id, false);
        }
        let id = self.unused.pop().unwrap_or_else(|| {
            self.all.push(Default::default());
            self.all.len() as PlacementId - 1
        });
        self.all[id as usize] = (matrix, 0);
        self.by_origin.insert((rank(origin(matrix)), id));
        (id, true)
    }

    pub fn hold(&mut self, id: PlacementId) {
        self.all[id as usize].1 += 1;
    }

    /// A placement is forgotten with its last surface.
    pub fn release(&mut self, id: PlacementId) {
        let (matrix, users) = &mut self.all[id as usize];
        *users -= 1;
        if *users == 0 {
            self.by_origin.remove(&(rank(origin(*matrix)), id));
            self.unused.push(id);
        }
    }
}

fn origin(matrix: DMat4) -> f64 {
    matrix.w_axis.truncate().dot(OBLIQUE)
}

/// An integer that sorts as the number does.
fn rank(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
