//! A ball behind a wall of tiles, and ways in which it still shows or counts. The picture is drawn three
//! times, and the last time a point that is out of sight may have written a depth.

use test_apps::prelude::*;
use test_apps::report::read_component;
use test_apps::texture::Image;

/// What comes before the wall, and between it and the ball.
type Steps = [fn(); 2];

fn main() {
    let [before_wall, before_ball] = variant::choose::<Steps>(&[
        ("hidden", [|| {}, || {}]),
        ("hidden_in_reverse", [reverse_depth, || {}]),
        ("peeping", [|| {}, || glTranslatef(2.5, 0.0, 0.0)]),
        ("poking_through", [|| {}, || glTranslatef(0.0, 0.0, 2.1)]),
        ("sunk_in_floor", [floor, || glTranslatef(0.0, -0.8, 4.0)]),
        ("wall_scissored", [scissor, || glDisable(GL_SCISSOR_TEST)]),
        ("squeezed_in_front", [|| {}, || glDepthRange(0.0, 0.3)]),
        ("cut_by_clear", [clear_halfway, || glTranslatef(2.5, 0.0, 0.0)]),
        ("behind_grate", [grate, || glTranslatef(0.0, 0.0, 4.0)]),
        ("wall_culled", [|| glFrontFace(GL_CW), || glFrontFace(GL_CCW)]),
        ("wall_stippled", [stipple, || glDisable(GL_POLYGON_STIPPLE)]),
        ("wall_discarded", [discard, || glDisable(GL_ALPHA_TEST)]),
        ("wall_clipped", [clip_wall, || {}]),
        ("wall_wiped", [|| {}, wipe_depth]),
        ("pulled_forward", [|| {}, pull_forward]),
        ("counted_in_stencil", [|| {}, count_failures]),
    ]);
    let window = Window::open();
    for frame in 1..=3 {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        stage::lit(View::from_distance(6.0));
        before_wall();
        if frame == 3 {
            glBegin(GL_POINTS);
            glVertex3f(0.0, 0.0, 50.0);
            glEnd();
        }
        draw::quads(&shapes::tiles(&shapes::square(Vec3::ZERO, Vec3::X * 2.0, Vec3::Y * 2.0), 5));
        before_ball();
        glTranslatef(0.0, 0.0, -3.0);
        draw::color(layout::KHAKI);
        draw::quads(&shapes::sphere(layout::COARSE));
        let rounded = |values: Vec<f32>| values.iter().map(|it| (it * 1e3).round() as u64).sum();
        let sums: [u64; 2] =
            [GL_DEPTH_COMPONENT, GL_STENCIL_INDEX].map(read_component).map(rounded);
        fact(&format!("depth and stencil in frame {frame}"), sums);
        glPopAttrib();
        window.present();
    }
}

/// It runs from behind the eye to beyond the far plane.
fn floor() {
    draw::quads(&[shapes::square(Vec3::NEG_Y, Vec3::X * 90.0, Vec3::Z * -90.0)]);
}

/// It stands before the wall, at a slant, and its bars repeat.
fn grate() {
    let bars = |x, y| [90, 90, 90, if x < 200 || y < 100 { 255 } else { 0 }];
    Image::new(512, bars).create(GL_RGBA);
    glPushAttrib(GL_ENABLE_BIT);
    [GL_TEXTURE_2D, GL_ALPHA_TEST].into_iter().for_each(glEnable);
    glAlphaFunc(GL_GREATER, 0.5);
    let quad = shapes::square(Vec3::Z * 3.0, Vec3::new(1.5, 0.0, 0.8), Vec3::Y * 1.5);
    draw::block(GL_QUADS, &quad, |vertex| {
        glTexCoord2f(vertex.position.x * 1.3, vertex.position.y * 1.3);
        draw::with_normal(vertex);
    });
    glPopAttrib();
}

fn scissor() {
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 150, 320);
}

/// Only the front of the ball is nearer than the cleared depth.
fn clear_halfway() {
    let normalised = View::from_distance(6.0).projection.project_point3(Vec3::Z * -8.7).z;
    glClearDepth((normalised / 2.0 + 0.5).into());
    glClear(GL_DEPTH_BUFFER_BIT);
}

fn reverse_depth() {
    glClearDepth(0.0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthRange(1.0, 0.0);
    glDepthFunc(GL_GEQUAL);
}

fn stipple() {
    glEnable(GL_POLYGON_STIPPLE);
    // SAFETY: a pattern is 32 rows of 32 bits.
    unsafe { glPolygonStipple([0x0f; 128].as_ptr()) };
}

fn discard() {
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_LESS, 0.5);
}

/// The near plane then lies between the wall and the ball.
fn clip_wall() {
    stage::clip_at_zero();
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-2.0, 2.0, -2.0, 2.0, 4.0, 28.0);
    glMatrixMode(GL_MODELVIEW);
}

/// As a portal does.
fn wipe_depth() {
    glDepthFunc(GL_ALWAYS);
    draw::quads(&[shapes::square(Vec3::Z * -9.0, Vec3::X, Vec3::Y)]);
    glDepthFunc(GL_LESS);
}

fn pull_forward() {
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(0.0, -4e6);
}

fn count_failures() {
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_INCR, GL_KEEP);
}
