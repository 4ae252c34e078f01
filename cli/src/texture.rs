//! Textures for the commands that are ordinary OpenGL programs.

use crate::demo::gl::{self, Gl};

/// Makes a texture from RGBA bytes, and leaves it bound.
pub fn new_texture(gl: &Gl, parameters: &[(u32, u32)], size: [usize; 2], pixels: &[u8]) -> u32 {
    assert_eq!(pixels.len(), 4 * size[0] * size[1]);
    let ([width, height], mut name) = (size.map(|side| side as i32), 0);
    let (target, format, pixels) = (gl::TEXTURE_2D, gl::RGBA, pixels.as_ptr().cast());
    // SAFETY: the context is current, and there are as many pixels as the size says.
    unsafe {
        gl.GenTextures(1, &mut name);
        gl.BindTexture(target, name);
        parameters.iter().for_each(|&(key, value)| gl.TexParameteri(target, key, value as i32));
        gl.TexImage2D(
            target,
            0,
            format as i32,
            width,
            height,
            0,
            format,
            gl::UNSIGNED_BYTE,
            pixels,
        );
    }
    name
}
