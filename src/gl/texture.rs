//! Reading and writing the texture that is bound to the active unit.

use super::client_guard::ClientGuard;
use super::table::Family;
use super::var;
use crate::gl::{self, Gl};
use crate::picture::Image;

impl Gl {
    pub fn new_texture(self) -> u32 {
        let mut name = 0;
        // SAFETY: the driver writes one name.
        unsafe { self.GenTextures(1, &mut name) };
        name
    }

    /// The target for a texture that is one row, and the variable for its binding. ES has no 1D textures.
    pub fn row_target(self) -> (u32, var::Variable) {
        match self.has_fixed_function() {
            true => (gl::TEXTURE_1D, var::TEXTURE_BINDING_1D),
            false => (gl::TEXTURE_2D, var::TEXTURE_BINDING_2D),
        }
    }

    /// Runs `work` with another unit active, such as `GL_TEXTURE1`.
    pub fn on_unit<T>(self, unit: u32, work: impl FnOnce() -> T) -> T {
        let active = self.get(var::ACTIVE_TEXTURE);
        self.ActiveTexture(unit);
        let result = work();
        self.ActiveTexture(active);
        result
    }

    /// A parameter of the 2D texture that is one enumerant.
    pub fn texture_parameter(self, name: u32) -> u32 {
        self.parameter(Family::TexParameter, gl::TEXTURE_2D, name)[0] as u32
    }

    /// Gives the 2D texture this size and internal format, unless it has them. ES needs a format and a
    /// type that suit the internal format.
    pub(super) fn allocate_texture(
        self,
        [internal, format, kind]: [u32; 3],
        [width, height]: [i32; 2],
    ) {
        let names = [gl::TEXTURE_INTERNAL_FORMAT, gl::TEXTURE_WIDTH, gl::TEXTURE_HEIGHT];
        let present = || names.map(|name| self.level_parameter(gl::TEXTURE_2D, 0, name));
        if self.has(10, 31) && present() == [internal, width as u32, height as u32] {
            return;
        }
        let unpack_buffer = self.get(var::PIXEL_UNPACK_BUFFER_BINDING);
        self.BindBuffer(gl::PIXEL_UNPACK_BUFFER, 0);
        // SAFETY: a null pointer with no unpack buffer reads nothing.
        unsafe {
            self.TexImage2D(
                gl::TEXTURE_2D,
                0,
                internal as i32,
                width,
                height,
                0,
                format,
                kind,
                std::ptr::null(),
            )
        };
        self.BindBuffer(gl::PIXEL_UNPACK_BUFFER, unpack_buffer);
    }

    /// Has the 2D texture give single texels, with no mipmaps.
    pub fn filter_nearest(self) {
        for filter in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
            self.TexParameteri(gl::TEXTURE_2D, filter, gl::NEAREST as i32);
        }
    }

    pub fn delete_texture(self, name: u32) {
        // SAFETY: the driver reads one name.
        unsafe { self.DeleteTextures(1, &name) };
    }

    /// Level 0 of the 2D texture as the fixed-function pipeline samples it.
    pub fn read_texture(self) -> Image {
        let parameter = |name| self.level_parameter(gl::TEXTURE_2D, 0, name) as usize;
        let (width, height) = (parameter(gl::TEXTURE_WIDTH), parameter(gl::TEXTURE_HEIGHT));
        let texels = self.read_level(gl::TEXTURE_2D, 0, gl::PixelType::Bytes);
        let mut pixels: Vec<_> = texels.into_iter().map(u32::to_ne_bytes).collect();
        // Luminance and intensity come back in red alone.
        let has = |name| self.has_fixed_function() && parameter(name) > 0;
        let is_intensity = has(gl::TEXTURE_INTENSITY_SIZE);
        if is_intensity || has(gl::TEXTURE_LUMINANCE_SIZE) {
            for pixel in &mut pixels {
                let [grey, _, _, alpha] = *pixel;
                *pixel = [grey, grey, grey, if is_intensity { grey } else { alpha }];
            }
        }
        Image { width, height, pixels }
    }
}

impl ClientGuard {
    /// Replaces level 0 of the 1D or 2D texture, and makes its mipmaps from that.
    pub fn write_mipmapped_texture(&mut self, target: u32, image: &Image) {
        if self.gl.has_fixed_function() {
            self.gl.TexParameteri(target, gl::GENERATE_MIPMAP, 1);
        }
        self.write_texture(target, image);
        if !self.gl.has_fixed_function() {
            self.gl.GenerateMipmap(target);
        }
    }

    /// Replaces level 0 of the 1D or 2D texture.
    pub fn write_texture(&mut self, target: u32, image: &Image) {
        assert!(image.height > 0 && image.pixels.len() == image.width * image.height);
        self.unpack_tightly();
        let gl = self.gl;
        let (width, height) = (image.width as i32, image.height as i32);
        let (internal_format, format, kind) = (gl::RGBA8 as i32, gl::RGBA, gl::UNSIGNED_BYTE);
        let first = image.pixels.as_ptr().cast();
        // SAFETY: no unpack buffer is bound, and the image holds all its pixels, tightly packed.
        without_pixel_transfer(gl, || unsafe {
            match target {
                gl::TEXTURE_1D => {
                    gl.TexImage1D(target, 0, internal_format, width, 0, format, kind, first)
                }
                _ => {
                    gl.TexImage2D(target, 0, internal_format, width, height, 0, format, kind, first)
                }
            }
        });
    }
}

/// Runs `transfer` without the program's pixel-transfer scales, biases and colour maps, which would
/// apply to our images too.
pub(super) fn without_pixel_transfer(gl: Gl, transfer: impl FnOnce()) {
    if !gl.has_fixed_function() {
        return transfer();
    }
    let scales =
        [var::RED_SCALE, var::GREEN_SCALE, var::BLUE_SCALE, var::ALPHA_SCALE, var::DEPTH_SCALE];
    let zeros = [
        var::RED_BIAS,
        var::GREEN_BIAS,
        var::BLUE_BIAS,
        var::ALPHA_BIAS,
        var::DEPTH_BIAS,
        var::MAP_COLOR,
    ];
    let neutral = scales
        .map(|variable| (variable, 1.0))
        .into_iter()
        .chain(zeros.map(|variable| (variable, 0.0)));
    let changed: Vec<_> = neutral
        .map(|(variable, neutral)| (variable, neutral, gl.floats::<1>(variable)[0]))
        .filter(|(_, neutral, original)| neutral != original)
        .collect();
    changed.iter().for_each(|&(variable, neutral, _)| gl.PixelTransferf(variable.name(), neutral));
    transfer();
    changed
        .iter()
        .for_each(|&(variable, _, original)| gl.PixelTransferf(variable.name(), original));
}
