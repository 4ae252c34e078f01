//! A lit cube and a ball in each kind of context. With WAITS set, the app goes on drawing them.

use std::ffi::{CStr, CString};
use std::{env, ptr};

use test_apps::prelude::*;
use test_apps::texture::Image;
use test_apps::view::SIZE;
use test_apps::window::egl::{Api, EglWindow};
use test_apps::window::glx::proc_address;
use test_apps::{input, loader, shader};

const VERTEX_SHADER: &str = "
    uniform mat4 projection, modelview; attribute vec3 position, normal; attribute vec2 uv;
    varying float light; varying vec2 at;
    void main() {
        light = max(dot((modelview * vec4(normal, 0.0)).xyz, vec3(0.48, 0.36, 0.8)), 0.0);
        at = uv;
        gl_Position = projection * modelview * vec4(position, 1.0);
    }";
const PLAIN: &str =
    "varying float light; void main() { gl_FragColor = vec4(vec3(0.1 + 0.8 * light), 1.0); }";
const TEXTURED: &str = "uniform sampler2D picture; varying float light; varying vec2 at;
    void main() { gl_FragColor = vec4(texture2D(picture, at).rgb * (0.02 + 0.98 * light), 1.0); }";
const ES_HEADER: &str = "#version 100\nprecision highp float;\n";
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
    ]);
}

fn shapes() -> [(View, Vec<Quad>); 2] {
    let ball = View::from_distance(14.0).with_model(Mat4::from_translation(vec3(4.2, 4.2, 0.0)));
    [(layout::corner_view(), shapes::cube()), (ball, shapes::sphere(layout::COARSE))]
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

fn modern(api: Api, fragment: &str, draw: fn(u32)) {
    let window = EglWindow::open(api);
    let [vertex, fragment] =
        [VERTEX_SHADER, fragment].map(|it| CString::new([ES_HEADER, it].concat()).unwrap());
    let (program, mut array) = (shader::link(&vertex, &fragment), 0);
    glUseProgram(program);
    // SAFETY: there is room for one name.
    unsafe { glGenVertexArrays(1, &mut array) };
    glBindVertexArray(array);
    buffers::create(GL_ARRAY_BUFFER, &[0u8]);
    let offsets = [(c"position", 3, 0), (c"normal", 3, 12), (c"uv", 2, 24)];
    for (name, size, offset) in offsets {
        // SAFETY: the name ends in a zero, and the pointer is an offset into the bound buffer.
        unsafe {
            let Ok(at) = u32::try_from(glGetAttribLocation(program, name.as_ptr())) else {
                continue;
            };
            glEnableVertexAttribArray(at);
            glVertexAttribPointer(
                at,
                size,
                GL_FLOAT,
                GL_FALSE,
                32,
                ptr::without_provenance(offset),
            );
        }
    }
    Image::new(64, |_, y| texture::opaque([if y < 32 { 90 } else { 200 }; 3])).create(GL_RGBA);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT as i32);
    [GL_DEPTH_TEST, GL_CULL_FACE].into_iter().for_each(glEnable);
    let frame = || {
        stage::clear(layout::WHITE);
        draw(program);
        window.surface.swap();
    };
    // A framebuffer object is styled from its third frame.
    (0..4).for_each(|_| frame());
    window.save_screen();
    report_state(program);
    if env::var_os("WAITS").is_some() {
        input::until_it_ends(frame);
    }
}

fn report_state(program: u32) {
    const FEEDBACK_VARYINGS: GLenum = 0x8c83;
    const BINARY_LENGTH: GLenum = 0x8741;
    const FEEDBACK_BINDINGS: [GLenum; 2] = [0x8e25, 0x8c8f];
    const SWIZZLE_RED: GLenum = 0x8e42;
    #[rustfmt::skip]
    let state = [
        GL_CURRENT_PROGRAM, GL_VERTEX_ARRAY_BINDING, GL_ARRAY_BUFFER_BINDING, GL_TEXTURE_BINDING_2D,
        GL_ACTIVE_TEXTURE, GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING,
        GL_DEPTH_FUNC, GL_DEPTH_WRITEMASK, GL_BLEND, GL_BLEND_SRC_ALPHA, GL_UNPACK_ALIGNMENT,
    ];
    // Our own objects take up names, so only whether something is bound can be compared.
    let values = state.into_iter().chain(FEEDBACK_BINDINGS).map(stage::read_integer);
    fact("state", Vec::from_iter(values.map(|it| if it < 100 { it.min(1) } else { it })));
    let mut values = [0; 4];
    // SAFETY: each of these is one integer.
    unsafe {
        glGetProgramiv(program, FEEDBACK_VARYINGS, &mut values[0]);
        glGetProgramiv(program, BINARY_LENGTH, &mut values[1]);
        glGetProgramiv(program, GL_ATTACHED_SHADERS, &mut values[2]);
        glGetTexParameteriv(GL_TEXTURE_2D, SWIZZLE_RED, &mut values[3]);
    }
    fact("objects", values);
    fact("error", glGetError());
}

fn draw_shape(program: u32, view: View, quads: &[Quad]) {
    let numbers = |it: &Vertex| {
        [&it.position.to_array()[..], &it.normal.to_array(), &it.uv.to_array()].concat()
    };
    let vertices = Vec::from_iter(shapes::triangles(quads).iter().flat_map(numbers));
    buffers::fill(GL_ARRAY_BUFFER, stage::read_integer(GL_ARRAY_BUFFER_BINDING) as u32, &vertices);
    // SAFETY: the names end in a zero, a matrix is 16 floats, and the buffer holds the vertices.
    unsafe {
        for (name, matrix) in [(c"projection", view.projection), (c"modelview", view.modelview)] {
            glUniformMatrix4fv(
                glGetUniformLocation(program, name.as_ptr()),
                1,
                GL_FALSE,
                matrix.as_ref().as_ptr(),
            );
        }
        glDrawArrays(GL_TRIANGLES, 0, vertices.len() as i32 / 8);
    }
}

fn draw_shapes(program: u32) {
    shapes().iter().for_each(|(view, quads)| draw_shape(program, *view, quads));
}

fn multisampled(program: u32) {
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
    // A square viewport would be taken for a shadow map's.
    glViewport(0, 0, SIZE, SIZE + 1);
    object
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

fn bar(program: u32) {
    let bar = shapes::square(vec3(160.0, 20.0, 0.0), Vec3::X * 160.0, Vec3::Y * 20.0);
    draw_shape(program, View::flat(), &[bar]);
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
