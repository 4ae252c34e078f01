//! Rectangles of pixels.

/// A rectangle in window pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl From<[i32; 4]> for Rect {
    fn from([x, y, width, height]: [i32; 4]) -> Self {
        Self { x, y, width, height }
    }
}

impl Rect {
    pub fn area(self) -> i64 {
        i64::from(self.width) * i64::from(self.height)
    }

    pub fn to_vec4(self) -> glam::Vec4 {
        glam::IVec4::new(self.x, self.y, self.width, self.height).as_vec4()
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let right = self.x.saturating_add(self.width).max(other.x.saturating_add(other.width));
        let top = self.y.saturating_add(self.height).max(other.y.saturating_add(other.height));
        Self { x, y, width: right.saturating_sub(x), height: top.saturating_sub(y) }
    }

    /// The rectangles that make up what is left when `hole` is cut out.
    pub fn without(self, hole: Option<Self>) -> Vec<Self> {
        let Some(hole) = hole.and_then(|hole| hole.intersect(self)) else { return vec![self] };
        let (left, below) = (hole.x - self.x, hole.y - self.y);
        let parts = [
            Self { height: below, ..self },
            Self { y: hole.y + hole.height, height: self.height - below - hole.height, ..self },
            Self { x: self.x, width: left, ..hole },
            Self { x: hole.x + hole.width, width: self.width - left - hole.width, ..hole },
        ];
        parts.into_iter().filter(|part| part.area() > 0).collect()
    }

    pub fn intersect(self, other: Self) -> Option<Self> {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let right = self.x.saturating_add(self.width).min(other.x.saturating_add(other.width));
        let top = self.y.saturating_add(self.height).min(other.y.saturating_add(other.height));
        (x < right && y < top).then(|| Self { x, y, width: right - x, height: top - y })
    }
}

#[test]
fn the_parts_round_a_hole_cover_the_rest_once() {
    let whole = Rect::from([0, 0, 10, 8]);
    for hole in [[2, 3, 4, 2], [-1, 6, 4, 9], [20, 0, 1, 1], [0, 0, 10, 8]].map(Rect::from) {
        let parts = whole.without(Some(hole));
        for pixel in (0..80).map(|at| Rect::from([at % 10, at / 10, 1, 1])) {
            let covers = |rect: &&Rect| rect.intersect(pixel).is_some();
            assert_eq!(parts.iter().chain([&hole]).filter(covers).count(), 1);
        }
    }
}
