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

#[test]
fn a_border_between_bands_has_no_steps() {
    let settings = "shadow.color=black,highlight.threshold=1,silhouette.width=0";
    let picture = app("sphere", "near").cartoon().set(settings).picture();
    let (full, middle) = (f32::from(layout::GREY[0]), Rect::WINDOW.center());
    // The light in a row, from the rim to the middle, says where the border crosses it.
    let crossing = |row: i32| {
        let on_sphere = Sphere::NEAR.surface().filter(|it| it.0.y.floor() == middle.y + row as f32);
        let near_border = on_sphere.filter(|it| (0.25..0.55).contains(&it.1.dot(layout::LIGHT)));
        let pixels = Vec::from_iter(near_border.map(|it| it.0).filter(|it| it.x < middle.x));
        pixels[0].x
            + pixels.iter().map(|&it| 1.0 - f32::from(picture.at(it)[0]) / full).sum::<f32>()
    };
    let crossings = Vec::from_iter((-40..0).map(crossing));
    for run in crossings.windows(3) {
        assert!((run[0] - 2.0 * run[1] + run[2]).abs() < 0.4, "{picture}: {crossings:?}");
    }
}

#[test]
fn the_key_light_can_take_the_place_of_the_programs() {
    let settings = "tone.light=key,tone.azimuth=-90,tone.elevation=0";
    let picture = app("sphere", "near").cartoon().set(settings).picture();
    let far_from_borders = |light: f32| Tone::THRESHOLDS.iter().all(|it| (light - it).abs() > 0.03);
    for (pixel, normal) in Sphere::NEAR.surface().filter(|it| far_from_borders(-it.1.x)) {
        picture
            .assert_color([pixel], Tone::for_light(-normal.x, Tone::THRESHOLDS).of(layout::GREY));
    }
}

#[test]
fn a_light_at_the_eye_is_moved_unless_the_style_says_not() {
    let with = |light| app("sphere", "lit_from_eye").cartoon().set(light).picture();
    let moved = with("tone.light=auto");
    moved.assert_identical(&with("tone.light=key"));
    assert!(!moved.is_identical(&with("tone.light=program")));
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
        // A border blurs the pixels that it runs through.
        let blurred = tones.iter().filter(|it| it.is_none()).count();
        assert!(blurred <= 2, "{picture}: a colour that is no tone near {middle}");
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
