//! The demo's OpenGL calls, behind a safe interface.

use std::ffi::c_void;

use glam::{Mat4, Vec3};

use super::gl;
use super::shapes::Shape;

/// A colour, as 0xRRGGBB.
pub type Color = u32;

/// A shape compiled into a display list.
#[derive(Clone, Copy)]
pub struct DisplayList(u32);

/// The viewport, camera, light and background of one frame.
pub struct FrameSetup {
    pub size: [u16; 2],
    pub projection: Mat4,
    pub camera: Mat4,
    pub toward_sun: Vec3,
    pub sky: Color,
}

/// The functions of a context that is current. Their raw pointers keep a `Renderer` on its thread.
pub struct Renderer(gl::Gl);

impl Renderer {
    /// `look_up` gives the functions of the current context.
    pub fn new(look_up: &dyn Fn(&str) -> *const c_void) -> Self {
        Self(gl::Gl::load_with(look_up))
    }

    pub fn compile(&self, shape: &Shape) -> DisplayList {
        let gl = &self.0;
        // SAFETY: the context is current, and no call takes a pointer.
        unsafe {
            let list = gl.GenLists(1);
            gl.NewList(list, gl::COMPILE);
            gl.Begin(gl::TRIANGLES);
            for vertex in shape.iter().flatten() {
                gl.Normal3f(vertex.normal.x, vertex.normal.y, vertex.normal.z);
                gl.Vertex3f(vertex.position.x, vertex.position.y, vertex.position.z);
            }
            gl.End();
            gl.EndList();
            DisplayList(list)
        }
    }

    pub fn begin_frame(&self, setup: &FrameSetup) {
        let gl = &self.0;
        let [red, green, blue, alpha] = rgba(setup.sky);
        let sun = setup.toward_sun.normalize().extend(0.0).to_array();
        // SAFETY: the context is current; matrices have 16 floats and light parameters 4.
        unsafe {
            gl.Viewport(0, 0, setup.size[0].into(), setup.size[1].into());
            gl.ClearColor(red, green, blue, alpha);
            gl.Clear(gl::COLOR_BUFFER_BIT | gl::DEPTH_BUFFER_BIT);
            for feature in [gl::DEPTH_TEST, gl::CULL_FACE, gl::LIGHTING, gl::LIGHT0, gl::NORMALIZE]
            {
                gl.Enable(feature);
            }
            gl.MatrixMode(gl::PROJECTION);
            gl.LoadMatrixf(setup.projection.to_cols_array().as_ptr());
            gl.MatrixMode(gl::MODELVIEW);
            gl.LoadMatrixf(setup.camera.to_cols_array().as_ptr());
            gl.Lightfv(gl::LIGHT0, gl::POSITION, sun.as_ptr());
            gl.Lightfv(gl::LIGHT0, gl::DIFFUSE, [0.68, 0.68, 0.68, 1.0].as_ptr());
            gl.Lightfv(gl::LIGHT0, gl::AMBIENT, [0.07, 0.07, 0.07, 1.0].as_ptr());
        }
    }

    pub fn draw(&self, list: DisplayList, color: Color, transform: Mat4) {
        let gl = &self.0;
        // SAFETY: the context is current; the colour has 4 floats and the matrix 16.
        unsafe {
            gl.Materialfv(gl::FRONT, gl::AMBIENT_AND_DIFFUSE, rgba(color).as_ptr());
            gl.PushMatrix();
            gl.MultMatrixf(transform.to_cols_array().as_ptr());
            gl.CallList(list.0);
            gl.PopMatrix();
        }
    }

    /// Reads the picture back as RGB bytes, top row first.
    pub fn read_pixels(&self, [width, height]: [u16; 2]) -> Vec<u8> {
        let gl = &self.0;
        let row_bytes = usize::from(width) * 3;
        let mut pixels = vec![0u8; row_bytes * usize::from(height)];
        // SAFETY: the context is current, and with no row padding the pixels just fill the buffer.
        unsafe {
            gl.PixelStorei(gl::PACK_ALIGNMENT, 1);
            let buffer = pixels.as_mut_ptr().cast();
            gl.ReadPixels(0, 0, width.into(), height.into(), gl::RGB, gl::UNSIGNED_BYTE, buffer);
        }
        pixels.rchunks(row_bytes).flatten().copied().collect()
    }
}

fn rgba(color: Color) -> [f32; 4] {
    (color << 8 | 0xff).to_be_bytes().map(|byte| f32::from(byte) / 255.0)
}
