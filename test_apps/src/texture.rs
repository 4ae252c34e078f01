//! Square textures made from a formula.

use crate::gl::*;
use crate::layout::{KHAKI, Rgb, TEAL};

#[derive(PartialEq)]
pub struct Image {
    size: i32,
    texels: Vec<[u8; 4]>,
}

impl Image {
    pub fn new(size: i32, texel: impl Fn(i32, i32) -> [u8; 4]) -> Self {
        Self { size, texels: (0..size * size).map(|i| texel(i % size, i / size)).collect() }
    }

    pub fn plain(color: Rgb) -> Self {
        Self::new(16, |_, _| opaque(color))
    }

    /// Khaki below and teal above.
    pub fn two_colors() -> Self {
        Self::new(64, |_, y| opaque(if y < 32 { KHAKI } else { TEAL }))
    }

    /// Light that grows from none at the left, stored as `encode` says.
    pub fn light_ramp(encode: impl Fn(u8) -> u8) -> Self {
        Self::new(16, |x, _| opaque([encode(x as u8 * 16); 3]))
    }

    /// Fine detail, which any filter would change.
    pub fn speckled() -> Self {
        Self::new(32, |x, y| {
            let value = (120 + (x * 7 + y * 13) % 11 * 4) as u8;
            opaque([value, value, value - 30])
        })
    }

    pub fn size(&self) -> i32 {
        self.size
    }

    pub fn texel(&self, x: i32, y: i32) -> [u8; 4] {
        self.texels[(y * self.size + x) as usize]
    }

    /// Fills a new texture, and leaves it bound.
    pub fn create(&self, internal_format: GLenum) -> u32 {
        let mut name = 0;
        // SAFETY: there is room for one name.
        unsafe { glGenTextures(1, &mut name) };
        glBindTexture(GL_TEXTURE_2D, name);
        self.upload(internal_format);
        name
    }

    /// Fills the bound texture.
    pub fn upload(&self, internal_format: GLenum) {
        let (size, format, texels) =
            (self.size, internal_format as i32, self.texels.as_ptr().cast());
        // SAFETY: there are `size` rows of `size` RGBA texels.
        unsafe {
            glTexImage2D(
                GL_TEXTURE_2D,
                0,
                format,
                size,
                size,
                0,
                GL_RGBA,
                GL_UNSIGNED_BYTE,
                texels,
            );
        }
        for (parameter, value) in [
            (GL_TEXTURE_MIN_FILTER, GL_LINEAR),
            (GL_TEXTURE_MAG_FILTER, GL_LINEAR),
            (GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE),
            (GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE),
        ] {
            glTexParameteri(GL_TEXTURE_2D, parameter, value as i32);
        }
    }

    /// Overwrites the texels of the bound texture.
    pub fn update(&self) {
        let (size, texels) = (self.size, self.texels.as_ptr().cast());
        // SAFETY: there are `size` rows of `size` RGBA texels.
        unsafe {
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size, size, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        }
    }

    /// What the bound texture holds.
    pub fn download() -> Self {
        let mut size = 0;
        // SAFETY: a width is one integer.
        unsafe { glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &mut size) };
        let mut image = Self::new(size, |_, _| [0; 4]);
        let texels = image.texels.as_mut_ptr().cast();
        // SAFETY: every texture of the apps is square, so there is room for it.
        unsafe { glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels) };
        image
    }
}

pub fn opaque([red, green, blue]: Rgb) -> [u8; 4] {
    [red, green, blue, 255]
}

/// Sets a parameter of the active unit's texture environment.
pub fn environment(parameter: GLenum, value: GLenum) {
    glTexEnvi(GL_TEXTURE_ENV, parameter, value as i32);
}
