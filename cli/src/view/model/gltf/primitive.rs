//! Turning glTF primitives into triangles in the scene's space.

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec2};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Mesh, Root};

use super::data::{Data, item, size, valid};
use super::material::{Mapping, Surface, to_srgb};
use crate::view::model::files::Files;
use crate::view::model::{Corner, MOST_TRIANGLES, check_triangle_count, to_bytes};

pub struct Instance {
    /// The world transform of the node that draws the mesh.
    pub transform: DMat4,
    /// The skinning matrices of a skinned mesh, which replace `transform`.
    pub joints: Option<Vec<DMat4>>,
}

pub struct Builder<'a> {
    data: &'a Data<'a>,
    surfaces: &'a [Surface],
    positions: Vec<DVec3>,
    /// The triangles of each surface.
    triangles: Vec<Vec<[Corner; 3]>>,
}

/// One primitive's attributes.
struct Vertices<'a> {
    data: &'a Data<'a>,
    primitive: &'a Primitive,
    count: usize,
}

/// Refuses a scene with too many vertices or triangles, before any of them is read. `shown` has a
/// mesh for each node that draws one.
pub fn check_totals(root: &Root, shown: impl Iterator<Item = Index<Mesh>>) -> Result<()> {
    let count =
        |at: Option<&Index<Accessor>>| root.accessors.get(at?.value()).map(|it| size(it.count));
    let (mut vertices, mut triangles, most) = (0_usize, 0_usize, 3 * MOST_TRIANGLES);
    for primitive in
        shown.filter_map(|at| root.meshes.get(at.value())).flat_map(|it| &it.primitives)
    {
        let positions = count(primitive.attributes.get(&Valid(Semantic::Positions))).unwrap_or(0);
        let corners = count(primitive.indices.as_ref()).unwrap_or(positions);
        triangles = triangles.saturating_add(match primitive.mode {
            Valid(Mode::Triangles) => corners / 3,
            Valid(Mode::TriangleStrip | Mode::TriangleFan) => corners.saturating_sub(2),
            _ => continue,
        });
        vertices = vertices.saturating_add(positions);
        ensure!(vertices <= most, "it has more than {most} vertices, the limit");
        check_triangle_count(triangles)?;
    }
    Ok(())
}

impl<'a> Builder<'a> {
    pub fn new(data: &'a Data, surfaces: &'a [Surface]) -> Self {
        let triangles = vec![Vec::new(); surfaces.len()];
        Self { data, surfaces, positions: Vec::new(), triangles }
    }

    pub fn finish(self) -> (Vec<DVec3>, Vec<Vec<[Corner; 3]>>) {
        (self.positions, self.triangles)
    }

    pub fn add(
        &mut self,
        primitive: &Primitive,
        instance: &Instance,
        files: &mut Files,
    ) -> Result<()> {
        let mode = valid(primitive.mode, "primitive mode")?;
        if !matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
            files.warn("points and lines are left out");
            return Ok(());
        }
        let Some(&positions) = primitive.attributes.get(&Valid(Semantic::Positions)) else {
            files.warn("a primitive with no positions is left out");
            return Ok(());
        };
        let materials = &self.data.root.materials;
        primitive.material.map(|index| item(materials, index, "material")).transpose()?;
        let surface = primitive.material.map_or(materials.len(), |index| index.value());

        let positions = self.data.read::<3>(positions, 3)?;
        let vertices = Vertices { data: self.data, primitive, count: positions.len() };
        let first = self.positions.len();
        let skin =
            instance.joints.as_ref().map(|joints| vertices.skin(joints)).transpose()?.flatten();
        let transform =
            |vertex: usize| skin.as_ref().map_or(instance.transform, |skin| skin[vertex]);
        let to_world = |(vertex, point)| transform(vertex).transform_point3(DVec3::from(point));
        self.positions.extend(positions.into_iter().enumerate().map(to_world));

        let corners = vertices.corners(first, &self.surfaces[surface], transform)?;
        let triangles = assemble(mode, &vertices.indices()?);

        let is_mirrored = instance.transform.determinant() < 0.0;
        self.triangles[surface].extend(triangles.into_iter().map(|[a, b, c]| {
            if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|vertex| corners[vertex])
        }));
        Ok(())
    }
}

impl Vertices<'_> {
    fn attribute<const N: usize>(&self, name: Semantic, least: usize) -> Result<Vec<[f64; N]>> {
        let Some(&accessor) = self.primitive.attributes.get(&Valid(name)) else {
            return Ok(Vec::new());
        };
        let values = self.data.read(accessor, least)?;
        let (found, needed) = (values.len(), self.count);
        ensure!(found >= needed, "accessor {accessor} has {found} elements for {needed} vertices");
        Ok(values)
    }

    /// Each vertex's weighted blend of the joints' matrices.
    fn skin(&self, joints: &[DMat4]) -> Result<Option<Vec<DMat4>>> {
        let indices = self.attribute::<4>(Semantic::Joints(0), 4)?;
        let weights = self.attribute::<4>(Semantic::Weights(0), 4)?;
        let blend = |(indices, weights): (&[f64; 4], &[f64; 4])| {
            let total: f64 = weights.iter().sum();
            let influences = indices.iter().zip(weights).filter(|&(_, &weight)| weight > 0.0);
            let terms = influences.map(|(&joint, weight)| {
                let matrix = joints.get(joint as usize).map(|&matrix| matrix * (weight / total));
                matrix.with_context(|| format!("joint {joint} is used, of only {}", joints.len()))
            });
            if total > 0.0 { terms.sum() } else { Ok(DMat4::IDENTITY) }
        };
        let blends: Vec<_> = indices.iter().zip(&weights).map(blend).collect::<Result<_>>()?;
        Ok(Some(blends).filter(|blends| !blends.is_empty()))
    }

    fn uvs(&self, mapping: Mapping) -> Result<Vec<Vec2>> {
        let mut uvs = self.attribute::<2>(Semantic::TexCoords(mapping.set), 2)?;
        uvs.resize(self.count, [0.0; 2]);
        let mapped = |uv| mapping.transform.transform_point2(DVec2::from(uv).as_vec2());
        Ok(uvs.into_iter().map(mapped).collect())
    }

    fn corners(
        &self,
        first: usize,
        surface: &Surface,
        transform: impl Fn(usize) -> DMat4,
    ) -> Result<Vec<Corner>> {
        let normals = self.attribute::<3>(Semantic::Normals, 3)?;
        let uvs = self.uvs(surface.base_mapping)?;
        let emission_uvs = self.uvs(surface.emission_mapping)?;
        let colors = self.attribute::<4>(Semantic::Colors(0), 3)?;
        let corner = |vertex: usize| {
            let normal = normals.get(vertex).map_or(DVec3::ZERO, |&normal| {
                DMat3::from_mat4(transform(vertex)).inverse().transpose() * DVec3::from(normal)
            });
            let color = colors.get(vertex).map(|&color| DVec4::from(color).as_vec4());
            Corner {
                position: (first + vertex) as u32,
                normal: normal.normalize_or_zero().as_vec3(),
                uv: uvs[vertex],
                emission_uv: emission_uvs[vertex],
                color: color.map(|color| to_bytes(to_srgb(color * surface.factor))),
            }
        };
        Ok((0..self.count).map(corner).collect())
    }

    fn indices(&self) -> Result<Vec<usize>> {
        let (count, Some(accessor)) = (self.count, self.primitive.indices) else {
            return Ok((0..self.count).collect());
        };
        let checked = |[index]: [f64; 1]| {
            let exists = (0.0..count as f64).contains(&index);
            ensure!(exists, "accessor {accessor} uses vertex {index}, of only {count}");
            Ok(index as usize)
        };
        self.data.read(accessor, 1)?.into_iter().map(checked).collect()
    }
}

fn assemble(mode: Mode, indices: &[usize]) -> Vec<[usize; 3]> {
    let threes = indices.windows(3).map(|three| [three[0], three[1], three[2]]);
    match mode {
        Mode::TriangleFan => threes.map(|[_, b, c]| [indices[0], b, c]).collect(),
        Mode::TriangleStrip => (threes.enumerate())
            .map(|(number, [a, b, c])| if number % 2 == 0 { [a, b, c] } else { [a, c, b] })
            .collect(),
        _ => threes.step_by(3).collect(),
    }
}
