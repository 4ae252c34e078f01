//! 3MF, with its materials and production extensions: every item of the build, in the build's unit.

mod document;
mod package;
mod properties;
mod xml;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::files::Files;
use super::{Corner, MOST_TRIANGLES, Material, Model, Part, Texture, check_triangle_count};
use document::{Document, Object, Placement, Triangle};
use package::Package;
use properties::Property;

/// Components that are nested deeper than this are taken to form a loop.
const DEEPEST: usize = 64;

/// The model parts, by their indices in the package.
struct Documents(FxHashMap<usize, Document>);

/// An object at one of its places in the build.
struct Instance<'a> {
    part: usize,
    id: u32,
    document: &'a Document,
    object: &'a Object,
    transform: DAffine3,
}

struct Builder<'a, 'b> {
    package: Package<'a>,
    files: &'b mut Files,
    positions: Vec<DVec3>,
    /// The first has the triangles with no texture.
    parts: Vec<Part>,
    /// The index in `parts` for each texture, by its model part and its id.
    textured: FxHashMap<(usize, u32), usize>,
}

pub fn parse(bytes: &[u8], files: &mut Files) -> Result<Model> {
    let mut package = Package::open(bytes)?;
    let root = package.root()?;
    let documents = Documents::read(&mut package, root)?;
    ensure!(!documents.0[&root].build.is_empty(), "its build has no items, so it holds no model");
    if documents.0.values().any(|document| document.has_beams) {
        files.warn("beam lattices are left out");
    }

    // A few nested components can stand for any number of objects, so count before building.
    let (mut instances, mut vertices, mut triangles) = (0, 0, 0);
    documents.visit_build(root, &mut |Instance { object, .. }| {
        (instances, vertices) = (instances + 1, vertices + object.positions.len());
        triangles += object.triangles.len();
        let most = 3 * MOST_TRIANGLES;
        ensure!(
            instances <= MOST_TRIANGLES,
            "it has more than {MOST_TRIANGLES} objects, the limit"
        );
        ensure!(vertices <= most, "it has more than {most} vertices, the limit");
        check_triangle_count(triangles)
    })?;

    let (positions, parts) = (Vec::with_capacity(vertices), vec![Part::default()]);
    let mut builder = Builder { package, files, positions, parts, textured: FxHashMap::default() };
    documents.visit_build(root, &mut |instance| {
        builder.add(&instance).with_context(|| format!("object {}", instance.id))
    })?;
    Ok(Model { poses: vec![builder.positions], parts: builder.parts, ..Model::default() })
}

impl Documents {
    /// Reads the root part, and every part that it leads to.
    fn read(package: &mut Package, root: usize) -> Result<Self> {
        let (mut documents, mut waiting) = (FxHashMap::default(), vec![root]);
        while let Some(part) = waiting.pop() {
            if documents.contains_key(&part) {
                continue;
            }
            let (mut document, names) = (Document::default(), package.names.clone());
            let mut find_part = |path: Option<&str>| {
                path.map_or(Ok(part), |path| names.find(path).inspect(|&it| waiting.push(it)))
            };
            package.read_xml(part, |tag| document.add(tag, &mut find_part))?;
            ensure!(document.unit.is_some(), "{:.200} holds no 3MF model", package.name(part));
            documents.insert(part, document);
        }
        Ok(Self(documents))
    }

    fn visit_build(
        &self,
        root: usize,
        take: &mut impl FnMut(Instance) -> Result<()>,
    ) -> Result<()> {
        let document = &self.0[&root];
        let visit = |item| self.visit(item, (document, DAffine3::IDENTITY), 0, take);
        document.build.iter().try_for_each(visit)
    }

    /// `outer` is the document that makes the placement, and the transform from there to the build.
    fn visit(
        &self,
        &Placement { part, object: id, transform }: &Placement,
        outer: (&Document, DAffine3),
        depth: usize,
        take: &mut impl FnMut(Instance) -> Result<()>,
    ) -> Result<()> {
        ensure!(depth < DEEPEST, "object {id} is a component of itself, or is nested too deeply");
        let document = &self.0[&part];
        let object = document.objects.get(&id);
        let object =
            object.with_context(|| format!("it uses object {id}, which is not defined"))?;
        let mut transform = outer.1 * transform;
        if let Some((own, outer)) = document.unit.zip(outer.0.unit).filter(|it| it.0 != it.1) {
            transform *= DAffine3::from_scale(DVec3::splat(own / outer));
        }
        take(Instance { part, id, document, object, transform })?;
        let visit = |component| self.visit(component, (document, transform), depth + 1, take);
        object.components.iter().try_for_each(visit)
    }
}

impl Builder<'_, '_> {
    fn add(&mut self, instance: &Instance) -> Result<()> {
        let Instance { object, transform, .. } = instance;
        if object.is_helper {
            self.files.warn("objects of the type \"other\", such as modifiers, are left out");
            return Ok(());
        }
        let (first, count) = (self.positions.len() as u32, object.positions.len());
        self.positions.extend(object.positions.iter().map(|&it| transform.transform_point3(it)));
        let is_mirrored = transform.matrix3.determinant() < 0.0;
        for triangle in &object.triangles {
            let last = triangle.vertices.into_iter().max().unwrap_or_default();
            ensure!((last as usize) < count, "a triangle uses vertex {last}, of only {count}");
            let mut corners =
                triangle.vertices.map(|at| Corner { position: first + at, ..Corner::default() });
            let part = self.paint(&mut corners, triangle, instance);
            if is_mirrored {
                corners.swap(1, 2);
            }
            self.parts[part].triangles.push(corners);
        }
        Ok(())
    }

    /// Gives the corners their properties, and returns the index of the part that they belong in.
    fn paint(&mut self, corners: &mut [Corner; 3], triangle: &Triangle, of: &Instance) -> usize {
        let (mut part, Some((group, indices))) = (0, triangle.properties) else { return 0 };
        for (corner, index) in corners.iter_mut().zip(indices) {
            match of.document.properties.get(group, index) {
                Some(Property::Color(color)) => corner.color = Some(color),
                Some(Property::Texel { texture, uv }) => {
                    (part, corner.uv) = (self.part_with(texture, of), uv);
                }
                None => self.files.warn("a missing or unreadable material is shown plain"),
            }
        }
        part
    }

    fn part_with(&mut self, texture: u32, of: &Instance) -> usize {
        *self.textured.entry((of.part, texture)).or_insert_with(|| {
            let Some(file) = of.document.properties.textures.get(&texture) else {
                self.files.warn(format!("texture {texture} is not defined, so it is left out"));
                return 0;
            };
            let read = || self.package.read_bytes(&file.path);
            let Some(image) = self.files.image(file.path.clone().into(), read) else { return 0 };
            let texture = Some(Texture { image: image.clone(), wrap: file.wrap });
            let material = Material { texture, ..Material::textured(image) };
            self.parts.push(Part { material, triangles: Vec::new() });
            self.parts.len() - 1
        })
    }
}
