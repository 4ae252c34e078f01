//! Writes GLSL that does what the fixed-function texture units do (OpenGL 2.1, sections 2.11.4 and
//! 3.8.13).

use std::fmt::Write;

use crate::gl::{self, Gl, table::Family};
use crate::paint::surface::spare_units::SIMPLIFIED_SAMPLERS;
use crate::scene::Stage;
use crate::state::{Channels, Combiner};

/// A stage whose texture is complete.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ActiveStage {
    pub stage: Stage,
    channels: Channels,
    /// The texture holds depths, which are compared with the third coordinate.
    compares: bool,
}

impl ActiveStage {
    /// Asks the driver what we do not know of the stage's texture. `None` if the texture is not
    /// complete, which turns its unit off.
    pub fn of(stage: Stage, gl: Gl) -> Option<Self> {
        if let Some(channels) = stage.channels {
            return Some(Self { stage, channels, compares: false });
        }
        gl.on_unit(gl::TEXTURE0 + u32::from(stage.unit), || Self::of_active_unit(stage, gl))
    }

    fn of_active_unit(stage: Stage, gl: Gl) -> Option<Self> {
        let image = if stage.target == gl::TEXTURE_CUBE_MAP {
            gl::TEXTURE_CUBE_MAP_POSITIVE_X
        } else {
            stage.target
        };
        let parameter = |name| gl.parameter(Family::TexParameter, stage.target, name)[0] as u32;
        let (base, has) = (parameter(gl::TEXTURE_BASE_LEVEL).min(15), |level, name| {
            gl.level_parameter(image, level, name) > 0
        });
        let needs_mipmaps = !matches!(parameter(gl::TEXTURE_MIN_FILTER), gl::NEAREST | gl::LINEAR)
            && parameter(gl::TEXTURE_MAX_LEVEL) > base
            && gl.level_size(image, base) != [1; 3];
        if !has(base, gl::TEXTURE_WIDTH) || (needs_mipmaps && !has(base + 1, gl::TEXTURE_WIDTH)) {
            return None;
        }
        let is_depth = has(base, gl::TEXTURE_DEPTH_SIZE);
        let sizes = [
            gl::TEXTURE_INTENSITY_SIZE,
            gl::TEXTURE_LUMINANCE_SIZE,
            gl::TEXTURE_RED_SIZE,
            gl::TEXTURE_ALPHA_SIZE,
        ];
        let channels = match (
            is_depth.then(|| parameter(gl::DEPTH_TEXTURE_MODE)),
            sizes.map(|name| has(base, name)),
        ) {
            (Some(gl::INTENSITY), _) | (None, [true, ..]) => Channels::Intensity,
            (Some(gl::ALPHA), _) | (None, [_, false, false, _]) => Channels::Alpha,
            (Some(_), _) | (None, [.., false]) => Channels::Rgb,
            (None, [.., true]) => Channels::Rgba,
        };
        Some(Self {
            stage,
            channels,
            compares: is_depth && parameter(gl::TEXTURE_COMPARE_MODE) != gl::NONE,
        })
    }

    fn sampler(&self) -> String {
        match self.stage.simplified {
            Some(at) => SIMPLIFIED_SAMPLERS[usize::from(at)].name().to_string_lossy().into(),
            None => format!("texture_unit_{}", self.stage.unit),
        }
    }

    /// The sampler's type, and the call that reads it.
    fn look_up(&self) -> (&str, String) {
        let (sampler, at) = (self.sampler(), format!("gl_TexCoord[{}]", self.stage.unit));
        let (kind, function) = match (self.stage.target, self.compares) {
            (gl::TEXTURE_CUBE_MAP, _) => {
                return ("samplerCube", format!("textureCube({sampler}, {at}.stp)"));
            }
            (gl::TEXTURE_3D, _) => ("sampler3D", "texture3DProj"),
            (gl::TEXTURE_RECTANGLE, false) => ("sampler2DRect", "texture2DRectProj"),
            (gl::TEXTURE_RECTANGLE, true) => ("sampler2DRectShadow", "shadow2DRectProj"),
            (gl::TEXTURE_1D, false) => ("sampler1D", "texture1DProj"),
            (gl::TEXTURE_1D, true) => ("sampler1DShadow", "shadow1DProj"),
            (_, false) => ("sampler2D", "texture2DProj"),
            (_, true) => ("sampler2DShadow", "shadow2DProj"),
        };
        (kind, format!("{function}({sampler}, {at})"))
    }

    /// The expressions for the colour and the alpha that the stage gives.
    fn result(&self, stages: &[Self]) -> [String; 2] {
        let unit = self.stage.unit;
        if let Some([color, alpha]) = self.stage.combiners {
            let rgb = self.combine(color, stages, false);
            let is_dotted = color.function == gl::DOT3_RGBA;
            return [
                rgb.clone(),
                if is_dotted { format!("({rgb}).r") } else { self.combine(alpha, stages, true) },
            ];
        }
        let (texel, constant) = (format!("texel{unit}"), format!("gl_TextureEnvColor[{unit}]"));
        let rgb = match self.stage.mode {
            _ if self.channels == Channels::Alpha => "color.rgb".into(),
            gl::REPLACE => format!("{texel}.rgb"),
            gl::DECAL => format!("mix(color.rgb, {texel}.rgb, {texel}.a)"),
            gl::BLEND => format!("mix(color.rgb, {constant}.rgb, {texel}.rgb)"),
            gl::ADD => format!("color.rgb + {texel}.rgb"),
            _ => format!("color.rgb * {texel}.rgb"),
        };
        let alpha = match (self.stage.mode, self.channels) {
            (gl::DECAL, _) | (_, Channels::Grey | Channels::Rgb) => "color.a".into(),
            (gl::REPLACE, _) => format!("{texel}.a"),
            (gl::BLEND, Channels::Intensity) => format!("mix(color.a, {constant}.a, {texel}.a)"),
            (gl::ADD, Channels::Intensity) => format!("color.a + {texel}.a"),
            _ => format!("color.a * {texel}.a"),
        };
        [rgb, alpha]
    }

    fn combine(&self, combiner: Combiner, stages: &[Self], is_alpha: bool) -> String {
        let (unit, kind) = (self.stage.unit, if is_alpha { "float" } else { "vec3" });
        let [a, b, c] = [0, 1, 2].map(|at| {
            let other = stages
                .iter()
                .find(|it| gl::TEXTURE0 + u32::from(it.stage.unit) == combiner.sources[at]);
            let source = match (combiner.sources[at], other) {
                (_, Some(other)) => format!("texel{}", other.stage.unit),
                (gl::TEXTURE, _) => format!("texel{unit}"),
                (gl::CONSTANT, _) => format!("gl_TextureEnvColor[{unit}]"),
                (gl::PRIMARY_COLOR, _) => "primary".into(),
                (gl::ZERO, _) => "vec4(0.0)".into(),
                (gl::PREVIOUS, _) => "color".into(),
                _ => "vec4(1.0)".into(),
            };
            match combiner.operands[at] {
                gl::SRC_COLOR => format!("{source}.rgb"),
                gl::ONE_MINUS_SRC_COLOR => format!("(1.0 - {source}.rgb)"),
                gl::SRC_ALPHA => format!("{kind}({source}.a)"),
                _ => format!("{kind}(1.0 - {source}.a)"),
            }
        });
        let combined = match combiner.function {
            gl::REPLACE => a,
            gl::ADD => format!("{a} + {b}"),
            gl::ADD_SIGNED => format!("{a} + {b} - 0.5"),
            gl::SUBTRACT => format!("{a} - {b}"),
            gl::INTERPOLATE => format!("mix({b}, {a}, {c})"),
            gl::DOT3_RGB | gl::DOT3_RGBA | gl::DOT3_RGB_EXT | gl::DOT3_RGBA_EXT => {
                format!("{kind}(4.0 * dot({a} - 0.5, {b} - 0.5))")
            }
            gl::MODULATE_ADD_ATI => format!("{a} * {c} + {b}"),
            gl::MODULATE_SIGNED_ADD_ATI => format!("{a} * {c} + {b} - 0.5"),
            gl::MODULATE_SUBTRACT_ATI => format!("{a} * {c} - {b}"),
            _ => format!("{a} * {b}"),
        };
        format!("({combined}) * {}.0", combiner.scale)
    }
}

/// What must come before any other code of a shader with these stages.
pub fn extensions(stages: &[ActiveStage]) -> &'static str {
    let has_rectangle = stages.iter().any(|it| it.stage.target == gl::TEXTURE_RECTANGLE);
    if has_rectangle { "#extension GL_ARB_texture_rectangle : require\n" } else { "" }
}

/// The function `give_coordinates`, for the vertex stage.
pub fn coordinates(stages: &[ActiveStage]) -> String {
    let mut text = String::from("void give_coordinates(vec4 eye) {\n");
    for &ActiveStage { stage: Stage { unit, generators, .. }, .. } in stages {
        let axes = ["S", "T", "R", "Q"].into_iter().zip(generators).enumerate();
        let axes = axes.map(|(at, (axis, mode))| match mode {
            gl::OBJECT_LINEAR => format!("dot(gl_ObjectPlane{axis}[{unit}], gl_Vertex)"),
            gl::EYE_LINEAR => format!("dot(gl_EyePlane{axis}[{unit}], eye)"),
            gl::SPHERE_MAP => format!("on_sphere_map()[{at}]"),
            gl::REFLECTION_MAP => format!("reflected()[{at}]"),
            gl::NORMAL_MAP => format!("eye_normal[{at}]"),
            _ => format!("gl_MultiTexCoord{unit}[{at}]"),
        });
        let axes = Vec::from_iter(axes).join(", ");
        let _ = writeln!(text, "gl_TexCoord[{unit}] = gl_TextureMatrix[{unit}] * vec4({axes});");
    }
    text + "}\n"
}

/// The function `texture_environment`, and the samplers of the program's own units. The function's
/// `bias` blurs the simplified textures by that many octaves.
pub fn environment(stages: &[ActiveStage]) -> String {
    let (mut samplers, mut texels, mut results) = (String::new(), String::new(), String::new());
    for active in stages {
        let ((kind, call), [rgb, alpha]) = (active.look_up(), active.result(stages));
        if active.stage.simplified.is_none() {
            let _ = writeln!(samplers, "uniform {kind} {};", active.sampler());
        }
        // Our simplified textures are the ones that are sure to have mipmaps.
        let call = match active.stage.simplified {
            Some(0) => "texture_base(texture_base_place(), bias)".into(),
            Some(_) => call.replace(')', ", bias)"),
            None => call,
        };
        let _ = writeln!(texels, "vec4 texel{} = {call};", active.stage.unit);
        let _ = writeln!(results, "color = clamp(vec4({rgb}, {alpha}), 0.0, 1.0);");
    }
    format!(
        "{samplers}vec4 texture_environment(vec4 primary, float bias) {{\nvec4 color = primary;\n{texels}{results}return color;\n}}\n"
    )
}

/// The stage whose texture is bound as the base texture.
pub fn base(stages: &[ActiveStage]) -> Option<&ActiveStage> {
    stages.iter().find(|it| it.stage.simplified == Some(0))
}

/// The function `texture_base_place`, which gives the coordinates in the base texture.
pub fn base_place(stages: &[ActiveStage]) -> String {
    let place = base(stages).map_or("vec2(0.0)".into(), |it| {
        format!("gl_TexCoord[{0}].st / gl_TexCoord[{0}].q", it.stage.unit)
    });
    format!("vec2 texture_base_place() {{ return {place}; }}\n")
}

/// The function `texture_shape_ink`, which follows the first 2D texture that has an alpha channel.
pub fn shape_ink(stages: &[ActiveStage]) -> String {
    let has_shape = |it: &&ActiveStage| {
        it.look_up().0 == "sampler2D" && !matches!(it.channels, Channels::Grey | Channels::Rgb)
    };
    let ink = stages.iter().find(has_shape).map_or("0.0".into(), |it| {
        let at = format!("gl_TexCoord[{}]", it.stage.unit);
        format!("lines_along_shape({}, {at}.st / {at}.q, marks_settings.z)", it.sampler())
    });
    format!("float texture_shape_ink() {{ return {ink}; }}\n")
}
