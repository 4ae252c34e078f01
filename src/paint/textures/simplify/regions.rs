//! Cuts a texture into regions of one colour each.

use glam::Vec4;

use super::grid::{Grid, Shape, floor};

pub struct Regions {
    /// Each texel's index in `colors`.
    pub labels: Grid<u32>,
    /// Each region's mean colour, with its area in `w`.
    pub colors: Vec<Vec4>,
}

/// What a region must be worth to stay. Its worth is its area times the square of its contrast with
/// the neighbour that it is most like, so a small thing stays if it stands out.
#[derive(Clone, Copy)]
pub struct Prices {
    /// The price of each texel's length of border.
    pub border: f32,
    pub region: f32,
    /// A region with this much contrast stays however small it is.
    pub free_contrast: f32,
}

/// Sets of numbers that can be joined. The least number of a set stands for it.
struct Sets(Vec<u32>);

impl Sets {
    #[inline]
    fn root(&mut self, mut at: u32) -> u32 {
        while self.0[at as usize] != at {
            self.0[at as usize] = self.0[self.0[at as usize] as usize];
            at = self.0[at as usize];
        }
        at
    }

    #[inline]
    fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// Numbers the sets from zero. Gives each member's number, and the count of sets.
    fn numbered(self) -> (Vec<u32>, usize) {
        let (mut numbers, mut count) = (self.0, 0);
        for at in 0..numbers.len() {
            let parent = numbers[at] as usize;
            numbers[at] = if parent == at { count } else { numbers[parent] };
            count += u32::from(parent == at);
        }
        (numbers, count as usize)
    }
}

/// Calls `visit` with the indices of every two texels that are side by side.
#[inline]
fn each_pair(shape: Shape, mut visit: impl FnMut(usize, usize)) {
    let [columns, rows] = shape.offsets(1);
    for row in rows[1..].windows(2) {
        for column in columns[1..].windows(2) {
            visit(row[0] + column[0], row[0] + column[1]);
            visit(row[0] + column[0], row[1] + column[0]);
        }
    }
}

/// The mean colour and the area of each of `count` sets, from each part's set, colour and area.
fn means(count: usize, sets: &[u32], parts: impl Iterator<Item = Vec4>) -> Vec<Vec4> {
    // A running mean keeps a flat colour exact, where a sum would be rounded.
    let mut means = vec![Vec4::ZERO; count];
    for (&set, part) in sets.iter().zip(parts) {
        let mean = &mut means[set as usize];
        let area = mean.w + part.w;
        *mean = (*mean + (part - *mean) * (part.w / area)).with_w(area);
    }
    means
}

impl Regions {
    /// The connected areas whose colours round to the same multiples of `step`, counted from `mean`.
    pub fn of(image: &Grid<Vec4>, mean: Vec4, step: f32) -> Self {
        let levels = image.map(|color| {
            let level = (color - mean) / step + 0.5;
            floor(level.x) + (floor(level.y) << 10) + (floor(level.z) << 20)
        });
        let mut sets = Sets((0..image.shape.area() as u32).collect());
        each_pair(image.shape, |a, b| {
            if levels.values[a] == levels.values[b] {
                sets.join(a as u32, b as u32);
            }
        });
        let (labels, count) = sets.numbered();
        let colors = means(count, &labels, image.values.iter().map(|color| color.with_w(1.0)));
        Self { labels: Grid { shape: image.shape, values: labels }, colors }
    }

    /// Gives each region that is not worth its price to the neighbour that it is most like.
    pub fn merge(&mut self, prices: Prices) {
        let mut borders = Vec::new();
        each_pair(self.labels.shape, |a, b| {
            let pair = [self.labels.values[a], self.labels.values[b]];
            if pair[0] != pair[1] {
                borders.push(pair);
            }
        });
        let mut merged: Vec<u32> = (0..self.colors.len() as u32).collect();
        // The prices rise, so that the least differences go first.
        for share in [0.2, 0.5, 1.0, 1.0, 1.0] {
            let numbers = self.merge_once(
                &borders,
                Prices { border: prices.border * share, region: prices.region * share, ..prices },
            );
            merged.iter_mut().for_each(|label| *label = numbers[*label as usize]);
            borders.retain_mut(|pair| {
                *pair = [numbers[pair[0] as usize], numbers[pair[1] as usize]];
                pair[0] != pair[1]
            });
        }
        self.labels.values.iter_mut().for_each(|label| *label = merged[*label as usize]);
    }

    /// Merges the colours, and gives each old region's new number.
    fn merge_once(&mut self, borders: &[[u32; 2]], prices: Prices) -> Vec<u32> {
        #[derive(Clone, Copy)]
        struct Outline {
            length: f32,
            likest: u32,
            contrast: f32,
        }
        let none = Outline { length: 0.0, likest: 0, contrast: f32::INFINITY };
        let mut outlines = vec![none; self.colors.len()];
        for &[a, b] in borders {
            let difference = self.colors[a as usize] - self.colors[b as usize];
            let contrast = difference.with_w(0.0).length_squared();
            for (own, other) in [(a, b), (b, a)] {
                let outline = &mut outlines[own as usize];
                outline.length += 1.0;
                if contrast < outline.contrast {
                    (outline.likest, outline.contrast) = (other, contrast);
                }
            }
        }
        let mut sets = Sets((0..self.colors.len() as u32).collect());
        // Only specks merge in a chain, or a whole slope would go at once.
        let (mut has_given, mut has_taken) =
            (vec![false; outlines.len()], vec![false; outlines.len()]);
        for (own, outline) in outlines.iter().enumerate() {
            let other = outline.likest as usize;
            let worth = self.colors[own].w * outline.contrast;
            let may_give = !(has_taken[own] || has_given[other]);
            let is_cheap = worth < prices.region
                || (may_give && worth < prices.border * outline.length + prices.region);
            if is_cheap && outline.contrast < prices.free_contrast.powi(2) {
                (has_given[own], has_taken[other]) = (true, true);
                sets.join(own as u32, outline.likest);
            }
        }
        let (numbers, count) = sets.numbered();
        self.colors = means(count, &numbers, self.colors.iter().copied());
        numbers
    }
}
