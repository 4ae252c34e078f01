//! The program keeps its objects and the shim keeps its own, whatever names the program uses.

use crate::harness::*;

fn assert_fact_and_steady_frames(variant: &str, fact: &str, expected: &str) {
    let run = unharmed("own_names", variant);
    assert_eq!(run.fact(fact), expected);
    run.frames[0].assert_cube_lines(&Edges::of_cube());
    run.frames[1..].iter().for_each(|frame| frame.assert_identical(&run.frames[0]));
}

#[test]
fn textures_that_were_never_generated() {
    assert_fact_and_steady_frames("textures", "spoilt", "0");
}

#[test]
fn textures_that_are_deleted_before_they_exist() {
    assert_fact_and_steady_frames("deleted_textures", "spoilt", "0");
}

#[test]
fn lists_that_were_never_generated() {
    assert_fact_and_steady_frames("lists", "spoilt", "0");
}

#[test]
fn buffers_that_were_never_generated() {
    assert_fact_and_steady_frames("buffers", "spoilt", "0");
}

#[test]
fn generated_names_fit_in_a_short() {
    assert_fact_and_steady_frames("in_a_short", "all fit in a short", "true");
}

#[test]
fn the_shims_objects_are_not_seen() {
    assert_fact_and_steady_frames("unused", "objects never made", "[0, 0, 0]");
}
