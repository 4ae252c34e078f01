//! Selection, feedback, queries and the stencil buffer give the results of the bare driver.

use crate::harness::*;

fn assert_counted_something(run: &Run) {
    assert!(run.fact("count").parse::<f32>().unwrap() > 0.0, "{}", run.frames[0]);
}

fn check(name: &str, variant: &str) {
    assert_counted_something(&styled_cube(name, variant));
}

test_variants!(picking, check, [select, feedback, counted_proxy, stencil]);

#[test]
fn a_draw_inside_a_query_is_counted_and_untouched() {
    assert_counted_something(&unharmed("picking", "counted_draw"));
    assert_untouched("picking", "counted_draw");
}
