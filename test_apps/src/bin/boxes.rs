//! A box before or behind a wall, and a bar through a cube, which may be drawn by the program's own GLSL.

use test_apps::prelude::*;
use test_apps::shader;

fn main() {
    let scene = variant::choose::<fn()>(&[
        ("before_wall", before_wall),
        ("behind_wall", behind_wall),
        ("crossing", crossing),
        ("crossing_in_glsl", crossing_in_glsl),
    ]);
    stage::show(scene);
}

fn before_wall() {
    stage::lit(layout::wall_view());
    draw::quads(&[layout::wall()]);
    layout::box_before_wall().load();
    draw::quads(&shapes::cube());
}

fn behind_wall() {
    stage::lit(layout::wall_view());
    draw::quads(&[layout::wall()]);
    View::from_distance(12.0).load();
    draw::quads(&shapes::cube());
}

fn crossing() {
    stage::lit_cube();
    layout::bar_through_cube().load();
    draw::quads(&shapes::cube());
}

fn crossing_in_glsl() {
    glUseProgram(shader::link(
        c"void main() { gl_Position = ftransform(); }",
        c"void main() { gl_FragColor = vec4(0.6, 0.6, 0.6, 1.0); }",
    ));
    crossing();
}
