//! What all our shaders have in common.

use std::fmt::Write;

use glam::Vec3;

use crate::gl::{Gl, Program};
use crate::math::LUMINANCE_OF_RGB;
use crate::os::Failure;
use crate::paint::textures::DIM_BRUSH_MARK;

/// The vertex shader for a quad that fills the viewport.
pub const FULL_VIEWPORT: &str = include_str!("full_viewport.vert");

/// Lets a shader read a texel or a mipmap level directly, where the driver can. The extension
/// brings new keywords, which a style's own GLSL may be using as names.
const FETCHES: &str =
    "#ifdef GL_EXT_gpu_shader4\n#extension GL_EXT_gpu_shader4 : enable\n#define FETCHES\n#endif\n";
/// A *setting* is a uniform that the vertex shader hands on as a varying. A software driver reads a
/// varying about eight times as fast as a uniform.
const SETTING: &str =
    "#ifdef FETCHES\n#define SETTING flat varying\n#else\n#define SETTING varying\n#endif\n";

/// What every shader of ours starts with.
fn preamble(gl: Gl, may_fetch: bool) -> String {
    let fetches = match gl.has_fixed_function() {
        true if may_fetch => FETCHES,
        true => "",
        false => "#define FETCHES\n",
    };
    let mut text = [fetches, SETTING].concat();
    for (name, Vec3 { x, y, z }) in
        [("LUMINANCE_OF_RGB", LUMINANCE_OF_RGB), ("DIM_BRUSH_MARK", DIM_BRUSH_MARK)]
    {
        let _ = writeln!(text, "#define {name} vec3({x}, {y}, {z})");
    }
    text
}

/// Compiles and links a shader of ours. With `may_fetch` it tries [`FETCHES`] first, but a driver may
/// offer the extension and still refuse the shader. The error is the driver's log.
pub fn build(
    gl: Gl,
    may_fetch: bool,
    defines: &str,
    vertex: Option<&str>,
    fragment: &str,
) -> Result<Program, String> {
    let build =
        |may_fetch| Program::build(gl, &(preamble(gl, may_fetch) + defines), vertex, fragment);
    build(may_fetch).or_else(|log| if may_fetch { build(false) } else { Err(log) })
}

/// The shader in `built`, which the first call compiles from its vertex and fragment sources.
pub fn built_once(
    built: &mut Option<Program>,
    gl: Gl,
    name: &str,
    [vertex, fragment]: [&str; 2],
) -> Result<Program, Failure> {
    let build = || {
        build(gl, true, "", Some(vertex), fragment)
            .map_err(|log| format!("the driver refused the {name} shader: {log}"))
    };
    Ok(*built.insert(built.map_or_else(build, Ok)?))
}
