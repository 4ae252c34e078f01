//! Tests that run from commands through several modules, with no driver.

mod crossings;
mod hidden_lines;
mod hidden_objects;
mod layout;
mod lines;
mod plans;
mod smooth_lines;
mod treatments;

use glam::Vec3;

fn rectangle([left, bottom, right, top]: [f32; 4]) -> [Vec3; 4] {
    [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| Vec3::new(x, y, 0.0))
}
