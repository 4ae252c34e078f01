//! The scene: an island with a lighthouse and a windmill, a boat, a whale and the weather.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Mat4, Vec3, vec3};

use super::renderer::{Color, DisplayList, FrameSetup, Renderer};
use super::shapes::{ball, faceted, frustum, lathe, prism};

const SKY: Color = 0xbfe6f7;
const SEA: Color = 0x3aaed8;
const SHALLOWS: Color = 0x7fd9e6;
const SAND: Color = 0xf7dc9a;
const GRASS: Color = 0x86cc55;
const LEAF: Color = 0x4fae4a;
const PINE: Color = 0x2e9468;
const BLOSSOM: Color = 0xf7a1c0;
const ROCK: Color = 0xaaa6b8;
const WOOD: Color = 0xb5773f;
const WHITE: Color = 0xfffaf0;
const CREAM: Color = 0xfbe9c6;
const RED: Color = 0xe8483b;
const YELLOW: Color = 0xffd23f;
const BLUE: Color = 0x4a72c9;
const SLATE: Color = 0x465070;

/// The height of the grass above the sea.
const GROUND: f32 = 0.7;

pub struct Island<'a> {
    renderer: &'a Renderer,
    ball: DisplayList,
    block: DisplayList,
    cone: DisplayList,
    cylinder: DisplayList,
    disc: DisplayList,
    tapered: DisplayList,
    mill_tower: DisplayList,
    mound: DisplayList,
    boulder: DisplayList,
    gable: DisplayList,
    sail: DisplayList,
    hull: DisplayList,
}

fn at(x: f32, y: f32, z: f32) -> Mat4 {
    Mat4::from_translation(vec3(x, y, z))
}

fn sized(x: f32, y: f32, z: f32) -> Mat4 {
    Mat4::from_scale(vec3(x, y, z))
}

fn round(radius: f32, height: f32) -> Mat4 {
    sized(radius, height, radius)
}

fn scaled(factor: f32) -> Mat4 {
    round(factor, factor)
}

fn turned(angle: f32) -> Mat4 {
    Mat4::from_rotation_y(angle)
}

fn tilted(angle: f32) -> Mat4 {
    Mat4::from_rotation_z(angle)
}

impl<'a> Island<'a> {
    pub fn new(renderer: &'a Renderer) -> Self {
        #[rustfmt::skip]
        let mound = [
            [0.0, 0.0], [1.0, 0.0], [0.995, 0.35], [0.975, 0.65], [0.94, 0.87], [0.88, 1.0],
            [0.85, 1.0], [0.0, 1.0],
        ];
        let hull = [[0.0, 0.0], [0.55, 0.0], [0.85, 0.45], [1.0, 1.0], [0.0, 1.0]];
        let boulder = [[0.0, -0.5], [0.9, -0.5], [1.0, 0.25], [0.55, 0.85], [0.0, 0.9]];
        Self {
            renderer,
            ball: renderer.compile(&ball(14)),
            block: renderer.compile(&prism(&[[-0.5, 0.0], [0.5, 0.0], [0.5, 1.0], [-0.5, 1.0]])),
            cone: renderer.compile(&frustum(0.0, 24)),
            cylinder: renderer.compile(&frustum(1.0, 32)),
            disc: renderer.compile(&frustum(1.0, 96)),
            tapered: renderer.compile(&frustum(0.91, 32)),
            mill_tower: renderer.compile(&faceted(frustum(0.68, 6))),
            mound: renderer.compile(&lathe(&mound, 64)),
            boulder: renderer.compile(&faceted(lathe(&boulder, 5))),
            gable: renderer.compile(&prism(&[[-0.5, 0.0], [0.5, 0.0], [0.0, 1.0]])),
            sail: renderer.compile(&prism(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])),
            hull: renderer.compile(&lathe(&hull, 28)),
        }
    }

    pub fn draw(&self, size: [u16; 2], seconds: f32) {
        let aspect = f32::from(size[0]) / f32::from(size[1]);
        // A narrow window widens the view, so that the island is never cut off.
        let field_of_view = 2.0 * (0.255 * (1.5 / aspect).max(1.0)).atan();
        let eye = turned(0.45 * (seconds * 0.25).sin()).transform_point3(vec3(0.0, 9.0, 21.5));
        self.renderer.begin_frame(&FrameSetup {
            size,
            projection: Mat4::perspective_rh_gl(field_of_view, aspect, 8.0, 50.0),
            camera: Mat4::look_at_rh(eye, vec3(0.0, 1.3, 0.0), Vec3::Y),
            toward_sun: vec3(-0.5, 0.65, 0.6),
            sky: SKY,
        });

        self.land_and_sea();
        self.lighthouse(at(-1.7, GROUND + 0.55, -0.9), seconds);
        self.windmill(at(2.2, GROUND, -0.9) * turned(-0.3), seconds);
        self.cottage(at(0.1, GROUND, 1.2) * turned(0.5));
        self.jetty(at(1.0, 0.0, 3.5) * turned(0.3));
        for (x, z, size) in [(-3.2, 0.7, 0.9), (0.3, -2.2, 1.15), (-2.4, 1.5, 0.65)] {
            self.pine(at(x, GROUND, z) * scaled(size));
        }
        self.tree(at(3.1, GROUND, 1.0) * scaled(0.8), BLOSSOM);
        self.tree(at(-1.35, GROUND, 2.1) * scaled(0.6), LEAF);
        self.boat(turned(seconds * 0.15 - 0.72) * at(0.0, 0.0, 5.6), seconds);
        self.whale(turned(seconds * 0.15 + 0.72) * at(0.0, 0.0, 5.6), seconds);
        self.weather(seconds);
    }

    fn put(&self, list: DisplayList, color: Color, transform: Mat4) {
        self.renderer.draw(list, color, transform);
    }

    fn land_and_sea(&self) {
        self.put(self.disc, SEA, at(0.0, -0.6, 0.0) * round(6.7, 0.6));
        self.put(self.mound, SHALLOWS, at(0.0, -0.1, 0.0) * sized(5.2, 0.13, 4.5));
        self.put(self.mound, SAND, at(0.0, -0.1, 0.0) * sized(4.5, 0.4, 3.8));
        self.put(self.mound, GRASS, at(0.0, 0.2, -0.1) * sized(4.0, GROUND - 0.2, 3.1));
        self.put(self.mound, GRASS, at(-1.7, GROUND - 0.1, -0.9) * round(1.6, 0.65));
        for (x, z, size) in
            [(-4.2, 1.5, 0.55), (-3.6, 2.3, 0.36), (4.4, -0.3, 0.6), (-0.6, 3.3, 0.3)]
        {
            self.put(self.boulder, ROCK, at(x, 0.25, z) * turned(x * 3.0) * scaled(size));
        }
    }

    fn lighthouse(&self, base: Mat4, seconds: f32) {
        let (mut radius, mut height) = (0.85, 0.0);
        for stripe in [WHITE, RED, WHITE, RED, WHITE] {
            self.put(self.tapered, stripe, base * at(0.0, height, 0.0) * round(radius, 0.64));
            radius *= 0.91;
            height += 0.64;
        }
        self.put(self.block, BLUE, base * at(0.0, 0.0, 0.75) * sized(0.36, 0.55, 0.25));
        for (y, z) in [(1.45, 0.62), (2.72, 0.5)] {
            self.put(self.block, SLATE, base * at(0.0, y, z) * sized(0.18, 0.28, 0.16));
        }
        let top = base * at(0.0, height, 0.0);
        self.put(self.cylinder, SLATE, top * round(0.8, 0.14));
        self.put(self.cylinder, YELLOW, top * at(0.0, 0.14, 0.0) * round(0.42, 0.62));
        for bar in 0..6 {
            let around = turned(seconds + bar as f32 * TAU / 6.0);
            self.put(self.block, WHITE, top * around * at(0.0, 0.14, 0.43) * round(0.07, 0.62));
        }
        self.put(self.cone, RED, top * at(0.0, 0.76, 0.0) * round(0.7, 0.6));
        self.put(self.ball, YELLOW, top * at(0.0, 1.4, 0.0) * scaled(0.12));
    }

    fn windmill(&self, base: Mat4, seconds: f32) {
        self.put(self.mill_tower, CREAM, base * turned(PI / 6.0) * round(0.95, 2.0));
        self.put(self.cone, BLUE, base * at(0.0, 2.0, 0.0) * round(0.85, 0.95));
        self.put(self.block, WOOD, base * at(0.0, 0.0, 0.72) * sized(0.38, 0.62, 0.25));
        let hub = base * at(0.0, 2.15, 0.95);
        self.put(self.cylinder, WOOD, hub * Mat4::from_rotation_x(-FRAC_PI_2) * round(0.09, 0.6));
        self.put(self.ball, RED, hub * scaled(0.17));
        for blade in 0..4 {
            let arm = hub * tilted(0.55 - seconds * 0.8 + blade as f32 * FRAC_PI_2);
            self.put(self.block, WOOD, arm * round(0.09, 1.6));
            self.put(self.block, WHITE, arm * at(0.25, 0.42, 0.0) * sized(0.42, 1.13, 0.04));
        }
    }

    fn cottage(&self, base: Mat4) {
        self.put(self.block, WHITE, base * sized(1.3, 0.85, 1.4));
        self.put(self.gable, RED, base * at(0.0, 0.85, 0.0) * sized(1.65, 0.75, 1.65));
        self.put(self.block, ROCK, base * at(-0.4, 1.0, -0.3) * round(0.24, 0.7));
        self.put(self.block, BLUE, base * at(0.25, 0.0, 0.7) * sized(0.34, 0.6, 0.08));
        for (wall, x, z) in [(0.0, -0.28, 0.7), (-FRAC_PI_2, -0.3, 0.65), (-FRAC_PI_2, 0.3, 0.65)] {
            let window = base * turned(wall) * at(x, 0.32, z);
            self.put(self.block, YELLOW, window * sized(0.3, 0.3, 0.08));
        }
    }

    fn jetty(&self, base: Mat4) {
        for plank in 0..4 {
            let along = at(0.0, 0.28, plank as f32 * 0.33 - 0.1);
            self.put(self.block, WOOD, base * along * sized(0.85, 0.09, 0.28));
        }
        for x in [-0.47, 0.47] {
            self.put(self.cylinder, WOOD, base * at(x, -0.1, 0.9) * round(0.09, 0.75));
        }
    }

    fn pine(&self, base: Mat4) {
        self.put(self.cylinder, WOOD, base * at(0.0, -0.2, 0.0) * round(0.13, 0.7));
        for (y, radius) in [(0.4, 0.7), (0.9, 0.55), (1.38, 0.4)] {
            self.put(self.cone, PINE, base * at(0.0, y, 0.0) * round(radius, radius + 0.35));
        }
    }

    fn tree(&self, base: Mat4, crown: Color) {
        self.put(self.tapered, WOOD, base * at(0.0, -0.2, 0.0) * round(0.15, 1.2));
        for (x, y, z, radius) in
            [(0.0, 1.5, 0.0, 0.62), (-0.45, 1.1, 0.2, 0.44), (0.45, 1.15, 0.15, 0.47)]
        {
            self.put(self.ball, crown, base * at(x, y, z) * scaled(radius));
        }
    }

    fn boat(&self, base: Mat4, seconds: f32) {
        let boat = base * tilted(0.07 * (seconds * 1.9).cos()) * at(0.0, -0.1, 0.0);
        self.put(self.hull, RED, boat * sized(0.95, 0.45, 0.42));
        self.put(self.cylinder, CREAM, boat * at(0.0, 0.45, 0.0) * sized(0.98, 0.06, 0.45));
        self.put(self.cylinder, WOOD, boat * at(0.1, 0.5, 0.0) * round(0.045, 1.6));
        self.put(self.sail, WHITE, boat * at(0.03, 0.7, 0.0) * turned(PI) * sized(0.85, 1.3, 0.04));
        self.put(self.sail, YELLOW, boat * at(0.18, 0.7, 0.0) * sized(0.65, 1.05, 0.04));
    }

    fn whale(&self, base: Mat4, seconds: f32) {
        let swell = (seconds * 1.5).sin();
        let whale = base * at(0.0, 0.12 + 0.06 * swell, 0.0) * turned(-0.3);
        self.put(self.ball, BLUE, whale * sized(0.85, 0.6, 0.6));
        let tail = whale * at(-0.55, -0.15, 0.0) * tilted(0.75 + 0.15 * swell);
        self.put(self.cone, BLUE, tail * round(0.36, 1.05));
        for side in [-1.0, 1.0] {
            let fluke = tail * at(0.0, 0.85, 0.0) * tilted(side * 0.9) * at(0.0, 0.22, 0.0);
            self.put(self.ball, BLUE, fluke * sized(0.14, 0.3, 0.1));
            let eye = whale * at(0.3, 0.24, side * 0.45);
            self.put(self.ball, WHITE, eye * scaled(0.14));
            self.put(self.ball, SLATE, eye * at(-0.02, 0.04, side * 0.08) * scaled(0.08));
        }
        for droplet in 0..6 {
            let age = (seconds * 0.6 + (droplet as f32 + 0.5) / 6.0).fract();
            let side = if droplet % 2 == 0 { 0.5 } else { -0.5 };
            let arc = at(0.2 + side * age * age, 0.6 + 2.2 * age * (1.0 - 0.7 * age), 0.0);
            self.put(self.ball, WHITE, whale * arc * scaled(0.02 + 0.1 * (age * PI).sin()));
        }
    }

    fn weather(&self, seconds: f32) {
        // The sun is a disc, since a ball would have a shaded side.
        let sun = at(6.5, 4.5, -5.0) * Mat4::from_rotation_x(1.2);
        self.put(self.disc, YELLOW, sun * round(0.9, 0.05));
        for ray in 0..12 {
            let around = turned(ray as f32 * TAU / 12.0 - seconds * 0.2) * at(0.0, 0.0, -1.05);
            let flat = Mat4::from_rotation_x(-FRAC_PI_2) * sized(0.3, 0.36, 0.05);
            self.put(self.gable, YELLOW, sun * around * flat);
        }
        for (x, y, z, size) in
            [(-5.6, 4.6, -2.5, 1.0), (5.2, 3.9, -3.0, 0.8), (1.3, 5.3, -4.0, 0.7)]
        {
            let cloud = at(x + 0.5 * (seconds * 0.3 + x).sin(), y, z) * scaled(size);
            for (x, y, radius) in
                [(-1.0, 0.0, 0.48), (-0.3, 0.28, 0.75), (0.5, 0.1, 0.58), (1.1, -0.05, 0.4)]
            {
                self.put(self.ball, WHITE, cloud * at(x, y, 0.0) * round(radius, radius * 0.88));
            }
        }
    }
}
