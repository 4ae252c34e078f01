//! A textured wall under the same light, applied in each of the ways that games use.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    let draw_wall = variant::choose::<fn()>(&[
        ("modulate", modulate),
        ("combine_scale_2", combine_scale_2),
        ("second_pass", || two_passes(base(), full_light(), GL_DST_COLOR, GL_ZERO)),
        ("second_pass_doubled", || two_passes(base(), half_light(), GL_DST_COLOR, GL_SRC_COLOR)),
        ("second_pass_inverted", || {
            two_passes(base(), darkness(), GL_ZERO, GL_ONE_MINUS_SRC_COLOR)
        }),
        ("lightmap_first", || two_passes(full_light(), base(), GL_DST_COLOR, GL_ZERO)),
    ]);
    stage::show(|| {
        stage::unlit(layout::wall_view());
        draw::color(layout::WHITE);
        glEnable(GL_TEXTURE_2D);
        draw_wall();
    });
}

fn base() -> u32 {
    Image::two_colors().create(GL_RGB)
}

fn full_light() -> u32 {
    Image::light_ramp(|light| light).create(GL_RGB)
}

fn half_light() -> u32 {
    Image::light_ramp(|light| light / 2).create(GL_RGB)
}

fn darkness() -> u32 {
    Image::light_ramp(|light| 255 - light).create(GL_LUMINANCE)
}

fn modulate() {
    two_units(|| _ = full_light());
}

fn combine_scale_2() {
    two_units(|| {
        half_light();
        texture::environment(GL_TEXTURE_ENV_MODE, GL_COMBINE);
        texture::environment(GL_COMBINE_RGB, GL_MODULATE);
        texture::environment(GL_SOURCE0_RGB, GL_PREVIOUS);
        texture::environment(GL_SOURCE1_RGB, GL_TEXTURE);
        glTexEnvf(GL_TEXTURE_ENV, GL_RGB_SCALE, 2.0);
    });
}

fn two_units(set_up_lightmap: fn()) {
    base();
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    set_up_lightmap();
    draw::block(GL_POLYGON, &layout::wall(), |vertex| {
        glMultiTexCoord2f(GL_TEXTURE1, vertex.uv.x, vertex.uv.y);
        draw::with_uv(vertex);
    });
}

fn two_passes(first: u32, second: u32, source: GLenum, destination: GLenum) {
    let pass = |texture| {
        glBindTexture(GL_TEXTURE_2D, texture);
        draw::block(GL_POLYGON, &layout::wall(), draw::with_uv);
    };
    pass(first);
    glEnable(GL_BLEND);
    glBlendFunc(source, destination);
    glDepthFunc(GL_EQUAL);
    glDepthMask(GL_FALSE);
    pass(second);
}
