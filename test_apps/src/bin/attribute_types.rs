//! The lit cube through the many spellings of a position, a normal and a colour.

use test_apps::prelude::*;

fn main() {
    let send = variant::choose::<fn(&Vertex)>(&[
        ("short", shorts),
        ("int", ints),
        ("double", doubles),
        ("homogeneous", homogeneous),
        ("short_vectors", short_vectors),
        ("int_vectors", int_vectors),
        ("float_vectors", float_vectors),
        ("double_vectors", double_vectors),
    ]);
    stage::show_cube(|| {
        // Shows if a colour call is lost.
        draw::color(layout::YELLOW);
        draw::block(GL_QUADS, shapes::cube().as_flattened(), send);
    });
}

const GREY_BYTE: u8 = layout::GREY[0];
const GREY: f32 = GREY_BYTE as f32 / 255.0;

fn byte_normal(vertex: &Vertex) -> [i8; 3] {
    (vertex.normal * 127.0).as_i8vec3().to_array()
}

fn shorts(vertex: &Vertex) {
    let ([x, y, z], position) = (byte_normal(vertex), vertex.position.as_i16vec3());
    glColor4ub(GREY_BYTE, GREY_BYTE, GREY_BYTE, 255);
    glNormal3b(x, y, z);
    glVertex3s(position.x, position.y, position.z);
}

fn ints(vertex: &Vertex) {
    let (normal, position) = ((vertex.normal * 32767.0).as_i16vec3(), vertex.position.as_ivec3());
    let grey = u16::from(GREY_BYTE) * 257;
    glColor3us(grey, grey, grey);
    glNormal3s(normal.x, normal.y, normal.z);
    glVertex3i(position.x, position.y, position.z);
}

fn doubles(vertex: &Vertex) {
    let (normal, position) = (vertex.normal.as_dvec3(), vertex.position.as_dvec3());
    glColor3d(GREY.into(), GREY.into(), GREY.into());
    glNormal3d(normal.x, normal.y, normal.z);
    glVertex3d(position.x, position.y, position.z);
}

fn homogeneous(vertex: &Vertex) {
    let position = vertex.position * 2.0;
    glColor4f(GREY, GREY, GREY, 1.0);
    glNormal3f(vertex.normal.x, vertex.normal.y, vertex.normal.z);
    glVertex4f(position.x, position.y, position.z, 2.0);
}

fn short_vectors(vertex: &Vertex) {
    // SAFETY: each array is as long as the function's name says.
    unsafe {
        glColor3ubv(layout::GREY.as_ptr());
        glNormal3bv(byte_normal(vertex).as_ptr());
        glVertex3sv(vertex.position.as_i16vec3().to_array().as_ptr());
    }
}

fn int_vectors(vertex: &Vertex) {
    // SAFETY: each array is as long as the function's name says.
    unsafe {
        glColor4ubv(texture::opaque(layout::GREY).as_ptr());
        glNormal3iv((vertex.normal.as_ivec3() * i32::MAX).to_array().as_ptr());
        glVertex3iv(vertex.position.as_ivec3().to_array().as_ptr());
    }
}

fn float_vectors(vertex: &Vertex) {
    // SAFETY: each array is as long as the function's name says.
    unsafe {
        glColor3fv([GREY; 3].as_ptr());
        glNormal3fv(vertex.normal.to_array().as_ptr());
        glVertex3fv(vertex.position.to_array().as_ptr());
    }
}

fn double_vectors(vertex: &Vertex) {
    // SAFETY: each array is as long as the function's name says.
    unsafe {
        glColor3dv([f64::from(GREY); 3].as_ptr());
        glNormal3dv(vertex.normal.as_dvec3().to_array().as_ptr());
        glVertex3dv(vertex.position.as_dvec3().to_array().as_ptr());
    }
}
