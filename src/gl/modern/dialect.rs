//! Turns our GLSL 1.20 into the language of the context.

use super::generic_arrays::ATTRIBUTES;
use crate::gl::{self, Gl, Profile};

/// The first lines to try for a shader, the best first. A style's own GLSL may count on integers being
/// taken as floats, which ES allows only by an extension.
pub fn headers(gl: Gl) -> &'static [&'static str] {
    match gl.profile {
        Profile::Compatibility => &["#version 120\n"],
        Profile::Core if gl.version < 31 => &["#version 130\n"],
        Profile::Core => &["#version 140\n"],
        Profile::Es if gl.version < 31 => &["#version 300 es\n"],
        Profile::Es => &[
            "#version 310 es\n#extension GL_EXT_shader_implicit_conversions : enable\n",
            "#version 300 es\n",
        ],
    }
}

const RENAMED: &str = "#define texture2D texture
#define texture2DLod textureLod
#define texelFetch2D texelFetch
#define sampler1D sampler2D
#define texture1D(image, at) texture(image, vec2(at, 0.5))
";
const PRECISION: &str =
    "precision highp float;\nprecision highp int;\nprecision highp sampler2D;\n";

/// The source of one stage, as it follows the header.
pub fn translate(gl: Gl, stage: u32, source: &str) -> String {
    if gl.has_fixed_function() {
        return source.into();
    }
    let mut text = [RENAMED, if gl.profile == Profile::Es { PRECISION } else { "" }].concat();
    if stage == gl::FRAGMENT_SHADER {
        let count = if source.contains("gl_FragData") { "[2]" } else { "" };
        text += &format!("#define varying in\nout vec4 inkgl_color{count};\n");
        return text
            + &source.replace("gl_FragColor", "inkgl_color").replace("gl_FragData", "inkgl_color");
    }
    text += "#define varying out\n";
    let mut source = source.to_owned();
    for (_, built_in, name) in ATTRIBUTES {
        let name = name.to_string_lossy();
        text += &format!("in vec4 {name};\n");
        source = source.replace(built_in, &name);
    }
    text + &source
}
