//! One model part of a 3MF file: its objects, their properties, and what it builds from them.

use anyhow::{Context, Result, bail, ensure};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::properties::Properties;
use super::xml::{Tag, required};
use crate::view::model::text::{excerpt, finite_number};

/// The depths of the tags of resources and build items, and of a mesh's vertices and triangles.
const RESOURCE_DEPTH: usize = 2;
const VERTEX_DEPTH: usize = 5;

#[derive(Default)]
pub struct Document {
    /// The length of the part's unit, in millimetres. `None` until the `model` tag is read.
    pub unit: Option<f64>,
    pub objects: FxHashMap<u32, Object>,
    pub properties: Properties,
    pub build: Vec<Placement>,
    pub has_beams: bool,
    /// The id of the object that is being read.
    open: Option<u32>,
}

#[derive(Default)]
pub struct Object {
    pub positions: Vec<DVec3>,
    pub triangles: Vec<Triangle>,
    pub components: Vec<Placement>,
    /// The object is not printed. Slicers use such objects to mark regions of others.
    pub is_helper: bool,
    /// The property group and the index in it, for the triangles that name none.
    default: [Option<u32>; 2],
}

pub struct Triangle {
    pub vertices: [u32; 3],
    /// A property group, and each corner's index in it.
    pub properties: Option<(u32, [u32; 3])>,
}

/// A build item or a component.
pub struct Placement {
    /// The index of the part that holds the object.
    pub part: usize,
    pub object: u32,
    pub transform: DAffine3,
}

impl Document {
    /// `find_part` gives the index of a named part, or else of this one.
    pub fn add(
        &mut self,
        tag: &Tag,
        find_part: &mut impl FnMut(Option<&str>) -> Result<usize>,
    ) -> Result<()> {
        if tag.depth <= RESOURCE_DEPTH {
            self.open = None;
        }
        match (tag.name, self.open.and_then(|id| self.objects.get_mut(&id))) {
            ("vertex", Some(object)) if tag.depth == VERTEX_DEPTH => {
                object.positions.push(tag.numbers(["x", "y", "z"])?.into());
            }
            ("triangle", Some(object)) if tag.depth == VERTEX_DEPTH => object.add_triangle(tag)?,
            ("component", Some(object)) => object.components.push(placement(tag, find_part)?),
            ("beam", Some(_)) => self.has_beams = true,
            (_, Some(_)) => {}
            ("model", _) => self.unit = Some(unit(tag)?),
            ("item", _) if tag.depth == RESOURCE_DEPTH => {
                self.build.push(placement(tag, find_part)?);
            }
            ("object", _) => {
                let (id, [kind]) = (tag.index("id")?, tag.attributes(["type"])?);
                let (is_helper, default) =
                    (kind.as_deref() == Some("other"), tag.indices(["pid", "pindex"])?);
                self.objects.insert(id, Object { is_helper, default, ..Object::default() });
                self.open = Some(id);
            }
            _ => self.properties.add(tag)?,
        }
        Ok(())
    }
}

impl Object {
    fn add_triangle(&mut self, tag: &Tag) -> Result<()> {
        let [v1, v2, v3, group, p1, p2, p3] =
            tag.indices(["v1", "v2", "v3", "pid", "p1", "p2", "p3"])?;
        let vertices = [required(v1, "v1")?, required(v2, "v2")?, required(v3, "v3")?];
        let properties = match (p1, self.default) {
            (Some(p1), [default, _]) => {
                group.or(default).map(|group| (group, [p1, p2.unwrap_or(p1), p3.unwrap_or(p1)]))
            }
            (None, [group, index]) => group.map(|group| (group, [index.unwrap_or(0); 3])),
        };
        self.triangles.push(Triangle { vertices, properties });
        Ok(())
    }
}

fn unit(model: &Tag) -> Result<f64> {
    let [name] = model.attributes(["unit"])?;
    Ok(match name.as_deref().unwrap_or("millimeter") {
        "micron" => 0.001,
        "millimeter" => 1.0,
        "centimeter" => 10.0,
        "inch" => 25.4,
        "foot" => 304.8,
        "meter" => 1000.0,
        other => bail!("{:?} is no 3MF unit", excerpt(other)),
    })
}

fn placement(
    tag: &Tag,
    find_part: &mut impl FnMut(Option<&str>) -> Result<usize>,
) -> Result<Placement> {
    let numbers = tag.list("transform", finite_number).context("its transform")?;
    let count = numbers.len();
    ensure!(count == 0 || count == 12, "a transform needs 12 numbers, and this has {count}");
    // The matrix is written by rows, for row vectors.
    let transform = numbers.first_chunk().map_or(DAffine3::IDENTITY, DAffine3::from_cols_array);
    let [path] = tag.attributes(["path"])?;
    let part = find_part(path.as_deref().filter(|path| !path.is_empty()))?;
    Ok(Placement { part, object: tag.index("objectid")?, transform })
}
