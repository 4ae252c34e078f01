//! Reads colours into a buffer object, so that the driver need not finish its drawing before they are
//! wanted.

use crate::gl::{self, Gl, var};
use crate::math::Rect;
use crate::os::memory;
use crate::picture::Image;

const TARGET: u32 = gl::PIXEL_PACK_BUFFER;

/// A read that has been asked for. Its buffer is deleted only by [`Self::finish`], or with its context.
pub struct LateRead {
    name: u32,
    size: [usize; 2],
}

impl LateRead {
    /// Starts to read an area of the read buffer. The context must be modern.
    pub fn start(gl: Gl, Rect { x, y, width, height }: Rect) -> Self {
        let mut read = Self { name: 0, size: [width, height].map(|side| side.max(0) as usize) };
        // SAFETY: the driver writes one name, and then only to a buffer that has room for the area.
        gl.packing_tightly(|| unsafe {
            gl.GenBuffers(1, &mut read.name);
            gl.BindBuffer(TARGET, read.name);
            gl.BufferData(TARGET, read.bytes() as isize, std::ptr::null(), gl::STREAM_READ);
            gl.ReadPixels(x, y, width, height, gl::RGBA, gl::UNSIGNED_BYTE, std::ptr::null_mut());
            gl.BindBuffer(TARGET, 0);
        });
        read
    }

    fn bytes(&self) -> usize {
        4 * self.size[0] * self.size[1]
    }

    /// `None` if the program, which may choose its own names, has taken the buffer meanwhile.
    pub fn finish(self, gl: Gl) -> Option<Image> {
        memory::require(2 * self.bytes());
        let old = (gl.IsBuffer(self.name) != 0).then(|| gl.get(var::PIXEL_PACK_BUFFER_BINDING))?;
        gl.BindBuffer(TARGET, self.name);
        let parameter = |name| {
            let mut value = 0;
            // SAFETY: the driver writes one integer.
            unsafe { gl.GetBufferParameteriv(TARGET, name, &mut value) };
            value as usize
        };
        let is_ours = [gl::BUFFER_SIZE, gl::BUFFER_USAGE].map(parameter)
            == [self.bytes(), gl::STREAM_READ as usize];
        let mapped =
            is_ours.then(|| gl.MapBufferRange(TARGET, 0, self.bytes() as isize, gl::MAP_READ_BIT));
        let [width, height] = self.size;
        // SAFETY: the mapping has four bytes for each pixel.
        let copy = |first: *mut _| unsafe {
            std::slice::from_raw_parts(first as *const [u8; 4], width * height).to_vec()
        };
        let pixels = mapped.filter(|it| !it.is_null()).map(copy);
        gl.BindBuffer(TARGET, old);
        // SAFETY: the driver reads one name, or none. Deleting a buffer ends its mapping.
        unsafe { gl.DeleteBuffers(is_ours.into(), &self.name) };
        pixels.map(|pixels| Image { width, height, pixels })
    }
}
