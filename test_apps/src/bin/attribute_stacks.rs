//! The lit cube, drawn with state that was spoilt and then popped back.

use test_apps::prelude::*;
use test_apps::texture::Image;

/// Every group that is spoilt, but not `GL_ENABLE_BIT`: each must bring back its own switches.
const GROUPS: GLenum = GL_COLOR_BUFFER_BIT
    | GL_CURRENT_BIT
    | GL_DEPTH_BUFFER_BIT
    | GL_FOG_BIT
    | GL_LIGHTING_BIT
    | GL_POLYGON_BIT
    | GL_TEXTURE_BIT
    | GL_TRANSFORM_BIT
    | GL_VIEWPORT_BIT;

fn main() {
    stage::show_cube(variant::choose::<fn()>(&[
        ("all", || spoil_within(GL_ALL_ATTRIB_BITS)),
        ("groups", || spoil_within(GROUPS)),
        ("in_list", || glCallList(lists::compile(GL_COMPILE, || spoil_within(GROUPS)))),
        ("unsaved_state_stays", unsaved_state_stays),
        ("overflow", overflow),
        ("client", client),
    ]));
    fact("error", glGetError());
}

fn spoil_within(groups: GLenum) {
    glPushAttrib(groups);
    draw::color(layout::YELLOW);
    [GL_BLEND, GL_FOG, GL_TEXTURE_2D, GL_CLIP_PLANE0].into_iter().for_each(glEnable);
    [GL_DEPTH_TEST, GL_LIGHT0, GL_COLOR_MATERIAL].into_iter().for_each(glDisable);
    glBlendFunc(GL_ONE, GL_ONE);
    glDepthMask(GL_FALSE);
    glFrontFace(GL_CW);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glBindTexture(GL_TEXTURE_2D, 5);
    Image::two_colors().upload(GL_RGB);
    glViewport(0, 0, 10, 10);
    glMatrixMode(GL_PROJECTION);
    glPopAttrib();
    draw::cube();
}

fn unsaved_state_stays() {
    draw::color(layout::YELLOW);
    glDepthMask(GL_FALSE);
    glPushAttrib(GL_ENABLE_BIT);
    draw::color(layout::GREY);
    glDepthMask(GL_TRUE);
    glPopAttrib();
    draw::cube();
}

/// The last push fails, so the pop brings back the one before it.
fn overflow() {
    for _ in 0..stage::read_integer(GL_MAX_ATTRIB_STACK_DEPTH) {
        glPushAttrib(GL_ENABLE_BIT);
    }
    glDisable(GL_DEPTH_TEST);
    glPushAttrib(GL_ENABLE_BIT);
    glPopAttrib();
    draw::cube();
}

fn client() {
    let vertices = shapes::cube().into_flattened();
    // SAFETY: the pop brings back the vector, and exactly its vertices are drawn.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
        arrays::point_at(guarded::unreadable());
        glEnableClientState(GL_COLOR_ARRAY);
        glPopClientAttrib();
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
}
