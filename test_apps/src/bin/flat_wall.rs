//! One flat square, whole or in pieces.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    let (facing, tilted) = (layout::wall_view(), layout::tilted_wall_view());
    let (view, draw_wall) = variant::choose::<(View, fn())>(&[
        ("lone_quad", (facing, || draw::quads(&[layout::wall()]))),
        ("t_junctions", (facing, tiles)),
        ("tilted", (tilted, tiles)),
        ("translated", (tilted, translated_tiles)),
        ("texture_seam", (facing, texture_seam)),
    ]);
    stage::show(|| {
        stage::unlit(view);
        draw_wall();
    });
}

fn tiles() {
    draw::blocks(GL_POLYGON, &shapes::t_junction_tiles(&layout::wall()), draw::position);
}

fn translated_tiles() {
    for tile in shapes::t_junction_tiles(&layout::wall()) {
        let origin = tile[0].position;
        glPushMatrix();
        glTranslatef(origin.x, origin.y, origin.z);
        draw::quads(&[tile.map(|vertex| Vertex { position: vertex.position - origin, ..vertex })]);
        glPopMatrix();
    }
}

/// Both the texture and its coordinates jump in the middle.
fn texture_seam() {
    glEnable(GL_TEXTURE_2D);
    draw::color(layout::WHITE);
    for (x, color) in [(-0.5, layout::KHAKI), (0.5, layout::TEAL)] {
        Image::plain(color).create(GL_RGB);
        let half = shapes::square(Vec3::X * x, Vec3::X / 2.0, Vec3::Y);
        draw::block(GL_QUADS, &half, draw::with_uv);
    }
}
