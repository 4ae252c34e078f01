//! Cutting a segment or a polygon by planes.

/// The part of a segment that is left after cuts, as a range of t.
pub struct Interval([f32; 2]);

impl Interval {
    pub const WHOLE: Self = Self([0.0, 1.0]);

    /// Keeps the part where a linear function, with these values at the ends, is not negative.
    #[inline]
    pub fn cut(&mut self, at_start: f32, at_end: f32) {
        let [from, to] = &mut self.0;
        match (at_start < 0.0, at_end < 0.0) {
            (true, true) => *to = 0.0,
            (true, false) => *from = from.max(at_start / (at_start - at_end)),
            (false, true) => *to = to.min(at_start / (at_start - at_end)),
            (false, false) => {}
        }
    }

    #[inline]
    pub fn remainder(self) -> Option<[f32; 2]> {
        (self.0[0] < self.0[1]).then_some(self.0)
    }

    /// The ranges between 0 and 1 that `parts` leave uncovered, in order. A gap no longer than
    /// `tolerance` is left out.
    pub fn gaps(mut parts: Vec<[f32; 2]>, tolerance: f32) -> impl Iterator<Item = [f32; 2]> {
        parts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut reached = 0.0;
        parts.into_iter().chain([[1.0; 2]]).filter_map(move |[start, end]| {
            let gap = [reached, start];
            reached = end.max(reached);
            (gap[1] - gap[0] > tolerance).then_some(gap)
        })
    }
}

/// Keeps the part of a convex polygon where the linear function `distance` is not negative.
pub fn clip_polygon<T: Copy>(
    corners: &[T],
    distance: impl Fn(&T) -> f32,
    lerp: impl Fn(T, T, f32) -> T,
) -> Vec<T> {
    let mut kept = Vec::new();
    for (start, end) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (from, to) = (distance(start), distance(end));
        kept.extend((from >= 0.0).then_some(*start));
        if (from >= 0.0) != (to >= 0.0) {
            kept.push(lerp(*start, *end, from / (from - to)));
        }
    }
    kept
}
