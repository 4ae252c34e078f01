//! The same textured cube, uploaded or drawn under odd pixel state that lasts past the swap.

use test_apps::prelude::*;
use test_apps::texture::Image;

const STATE: [GLenum; 12] = [
    GL_UNPACK_ROW_LENGTH,
    GL_UNPACK_SKIP_ROWS,
    GL_UNPACK_ALIGNMENT,
    GL_UNPACK_SWAP_BYTES,
    GL_PACK_ROW_LENGTH,
    GL_PACK_SKIP_ROWS,
    GL_PACK_ALIGNMENT,
    GL_RED_SCALE,
    GL_RED_BIAS,
    GL_MAP_COLOR,
    GL_PIXEL_PACK_BUFFER_BINDING,
    GL_PIXEL_UNPACK_BUFFER_BINDING,
];

fn main() {
    let disturb = variant::choose::<fn()>(&[
        ("plain", || ()),
        ("padded_upload", padded_upload),
        ("inverted_upload", inverted_upload),
        ("packing", packing),
        ("transfer", transfer),
        ("pixel_buffers", pixel_buffers),
        ("pending_error", || glLineWidth(-1.0)),
    ]);
    let window = Window::open();
    Image::speckled().create(GL_RGB);
    disturb();
    stage::textured_cube();
    window.swap();
    window.save_screen();
    fact("errors", [glGetError(), glGetError()]);
    fact("state", STATE.map(stage::read_integer));
}

/// From a larger image of RGB shorts, which stops at the last texel that GL needs.
fn padded_upload() {
    const SKIP: usize = 3;
    const ROW_LENGTH: usize = 37;
    let image = Image::speckled();
    let (size, stride) = (image.size(), (ROW_LENGTH * 3).next_multiple_of(4));
    let mut shorts = Vec::new();
    for y in 0..size {
        shorts.resize((SKIP + y as usize) * stride + SKIP * 3, 0u16);
        let channels = (0..size).flat_map(|x| image.texel(x, y).into_iter().take(3));
        shorts.extend(channels.map(|channel| u16::from(channel) * 257));
    }
    glPixelStorei(GL_UNPACK_ROW_LENGTH, ROW_LENGTH as i32);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, SKIP as i32);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, SKIP as i32);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
    let texels = guarded::copy(&shorts).as_ptr().cast();
    // SAFETY: the shorts are laid out as the pixel store says.
    unsafe {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size, size, GL_RGB, GL_UNSIGNED_SHORT, texels)
    };
}

fn invert_red() {
    glPixelTransferf(GL_RED_SCALE, -1.0);
    glPixelTransferf(GL_RED_BIAS, 1.0);
}

fn inverted_upload() {
    let image = Image::speckled();
    invert_red();
    let inverted = Image::new(image.size(), |x, y| {
        let [red, green, blue, alpha] = image.texel(x, y);
        [255 - red, green, blue, alpha]
    });
    inverted.upload(GL_RGB);
}

fn packing() {
    glPixelStorei(GL_PACK_ROW_LENGTH, 5001);
    glPixelStorei(GL_PACK_SKIP_ROWS, 900);
    glPixelStorei(GL_PACK_ALIGNMENT, 8);
    glPixelStorei(GL_PACK_SWAP_BYTES, 1);
    glPixelStorei(GL_UNPACK_SWAP_BYTES, 1);
}

fn transfer() {
    invert_red();
    // The default maps turn every colour black.
    glPixelTransferi(GL_MAP_COLOR, 1);
}

fn pixel_buffers() {
    buffers::fill(GL_PIXEL_PACK_BUFFER, 90, &[0u8; 4]);
    buffers::fill(GL_PIXEL_UNPACK_BUFFER, 91, &[0u8; 4]);
}
