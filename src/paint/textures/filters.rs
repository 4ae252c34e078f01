//! Image filters that know whether a texture tiles.

use glam::Vec4;

pub struct FloatImage {
    pub size: [usize; 2],
    pub repeats: [bool; 2],
    pub texels: Vec<Vec4>,
}

impl FloatImage {
    /// The index along an axis for a coordinate that may be outside the image, which repeats or is
    /// mirrored.
    fn wrapped(&self, axis: usize, at: isize) -> usize {
        let side = self.size[axis] as isize;
        let mirrored = || at.max(-1 - at).min(2 * side - 1 - at).clamp(0, side - 1);
        (if self.repeats[axis] { at.rem_euclid(side) } else { mirrored() }) as usize
    }

    fn filled(&self, size: [usize; 2], texel: impl Fn(usize, usize) -> Vec4) -> Self {
        let mut texels = Vec::with_capacity(size[0] * size[1]);
        (0..size[1]).for_each(|y| texels.extend((0..size[0]).map(|x| texel(x, y))));
        Self { size, repeats: self.repeats, texels }
    }

    pub fn map_with(&self, other: &Self, texel: impl Fn(Vec4, Vec4) -> Vec4) -> Self {
        let texels = self.texels.iter().zip(&other.texels).map(|(&a, &b)| texel(a, b)).collect();
        Self { texels, ..*self }
    }

    /// A copy of another size, filtered bilinearly.
    pub fn resized(&self, size: [usize; 2]) -> Self {
        let [columns, rows] = [0, 1].map(|axis| {
            let taps = (0..size[axis]).map(|at| {
                let source = (at as f32 + 0.5) * self.size[axis] as f32 / size[axis] as f32 - 0.5;
                let first = source.floor();
                ([0, 1].map(|next| self.wrapped(axis, first as isize + next)), source - first)
            });
            taps.collect::<Vec<_>>()
        });
        self.filled(size, |x, y| {
            let (([left, right], across), (lines, down)) = (columns[x], rows[y]);
            let [upper, lower] = lines.map(|line| &self.texels[line * self.size[0]..]);
            upper[left]
                .lerp(upper[right], across)
                .lerp(lower[left].lerp(lower[right], across), down)
        })
    }

    /// One axis of a bilateral filter: neighbours count less the more they differ, and not at all
    /// past about twice `grain`. The last channel is left as it is.
    pub fn smoothed(&self, axis: usize, reach: usize, grain: f32) -> Self {
        let stride = [1, self.size[0]][axis];
        let around = |at: usize| {
            [-2, -1, 1, 2]
                .map(|offset| self.wrapped(axis, at as isize + offset * reach as isize) * stride)
        };
        let neighbours: Vec<_> = (0..self.size[axis]).map(around).collect();
        let falloff = 1.0 / (3.0 * (2.2 * grain).powi(2));
        self.filled(self.size, |x, y| {
            let (along, line) = if axis == 0 { (x, y * self.size[0]) } else { (y, x) };
            let centre = self.texels[y * self.size[0] + x];
            let (mut sum, mut total) = (centre, 1.0);
            for offset in neighbours[along] {
                let other = self.texels[line + offset];
                let weight = (1.0 - other.distance_squared(centre) * falloff).max(0.0).powi(2);
                (sum, total) = (sum + other * weight, total + weight);
            }
            (sum / total).with_w(centre.w)
        })
    }

    /// The mean of the first channel along four straight lines through each texel, one a channel.
    pub fn means_along_lines(&self) -> Self {
        const REACH: usize = 6;
        let [columns, rows] = [0, 1].map(|axis| {
            let indices = (0..self.size[axis] + 2 * REACH)
                .map(|at| self.wrapped(axis, at as isize - REACH as isize));
            indices.map(|at| at * [1, self.size[0]][axis]).collect::<Vec<_>>()
        });
        self.filled(self.size, |x, y| {
            let value = |dx: usize, dy: usize| self.texels[rows[y + dy] + columns[x + dx]].x;
            let taps = |i| {
                Vec4::new(value(i, REACH), value(REACH, i), value(i, i), value(i, 2 * REACH - i))
            };
            (0..=2 * REACH).map(taps).sum::<Vec4>() / (2 * REACH + 1) as f32
        })
    }
}
