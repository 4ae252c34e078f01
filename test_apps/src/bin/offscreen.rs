//! The lit cube in framebuffer objects of many kinds, and the ways in which it gets out of them.

use std::ffi::CStr;

use test_apps::loader::as_function;
use test_apps::prelude::*;
use test_apps::texture::Image;
use test_apps::view::SIZE;
use test_apps::window::glx;
use test_apps::{report, shader};

const FRAMES: usize = 3;
const GL_TEXTURE_RECTANGLE: GLenum = 0x84f5;

fn main() {
    variant::run(&[
        ("multisampled", multisampled),
        ("ext_names", ext_names),
        ("rectangle", rectangle),
        ("never_cleared", never_cleared),
        ("written_to", written_to),
        ("picking", picking),
        ("read_back", || read_back(false)),
        ("swapped_and_read_back", || read_back(true)),
        ("composed", composed),
        ("assembly", assembly),
    ]);
}

/// Leaves the object bound, with a depth buffer and no colours.
fn new_framebuffer(samples: i32) -> u32 {
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenFramebuffers(1, &mut name) };
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, samples);
    name
}

fn attach_renderbuffer(point: GLenum, format: GLenum, samples: i32) {
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenRenderbuffers(1, &mut name) };
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, SIZE, SIZE);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
}

fn with_renderbuffers(samples: i32) -> u32 {
    let framebuffer = new_framebuffer(samples);
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
    framebuffer
}

/// Leaves the texture bound.
fn blank_texture() -> u32 {
    Image::new(SIZE, |_, _| [0; 4]).create(GL_RGB8)
}

fn with_texture(texture: u32) -> u32 {
    let framebuffer = new_framebuffer(0);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    framebuffer
}

/// Leaves `to` bound.
fn blit(from: u32, to: u32) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, to);
}

fn show_texture() {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    draw::overlay(|| draw::picture(Rect::WINDOW));
}

fn multisampled() {
    let (window, framebuffer) = (Window::open(), with_renderbuffers(4));
    for _ in 0..FRAMES {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        stage::lit_cube();
        blit(framebuffer, 0);
        window.present();
    }
}

/// The extension lets a program choose its own names.
fn ext_names() {
    /// # Safety
    /// `T` must be the function's type.
    unsafe fn look_up<T: Copy>(name: &CStr) -> T {
        // SAFETY: the caller's contract.
        unsafe { as_function(glx::proc_address(name)) }
    }
    let (window, texture) = (Window::open(), blank_texture());
    // SAFETY: these are the functions' types, and the deletions each read one name.
    unsafe {
        let bind: extern "C" fn(u32, u32) = look_up(c"glBindFramebufferEXT");
        let bind_depths: extern "C" fn(u32, u32) = look_up(c"glBindRenderbufferEXT");
        let allocate: extern "C" fn(u32, u32, i32, i32) = look_up(c"glRenderbufferStorageEXT");
        let attach_depths: extern "C" fn(u32, u32, u32, u32) =
            look_up(c"glFramebufferRenderbufferEXT");
        let attach: extern "C" fn(u32, u32, u32, u32, i32) = look_up(c"glFramebufferTexture2DEXT");
        let delete: extern "C" fn(i32, &u32) = look_up(c"glDeleteFramebuffersEXT");
        let delete_depths: extern "C" fn(i32, &u32) = look_up(c"glDeleteRenderbuffersEXT");
        for name in [1, 700, 1] {
            bind(GL_FRAMEBUFFER, name);
            bind_depths(GL_RENDERBUFFER, name);
            allocate(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, SIZE, SIZE);
            attach_depths(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, name);
            attach(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
            stage::lit_cube();
            // This binds the window.
            delete(1, &name);
            delete_depths(1, &name);
            draw::overlay(|| draw::picture(Rect::WINDOW));
            window.present();
        }
    }
}

/// The left half comes from a rectangle texture, and the right half from several samples.
fn rectangle() {
    let (window, many_samples) = (Window::open(), with_renderbuffers(4));
    let (resolved, target) = (new_framebuffer(0), GL_TEXTURE_RECTANGLE);
    glBindTexture(target, 5);
    // SAFETY: a null pointer gives a blank image.
    unsafe {
        let format = GL_RGBA8 as i32;
        glTexImage2D(target, 0, format, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, std::ptr::null());
    }
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, 5, 0);
    for _ in 0..FRAMES {
        // The viewport is pushed in the window, and popped in an object.
        glPushAttrib(GL_VIEWPORT_BIT);
        glBindFramebuffer(GL_FRAMEBUFFER, many_samples);
        stage::lit_cube();
        glPopAttrib();
        blit(many_samples, resolved);
        blit(many_samples, 0);
        glPushAttrib(GL_ENABLE_BIT);
        [GL_LIGHTING, GL_DEPTH_TEST].into_iter().for_each(glDisable);
        glEnable(target);
        for mode in [GL_PROJECTION, GL_MODELVIEW] {
            glMatrixMode(mode);
            glLoadIdentity();
        }
        draw::color(layout::WHITE);
        glBegin(GL_QUADS);
        for (x, y) in [(0.0, 0.0), (0.5, 0.0), (0.5, 1.0), (0.0, 1.0)] {
            glTexCoord2f(x * SIZE as f32, y * SIZE as f32);
            glVertex2f(2.0 * x - 1.0, 2.0 * y - 1.0);
        }
        glEnd();
        glPopAttrib();
        window.present();
    }
}

/// Each frame adds a cube behind the others, in a second colour buffer. The object stays bound.
fn never_cleared() {
    let (window, framebuffer) = (Window::open(), new_framebuffer(0));
    attach_renderbuffer(GL_COLOR_ATTACHMENT1, GL_RGBA8, 0);
    // SAFETY: there is one buffer.
    unsafe { glDrawBuffers(1, &GL_COLOR_ATTACHMENT1) };
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    stage::lit(layout::corner_view());
    for color in layout::FACE_COLORS {
        draw::color(color);
        draw::cube();
        glTranslatef(0.4, -0.3, -1.5);
        blit(framebuffer, 0);
        report::save_frame();
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        window.swap();
    }
}

/// The texture gets its size after it is attached, and a patch after it is drawn in.
fn written_to() {
    let window = Window::open();
    let framebuffer = with_texture(Image::plain(layout::CYAN).create(GL_RGB8));
    Image::new(SIZE, |_, _| [0; 4]).upload(GL_RGB8);
    for _ in 0..FRAMES {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        stage::lit_cube();
        Image::two_colors().update();
        show_texture();
        window.present();
    }
}

/// The object is bound while the program selects, which draws nothing.
fn picking() {
    let window = Window::open();
    let (framebuffer, mut hits) = (with_texture(blank_texture()), [0; 64]);
    // SAFETY: the buffer has this length, and outlives its use.
    unsafe { glSelectBuffer(hits.len() as i32, hits.as_mut_ptr()) };
    for _ in 0..FRAMES {
        glRenderMode(GL_SELECT);
        glLoadIdentity();
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        draw::cube();
        glRenderMode(GL_RENDER);
        stage::lit_cube();
        show_texture();
        window.present();
    }
}

/// An assembly program tints the texture on its way to the window.
fn assembly() {
    const TEXT: &str = "!!ARBfp1.0
        TEMP texel;
        TEX texel, fragment.texcoord[0], texture[0], 2D;
        MAD result.color, texel, program.env[1], program.local[2];
        END";
    let (window, target) = (Window::open(), GL_FRAGMENT_PROGRAM_ARB);
    let framebuffer = with_texture(blank_texture());
    glBindProgramARB(target, 3);
    // SAFETY: the text has this length, and a parameter is four floats.
    unsafe {
        glProgramStringARB(
            target,
            GL_PROGRAM_FORMAT_ASCII_ARB,
            TEXT.len() as i32,
            TEXT.as_ptr().cast(),
        );
        glProgramEnvParameter4fvARB(target, 1, [1.0, 0.5, 0.25, 1.0].as_ptr());
    }
    glProgramLocalParameter4fARB(target, 2, 0.0, 0.25, 0.5, 0.0);
    for _ in 0..FRAMES {
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        stage::lit_cube();
        glEnable(target);
        show_texture();
        glDisable(target);
        window.present();
    }
}

/// The window is a small dummy, and nothing is left by the end.
fn read_back(swaps: bool) {
    let window = Window::open();
    window.resize(40);
    window.make_current();
    let framebuffer = with_renderbuffers(0);
    stage::lit_cube();
    if swaps {
        window.swap();
    }
    report::save_frame();
    // SAFETY: there is one name.
    unsafe { glDeleteFramebuffers(1, &framebuffer) };
    window.close();
}

/// A second context puts the texture in the window with shaders, as a toolkit does for a widget.
fn composed() {
    const VERTEX: &CStr = c"void main() { gl_Position = gl_Vertex; }";
    const FRAGMENT: &CStr = c"uniform sampler2D picture;
        void main() { gl_FragColor = texture2D(picture, gl_FragCoord.xy / 320.0); }";
    static CORNERS: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let mut window = Window::open();
    let (texture, mut other) = (blank_texture(), window.create_shared_context());
    with_texture(texture);
    let program = shader::link(VERTEX, FRAGMENT);
    for frame in 0..FRAMES {
        // The widget is not drawn again for every frame.
        if frame != 1 {
            stage::lit_cube();
            glFinish();
        }
        other = window.exchange_context(other);
        stage::clear(layout::BLACK);
        glUseProgram(program);
        glBindTexture(GL_TEXTURE_2D, texture);
        glEnableClientState(GL_VERTEX_ARRAY);
        // SAFETY: the array is static, and holds the four vertices.
        unsafe {
            glVertexPointer(2, GL_FLOAT, 0, CORNERS.as_ptr().cast());
            glDrawArrays(GL_TRIANGLE_FAN, 0, 4);
        }
        window.present();
        other = window.exchange_context(other);
    }
}
