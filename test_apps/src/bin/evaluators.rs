//! The lit cube as six flat Bézier patches, with normals from GL.

use test_apps::prelude::*;

const STEPS: i32 = 4;
/// Clockwise, as the quads of `glEvalMesh2` are.
const CORNERS: [(i32, i32); 4] = [(0, 0), (0, 1), (1, 1), (1, 0)];

fn main() {
    let evaluate = variant::choose::<fn()>(&[
        ("filled_mesh", filled_mesh),
        ("filled_mesh_in_list", || glCallList(lists::compile(GL_COMPILE, filled_mesh))),
        ("coordinates", || corners(|u, v| glEvalCoord2f(u as f32, v as f32))),
        ("grid_points", || corners(|u, v| glEvalPoint2(u * STEPS, v * STEPS))),
        ("line_mesh", || glEvalMesh2(GL_LINE, 0, STEPS, 0, STEPS)),
        ("point_mesh", || glEvalMesh2(GL_POINT, 0, STEPS, 0, STEPS)),
        ("curve", || glEvalMesh1(GL_LINE, 0, STEPS)),
    ]);
    stage::show_cube(|| {
        [GL_MAP1_VERTEX_3, GL_MAP2_VERTEX_3, GL_AUTO_NORMAL].into_iter().for_each(glEnable);
        glFrontFace(GL_CW);
        glMapGrid1f(STEPS, 0.0, 1.0);
        glMapGrid2f(STEPS, 0.0, 1.0, STEPS, 0.0, 1.0);
        for [a, b, c, d] in shapes::cube() {
            let points = guarded::copy(&[a, b, d, c].map(|vertex| vertex.position));
            // SAFETY: there are four points of three floats.
            unsafe {
                glMap1f(GL_MAP1_VERTEX_3, 0.0, 1.0, 3, 4, points.as_ptr().cast());
                glMap2f(GL_MAP2_VERTEX_3, 0.0, 1.0, 3, 2, 0.0, 1.0, 6, 2, points.as_ptr().cast());
            }
            points.fill(Vec3::ZERO);
            evaluate();
        }
    });
}

fn filled_mesh() {
    glEvalMesh2(GL_FILL, 0, STEPS, 0, STEPS);
}

fn corners(send: fn(i32, i32)) {
    glBegin(GL_QUADS);
    CORNERS.into_iter().for_each(|(u, v)| send(u, v));
    glEnd();
}
