//! The features and limits of a context. Querying a feature that the driver lacks would leave a GL
//! error for the program to find.

use super::var;
use crate::gl::{self, Gl};

#[derive(Clone, Copy, Debug)]
pub struct Capabilities {
    /// The context has OpenGL 3.0 or later.
    pub is_modern: bool,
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
    /// A core or ES context.
    NoFixedFunction,
    /// A context older than OpenGL 2.1, which brought GLSL 1.20. Holds the version string.
    TooOld(String),
}

impl Capabilities {
    #[cfg(any(test, fuzzing, feature = "bench"))]
    pub const MINIMAL: Self = Self {
        is_modern: false,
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
        let text = gl.string(gl::VERSION);
        let mut numbers = text.split(['.', ' ']).map(|number| number.parse::<u32>().ok());
        let version = numbers.next().flatten().zip(numbers.next().flatten());
        // The version string of an ES context starts with a word, not a number.
        let version = version.ok_or(Unsupported::NoFixedFunction)?;
        if version < (2, 1) {
            return Err(Unsupported::TooOld(text));
        }
        if !has_fixed_function(gl, version) {
            return Err(Unsupported::NoFixedFunction);
        }
        let extensions = gl.string(gl::EXTENSIONS);
        let lists = |name| extensions.split(' ').any(|it| it == name);
        let has = |since, name| version >= since || lists(name);
        Ok(Self {
            is_modern: version >= (3, 0),
            vertex_array_objects: has((3, 0), "GL_ARB_vertex_array_object"),
            framebuffer_objects: has((3, 0), "GL_EXT_framebuffer_object"),
            program_pipelines: has((4, 1), "GL_ARB_separate_shader_objects"),
            rectangle_textures: has((3, 1), "GL_ARB_texture_rectangle"),
            anisotropy: has((4, 6), "GL_EXT_texture_filter_anisotropic"),
            bgra_colors: has((3, 2), "GL_EXT_vertex_array_bgra"),
            clip_control: has((4, 5), "GL_ARB_clip_control"),
            query_buffers: has((4, 4), "GL_ARB_query_buffer_object"),
            persistent_maps: has((4, 4), "GL_ARB_buffer_storage"),
            fixed_restart: has((4, 3), "GL_ARB_ES3_compatibility"),
            restart: version >= (3, 1),
            nv_restart: lists("GL_NV_primitive_restart"),
            read_framebuffers: has((3, 0), "GL_EXT_framebuffer_blit"),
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

fn has_fixed_function(gl: Gl, version: (u32, u32)) -> bool {
    if version < (3, 0) {
        return true;
    }
    let forward_only = gl.get(var::CONTEXT_FLAGS) & gl::CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT != 0;
    !forward_only
        && match version {
            (3, 0) => true,
            (3, 1) => (0..gl.get(var::NUM_EXTENSIONS))
                .any(|index| gl.indexed_string(gl::EXTENSIONS, index) == "GL_ARB_compatibility"),
            _ => gl.get(var::CONTEXT_PROFILE_MASK) & gl::CONTEXT_CORE_PROFILE_BIT == 0,
        }
}
