//! A value for each texel of a texture that may tile.

use std::ops::{Add, Mul};

use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub size: [usize; 2],
    pub repeats: [bool; 2],
}

#[derive(Clone)]
pub struct Grid<T> {
    pub shape: Shape,
    pub values: Vec<T>,
}

impl Shape {
    pub fn area(self) -> usize {
        self.size[0] * self.size[1]
    }

    pub fn longer_side(self) -> usize {
        self.size[0].max(self.size[1])
    }

    pub fn scaled(self, factor: usize) -> Self {
        Self { size: self.size.map(|side| side * factor), ..self }
    }

    /// The place along an axis for a coordinate that may be outside the grid, which repeats or is
    /// clamped.
    #[inline]
    pub fn wrapped(self, axis: usize, at: i32) -> usize {
        let side = self.size[axis] as i32;
        (match at {
            _ if at >= 0 && at < side => at,
            _ if self.repeats[axis] => at.rem_euclid(side),
            _ => at.clamp(0, side - 1),
        }) as usize
    }

    #[inline]
    pub fn index(self, x: i32, y: i32) -> usize {
        self.wrapped(1, y) * self.size[0] + self.wrapped(0, x)
    }

    /// The shortest way from one place to another.
    #[inline]
    pub fn offset(self, from: Vec2, to: Vec2) -> Vec2 {
        let along = |axis: usize| {
            let (offset, side) = (to[axis] - from[axis], self.size[axis] as f32);
            let turns = if self.repeats[axis] { floor(offset / side + 0.5) } else { 0 };
            offset - turns as f32 * side
        };
        Vec2::new(along(0), along(1))
    }

    /// What each column and each row adds to an index, from `margin` before the first to `margin`
    /// after the last.
    pub fn offsets(self, margin: usize) -> [Vec<usize>; 2] {
        [(0, 1), (1, self.size[0])].map(|(axis, stride)| {
            let places = -(margin as i32)..(self.size[axis] + margin) as i32;
            places.map(|at| self.wrapped(axis, at) * stride).collect()
        })
    }

    #[inline]
    pub fn filled<T>(self, mut value: impl FnMut(usize, usize) -> T) -> Grid<T> {
        let mut values = Vec::with_capacity(self.area());
        (0..self.size[1]).for_each(|y| values.extend((0..self.size[0]).map(|x| value(x, y))));
        Grid { shape: self, values }
    }
}

/// Rounds down. Without SSE4, `f32::floor` is a call into the C library.
#[inline]
pub fn floor(value: f32) -> i32 {
    let whole = value as i32;
    whole - i32::from(value < whole as f32)
}

impl<T: Copy> Grid<T> {
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> T {
        self.values[self.shape.index(x, y)]
    }

    pub fn map<U>(&self, value: impl Fn(T) -> U) -> Grid<U> {
        Grid { shape: self.shape, values: self.values.iter().map(|&it| value(it)).collect() }
    }
}

impl<T: Copy + Add<Output = T> + Mul<f32, Output = T>> Grid<T> {
    /// Filters bilinearly. The centres of texels are at whole numbers.
    #[inline]
    pub fn sample(&self, place: Vec2) -> T {
        let (x, y) = (floor(place.x), floor(place.y));
        let (across, up) = (place.x - x as f32, place.y - y as f32);
        let row = |y| self.at(x, y) * (1.0 - across) + self.at(x + 1, y) * across;
        row(y) * (1.0 - up) + row(y + 1) * up
    }

    /// A copy of another size, filtered bilinearly.
    pub fn resized(&self, size: [usize; 2]) -> Self {
        let [columns, rows] = [(0, 1), (1, self.shape.size[0])].map(|(axis, stride)| {
            let taps = (0..size[axis]).map(|at| {
                let place = (at as f32 + 0.5) * self.shape.size[axis] as f32 / size[axis] as f32;
                let first = floor(place - 0.5);
                let offsets = [first, first + 1].map(|it| self.shape.wrapped(axis, it) * stride);
                (offsets, place - 0.5 - first as f32)
            });
            taps.collect::<Vec<_>>()
        });
        Shape { size, ..self.shape }.filled(|x, y| {
            let (([left, right], across), ([lower, upper], up)) = (columns[x], rows[y]);
            let row = |row: usize| {
                self.values[row + left] * (1.0 - across) + self.values[row + right] * across
            };
            row(lower) * (1.0 - up) + row(upper) * up
        })
    }

    /// Halves the grid until it has no side longer than `longest`.
    pub fn within(mut self, longest: usize) -> Self {
        while self.shape.longer_side() > longest {
            self = self.resized(self.shape.size.map(|side| side.div_ceil(2)));
        }
        self
    }
}
