//! Groups pixels into regions of one colour, by merging neighbours from the most alike to the least.

use glam::{IVec2, Vec3};

use crate::mesh::UnionFind;
use crate::picture::{Image, color_of};

/// Two regions merge if their colours differ by less than the first number, plus the second over the side
/// of a square as large as the smaller one. So a speck needs much contrast to stay.
const TOLERANCE: (f32, f32) = (3.5 / 255.0, 55.0 / 255.0);
/// No region has fewer pixels than this.
const LEAST_AREA: u32 = 4;
/// A pixel may be a mixture of two neighbours that differ by at least this much.
const LEAST_EDGE: f32 = 0.05;

pub struct Regions {
    pub size: IVec2,
    /// The region of each pixel.
    pub labels: Vec<u32>,
    pub colors: Vec<Vec3>,
    pub areas: Vec<u32>,
}

impl Regions {
    pub fn of(image: &Image, scale: f32) -> Self {
        let mut colors = unmixed(image);
        let (mut sets, mut areas) = (UnionFind::new(colors.len()), vec![1u32; colors.len()]);
        let pairs = neighbours_by_likeness(&colors, image.width);
        for least_area in [0, LEAST_AREA] {
            for &[first, second] in &pairs {
                let (a, b) = (sets.root(first), sets.root(second));
                let smaller = areas[a].min(areas[b]);
                let tolerance = || TOLERANCE.0 + TOLERANCE.1 * scale / (smaller as f32).sqrt();
                if a != b && (smaller < least_area || colors[a].distance(colors[b]) < tolerance()) {
                    let area = areas[a] + areas[b];
                    let color = colors[a].lerp(colors[b], areas[b] as f32 / area as f32);
                    sets.join(first, second);
                    (colors[a.min(b)], areas[a.min(b)]) = (color, area);
                }
            }
        }
        let size = IVec2::new(image.width as i32, image.height as i32);
        let mut regions =
            Self { size, labels: sets.into_roots(), colors: Vec::new(), areas: Vec::new() };
        for at in 0..regions.labels.len() {
            // A root is its region's first pixel, and so has its label already.
            let root = regions.labels[at] as usize;
            regions.labels[at] =
                if root == at { regions.colors.len() as u32 } else { regions.labels[root] };
            if root == at {
                regions.colors.push(colors[at]);
                regions.areas.push(areas[at]);
            }
        }
        regions
    }
}

/// The colours without anti-aliasing, which would make a thin region along every border.
fn unmixed(image: &Image) -> Vec<Vec3> {
    let color = |at: usize| color_of(&image.pixels[at]).truncate();
    let unmix = |at: usize| {
        let (own, x, y) = (color(at), at % image.width, at / image.width);
        let inner = [(x, image.width, 1), (y, image.height, image.width)].into_iter();
        let sides = inner
            .filter(|it| 0 < it.0 && it.0 + 1 < it.1)
            .map(|it| (color(at - it.2), color(at + it.2)));
        let mixtures = sides.filter_map(|(a, b)| {
            let (span, t) = (a.distance(b), (own - a).dot(b - a) / a.distance_squared(b));
            let is_between =
                span > LEAST_EDGE && own.distance(a.lerp(b, t.clamp(0.0, 1.0))) < 0.15 * span;
            is_between.then_some((span, if t < 0.5 { a } else { b }))
        });
        mixtures.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(own, |it| it.1)
    };
    (0..image.pixels.len()).map(unmix).collect()
}

/// Each pair of neighbouring pixels, the most alike first.
fn neighbours_by_likeness(colors: &[Vec3], width: usize) -> Vec<[u32; 2]> {
    let mut buckets = vec![Vec::new(); 256];
    for at in 0..colors.len() {
        let beside = ((at + 1) % width != 0).then_some(at + 1);
        for other in beside.into_iter().chain(Some(at + width).filter(|&it| it < colors.len())) {
            let difference = (colors[at] - colors[other]).abs().max_element();
            buckets[(difference * 255.0).round() as usize].push([at as u32, other as u32]);
        }
    }
    buckets.into_iter().flatten().collect()
}
