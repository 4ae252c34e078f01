//! The state that most scenes start from.

use std::ffi::{CStr, c_char};

use crate::gl::*;
use crate::layout::{self, Rgb};
use crate::loader::as_function;
use crate::view::View;
use crate::window::{Window, glx};
use crate::{draw, shapes, texture};

/// Opens a window and shows one frame.
pub fn show(scene: impl FnOnce()) {
    let window = Window::open();
    scene();
    window.present();
}

pub fn clear(color: Rgb) {
    let [red, green, blue] = color.map(|channel| f32::from(channel) / 255.0);
    glClearColor(red, green, blue, 1.0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/// Grey on white, with the depth test and culling on.
pub fn unlit(view: View) {
    clear(layout::WHITE);
    solid(view);
}

/// As [`unlit`], under one white light.
pub fn lit(view: View) {
    light();
    unlit(view);
}

/// As [`unlit`], without clearing.
pub fn solid(view: View) {
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    draw::color(layout::GREY);
    view.load();
}

pub fn light() {
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    // SAFETY: both parameters are four floats.
    unsafe {
        glLightfv(GL_LIGHT0, GL_POSITION, layout::LIGHT.extend(0.0).to_array().as_ptr());
        glLightModelfv(GL_LIGHT_MODEL_AMBIENT, [0.0, 0.0, 0.0, 1.0].as_ptr());
    }
    for capability in [GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE] {
        glEnable(capability);
    }
}

/// Has normalised depths run from 0 to 1.
pub fn clip_at_zero() {
    const LOWER_LEFT: GLenum = 0x8ca1;
    const ZERO_TO_ONE: GLenum = 0x935f;
    // SAFETY: this is the function's type.
    let clip_control: extern "C" fn(GLenum, GLenum) =
        unsafe { as_function(glx::proc_address(c"glClipControl")) };
    clip_control(LOWER_LEFT, ZERO_TO_ONE);
}

/// The scene that many others must look like.
pub fn lit_cube() {
    lit(layout::corner_view());
    draw::quads(&shapes::cube());
}

/// Shows the stage of [`lit_cube`] with the cube sent some other way.
pub fn show_cube(send: impl FnOnce()) {
    show(|| {
        lit(layout::corner_view());
        send();
    });
}

/// The stage of [`lit_cube`], with the bound texture on the cube.
pub fn textured_cube() {
    lit(layout::corner_view());
    draw::textured_cube();
}

/// Sets the diffuse colour that counts while `GL_COLOR_MATERIAL` is off.
pub fn material(face: GLenum, color: Rgb) {
    let rgba = texture::opaque(color).map(|channel| f32::from(channel) / 255.0);
    // SAFETY: a colour is four floats.
    unsafe { glMaterialfv(face, GL_DIFFUSE, rgba.as_ptr()) };
}

/// The first value of a piece of state.
pub fn read_integer(state: GLenum) -> i32 {
    let mut values = [0; 16];
    // SAFETY: the apps ask for nothing larger than a matrix.
    unsafe { glGetIntegerv(state, values.as_mut_ptr()) };
    values[0]
}

pub fn read_string(name: GLenum) -> String {
    // SAFETY: GL gives null or a C string, which is copied at once.
    let text =
        unsafe { glGetString(name).cast::<c_char>().as_ref().map(|text| CStr::from_ptr(text)) };
    text.expect("a string that GL has").to_string_lossy().into()
}

pub fn read_modelview() -> [f32; 16] {
    let mut matrix = [0.0; 16];
    // SAFETY: a matrix is sixteen floats.
    unsafe { glGetFloatv(GL_MODELVIEW_MATRIX, matrix.as_mut_ptr()) };
    matrix
}
