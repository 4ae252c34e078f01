//! Geometric strokes: which parts show, and how steady they are.

use crate::harness::*;

fn stroked(name: &str, variant: &str) -> App {
    app(name, variant).cartoon().set("lines.technique=strokes")
}

fn hidden_cube_edges() -> [Segment; 3] {
    Vec3::AXES.map(|axis| Segment::between(layout::corner_view(), -Vec3::ONE, 2.0 * axis - 1.0))
}

#[test]
fn a_cube_has_nine_visible_edges() {
    for variant in ["culled", "unculled"] {
        stroked("cube", variant).picture().assert_cube_lines(&Edges::of_cube());
    }
}

#[test]
fn a_cube_has_three_hidden_edges_which_are_dashed() {
    let Edges { silhouettes, ridges } = Edges::of_cube();
    for variant in ["culled", "unculled"] {
        let picture = stroked("cube", variant).set("lines.hidden=dashed,ridge.width=3").picture();
        picture.assert_ink_only_on(
            &Pen::ALL,
            &[&silhouettes, &ridges, &hidden_cube_edges()[..]].concat(),
        );
        for edge in hidden_cube_edges() {
            let ink = |point| Pen::ALL.map(|pen| pen.coverage(picture.at(point))).iter().sum();
            let inks: Vec<f32> = edge.trimmed().points().map(ink).collect();
            let share = inks.iter().filter(|&&ink| ink > 0.3).count() as f32 / inks.len() as f32;
            assert!((0.4..0.8).contains(&share), "{picture}: {share} of {edge:?} is inked");
        }
    }
}

#[test]
fn a_wholly_hidden_object_gets_no_dashes() {
    stroked("boxes", "behind_wall")
        .set("lines.hidden=dashed")
        .picture()
        .assert_no_ink(&Pen::OF_CUBE);
}

#[test]
fn a_stroke_that_passes_behind_a_box_ends_within_two_pixels_of_it() {
    let picture = stroked("boxes", "before_wall").set("silhouette.width=0,ridge.width=0").picture();
    let height = layout::wall_view().pixel(Vec3::Y).y;
    let ink = picture.pixels_inked_by(&[Pen::Border]);
    for side in [-1.0, 1.0] {
        let middle = Rect::WINDOW.center().x;
        let box_side = layout::box_before_wall().pixel(Vec3::new(side, 0.0, 1.0)).x;
        let on_this_side =
            ink.iter().filter(|it| (it.y - height).abs() < 4.0 && (it.x - middle) * side > 0.0);
        let gap = on_this_side.map(|it| (it.x - box_side) * side).fold(f32::MAX, f32::min);
        assert!(gap.abs() <= 2.0, "{picture}: the stroke ends {gap} px from the box");
    }
}

#[test]
fn strokes_overshoot_their_corners_by_the_length_asked_for() {
    let picture = stroked("cube", "culled").set("strokes.overshoot=12").picture();
    for Segment(corner, other) in Edges::of_cube().ridges {
        let beyond = |pixels: f32| other + (other - corner).normalize() * pixels;
        assert!(picture.ink_near(&Pen::OF_CUBE, beyond(10.0)) > 0.5, "{picture}: short at {other}");
        assert!(picture.ink_near(&Pen::OF_CUBE, beyond(18.0)) == 0.0, "{picture}: long at {other}");
    }
}

/// The model moves by a third of a pixel at most, which changes no pixel of an anti-aliased line
/// by half. So such a change is a stroke that came, went or jumped.
#[test]
fn strokes_do_not_flicker_on_a_turning_or_an_animated_model() {
    for preset in ["ink", "hidden-line", "sketch", "brush", "blueprint", "painted"] {
        for variant in ["turning", "animated"] {
            let plain =
                "surface.technique=flat,paper.backdrop=true,paper.color=white,paper.grain=0";
            let pens =
                ["silhouette", "ridge", "valley", "border"].map(|pen| format!("{pen}.color=black"));
            let frames =
                app("moving", variant).style(preset).set(plain).set(&pens.join(",")).run().frames;
            let ink = Rect::WINDOW.pixels().filter(|&it| frames[0].at(it)[1] < 160).count();
            let jumps = frames
                .windows(2)
                .map(|pair| pair[0].differences(&pair[1], Rect::WINDOW, 127).len());
            let worst = jumps.max().unwrap() as f32 / ink as f32;
            println!("{preset}, {variant}: {:.1}% of {ink} inked pixels jump", worst * 100.0);
            assert!(ink > 400 && worst < 0.08, "{preset}, {}: {worst} of {ink} px jump", frames[0]);
        }
    }
}
