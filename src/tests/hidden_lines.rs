//! Lines that walls hide.

use glam::{Vec2, Vec3};
use proptest::prelude::*;

use crate::gl;
use crate::gl::table::Op;
use crate::lines::extract::LineSet;
use crate::os::Yielder;
use crate::record::Stream;
use crate::samples::{cube, empty_scene, polygon, read};
use crate::style::Style;

/// Two panels in the plane `z = 0`, 8 from the eye, with a slit of one pixel between them.
const PANELS: [[Vec2; 2]; 2] =
    [[Vec2::new(-3.0, -2.0), Vec2::new(-0.01, 2.0)], [Vec2::new(0.01, -2.0), Vec2::new(3.0, 2.0)]];

/// The ends of a cube's lines: all of them, and those that are kept for the window. The cube is
/// drawn first, so it is never left out as a whole.
fn lines(
    position: Vec3,
    settings: &str,
    prepare: impl Fn(&mut Stream),
    finish: impl Fn(&mut Stream),
) -> [Vec<[Vec3; 2]>; 2] {
    let mut stream = empty_scene();
    prepare(&mut stream);
    stream.call(Op::PushMatrix, &[]).call(Op::Translatef, &position.as_dvec3().to_array());
    cube().iter().for_each(|face| polygon(&mut stream, &face.map(|corner| corner * 0.4)));
    stream.call(Op::PopMatrix, &[]);
    for [low, high] in PANELS {
        let corners = [low, low.with_x(high.x), high, low.with_y(high.y)];
        polygon(&mut stream, &corners.map(|corner| corner.extend(0.0)));
    }
    finish(&mut stream);
    let (frame, style) = (read(&stream), Style::parse("", settings).0);
    let (view, mut shown) = (&frame.views[0], LineSet::default());
    shown.find_for_window(view, 0, &style, &mut Yielder::default());
    [LineSet::all(view, 0, &style), shown]
        .map(|set| set.lines.iter().filter(|it| it.metrics.object == 0).map(|it| it.ends).collect())
}

proptest! {
    #[test]
    fn a_line_is_left_out_unless_it_shows_past_the_wall_or_through_a_slit(
        position in [-3.5..3.5f32, -3.0..3.0, -3.0..0.5],
    ) {
        let [all, shown] = lines(Vec3::from_array(position), "", |_| (), |_| ());
        for ends in all {
            let is_behind = |depth: f32, margin: f32| {
                let on_wall = ends.map(|end| end.truncate() * 8.0 / -end.z);
                let contains = |[low, high]: &[Vec2; 2]| {
                    on_wall.iter().all(|at| at.cmpgt(low + margin).all() && at.cmplt(high - margin).all())
                };
                ends.iter().all(|end| -end.z > 8.0 + depth) && PANELS.iter().any(contains)
            };
            let is_shown = shown.contains(&ends);
            prop_assert!(is_shown || is_behind(0.2, -1e-3));
            prop_assert!(!is_shown || !is_behind(0.4, 1e-3));
        }
    }
}

#[test]
fn lines_stay_where_the_wall_may_not_hide_them_or_the_style_needs_them() {
    let stay = |settings, prepare: fn(&mut Stream), finish: fn(&mut Stream)| {
        let [all, shown] = lines(Vec3::new(1.5, 0.0, -2.0), settings, prepare, finish);
        assert!(!all.is_empty() && (shown.is_empty() || shown == all));
        shown == all
    };
    assert!(!stay("", |_| (), |_| ()));
    for settings in ["lines.fade=0.5", "lines.technique=strokes,lines.hidden=dashed"] {
        assert!(stay(settings, |_| (), |_| ()), "{settings}");
    }
    assert!(stay("", |it| _ = it.call(Op::DepthFunc, &[gl::GREATER.into()]), |_| ()));
    assert!(stay("", |it| _ = it.call(Op::Enable, &[gl::POLYGON_OFFSET_FILL.into()]), |_| ()));
    let punch_hole = |stream: &mut Stream| {
        stream.call(Op::DepthFunc, &[gl::ALWAYS.into()]);
        polygon(stream, &[Vec3::ZERO, Vec3::X, Vec3::Y].map(|it| it * 9.0 - Vec3::Z * 30.0));
    };
    assert!(stay("", |_| (), punch_hole));
}
