//! The unlit cube, drawn without a single linked GL symbol.

use std::ffi::{CStr, CString, c_void};

use crate::gl::table::{self as gl, Gl};
use crate::view::{PIXEL_COUNT, SIZE};
use crate::window::{Window, glx::Glx};
use crate::{layout, report, shapes};

/// # Safety
/// `look_up` gives the address of the named GL or GLX function, or null.
pub unsafe fn show_cube(look_up: impl Fn(&CStr) -> *const c_void) {
    let look_up = |name: &str| look_up(&CString::new(name).expect("a name without a zero"));
    // SAFETY: the caller vouches for the addresses.
    let window = Window::open_with(unsafe { Glx::look_up(look_up) });
    let gl = Gl::load_with(look_up);
    let view = layout::corner_view();
    let mut rgb = vec![0u8; PIXEL_COUNT * 3];
    // SAFETY: as above; and each pointer is to as many values as its function reads or writes.
    unsafe {
        gl.ClearColor(1.0, 1.0, 1.0, 1.0);
        gl.Clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT);
        gl.Enable(gl::DEPTH_TEST);
        gl.Enable(gl::CULL_FACE);
        for (mode, matrix) in [(gl::PROJECTION, view.projection), (gl::MODELVIEW, view.modelview)] {
            gl.MatrixMode(mode);
            gl.LoadMatrixf(matrix.to_cols_array().as_ptr());
        }
        gl.Color3ubv(layout::GREY.as_ptr());
        gl.Begin(gl::QUADS);
        for vertex in shapes::cube().as_flattened() {
            gl.Vertex3fv(vertex.position.to_array().as_ptr());
        }
        gl.End();
        gl.ReadPixels(0, 0, SIZE, SIZE, gl::RGB, gl::UNSIGNED_BYTE, rgb.as_mut_ptr().cast());
    }
    report::save_pixels(&rgb);
    window.swap();
}
