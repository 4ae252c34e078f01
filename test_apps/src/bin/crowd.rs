//! Twenty-five objects in each of eight frames, of which only the last is saved. The variants do what costs
//! little with one object and much with many.

use std::cell::Cell;
use std::ptr;

use test_apps::prelude::*;
use test_apps::window::glx::proc_address;
use test_apps::{loader, shader};

const SIDE: usize = 5;

fn main() {
    variant::run(&[
        ("asking", || show(|| {}, ask_between_cubes)),
        ("giving_back", || show(|| {}, give_matrix_back)),
        ("blending_by_buffer", || show(|| {}, blend_by_buffer)),
        ("binding_by_unit", || show(bind_by_unit, ask_each_unit)),
        ("smoke", smoke),
        ("tinted_smoke", tinted_smoke),
        ("shaded", shaded),
    ]);
}

/// `draw` takes the object's number, and runs under its matrix.
fn show(prepare: impl FnOnce(), draw: impl Fn(usize)) {
    let window = Window::open();
    prepare();
    for frame in 0..8 {
        stage::lit(View::from_distance(22.0));
        for at in 0..SIDE * SIDE {
            glPushMatrix();
            glTranslatef((at % SIDE) as f32 * 3.0 - 6.0, (at / SIDE) as f32 * 3.0 - 6.0, 0.0);
            glRotatef(17.0 * (at + frame) as f32, 1.0, 0.7, 0.3);
            draw(at);
            glPopMatrix();
        }
        if frame < 7 { window.swap() } else { window.present() }
    }
    fact("error", glGetError());
}

fn ask_between_cubes(at: usize) {
    let is_odd = at % 2 == 1;
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    if is_odd {
        glDisable(GL_CULL_FACE);
        glEnable(GL_TEXTURE_2D);
        glDepthFunc(GL_LEQUAL);
        glShadeModel(GL_FLAT);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE);
        glBindTexture(GL_TEXTURE_2D, 70 + at as u32);
        glViewport(at as i32, 0, 10, 20);
        glMatrixMode(GL_PROJECTION);
    }
    // One call is refused.
    glFrontFace(if at == 7 { GL_BLEND } else { GL_CW });
    let integers = [
        GL_DEPTH_FUNC,
        GL_SHADE_MODEL,
        GL_BLEND_DST,
        GL_TEXTURE_BINDING_2D,
        GL_VIEWPORT,
        GL_MATRIX_MODE,
        GL_FRONT_FACE,
    ];
    fact("integers", integers.map(stage::read_integer));
    fact("switches", [GL_CULL_FACE, GL_TEXTURE_2D].map(glIsEnabled));
    glPopAttrib();
    fact("error", glGetError());
    fact("matrix", stage::read_modelview().map(|it| (it * 100.0).round() as i32));
    draw::cube();
}

/// A second pass under a matrix that has been read must get the depths of the first.
fn give_matrix_back(_: usize) {
    let matrix = stage::read_modelview();
    draw::cube();
    // SAFETY: a matrix is sixteen floats.
    unsafe { glLoadMatrixf(matrix.as_ptr()) };
    fact("matrix", matrix);
}

/// Hides a change by a newer call on the attribute stack.
fn blend_by_buffer(_: usize) {
    // SAFETY: this is the function's type.
    let enable: extern "C" fn(GLenum, u32) =
        unsafe { loader::as_function(proc_address(c"glEnablei")) };
    enable(GL_BLEND, 0);
    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_BLEND);
    fact("pushed", glIsEnabled(GL_BLEND));
    glPopAttrib();
    fact("popped", glIsEnabled(GL_BLEND));
    glDisable(GL_BLEND);
    draw::cube();
}

/// Binds a texture by a newer call, of which we do not follow the effect.
fn bind_by_unit() {
    // SAFETY: this is the function's type.
    let bind: extern "C" fn(u32, u32) =
        unsafe { loader::as_function(proc_address(c"glBindTextureUnit")) };
    [7, 0].into_iter().for_each(|name| glBindTexture(GL_TEXTURE_2D, name));
    bind(1, 7);
}

fn ask_each_unit(_: usize) {
    for unit in [GL_TEXTURE0, GL_TEXTURE1] {
        glActiveTexture(unit);
        fact("binding", stage::read_integer(GL_TEXTURE_BINDING_2D));
    }
    glActiveTexture(GL_TEXTURE0);
    draw::cube();
}

fn ball_in_buffer() -> i32 {
    let ball = shapes::triangles(&shapes::sphere(layout::COARSE));
    buffers::create(GL_ARRAY_BUFFER, &ball);
    // SAFETY: the buffer holds the ball, and stays bound.
    unsafe { arrays::point_at(ptr::null()) };
    ball.len() as i32
}

/// Draws balls from a buffer, each `repeats` times over. `prepare` sets the state for one.
fn show_balls(start: fn(), prepare: fn(usize), repeats: usize) {
    let count = Cell::new(0);
    let start = || {
        count.set(ball_in_buffer());
        start();
    };
    show(start, |at| {
        prepare(at);
        // SAFETY: the buffer holds this many vertices.
        (0..repeats).for_each(|_| unsafe { glDrawArrays(GL_TRIANGLES, 0, count.get()) });
    });
}

/// Every other ball is added to the picture, and so is not rebuilt.
fn blend_every_other(at: usize) {
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, if at.is_multiple_of(2) { GL_ZERO } else { GL_ONE });
    glDepthMask(at.is_multiple_of(2).into());
}

fn smoke() {
    show_balls(|| {}, blend_every_other, 1);
}

/// An array of secondary colours must leave the current colour alone.
fn tinted_smoke() {
    let start = || {
        glEnableClientState(GL_SECONDARY_COLOR_ARRAY);
        // SAFETY: each vertex in the bound buffer is larger than a colour.
        unsafe { glSecondaryColorPointer(3, GL_FLOAT, 0, ptr::null()) };
    };
    let prepare = |at| {
        if at == SIDE * SIDE - 1 {
            fact("red", stage::read_integer(GL_CURRENT_COLOR) >> 24);
        }
        blend_every_other(at);
        glColor3ub(10 * at as u8, 0, 0);
    };
    show_balls(start, prepare, 1);
}

fn shaded() {
    let start = || {
        glUseProgram(shader::link(
            c"#version 120\nvoid main() { gl_Position = ftransform(); }",
            c"#version 120\nvoid main() { gl_FragColor = vec4(0.6); }",
        ))
    };
    show_balls(start, |_| {}, 4);
}
