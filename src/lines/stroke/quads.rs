//! Turns lines into quads in the window.
//!
//! A silhouette's quad is the rim of its enlarged back face: the one part that could show. A
//! crease's quad straddles the edge. Segments that continue each other are mitred, so that their
//! soft edges do not pile up; the shader rounds all other ends, which closes every joint.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rustc_hash::FxHashMap;

/// The cosine of the sharpest turn that is mitred.
const MITRE_LIMIT: f32 = 0.5;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct QuadVertex {
    pub position: Vec3,
    pub color: [f32; 4],
    /// In pixels: the vertex's distance past the first end, past the second end and to the right of
    /// the edge, and then the segment's radius.
    pub offsets: [f32; 4],
    /// How far the segment reaches to the left, in pixels.
    pub inside: f32,
}

/// A line as it appears in the window.
pub struct Segment {
    pub ends: [End; 2],
    pub along: Vec2,
    pub length: f32,
    pub color: Vec3,
    pub is_outline: bool,
}

pub struct End {
    /// The end's position, in pixels from the middle of the viewport.
    pub at: Vec2,
    pub width: f32,
    pub opacity: f32,
    /// The normalised depths at the left and right corners.
    pub depths: [f32; 2],
    /// The change in depth for each pixel from the first end towards the second.
    pub depth_slope: f32,
    /// The direction in which the next segment leads away from this end, if the two are mitred.
    pub onward: Option<Vec2>,
}

/// Makes quads, in scratch buffers that are kept from one frame to the next.
#[derive(Default)]
pub struct Quads {
    segments: Vec<Segment>,
    /// The index in `joints` of each position where a segment ends.
    joint_indices: FxHashMap<u64, u32>,
    /// The segment ends at each joint. A lone end is listed twice; `None` means that more than two
    /// meet.
    joints: Vec<Option<[SegmentEnd; 2]>>,
}

/// The index of a segment, and which of its two ends is meant.
type SegmentEnd = (u32, u8);

impl Quads {
    pub fn add(
        &mut self,
        segments: impl Iterator<Item = Segment>,
        half_size: Vec2,
        vertices: &mut Vec<QuadVertex>,
    ) {
        self.segments.clear();
        self.segments.extend(segments);
        if self.segments.is_empty() {
            return;
        }
        self.join();
        let first = vertices.len() / 4;
        self.segments.iter().for_each(|it| vertices.extend_from_slice(&it.quad(half_size)));
        let quads = &mut vertices.as_chunks_mut::<4>().0[first..];
        // Software drivers take a slow path for all the vertices near one that must be clipped.
        let mut inside = 0;
        for at in 0..quads.len() {
            if quads[at].iter().all(|vertex| vertex.position.abs().max_element() < 1.0) {
                quads.swap(inside, at);
                inside += 1;
            }
        }
    }

    fn join(&mut self) {
        self.joint_indices.clear();
        self.joints.clear();
        for (at, segment) in (0..).zip(&self.segments) {
            for (end, End { at: position, .. }) in (0..).zip(&segment.ends) {
                let [x, y] = (*position * 32.0 + 0.25).as_ivec2().to_array().map(|it| it as u32);
                let key = u64::from(x) << 32 | u64::from(y << 1) | u64::from(segment.is_outline);
                let number = *self.joint_indices.entry(key).or_insert(self.joints.len() as u32);
                let add = |pair: [_; 2]| (pair[0] == pair[1]).then_some([pair[0], (at, end)]);
                match self.joints.get_mut(number as usize) {
                    Some(pair) => *pair = pair.and_then(add),
                    None => self.joints.push(Some([(at, end); 2])),
                }
            }
        }
        for pair in self.joints.iter().flatten() {
            let [a, b] = pair.map(|(segment, end)| (segment as usize, usize::from(end)));
            let [out_of_a, out_of_b] =
                [a, b].map(|(segment, end)| self.segments[segment].outward(end));
            let is_same_side = a.1 != b.1 || !self.segments[a.0].is_outline;
            if a.0 != b.0 && is_same_side && -out_of_a.dot(out_of_b) > MITRE_LIMIT {
                self.segments[a.0].ends[a.1].onward = Some(-out_of_b);
                self.segments[b.0].ends[b.1].onward = Some(-out_of_a);
            }
        }
    }
}

/// How far a segment's ink reaches to the left and right of its edge. An outline starts half a
/// pixel inside, to cover the surface's jagged rim.
pub fn reach(width: f32, is_outline: bool) -> [f32; 2] {
    if is_outline { [0.5, width - 0.5] } else { [width / 2.0; 2] }
}

impl Segment {
    fn outward(&self, end: usize) -> Vec2 {
        if end == 0 { -self.along } else { self.along }
    }

    fn quad(&self, half_size: Vec2) -> [QuadVertex; 4] {
        let right = -self.along.perp();
        let corner = |at: usize, side: usize| {
            let (end, outward) = (&self.ends[at], self.outward(at));
            let [inside, radius] = reach(end.width, self.is_outline);
            let aside = if side == 0 { -inside - 0.5 } else { radius + 0.5 };
            let beyond = end.onward.map_or(radius + 0.5, |onward| {
                let bisector = outward + onward;
                (-aside * right.dot(bisector) / outward.dot(bisector)).max(-self.length / 2.0)
            });
            let depth = end.depths[side] + end.depth_slope * beyond * outward.dot(self.along);
            let past = [beyond, -self.length - beyond];
            QuadVertex {
                position: ((end.at + outward * beyond + right * aside) / half_size)
                    .extend(depth.clamp(-1.0, 1.0)),
                color: self.color.extend(end.opacity).to_array(),
                offsets: [past[at], past[1 - at], aside, radius],
                inside,
            }
        };
        [corner(0, 0), corner(0, 1), corner(1, 1), corner(1, 0)]
    }
}
