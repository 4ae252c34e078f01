//! Follows the borders of regions along the sides of their pixels, and fits curves to them.
//!
//! A border is cut into *chains* where three regions meet. Both regions of a chain fit it in the same
//! direction, so they get the same curve.

use glam::{IVec2, Vec2};

use super::regions::Regions;
use crate::export::curves::Curve;
use crate::math::{simplify, smooth};
use crate::picture::{Image, color_of};

/// How many pixels simplifying may move a border by, and then fitting.
const TOLERANCES: [f32; 2] = [0.2, 0.3];
const SMOOTHING_ROUNDS: usize = 3;

/// One side of a pixel, on the way round a region that lies to the left.
#[derive(Clone, Copy, PartialEq)]
struct Side {
    pixel: IVec2,
    along: IVec2,
}

impl Side {
    fn outward(self) -> IVec2 {
        -self.along.perp()
    }

    fn corner(self, sign: i32) -> IVec2 {
        (2 * self.pixel + 1 + self.outward() + self.along * sign) / 2
    }

    fn bit(self) -> u8 {
        1 << (self.along.x.abs() + (self.along.element_sum() + 1))
    }
}

impl Regions {
    /// Each side of the picture has a label of its own beyond it, so that its corners stay sharp.
    fn label(&self, at: IVec2) -> u32 {
        let beyond = [at.x < 0, at.x >= self.size.x, at.y < 0, at.y >= self.size.y];
        match beyond.into_iter().position(|it| it) {
            Some(side) => u32::MAX - side as u32,
            None => self.labels[self.index(at)],
        }
    }

    fn index(&self, at: IVec2) -> usize {
        (at.y * self.size.x + at.x) as usize
    }

    fn after(&self, side @ Side { pixel, along }: Side) -> Side {
        let is_inside = |at| self.label(at) == self.label(pixel);
        match pixel + along {
            ahead if !is_inside(ahead) => Side { pixel, along: along.perp() },
            ahead if !is_inside(ahead + side.outward()) => Side { pixel: ahead, along },
            ahead => Side { pixel: ahead + side.outward(), along: side.outward() },
        }
    }

    fn is_junction(&self, corner: IVec2) -> bool {
        let around =
            [[0, 0], [1, 0], [1, 1], [0, 1]].map(|it| self.label(corner - IVec2::from(it)));
        (0..4).filter(|&at| around[at] != around[(at + 1) % 4]).count() > 2
    }

    /// Where the border crosses from a side's pixel to the next, as their anti-aliased colours tell.
    fn crossing(&self, side: Side, image: &Image) -> Vec2 {
        let (inner, outer) = (side.pixel, side.pixel + side.outward());
        let mut reach = 0.5;
        if let Some(&other) = self.colors.get(self.label(outer) as usize) {
            let own = self.colors[self.label(inner) as usize];
            let share = |at| {
                let color = color_of(&image.pixels[self.index(at)]).truncate();
                ((color - other).dot(own - other) / own.distance_squared(other).max(1e-9))
                    .clamp(0.0, 1.0)
            };
            reach = (share(inner) + share(outer) - 0.5).clamp(0.0, 1.0);
        }
        inner.as_vec2() + 0.5 + side.outward().as_vec2() * reach
    }

    fn fitted(&self, chain: &[Side], image: &Image) -> Curve {
        let [start, end] = [chain[0].corner(-1), chain[chain.len() - 1].corner(1)];
        let mut points = Vec::from_iter(chain.iter().map(|&side| self.crossing(side, image)));
        let ends = match self.is_junction(start) {
            true => [start, end].map(|it| it.as_vec2()),
            false => [points[0].midpoint(points[points.len() - 1]); 2],
        };
        points.insert(0, ends[0]);
        points.push(ends[1]);
        let is_backwards =
            self.label(chain[0].pixel) > self.label(chain[0].pixel + chain[0].outward());
        if is_backwards {
            points.reverse();
        }
        smooth(&mut points, SMOOTHING_ROUNDS);
        let curve = Curve::fitted(&simplify(&points, |&it| it, TOLERANCES[0]), TOLERANCES[1]);
        if is_backwards { curve.reversed() } else { curve }
    }

    fn border(&self, mut sides: Vec<Side>, image: &Image) -> Curve {
        // A loop with no junction must start at the same corner for both its regions.
        let rank = |&at: &usize| {
            (!self.is_junction(sides[at].corner(-1)), sides[at].corner(-1).to_array())
        };
        let first = (0..sides.len()).min_by_key(rank).unwrap_or(0);
        sides.rotate_left(first);
        let mut chains = sides
            .chunk_by(|_, next| !self.is_junction(next.corner(-1)))
            .map(|it| self.fitted(it, image));
        let mut border = chains.next().unwrap_or_default();
        chains.for_each(|chain| border.pieces.extend(chain.pieces));
        border
    }
}

/// The closed borders of each region that passes `is_wanted`, by its label.
pub fn of(regions: &Regions, image: &Image, is_wanted: impl Fn(usize) -> bool) -> Vec<Vec<Curve>> {
    let (mut borders, mut walked) =
        (vec![Vec::new(); regions.colors.len()], vec![0u8; regions.labels.len()]);
    for (at, &label) in regions.labels.iter().enumerate().filter(|it| is_wanted(*it.1 as usize)) {
        let pixel = IVec2::new(at as i32 % regions.size.x, at as i32 / regions.size.x);
        for first in
            IVec2::AXES.into_iter().flat_map(|it| [it, -it]).map(|along| Side { pixel, along })
        {
            if walked[at] & first.bit() == 0 && regions.label(pixel + first.outward()) != label {
                let next = |&side: &Side| Some(regions.after(side)).filter(|&it| it != first);
                let sides = Vec::from_iter(std::iter::successors(Some(first), next));
                sides.iter().for_each(|side| walked[regions.index(side.pixel)] |= side.bit());
                borders[label as usize].push(regions.border(sides, image));
            }
        }
    }
    borders
}
