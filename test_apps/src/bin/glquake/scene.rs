//! One frame, pass by pass.

use test_apps::prelude::*;
use test_apps::texture::Image;

use crate::textures::Textures;

#[derive(Clone, Copy)]
pub struct Frame {
    pub reversed_depth: bool,
    pub flash: bool,
    pub damage: bool,
}

pub struct Level {
    /// Only the faces that look at the eye, with their T-junctions.
    world: Vec<Quad>,
    wall_texture: u32,
    lightmap: u32,
    skin: u32,
    particle_texture: u32,
}

impl Level {
    pub fn load(textures: &mut Textures) -> Self {
        let walls = shapes::room_corner(layout::ROOM_SIZE);
        let tiles: Vec<_> = walls.iter().flat_map(shapes::t_junction_tiles).collect();
        Self {
            world: shapes::clockwise(&tiles),
            wall_texture: textures.load(Image::plain(layout::KHAKI), 3),
            lightmap: textures.load(darkness(false), 1),
            skin: textures.load(Image::plain(layout::TEAL), 3),
            particle_texture: textures.load(particle(), 4),
        }
    }

    pub fn draw(&self, textures: &mut Textures, frame: Frame) {
        set_up(frame);
        self.draw_world(textures);
        self.blend_lightmaps(textures, frame);
        self.draw_model(textures);
        self.draw_particle(textures);
        if frame.damage {
            tint_view();
        }
    }

    fn draw_world(&self, textures: &mut Textures) {
        textures.bind(self.wall_texture);
        texture::environment(GL_TEXTURE_ENV_MODE, GL_REPLACE);
        draw::blocks(GL_POLYGON, &self.world, draw::with_uv);
    }

    fn blend_lightmaps(&self, textures: &mut Textures, frame: Frame) {
        glDepthMask(GL_FALSE);
        glBlendFunc(GL_ZERO, GL_ONE_MINUS_SRC_COLOR);
        glEnable(GL_BLEND);
        textures.bind(self.lightmap);
        darkness(frame.flash).update();
        draw::blocks(GL_POLYGON, &self.world, draw::with_uv);
        glDisable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        glDepthMask(GL_TRUE);
    }

    /// Positions are bytes, which a different scale on each axis makes round again.
    fn draw_model(&self, textures: &mut Textures) {
        let steps = vec3(255.0, 200.0, 160.0);
        let scale = 2.0 / steps;
        layout::ball_view(layout::ABOVE_FOOTER).load();
        glTranslatef(-1.0, -1.0, -1.0);
        glScalef(scale.x, scale.y, scale.z);
        textures.bind(self.skin);
        texture::environment(GL_TEXTURE_ENV_MODE, GL_MODULATE);
        draw::blocks(
            GL_TRIANGLE_FAN,
            &shapes::clockwise(&shapes::sphere(layout::COARSE)),
            |vertex| {
                let position = ((vertex.position + 1.0) / scale).round();
                draw::with_baked_light(&Vertex { position, ..*vertex });
            },
        );
    }

    /// Blended, yet it writes depth.
    fn draw_particle(&self, textures: &mut Textures) {
        View::from_distance(3.0).within(layout::ABOVE_FOOTER).load();
        textures.bind(self.particle_texture);
        glEnable(GL_BLEND);
        draw::color(layout::YELLOW);
        let [a, b, _, d] = shapes::square(vec3(0.6, 0.6, 0.0), Vec3::X * 0.1, Vec3::Y * 0.1);
        draw::block(GL_TRIANGLES, &[a, d, b], draw::with_uv);
        glDisable(GL_BLEND);
    }
}

/// White, with a clear corner that the particle's triangle does not reach.
fn particle() -> Image {
    Image::new(16, |x, y| [255, 255, 255, if x.min(y) >= 12 { 0 } else { 255 }])
}

/// The lightmap, inverted. Light rises steeply, since only the start of each wall is in view.
fn darkness(flash: bool) -> Image {
    Image::light_ramp(|light| if flash { 25 } else { 255 - light.saturating_mul(3) })
}

fn set_up(frame: Frame) {
    if frame.reversed_depth {
        glDepthRange(1.0, 0.5);
        glDepthFunc(GL_GEQUAL);
    } else {
        glDepthRange(0.0, 0.49999);
        glDepthFunc(GL_LEQUAL);
    }
    glCullFace(GL_FRONT);
    glEnable(GL_TEXTURE_2D);
    stage::solid(layout::corner_view().within(layout::ABOVE_FOOTER));
    fact("world matrix", stage::read_modelview());
}

fn tint_view() {
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_BLEND);
    glColor4f(1.0, 1.0, 0.0, 0.5);
    let cover = shapes::square(Vec3::ZERO, Vec3::X * 10.0, Vec3::Y * 10.0);
    draw::blocks(GL_QUADS, &shapes::clockwise(&[cover]), draw::position);
    glDisable(GL_BLEND);
}
