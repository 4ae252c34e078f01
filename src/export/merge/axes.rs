//! Chooses the model's origin, axes and unit. Any one frame's guess can be wrong, so the frames vote.

use glam::DMat4;

use super::sighting::Sighting;
use crate::export::model::ExportCamera;

/// When guesses never agree, no more than this many are kept.
const MOST_GUESSES: usize = 32;

#[derive(Default)]
pub struct Axes(Vec<Guess>);

pub struct Guess {
    /// From the walk's space.
    pub to_world: DMat4,
    /// The camera of the first frame that made the guess.
    pub camera: Option<ExportCamera>,
    votes: u32,
}

impl Axes {
    /// `view` leads from the walk's space to the camera's.
    pub fn vote(&mut self, sighting: &Sighting, view: DMat4) {
        let world = sighting.shot.world();
        let to_world = world.camera_to_world().as_dmat4() * view;
        let reach = sighting.objects.iter().map(|object| object.reach).fold(0.0, f64::max);
        let agrees = |guess: &&mut Guess| {
            let (difference, unit) = (guess.to_world - to_world, to_world.x_axis.length());
            (0..3).all(|at| difference.col(at).length() < 1e-3 * unit)
                && difference.w_axis.length() < 1e-3 * (unit * reach + to_world.w_axis.length())
        };
        if let Some(guess) = self.0.iter_mut().find(agrees) {
            guess.votes += 1;
            return;
        }
        if self.0.len() == MOST_GUESSES {
            let weakest = (1..MOST_GUESSES).min_by_key(|&at| self.0[at].votes);
            self.0.remove(weakest.unwrap_or_default());
        }
        self.0.push(Guess { to_world, camera: world.camera(sighting.shot.projection), votes: 1 });
    }

    /// The earliest wins a tie.
    pub fn into_best(self) -> Option<Guess> {
        self.0.into_iter().rev().max_by_key(|guess| guess.votes)
    }
}
