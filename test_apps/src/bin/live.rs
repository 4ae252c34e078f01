//! Goes on drawing one scene until its standard input ends, and prints the keys that it gets.

use std::io;

use test_apps::input;
use test_apps::prelude::*;
use test_apps::report::{resident_kilobytes, save_frame};
use test_apps::texture::Image;
use test_apps::view::{PIXEL_COUNT, SIZE};
use test_apps::window::egl::{Api, EglWindow};
use test_apps::window::x11::Event;

fn main() {
    variant::run(&[
        ("steady", || redraw(false, |_| true)),
        ("grabbing", || redraw(true, |_| true)),
        ("on_demand", || redraw(false, |events| events.contains(&Event::Expose))),
        ("forking", || redraw(false, |_| fork_and_exit())),
        ("childless", childless),
        ("stepped", stepped),
        ("with_shader", with_shader),
        ("draws_once", || keep_watch(&Window::open(), Window::swap)),
        ("draws_once_in_front", || keep_watch(&Window::open_single_buffered(), |_| glFlush())),
        ("clears_once_in_core", || clear_once(Api::Core)),
        ("clears_once_in_es", || clear_once(Api::Es2)),
    ]);
}

/// A textured cube, a ball from a list that is compiled only once, and a status bar.
fn scene() -> impl Fn() {
    Image::speckled().create(GL_RGB);
    let ball = lists::compile(GL_COMPILE, || draw::quads(&shapes::sphere(layout::COARSE)));
    move || {
        stage::textured_cube();
        draw::color(layout::GREY);
        View::from_distance(14.0).within(Rect::new(120, 240, 80, 80)).load();
        glCallList(ball);
        draw::overlay(|| draw::rectangle(layout::FOOTER));
    }
}

fn redraw(grabs: bool, is_due: fn(&[Event]) -> bool) {
    let window = Window::open();
    window.listen(grabs);
    let draw = scene();
    draw();
    window.present();
    input::until_it_ends(|| {
        let events = window.events();
        for event in &events {
            if let Event::Key(name) = event {
                fact("key", name);
            }
        }
        if is_due(&events) {
            draw();
            window.swap();
        }
    });
}

fn with_shader() {
    let (window, vertices) = (Window::open(), shapes::cube().concat());
    glUseProgram(test_apps::shader::link(
        c"void main() { gl_Position = ftransform(); }",
        c"void main() { gl_FragColor = vec4(0.6); }",
    ));
    let draw = || {
        stage::unlit(layout::corner_view());
        // SAFETY: the array holds every vertex, and outlives the draw.
        unsafe {
            arrays::point_at(vertices.as_ptr());
            glDrawArrays(GL_QUADS, 0, vertices.len() as i32);
        }
    };
    draw();
    window.present();
    input::until_it_ends(|| {
        draw();
        window.swap();
    });
}

/// Fails if it ever has a child, and is killed by a child's signal.
fn childless() {
    extern "C" fn die(_: i32) {
        std::process::abort();
    }
    // SAFETY: the handler only aborts, and `waitpid` takes a null status.
    unsafe {
        libc::signal(libc::SIGCHLD, die as *const () as usize);
        redraw(false, |_| {
            assert_eq!(libc::waitpid(-1, std::ptr::null_mut(), libc::WNOHANG), -1);
            true
        });
    }
}

/// The child runs the exit handlers.
fn fork_and_exit() -> bool {
    let mut status = 0;
    // SAFETY: the child makes no GL call, and has an alarm in case it hangs.
    unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::alarm(60);
            libc::exit(0);
        }
        libc::waitpid(child, &mut status, 0);
    }
    assert_ne!(libc::WTERMSIG(status), libc::SIGALRM, "the child hung");
    true
}

/// A frame and a fact for each line: `count` its context's objects, `weigh` itself, or any error.
fn stepped() {
    let (window, draw) = (Window::open(), scene());
    draw();
    window.present();
    for line in io::stdin().lines().map_while(Result::ok) {
        draw();
        window.swap();
        let count = |exists: fn(u32) -> u8| (1..1 << 16).filter(|&it| exists(it) != 0).count();
        let kinds = [glIsTexture, glIsProgram, glIsShader, glIsBuffer, glIsList];
        match line.as_str() {
            "count" => fact("objects", kinds.map(count)),
            "weigh" => fact("kB", resident_kilobytes()),
            _ => fact("error", glGetError()),
        }
    }
}

/// Draws once, leaves state that would spoil any more drawing, and then only shows the frame again
/// and again. It stops if its pixels or its state ever change.
fn keep_watch(window: &Window, show: fn(&Window)) {
    scene()();
    save_frame();
    show(window);
    make_awkward();
    let look = || (pixels(), state());
    let first = look();
    input::until_it_ends(|| {
        show(window);
        let now = look();
        assert!(now.0 == first.0, "the pixels have changed");
        assert_eq!(now.1, first.1);
        assert_eq!(glGetError(), GL_NO_ERROR);
    });
}

/// As [`keep_watch`], in a context with no fixed function.
fn clear_once(api: Api) {
    let window = EglWindow::open(api);
    stage::clear(layout::WHITE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(60, 60, 200, 200);
    stage::clear(layout::KHAKI);
    window.surface.swap();
    window.save_screen();
    let first = pixels();
    input::until_it_ends(|| {
        window.surface.swap();
        assert!(pixels() == first, "the pixels have changed");
        assert_eq!(glGetError(), GL_NO_ERROR);
    });
}

const SWITCHES: [GLenum; 9] = [
    GL_SCISSOR_TEST,
    GL_STENCIL_TEST,
    GL_DEPTH_TEST,
    GL_ALPHA_TEST,
    GL_BLEND,
    GL_CULL_FACE,
    GL_COLOR_LOGIC_OP,
    GL_CLIP_PLANE0,
    GL_FOG,
];

fn make_awkward() {
    SWITCHES.into_iter().for_each(glEnable);
    glScissor(1, 2, 3, 4);
    glViewport(5, 6, 7, 8);
    glStencilFunc(GL_NEVER, 0, 0);
    glDepthFunc(GL_NEVER);
    glAlphaFunc(GL_NEVER, 0.0);
    glCullFace(GL_FRONT_AND_BACK);
    glLogicOp(GL_INVERT);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    glColorMask(0, 1, 0, 1);
    glActiveTexture(GL_TEXTURE3);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 5001);
    glPixelStorei(GL_PACK_SWAP_BYTES, 1);
    glPixelTransferf(GL_GREEN_SCALE, 0.5);
    buffers::fill(GL_PIXEL_UNPACK_BUFFER, 90, &[0u8; 4]);
    buffers::fill(GL_ARRAY_BUFFER, 91, &[0u8; 4]);
    (0..stage::read_integer(GL_MAX_ATTRIB_STACK_DEPTH)).for_each(|_| glPushAttrib(GL_LINE_BIT));
}

fn pixels() -> Vec<u8> {
    let mut rgba = vec![0u8; PIXEL_COUNT * 4];
    // SAFETY: there are four bytes for each pixel.
    unsafe { glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, rgba.as_mut_ptr().cast()) };
    rgba
}

fn state() -> Vec<i32> {
    #[rustfmt::skip]
    let others = [
        GL_VIEWPORT, GL_SCISSOR_BOX, GL_POLYGON_MODE, GL_COLOR_WRITEMASK, GL_DITHER, GL_DRAW_BUFFER,
        GL_ACTIVE_TEXTURE, GL_CURRENT_PROGRAM, GL_VERTEX_ARRAY, GL_ARRAY_BUFFER_BINDING,
        GL_UNPACK_ROW_LENGTH, GL_PACK_SWAP_BYTES, GL_PIXEL_UNPACK_BUFFER_BINDING,
    ];
    let textures = (1..100).map(|name| i32::from(glIsTexture(name)));
    SWITCHES.into_iter().chain(others).map(stage::read_integer).chain(textures).collect()
}
