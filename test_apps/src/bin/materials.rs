//! The lit cube with a colour for each axis, given in each way. Yellow must never show.

use test_apps::prelude::*;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("color_material", color_material),
        ("color_tracks_specular", color_tracks_specular),
        ("color_kept_after_tracking", color_kept_after_tracking),
        ("between_blocks", between_blocks),
        ("inside_begin", inside_begin),
        ("inside_begin_in_list", || glCallList(lists::compile(GL_COMPILE, inside_begin))),
    ]));
}

fn each_face(paint: impl Fn(layout::Rgb)) {
    for face in shapes::cube() {
        paint(layout::face_color(face[0].normal));
        draw::quads(&[face]);
    }
}

fn color_material() {
    glColorMaterial(GL_FRONT, GL_DIFFUSE);
    each_face(draw::color);
}

fn color_tracks_specular() {
    glColorMaterial(GL_FRONT, GL_SPECULAR);
    draw::color(layout::BLACK);
    each_face(|color| stage::material(GL_FRONT, color));
}

fn color_kept_after_tracking() {
    each_face(|color| {
        glEnable(GL_COLOR_MATERIAL);
        draw::color(color);
        glDisable(GL_COLOR_MATERIAL);
        draw::color(layout::YELLOW);
    });
}

fn stop_tracking() {
    draw::color(layout::YELLOW);
    glDisable(GL_COLOR_MATERIAL);
}

fn between_blocks() {
    stop_tracking();
    each_face(|color| stage::material(GL_FRONT, color));
}

fn inside_begin() {
    stop_tracking();
    draw::block(GL_QUADS, shapes::cube().as_flattened(), |vertex| {
        stage::material(GL_FRONT, layout::face_color(vertex.normal));
        draw::with_normal(vertex);
    });
}
