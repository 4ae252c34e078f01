//! The scene in framebuffer objects, and the passes that bring it to the window.

use std::cell::OnceCell;
use std::ptr;

use test_apps::prelude::*;
use test_apps::view::SIZE;

use crate::scene::{self, bar, draw_shape, draw_shapes};

const RGBA16F: GLenum = 0x881a;
const COVERING: &str = "attribute vec3 position; varying vec2 at;
    void main() { at = position.xy * 0.5 + 0.5; gl_Position = vec4(position.xy, 0.0, 1.0); }";

/// A framebuffer object with depths, and the textures that take its colours.
#[derive(Clone)]
struct Object {
    name: u32,
    textures: Vec<u32>,
}

impl Object {
    fn new(formats: &[GLenum]) -> Self {
        let (mut name, mut depths, mut textures) = (0, 0, vec![0; formats.len()]);
        let sampled = stage::read_integer(GL_TEXTURE_BINDING_2D) as u32;
        let attachments = Vec::from_iter((GL_COLOR_ATTACHMENT0..).take(formats.len()));
        // SAFETY: there is room for the names, no pixels are read, and the attachments are counted.
        unsafe {
            glGenFramebuffers(1, &mut name);
            glGenRenderbuffers(1, &mut depths);
            glGenTextures(formats.len() as i32, textures.as_mut_ptr());
            glBindFramebuffer(GL_FRAMEBUFFER, name);
            for ((&texture, &format), &at) in textures.iter().zip(formats).zip(&attachments) {
                glBindTexture(GL_TEXTURE_2D, texture);
                let (format, kind) = (format as i32, GL_UNSIGNED_BYTE);
                glTexImage2D(GL_TEXTURE_2D, 0, format, SIZE, SIZE, 0, GL_RGBA, kind, ptr::null());
                glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
                glFramebufferTexture2D(GL_FRAMEBUFFER, at, GL_TEXTURE_2D, texture, 0);
            }
            glDrawBuffers(formats.len() as i32, attachments.as_ptr());
        }
        glBindTexture(GL_TEXTURE_2D, sampled);
        glBindRenderbuffer(GL_RENDERBUFFER, depths);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depths);
        Self { name, textures }
    }

    /// Binds and clears the app's object of this number, which the first call makes.
    fn begin(number: usize, formats: &[GLenum]) -> Self {
        thread_local!(static OBJECTS: [OnceCell<Object>; 2] = Default::default());
        let object = OBJECTS.with(|it| it[number].get_or_init(|| Self::new(formats)).clone());
        glBindFramebuffer(GL_FRAMEBUFFER, object.name);
        stage::clear(layout::WHITE);
        object
    }

    /// Fills the bound framebuffer with `color`, an expression of `picture` and `at`.
    fn pass(&self, color: &str, program: u32) {
        let fragment = format!(
            "uniform sampler2D picture; varying vec2 at;
            void main() {{ gl_FragColor = vec4({color}, 1.0); }}"
        );
        let pass = scene::link_es(COVERING, &fragment);
        scene::use_program(pass);
        glBindTexture(GL_TEXTURE_2D, self.textures[0]);
        glDisable(GL_DEPTH_TEST);
        draw_shape(pass, View::flat(), &[shapes::square(Vec3::ZERO, Vec3::X, Vec3::Y)]);
        glEnable(GL_DEPTH_TEST);
        scene::use_program(program);
    }

    fn show(&self, color: &str, program: u32) {
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        self.pass(color, program);
    }
}

const COPY: &str = "texture2D(picture, at).rgb";
const DIM: &str = "0.7 * texture2D(picture, at).rgb";

pub fn tone_mapped(program: u32) {
    let scene = Object::begin(0, &[RGBA16F]);
    draw_shapes(program);
    scene.show(DIM, program);
}

pub fn hud_before_tone_mapping(program: u32) {
    let scene = Object::begin(0, &[RGBA16F]);
    draw_shapes(program);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    bar(program);
    glDisable(GL_BLEND);
    scene.show(COPY, program);
}

pub fn two_passes(program: u32) {
    dimmed(program).show(COPY, program);
}

fn dimmed(program: u32) -> Object {
    let scene = Object::begin(0, &[GL_RGBA8]);
    draw_shapes(program);
    let dimmed = Object::begin(1, &[GL_RGBA8]);
    scene.pass(DIM, program);
    dimmed
}

/// The ball is drawn over the cube after a depth clear, as a weapon is.
pub fn two_stretches(program: u32) {
    let scene = Object::begin(0, &[RGBA16F]);
    for (view, quads) in scene::shapes() {
        glClear(GL_DEPTH_BUFFER_BIT);
        draw_shape(program, view, &quads);
    }
    scene.show(DIM, program);
}

pub fn upside_down(program: u32) {
    let scene = Object::begin(0, &[GL_RGBA8]);
    glFrontFace(GL_CW);
    for (view, quads) in scene::shapes() {
        let projection = Mat4::from_scale(vec3(1.0, -1.0, 1.0)) * view.projection;
        draw_shape(program, View { projection, ..view }, &quads);
    }
    glFrontFace(GL_CCW);
    scene.show("texture2D(picture, vec2(at.x, 1.0 - at.y)).rgb", program);
}

pub fn deferred(program: u32) {
    let scene = Object::begin(0, &[GL_RGBA8, GL_RGBA8]);
    draw_shapes(program);
    scene.show(DIM, program);
}

/// Draws objects' numbers in every frame, and reads them only in the last.
pub fn picking(program: u32) {
    let scene = Object::begin(0, &[GL_RGBA8]);
    draw_shapes(program);
    let numbers = Object::begin(1, &[GL_RGBA8]);
    draw_shapes(program);
    scene.show(COPY, program);
    let mut texels = vec![0u8; (4 * SIZE * SIZE) as usize];
    glBindTexture(GL_TEXTURE_2D, numbers.textures[0]);
    // SAFETY: the vector holds the whole texture.
    unsafe {
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.as_mut_ptr().cast())
    };
    fact("numbers", texels.iter().map(|&it| u64::from(it)).sum::<u64>());
}

fn sum_of_pixels(side: i32) -> u64 {
    let mut pixels = vec![0u8; (4 * side * side) as usize];
    // SAFETY: the vector holds the whole square.
    unsafe {
        glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, pixels.as_mut_ptr().cast())
    };
    pixels.iter().map(|&it| u64::from(it)).sum()
}

/// Copies one pixel of the objects' numbers to another object, and reads it there.
pub fn picking_by_blit(program: u32) {
    let reader = Object::begin(0, &[GL_RGBA8]);
    Object::begin(1, &[GL_RGBA8]);
    draw_shapes(program);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, reader.name);
    glBlitFramebuffer(150, 150, 151, 151, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, reader.name);
    fact("pixels", sum_of_pixels(1));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    draw_shapes(program);
}

/// Reads each finished picture back after it has been shown, and then a pixel of the window.
pub fn screenshots(program: u32) {
    let finished = dimmed(program);
    finished.show(COPY, program);
    glBindFramebuffer(GL_FRAMEBUFFER, finished.name);
    sum_of_pixels(SIZE);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    sum_of_pixels(1);
}

/// Reads its picture back, as a tool that saves a file does, and shows only a bar.
pub fn never_shown(program: u32) {
    Object::begin(0, &[GL_RGBA8]);
    draw_shapes(program);
    fact("pixels", sum_of_pixels(SIZE));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    bar(program);
}

pub fn multisampled(program: u32) {
    thread_local!(static OBJECT: u32 = multisampled_object());
    glBindFramebuffer(GL_FRAMEBUFFER, OBJECT.with(|it| *it));
    stage::clear(layout::WHITE);
    draw_shapes(program);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

fn multisampled_object() -> u32 {
    let (mut object, mut buffers) = (0, [0; 2]);
    // SAFETY: there is room for the names.
    unsafe {
        glGenFramebuffers(1, &mut object);
        glGenRenderbuffers(2, buffers.as_mut_ptr());
    }
    glBindFramebuffer(GL_FRAMEBUFFER, object);
    let kinds =
        [(GL_RGB8, GL_COLOR_ATTACHMENT0), (GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT)];
    for (name, (format, attachment)) in buffers.into_iter().zip(kinds) {
        glBindRenderbuffer(GL_RENDERBUFFER, name);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, format, SIZE, SIZE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    }
    object
}
