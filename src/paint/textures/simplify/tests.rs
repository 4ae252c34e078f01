use std::f32::consts::TAU;

use glam::vec2;

use super::*;

const WALL: Recipe = Recipe {
    strength: 1.0,
    gain: 1.0,
    repeats: [true; 2],
    subject: Subject::Wall,
    has_lines: true,
};
const SKIN: Recipe = Recipe { subject: Subject::Skin, ..WALL };

fn image(side: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> Image {
    let pixels = (0..side * side).map(|at| pixel(at % side, at / side)).collect();
    Image { width: side, height: side, pixels }
}

fn grey(level: u8) -> [u8; 4] {
    [level, level, level, 255]
}

/// A grey that is up to 31 levels above `level`.
fn grainy(level: u8, x: usize, y: usize) -> [u8; 4] {
    grey(level + fastrand::Rng::with_seed((x * 7919 + y * 104_729) as u64).u8(..32))
}

/// The red of a pixel that is `pixel` texels wide, as the shader finds it. Texel centres are at whole
/// numbers.
fn magnified(painting: &Painting, place: Vec2, pixel: f32) -> f32 {
    let (corner, reds) = (place.floor(), painting.colors.map(|it| f32::from(it[0])));
    let cell = painting.borders.at(corner.x as i32, corner.y as i32);
    reds.sample(corner + borders::shares(cell, place - corner, pixel))
}

/// The ink on a pixel a tenth of a texel wide, from a pen two pixels wide.
fn ink(painting: &Painting, place: Vec2) -> f32 {
    let texel = place.round();
    let cell = painting.lines.as_ref().unwrap().at(texel.x as i32, texel.y as i32);
    line_cells::coverage(cell, place - texel, 0.2, 0.1)
}

fn has_lines(painting: &Painting) -> bool {
    painting.lines.as_ref().unwrap().values.iter().any(|&cell| cell != line_cells::EMPTY)
}

/// The middle of each line that a column crosses.
fn lines_across(painting: &Painting, x: f32) -> Vec<f32> {
    let steps = 0..painting.colors.shape.size[1] * 20;
    let inked = Vec::from_iter(steps.filter(|&at| ink(painting, vec2(x, at as f32 / 20.0)) > 0.3));
    inked
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| (run[0] + run[run.len() - 1]) as f32 / 40.0)
        .collect()
}

#[test]
fn grain_becomes_one_flat_colour_with_no_lines() {
    for side in [64, 256] {
        let painting = simplify(&image(side, |x, y| grainy(100, x, y)), WALL).unwrap();
        let first = painting.colors.values[0];
        assert!(first[0].abs_diff(115) <= 1, "{first:?}");
        assert!(painting.colors.values.iter().all(|&color| color == first));
        assert!(!has_lines(&painting));
    }
}

#[test]
fn a_magnified_border_is_round_and_a_pixel_wide() {
    let (centre, radius) = (vec2(31.3, 32.6), 14.0);
    let disc = image(64, |x, y| {
        let inside = radius + 0.5 - vec2(x as f32, y as f32).distance(centre);
        grainy(60 + (120.0 * inside.clamp(0.0, 1.0)) as u8, x, y)
    });
    let painting = simplify(&disc, WALL).unwrap();
    for heading in (0..60).map(|at| Vec2::from_angle(at as f32 / 60.0 * TAU)) {
        let along = |at: i32| centre + heading * (radius + at as f32 / 30.0);
        let reds = Vec::from_iter((-60..60).map(|at| magnified(&painting, along(at), 1.0 / 30.0)));
        let between = reds.iter().filter(|&&red| red > reds[119] + 10.0 && red < reds[0] - 10.0);
        assert!(between.count() <= 2, "{reds:?} towards {heading}");
        let inside = reds.iter().filter(|&&red| red > 135.0).count();
        assert!(inside.abs_diff(60) < 15, "{inside} pixels are inside towards {heading}");
    }
}

#[test]
fn a_thin_dark_feature_becomes_one_unbroken_line() {
    let crack = |x: f32| 30.0 + 5.0 * (x / 64.0 * TAU).sin();
    let wall = image(64, |x, y| {
        let is_cracked = y as f32 == crack(x as f32).round() && x != 40;
        grainy(if is_cracked { 80 } else { 150 }, x, y)
    });
    let painting = simplify(&wall, WALL).unwrap();
    for x in (0..256).map(|at| at as f32 / 4.0) {
        let found = lines_across(&painting, x);
        assert!(found.len() == 1 && (found[0] - crack(x)).abs() < 0.7, "{found:?} at {x}");
    }
}

#[test]
fn faint_joints_get_lines_whether_dark_or_pale() {
    for joint in [122, 178] {
        let bricks = image(128, |x, y| grainy(if y % 32 == 16 { joint } else { 150 }, x, y));
        let painting = simplify(&bricks, WALL).unwrap();
        for x in 0..128 {
            let rows =
                Vec::from_iter(lines_across(&painting, x as f32).into_iter().map(f32::round));
            assert_eq!(rows, [16.0, 48.0, 80.0, 112.0], "column {x} with joints of {joint}");
        }
    }
}

#[test]
fn eyes_and_teeth_of_single_texels_survive() {
    let face = image(128, |x, y| match (x, y) {
        (60 | 66, 70) => [250, 230, 40, 255],
        (61 | 63 | 65, 62) => grey(235),
        (59..68, 61..64) => grey(20),
        _ => grainy(110, x, y),
    });
    let painting = simplify(&face, SKIN).unwrap();
    let red = |x: f32, y: f32| magnified(&painting, vec2(x, y), 0.05);
    for (x, y) in [(60.0, 70.0), (66.0, 70.0), (61.0, 62.0), (63.0, 62.0), (65.0, 62.0)] {
        assert!(red(x - 0.3, y) > 220.0 && red(x + 0.3, y) > 220.0, "nothing at {x}, {y}");
        assert!(red(x + 0.7, y) < 140.0, "a smear beside {x}, {y}");
    }
}

#[test]
fn a_slanting_stroke_one_texel_wide_stays_joined() {
    for x_of in [|y: usize| y, |y: usize| 63 - y] {
        let sign = image(64, |x, y| grey(if x == x_of(y) { 20 } else { 220 }));
        let painting = simplify(&sign, WALL).unwrap();
        for y in 10..50 {
            let between = vec2((x_of(y) + x_of(y + 1)) as f32 / 2.0, y as f32 + 0.5);
            assert!(magnified(&painting, between, 0.05) < 30.0, "a gap at {between}");
            assert!(magnified(&painting, between + Vec2::X * 0.8, 0.05) > 210.0);
        }
    }
}

#[test]
fn a_row_of_small_letters_is_not_struck_through() {
    let sign = image(64, |x, y| grey(if (30..33).contains(&y) && x % 3 != 0 { 30 } else { 220 }));
    assert!(!has_lines(&simplify(&sign, WALL).unwrap()));
}

#[test]
fn an_edge_gets_a_line_on_a_wall_and_none_in_a_skin() {
    let halves = image(64, |_, y| grey(if (16..48).contains(&y) { 60 } else { 200 }));
    let found = lines_across(&simplify(&halves, WALL).unwrap(), 20.0);
    assert_eq!(Vec::from_iter(found.iter().map(|y| (2.0 * y).round())), [31.0, 95.0]);
    assert!(!has_lines(&simplify(&halves, SKIN).unwrap()));
}

#[test]
fn the_tiles_of_an_atlas_keep_their_colours() {
    let tile = |x: usize, y: usize| [(x / 16 * 70) as u8, (y / 16 * 70) as u8, 240, 255];
    let colors = simplify(&image(64, tile), WALL).unwrap().colors;
    for (x, y) in (0..16).map(|at| (at % 4 * 16 + 8, at / 4 * 16 + 8)) {
        let (found, expected) = (colors.at(x as i32, y as i32), tile(x, y));
        assert!(
            (0..3).all(|at| found[at].abs_diff(expected[at]) <= 3),
            "{found:?} for {expected:?}"
        );
    }
}

#[test]
fn a_flat_colour_and_alpha_are_kept() {
    let original = image(512, |x, _| [200, 90, 30, if x % 7 == 0 { 0 } else { 255 }]);
    let painting = simplify(&original, WALL).unwrap();
    assert!(painting.has_alpha && painting.baked(1.0) == original);
}

#[test]
fn a_baked_image_is_enlarged_and_has_its_lines_in_it() {
    let wall = image(64, |_, y| grey(if y == 20 { 100 } else { 200 }));
    let painting = simplify(&wall, WALL).unwrap();
    let column = |ink| {
        let baked = painting.baked(ink);
        Vec::from_iter((79..85).map(|y| baked.pixels[y * baked.width + 100][0]))
    };
    assert!(
        column(0.0).iter().zip([200, 100, 100, 100, 100, 200]).all(|(a, b)| a.abs_diff(b) <= 3)
    );
    let inked = column(1.0);
    assert!(inked[2].max(inked[3]) < 40 && inked[1].min(inked[4]) > 90, "{inked:?}");
}

#[test]
fn any_shape_of_texture_is_painted_unless_it_is_tiny() {
    for (width, height) in [(16, 16), (17, 4096), (1000, 16), (15, 64)] {
        let pixels = (0..width * height).map(|at| grainy((at / 5 % 3 * 90) as u8, at, 0)).collect();
        let image = Image { width, height, pixels };
        for repeats in [[true; 2], [false; 2]] {
            let baked = simplify(&image, Recipe { repeats, ..WALL }).map(|it| it.baked(1.0));
            assert_eq!(baked.is_some(), width >= TINY);
        }
    }
}
