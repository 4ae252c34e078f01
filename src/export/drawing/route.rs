//! Orders strokes so that the pen has little way to go between them.

use glam::{IVec2, Vec2};
use rustc_hash::FxHashMap;

use super::Stroke;

/// Orders strokes greedily: the pen goes to the nearest point where a stroke can start, which is
/// either end, or any point of a loop. `pen_position` is updated to the end of the last stroke.
pub fn ordered(strokes: Vec<Stroke>, pen_position: &mut Vec2, picture: Vec2) -> Vec<Stroke> {
    let mut starts = Starts::new(&strokes, picture);
    let mut waiting: Vec<_> = strokes.into_iter().map(Some).collect();
    let mut route = Vec::with_capacity(waiting.len());
    while route.len() < waiting.len()
        && let Some(start) = starts.nearest(*pen_position, |stroke| waiting[stroke].is_some())
        && let Some(mut stroke) = waiting[start.stroke].take()
    {
        if stroke.is_closed() {
            stroke.start_at(start.point);
        } else if start.point > 0 {
            stroke.points.reverse();
        }
        *pen_position = stroke.points[stroke.points.len() - 1];
        route.push(stroke);
    }
    route
}

#[derive(Clone, Copy)]
struct StrokeStart {
    position: Vec2,
    stroke: usize,
    point: usize,
}

struct Starts {
    cells: FxHashMap<IVec2, Vec<StrokeStart>>,
    /// The side of a cell, in pixels.
    side: f32,
    /// How many cells span the picture's longer side.
    across: i32,
}

impl Starts {
    fn new(strokes: &[Stroke], picture: Vec2) -> Self {
        let across = (strokes.len() as f32).sqrt().ceil().max(1.0);
        let side = picture.max_element() / across;
        let mut cells = FxHashMap::<_, Vec<_>>::default();
        for (index, stroke) in strokes.iter().enumerate() {
            let last = stroke.points.len() - 1;
            let points = if stroke.is_closed() { (0..last).collect() } else { vec![0, last] };
            for point in points {
                let start = StrokeStart { position: stroke.points[point], stroke: index, point };
                cells.entry((start.position / side).as_ivec2()).or_default().push(start);
            }
        }
        Self { cells, side, across: across as i32 }
    }

    /// The nearest start of a stroke that is yet to be drawn, found in ever wider rings of cells.
    fn nearest(
        &mut self,
        pen_position: Vec2,
        is_waiting: impl Fn(usize) -> bool,
    ) -> Option<StrokeStart> {
        let (pen_cell, mut best) = ((pen_position / self.side).as_ivec2(), None::<StrokeStart>);
        let distance = |start: StrokeStart| start.position.distance(pen_position);
        for ring in 0..=self.across + 1 {
            if best.is_some_and(|best| distance(best) <= (ring - 1) as f32 * self.side) {
                break;
            }
            let ring_cells =
                (-ring..=ring).flat_map(|at| [(at, -ring), (at, ring), (-ring, at), (ring, at)]);
            for offset in ring_cells {
                let Some(cell) = self.cells.get_mut(&(pen_cell + IVec2::from(offset))) else {
                    continue;
                };
                cell.retain(|start| is_waiting(start.stroke));
                let candidates = best.into_iter().chain(cell.iter().copied());
                best = candidates.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            }
        }
        best
    }
}
