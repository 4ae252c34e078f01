//! The table of vertices that the faces of a PLY or OFF file refer to.

use anyhow::{Result, ensure};
use glam::{DVec3, Vec2, Vec3};

use super::{Corner, Rgba};

/// Each list but the first is empty if the file lacks it.
#[derive(Default)]
pub struct Vertices {
    pub positions: Vec<DVec3>,
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    pub colors: Vec<Option<Rgba>>,
}

impl Vertices {
    /// A position is checked only here, since scanners write NaN for the points that they missed.
    pub fn corner(&self, index: u32) -> Result<Corner> {
        let (at, count) = (index as usize, self.positions.len());
        ensure!(at < count, "it uses vertex {index}, of only {count}; indices count from 0");
        let is_finite = self.positions[at].is_finite();
        ensure!(is_finite, "it uses vertex {index}, whose position is not a finite number");
        Ok(Corner {
            position: index,
            normal: self.normals.get(at).map_or(Vec3::ZERO, |it| it.normalize_or_zero()),
            uv: self.uvs.get(at).copied().unwrap_or_default(),
            color: self.colors.get(at).copied().flatten(),
            ..Corner::default()
        })
    }
}

pub fn index(number: f64) -> Result<u32> {
    ensure!(f64::from(number as u32) == number, "{number:?} is not an index");
    Ok(number as u32)
}

pub fn check_not_a_point_cloud(vertices: u64, faces: u64) -> Result<()> {
    ensure!(
        faces > 0 || vertices == 0,
        "it is a point cloud: it has {vertices} points and no faces; make a surface from it first"
    );
    Ok(())
}
