//! Ridges, valleys and borders.

use crate::harness::*;

#[test]
fn a_cube_has_three_ridges_clean_faces_and_no_hidden_edges() {
    for variant in ["culled", "unculled"] {
        cartoon("cube", variant).assert_cartoon_cube();
    }
}

#[test]
fn ridges_have_the_width_asked_for_and_are_centred() {
    let picture = app("cube", "culled").cartoon().set("ridge.width=6").picture();
    for ridge in Edges::of_cube().ridges {
        let across = ridge.across(10.0);
        for half in [Segment(across.middle(), across.0), Segment(across.middle(), across.1)] {
            let width = picture.run_length(Pen::Ridge, half);
            assert!((width - 3.0).abs() < 0.8, "{picture}: {width} px along {half:?}, not 3");
        }
    }
}

#[test]
fn a_ridge_angle_above_a_right_angle_removes_a_cubes_ridges() {
    let cube =
        |angle| app("cube", "culled").cartoon().set(&format!("ridge.angle={angle}")).picture();
    let edges = Edges::of_cube();
    cube(85).assert_cube_lines(&edges);
    cube(95).assert_cube_lines(&Edges { ridges: Vec::new(), ..edges });
}

#[test]
fn the_corner_of_a_room_has_three_valleys() {
    let picture = cartoon("room", "default");
    picture.assert_inked(&[Pen::Valley], &Segment::valleys(layout::corner_view(), 2.0));
    picture.assert_ink_only_on(&[Pen::Valley], &Segment::valleys(layout::corner_view(), 5.0));
    picture.assert_no_ink(&[Pen::Silhouette, Pen::Ridge, Pen::Border]);
}

#[test]
fn a_valley_angle_above_a_right_angle_removes_a_rooms_valleys() {
    let room = |setting| app("room", "default").cartoon().set(setting).picture();
    room("valley.angle=85")
        .assert_inked(&[Pen::Valley], &Segment::valleys(layout::corner_view(), 2.0));
    room("valley.angle=95").assert_no_ink(&Pen::ALL);
}

#[test]
fn a_lone_quad_has_a_border_outside_it() {
    let picture = app("flat_wall", "lone_quad").cartoon().set("border.width=5").picture();
    picture.assert_no_ink(&[Pen::Silhouette, Pen::Ridge, Pen::Valley]);
    for side in Segment::sides(layout::wall_view(), &layout::wall()) {
        let Segment(outside, inside) = side.across(10.0);
        for (end, expected) in [(outside, 4.5), (inside, 0.5)] {
            let width = picture.run_length(Pen::Border, Segment(side.middle(), end));
            assert!(
                (width - expected).abs() < 0.4,
                "{picture}: {width} px towards {end}, not {expected}"
            );
        }
    }
}
