//! A lit cube and a ball in each kind of context. The app draws FRAMES frames, or else four.
//! With WAITS set, it then goes on.

mod objects;
mod scene;
mod sources;

use std::ffi::CStr;

use objects::multisampled;
use scene::{bar, draw_shape, draw_shapes, shapes};
use test_apps::prelude::*;
use test_apps::window::egl::Api;
use test_apps::window::glx::proc_address;
use test_apps::{loader, shader};

const PLAIN: &str =
    "varying float light; void main() { gl_FragColor = vec4(vec3(0.1 + 0.8 * light), 1.0); }";
const TEXTURED: &str = "uniform sampler2D picture; varying float light; varying vec2 at;
    void main() { gl_FragColor = vec4(texture2D(picture, at).rgb * (0.02 + 0.98 * light), 1.0); }";
const PRIMITIVES_GENERATED: GLenum = 0x8c87;

fn main() {
    variant::run(&[
        ("fixed_function", fixed_function),
        ("glsl_120", glsl_120),
        ("core", || modern(Api::Core, PLAIN, draw_shapes)),
        ("es", || modern(Api::Es2, PLAIN, draw_shapes)),
        ("core_multisampled", || modern(Api::Core, PLAIN, multisampled)),
        ("es_multisampled", || modern(Api::Es2, PLAIN, multisampled)),
        ("core_textured", || modern(Api::Core, TEXTURED, draw_shapes)),
        ("es_textured", || modern(Api::Es2, TEXTURED, draw_shapes)),
        ("depth_pre_pass", || modern(Api::Core, PLAIN, depth_pre_pass)),
        ("depth_tested_hud", || modern(Api::Core, PLAIN, depth_tested_hud)),
        ("gizmo_over_copy", || modern(Api::Core, PLAIN, gizmo_over_copy)),
        ("depths_cleared_by_buffer", || modern(Api::Core, PLAIN, depths_cleared_by_buffer)),
        ("blending_by_buffer", || modern(Api::Core, PLAIN, blending_by_buffer)),
        ("only_2d", || modern(Api::Core, TEXTURED, bar)),
        ("own_samplers", || modern(Api::Core, PLAIN, own_samplers)),
        ("own_query", || modern(Api::Core, PLAIN, own_query)),
        ("own_feedback", || modern(Api::Core, PLAIN, own_feedback)),
        ("own_depths", sources::own_depths),
        ("never_shown", || modern(Api::Core, PLAIN, objects::never_shown)),
        ("late_sky", || modern(Api::Core, PLAIN, late_sky)),
        ("white_text", || modern(Api::Core, PLAIN, white_text)),
        ("tone_mapped", || modern(Api::Core, PLAIN, objects::tone_mapped)),
        ("hud_before_tone_mapping", || modern(Api::Core, PLAIN, objects::hud_before_tone_mapping)),
        ("two_passes", || modern(Api::Es2, PLAIN, objects::two_passes)),
        ("two_stretches", || modern(Api::Core, PLAIN, objects::two_stretches)),
        ("upside_down", || modern(Api::Core, PLAIN, objects::upside_down)),
        ("deferred", || modern(Api::Core, PLAIN, objects::deferred)),
        ("picking", || modern(Api::Core, PLAIN, objects::picking)),
        ("core_uniform_block", || sources::uniform_block(Api::Core)),
        ("es_uniform_block", || sources::uniform_block(Api::Es2)),
        ("geometry_shader", sources::geometry_shader),
        ("indirect", || modern(Api::Core, PLAIN, sources::indirect)),
    ]);
}

fn modern(api: Api, fragment: &str, draw: fn(u32)) {
    scene::show(api, || scene::link_es(scene::VERTEX_SHADER, fragment), draw);
}

fn draw_by_blocks() {
    for (view, quads) in shapes() {
        view.load();
        draw::quads(&quads);
    }
}

fn fixed_function() {
    stage::show(|| {
        stage::lit(layout::corner_view());
        draw_by_blocks();
    });
}

fn glsl_120() {
    stage::show(|| {
        stage::unlit(layout::corner_view());
        glUseProgram(shader::link(
            c"#version 120\nvoid main() { gl_Position = ftransform(); }",
            c"#version 120\nvoid main() { gl_FragColor = vec4(0.6); }",
        ));
        draw_by_blocks();
    });
}

/// # Safety
/// `F` must be the function's type.
unsafe fn function<F>(name: &CStr) -> F {
    // SAFETY: the caller's contract.
    unsafe { loader::as_function(proc_address(name)) }
}

fn gizmo_over_copy(program: u32) {
    multisampled(program);
    let corner =
        View::from_distance(30.0).with_model(Mat4::from_translation(vec3(-9.0, -10.5, 0.0)));
    draw_shape(program, corner, &shapes::cube());
}

fn depths_cleared_by_buffer(program: u32) {
    const DEPTH: GLenum = 0x1801;
    draw_shapes(program);
    // SAFETY: this is the function's type, and it reads one depth.
    unsafe { function::<extern "C" fn(GLenum, i32, &f32)>(c"glClearBufferfv")(DEPTH, 0, &1.0) };
}

fn blending_by_buffer(program: u32) {
    // SAFETY: these are the functions' types.
    unsafe {
        function::<extern "C" fn(GLenum, u32)>(c"glEnablei")(GL_BLEND, 1);
        draw_shapes(program);
        glClear(GL_DEPTH_BUFFER_BIT);
        fact("blends", function::<extern "C" fn(GLenum, u32) -> u8>(c"glIsEnabledi")(GL_BLEND, 1));
    }
}

fn depth_pre_pass(program: u32) {
    glColorMask(0, 0, 0, 0);
    draw_shapes(program);
    glColorMask(1, 1, 1, 1);
    glDepthFunc(GL_EQUAL);
    glDepthMask(GL_FALSE);
    draw_shapes(program);
    glDepthFunc(GL_LESS);
    glDepthMask(GL_TRUE);
}

fn depth_tested_hud(program: u32) {
    draw_shapes(program);
    bar(program);
}

/// A flat sheet on the far plane, after the shapes.
fn late_sky(program: u32) {
    draw_shapes(program);
    glDepthFunc(GL_LEQUAL);
    let view = View { projection: Mat4::IDENTITY, modelview: Mat4::IDENTITY, ..View::flat() };
    draw_shape(program, view, &[shapes::square(Vec3::Z, Vec3::X, Vec3::Y)]);
    glDepthFunc(GL_LESS);
}

/// A thin white stroke along the middle of the footer.
fn white_text(program: u32) {
    draw_shapes(program);
    let white = scene::link_es(scene::VERTEX_SHADER, "void main() { gl_FragColor = vec4(1.0); }");
    scene::use_program(white);
    let stroke = shapes::square(vec3(160.0, 20.0, 0.0), Vec3::X * 50.0, Vec3::Y);
    draw_shape(white, View::flat(), &[stroke]);
    scene::use_program(program);
}

/// Every unit but the first has a sampler that makes a texture with no mipmaps incomplete.
fn own_samplers(program: u32) {
    let mut sampler = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenSamplers(1, &mut sampler) };
    (1..32).for_each(|unit| glBindSampler(unit, sampler));
    draw_shapes(program);
}

fn own_query(program: u32) {
    let (mut query, mut count) = (0, 0);
    // SAFETY: each call reads or writes one integer.
    unsafe {
        glGenQueries(1, &mut query);
        glBeginQuery(PRIMITIVES_GENERATED, query);
        draw_shapes(program);
        glEndQuery(PRIMITIVES_GENERATED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &mut count);
        glDeleteQueries(1, &query);
    }
    fact("primitives", count);
}

/// Captures the light at each vertex, and leaves its feedback on until after a depth clear.
fn own_feedback(program: u32) {
    const FEEDBACK_BUFFER: GLenum = 0x8c8e;
    const INTERLEAVED: GLenum = 0x8c8c;
    let mut lights = vec![0.0f32; 2000];
    thread_local!(static BUFFER: u32 = buffers::create(FEEDBACK_BUFFER, &[0.0f32; 2000]));
    // SAFETY: these are the functions' types, the name ends in a zero, and `lights` is the buffer's size.
    unsafe {
        let name_varyings: extern "C" fn(u32, i32, *const *const i8, GLenum) =
            function(c"glTransformFeedbackVaryings");
        name_varyings(program, 1, &c"light".as_ptr(), INTERLEAVED);
        glLinkProgram(program);
        function::<extern "C" fn(GLenum, u32, u32)>(c"glBindBufferBase")(
            FEEDBACK_BUFFER,
            0,
            BUFFER.with(|it| *it),
        );
        function::<extern "C" fn(GLenum)>(c"glBeginTransformFeedback")(GL_TRIANGLES);
        draw_shapes(program);
        glClear(GL_DEPTH_BUFFER_BIT);
        function::<extern "C" fn()>(c"glEndTransformFeedback")();
        draw_shapes(program);
        glGetBufferSubData(
            FEEDBACK_BUFFER,
            0,
            size_of_val(&lights[..]) as isize,
            lights.as_mut_ptr().cast(),
        );
    }
    fact("light", lights.iter().sum::<f32>());
}
