//! From loose segments to a plotter's strokes.

use glam::{Vec3, vec2};
use proptest::prelude::*;

use super::*;
use crate::export::subpasses::{ExportedSubpass, Subpasses};
use crate::fixed_function::classify;
use crate::gl::{self, Capabilities};
use crate::lines::extract::LineKind;
use crate::scene::Clears;
use crate::state::State;

const WINDOW: Rect = Rect { x: 0, y: 0, width: 100, height: 100 };

fn segment(ends: [Vec2; 2], kind: LineKind, width: f32) -> PenSegment {
    PenSegment {
        ends,
        width,
        pen: ExportPen { kind: kind.into(), color: Vec3::ZERO, opacity: 1.0 },
    }
}

fn ridge(start: Vec2, end: Vec2) -> PenSegment {
    segment([start, end], LineKind::Ridge, 1.0)
}

fn strokes_of(segments: Vec<PenSegment>) -> Vec<Stroke> {
    let pens = routed(joined(segments, true), Vec2::splat(100.0));
    pens.into_iter().flat_map(|it| it.strokes).collect()
}

/// Each input is a subpass: the columns that it draws, and how many depth clears precede it. Each
/// subpass has a line across the window, below the top by ten times its number.
fn strokes_of_subpasses(inputs: &[(std::ops::Range<usize>, u64)]) -> Vec<Vec<Vec2>> {
    let raster = classify::raster_state(&State::new(Capabilities::MINIMAL, WINDOW, gl::BACK));
    let (mut subpasses, mut depths, mut clears) = (Subpasses::default(), vec![1.0; 100 * 100], 0);
    for (number, (columns, depth_clears)) in (1u8..).zip(inputs) {
        if std::mem::replace(&mut clears, *depth_clears) != *depth_clears {
            depths.fill(1.0);
        }
        depths.chunks_mut(100).for_each(|row| row[columns.clone()].fill(0.5 / f32::from(number)));
        let mut subpass =
            ExportedSubpass::new(raster.clone(), WINDOW, Clears { color: 0, depth: clears });
        let y = 100.0 - 10.0 * f32::from(number);
        subpass.segments = Some(vec![ridge(vec2(-50.0, y), vec2(150.0, y))]);
        subpasses.add(subpass, Some(&depths), 1.0);
    }
    let mut all: Vec<_> = strokes_of(shown_segments(&subpasses.of_scene(), WINDOW).unwrap());
    all.iter_mut().for_each(|it| it.points.sort_by(|a, b| a.x.total_cmp(&b.x)));
    all.sort_by_key(|it| (-it.points[0].y as i32, it.points[0].x as i32));
    all.iter().map(|it| it.points.iter().map(|point| point.round()).collect()).collect()
}

fn row(from: f32, to: f32, y: f32) -> Vec<Vec2> {
    vec![vec2(from, y), vec2(to, y)]
}

#[test]
fn lines_end_at_the_picture_and_under_a_later_subpass() {
    for depth_clears in [0, 1] {
        assert_eq!(
            strokes_of_subpasses(&[(0..100, 0), (40..60, depth_clears)]),
            [row(0.0, 40.0, 90.0), row(60.0, 100.0, 90.0), row(0.0, 100.0, 80.0)]
        );
    }
}

#[test]
fn a_view_that_is_mostly_drawn_over_after_a_clear_is_left_out() {
    assert_eq!(strokes_of_subpasses(&[(0..100, 0), (0..80, 1)]), [row(0.0, 100.0, 80.0)]);
    assert_eq!(strokes_of_subpasses(&[(0..100, 0), (0..80, 0)])[0], row(80.0, 100.0, 90.0));
}

#[test]
fn of_lines_on_top_of_each_other_the_wider_is_drawn() {
    let outline = segment([vec2(30.0, 50.2), vec2(90.0, 50.2)], LineKind::Silhouette, 2.0);
    let crease = ridge(vec2(60.0, 50.0), vec2(10.0, 50.0));
    let all = strokes_of(vec![crease, outline, crease, outline]);
    let found: Vec<_> = all.iter().map(|it| (it.length().round(), it.width)).collect();
    assert_eq!(found, [(20.0, 1.0), (60.0, 2.0)]);
}

#[test]
fn a_line_that_nearly_ends_on_another_ends_on_it() {
    for end in [48.8, 51.2] {
        let bar = ridge(vec2(50.0, 10.0), vec2(50.0, 90.0));
        let all = strokes_of(vec![bar, ridge(vec2(20.0, 40.0), vec2(end, 40.0))]);
        assert!(all.iter().any(|stroke| (stroke.length() - 30.0).abs() < 1e-3));
    }
}

proptest! {
    #[test]
    fn no_stroke_has_a_point_that_is_no_corner(
        turns in proptest::collection::vec((-0.3f32..0.3, 0.5f32..2.5), 2..30), is_loop: bool,
    ) {
        let (mut at, mut heading, mut segments) = (Vec2::splat(500.0), 0.0, Vec::new());
        for (turn, length) in turns {
            heading += turn;
            segments.push(ridge(at, at + Vec2::from_angle(heading) * length));
            at += Vec2::from_angle(heading) * length;
        }
        let across = Vec2::from_angle(heading).perp() * 20.0;
        let short_of_the_end = at - Vec2::from_angle(heading);
        segments.push(match is_loop {
            true => ridge(at, segments[0].ends[0]),
            false => ridge(short_of_the_end - across, short_of_the_end + across),
        });
        for stroke in joined(segments, true).into_iter().flat_map(|it| it.strokes) {
            for run in stroke.points.windows(3) {
                let nearest = crate::math::nearest_on_segment(run[1], [run[0], run[2]]);
                prop_assert!(run[1].distance(nearest) > 0.025, "{run:?}");
            }
        }
    }

    #[test]
    fn pieces_of_a_square_in_any_order_are_one_loop_of_four_corners(
        order in Just(Vec::from_iter(0..40u8)).prop_shuffle(), turned in any::<[bool; 7]>(),
    ) {
        let corners = [(10.0, 10.0), (90.0, 10.0), (90.0, 90.0), (10.0, 90.0)].map(Vec2::from);
        let piece = |at: u8| {
            let (start, end) = (corners[usize::from(at / 10)], corners[usize::from(at / 10 + 1) % 4]);
            let [a, b] = [0, 1].map(|next| start.lerp(end, f32::from(at % 10 + next) / 10.0));
            if turned[usize::from(at % 7)] { ridge(b, a) } else { ridge(a, b) }
        };
        let all = strokes_of(order.into_iter().map(piece).collect());
        prop_assert!(matches!(&all[..], [only] if only.is_closed() && only.points.len() == 5));
        prop_assert!((all[0].length() - 320.0).abs() < 0.01);
    }

    #[test]
    fn hatching_in_any_order_is_drawn_to_and_fro(order in Just(Vec::from_iter(1..20u8)).prop_shuffle()) {
        let line = |at: u8| ridge(vec2(10.0, f32::from(at) * 5.0), vec2(90.0, f32::from(at) * 5.0));
        let all = strokes_of(order.into_iter().map(line).collect());
        let travel: f32 = all.windows(2).map(|pair| pair[0].points[1].distance(pair[1].points[0])).sum();
        prop_assert_eq!((all.len(), travel), (19, 90.0));
    }
}
