//! The cube keeps its lines under every convention for winding, depth and projection.

use crate::harness::*;

#[test]
fn clockwise_fronts() {
    cartoon("conventions", "clockwise").assert_cartoon_cube();
}

#[test]
fn culling_front_faces() {
    cartoon("conventions", "cull_front").assert_cartoon_cube();
}

#[test]
fn a_mirrored_modelview() {
    cartoon("conventions", "mirrored").assert_cartoon_cube();
}

#[test]
fn a_mirrored_modelview_without_culling() {
    cartoon("conventions", "mirrored_unculled").assert_cartoon_cube();
}

#[test]
fn reversed_depth() {
    cartoon("conventions", "reversed_depth").assert_cartoon_cube();
}

#[test]
fn depths_from_zero_to_one() {
    for technique in ["faces", "strokes", "image"] {
        let technique = format!("lines.technique={technique}");
        let draw = |name, variant| app(name, variant).cartoon().set(&technique).picture();
        draw("conventions", "depths_from_zero").assert_alike(&draw("cube", "culled"));
    }
}

#[test]
fn an_orthographic_projection() {
    let edges = Edges::of_cube_in(layout::corner_view().orthographic());
    cartoon("conventions", "orthographic").assert_cube_lines(&edges);
}
