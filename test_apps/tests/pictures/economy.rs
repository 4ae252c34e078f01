//! Work that the shim saves itself, and that saving it changes nothing.

use std::fs;
use std::path::Path;

use crate::harness::*;

fn is_ball_left_out(variant: &str) -> bool {
    let run = app("behind_wall", variant).cartoon().variable("INKGL_LOG", "debug");
    let run = run.run_allowing_warnings();
    run.assert_same_facts(&app("behind_wall", variant).run());
    run.stderr.contains("Skip")
}

fn assert_left_out(_app: &str, variant: &str) {
    assert!(is_ball_left_out(variant));
}

fn assert_drawn(_app: &str, variant: &str) {
    assert!(!is_ball_left_out(variant));
}

test_variants!(behind_wall, assert_left_out, [hidden, hidden_in_reverse]);
test_variants!(
    behind_wall,
    assert_drawn,
    [
        peeping,
        poking_through,
        wall_culled,
        wall_stippled,
        wall_discarded,
        wall_clipped,
        wall_wiped,
        pulled_forward,
        counted_in_stencil
    ]
);

#[test]
fn a_ball_shows_through_the_holes_that_a_users_glsl_cuts_in_the_wall() {
    let glsl = "vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {
        if (position.z > -7.0 && length(position.xy) < 0.3) discard;
        return base;
    }";
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hole.toml");
    fs::write(&file, format!("surface.glsl = '''{glsl}'''")).unwrap();
    let picture = app("behind_wall", "hidden").style_file(&file).picture();
    picture.assert_color([Rect::WINDOW.center()], layout::KHAKI);
}

fn metered(app: App, what: &str) -> Vec<u32> {
    let run = app.preload_behind("meter").run();
    (1..=11).map(|frame| run.metered(what, frame)).collect()
}

#[test]
fn strokes_are_flushed_early_only_where_nobody_sees_them_half_drawn() {
    let flushes = |variant| {
        metered(
            app("steady", variant).style("sketch").set("mesh.width=1,strokes.passes=8"),
            "flushes",
        )
    };
    let (behind, in_front) = (flushes("same"), flushes("in_front"));
    assert!(!behind.contains(&0) && in_front == [0; 11], "{behind:?} and {in_front:?}");
}

#[test]
fn a_steady_frame_is_recorded_and_replayed_with_no_allocation() {
    let allocations = metered(app("steady", "same").style("original"), "allocations");
    assert!(allocations[0] > 0 && allocations[8..] == [0; 3], "{allocations:?}");
}

#[test]
fn static_surfaces_are_not_uploaded_again() {
    for style in ["cartoon", "crosshatch"] {
        let uploads = metered(app("steady", "same").style(style), "uploads");
        assert!(uploads[0] >= 3 && uploads[3..] == [0; 8], "{style}: {uploads:?}");
    }
}

#[test]
fn static_surfaces_are_welded_once() {
    let run = app("steady", "same").cartoon().variable("INKGL_LOG", "debug");
    assert_eq!(run.run_allowing_warnings().stderr.matches("welding").count(), 1);
}

fn assert_history_does_not_show(name: &str, variant: &str) {
    for style in ["cartoon", "pencil"] {
        let frames = app(name, variant).style(style).run().frames;
        assert!(!frames[5].is_identical(&frames[0]), "{style}: nothing changes");
        frames[2..6].iter().for_each(|frame| frame.assert_identical(&frames[1]));
        frames[6..].iter().for_each(|frame| frame.assert_identical(&frames[0]));
    }
}

test_variants!(steady, assert_history_does_not_show, [color, unlit, flat, stretched]);

#[test]
fn a_draw_reads_back_only_the_pages_of_a_buffer_that_it_uses() {
    for variant in variants("buffer_writes") {
        let run = app("buffer_writes", &variant).style("original").preload_behind("meter").run();
        let bytes = [2, 3, 4].map(|frame| run.fact(&format!("bytes read in frame {frame}")));
        // The shim sees the data of `glBufferSubData`, and has no need to read it back.
        let (first, again) = match &*variant {
            "sub_data" | "other_target" => ("8192", "0"),
            // The program may write to it before any of the ten draws.
            "persistent" => ("81920", "81920"),
            _ => ("8192", "8192"),
        };
        assert_eq!(bytes, [first, again, again], "{variant}");
    }
}

#[test]
fn a_draw_from_an_unchanged_buffer_is_not_copied_again() {
    for variant in variants("buffer_writes") {
        let run = app("buffer_writes", &variant).cartoon().variable("INKGL_LOG", "debug");
        let copies = run.run_allowing_warnings().stderr.matches("gathering 24 vertices").count();
        // After each of the three writes, it takes up to four draws to see that the cube stays.
        assert!((3..=12).contains(&copies), "{variant}: {copies}");
    }
}

#[test]
fn a_steady_frame_asks_the_driver_few_questions_and_reads_no_pixels() {
    let mut faults = Vec::new();
    for style in styled_presets().into_iter().chain(["original".into()]) {
        let run = app("game_loop", "brief").style(&style).preload_behind("meter").run();
        let steady = |what| Vec::from_iter((20..36).map(|frame| run.metered(what, frame)));
        let (queries, pixels) = (steady("queries"), steady("pixels read"));
        assert!(run.metered("queries", 1) + run.metered("queries", 2) > 20, "{style}");
        if queries.iter().any(|&it| it > 10) || pixels != [0; 16] {
            faults.push(format!("{style}: {queries:?} queries, and {pixels:?} pixels"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_driver_answers_few_of_a_programs_own_queries() {
    let queries = |style| {
        app("crowd", "asking").style(style).preload_behind("meter").run().metered("queries", 6)
    };
    let (forwarded, styled) = (queries("original"), queries("cartoon"));
    // The driver still has each `glGetError`, and each variable once before the refused call and once after.
    // Ten more are allowed for painting.
    assert!(forwarded >= 11 * 25 && styled <= 25 + 2 * 10 + 10, "{styled} of {forwarded}");
}

#[test]
fn an_effect_from_a_buffer_is_not_uploaded_again() {
    let run = app("crowd", "smoke").cartoon().preload_behind("meter").run();
    let uploads = Vec::from_iter((1..=7).map(|frame| run.metered("uploads", frame)));
    assert!(uploads[0] >= 25 && uploads[3..] == [0; 4], "{uploads:?}");
}

#[test]
fn a_captured_view_is_read_back_at_once_and_welded_once() {
    let run =
        app("crowd", "shaded").cartoon().preload_behind("meter").variable("INKGL_LOG", "debug");
    let run = run.run_allowing_warnings();
    let maps = Vec::from_iter((1..=7).map(|frame| run.metered("maps", frame)));
    assert!(maps[0] > 1 && maps[1..] == [1; 6], "{maps:?}");
    assert_eq!(run.stderr.matches("welding").count(), 1);
}

#[test]
fn a_game_gets_no_more_draw_calls_than_it_makes() {
    let draws = |style: &str| {
        app("glquake", "default").style(style).preload_behind("meter").run().metered("draws", 4)
    };
    let bare = draws("off");
    for style in styled_presets() {
        assert!((1..=bare).contains(&draws(&style)), "{style}: {} against {bare}", draws(&style));
    }
}

#[test]
fn new_textures_are_painted_over_some_frames_unless_the_game_loads_or_reads_its_picture() {
    let [running, after_loading, photographed] = ["running", "after_loading", "photographed"]
        .map(|it| app("game_loop", it).style("cartoon").run().frames);
    let painted = &after_loading[0];
    assert!(running[0].differences(painted, Rect::WINDOW, 4).len() > 2000, "{}", running[0]);
    [&running[1], &after_loading[1], &photographed[0]]
        .iter()
        .for_each(|it| it.assert_identical(painted));
}
