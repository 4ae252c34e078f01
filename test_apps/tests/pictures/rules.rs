//! `inkgl ctl explain` names a program's textures and shaders, and rules overrule what becomes of them.

use crate::harness::*;

/// The words of the first line of an explanation that has a reason and holds `phrase`.
#[track_caller]
fn row(explanation: &str, phrase: &str) -> Vec<String> {
    let mut rows = explanation.lines().skip_while(|line| !line.contains("reason"));
    let row = rows.find(|line| line.contains(phrase)).unwrap_or_else(|| panic!("{explanation}"));
    row.split_whitespace().map(String::from).collect()
}

fn explain_live(variant: &str, flags: &[&str]) -> String {
    let desk = Desk::new();
    let program = desk.start(variant, flags);
    let before = desk.screenshot("before");
    let explanation = desk.ctl(&["explain"]);
    desk.screenshot("after").assert_identical(&before);
    program.end();
    explanation
}

fn cube_texture() -> String {
    row(&explain_live("steady", &[]), "surface")[3].clone()
}

fn ruled(style: &str, id: &str, rule: &str) -> Picture {
    app("live", "steady").style(style).set(&format!("rules.{id}.{rule}")).picture()
}

const ON_CUBE: Rect = Rect::new(130, 120, 60, 60);
const ON_BALL: Rect = Rect::new(150, 270, 20, 20);

#[test]
fn an_explanation_gives_shares_and_ids_in_any_style() {
    let explanation = explain_live("steady", &[]);
    assert_eq!(row(&explanation, "overlay")[..3], ["12.5%", "overlay", "none"]);
    assert_eq!(row(&explanation, "GL's lights")[1..3], ["surface", "rebuilt"]);
    assert_eq!(explain_live("steady", &["--style", "off"]), explanation);
}

#[test]
fn a_rule_changes_the_draws_of_its_texture_and_no_others() {
    let (id, plain) = (cube_texture(), cartoon("live", "steady"));
    let hidden = ruled("cartoon", &id, "hide=true");
    hidden.assert_color(ON_CUBE.pixels(), layout::WHITE);
    let kept = ruled("cartoon", &id, "look=original");
    kept.assert_identical_in(ON_CUBE, &bare("live", "steady"));
    let other = ruled("cartoon", &id, "look=gooch");
    other.assert_identical_in(ON_CUBE, &app("live", "steady").style("gooch").picture());
    [hidden, kept, other].iter().for_each(|it| it.assert_identical_in(ON_BALL, &plain));
    ruled("original", &id, "hide=true").assert_identical(&bare("live", "steady"));
}

#[test]
fn debug_shows_the_role_that_a_rule_gives() {
    let centre = |picture: Picture| picture.at(ON_CUBE.min());
    let [red, green, blue] = centre(app("live", "steady").style("debug").picture());
    assert!(green > red + 50 && green > blue + 50, "a surface is green");
    let [red, green, blue] = centre(ruled("debug", &cube_texture(), "role=sky"));
    assert!(blue > green && green > red, "a sky is blue");
}

#[test]
fn the_config_file_takes_rules() {
    let (desk, id) = (Desk::new(), cube_texture());
    desk.configure(&format!("[programs.live.rules.{id}]\nrole = 'effect'"));
    let program = desk.start("steady", &[]);
    assert_eq!(row(&desk.ctl(&["explain"]), "a rule says so")[1..4], ["effect", "rebuilt", &id]);
    program.end();
}

#[test]
fn a_shader_has_an_id_that_rules_take() {
    let found = row(&explain_live("with_shader", &[]), "own shaders");
    assert_eq!(found[1..3], ["shader-drawn", "captured"]);
    let ruled = |rule| {
        app("live", "with_shader").cartoon().set(&format!("rules.{}.{rule}", found[4])).picture()
    };
    ruled("hide=true").assert_color(ON_CUBE.pixels(), layout::WHITE);
    ruled("role=overlay").assert_identical(&bare("live", "with_shader"));
    assert!(!cartoon("live", "with_shader").is_identical(&bare("live", "with_shader")));
}
