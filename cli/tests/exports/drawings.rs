//! Checks of bare outlines in SVG files.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;

use glam::{IVec2, Vec2};

use crate::recording::Recording;
use crate::support::picture::Picture;
use crate::support::*;

/// Of the ink in each picture, the share that must lie within a pixel of the other's.
const LEAST_SHARED: f64 = 0.9;

/// rsvg-convert draws what the `ink` style does in these rows, and a plotter has little to do.
pub fn check(recording: &Recording, rows: Range<usize>) {
    let (svg, png) = (recording.outlines("ink", "lines.svg"), recording.path("lines.png"));
    succeed(isolated("rsvg-convert").args(["-b", "white", "-o"]).arg(&png).arg(&svg));
    let painted = recording.pen_lines();
    let image = image::open(png).unwrap().into_rgb8();
    assert_eq!(image.dimensions(), (painted.width as u32, painted.height as u32));
    let drawn = Picture { pixels: image.pixels().map(|pixel| pixel.0).collect(), ..painted };

    let likeness = |shift| {
        shared_ink(&drawn, &painted, &rows, shift).min(shared_ink(&painted, &drawn, &rows, -shift))
    };
    let (found, shifted) = (likeness(IVec2::ZERO), likeness(IVec2::new(3, 3)));
    println!("the pictures share {found:.3} of their ink, and {shifted:.3} if one is shifted");
    assert!(found > LEAST_SHARED, "the pictures share only {found} of their ink");
    assert!(shifted < LEAST_SHARED - 0.1, "a misplaced drawing would score {shifted}");

    let size = Vec2::new(painted.width as f32, painted.height as f32);
    check_for_plotter(&fs::read_to_string(svg).unwrap(), size);
}

/// The share of the first picture's dark pixels that have ink at or beside them in the second.
fn shared_ink(first: &Picture, second: &Picture, rows: &Range<usize>, shift: IVec2) -> f64 {
    let last = IVec2::new(first.width as i32, first.height as i32) - 1;
    let level = |picture: &Picture, at: IVec2| {
        let at = at.clamp(IVec2::ZERO, last).as_usizevec2();
        picture.at(at.x, at.y).into_iter().max().unwrap()
    };
    let rows = (0..=last.y).filter(|&y| rows.contains(&(y as usize)));
    let places = rows.flat_map(|y| (0..=last.x).map(move |x| IVec2::new(x, y)));
    let dark: Vec<_> = places.filter(|&at| level(first, at) < 100).collect();
    let is_near_ink = |&&at: &&IVec2| {
        (0..9).any(|n| level(second, at + shift + IVec2::new(n % 3, n / 3) - 1) < 200)
    };
    dark.iter().filter(is_near_ink).count() as f64 / dark.len() as f64
}

fn check_for_plotter(svg: &str, size: Vec2) {
    assert_eq!(svg.matches("fill").count(), svg.matches(r#"fill="none""#).count());
    let paths = paths_in(svg);
    let segments = || paths.iter().flat_map(|path| path.windows(2));
    for point in paths.iter().flatten() {
        assert!(point.cmpge(Vec2::ZERO).all() && point.cmple(size).all(), "{point} is outside");
    }
    for run in paths.iter().flat_map(|path| path.windows(3)) {
        let aside = (run[2] - run[0]).normalize_or_zero().perp_dot(run[1] - run[0]).abs();
        let goes_on = (run[1] - run[0]).dot(run[2] - run[1]) > 0.0;
        assert!(aside > 0.01 || !goes_on, "{run:?} is straight");
    }

    let drawn: f32 = segments().map(|pair| pair[0].distance(pair[1])).sum();
    let travel: f32 = paths.windows(2).map(|two| two[0].last().unwrap().distance(two[1][0])).sum();
    let doubled = doubled_length(segments());
    println!(
        "{} paths draw {drawn:.0} pixels, {doubled:.0} twice, and travel {travel:.0}",
        paths.len()
    );
    assert!(doubled < 0.01 * drawn && travel < 1.5 * drawn);
    assert!(paths.len() * 3 < segments().count() * 2, "{} paths are too many", paths.len());
}

/// The points of each path, with a few along each of its curves.
pub fn paths_in(svg: &str) -> Vec<Vec<Vec2>> {
    svg.split(r#"<path d=""#).skip(1).map(|it| points(it.split_once('"').unwrap().0)).collect()
}

fn points(data: &str) -> Vec<Vec2> {
    let mut points = Vec::<Vec2>::new();
    for numbers in data.trim_end_matches(" Z").split(['M', 'L', 'C']).skip(1) {
        let numbers =
            Vec::from_iter(numbers.split_whitespace().map(|it| it.parse::<f32>().unwrap()));
        match Vec::from_iter(numbers.chunks(2).map(Vec2::from_slice))[..] {
            [b, c, d] => {
                let a = points[points.len() - 1];
                let at = |t| {
                    a.lerp(b, t).lerp(b.lerp(c, t), t).lerp(b.lerp(c, t).lerp(c.lerp(d, t), t), t)
                };
                points.extend([0.25, 0.5, 0.75, 1.0].map(at));
            }
            ref others => points.extend(others),
        }
    }
    points.extend(data.ends_with('Z').then_some(points[0]));
    points
}

/// About how far the pen goes through places where it has been, and in the same line.
pub fn doubled_length<'a>(segments: impl Iterator<Item = &'a [Vec2]>) -> f32 {
    const STEP: f32 = 0.25;
    let (mut visited, mut doubled) = (HashMap::new(), 0.0);
    for (number, pair) in segments.enumerate() {
        let (along, length) = (pair[1] - pair[0]).normalize_and_length();
        for step in 2..((length / STEP) as u32).saturating_sub(1) {
            let cell = (pair[0] / STEP + along * step as f32).as_ivec2();
            let (first, direction) = *visited.entry(cell).or_insert((number, along));
            doubled += STEP * f32::from(first != number && direction.dot(along).abs() > 0.99);
        }
    }
    doubled
}
