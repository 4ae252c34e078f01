//! The frames that show one scene. Its space is the camera space of the first of them.

use glam::{DMat4, Mat4};
use rustc_hash::{FxHashMap, FxHashSet};

use super::axes::{Axes, Guess};
use super::looks::Look;
use super::motion;
use super::overlap::{self, Candidate};
use super::sighting::Sighting;
use super::surfaces::Surfaces;
use super::tracking::Tracker;
use crate::dump::Frames;
use crate::export::facets::{ExportMesh, Facet, TextureVersion};
use crate::export::images::ImageMap;
use crate::export::model::{Model, ModelOptions, tidy};

/// A frame shows the scene if this share of its weight is known. Less may be no more than a copy of a
/// crate that stands somewhere else.
const KNOWN_SHARE: f32 = 0.1;
/// Where nothing else tells, this share will do.
const LEAST_KNOWN_SHARE: f32 = 0.01;
/// One frame in this many votes on the axes.
const AXES_INTERVAL: u32 = 4;

pub struct Walk {
    /// The first and the last of the frames.
    pub frames: Frames,
    pub(super) surfaces: Surfaces,
    tracker: Option<Tracker>,
    /// From the walk's space, in the last frame.
    to_clip: Mat4,
    axes: Axes,
    /// The latest image of each texture, by its timeless version.
    images: ImageMap,
    /// How many images there were when the unused ones were last dropped.
    used_images: usize,
    /// The timeless version of each lightmap.
    lightmaps: FxHashSet<TextureVersion>,
}

impl Walk {
    pub fn new(first_frame: u32) -> Self {
        Self {
            frames: Frames::only(first_frame),
            surfaces: Surfaces::default(),
            tracker: None,
            to_clip: Mat4::IDENTITY,
            axes: Axes::default(),
            images: ImageMap::default(),
            used_images: 0,
            lightmaps: FxHashSet::default(),
        }
    }

    /// The number of frames.
    pub fn length(&self) -> u32 {
        self.surfaces.step
    }

    /// A frame's view, if much of the frame has been seen before.
    pub fn recognise(&self, sighting: &Sighting) -> Option<DMat4> {
        let (view, share) = self.tracker.as_ref()?.vote(sighting, &self.surfaces)?;
        (share >= KNOWN_SHARE).then_some(view)
    }

    /// The view of a frame that is mostly new. `None` if it seems to show another scene.
    pub fn guess(&self, sighting: &Sighting) -> Option<DMat4> {
        let tracker = self.tracker.as_ref()?;
        let voted =
            || tracker.vote(sighting, &self.surfaces).filter(|it| it.1 >= LEAST_KNOWN_SHARE);
        let is_known = |facet: &Facet| match (facet.material.texture, facet.lightmap) {
            (_, Some(it)) if self.lightmaps.contains(&it.texture.timeless()) => true,
            (texture, _) => texture.is_none_or(|it| self.images.contains_key(&it.timeless())),
        };
        let facets = sighting.shot.meshes.iter().flat_map(|mesh| &mesh.facets);
        let weights = sighting.objects.iter().flat_map(|object| &object.triangles).map(|it| it.1);
        let known: f32 = facets.zip(weights).filter(|it| is_known(it.0)).map(|it| it.1).sum();
        let has_known_textures = known >= KNOWN_SHARE * sighting.weight;
        has_known_textures.then(|| tracker.guess(sighting).or_else(|| Some(voted()?.0)))?
    }

    /// `view` leads from the walk's space to the frame's camera space.
    pub fn add(&mut self, number: u32, sighting: &Sighting, view: DMat4, images: &ImageMap) {
        if self.length().is_multiple_of(AXES_INTERVAL) {
            self.axes.vote(sighting, view);
        }
        let changes = self.surfaces.add(sighting, view, images);
        let to_clip = sighting.shot.camera_to_clip * view.as_mat4();
        motion::follow(&mut self.surfaces, &changes, [self.to_clip, to_clip]);
        self.keep_images(sighting, images);
        (self.frames.last, self.to_clip) = (number, to_clip);
        self.tracker = Some(Tracker::new(sighting, view));
    }

    fn keep_images(&mut self, sighting: &Sighting, images: &ImageMap) {
        // A video makes a new texture in every frame.
        if self.images.len() > 2 * self.used_images + 64 {
            let used =
                FxHashSet::from_iter(self.surfaces.all.values().flat_map(|it| it.looks.textures()));
            self.images.retain(|version, _| used.contains(version));
            self.used_images = self.images.len();
        }
        let is_alike = |a: &Facet, b: &Facet| (a.material, a.lightmap) == (b.material, b.lightmap);
        for run in sighting.shot.meshes.iter().flat_map(|mesh| mesh.facets.chunk_by(is_alike)) {
            let Facet { material, lightmap, .. } = run[0];
            for version in [material.texture, material.glow].into_iter().flatten() {
                self.images.extend(images.get(&version).map(|it| (version.timeless(), it.clone())));
            }
            self.lightmaps.extend(lightmap.map(|it| it.texture.timeless()));
        }
    }

    /// `None` if everything moved.
    pub fn into_model(self, options: ModelOptions) -> Option<Model> {
        let Self { mut surfaces, axes, mut images, .. } = self;
        let Guess { to_world, camera, .. } = axes.into_best()?;
        motion::conclude(&mut surfaces);
        let Surfaces { all, placements, .. } = surfaces;
        let mut still = Vec::from_iter(all.into_iter().filter(|(_, it)| !it.has_moved));
        still.sort_unstable_by_key(|(_, surface)| surface.serial);

        let mut candidates = Vec::with_capacity(still.len());
        for ((_, placement), surface) in still {
            let Some(Look { mut facet, light, .. }) = surface.looks.into_usual() else { continue };
            facet.lightmap = facet.lightmap.zip(light).map(|(mut lightmap, image)| {
                lightmap.texture = TextureVersion::of_copy(candidates.len(), lightmap.texture.wrap);
                images.insert(lightmap.texture, image);
                lightmap
            });
            let rounding = surface.rounding * to_world.x_axis.length() as f32;
            let mut placed = vec![facet];
            tidy::transform(&mut placed, (to_world * placements.matrix(placement)).as_mat4());
            let candidate = |facet| Candidate { facet, placement, runs: surface.runs, rounding };
            candidates.extend(placed.pop().map(candidate));
        }

        let (mut meshes, mut indices) = (Vec::new(), FxHashMap::default());
        for (candidate, mut facets) in candidates.iter().zip(overlap::remainders(&candidates)) {
            let index = *indices.entry(candidate.placement).or_insert_with(|| {
                let modelview = (to_world * placements.matrix(candidate.placement)).as_mat4();
                meshes.push(ExportMesh { modelview, facets: Vec::new() });
                meshes.len() - 1
            });
            meshes[index].facets.append(&mut facets);
        }
        meshes.iter_mut().for_each(|mesh| tidy::transform(&mut mesh.facets, Mat4::IDENTITY));
        Model::of_meshes(meshes, &images, camera, options)
    }
}
