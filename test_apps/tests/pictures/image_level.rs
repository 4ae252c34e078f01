//! What cannot be rebuilt is styled from its colours and depths.

use crate::harness::*;

test_variants!(
    unrebuilt,
    assert_styled_as_image,
    [generic_attribute, split_block, incomplete_list, shader_in_object, shader_with_no_depth]
);

#[test]
fn a_framebuffer_object_that_is_read_back_is_left_alone() {
    let run = unharmed("unrebuilt", "picking_in_object");
    run.frames[0].assert_identical(&bare("unrebuilt", "picking_in_object"));
}

#[test]
fn numbers_in_a_framebuffer_object_are_left_alone() {
    styled_cube("unrebuilt", "numbers_in_object");
}

#[test]
fn outlines_are_anti_aliased() {
    let picture = cartoon("unrebuilt", "generic_attribute");
    let outside = bare("unrebuilt", "generic_attribute").pixels_of(layout::WHITE);
    let mut shades: Vec<_> = outside.into_iter().map(|point| picture.at(point)).collect();
    shades.sort_unstable();
    shades.dedup();
    assert!(shades.len() >= 5, "{picture}: only {shades:?}");
}

#[test]
fn a_carved_solid_is_outlined_where_it_shows_and_nowhere_else() {
    assert_styled_as_image("unrebuilt", "carved");
    let shape = bare("unrebuilt", "carved").drawn(Rect::WINDOW);
    let is_near = |point: Vec2| shape.iter().any(|it| it.distance_squared(point) < 16.0);
    cartoon("unrebuilt", "carved").assert_ink_only_where(&Pen::ALL, is_near);
}
