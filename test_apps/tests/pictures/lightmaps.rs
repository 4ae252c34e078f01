//! A lightmap becomes the tone of its wall, however it is applied.

use crate::harness::*;

/// From the dark side of the wall to the light side.
fn row(height: f32) -> impl Iterator<Item = Vec2> {
    let end = |x| vec2(x, height).extend(0.0);
    Segment::between(layout::wall_view(), end(-0.95), end(0.95)).points()
}

fn unsimplified(variant: &str, settings: &str) -> Picture {
    app("lightmap", variant).cartoon().set("texture.simplify=0").set(settings).picture()
}

#[test]
fn a_wall_is_its_texture_times_the_band_of_its_light() {
    for variant in variants("lightmap") {
        let picture = unsimplified(&variant, "tone.exposure=1");
        for (height, base) in [(-0.5, layout::KHAKI), (0.5, layout::TEAL)] {
            let bands = picture.bands(row(height), base);
            assert!(bands.starts_with(&[Tone::Shadow, Tone::Normal]), "{picture}: {bands:?}");
            assert!(bands.is_sorted(), "{picture}: {bands:?} from dark to light");
        }
        picture.assert_inked(&[Pen::Border], &Segment::sides(layout::wall_view(), &layout::wall()));
    }
}

#[test]
fn equal_light_gives_the_same_cartoon_in_one_pass_or_two() {
    // Each of the two borders between bands may move by a column of the wall.
    const TWO_COLUMNS: usize = 2 * 160;
    let reference = cartoon("lightmap", "modulate");
    reference.assert_inked(&[Pen::Border], &Segment::sides(layout::wall_view(), &layout::wall()));
    for variant in variants("lightmap").iter().filter(|variant| *variant != "modulate") {
        cartoon("lightmap", variant).assert_few_differ(&reference, Rect::WINDOW, 6, TWO_COLUMNS);
    }
}

#[test]
fn more_exposure_leaves_less_shadow() {
    let [dim, bright] = ["tone.exposure=0.5", "tone.exposure=2"].map(|setting| {
        let picture = unsimplified("modulate", setting);
        row(-0.5)
            .filter(|&point| picture.tone_at(point, layout::KHAKI) == Some(Tone::Shadow))
            .count()
    });
    assert!(dim > 2 * bright, "{dim} px of shadow when dim, {bright} when bright");
}

#[test]
fn a_pool_of_light_is_round_and_no_light_leaks_in_from_the_atlas() {
    let settings = "shadow.color=black,highlight.threshold=1,tone.exposure=1,border.width=0";
    let picture = app("dim_wall", "pool").cartoon().set(settings).picture();
    let middle = Rect::WINDOW.center();
    let radius = |degrees: u16| {
        let direction = Vec2::from_angle(f32::from(degrees).to_radians());
        let lit =
            (0..1500u16).map(|step| picture.at(middle + direction * f32::from(step) / 10.0)[0]);
        lit.map(|it| f32::from(it) / f32::from(layout::GREY[0])).sum::<f32>() / 10.0
    };
    let radii = Vec::from_iter((0..=90).step_by(3).map(radius));
    let (least, most) =
        (radii.iter().copied().fold(f32::MAX, f32::min), radii.iter().copied().fold(0.0, f32::max));
    assert!(least > 70.0 && most - least < 2.0, "{picture}: {radii:?}");
    picture.assert_color((0..320).map(|x| vec2(x as f32 + 0.5, 0.5)), layout::BLACK);
}

#[test]
fn a_cellar_comes_out_of_the_shadow_unless_the_exposure_is_given() {
    let grey = |settings| {
        app("dim_wall", "cellar").cartoon().set(settings).picture().at(Rect::WINDOW.center())
    };
    assert!(grey("tone.tint=1")[0] >= layout::GREY[0]);
    for settings in ["tone.exposure=1", "tone.adaptation=0"] {
        assert!(is_close(grey(settings), Tone::Shadow.of(layout::GREY)), "{settings}");
    }
}

#[test]
fn a_border_in_a_shader_s_dim_light_has_no_steps() {
    let settings = "shadow.color=black,highlight.threshold=1,tone.exposure=2.5,border.width=0";
    let picture = app("dim_wall", "slope_in_shader").cartoon().set(settings).picture();
    let lit = |y: u16| {
        let row =
            Vec::from_iter((0..320u16).map(|x| picture.at(vec2(x.into(), y.into()) + 0.5)[0]));
        row.iter().map(|&it| f32::from(it)).sum::<f32>() / f32::from(row[319])
    };
    // The light grows twice as fast across as upwards, so the border is a straight line.
    let slope = (lit(220) - lit(100)) / 120.0;
    let strays = Vec::from_iter((100..220).map(|y| lit(y) - lit(100) - slope * f32::from(y - 100)));
    assert!((slope.abs() - 0.5).abs() < 0.02, "{picture}: {slope}");
    assert!(strays.iter().all(|it| it.abs() < 0.75), "{picture}: {strays:?}");
}

#[test]
fn a_cellar_whose_light_is_not_known_is_brightened_too() {
    let [adapted, fixed] = ["tone.tint=1", "tone.adaptation=0"].map(|settings| {
        let run = app("dim_wall", "cellar_in_uncaptured_shader").cartoon().set(settings);
        f32::from(run.picture().at(Rect::WINDOW.center())[0])
    });
    assert!(adapted > 1.15 * fixed, "{adapted} and {fixed}");
}

#[test]
fn the_picture_changes_slowly_while_the_exposure_adapts() {
    let run = app("dim_wall", "dimming").cartoon().set("surface.technique=smooth").run();
    let greys = Vec::from_iter(run.frames.iter().map(|it| it.at(Rect::WINDOW.center())[0]));
    assert!(greys[1..].windows(2).all(|it| (it[0]..it[0] + 3).contains(&it[1])), "{greys:?}");
    assert!(greys[1] < greys[greys.len() - 1], "{greys:?}");
}
