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
fn an_orthographic_projection() {
    let edges = Edges::of_cube_in(layout::corner_view().orthographic());
    cartoon("conventions", "orthographic").assert_cube_lines(&edges);
}
