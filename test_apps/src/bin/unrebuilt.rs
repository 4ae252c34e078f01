//! The lit cube, drawn in ways that leave inkgl only its colours and depths.

use test_apps::prelude::*;
use test_apps::shader;
use test_apps::texture::Image;
use test_apps::view::SIZE;

/// A square viewport would be taken for a shadow map's.
const WIDE: Rect = Rect::new(0, 0, SIZE, SIZE - 2);

fn main() {
    variant::run(&[
        ("generic_attribute", || stage::show_cube(generic_attribute)),
        ("split_block", || stage::show_cube(split_block)),
        ("incomplete_list", || stage::show_cube(incomplete_list)),
        ("carved", || stage::show_cube(carved)),
        ("shader_with_no_depth", || stage::show_cube(shader_with_no_depth)),
        ("numbers_in_object", numbers_in_object),
        ("shader_in_object", || in_object(false)),
        ("picking_in_object", || in_object(true)),
    ]);
}

fn generic_attribute() {
    let vertices = shapes::cube().concat();
    // SAFETY: the arrays hold every vertex, and outlive the draw.
    unsafe {
        arrays::point_at(vertices.as_ptr());
        glEnableVertexAttribArray(7);
        glVertexAttribPointer(7, 1, GL_FLOAT, GL_FALSE, 0, vertices.as_ptr().cast());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
}

fn split_block() {
    let list =
        lists::compile(GL_COMPILE, || shapes::cube().concat().iter().for_each(draw::with_normal));
    glBegin(GL_QUADS);
    glCallList(list);
    glEnd();
}

fn incomplete_list() {
    glCallList(lists::compile(GL_COMPILE, || {
        glVertexAttrib1f(7, 0.0);
        draw::cube();
    }));
}

/// A pass that writes only depths keeps the cube's left half, and a second pass colours that half.
fn carved() {
    Image::new(2, |x, _| [255, 255, 255, if x == 0 { 255 } else { 0 }]).create(GL_RGBA);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR as i32);
    // SAFETY: a plane is four floats.
    unsafe { glTexGenfv(GL_S, GL_OBJECT_PLANE, [0.25, 0.0, 0.0, 0.5].as_ptr()) };
    [GL_TEXTURE_2D, GL_TEXTURE_GEN_S, GL_ALPHA_TEST].into_iter().for_each(glEnable);
    glAlphaFunc(GL_GREATER, 0.5);
    glColorMask(0, 0, 0, 0);
    draw::cube();
    glPopAttrib();
    glDepthFunc(GL_EQUAL);
    draw::cube();
}

fn shader_with_no_depth() {
    let program = shader::link(
        c"uniform mat4 matrix; void main() { gl_Position = matrix * gl_Vertex; }",
        c"void main() { gl_FragColor = vec4(0.6); }",
    );
    let (view, vertices) = (layout::corner_view(), shapes::cube().concat());
    let matrix = (view.projection * view.modelview).to_cols_array();
    glUseProgram(program);
    glDisable(GL_DEPTH_TEST);
    // SAFETY: the name ends in a zero, a matrix is 16 floats, and the array holds every vertex.
    unsafe {
        glUniformMatrix4fv(
            glGetUniformLocation(program, c"matrix".as_ptr()),
            1,
            GL_FALSE,
            matrix.as_ptr(),
        );
        arrays::point_at(vertices.as_ptr());
        glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
    }
}

/// Stores a number in the alpha of a framebuffer object, and reads all of that back.
fn numbers_in_object() {
    let window = Window::open();
    bind_new_object();
    stage::unlit(layout::corner_view());
    glColor4ub(0, 0, 0, 7);
    draw::cube();
    fact("sum", test_apps::report::read_component(GL_ALPHA).iter().sum::<f32>());
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    stage::lit_cube();
    window.present();
}

fn bind_new_object() -> u32 {
    let (mut framebuffer, mut buffers) = (0, [0; 2]);
    // SAFETY: there is room for the names.
    unsafe {
        glGenFramebuffers(1, &mut framebuffer);
        glGenRenderbuffers(2, buffers.as_mut_ptr());
    }
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    let kinds = [(GL_RGBA8, GL_COLOR_ATTACHMENT0), (GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT)];
    for (buffer, (format, attachment)) in buffers.into_iter().zip(kinds) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffer);
        glRenderbufferStorage(GL_RENDERBUFFER, format, SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
    }
    framebuffer
}

/// Draws a few frames with a shader into a framebuffer object, and copies each to the window.
fn in_object(is_probed: bool) {
    let window = Window::open();
    let program = shader::link(
        c"void main() { gl_Position = ftransform(); }",
        c"void main() { gl_FragColor = vec4(0.6); }",
    );
    let framebuffer = bind_new_object();
    for frame in 1..=4 {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        stage::unlit(layout::corner_view().within(WIDE));
        glUseProgram(program);
        draw::cube();
        glUseProgram(0);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
        if is_probed {
            let mut pixel = [0_u8; 4];
            // SAFETY: there are four bytes for one pixel.
            unsafe {
                glReadPixels(160, 150, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.as_mut_ptr().cast())
            };
            fact("picked", pixel);
        }
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        if frame == 4 { window.present() } else { window.swap() }
    }
}
