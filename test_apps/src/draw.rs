//! Drawing in immediate mode.

use glam::Vec3;

use crate::gl::*;
use crate::layout::{Rgb, WHITE};
use crate::shapes::{self, Quad, Vertex};
use crate::view::{Rect, View};

pub fn color([red, green, blue]: Rgb) {
    glColor3ub(red, green, blue);
}

pub fn position(vertex: &Vertex) {
    glVertex3f(vertex.position.x, vertex.position.y, vertex.position.z);
}

pub fn with_normal(vertex: &Vertex) {
    glNormal3f(vertex.normal.x, vertex.normal.y, vertex.normal.z);
    position(vertex);
}

pub fn with_uv(vertex: &Vertex) {
    glTexCoord2f(vertex.uv.x, vertex.uv.y);
    position(vertex);
}

pub fn with_normal_and_uv(vertex: &Vertex) {
    glTexCoord2f(vertex.uv.x, vertex.uv.y);
    with_normal(vertex);
}

/// With light baked into the colour: dark at the left of a unit sphere, full at the right.
pub fn with_baked_light(vertex: &Vertex) {
    let light = 0.52 + 0.48 * vertex.normal.x;
    glColor3f(light, light, light);
    with_uv(vertex);
}

/// One `glBegin` block.
pub fn block(mode: GLenum, vertices: &[Vertex], send: impl Fn(&Vertex)) {
    glBegin(mode);
    vertices.iter().for_each(send);
    glEnd();
}

/// One block for each quad.
pub fn blocks(mode: GLenum, quads: &[Quad], send: impl Fn(&Vertex)) {
    quads.iter().for_each(|quad| block(mode, quad, &send));
}

/// One block for all, with normals.
pub fn quads(quads: &[Quad]) {
    block(GL_QUADS, quads.as_flattened(), with_normal);
}

pub fn cube() {
    quads(&shapes::cube());
}

/// In white, under the bound texture.
pub fn textured_cube() {
    glEnable(GL_TEXTURE_2D);
    color(WHITE);
    block(GL_QUADS, shapes::cube().as_flattened(), with_normal_and_uv);
    glDisable(GL_TEXTURE_2D);
}

pub fn rectangle(rect: Rect) {
    glRecti(rect.x, rect.y, rect.x + rect.width, rect.y + rect.height);
}

/// The bound texture, stretched over a rectangle of the flat view.
pub fn picture(rect: Rect) {
    let half = rect.size() / 2.0;
    let quad = shapes::square(rect.center().extend(0.0), Vec3::X * half.x, Vec3::Y * half.y);
    glEnable(GL_TEXTURE_2D);
    color(WHITE);
    block(GL_QUADS, &quad, with_uv);
    glDisable(GL_TEXTURE_2D);
}

/// Draws in 2D, and leaves the flat view loaded.
pub fn overlay(draw: impl FnOnce()) {
    glPushAttrib(GL_ENABLE_BIT | GL_CURRENT_BIT);
    for capability in [GL_DEPTH_TEST, GL_LIGHTING, GL_CULL_FACE, GL_TEXTURE_2D] {
        glDisable(capability);
    }
    View::flat().load();
    draw();
    glPopAttrib();
}
