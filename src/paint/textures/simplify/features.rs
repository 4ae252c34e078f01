//! Traces a texture's main features, which are joints, cracks and strong edges, as a few long lines.

use glam::{Vec2, Vec4};

use super::filters::DIRECTIONS;
use super::grid::{Grid, Shape, floor};
use super::responses::{Features, responses, threshold};

#[derive(Clone, Copy)]
pub struct Point {
    /// The centres of texels are at whole numbers. A line may leave a texture that tiles.
    pub place: Vec2,
    /// The response here; in a finished line, how heavy the line is, from 0 to 1.
    pub weight: f32,
}

/// The lines of a texture, the strongest first.
pub fn lines(lightness: &Grid<f32>, features: Features) -> Vec<Vec<Point>> {
    let mut responses = responses(lightness, features);
    let shape = responses.shape;
    let contrast = threshold(&responses, features);
    responses.values.iter_mut().for_each(|it| *it /= contrast);
    let strengths = responses.values.iter().map(|it| it.max_element()).zip(0u32..);
    let seeds = strengths.filter(|&(strength, _)| strength > 1.0);
    // The bits of positive floats sort as the floats do.
    let mut seeds: Vec<_> =
        seeds.map(|(strength, at)| u64::from(!strength.to_bits()) << 32 | u64::from(at)).collect();
    seeds.sort_unstable();

    let side = (shape.area() as f32).sqrt();
    let shortest = 4.0 + side / 24.0;
    let longest_gap = if features == Features::Creases { 0 } else { 3 };
    let mut tracer = Tracer { taken: responses.map(|_| 0), responses, longest_gap };
    let mut lines = Vec::new();
    for at in seeds.into_iter().map(|seed| seed as u32 as usize) {
        let Some(line) = tracer.line_through(at) else { continue };
        let worth: f32 = line.iter().map(|it| it.weight.min(2.0) - 0.5).sum();
        if line.len() as f32 >= shortest
            && worth >= 0.65 * shortest
            && is_even(&line, lightness, contrast)
        {
            tracer.take(&line, Vec2::X, 4);
            lines.push((worth, line));
        }
    }
    lines.sort_by(|a, b| b.0.total_cmp(&a.0));
    // However busy the texture is, its lines must not clot.
    let mut length_left = shape.area() as f32 * (1.7 / side.sqrt());
    let fits = |line: &Vec<Point>| {
        length_left -= line.len() as f32;
        length_left > 0.0
    };
    lines
        .into_iter()
        .map(|(_, line)| line)
        .take_while(fits)
        .map(|line| as_drawn(line, shape))
        .collect()
}

/// Whether a line's feature is the same along it. A row of small letters is dark only on the whole.
fn is_even(line: &[Point], lightness: &Grid<f32>, contrast: f32) -> bool {
    let levels = Vec::from_iter(line.iter().map(|it| lightness.sample(it.place)));
    let changes: f32 = levels.windows(2).map(|it| (it[1] - it[0]).abs()).sum();
    let responses: f32 = line.iter().map(|it| it.weight * contrast).sum();
    changes < (0.4 * responses).max(0.05 * line.len() as f32)
}

struct Tracer {
    /// In multiples of the threshold.
    responses: Grid<Vec4>,
    /// A bit for each direction in which a line already runs through or beside the texel.
    taken: Grid<u8>,
    /// How many faint texels in a row a line may cross.
    longest_gap: usize,
}

/// How much each of the four directions counts for a heading.
#[inline]
fn shares(heading: Vec2) -> Vec4 {
    let (cos, sin) = (heading.x * heading.x - heading.y * heading.y, 2.0 * heading.x * heading.y);
    let shares = Vec4::new(cos, sin, -cos, -sin).max(Vec4::ZERO);
    shares * shares
}

impl Tracer {
    fn line_through(&mut self, at: usize) -> Option<Vec<Point>> {
        let (response, width) = (self.responses.values[at], self.responses.shape.size[0]);
        let direction = response.max_position();
        if self.taken.values[at] >> direction & 1 != 0 {
            return None;
        }
        let [dx, dy] = DIRECTIONS[direction];
        let heading = Vec2::new(dx as f32, dy as f32).normalize();
        let start = self.centred(Vec2::new((at % width) as f32, (at / width) as f32), heading);
        let mut line = self.follow(start, -heading);
        line.reverse();
        line.push(start);
        self.take(&line, heading, 2);
        let rest = self.follow(start, heading);
        line.extend(rest);
        self.take(&line, heading, 2);
        Some(line)
    }

    /// The point of the feature that is beside `place`.
    fn centred(&self, place: Vec2, heading: Vec2) -> Point {
        let (shares, across) = (shares(heading), heading.perp() * 0.8);
        let response = |place| self.responses.sample(place).dot(shares);
        let (left, middle, right) =
            (response(place + across), response(place), response(place - across));
        let shift = (left - right) / (left + middle + right + 1e-3);
        Point { place: place + across * shift, weight: middle }
    }

    /// Walks along a feature until it fades, closes, or joins another line.
    fn follow(&self, start: Point, mut heading: Vec2) -> Vec<Point> {
        let shape = self.taken.shape;
        let (mut points, mut place, mut gap) = (Vec::<Point>::new(), start.place, 0);
        let mut lately = start.weight;
        while gap <= self.longest_gap && points.len() < 2 * shape.longer_side() {
            let point = self.centred(place + heading, heading);
            heading = (heading + (point.place - place - heading) * 0.3).normalize();
            place = point.place;
            let (x, y) = (floor(place.x + 0.5), floor(place.y + 0.5));
            let is_outside =
                |axis: usize, at: i32| !shape.repeats[axis] && shape.wrapped(axis, at) as i32 != at;
            if is_outside(0, x) || is_outside(1, y) {
                break;
            }
            // A feature may weaken by degrees, but a sudden drop is its end.
            gap = if point.weight < (0.3 * lately).max(0.5) { gap + 1 } else { 0 };
            lately += if gap == 0 { 0.25 * (point.weight - lately) } else { 0.0 };
            points.push(point);
            let is_closed = points.len() > 4 && shape.offset(start.place, place).length() < 1.0;
            let is_taken = self.taken.at(x, y) >> shares(heading).max_position() & 1 != 0;
            if is_closed || (is_taken && points.len() > 1) {
                break;
            }
        }
        points.truncate(points.len() - gap);
        points
    }

    /// Keeps later lines from running along this one, for `reach` steps to each side.
    fn take(&mut self, line: &[Point], mut heading: Vec2, reach: i32) {
        for (at, point) in line.iter().enumerate() {
            if let Some(next) = line.get(at + 1) {
                heading = next.place - point.place;
            }
            let crossing = shares(heading).max_position() ^ 2;
            for side in (-reach..=reach).map(|step| 0.6 * step as f32) {
                let place = point.place + heading.perp() * side + 0.5;
                let at = self.taken.shape.index(floor(place.x), floor(place.y));
                self.taken.values[at] |= !(1 << crossing);
            }
        }
    }
}

/// Takes the jitter out of a line, and turns its responses into weights that taper at the ends.
fn as_drawn(mut line: Vec<Point>, shape: Shape) -> Vec<Point> {
    line.iter_mut().for_each(|point| point.weight = (0.45 + 0.25 * point.weight).min(1.0));
    for _ in 0..8 {
        let mut before = line[0];
        for at in 1..line.len() - 1 {
            let (own, after) = (line[at], line[at + 1]);
            line[at].place = (before.place + own.place + after.place) / 3.0;
            line[at].weight = (before.weight + own.weight + after.weight) / 3.0;
            before = own;
        }
    }
    let last = line.len() - 1;
    // A joint that runs right across a tiling texture meets itself, and has no ends.
    let is_closed = last > 8 && shape.offset(line[0].place, line[last].place).length() < 3.5;
    for (from_end, share) in [0.2, 0.7].into_iter().enumerate().filter(|_| !is_closed) {
        line[from_end].weight *= share;
        line[last - from_end].weight *= share;
    }
    line
}
