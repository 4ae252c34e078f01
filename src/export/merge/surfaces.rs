//! Every triangle that a walk has seen, once for each place that it was seen in.

use std::ops::Range;

use glam::{DMat4, Mat3, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::kinds::{Kinds, Traits};
use super::looks::Looks;
use super::placements::{PlacementId, Placements};
use super::sighting::{SMALL_SHARE, SeenObject, Shape, Sighting, bits};
use crate::export::facets::{Facet, TextureVersion};
use crate::export::images::ImageMap;
use crate::mesh::UnionFind;

/// A piece or a prop has moved once this share of its weight has.
const MOVED_SHARE: f32 = 1.0 / 3.0;
/// What stood for this many frames and then moved is remembered, since it may come back, as a door does.
pub const LONG_STAY: u32 = 16;
/// How many of a prop's triangles tell whether it is animated.
const SAMPLES: usize = 24;

pub type SurfaceId = (Shape, PlacementId);

pub struct Surface {
    /// In the walk's space.
    pub corners: [Vec3; 3],
    pub uvs: [Vec2; 3],
    pub texture: Option<TextureVersion>,
    pub is_cut_out: bool,
    /// How far rounding may have moved a corner.
    pub rounding: f32,
    pub traits: Traits,
    pub looks: Looks,
    /// The number of frames that drew it.
    pub frames: u32,
    /// The ends of the first and of the latest run of steps that drew it.
    pub runs: [[u32; 2]; 2],
    pub has_moved: bool,
    /// The surfaces that vanished as this one appeared, and may have turned into it.
    pub origins: Vec<Origin>,
    /// The order in which surfaces were first seen.
    pub serial: u64,
    weight: f32,
    piece: Option<u64>,
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub id: SurfaceId,
    pub serial: u64,
    /// The two nearly coincide, or one vanished and the other appeared in plain view.
    pub is_likely: bool,
}

/// Surfaces that appeared together and hang together by their sides, and so move together.
#[derive(Default)]
struct Piece {
    members: Vec<SurfaceId>,
    remaining: usize,
    weight: f32,
    moved_weight: f32,
}

#[derive(Default)]
pub struct Surfaces {
    pub all: FxHashMap<SurfaceId, Box<Surface>>,
    pub placements: Placements,
    pub kinds: Kinds,
    /// The number of frames so far.
    pub step: u32,
    /// Where each shape stands, as far as it is not known to have moved.
    standing: FxHashMap<Shape, Vec<PlacementId>>,
    /// By the serial of the first member.
    pieces: FxHashMap<u64, Piece>,
    drawn: Vec<SurfaceId>,
    /// The part of `drawn` that each prop has.
    props: Vec<Range<usize>>,
    /// Surfaces to forget at the end of the step, unless they are being drawn.
    doomed: Vec<SurfaceId>,
    serial: u64,
}

/// How a frame differs from the one before.
pub struct Changes {
    pub gone: Vec<SurfaceId>,
    pub come: Vec<SurfaceId>,
}

impl Surface {
    pub fn middle(&self) -> Vec3 {
        self.corners.iter().sum::<Vec3>() / 3.0
    }

    pub fn normal(&self) -> Vec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a).normalize_or_zero()
    }

    pub fn latest_run_length(&self) -> u32 {
        self.runs[1][1] - self.runs[1][0] + 1
    }
}

/// Whether two surfaces are known to have been in one frame, given their runs.
pub fn were_together(a: [[u32; 2]; 2], b: [[u32; 2]; 2]) -> bool {
    a.iter().any(|a| b.iter().any(|b| a[0] <= b[1] && b[0] <= a[1]))
}

impl Surfaces {
    pub fn standing(&self, shape: Shape) -> &[PlacementId] {
        self.standing.get(&shape).map_or(&[], Vec::as_slice)
    }

    /// Adds a frame. `view` leads from the walk's space to the camera's.
    pub fn add(&mut self, sighting: &Sighting, view: DMat4, images: &ImageMap) -> Changes {
        self.step += 1;
        let (from_camera, earlier) = (view.inverse(), std::mem::take(&mut self.drawn));
        let mut come = Vec::new();
        for (object, mesh) in sighting.objects.iter().zip(&sighting.shot.meshes) {
            // Monsters may be most of a frame's triangles, and all of theirs are new.
            if self.is_animated(object, &mesh.facets) {
                continue;
            }
            let (placement, is_new_place) = self.placements.place(object, view, from_camera);
            self.placements.hold(placement);
            let (matrix, mut born) = (self.placements.matrix(placement), Vec::new());
            let (first, to_own_normal) =
                (self.drawn.len(), Mat3::from_mat4(mesh.modelview).transpose());
            let place = |point: Vec3| matrix.project_point3(point.as_dvec3()).as_vec3();
            for at in topmost_first(&mesh.facets) {
                let (facet, (shape, weight)) = (&mesh.facets[at], object.triangles[at]);
                let id = (shape, placement);
                let surface = self.all.entry(id).or_insert_with(|| {
                    born.push(id);
                    let corners = facet.corners.map(|corner| place(corner.own_position));
                    let rounding = rounding(object, from_camera);
                    let traits = Traits::of(facet, shape, object.is_prop);
                    Box::new(Surface::new(facet, corners, rounding, traits, weight))
                });
                if surface.frames > 0 && surface.runs[1][1] == self.step {
                    continue;
                }
                if surface.note_drawn(self.step) {
                    come.push(id);
                }
                self.drawn.push(id);
                if !surface.has_moved {
                    surface.looks.add(facet, images, || {
                        let mut facet = *facet;
                        for corner in &mut facet.corners {
                            corner.position = corner.own_position;
                            corner.normal = (to_own_normal * corner.normal).normalize_or_zero();
                        }
                        facet
                    });
                }
            }
            born.reverse();
            self.props.extend(object.is_prop.then_some(first..self.drawn.len()));
            self.enrol(&born, is_new_place && object.is_prop, SMALL_SHARE * sighting.weight);
            self.placements.release(placement);
        }
        let is_gone = |id: &SurfaceId| self.all.get(id).is_some_and(|it| it.runs[1][1] < self.step);
        Changes { gone: earlier.into_iter().filter(is_gone).collect(), come }
    }

    /// Whether an object is a model that has been seen to be animated.
    fn is_animated(&self, object: &SeenObject, facets: &[Facet]) -> bool {
        let samples = facets.iter().zip(&object.triangles).step_by(facets.len().div_ceil(SAMPLES));
        let traits = samples.map(|(facet, it)| Traits::of(facet, it.0, object.is_prop));
        object.is_prop
            && traits.clone().filter(|&it| self.kinds.is_animated(it)).count() as f32
                >= MOVED_SHARE * traits.len() as f32
    }

    /// Indexes an object's new surfaces, and groups them into pieces of at most `most_weight`.
    fn enrol(&mut self, born: &[SurfaceId], is_one_piece: bool, most_weight: f32) {
        let (mut groups, mut owners) = (UnionFind::new(born.len()), FxHashMap::default());
        for (at, id) in (0..).zip(born) {
            let surface = &self.all[id];
            if is_one_piece {
                groups.join(0, at);
                continue;
            }
            let [a, b, c] = surface.corners.map(bits);
            for (start, end) in [(a, b), (b, c), (c, a)] {
                let side = (start.min(end), start.max(end), surface.texture);
                groups.join(*owners.entry(side).or_insert(at), at);
            }
        }
        let (roots, mut weights) = (groups.into_roots(), vec![0.0; born.len()]);
        born.iter().zip(&roots).for_each(|(id, &it)| weights[it as usize] += self.all[id].weight);
        let first = self.serial;
        for (&id, root) in born.iter().zip(roots) {
            let Some(surface) = self.all.get_mut(&id) else { continue };
            surface.serial = self.serial;
            self.serial += 1;
            self.kinds.add(surface.traits);
            self.placements.hold(id.1);
            self.standing.entry(id.0).or_default().push(id.1);
            if weights[root as usize] <= most_weight {
                let serial = *surface.piece.insert(first + u64::from(root));
                let piece = self.pieces.entry(serial).or_default();
                piece.members.push(id);
                (piece.remaining, piece.weight) = (piece.remaining + 1, weights[root as usize]);
            }
        }
    }

    /// Notes that a surface has moved, and with it perhaps the rest of its piece.
    pub fn mark_moved(&mut self, id: SurfaceId) {
        let Some(surface) = self.all.get_mut(&id).filter(|it| !it.has_moved) else { return };
        (surface.has_moved, surface.looks) = (true, Looks::default());
        let (serial, weight) = (surface.piece, surface.weight);
        if surface.runs[1][1] < self.step {
            self.doomed.push(id);
        }
        if let Some(places) = self.standing.get_mut(&id.0) {
            places.iter().rposition(|&it| it == id.1).map(|at| places.remove(at));
            if places.is_empty() {
                self.standing.remove(&id.0);
            }
        }
        let Some(piece) = serial.and_then(|it| self.pieces.get_mut(&it)) else { return };
        piece.moved_weight += weight;
        if piece.moved_weight >= MOVED_SHARE * piece.weight {
            for member in std::mem::take(&mut piece.members) {
                if self.all.get(&member).is_some_and(|it| it.piece == serial) {
                    self.mark_moved(member);
                }
            }
        }
    }

    /// Marks the rest of each prop that has largely moved, such as a monster's feet.
    pub fn mark_moved_props(&mut self) {
        for prop in std::mem::take(&mut self.props) {
            let surfaces = self.drawn[prop.clone()].iter().map(|id| &self.all[id]);
            let [mut still, mut moved] = [0.0; 2];
            surfaces
                .for_each(|it| *(if it.has_moved { &mut moved } else { &mut still }) += it.weight);
            if still > 0.0 && moved >= MOVED_SHARE * (still + moved) {
                prop.for_each(|at| self.mark_moved(self.drawn[at]));
            }
        }
    }

    /// Forgets what has moved and is no longer drawn, so that memory does not grow with time.
    pub fn end_step(&mut self, gone: &[SurfaceId]) {
        for id in std::mem::take(&mut self.doomed).iter().chain(gone) {
            let is_spent = self.all.get(id).is_some_and(|it| it.has_moved && it.frames < LONG_STAY);
            let Some(surface) = is_spent.then(|| self.all.remove(id)).flatten() else { continue };
            self.kinds.remove(surface.traits);
            self.placements.release(id.1);
            if let Some((serial, piece)) =
                surface.piece.and_then(|it| Some((it, self.pieces.get_mut(&it)?)))
            {
                piece.remaining -= 1;
                if piece.remaining == 0 {
                    self.pieces.remove(&serial);
                }
            }
        }
    }
}

impl Surface {
    fn new(facet: &Facet, corners: [Vec3; 3], rounding: f32, traits: Traits, weight: f32) -> Self {
        Self {
            corners,
            uvs: facet.corners.map(|corner| corner.texture_uv),
            texture: facet.material.texture.map(TextureVersion::timeless),
            is_cut_out: facet.material.is_cut_out,
            rounding,
            traits,
            looks: Looks::default(),
            frames: 0,
            runs: [[0; 2]; 2],
            has_moved: false,
            origins: Vec::new(),
            serial: 0,
            weight,
            piece: None,
        }
    }

    /// Returns true if the step before did not draw the surface.
    fn note_drawn(&mut self, step: u32) -> bool {
        let has_come = self.frames == 0 || self.runs[1][1] + 1 < step;
        self.runs[1] = [if has_come { step } else { self.runs[1][0] }, step];
        if self.frames == 0 || self.runs[0][0] == self.runs[1][0] {
            self.runs[0] = self.runs[1];
        }
        self.frames += 1;
        has_come
    }
}

/// An object's rounding in the walk's space, where coordinates grow as the camera gets further.
fn rounding(object: &SeenObject, from_camera: DMat4) -> f32 {
    let travelled = from_camera.w_axis.truncate().length();
    (object.rounding * from_camera.x_axis.length() + 4.0 * f64::from(f32::EPSILON) * travelled)
        as f32
}

/// Of triangles with the same corners the last one shows, unless it has holes.
fn topmost_first(facets: &[Facet]) -> impl Iterator<Item = usize> {
    let with = move |holes| {
        (0..facets.len()).rev().filter(move |&at| facets[at].material.is_cut_out == holes)
    };
    with(false).chain(with(true))
}
