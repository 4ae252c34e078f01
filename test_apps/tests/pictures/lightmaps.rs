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
