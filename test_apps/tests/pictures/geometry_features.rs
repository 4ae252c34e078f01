//! Each way in which OpenGL 1.x takes geometry is styled, where that can be done.

use crate::harness::*;

mod evaluators {
    use super::*;

    test_variants!(
        evaluators,
        styled_cube,
        [filled_mesh, filled_mesh_in_list, coordinates, grid_points]
    );
    test_variants!(evaluators, assert_lines_are_redrawn, [line_mesh, point_mesh, curve]);
}

mod polygon_modes {
    use super::*;

    test_variants!(polygon_modes, styled_cube, [filled, filled_from_arrays, culled_backs_as_lines]);
    test_variants!(polygon_modes, assert_lines_are_redrawn, [lines, lines_from_arrays, points]);
}

mod call_lists {
    use super::*;

    test_variants!(
        call_lists,
        styled_cube,
        [bytes, negative_shorts, floats, two_bytes, three_bytes]
    );
    test_variants!(
        call_lists,
        styled_cube,
        [four_bytes, while_compiling, base_set_later, recursive]
    );
    test_variants!(call_lists, assert_styled_as_image, [inside_begin]);
}

mod packed_arrays {
    use super::*;

    test_variants!(
        packed_arrays,
        styled_cube,
        [n3f_v3f, t2f_n3f_v3f, c4f_n3f_v3f, t4f_c4f_n3f_v4f]
    );
    test_variants!(
        packed_arrays,
        styled_cube,
        [multi_draw_arrays, multi_draw_elements, multi_draw_in_list]
    );
}

#[test]
fn every_rectangle_is_styled_as_its_polygon() {
    let polygon = cartoon("rectangles", "polygon");
    polygon.assert_inked(&Pen::ALL, &Segment::sides(layout::tilted_wall_view(), &layout::wall()));
    for variant in variants("rectangles").iter().filter(|&variant| variant != "polygon") {
        cartoon("rectangles", variant).assert_identical(&polygon);
    }
}

mod glu {
    use super::*;

    test_variants!(glu_quadrics, assert_styled_shape, [sphere, cone, ring, capped_cylinder]);
    test_variants!(glu_quadrics, assert_lines_are_redrawn, [wire_sphere]);

    fn assert_only_contours_are_inked(name: &str, variant: &str) {
        let mut sides = Vec::new();
        for points in layout::contours() {
            let ends = points.iter().zip(points.iter().cycle().skip(1));
            sides.extend(
                ends.map(|(&start, &end)| Segment::between(layout::wall_view(), start, end)),
            );
        }
        assert_styled_shape(name, variant);
        cartoon(name, variant).assert_ink_only_on(&Pen::ALL, &sides);
    }

    test_variants!(glu_tessellator, assert_only_contours_are_inked, [fans_and_strips, edge_flags]);
}

mod glut {
    use super::*;

    test_variants!(glut_shapes, styled_cube, [cube]);
    test_variants!(glut_shapes, assert_styled_shape, [sphere, cone, torus, dodecahedron, teapot]);
    test_variants!(glut_shapes, assert_lines_are_redrawn, [wire_teapot]);
}
