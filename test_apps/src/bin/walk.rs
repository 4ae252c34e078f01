//! A walk along a lightmapped floor, of which each frame draws only the nearest tiles. One cube stands
//! and one slides, the light flashes in the first and the last frame, and a picture lies over it all.

use test_apps::prelude::*;
use test_apps::texture::Image;

const FRAMES: u8 = 10;
const TILES_IN_VIEW: u8 = 3;

fn main() {
    let menu_frames = variant::choose(&[("level", 0), ("after_menu", 2)]);
    let window = Window::open();
    for _ in 0..menu_frames {
        stage::unlit(layout::corner_view());
        Image::speckled().create(GL_RGB);
        draw::textured_cube();
        window.present();
    }
    let [base, lightmap, icon] = [Image::two_colors(), light(false), Image::plain(layout::TEAL)]
        .map(|image| image.create(GL_RGB));
    for frame in 0..FRAMES {
        // The camera waits for one frame, so that two frames differ only in their light.
        let step = frame.saturating_sub(1);
        let eye = vec3(0.0, 4.0, 6.0 - 2.0 * f32::from(step));
        let camera = Mat4::look_to_rh(eye, vec3(0.05, -0.7, -1.0).normalize(), Vec3::Y);
        stage::unlit(View::perspective(Rect::WINDOW, camera));
        glBindTexture(GL_TEXTURE_2D, lightmap);
        light(frame == 0 || frame == FRAMES - 1).update();
        floor(step / 2, base, lightmap);
        draw::color(layout::GREY);
        cube(vec3(1.0, 0.25, -6.0));
        cube(vec3(-2.0 + 0.1 * f32::from(frame), 1.0, -8.0));
        draw::overlay(|| {
            glBindTexture(GL_TEXTURE_2D, icon);
            draw::picture(Rect::new(0, 300, 16, 16));
        });
        window.present();
    }
}

fn light(is_flash: bool) -> Image {
    Image::light_ramp(|light| if is_flash { 255 } else { 40 + light / 4 })
}

fn floor(first_tile: u8, base: u32, lightmap: u32) {
    draw::color(layout::WHITE);
    for (unit, texture) in [(GL_TEXTURE1, lightmap), (GL_TEXTURE0, base)] {
        glActiveTexture(unit);
        glEnable(GL_TEXTURE_2D);
        glBindTexture(GL_TEXTURE_2D, texture);
    }
    for tile in (first_tile..first_tile + TILES_IN_VIEW).map(f32::from) {
        let quad = shapes::square(Vec3::Z * (2.0 - 4.0 * tile), Vec3::X * 4.0, Vec3::NEG_Z * 2.0);
        draw::block(GL_POLYGON, &quad, |vertex| {
            // Each tile has a corner of the lightmap to itself, as in an atlas.
            glMultiTexCoord2f(
                GL_TEXTURE1,
                0.1 * (tile + 1.0) + 0.2 * vertex.uv.x,
                0.3 * vertex.uv.y,
            );
            draw::with_uv(vertex);
        });
    }
    for unit in [GL_TEXTURE1, GL_TEXTURE0] {
        glActiveTexture(unit);
        glDisable(GL_TEXTURE_2D);
    }
}

fn cube(place: Vec3) {
    glPushMatrix();
    glTranslatef(place.x, place.y, place.z);
    glScalef(0.25, 0.25, 0.25);
    draw::cube();
    glPopMatrix();
}
