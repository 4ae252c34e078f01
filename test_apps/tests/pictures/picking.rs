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
fn a_draw_inside_a_query_is_counted_and_styled_as_an_image() {
    assert_counted_something(&unharmed("picking", "counted_draw"));
    assert_styled_as_image("picking", "counted_draw");
}

mod by_color {
    use super::*;

    fn check(name: &str, variant: &str) {
        let run = unharmed(name, variant);
        run.frames.iter().for_each(|frame| frame.assert_cube_lines(&Edges::of_cube()));
        for style in ["pencil", "blueprint"] {
            app(name, variant).style(style).run().assert_same_facts(&run);
        }
    }

    test_variants!(
        color_picking,
        check,
        [
            one_pixel,
            after_finish,
            after_query,
            whole_window,
            unlit_after_finish,
            unlit_after_viewport
        ]
    );

    #[test]
    fn a_program_that_probes_the_frames_it_shows_is_styled_from_the_second_on() {
        app("eyedropper", "default").cartoon().run().frames[1].assert_cartoon_cube();
    }
}
