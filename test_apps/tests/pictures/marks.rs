//! Techniques that turn tone into marks.

use std::f32::consts::PI;

use crate::harness::*;

const PLAIN: &str = "paper.grain=0,paper.color=white,marks.color=black,marks.fill=0,marks.detail=0";

fn drawn(name: &str, variant: &str, style: &str, settings: &str) -> Picture {
    app(name, variant).style(style).set(NO_LINES).set(PLAIN).set(settings).picture()
}

fn ink(picture: &Picture, pixel: Vec2) -> f32 {
    1.0 - f32::from(picture.at(pixel)[1]) / 255.0
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Mean ink in five ranges of tone on the sphere, from dark to light.
fn ink_by_tone(picture: &Picture) -> [f32; 5] {
    let fifth = |normal: Vec3| (normal.dot(layout::LIGHT).max(0.0) * 5.0) as usize;
    std::array::from_fn(|at| {
        mean(Sphere::NEAR.surface().filter(|it| fifth(it.1) == at).map(|it| ink(picture, it.0)))
    })
}

#[test]
fn marks_darken_steadily_as_tone_falls() {
    for (style, settings) in [
        ("halftone", ""),
        ("engraving", ""),
        ("charcoal", ""),
        ("crosshatch", ""),
        ("crosshatch", "crosshatch.method=simple"),
        ("pencil", ""),
        ("pencil", "marks.anchor=screen"),
        ("pencil-curvature", ""),
    ] {
        let picture = drawn("sphere", "near", style, settings);
        let inks = ink_by_tone(&picture);
        assert!(inks.windows(2).all(|pair| pair[0] > pair[1] + 0.01), "{picture}: {inks:?}");
        assert!(inks[4] < 0.08 && inks[0] > 0.3, "{picture}: {inks:?}");
    }
}

#[test]
fn gamma_darkens_the_middle_tones() {
    let middle = |gamma| {
        ink_by_tone(&drawn(
            "sphere",
            "near",
            "halftone",
            &format!("marks.gamma={gamma},marks.darkest=1"),
        ))[2]
    };
    // The middle range has a tone of about 0.5, which is 0.56 of the way to bare paper.
    assert!((middle(1) - 0.44).abs() < 0.05, "{}", middle(1));
    assert!((middle(2) - 0.68).abs() < 0.05, "{}", middle(2));
}

#[test]
fn dots_repeat_exactly_near_and_far() {
    // A black detail map gives every tone the same darkness.
    let black = image_file("black.png", &[layout::BLACK]);
    let settings = format!("marks.detail_map={black},marks.darkest=0.3,marks.spacing=7");
    for variant in ["near", "far"] {
        let picture = drawn("sphere", variant, "halftone", &settings);
        let patch = Rect::new(140, 145, 30, 30);
        assert!(
            (mean(patch.pixels().map(|pixel| ink(&picture, pixel))) - 0.3).abs() < 0.04,
            "{picture}"
        );
        for pixel in patch.pixels() {
            picture
                .assert_color([pixel + vec2(5.0, 5.0), pixel + vec2(5.0, -5.0)], picture.at(pixel));
        }
    }
}

/// The direction of the strokes in a patch, in radians from 0 to pi, and how sharply ink changes
/// across them for each unit of ink.
fn strokes(picture: &Picture, patch: Rect) -> (f32, f32) {
    let change = |pixel: Vec2, step: Vec2| {
        let across = |shift: f32| {
            ink(picture, pixel + step + step.perp() * shift)
                - ink(picture, pixel - step + step.perp() * shift)
        };
        3.0 * across(-1.0) + 10.0 * across(0.0) + 3.0 * across(1.0)
    };
    let gradients = Vec::from_iter(
        patch.pixels().map(|pixel| vec2(change(pixel, Vec2::X), change(pixel, Vec2::Y))),
    );
    let doubled: Vec2 = gradients.iter().map(|&gradient| gradient.rotate(gradient)).sum();
    let sharpness = mean(gradients.iter().map(|it| it.length()))
        / mean(patch.pixels().map(|pixel| ink(picture, pixel)));
    ((doubled.to_angle() / 2.0 + PI / 2.0).rem_euclid(PI), sharpness)
}

#[track_caller]
fn assert_direction(picture: &Picture, expected: f32) {
    let (found, _) = strokes(picture, Rect::new(130, 130, 60, 60));
    assert!((found - expected).sin().abs() < 0.12, "{picture}: strokes at {found}, not {expected}");
}

#[test]
fn strokes_run_round_a_cylinder() {
    for (variant, tilt) in [("upright", 0.0), ("aslant", layout::TUBE_TILT)] {
        assert_direction(&drawn("cylinder", variant, "pencil-curvature", "marks.gamma=3"), tilt);
    }
}

#[test]
fn strokes_on_the_screen_keep_their_angle() {
    let settings = "marks.anchor=screen,marks.angle=120,marks.gamma=3";
    assert_direction(&drawn("cylinder", "aslant", "pencil", settings), 120f32.to_radians());
}

#[test]
fn strokes_on_an_object_are_as_fine_near_as_far() {
    let settings = "marks.gamma=10,marks.detail=1,marks.darkest=0.6";
    // The same part of the sphere, whose middle is at pixel 160.
    let [near, far] = [("near", 40), ("far", 20)].map(|(variant, side)| {
        strokes(
            &drawn("sphere", variant, "pencil", settings),
            Rect::new(160 - side, 160 - side, side, side),
        )
        .1
    });
    assert!((0.75..1.33).contains(&(near / far)), "{near} and {far}");
}

#[test]
fn simple_crosshatching_gives_each_triangle_one_level() {
    let hatched = |method: &str| {
        drawn("no_normals", "sphere", "crosshatch", &format!("crosshatch.method={method}"))
    };
    // With nothing but flat facets, the two methods are one.
    let faceted = |method: &str| hatched(&format!("{method},smooth.angle=1"));
    faceted("simple").assert_alike(&faceted("fine"));
    assert!(hatched("simple").differences(&hatched("fine"), Rect::WINDOW, 20).len() > 300);
}

#[test]
fn a_still_scene_gives_identical_frames_in_every_preset() {
    for preset in styled_presets() {
        let frames = app("still_life", "quiet").style(&preset).run().frames;
        assert!(
            frames[0].differences(&bare("still_life", "quiet"), Rect::WINDOW, 8).len() > 1000,
            "{}",
            frames[0]
        );
        frames[1..].iter().for_each(|frame| frame.assert_identical(&frames[0]));
    }
}

#[test]
fn redrawn_marks_change_only_when_their_sheet_does() {
    let frames = app("still_life", "quiet")
        .style("pencil")
        .set("marks.anchor=redrawn,marks.hold=2")
        .run()
        .frames;
    frames[1].assert_identical(&frames[0]);
    assert!(frames[2].differences(&frames[1], Rect::WINDOW, 20).len() > 5000, "{}", frames[2]);
}
