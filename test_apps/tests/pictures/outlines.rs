//! The width and quality of silhouettes.

use crate::harness::*;

fn sphere(variant: &str, settings: &str) -> Picture {
    app("sphere", variant).cartoon().set(settings).picture()
}

#[track_caller]
fn assert_width(picture: &Picture, sphere: Sphere, expected: f32, tolerance: f32) {
    for probe in sphere.crossings() {
        let width = picture.run_length(Pen::Silhouette, probe);
        let is_right = (width - expected).abs() <= tolerance;
        assert!(is_right, "{picture}: {width} px wide across {probe:?}, not {expected}");
    }
}

#[test]
fn a_width_in_pixels_is_the_same_near_and_far() {
    for width in [3.0, 7.0] {
        for (variant, shape) in [("near", Sphere::NEAR), ("far", Sphere::FAR)] {
            assert_width(&sphere(variant, &format!("silhouette.width={width}")), shape, width, 0.5);
        }
    }
}

#[test]
fn a_width_in_world_units_halves_at_twice_the_distance() {
    for (variant, shape) in [("near", Sphere::NEAR), ("far", Sphere::FAR)] {
        let picture = sphere(variant, "silhouette.units=world,silhouette.width=0.1");
        assert_width(&picture, shape, 0.1 * FOCAL_LENGTH / shape.distance, 0.8);
    }
}

#[test]
fn a_width_of_zero_draws_no_outline() {
    let picture = sphere("near", "silhouette.width=0");
    picture.assert_no_ink(&Pen::ALL);
    picture.assert_color([Rect::WINDOW.center()], Tone::Normal.of(layout::GREY));
}

#[test]
fn the_outline_lies_outside_the_surface() {
    let picture = sphere("near", "silhouette.width=7");
    let outside = |point: Vec2| point.distance(Rect::WINDOW.center()) - Sphere::NEAR.radius();
    picture.assert_ink_only_where(&Pen::ALL, |point| (-1.5..7.5).contains(&outside(point)));
    let core = Rect::WINDOW.pixels().filter(|&point| (1.0..5.0).contains(&outside(point)));
    picture.assert_color(core, [255, 0, 0]);
}

#[test]
fn a_tiny_object_is_not_a_blob() {
    let thinned = cartoon("sphere", "tiny");
    let ink = thinned.ink_area(Pen::Silhouette);
    let full_ink = sphere("tiny", "lines.thinning=false").ink_area(Pen::Silhouette);
    let surface = std::f32::consts::PI * Sphere::TINY.radius().powi(2);
    assert!(full_ink > 0.8 * surface, "only {full_ink} px of ink without thinning");
    assert!(ink < 0.6 * surface, "{thinned}: {ink} px of ink on a surface of {surface}");
    let center = Rect::WINDOW.center();
    assert!(thinned.tone_at(center, layout::GREY).is_some(), "{thinned}: the middle is covered");
}

#[test]
fn lines_are_anti_aliased() {
    let picture = cartoon("cube", "culled");
    for pen in [Pen::Silhouette, Pen::Ridge] {
        let inked = picture.pixels_inked_by(&[pen]);
        let partly = inked.iter().filter(|&&point| pen.coverage(picture.at(point)) < 0.8).count();
        let all = inked.len();
        assert!(partly > all / 6, "{picture}: {partly} of {all} {pen:?} pixels are partly covered");
    }
}

#[test]
fn the_outline_of_a_sphere_has_no_gaps() {
    let reach = Sphere::NEAR.radius() + 5.0;
    cartoon("sphere", "near").assert_enclosed(&[Pen::Silhouette], Rect::WINDOW.center(), reach);
}

#[test]
fn the_outline_of_a_cube_has_no_gaps_or_spikes_at_its_corners() {
    let picture = app("cube", "culled").cartoon().set("silhouette.width=8,ridge.width=0").picture();
    let outline = Edges::of_cube().silhouettes;
    picture.assert_enclosed(&[Pen::Silhouette], Rect::WINDOW.center(), 130.0);
    let distance = |point| outline.iter().map(|edge| edge.distance(point)).fold(f32::MAX, f32::min);
    let outside = bare("cube", "culled").pixels_of(layout::WHITE);
    let core = outside.into_iter().filter(|&point| (1.0..5.0).contains(&distance(point)));
    picture.assert_color(core, [255, 0, 0]);
    picture.assert_ink_only_where(&Pen::ALL, |point| distance(point) < 11.0);
}
