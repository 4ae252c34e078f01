//! The role and the plan that each kind of draw gets.

use super::rectangle;
use crate::gl;
use crate::gl::table::Op;
use crate::record::Stream;
use crate::samples::{empty_scene, polygon, read, read_in};
use crate::scene::*;
use crate::style::Style;

fn plans(stream: &Stream) -> Vec<DrawPlan> {
    read(stream).views.iter().flat_map(|view| &view.draws).map(|draw| draw.plan).collect()
}

#[test]
fn orthographic_drawing_is_styled_only_if_it_has_depth() {
    let plans_when_turned = |degrees| {
        let mut stream = Stream::default();
        stream
            .call(Op::Enable, &[gl::DEPTH_TEST.into()])
            .call(Op::Rotatef, &[degrees, 1.0, 0.0, 0.0]);
        polygon(&mut stream, &rectangle([0.0, 0.0, 0.5, 0.5]));
        plans(&stream)
    };
    assert_eq!(plans_when_turned(0.0), [DrawPlan::Keep]);
    assert_eq!(plans_when_turned(20.0), [DrawPlan::Paint]);
}

#[test]
fn blended_terrain_with_a_fading_rim_is_solid_but_fading_particles_are_not() {
    let is_painted = |alphas: [f64; 4]| {
        let mut stream = empty_scene();
        stream.call(Op::Enable, &[gl::BLEND.into()]);
        stream.call(Op::BlendFunc, &[gl::SRC_ALPHA.into(), gl::ONE_MINUS_SRC_ALPHA.into()]);
        stream.call(Op::Begin, &[gl::QUADS.into()]);
        for (left, alphas) in [(0.0, [1.0; 4]), (1.0, alphas)] {
            for (corner, alpha) in rectangle([left, 0.0, left + 1.0, 1.0]).iter().zip(alphas) {
                stream.call(Op::Color4f, &[1.0, 1.0, 1.0, alpha]);
                stream.call(Op::Vertex3f, &corner.as_dvec3().to_array());
            }
        }
        plans(stream.call(Op::End, &[])).contains(&DrawPlan::Paint)
    };
    assert!(is_painted([1.0, 0.0, 0.0, 1.0]));
    assert!(!is_painted([0.5; 4]));
}

#[test]
fn lines_follow_the_last_surface_but_not_a_weapon_in_front() {
    let mut stream = empty_scene();
    let wall = rectangle([0.0, 0.0, 1.0, 1.0]);
    for far in [1.0, 0.3, 1.0, 0.3] {
        polygon(stream.call(Op::DepthRange, &[0.0, far]), &wall);
    }
    let timeline = read(&stream).timeline;
    let is_draw = |step: &&Step| matches!(step, Step::Draw { .. });
    let draws_before =
        |&(step, _): &(usize, InjectedPass)| timeline.steps[..step].iter().filter(is_draw).count();
    assert_eq!(
        timeline
            .injected
            .iter()
            .filter(|pass| matches!(pass.1, InjectedPass::Ink { .. }))
            .map(draws_before)
            .collect::<Vec<_>>(),
        [3, 4]
    );
}

#[test]
fn the_plan_takes_account_of_the_style() {
    let mut stream = empty_scene();
    polygon(&mut stream, &rectangle([0.0, 0.0, 1.0, 1.0]));
    for (name, settings, expected) in [
        ("cartoon", "", DrawPlan::Paint),
        ("cartoon", "surface.technique=none", DrawPlan::Keep),
        ("cartoon", "models.surface.technique=none", DrawPlan::Paint),
        ("cartoon", "surface.technique=none,lines.technique=rim", DrawPlan::KeepWithRim),
    ] {
        let (style, errors) = Style::parse(name, settings);
        assert!(errors.is_empty());
        assert_eq!(read_in(&stream, style).views[0].draws[0].plan, expected, "{settings}");
    }
}
