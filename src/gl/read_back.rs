//! Reading back the state and images that plain `glGet` does not give.

use super::client::{PixelStore, Transfer};
use super::texture::without_pixel_transfer;
use super::var::{self, Variable};
use crate::gl::table::Family;
use crate::gl::{self, Gl};
use crate::math::Rect;
use crate::os::memory;
use crate::picture::Image;

impl Gl {
    /// Reads a parameter of a light, a GL material, a texture, the texture environment or texture
    /// coordinate generation.
    pub fn parameter(self, family: Family, target: u32, name: u32) -> [f32; 4] {
        let get = match family {
            Family::Light => Self::GetLightfv,
            Family::Material => Self::GetMaterialfv,
            Family::TexEnv => Self::GetTexEnvfv,
            Family::TexGen => Self::GetTexGenfv,
            _ => Self::GetTexParameterfv,
        };
        let mut values = [0.0; 4];
        // SAFETY: no parameter of these functions has more than four values.
        unsafe { get(self, target, name, values.as_mut_ptr()) };
        values
    }

    pub fn level_parameter(self, target: u32, level: u32, name: u32) -> u32 {
        let mut value = 0;
        // SAFETY: the driver writes one integer.
        unsafe { self.GetTexLevelParameteriv(target, level as i32, name, &mut value) };
        value as u32
    }

    pub fn level_size(self, target: u32, level: u32) -> [u32; 3] {
        [gl::TEXTURE_WIDTH, gl::TEXTURE_HEIGHT, gl::TEXTURE_DEPTH]
            .map(|name| self.level_parameter(target, level, name))
    }

    pub fn read_level(self, target: u32, level: u32, pixel: PixelType) -> Vec<u32> {
        let texels: usize = self.level_size(target, level).map(|it| it as usize).iter().product();
        let mut words = zeroed_image(texels * pixel.words());
        let (first, [format, kind]) = (words.as_mut_ptr().cast(), pixel.format_and_kind());
        // SAFETY: no pack buffer is bound, and `words` holds the tightly packed level.
        self.packing_tightly(|| unsafe {
            self.GetTexImage(target, level as i32, format, kind, first)
        });
        words
    }

    /// Reads a compressed level. Returns its blocks, and their total size in bytes.
    pub fn read_compressed_level(self, target: u32, level: u32) -> (Vec<u32>, u32) {
        let bytes = self.level_parameter(target, level, gl::TEXTURE_COMPRESSED_IMAGE_SIZE);
        let mut words = zeroed_image(bytes.div_ceil(4) as usize);
        let first = words.as_mut_ptr().cast();
        // SAFETY: no pack buffer is bound, and `words` has the size that the driver reported.
        self.packing_tightly(|| unsafe { self.GetCompressedTexImage(target, level as i32, first) });
        (words, bytes)
    }

    /// Reads a rectangle of the read buffer, from its bottom row up.
    pub fn read_pixels(self, [x, y, width, height]: [i32; 4], pixel: PixelType) -> Vec<u32> {
        let mut words =
            zeroed_image(width.max(0) as usize * height.max(0) as usize * pixel.words());
        let (first, [format, kind]) = (words.as_mut_ptr().cast(), pixel.format_and_kind());
        // SAFETY: no pack buffer is bound, and the vector holds the tightly packed rectangle.
        self.packing_tightly(|| unsafe {
            self.ReadPixels(x, y, width, height, format, kind, first)
        });
        words
    }

    /// Reads a rectangle of the read buffer as an image, from its bottom row up.
    pub fn read_image(self, Rect { x, y, width, height }: Rect) -> Image {
        let words = self.read_pixels([x, y, width, height], PixelType::Bytes);
        let pixels = words.into_iter().map(u32::to_ne_bytes).collect();
        Image { width: width as usize, height: height as usize, pixels }
    }

    /// Reads a rectangle of the depth buffer from its bottom row up, as fractions of `u32::MAX`.
    pub fn read_depth(self, Rect { x, y, width, height }: Rect, depths: &mut Vec<u32>) {
        let pixels = width.max(0) as usize * height.max(0) as usize;
        memory::require(pixels.saturating_sub(depths.capacity()) * size_of::<u32>());
        depths.resize(pixels, u32::MAX);
        let first = depths.as_mut_ptr().cast();
        // SAFETY: no pack buffer is bound, and the vector holds the tightly packed rectangle.
        self.packing_tightly(|| unsafe {
            self.ReadPixels(x, y, width, height, gl::DEPTH_COMPONENT, gl::UNSIGNED_INT, first)
        });
    }

    pub(super) fn packing_tightly(self, read: impl FnOnce()) {
        let original = PixelStore::read(self, Transfer::Pack);
        PixelStore::TIGHT.write(self, Transfer::Pack);
        without_pixel_transfer(self, read);
        original.write(self, Transfer::Pack);
    }

    /// Hides or shows drawing. A framebuffer object with no attachments refuses every draw, and
    /// hidden calls still change state.
    pub fn hide_drawing(self, is_hidden: bool) {
        self.BindFramebufferEXT(gl::FRAMEBUFFER, is_hidden.into());
    }

    /// Whether `glAccum` takes the window's colours from sRGB to linear light, and back. Mesa does
    /// so wherever the window could be drawn to as sRGB, which is with 8 bits for each colour.
    pub fn accumulates_linearly(self) -> bool {
        self.get(var::RED_BITS) == 8 && self.string(gl::VERSION).contains("Mesa")
    }

    pub fn clip_plane(self, plane: u32) -> [f64; 4] {
        let mut equation = [0.0; 4];
        // SAFETY: a plane is four doubles.
        unsafe { self.GetClipPlane(plane, equation.as_mut_ptr()) };
        equation
    }

    pub fn polygon_stipple(self) -> [u32; 32] {
        let mut rows = [0; 32];
        // SAFETY: no pack buffer is bound, and the pattern is 32 rows of 32 bits.
        self.packing_tightly(|| unsafe { self.GetPolygonStipple(rows.as_mut_ptr().cast()) });
        rows
    }

    pub fn pixel_map(self, map: u32) -> Vec<f32> {
        #[rustfmt::skip]
        const SIZES: [Variable; 10] = [
            var::PIXEL_MAP_I_TO_I_SIZE, var::PIXEL_MAP_S_TO_S_SIZE, var::PIXEL_MAP_I_TO_R_SIZE,
            var::PIXEL_MAP_I_TO_G_SIZE, var::PIXEL_MAP_I_TO_B_SIZE, var::PIXEL_MAP_I_TO_A_SIZE,
            var::PIXEL_MAP_R_TO_R_SIZE, var::PIXEL_MAP_G_TO_G_SIZE, var::PIXEL_MAP_B_TO_B_SIZE,
            var::PIXEL_MAP_A_TO_A_SIZE,
        ];
        let size = self.get(SIZES[map.wrapping_sub(gl::PIXEL_MAP_I_TO_I) as usize]);
        let mut values = vec![0.0; size as usize];
        // SAFETY: no pack buffer is bound, and `values` has the size that the driver reported.
        self.packing_tightly(|| unsafe { self.GetPixelMapfv(map, values.as_mut_ptr()) });
        values
    }

    /// An evaluator's orders, domain and control points. A curve's second order is 1.
    pub fn evaluator(self, target: u32) -> ([i32; 2], [f32; 4], Vec<f32>) {
        let (mut orders, mut domain) = ([1; 2], [0.0; 4]);
        // SAFETY: there are at most two orders and four bounds, and four values in each point.
        unsafe {
            self.GetMapiv(target, gl::ORDER, orders.as_mut_ptr());
            self.GetMapfv(target, gl::DOMAIN, domain.as_mut_ptr());
            let mut points = vec![0.0; (4 * orders[0] * orders[1]) as usize];
            self.GetMapfv(target, gl::COEFF, points.as_mut_ptr());
            (orders, domain, points)
        }
    }
}

/// The words for an image that is read back. There must be room for the copies that are made of it.
fn zeroed_image(words: usize) -> Vec<u32> {
    const COPIES: usize = 4;
    memory::require(words.saturating_mul(COPIES * size_of::<u32>()));
    vec![0; words]
}

/// The formats that we read pixels in.
#[derive(Clone, Copy)]
pub enum PixelType {
    Bytes,
    Floats,
    Depth,
}

impl PixelType {
    pub fn format_and_kind(self) -> [u32; 2] {
        match self {
            Self::Bytes => [gl::RGBA, gl::UNSIGNED_BYTE],
            Self::Floats => [gl::RGBA, gl::FLOAT],
            Self::Depth => [gl::DEPTH_COMPONENT, gl::UNSIGNED_INT],
        }
    }

    pub fn words(self) -> usize {
        if let Self::Floats = self { 4 } else { 1 }
    }
}
