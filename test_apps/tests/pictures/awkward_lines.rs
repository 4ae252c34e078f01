//! Lines where surfaces cross, and none where there is only a seam, a letter or a hidden edge.

use crate::harness::*;

#[test]
fn a_sphere_that_is_sunk_in_a_plane_has_a_closed_outline() {
    for variant in ["half_sunk", "deeply_sunk"] {
        for technique in ["faces", "strokes"] {
            let lined = app("awkward_lines", variant).cartoon();
            let picture = lined.set(&format!("lines.technique={technique}")).picture();
            picture.assert_enclosed(&[Pen::Silhouette, Pen::Border], Rect::WINDOW.center(), 80.0);
        }
    }
}

#[test]
fn every_preset_draws_the_line_where_a_sphere_enters_a_plane() {
    // The nearest point of the sphere's equator.
    let view = View::from_distance(7.0).with_model(Mat4::from_rotation_x(0.9));
    let waterline = view.pixel(Vec3::Z);
    for preset in styled_presets() {
        let [with, without] = ["true", "false"].map(|it| {
            let lined = app("awkward_lines", "half_sunk").style(&preset);
            lined.set(&format!("lines.crossings={it}")).picture()
        });
        let changed = with.differences(&without, Rect::WINDOW, 20);
        assert!(changed.iter().any(|it| it.distance(waterline) < 4.0), "{with}");
    }
}

#[test]
fn image_lines_ink_neither_the_seams_of_a_tile_nor_letters() {
    for variant in ["tile", "letters"] {
        let picture =
            app("awkward_lines", variant).cartoon().set("lines.technique=image").picture();
        picture.assert_no_ink(&Pen::ALL);
    }
}

#[test]
fn image_lines_leave_no_specks_on_a_smooth_mesh() {
    let settings = "lines.technique=image,image.angle=20";
    let picture = app("sphere", "near").cartoon().set(settings).picture();
    let is_on_rim = |it: Vec2| it.distance(Rect::WINDOW.center()) > Sphere::NEAR.radius() - 5.0;
    picture.assert_ink_only_where(&Pen::ALL, is_on_rim);
}

#[test]
fn a_stroke_does_not_show_through_a_stick_just_before_it() {
    let picture = app("awkward_lines", "stick").cartoon().set("lines.technique=strokes").picture();
    let rim = Rect::WINDOW.center() + Vec2::X * Sphere::NEAR.radius();
    assert!(picture.ink_near(&[Pen::Silhouette], rim + vec2(-3.0, 22.0)) > 0.5, "{picture}");
    picture.assert_ink_only_where(&[Pen::Silhouette], |it| it.distance(rim) > 8.0);
}

#[test]
fn a_model_is_outlined_more_heavily_than_its_preset_says_but_not_than_a_user_does() {
    let area = |settings| {
        app("sphere", "near").cartoon().set(settings).picture().ink_area(Pen::Silhouette)
    };
    let (plain, given) = (area("silhouette.emphasis=1"), area("silhouette.width=2.5"));
    assert!((area("silhouette.emphasis=1.6") / plain - 1.6).abs() < 0.1 && given == plain);
}
