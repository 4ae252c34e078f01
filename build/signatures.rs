//! Every function's parameters, packed small since the shim carries them. `gl::signature` reads them.

use crate::registry::Param;
use crate::table::{Row, lists};

/// In place of a number of parameters, this says that they are unknown.
const UNKNOWN: u16 = u16::MAX;

/// The registry's names for each `gl::signature::Type`.
const TYPES: &[(&str, &str)] = &[
    ("i8", "GLbyte"),
    ("u8", "GLubyte GLboolean"),
    ("i16", "GLshort"),
    ("u16", "GLushort GLhalfNV"),
    (
        "i32",
        "GLint GLsizei GLfixed GLclampx int Bool BOOL EGLint EGLNativeFileDescriptorKHR VLPath VLNode",
    ),
    ("u32", "GLuint GLenum GLbitfield GLhandleARB EGLenum UINT DWORD"),
    ("i64", "GLint64 GLint64EXT int64_t INT64 EGLnsecsANDROID"),
    ("u64", "GLuint64 GLuint64EXT EGLTime EGLTimeKHR EGLTimeNV EGLuint64KHR"),
    ("f32", "GLfloat GLclampf float FLOAT"),
    ("f64", "GLdouble GLclampd"),
    ("isize", "GLintptr GLintptrARB GLsizeiptr GLsizeiptrARB GLvdpauSurfaceNV EGLAttrib"),
];

/// A line for each distinct parameter, with its name, type and notation. And for each row, as
/// 16-bit numbers, how many parameters it has and then the line of each.
pub fn tables(rows: &[Row]) -> (String, Vec<u8>) {
    let (mut lines, mut numbers) = (Vec::<String>::new(), Vec::new());
    for row in rows {
        let params = &row.function.params;
        numbers.push(if row.function.is_registered { params.len() as u16 } else { UNKNOWN });
        for param in params {
            let line = format!("{} {} {}\n", param.name, machine_type(param), notation(row, param));
            let at = lines.iter().position(|it| *it == line).unwrap_or_else(|| {
                lines.push(line);
                lines.len() - 1
            });
            numbers.push(at as u16);
        }
    }
    (lines.concat(), numbers.into_iter().flat_map(u16::to_le_bytes).collect())
}

/// A type that is not listed is a handle, an X resource or a callback, all as wide as a pointer.
fn machine_type(param: &Param) -> &'static str {
    let name = if param.gl_type == "void" { &param.plain_type } else { &param.gl_type };
    match name.as_str() {
        _ if param.is_pointer() => "pointer",
        "unsigned int" => "u32",
        "unsigned long" => "isize",
        name => TYPES.iter().find(|row| lists(row.1, name)).map_or("pointer", |row| row.0),
    }
}

/// How the parameter's values are printed.
fn notation(row: &Row, param: &Param) -> &'static str {
    let group = param.group.as_deref().unwrap_or_default();
    let is_attribute = lists("attribute attrib name render_type", &param.name);
    match (param.gl_type.as_str(), param.name.as_str()) {
        _ if param.is_pointer() => "number",
        _ if group == "PrimitiveType" => "primitive",
        _ if group == "ClientAttribMask" => "client-mask",
        _ if group == "AttribMask" || group == "ClearBufferMask" => "mask",
        _ if group.starts_with("Blend") || group == "StencilOp" => "factor",
        ("GLbitfield", _) => "bits",
        ("GLboolean", _) => "boolean",
        ("GLenum", _) | (_, "internalformat" | "internalFormat") => "enum",
        (kind, _) if row.name.starts_with("egl") && (is_attribute || kind == "EGLenum") => "egl",
        _ if row.name.starts_with("glX") && is_attribute => "glx",
        _ => "number",
    }
}
