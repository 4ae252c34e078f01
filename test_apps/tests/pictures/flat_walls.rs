//! A flat wall has a border, and no ink inside however it is cut up.

use crate::harness::*;

#[track_caller]
fn assert_only_a_border(variant: &str, view: View) {
    let picture = cartoon("flat_wall", variant);
    let sides = Segment::sides(view, &layout::wall());
    picture.assert_inked(&[Pen::Border], &sides);
    picture.assert_ink_only_on(&Pen::ALL, &sides);
}

#[test]
fn no_ink_on_the_diagonal_of_a_quad() {
    assert_only_a_border("lone_quad", layout::wall_view());
}

#[test]
fn no_ink_at_t_junctions() {
    assert_only_a_border("t_junctions", layout::wall_view());
}

#[test]
fn no_ink_at_t_junctions_of_a_tilted_wall() {
    assert_only_a_border("tilted", layout::tilted_wall_view());
}

#[test]
fn no_ink_between_tiles_with_matrices_of_their_own() {
    assert_only_a_border("translated", layout::tilted_wall_view());
}

#[test]
fn no_ink_along_a_texture_seam() {
    assert_only_a_border("texture_seam", layout::wall_view());
}
