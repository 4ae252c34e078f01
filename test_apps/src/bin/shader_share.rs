//! Many frames of four tiles, some drawn with the program's own shaders into a framebuffer object.
//! Ends on the lit cube.

use test_apps::prelude::*;
use test_apps::shader;

fn main() {
    // How many frames there are, and how many tiles of each use the shaders.
    let (frames, shaded_tiles) = variant::choose::<(usize, fn(usize) -> usize)>(&[
        ("most", (70, |_| 3)),
        ("most_for_30_frames", (30, |_| 3)),
        ("most_for_29_frames", (29, |_| 3)),
        ("most_then_rest", (1, |_| 3)),
        ("half", (40, |_| 2)),
        ("interrupted", (50, |frame| if frame == 25 { 0 } else { 4 })),
    ]);
    let window = Window::open();
    let program = shader::link(
        c"void main() { gl_Position = ftransform(); }",
        c"void main() { gl_FragColor = vec4(0.5); }",
    );
    let mut framebuffer = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenFramebuffers(1, &mut framebuffer) };
    for frame in 0..frames {
        stage::lit(View::from_distance(layout::TINY_SPHERE));
        for (index, tile) in shapes::tiles(&layout::wall(), 2).into_iter().enumerate() {
            let is_shaded = index < shaded_tiles(frame);
            glUseProgram(if is_shaded { program } else { 0 });
            glBindFramebuffer(GL_FRAMEBUFFER, if is_shaded { framebuffer } else { 0 });
            draw::quads(&[tile]);
        }
        window.swap();
    }
    // A program that draws on demand rests until something happens.
    if frames == 1 && std::env::var_os("WAITS").is_some() {
        std::io::stdin().read_line(&mut String::new()).expect("a line");
    }
    glUseProgram(0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    stage::lit_cube();
    window.present();
}
