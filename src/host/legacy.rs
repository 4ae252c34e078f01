//! The strings of an OpenGL 1.5 driver. Old programs copy the extension string into a small
//! buffer, and newer ones take these as a reason to use their fixed-function renderer.

use std::ffi::{CStr, CString};

use parking_lot::Mutex;

use crate::gl;

/// The extensions that old games look for, most wanted first. Quake prints them into 1,024 bytes
/// with a label.
const EXTENSIONS: &str = "GL_ARB_multitexture GL_ARB_texture_env_combine GL_ARB_texture_env_add \
    GL_EXT_texture_env_combine GL_EXT_texture_env_add WGL_EXT_swap_control \
    GL_EXT_compiled_vertex_array GL_ARB_vertex_buffer_object GL_ARB_texture_non_power_of_two \
    GL_ARB_texture_compression GL_EXT_texture_compression_s3tc GL_EXT_texture_filter_anisotropic \
    GL_ARB_texture_cube_map GL_ARB_multisample GL_EXT_bgra GL_EXT_abgr GL_EXT_draw_range_elements \
    GL_EXT_vertex_array GL_EXT_texture_object GL_EXT_texture_edge_clamp GL_SGIS_generate_mipmap \
    GL_EXT_packed_pixels GL_EXT_separate_specular_color GL_EXT_secondary_color GL_EXT_fog_coord \
    GL_EXT_blend_color GL_EXT_blend_minmax GL_EXT_blend_subtract GL_EXT_stencil_wrap \
    GL_EXT_rescale_normal GL_ARB_point_parameters GL_EXT_point_parameters GL_ARB_point_sprite \
    GL_ARB_occlusion_query GL_ARB_texture_env_dot3 GL_ARB_transpose_matrix GL_ARB_window_pos \
    GL_EXT_texture_lod_bias GL_EXT_multi_draw_arrays GL_ARB_texture_border_clamp GL_EXT_texture3D";
const _: () = assert!(EXTENSIONS.len() < 1000);

#[derive(Clone, Copy, PartialEq)]
pub enum Pose {
    /// OpenGL 1.5 with a few old extensions.
    Legacy,
    /// OpenGL 1.5 with every extension that is not for shaders, such as framebuffer objects.
    NoShaders,
}

fn is_for_shaders(extension: &str) -> bool {
    let words = ["shader", "shading", "program", "compatibility", "spirv"];
    words.iter().any(|word| extension.contains(word))
}

/// The string to return in place of the driver's string `name`, or `None` to return the driver's
/// own.
pub fn legacy_string(pose: Pose, name: u32, real: &str) -> Option<&'static CStr> {
    let text = match name {
        gl::VERSION if !real.starts_with("1.") => "1.5 inkgl".into(),
        gl::EXTENSIONS if pose == Pose::NoShaders => {
            let kept = real.split_whitespace().filter(|name| !is_for_shaders(name));
            kept.flat_map(|name| [name, " "]).collect()
        }
        gl::EXTENSIONS => {
            let is_offered = |wanted: &&str| real.split(' ').any(|offered| offered == *wanted);
            // Programs search for a name with a space after it.
            EXTENSIONS
                .split(' ')
                .filter(is_offered)
                .flat_map(|name| [name, " "])
                .collect::<String>()
        }
        _ => return None,
    };
    CString::new(text).ok().map(intern)
}

/// Leaks each distinct string once, since the program may hold on to it for ever.
fn intern(text: CString) -> &'static CStr {
    static INTERNED: Mutex<Vec<&CStr>> = Mutex::new(Vec::new());
    let mut interned = INTERNED.lock();
    interned.iter().copied().find(|&it| it == text.as_c_str()).unwrap_or_else(|| {
        let text = &*Box::leak(text.into_boxed_c_str());
        interned.push(text);
        text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_old_extensions_that_the_driver_has_are_listed() {
        let real = "GL_ARB_shader_objects GL_EXT_bgra GL_ARB_multitexture GL_EXT_abgr_not";
        assert_eq!(
            legacy_string(Pose::Legacy, gl::EXTENSIONS, real),
            Some(c"GL_ARB_multitexture GL_EXT_bgra ")
        );
    }

    #[test]
    fn windows_games_still_find_the_swap_interval() {
        assert_eq!(
            legacy_string(Pose::Legacy, gl::EXTENSIONS, "WGL_EXT_swap_control"),
            Some(c"WGL_EXT_swap_control ")
        );
    }

    #[test]
    fn the_version_is_lowered_but_never_raised() {
        assert_eq!(legacy_string(Pose::Legacy, gl::VERSION, "4.6.0 NVIDIA"), Some(c"1.5 inkgl"));
        assert_eq!(legacy_string(Pose::Legacy, gl::VERSION, "1.4 Mesa"), None);
    }
}
