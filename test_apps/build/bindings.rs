//! GL bindings from the Khronos registry.

use std::io::{self, Write};

use gl_generator::generators::{gen_parameters, gen_types};
use gl_generator::{Api, Cmd, Fallbacks, Profile, Registry, StructGenerator};

/// These take no pointer, but follow or invalidate one that was handed over earlier.
const USE_EARLIER_POINTERS: [&str; 6] = [
    "ArrayElement",
    "DrawArrays",
    "DrawArraysInstancedARB",
    "DrawArraysInstancedBaseInstance",
    "LockArraysEXT",
    "UnmapBuffer",
];

const EXTENSIONS: &[&str] = &[
    "GL_ARB_base_instance",
    "GL_ARB_buffer_storage",
    "GL_ARB_clear_buffer_object",
    "GL_ARB_copy_buffer",
    "GL_ARB_direct_state_access",
    "GL_ARB_draw_elements_base_vertex",
    "GL_ARB_draw_indirect",
    "GL_ARB_draw_instanced",
    "GL_ARB_fragment_program",
    "GL_ARB_framebuffer_object",
    "GL_ARB_indirect_parameters",
    "GL_ARB_map_buffer_range",
    "GL_ARB_multi_draw_indirect",
    "GL_ARB_sampler_objects",
    "GL_ARB_vertex_array_object",
    "GL_EXT_compiled_vertex_array",
    "GL_KHR_debug",
    "GL_NV_primitive_restart",
];

fn registry(version: (u8, u8), extensions: &[&str]) -> Registry {
    Registry::new(Api::Gl, version, Profile::Compatibility, Fallbacks::None, extensions)
}

/// Functions and constants under their C names, bound by the loader.
pub fn write_linked(out: &mut impl Write) -> io::Result<()> {
    let registry = registry((2, 1), EXTENSIONS);
    writeln!(out, "mod __gl_imports {{ pub use std::os::raw; }}\npub mod types {{")?;
    gen_types(Api::Gl, out)?;
    writeln!(out, "}}")?;
    for constant in &registry.enums {
        let (name, ty, value) = (&constant.ident, &constant.ty, &constant.value);
        writeln!(out, "pub const GL_{name}: types::{ty} = {value};")?;
    }
    registry.cmds.iter().try_for_each(|command| write_function(out, command))
}

/// A struct of function pointers, for apps that look GL up by name.
pub fn write_table(out: &mut impl Write) -> io::Result<()> {
    registry((1, 1), &[]).write_bindings(StructGenerator, out)
}

fn write_function(out: &mut impl Write, command: &Cmd) -> io::Result<()> {
    let (name, result) = (&command.proto.ident, &command.proto.ty);
    let parameters = gen_parameters(command, true, true).join(", ");
    let arguments = gen_parameters(command, true, false).join(", ");
    let uses_pointers = parameters.contains('*') || USE_EARLIER_POINTERS.contains(&name.as_str());
    let safety = if uses_pointers { "unsafe" } else { "" };
    writeln!(
        out,
        r#"#[inline] pub {safety} fn gl{name}({parameters}) -> {result} {{
            unsafe extern "system" {{ fn gl{name}({parameters}) -> {result}; }}
            let result = unsafe {{ gl{name}({arguments}) }};
            super::polling::after_call("gl{name}");
            result
        }}"#
    )
}
