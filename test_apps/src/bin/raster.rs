//! Text, bitmaps and images in the footer, under the lit cube.

use std::ffi::{c_int, c_ulong};

use test_apps::prelude::*;

unsafe extern "C" {
    fn glXUseXFont(font: c_ulong, first: c_int, count: c_int, list: c_int);
}

fn main() {
    let decorate = variant::choose::<fn(&Window)>(&[
        ("x_font", x_font),
        ("bitmap", |_| bitmaps()),
        ("bitmap_in_list", |_| glCallList(lists::compile(GL_COMPILE, bitmaps))),
        ("draw_pixels", |_| image()),
        ("draw_pixels_in_list", |_| glCallList(lists::compile(GL_COMPILE, image))),
        ("copy_pixels", |_| copied_image()),
    ]);
    let window = Window::open();
    stage::lit_cube();
    // A place in the scene, with the colour that the light gives there.
    glRasterPos3f(-1.0, -2.9, 1.0);
    decorate(&window);
    fact("raster position", stage::read_integer(GL_CURRENT_RASTER_POSITION));
    window.present();
}

fn x_font(window: &Window) {
    const BASE: c_int = 1000;
    let text = b"The quick brown fox";
    glListBase(BASE as u32);
    // SAFETY: the font is loaded, and the count is the text's.
    unsafe {
        glXUseXFont(window.load_font(c"fixed"), 0, 128, BASE);
        glCallLists(text.len() as i32, GL_UNSIGNED_BYTE, text.as_ptr().cast());
    }
}

fn bitmaps() {
    let rows = guarded::copy(&[[0b1110_0100u8, 0b1000_0000]; 12]);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for lowest_first in [0, 1, 0] {
        glPixelStorei(GL_UNPACK_LSB_FIRST, lowest_first);
        // SAFETY: there are twelve rows of two bytes.
        unsafe { glBitmap(11, 12, 0.0, 0.0, 20.0, 0.0, rows.as_ptr().cast()) };
    }
    rows.fill([0; 2]);
}

fn image() {
    let pixels =
        guarded::copy(&[layout::KHAKI, layout::TEAL, layout::GREY, layout::BLACK].repeat(4));
    glPixelZoom(5.0, 3.0);
    // SAFETY: there are four rows of four RGB pixels.
    unsafe { glDrawPixels(4, 4, GL_RGB, GL_UNSIGNED_BYTE, pixels.as_ptr().cast()) };
    glPixelZoom(1.0, 1.0);
    pixels.fill(layout::WHITE);
}

fn copied_image() {
    image();
    glWindowPos2i(160, 0);
    glCopyPixels(0, 0, 160, layout::FOOTER.height, GL_COLOR);
}
