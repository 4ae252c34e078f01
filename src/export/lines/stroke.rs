//! Strokes of one width, which is all that a pen can draw.

use glam::{Vec2, Vec3, Vec3Swizzles};

/// A line that the style thins to fewer pixels than this is left out.
pub const THINNEST: f32 = 0.2;
/// A line is cut in two where its width has changed by this factor.
const WIDTH_STEP: f32 = 1.35;

#[derive(Clone, Debug)]
pub struct Stroke {
    /// At least two points. A loop's last point repeats its first.
    pub points: Vec<Vec2>,
    pub width: f32,
}

/// Cuts a line whose width varies into strokes that meet end to end. A point's z is its width.
pub fn even_strokes(mut points: &[Vec3]) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    while points.len() > 1 {
        let (mut least, mut most, mut length, mut area) = (f32::MAX, 0.0, 0.0, 0.0);
        let fits = |pair: &&[Vec3]| {
            let (width, step) =
                (pair[0].z.midpoint(pair[1].z), pair[0].xy().distance(pair[1].xy()));
            (least, most) = (width.min(least), width.max(most));
            let is_alike = most <= (least * WIDTH_STEP).max(THINNEST);
            if is_alike {
                (length, area) = (length + step, area + step * width);
            }
            is_alike
        };
        let count = points.windows(2).take_while(fits).count().max(1);
        if area / length >= THINNEST {
            let places = points[..=count].iter().map(|it| it.xy());
            strokes.push(Stroke { points: places.collect(), width: area / length });
        }
        points = &points[count..];
    }
    strokes
}

#[test]
fn a_swelling_line_keeps_its_ink_and_has_no_gap() {
    let points =
        Vec::from_iter((0..=100u8).map(f32::from).map(|x| Vec3::new(x, 0.0, 0.5 + x / 50.0)));
    let strokes = even_strokes(&points);
    assert!((4..8).contains(&strokes.len()), "{strokes:?}");
    assert!(strokes.windows(2).all(|it| it[0].points.last() == it[1].points.first()));
    let ink: f32 = strokes.iter().map(|it| it.width * (it.points.len() - 1) as f32).sum();
    assert!((ink - 150.0).abs() < 0.01);
}
