//! A texture's borders stay sharp and its lines stay fine, however near it is.

use crate::harness::*;

/// The 60 pixels round a point, along a direction.
fn row(offset: Vec2, step: Vec2) -> impl Iterator<Item = Vec2> {
    (-30..30).map(move |at| Rect::WINDOW.center() + 0.5 + offset + step * at as f32)
}

/// How many pixels are neither khaki nor teal, across the border between the two.
fn border_width(picture: &Picture) -> usize {
    let reds = Vec::from_iter(row(vec2(0.0, 45.0), Vec2::X).map(|at| picture.at(at)[0]));
    let (khaki, teal) = (reds[0], reds[59]);
    assert!(teal + 30 < khaki, "{picture}: no border");
    reds.iter().filter(|&&red| red > teal + 2 && red < khaki - 2).count()
}

/// Which of the pixels across the joint have ink.
fn ink(picture: &Picture) -> Vec<usize> {
    // The pen is red, and the joint has much green.
    let is_ink = |&(_, at): &(usize, Vec2)| picture.at(at)[1] < 70;
    row(vec2(-50.0, 0.0), Vec2::Y).enumerate().filter(is_ink).map(|it| it.0).collect()
}

#[test]
fn a_magnified_border_is_a_pixel_wide() {
    for variant in variants("near_wall") {
        let picture = app("near_wall", &variant).cartoon().set("texture.lines=0").picture();
        assert!(border_width(&picture) <= 1, "{picture}: {} pixels", border_width(&picture));
        assert_eq!(ink(&picture), [0; 0], "{picture}");
    }
}

#[test]
fn a_magnified_joint_has_one_fine_line_along_its_middle() {
    for variant in variants("near_wall") {
        let picture = app("near_wall", &variant).cartoon().set("texture.lines=1").picture();
        let ink = ink(&picture);
        let is_fine = (1..=2).contains(&ink.len()) && ink.iter().all(|at| (28..32).contains(at));
        assert!(is_fine, "{picture}: ink at {ink:?}");
    }
}

#[test]
fn a_joint_has_its_line_in_a_drawing_too() {
    for variant in variants("near_wall") {
        let settings = "texture.lines=1,silhouette.color=black,paper.color=#006000,marks.darks=0";
        let picture = app("near_wall", &variant).style("hidden-line").set(settings).picture();
        assert!((1..=2).contains(&ink(&picture).len()), "{picture}: {:?}", ink(&picture));
    }
}

#[test]
fn an_unsimplified_texture_keeps_its_blur_and_gets_no_lines() {
    for variant in variants("near_wall") {
        let settings = "texture.simplify=0,texture.lines=1";
        let picture = app("near_wall", &variant).cartoon().set(settings).picture();
        assert!(border_width(&picture) > 12, "{picture}");
        assert_eq!(ink(&picture), [0; 0], "{picture}");
    }
}
