//! Cutting a segment by planes.

/// The part of a segment that is left, as fractions of its length.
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

    pub fn remainder(self) -> Option<[f32; 2]> {
        (self.0[0] < self.0[1]).then_some(self.0)
    }
}
