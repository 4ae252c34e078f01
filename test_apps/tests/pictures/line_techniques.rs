//! The line techniques other than enlarged faces and strokes.

use crate::harness::*;

fn lined(technique: &str, name: &str, variant: &str) -> App {
    app(name, variant).cartoon().set(&format!("lines.technique={technique}"))
}

/// Where the bar leaves the cube, above it and to its right.
fn intersections() -> [Segment; 2] {
    let corner = Vec3::new(0.5, 0.5, 1.0);
    [Vec3::X, Vec3::Y].map(|axis| Segment::between(layout::corner_view(), corner, corner - axis))
}

#[test]
fn stencil_and_wireframe_outlines_enclose_a_cube_and_leave_its_inside_clean() {
    for technique in ["stencil", "wireframe"] {
        for variant in ["culled", "unculled"] {
            let picture = lined(technique, "cube", variant).picture();
            picture.assert_enclosed(&[Pen::Silhouette], Rect::WINDOW.center(), 150.0);
            picture.assert_ink_only_on(&Pen::ALL, &Edges::of_cube().silhouettes);
        }
    }
}

#[test]
fn the_stencil_outline_is_only_the_outer_boundary() {
    let (outer, all) = (lined("stencil", "moving", "turning"), lined("faces", "moving", "turning"));
    let (outer, all, bare) = (outer.picture(), all.picture(), bare("moving", "turning"));
    let is_by_background = |point: Vec2| {
        let mut around = Rect::new(point.x as i32 - 3, point.y as i32 - 3, 7, 7).pixels();
        around.any(|it| bare.at(it) == layout::WHITE)
    };
    outer.assert_enclosed(&[Pen::Silhouette], Rect::WINDOW.center(), 150.0);
    outer.assert_ink_only_where(&Pen::ALL, is_by_background);
    assert!(!all.pixels_inked_by(&[Pen::Silhouette]).into_iter().all(is_by_background), "{all}");
}

#[test]
fn the_stencil_outline_obeys_the_programs_stencil_and_leaves_it_alone() {
    let run = lined("stencil", "left_half", "stencil").run();
    run.assert_same_facts(&app("left_half", "stencil").run());
    let picture = &run.frames[0];
    picture.assert_ink_only_where(&Pen::ALL, |point| layout::LEFT_HALF.contains(point));
    assert!(picture.ink_area(Pen::Silhouette) > 200.0, "{picture}");
}

#[test]
fn a_sketched_edge_spreads_with_the_offset() {
    let spread = |offset: u8| {
        let picture =
            lined("sketch", "cube", "culled").set(&format!("sketch.offset={offset}")).picture();
        let edges = Edges::of_cube().ridges;
        let distance =
            |point| edges.iter().map(|edge| edge.distance(point)).fold(f32::MAX, f32::min);
        picture.pixels_inked_by(&[Pen::Ridge]).into_iter().map(distance).fold(0.0, f32::max)
    };
    let (tight, loose) = (spread(0), spread(5));
    assert!((0.1..2.0).contains(&tight) && (3.0..10.0).contains(&loose), "{tight} and {loose} px");
}

#[test]
fn a_rim_lies_where_the_surface_turns_from_the_eye() {
    let picture = lined("rim", "sphere", "near").picture();
    let (center, radius) = (Rect::WINDOW.center(), Sphere::NEAR.radius());
    picture.assert_enclosed(&[Pen::Silhouette], center, radius + 1.0);
    // The default threshold is a cosine of 0.5, which is sin 60° of the way out.
    let rim = radius * 0.866..radius + 1.0;
    picture.assert_ink_only_where(&Pen::ALL, |point| rim.contains(&point.distance(center)));
}

#[test]
fn two_crossing_boxes_show_their_intersection() {
    lined("image", "boxes", "crossing").picture().assert_inked(&Pen::OF_CUBE, &intersections());
    lined("faces", "boxes", "crossing").picture().assert_inked(&[Pen::Border], &intersections());
    let by_edges = lined("faces", "boxes", "crossing").set("lines.crossings=false").picture();
    assert!(intersections().iter().all(|it| by_edges.ink_near(&Pen::ALL, it.middle()) < 0.2));
}

#[test]
fn image_edges_outline_a_cube_and_leave_its_faces_clean() {
    let Edges { silhouettes, ridges } = Edges::of_cube();
    let (picture, all) =
        (lined("image", "cube", "culled").picture(), [silhouettes, ridges].concat());
    picture.assert_inked(&Pen::OF_CUBE, &all);
    picture.assert_ink_only_on(&Pen::ALL, &all);
}

#[test]
fn image_edges_outline_what_a_program_draws_with_its_own_shaders() {
    let picture = lined("image", "boxes", "crossing_in_glsl").picture();
    picture.assert_inked(&Pen::OF_CUBE, &Edges::of_cube().ridges);
    assert!(picture.ink_area(Pen::Silhouette) > 500.0, "{picture}");
    picture.assert_inked(&Pen::OF_CUBE, &intersections());
}
