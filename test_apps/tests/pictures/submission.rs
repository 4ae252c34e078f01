//! The cartoon does not depend on how the geometry was sent.

use crate::harness::*;

fn assert_every_variant_is_the_cube(name: &str, reference: Picture) {
    for variant in variants(name) {
        let picture = cartoon(name, &variant);
        picture.assert_cartoon_cube();
        picture.assert_alike(&reference);
    }
}

fn immediate_mode() -> Picture {
    cartoon("cube", "culled")
}

#[test]
fn client_arrays() {
    assert_every_variant_is_the_cube("client_arrays", immediate_mode());
}

#[test]
fn display_lists() {
    assert_every_variant_is_the_cube("display_lists", immediate_mode());
}

#[test]
fn buffer_objects() {
    assert_every_variant_is_the_cube("buffer_objects", immediate_mode());
}

#[test]
fn attribute_types() {
    assert_every_variant_is_the_cube("attribute_types", immediate_mode());
}

#[test]
fn array_types() {
    assert_every_variant_is_the_cube("array_types", immediate_mode());
}

#[test]
fn primitive_modes() {
    assert_every_variant_is_the_cube("primitives", cartoon("primitives", "quads"));
}

#[test]
fn small_fans_are_welded_into_one_mesh() {
    let picture = cartoon("small_fans", "default");
    let (center, radius) = (Rect::WINDOW.center(), Sphere::NEAR.radius());
    picture.assert_enclosed(&[Pen::Silhouette], center, radius + 5.0);
    picture.assert_ink_only_where(&Pen::ALL, |point| point.distance(center) > radius - 2.0);
    picture.assert_alike(&cartoon("sphere", "near"));
}

mod after_a_sync_point_in_a_block {
    use super::*;

    test_variants!(after_sync_in_block, styled_cube, [client_arrays, elements]);
}

#[test]
fn buffer_writes() {
    assert_every_variant_is_the_cube("buffer_writes", immediate_mode());
}

#[test]
fn newer_draws_look_like_their_plain_twins() {
    let (once, twice) = (immediate_mode(), cartoon("newer_draws", "plain_twice"));
    for variant in variants("newer_draws") {
        let twin = if variant.ends_with("twice") { &twice } else { &once };
        unharmed("newer_draws", &variant).frames[0].assert_alike(twin);
    }
}
