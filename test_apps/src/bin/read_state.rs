//! Draws the lit cube under unusual state, and prints that state before and after the swap.

use test_apps::prelude::*;
use test_apps::texture::Image;

macro_rules! named {
    ($($name:ident)*) => { &[$((stringify!($name), $name)),*] };
}

const STATE: &[(&str, GLenum)] = named! {
    GL_ACTIVE_TEXTURE GL_CLIENT_ACTIVE_TEXTURE GL_CURRENT_PROGRAM GL_DRAW_BUFFER GL_READ_BUFFER
    GL_ARRAY_BUFFER_BINDING GL_ELEMENT_ARRAY_BUFFER_BINDING GL_VERTEX_ARRAY GL_VERTEX_ARRAY_STRIDE
    GL_NORMAL_ARRAY GL_COLOR_ARRAY GL_ATTRIB_STACK_DEPTH GL_CLIENT_ATTRIB_STACK_DEPTH
    GL_MATRIX_MODE GL_MODELVIEW_MATRIX GL_PROJECTION_MATRIX GL_MODELVIEW_STACK_DEPTH GL_VIEWPORT
    GL_CURRENT_COLOR GL_CURRENT_NORMAL GL_COLOR_CLEAR_VALUE GL_COLOR_WRITEMASK GL_LIGHTING
    GL_BLEND GL_BLEND_SRC GL_BLEND_DST GL_ALPHA_TEST GL_SCISSOR_TEST GL_SCISSOR_BOX GL_FOG
    GL_DEPTH_TEST GL_DEPTH_FUNC GL_DEPTH_RANGE GL_DEPTH_WRITEMASK GL_STENCIL_WRITEMASK
    GL_CULL_FACE GL_CULL_FACE_MODE GL_FRONT_FACE GL_POLYGON_MODE GL_SHADE_MODEL GL_LINE_WIDTH
    GL_POLYGON_OFFSET_FILL GL_POLYGON_OFFSET_FACTOR GL_UNPACK_ALIGNMENT GL_UNPACK_ROW_LENGTH
    GL_UNPACK_SKIP_PIXELS
};

const STATE_OF_EACH_UNIT: &[(&str, GLenum)] = named! {
    GL_TEXTURE_1D GL_TEXTURE_2D GL_TEXTURE_BINDING_1D GL_TEXTURE_BINDING_2D GL_TEXTURE_MATRIX
    GL_CURRENT_TEXTURE_COORDS
};

const ACTIVE_UNIT: GLenum = GL_TEXTURE2;

fn main() {
    variant::only_default();
    let window = Window::open();
    stage::clear(layout::BLACK);
    stage::light();
    stage::solid(layout::corner_view());
    set_unusual_state();
    draw::quads(&shapes::cube());
    print_state("drawn");
    window.present();
    print_state("swapped");
    fact("error", glGetError());
}

fn set_unusual_state() {
    glActiveTexture(ACTIVE_UNIT);
    glClientActiveTexture(GL_TEXTURE1);
    // Names of its own choosing, since generated ones need not be the same in every run.
    glBindTexture(GL_TEXTURE_2D, 70);
    Image::two_colors().upload(GL_RGB);
    glBindBuffer(GL_ARRAY_BUFFER, 71);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 99);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glBlendFunc(GL_DST_ALPHA, GL_SRC_COLOR);
    glDepthRange(0.25, 0.75);
    glPolygonOffset(3.0, 2.0);
    glLineWidth(3.0);
    glStencilMask(0x0f);
    for _ in 0..get(GL_MAX_ATTRIB_STACK_DEPTH)[0] as usize {
        glPushAttrib(GL_LINE_BIT);
    }
    for _ in 1..get(GL_MAX_MODELVIEW_STACK_DEPTH)[0] as usize {
        glPushMatrix();
    }
    glMatrixMode(GL_TEXTURE);
}

fn get(state: GLenum) -> [f32; 16] {
    let mut values = [0.0; 16];
    // SAFETY: no state asked for here is larger than a matrix.
    unsafe { glGetFloatv(state, values.as_mut_ptr()) };
    values
}

fn print_state(moment: &str) {
    for &(name, state) in STATE {
        fact(&format!("{moment} {name}"), get(state));
    }
    for unit in 0..4 {
        glActiveTexture(GL_TEXTURE0 + unit);
        for &(name, state) in STATE_OF_EACH_UNIT {
            fact(&format!("{moment} unit {unit} {name}"), get(state));
        }
    }
    glActiveTexture(ACTIVE_UNIT);
}
