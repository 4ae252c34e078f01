//! A cube or a card, drawn with the habits of real games. No habit may change its look.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    let draw = variant::choose::<fn()>(&[
        ("atlas_with_alpha_test", || atlas(GL_ALPHA_TEST)),
        ("atlas_with_blending", || atlas(GL_BLEND)),
        ("atlas_with_a_leaf", atlas_with_a_leaf),
        ("bgra_colors", bgra_colors),
        ("light_added_to_black", light_added_to_black),
        ("half_floats_and_packed_colors", packed_formats),
        ("clip_space", clip_space),
        ("no_depth_test", no_depth_test),
        ("materials_in_block_with_no_depth_test", materials_in_block),
        ("glass", glass),
        ("light_added_in_halves", light_added_in_halves),
        ("backs_as_lines", backs_as_lines),
        ("card", || card(1.0)),
        ("card_scaled_by_zero", || card(0.0)),
        ("unlit", || unlit(false)),
        ("camera_in_projection", || unlit(true)),
    ]);
    stage::show(draw);
}

/// The left half of the texture is opaque grey, and the right half is a hole.
fn set_up_atlas(switch: GLenum) {
    stage::lit(layout::corner_view());
    Image::new(8, |x, _| [153, 153, 153, if x < 4 { 255 } else { 0 }]).create(GL_RGBA);
    glAlphaFunc(GL_GREATER, 0.5);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    [GL_TEXTURE_2D, switch].into_iter().for_each(glEnable);
    draw::color(layout::WHITE);
}

fn on_tile(quads: &[Quad], left: f32) -> Vec<Vertex> {
    let moved = |it: &Vertex| Vertex { uv: it.uv * 0.25 + vec2(left, 0.1), ..*it };
    quads.as_flattened().iter().map(moved).collect()
}

fn atlas(switch: GLenum) {
    set_up_atlas(switch);
    draw::block(GL_QUADS, &on_tile(&shapes::cube(), 0.125), draw::with_normal_and_uv);
}

/// One draw holds the cube, and a large square that is all hole.
fn atlas_with_a_leaf() {
    set_up_atlas(GL_ALPHA_TEST);
    let leaf = shapes::square(Vec3::Z * 1.5, Vec3::X * 1.5, Vec3::Y * 1.5);
    let vertices = [on_tile(&shapes::cube(), 0.125), on_tile(&[leaf], 0.625)].concat();
    draw::block(GL_QUADS, &vertices, draw::with_normal_and_uv);
}

fn bgra_colors() {
    stage::lit(layout::corner_view());
    let vertices = shapes::cube().concat();
    let bgra = |vertex: &Vertex| {
        let [red, green, blue] = layout::face_color(vertex.normal);
        [blue, green, red, 255]
    };
    let colors: Vec<_> = vertices.iter().map(bgra).collect();
    // SAFETY: the arrays hold every vertex, and outlive the draw.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glEnableClientState(GL_COLOR_ARRAY);
        glColorPointer(GL_BGRA as i32, GL_UNSIGNED_BYTE, 0, colors.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
}

fn light_added_to_black() {
    stage::lit(layout::corner_view());
    glClearColor(0.0, 0.0, 0.0, 1.0);
    glDisable(GL_LIGHTING);
    draw::color(layout::BLACK);
    draw::cube();
    [GL_LIGHTING, GL_BLEND].into_iter().for_each(glEnable);
    glBlendFunc(GL_ONE, GL_ONE);
    glDepthFunc(GL_EQUAL);
    draw::color(layout::GREY);
    draw::cube();
}

/// Half of the light leaves every face in shadow or nearly so, and both halves must be summed.
fn light_added_in_halves() {
    // SAFETY: a colour is four floats.
    unsafe { glLightfv(GL_LIGHT0, GL_DIFFUSE, [0.35, 0.35, 0.35, 1.0].as_ptr()) };
    light_added_to_black();
    // A change of state makes the second pass a draw of its own.
    glDepthMask(GL_FALSE);
    draw::cube();
}

fn packed_formats() {
    const HALF_FLOAT: GLenum = 0x140b;
    const UNSIGNED_INT_2_10_10_10_REV: GLenum = 0x8368;
    stage::lit(layout::corner_view());
    let vertices = shapes::cube().concat();
    let half = |unit: f32| if unit < 0.0 { 0xbc00_u16 } else { 0x3c00 };
    let positions: Vec<_> = vertices.iter().map(|it| it.position.to_array().map(half)).collect();
    let greys = vec![614_u32 | 614 << 10 | 614 << 20 | 3 << 30; vertices.len()];
    draw::color(layout::YELLOW);
    // SAFETY: the arrays hold every vertex, and outlive the draw.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glEnableClientState(GL_COLOR_ARRAY);
        glVertexPointer(3, HALF_FLOAT, 0, positions.as_ptr().cast());
        glColorPointer(4, UNSIGNED_INT_2_10_10_10_REV, 0, greys.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
}

fn clip_space() {
    let view = layout::corner_view();
    stage::unlit(view);
    for stack in [GL_PROJECTION, GL_MODELVIEW] {
        glMatrixMode(stack);
        glLoadIdentity();
    }
    draw::block(GL_QUADS, &shapes::cube().concat(), |vertex| {
        let clip = view.projection * view.modelview * vertex.position.extend(1.0);
        glVertex4f(clip.x, clip.y, clip.z, clip.w);
    });
}

fn no_depth_test() {
    stage::lit(layout::corner_view());
    glDisable(GL_DEPTH_TEST);
    draw::cube();
}

fn materials_in_block() {
    stage::lit(layout::corner_view());
    [GL_DEPTH_TEST, GL_COLOR_MATERIAL].into_iter().for_each(glDisable);
    draw::block(GL_QUADS, &shapes::cube().concat(), |vertex| {
        stage::material(GL_FRONT, layout::face_color(vertex.normal));
        draw::with_normal(vertex);
    });
}

fn glass() {
    stage::lit(layout::corner_view());
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(GL_FALSE);
    glColor4f(0.6, 0.6, 0.6, 0.3);
    draw::cube();
}

fn backs_as_lines() {
    stage::lit(layout::corner_view());
    glDisable(GL_CULL_FACE);
    glPolygonMode(GL_BACK, GL_LINE);
    draw::cube();
}

fn card(thickness: f32) {
    stage::lit(layout::corner_view());
    glDisable(GL_LIGHTING);
    glScalef(1.0, 1.0, thickness);
    draw::quads(&[shapes::square(Vec3::ZERO, Vec3::X, Vec3::Y)]);
}

fn unlit(has_camera_in_projection: bool) {
    let view = layout::corner_view();
    stage::unlit(view);
    if has_camera_in_projection {
        glLoadIdentity();
        glMatrixMode(GL_PROJECTION);
        // SAFETY: a matrix is sixteen floats.
        unsafe { glMultMatrixf(view.modelview.to_cols_array().as_ptr()) };
    }
    draw::cube();
}
