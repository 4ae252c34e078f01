//! Rewrites a twin's fragment shader so that it also gives *details*: the sharp colour and the lines of
//! the painted base texture, and the light without the steps of a driver's filter.
//!
//! The source is not parsed, and keeps its macros. Only words are replaced, so that each plain read of a
//! texture goes through a function of ours. If the driver refuses the result, the twin gives no details.

use std::fmt::Write;

use glam::{Vec2, Vec4};

use super::source::{is_in_word, without_comments};
use crate::gl::{self, Gl, Overrides, Program, var};

pub const CELLS_GLSL: &str = include_str!("cells.glsl");

/// The overloads of `texture` that we pass on: a sampler, its coordinates, its result, whether it takes a
/// bias, and the version of GLSL that has it.
const OVERLOADS: [(&str, &str, &str, bool, u32); 18] = [
    ("sampler2D", "vec2", "vec4", true, 130),
    ("sampler1D", "float", "vec4", true, 130),
    ("sampler3D", "vec3", "vec4", true, 130),
    ("samplerCube", "vec3", "vec4", true, 130),
    ("sampler1DArray", "vec2", "vec4", true, 130),
    ("sampler2DArray", "vec3", "vec4", true, 130),
    ("sampler2DShadow", "vec3", "float", true, 130),
    ("samplerCubeShadow", "vec4", "float", true, 130),
    ("sampler2DArrayShadow", "vec4", "float", false, 130),
    ("isampler2D", "vec2", "ivec4", true, 130),
    ("usampler2D", "vec2", "uvec4", true, 130),
    ("isampler3D", "vec3", "ivec4", true, 130),
    ("usampler3D", "vec3", "uvec4", true, 130),
    ("usampler2DArray", "vec3", "uvec4", true, 130),
    ("sampler2DRect", "vec2", "vec4", false, 140),
    ("sampler2DRectShadow", "vec3", "float", false, 140),
    ("samplerCubeArray", "vec4", "vec4", true, 400),
    ("samplerCubeArrayShadow", "vec4, float", "float", false, 400),
];

/// Our painted copy of a draw's base texture, by the names of its parts.
#[derive(Clone, Copy)]
pub struct PaintedTexture {
    pub colors: u32,
    pub borders: u32,
    /// Zero if the style draws no lines.
    pub lines: u32,
    /// The width and height of the borders, and then of the lines.
    pub sizes: Vec4,
    pub pen_scale: f32,
}

/// The rewritten sources to try for a fragment shader, the likelier first.
pub fn rewritten(source: &str) -> Vec<String> {
    let source = without_comments(source);
    let version = source.lines().find_map(version_in).unwrap_or(110);
    let has_own_outputs: &[bool] = match version {
        _ if !source.contains("sampler2D") => &[],
        100 | 300 | 310 | 320 => &[],
        ..130 => &[false],
        _ => &[true, false],
    };
    has_own_outputs.iter().map(|&it| rewrite(&source, version, it)).collect()
}

fn version_in(line: &str) -> Option<u32> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("version")?;
    rest.split_whitespace().next()?.parse().ok()
}

fn rewrite(source: &str, version: u32, has_own_outputs: bool) -> String {
    let is_old = version < 130;
    let renamed = with_words_replaced(source, |word| match word {
        "main" => "inkgl_main",
        "texture2D" => "inkgl_texture2D",
        "texture" if !is_old => "inkgl_texture",
        "gl_FragColor" if !has_own_outputs => "gl_FragData[0]",
        _ => word,
    });
    let [declarations, definitions] = wrappers(source, version);
    let extension = if is_old { "#extension GL_EXT_gpu_shader4 : require\n" } else { "" };
    let has_version = source.lines().any(|line| version_in(line).is_some());
    let mut text = String::from(if has_version { "" } else { extension });
    for line in renamed.lines() {
        // Only the preprocessor knows which line is the first after the directives, so there is a guarded
        // copy before every sampler.
        if line.trim_start().starts_with("uniform") && line.contains("sampler") {
            text += &declarations;
        }
        text.extend([line, "\n", version_in(line).map_or("", |_| extension)]);
    }
    text += "#undef inkgl_texture2D\n#undef inkgl_texture\n";
    text += if has_own_outputs { "out vec4 inkgl_details;\n" } else { "" };
    let ours = [CELLS_GLSL, include_str!("details.glsl"), &definitions].concat();
    text + &with_words_replaced(&ours, |word| match word {
        "inkgl_details" if !has_own_outputs => "gl_FragData[1]",
        "texture2D" if !is_old => "texture",
        "texture2DLod" if !is_old => "textureLod",
        "textureSize2D" if !is_old => "textureSize",
        _ => word,
    })
}

/// The declarations and the definitions of the functions that stand in for reads.
fn wrappers(source: &str, version: u32) -> [String; 2] {
    let (mut declarations, mut definitions) = (String::new(), String::new());
    let newer = OVERLOADS.iter().filter(|it| it.4 <= version && source.contains(it.0));
    let overloads = newer.map(|it| ("texture", it)).chain([("texture2D", &OVERLOADS[0])]);
    for (name, &(sampler, coordinates, result, takes_bias, _)) in overloads {
        for bias in [None].into_iter().chain(takes_bias.then_some(Some("float"))) {
            let types = [sampler].into_iter().chain(coordinates.split(", ")).chain(bias);
            let (parameters, arguments): (Vec<_>, Vec<_>) = types
                .zip('a'..)
                .map(|(kind, at)| (format!("{kind} inkgl_{at}"), format!("inkgl_{at}")))
                .unzip();
            let head = format!("{result} inkgl_{name}({})", parameters.join(", "));
            let mut read = format!("{name}({})", arguments.join(", "));
            if sampler == "sampler2D" {
                read = format!("inkgl_noted(inkgl_a, inkgl_b, {read})");
            }
            // The program may have a macro that turns one of the two names into the other.
            let _ = write!(declarations, "#ifndef inkgl_{name}\n{head};\n#endif\n");
            let _ = writeln!(definitions, "{head} {{ return {read}; }}");
        }
    }
    [format!("#ifndef INKGL_DECLARED\n#define INKGL_DECLARED\n{declarations}#endif\n"), definitions]
}

fn with_words_replaced<'a>(text: &'a str, replace: impl Fn(&'a str) -> &'a str) -> String {
    let pieces = text.split_inclusive(|it| !is_in_word(it));
    let parted = pieces.map(|it| it.split_at(it.trim_end_matches(|it| !is_in_word(it)).len()));
    parted.flat_map(|(word, after)| [replace(word), after]).collect()
}

/// Gives a twin with details, which must be in use, its textures. `base` is the unit of the program's
/// base texture with our copy of that texture, and `lightmap` is the unit of its lightmap.
pub fn bind(
    gl: Gl,
    overrides: &mut Overrides,
    twin: Program,
    base: Option<(u32, PaintedTexture)>,
    lightmap: Option<u32>,
) {
    let size_on = |unit: Option<u32>| {
        let size = |unit| gl.on_unit(gl::TEXTURE0 + unit, || gl.level_size(gl::TEXTURE_2D, 0));
        unit.map(size)
            .map_or(Vec2::ZERO, |[width, height, _]| Vec2::new(width as f32, height as f32))
    };
    let sizes = Vec4::from((size_on(base.map(|it| it.0)), size_on(lightmap)));
    // No program reads from the last units.
    let last = gl.get(var::MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1;
    let names = [c"inkgl_colors", c"inkgl_borders", c"inkgl_lines"];
    for (at, name) in (0..).zip(names) {
        gl.Uniform1i(twin.uniform(gl, name), (last - at) as i32);
    }
    gl.Uniform1i(twin.uniform(gl, c"inkgl_lightmap"), lightmap.unwrap_or(last) as i32);
    let mut settings = [Vec4::ZERO, sizes, Vec4::ZERO];
    if let Some((unit, painted)) = base {
        for (at, name) in (0..).zip([painted.colors, painted.borders, painted.lines]) {
            overrides.texture((last - at) as usize, || gl.BindTexture(gl::TEXTURE_2D, name));
        }
        // The colours must be filtered just as they were for the program's own draw.
        overrides.sampler(last, gl.on_unit(gl::TEXTURE0 + unit, || gl.get(var::SAMPLER_BINDING)));
        (settings[0], settings[2].x) = (painted.sizes, painted.pen_scale);
    }
    gl.uniform_vectors(twin.uniform(gl, c"inkgl_settings"), &settings);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_words_are_replaced_in_code_and_in_macros() {
        let source = "#define read texture2D\nuniform sampler2D texture;\n\
                      void main() { gl_FragColor = read(texture, my_texture2D); }";
        let [text] = &rewritten(source)[..] else { panic!("one source is expected") };
        assert!(text.starts_with("#extension") && text.contains("#define read inkgl_texture2D\n"));
        assert!(text.contains("inkgl_main() { gl_FragData[0] = read(texture, my_texture2D); }"));
    }

    #[test]
    fn es_shaders_and_those_with_no_texture_are_left() {
        assert_eq!(rewritten("#version 300 es\nuniform sampler2D a;").len(), 0);
        assert_eq!(rewritten("#version 330\nvoid main() {} // sampler2D").len(), 0);
        assert_eq!(rewritten(" # version 330 core\nuniform sampler2D a;").len(), 2);
    }
}
