//! Which of a model's key frames are shown, when, and from where.

use std::ops::Range;

use anyhow::{Error, Result};
use glam::Vec3;

use super::camera::Camera;
use super::model::Model;
use super::viewpoint::Viewpoint;
use crate::report::bad_usage;

/// The rate at which Quake II plays key frames.
const POSES_PER_SECOND: f64 = 10.0;

/// A clock that loops through a range of the model's poses.
pub struct Animator {
    pub poses: Range<usize>,
    pub seconds: f64,
    pub is_paused: bool,
    viewpoint: Viewpoint,
}

impl Animator {
    /// Plays the named animation, or else every pose in turn.
    pub fn new(model: &Model, animation: Option<&str>, viewpoint: Viewpoint) -> Result<Self> {
        let mut poses = 0..model.poses.len();
        if let Some(name) = animation {
            let found = model.animations.iter().find(|known| known.name.eq_ignore_ascii_case(name));
            poses = found.ok_or_else(|| unknown(model, name))?.poses.clone();
        }
        Ok(Self { poses, seconds: 0.0, is_paused: false, viewpoint })
    }

    pub fn is_still(&self) -> bool {
        self.poses.len() == 1
    }

    pub fn loop_seconds(&self) -> f64 {
        self.poses.len() as f64 / POSES_PER_SECOND
    }

    pub fn camera(&self, model: &Model, will_turn: bool) -> Camera {
        let points = model.points(self.poses.clone()).map(|point| point.as_vec3());
        Camera::framing(points, model.radius, self.viewpoint, will_turn)
    }

    /// The position and normal of each of the model's corners, at the current time.
    pub fn vertices(&self, model: &Model) -> Vec<[Vec3; 2]> {
        let time_in_poses = self.seconds * POSES_PER_SECOND;
        let pose =
            |ahead: usize| self.poses.start + (time_in_poses as usize + ahead) % self.poses.len();
        model.interpolate(pose(0), pose(1), time_in_poses.fract())
    }
}

fn unknown(model: &Model, name: &str) -> Error {
    let names: Vec<_> = model.animations.iter().map(|known| &known.name).collect();
    bad_usage(match names.len() {
        0 => "--animation: only MD2 models are animated".into(),
        _ => format!("--animation: the model has no {name:?}, only {names:?}"),
    })
}
