//! The features and limits of a context. Querying a feature that the driver lacks would leave a GL
//! error for the program to find.

use super::Profile;
use super::var;
use crate::gl::{self, Gl};

#[derive(Clone, Copy, Debug)]
pub struct Capabilities {
    pub vertex_array_objects: bool,
    pub framebuffer_objects: bool,
    pub program_pipelines: bool,
    pub rectangle_textures: bool,
    pub anisotropy: bool,
    pub bgra_colors: bool,
    pub clip_control: bool,
    pub read_framebuffers: bool,
    pub restart: bool,
    pub fixed_restart: bool,
    pub nv_restart: bool,
    pub persistent_maps: bool,
    pub query_buffers: bool,
    /// The switch with which the program has enabled `NV_vertex_array_range`, while that is on.
    pub array_range: Option<u32>,
    /// The driver is llvmpipe, which rasterises on threads of its own and starts only at a flush.
    pub is_software: bool,
    pub coordinate_units: u32,
    pub image_units: u32,
    pub generic_attributes: u32,
    pub attribute_stack_depth: usize,
    /// The maximum depths of the modelview, projection and texture matrix stacks.
    pub matrix_stack_depths: [usize; 3],
}

pub enum Unsupported {
    /// A context older than OpenGL ES 3.0.
    OldEs,
    /// A context older than OpenGL 2.1, which brought GLSL 1.20. Holds the version string.
    TooOld(String),
}

impl Capabilities {
    #[cfg(any(test, fuzzing, feature = "bench"))]
    pub const MINIMAL: Self = Self {
        vertex_array_objects: false,
        framebuffer_objects: false,
        program_pipelines: false,
        rectangle_textures: false,
        anisotropy: false,
        bgra_colors: false,
        clip_control: false,
        read_framebuffers: false,
        restart: false,
        fixed_restart: false,
        nv_restart: false,
        persistent_maps: false,
        query_buffers: false,
        array_range: None,
        is_software: false,
        coordinate_units: 8,
        image_units: 16,
        generic_attributes: 16,
        attribute_stack_depth: 16,
        matrix_stack_depths: [32, 2, 2],
    };

    pub fn read(gl: Gl) -> Result<Self, Unsupported> {
        match gl.profile {
            Profile::Es if !gl.is_modern() => return Err(Unsupported::OldEs),
            _ if gl.version < 21 => return Err(Unsupported::TooOld(gl.string(gl::VERSION))),
            _ => {}
        }
        let extensions = extensions(gl);
        let lists = |name| extensions.split(' ').any(|it| it == name);
        let is_es = gl.profile == Profile::Es;
        let has = |since, name| (gl.version >= since && !is_es) || lists(name);
        Ok(Self {
            vertex_array_objects: gl.is_modern() || lists("GL_ARB_vertex_array_object"),
            framebuffer_objects: gl.is_modern() || lists("GL_EXT_framebuffer_object"),
            program_pipelines: has(41, "GL_ARB_separate_shader_objects"),
            rectangle_textures: has(31, "GL_ARB_texture_rectangle"),
            anisotropy: has(46, "GL_EXT_texture_filter_anisotropic"),
            bgra_colors: has(32, "GL_EXT_vertex_array_bgra"),
            clip_control: has(45, "GL_ARB_clip_control"),
            query_buffers: has(44, "GL_ARB_query_buffer_object"),
            persistent_maps: has(44, "GL_ARB_buffer_storage"),
            fixed_restart: has(43, "GL_ARB_ES3_compatibility"),
            restart: gl.version >= 31 && !is_es,
            nv_restart: lists("GL_NV_primitive_restart"),
            read_framebuffers: gl.is_modern() || lists("GL_EXT_framebuffer_blit"),
            array_range: None,
            is_software: gl.string(gl::RENDERER).starts_with("llvmpipe"),
            coordinate_units: gl.get(var::MAX_TEXTURE_COORDS),
            image_units: gl.get(var::MAX_COMBINED_TEXTURE_IMAGE_UNITS),
            generic_attributes: gl.get(var::MAX_VERTEX_ATTRIBS),
            attribute_stack_depth: gl.get(var::MAX_ATTRIB_STACK_DEPTH) as usize,
            matrix_stack_depths: [
                var::MAX_MODELVIEW_STACK_DEPTH,
                var::MAX_PROJECTION_STACK_DEPTH,
                var::MAX_TEXTURE_STACK_DEPTH,
            ]
            .map(|name| gl.get(name) as usize),
        })
    }
}

impl Gl {
    /// Asks the driver for the context's profile and version.
    pub fn identified(mut self) -> Self {
        let text = self.string(gl::VERSION);
        // The version string of an ES context has words before its number.
        let is_es = text.starts_with("OpenGL ES");
        let mut numbers = text.split(['.', ' ']).filter_map(|number| number.parse::<u8>().ok());
        let [major, minor] = [numbers.next(), numbers.next()].map(|it| it.unwrap_or(0).min(9));
        self.version = 10 * major + minor;
        self.profile = match is_es {
            true => Profile::Es,
            false if is_compatible(self) => Profile::Compatibility,
            false => Profile::Core,
        };
        self
    }
}

fn extensions(gl: Gl) -> String {
    if !gl.is_modern() {
        return gl.string(gl::EXTENSIONS);
    }
    let names = (0..gl.get(var::NUM_EXTENSIONS)).map(|at| gl.indexed_string(gl::EXTENSIONS, at));
    Vec::from_iter(names).join(" ")
}

fn is_compatible(gl: Gl) -> bool {
    match gl.version {
        ..30 => true,
        _ if gl.get(var::CONTEXT_FLAGS) & gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0 => false,
        30 => true,
        31 => extensions(gl).split(' ').any(|it| it == "GL_ARB_compatibility"),
        _ => gl.get(var::CONTEXT_PROFILE_MASK) & gl::CONTEXT_CORE_PROFILE_BIT == 0,
    }
}
