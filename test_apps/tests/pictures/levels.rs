//! Techniques that turn tone into colour: where their bands lie on a sphere, and their colours.

use crate::harness::*;

const GREY: f32 = 0.6;

fn sphere(style: &str, settings: &str) -> Picture {
    app("sphere", "near").style(style).set(NO_LINES).set(settings).picture()
}

fn rgb(color: Vec3) -> Rgb {
    (color * 255.0).round().as_u8vec3().to_array()
}

/// The sphere's pixels whose diffuse term is well inside a range.
fn lit_between(low: f32, high: f32) -> impl Iterator<Item = Vec2> {
    let is_inside =
        move |normal: Vec3| (low + 0.025..high - 0.025).contains(&normal.dot(layout::LIGHT));
    Sphere::NEAR.surface().filter(move |&(_, normal)| is_inside(normal)).map(|(pixel, _)| pixel)
}

#[test]
fn three_tone_has_its_thresholds_and_factors() {
    let picture = sphere("three-tone", "");
    for (low, high, factor) in [(-1.0, 0.15, 0.6), (0.15, 0.95, 1.0), (0.95, 2.0, 1.2)] {
        picture.assert_color(lit_between(low, high), rgb(Vec3::splat(GREY * factor)));
    }
}

#[test]
fn cel_has_as_many_even_levels_as_it_is_asked_for() {
    for levels in [2u8, 5] {
        let picture = sphere(
            "cel",
            &format!("cel.highlight=none,cel.colors=blue yellow,cel.levels={levels}"),
        );
        for level in (0..levels).map(f32::from) {
            let (count, height) = (f32::from(levels), level / f32::from(levels - 1));
            let color = Vec3::Z.lerp(Vec3::new(1.0, 1.0, 0.0), height) * GREY;
            picture.assert_color(lit_between(level / count, (level + 1.0) / count), rgb(color));
        }
    }
}

#[test]
fn cel_takes_its_levels_from_a_ramp_image() {
    let ramp = image_file("ramp.png", &[[255, 0, 0], [0, 255, 0], [0, 0, 255]]);
    let picture = sphere("cel", &format!("cel.highlight=none,cel.ramp={ramp}"));
    for (third, color) in [0.0, 1.0, 2.0].into_iter().zip(Vec3::AXES) {
        picture.assert_color(lit_between(third / 3.0, (third + 1.0) / 3.0), rgb(color * GREY));
    }
}

#[test]
fn cel_borders_are_anti_aliased_or_inked_when_asked() {
    let two_levels =
        |more: &str| sphere("cel", &format!("cel.highlight=none,cel.colors=black white,{more}"));
    let blended = |picture: &Picture| {
        Sphere::NEAR
            .surface()
            .filter(|&(pixel, _)| (20..130).contains(&picture.at(pixel)[1]))
            .count()
    };
    assert_eq!(blended(&two_levels("cel.smooth=false")), 0);
    assert!(blended(&two_levels("cel.smooth=true")) > 50);

    let inked = two_levels("cel.ink_width=3,cel.ink_color=red");
    inked.assert_color(lit_between(0.47, 0.53), [255, 0, 0]);
    inked.assert_color(lit_between(0.53, 1.0), layout::GREY);
}

#[test]
fn a_specular_highlight_mirrors_the_light_and_a_diffuse_one_faces_it() {
    let middle_of = |kind: &str, color: Rgb| {
        let settings = format!(
            "cel.highlight={kind},highlight.color=yellow,highlight.gain=1,highlight.threshold=0.98"
        );
        let pixels = sphere("cel", &settings).pixels_of(color);
        let middle = pixels.iter().sum::<Vec2>() / pixels.len() as f32;
        Sphere::NEAR.surface().find(|(pixel, _)| pixel.distance(middle) < 0.75).unwrap().1
    };
    assert!(middle_of("diffuse", [153, 153, 0]).angle_between(layout::LIGHT) < 0.04);
    let normal = middle_of("specular", layout::YELLOW);
    let to_eye = (Vec3::Z * layout::NEAR_SPHERE - normal).normalize();
    assert!(normal.angle_between(layout::LIGHT + to_eye) < 0.04, "{normal}");
}

#[test]
fn a_decal_is_not_shaded_and_a_modulated_texture_is() {
    let colors = |mode: &str| {
        let settings = format!("texture.simplify=0,texture.mode={mode}");
        let picture =
            app("baked_light", "default").style("cel").set(NO_LINES).set(&settings).picture();
        std::collections::HashSet::<_>::from_iter(
            Sphere::NEAR.surface().map(|(pixel, _)| picture.at(pixel)),
        )
    };
    assert_eq!(colors("decal"), [layout::KHAKI].into());
    assert!(colors("modulate").len() >= 3);
}

#[test]
fn gooch_runs_from_cool_to_warm() {
    let picture = sphere(
        "gooch",
        "gooch.cool=#000080,gooch.warm=#804000,gooch.cool_base=0.25,gooch.warm_base=0.5,tone.light=program",
    );
    let (cool, warm) =
        (Vec3::new(0.0, 0.0, 0.5) + 0.25 * GREY, Vec3::new(0.5, 0.25, 0.0) + 0.5 * GREY);
    for (pixel, normal) in Sphere::NEAR.surface() {
        picture
            .assert_color([pixel], rgb(cool.lerp(warm, (1.0 + normal.dot(layout::LIGHT)) / 2.0)));
    }
}

#[test]
fn textured_fades_from_one_image_to_the_other() {
    let (shadow, light) =
        (image_file("shadow.png", &[[0, 0, 255]]), image_file("light.png", &[[255, 0, 0]]));
    let settings = format!(
        "textured.shadow={shadow},textured.light={light},textured.threshold=0.5,textured.transition=0.6"
    );
    let picture = sphere("textured", &settings);
    picture.assert_color(lit_between(-1.0, 0.2), rgb(Vec3::Z * GREY));
    picture.assert_color(lit_between(0.8, 1.0), rgb(Vec3::X * GREY));
    picture.assert_color(lit_between(0.472, 0.528), rgb(Vec3::new(0.5, 0.0, 0.5) * GREY));
}

#[test]
fn a_wash_is_darkest_at_its_edge() {
    let darkening = |edges: u8| {
        let picture = sphere("watercolor", &format!("paper.grain=0,watercolor.edges={edges}"));
        move |pixel: Vec2| f32::from(picture.at(pixel)[1])
    };
    let (with, without) = (darkening(2), darkening(0));
    let most = |low, high| {
        lit_between(low, high).map(|pixel| without(pixel) - with(pixel)).fold(0.0, f32::max)
    };
    assert!(most(0.3, 0.5) > 20.0, "{}", most(0.3, 0.5));
    assert!(most(0.93, 1.0) < 8.0, "{}", most(0.93, 1.0));
}
