//! Flat tones from GL lights, rebuilt normals and vertex colours.

use crate::harness::*;

#[track_caller]
fn assert_sphere_tones(picture: &Picture, thresholds: [f32; 2], color: impl Fn(Tone) -> Rgb) {
    // Less than two pixels from a border, where facets and rounding decide.
    let is_borderline = |light: f32| thresholds.iter().any(|limit| (light - limit).abs() < 0.02);
    for tone in Tone::ALL {
        let pixels = Sphere::NEAR.surface().filter_map(|(pixel, normal)| {
            let light = normal.dot(layout::LIGHT);
            (!is_borderline(light) && Tone::for_light(light, thresholds) == tone).then_some(pixel)
        });
        picture.assert_color(pixels, color(tone));
    }
}

#[test]
fn a_lit_sphere_changes_tone_where_the_light_crosses_the_thresholds() {
    assert_sphere_tones(&cartoon("sphere", "near"), Tone::THRESHOLDS, |tone| tone.of(layout::GREY));
}

#[test]
fn the_threshold_keys_move_the_borders() {
    let settings = "shadow.threshold=0.15,highlight.threshold=0.7";
    let picture = app("sphere", "near").cartoon().set(settings).picture();
    assert_sphere_tones(&picture, [0.15, 0.7], |tone| tone.of(layout::GREY));
}

#[test]
fn the_colour_keys_multiply_the_material() {
    let settings = "shadow.color=black,normal.color=cyan,highlight.color=yellow,highlight.gain=1.5";
    let picture = app("sphere", "near").cartoon().set(settings).picture();
    assert_sphere_tones(&picture, Tone::THRESHOLDS, |tone| match tone {
        Tone::Shadow => [0, 0, 0],
        Tone::Normal => [0, 153, 153],
        Tone::Highlight => [230, 230, 0],
    });
}

/// How many facets of the coarse sphere have a border between tones running through them.
fn facets_with_two_tones(settings: &str) -> usize {
    let picture = app("no_normals", "sphere").cartoon().set(settings).picture();
    let view = View::from_distance(layout::NEAR_SPHERE);
    let has_two_tones = |facet: &shapes::Quad| {
        let [a, b, c, d] = facet.map(|vertex| view.pixel(vertex.position));
        let middle = (a + b + c + d) / 4.0;
        let tones =
            [a, b, c, d].map(|corner| picture.tone_at(middle.lerp(corner, 0.7), layout::GREY));
        assert!(!tones.contains(&None), "{picture}: a colour that is no tone near {middle}");
        tones.iter().any(|tone| *tone != tones[0])
    };
    // Large on the screen, and clear of the outline.
    let is_probed = |facet: &shapes::Quad| facet.iter().all(|vertex| vertex.position.z > 0.3);
    shapes::sphere(layout::COARSE).into_iter().filter(is_probed).filter(has_two_tones).count()
}

#[test]
fn rebuilt_normals_are_smooth_below_the_smooth_angle() {
    let crossed = facets_with_two_tones("smooth.angle=50");
    assert!(crossed >= 4, "borders between tones cross only {crossed} facets");
    assert_eq!(facets_with_two_tones("smooth.angle=5"), 0);
}

#[test]
fn rebuilt_normals_are_flat_on_a_cube() {
    let picture = cartoon("no_normals", "cube");
    picture.assert_cube_lines(&Edges::of_cube());
    for (normal, pixels) in Edges::cube_faces() {
        let bands = picture.bands(pixels.into_iter(), layout::GREY);
        assert_eq!(bands.len(), 1, "{picture}: face {normal} shows {bands:?}");
    }
}

#[test]
fn baked_vertex_colours_become_tones() {
    let picture = app("baked_light", "default").cartoon().set("texture.simplify=0").picture();
    let (center, reach) = (Rect::WINDOW.center(), Vec2::X * (Sphere::NEAR.radius() - 3.0));
    let bands = picture.bands(Segment(center - reach, center + reach).points(), layout::KHAKI);
    // A headlight would make both ends dark.
    assert!(bands.starts_with(&[Tone::Shadow, Tone::Normal]), "{picture}: {bands:?}");
    assert!(bands.is_sorted(), "{picture}: {bands:?} from dark to light");
}
