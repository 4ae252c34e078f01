//! Textures, display lists and the picture itself.

use super::Snapshot;
use crate::gl::table::Op;
use crate::gl::*;
use crate::record::{LARGEST_BYTES, Lists};

#[rustfmt::skip]
const TEXTURE_PARAMETERS: &[u32] = &[
    TEXTURE_MIN_FILTER, TEXTURE_MAG_FILTER, TEXTURE_WRAP_S, TEXTURE_WRAP_T, TEXTURE_WRAP_R,
    TEXTURE_BORDER_COLOR, TEXTURE_MIN_LOD, TEXTURE_MAX_LOD, TEXTURE_BASE_LEVEL, TEXTURE_MAX_LEVEL,
    TEXTURE_LOD_BIAS, TEXTURE_COMPARE_MODE, TEXTURE_COMPARE_FUNC, DEPTH_TEXTURE_MODE, GENERATE_MIPMAP,
];
#[rustfmt::skip]
const CHANNEL_BITS: [u32; 6] = [
    TEXTURE_RED_SIZE, TEXTURE_GREEN_SIZE, TEXTURE_BLUE_SIZE, TEXTURE_ALPHA_SIZE,
    TEXTURE_LUMINANCE_SIZE, TEXTURE_INTENSITY_SIZE,
];
/// The number of rows of the picture that one command holds.
const ROWS_PER_COMMAND: u32 = 256;

impl Snapshot<'_> {
    /// Records the textures with these names and targets, and each target's default texture.
    pub fn textures(&mut self, named: &[(u32, u32)]) {
        let gl = self.gl;
        if !gl.has_fixed_function() {
            self.is_incomplete = true;
            return;
        }
        for (target, binding, longest_side) in self.targets() {
            let levels = if target == TEXTURE_RECTANGLE {
                1
            } else {
                gl.get(longest_side).max(1).ilog2() + 1
            };
            let bound = gl.get(binding);
            let names = named.iter().filter(|it| it.1 == target && gl.IsTexture(it.0) != 0);
            for name in names.map(|it| it.0).chain([0]) {
                gl.BindTexture(target, name);
                self.call(Op::BindTexture, [target, name]);
                self.texture(target, levels);
                self.flush();
            }
            gl.BindTexture(target, bound);
        }
    }

    fn texture(&mut self, target: u32, levels: u32) {
        let faces = match target {
            TEXTURE_CUBE_MAP => TEXTURE_CUBE_MAP_POSITIVE_X..=TEXTURE_CUBE_MAP_NEGATIVE_Z,
            _ => target..=target,
        };
        for (face, level) in faces.flat_map(|face| (0..levels).map(move |level| (face, level))) {
            if self.gl.level_parameter(face, level, TEXTURE_WIDTH) > 0 {
                self.is_incomplete |= self.level(face, level).is_none();
            }
        }
        // The parameters come after the levels. With `GL_GENERATE_MIPMAP` set, uploading the base
        // level would overwrite the other levels.
        let anisotropy = self.capabilities.anisotropy.then_some(TEXTURE_MAX_ANISOTROPY);
        self.parameters(
            Op::TexParameterfv,
            target,
            TEXTURE_PARAMETERS.iter().copied().chain(anisotropy),
        );
    }

    fn level(&mut self, target: u32, level: u32) -> Option<()> {
        let gl = self.gl;
        let get = |name| gl.level_parameter(target, level, name);
        let (internal_format, size) = (get(TEXTURE_INTERNAL_FORMAT), gl.level_size(target, level));
        let (op, sides) = match target {
            TEXTURE_1D => (Op::TexImage1D, 1),
            TEXTURE_3D => (Op::TexImage3D, 3),
            _ => (Op::TexImage2D, 2),
        };
        let head =
            [&[target, level, internal_format], &size[..sides], &[get(TEXTURE_BORDER)]].concat();
        if op == Op::TexImage2D && get(TEXTURE_COMPRESSED) != 0 {
            let (blocks, bytes) = gl.read_compressed_level(target, level);
            self.stream.call_with_memory(
                Op::CompressedTexImage2D,
                &[&head[..], &[bytes]].concat(),
                &blocks,
            );
            return (bytes as usize <= LARGEST_BYTES).then_some(());
        }
        let pixel = match CHANNEL_BITS.map(get).into_iter().max()? {
            _ if get(TEXTURE_DEPTH_SIZE) > 0 => PixelType::Depth,
            1..=8 => PixelType::Bytes,
            0 => return None,
            _ => PixelType::Floats,
        };
        let is_integer =
            matches!(internal_format, R8I..=RG32UI | RGBA32UI..=LUMINANCE_ALPHA8I_EXT | RGB10_A2UI);
        let bytes = size.map(u64::from).iter().product::<u64>() * 4 * pixel.words() as u64;
        (!is_integer && bytes <= LARGEST_BYTES as u64).then(|| {
            let arguments = [&head[..], &pixel.format_and_kind()].concat();
            self.stream.call_with_memory(op, &arguments, &gl.read_level(target, level, pixel));
        })
    }

    /// Records the display lists from our copies, since the driver cannot give a list back.
    pub fn lists(&mut self, lists: &Lists) {
        for (name, list) in lists.in_order() {
            self.is_incomplete |= list.incomplete;
            self.call(Op::NewList, [name, COMPILE]);
            self.flush();
            (self.sink)(&list.words);
            self.call::<u32>(Op::EndList, []);
        }
        self.flush();
    }

    /// Records the colour and depth buffers, for a program that does not redraw all of each frame.
    pub fn picture(&mut self, size: [u32; 2]) {
        let gl = self.gl;
        if !gl.draws_on_window(&self.capabilities) || !gl.has_fixed_function() {
            return;
        }
        let original_buffer = gl.get(var::READ_BUFFER);
        gl.ReadBuffer(if gl.get(var::DOUBLEBUFFER) != 0 { BACK } else { FRONT });
        let read = |pixel| gl.read_pixels([0, 0, size[0] as i32, size[1] as i32], pixel);
        let colors = read(PixelType::Bytes);
        gl.ReadBuffer(original_buffer);
        self.pixels(size, PixelType::Bytes, &colors);
        if gl.can_read_depth() {
            self.pixels(size, PixelType::Depth, &read(PixelType::Depth));
        }
    }

    /// Records the calls that put colours or depths into the framebuffer that is drawn to.
    pub(super) fn pixels(&mut self, [width, _]: [u32; 2], pixel: PixelType, words: &[u32]) {
        self.call(Op::PushAttrib, [COLOR_BUFFER_BIT | DEPTH_BUFFER_BIT]);
        if let PixelType::Depth = pixel {
            self.call(Op::ColorMask, [0; 4]);
            self.call(Op::Enable, [DEPTH_TEST]);
            self.call(Op::DepthFunc, [ALWAYS]);
        }
        let row_words = width as usize * pixel.words();
        let bands = words.chunks(ROWS_PER_COMMAND as usize * row_words);
        for (y, band) in (0..).step_by(ROWS_PER_COMMAND as usize).zip(bands) {
            let size = [width, (band.len() / row_words) as u32];
            self.call(Op::WindowPos2f, [0u32, y]);
            self.stream.call_with_memory(
                Op::DrawPixels,
                &[size, pixel.format_and_kind()].concat(),
                band,
            );
        }
        self.call::<u32>(Op::PopAttrib, []);
        self.flush();
    }
}
