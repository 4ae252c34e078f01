//! The names of constants and parameters, for printing calls. They are text and not Rust tables,
//! which the loader would have to relocate in every process.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Document;

use crate::registry::{Param, Registry, children};
use crate::table::{Row, Treatment};

/// A line for each value: the value in hexadecimal, and its oldest name.
pub fn constants(registry: &Registry) -> String {
    let document = Document::parse(str::from_utf8(khronos_api::GL_XML).unwrap()).unwrap();
    let root = document.root_element();
    let masks = children(root, "enums").filter(|list| list.attribute("type") == Some("bitmask"));
    let bits: BTreeSet<_> =
        masks.flat_map(|list| children(list, "enum")).map(|it| it.attribute("name")).collect();
    let versions = children(root, "feature").filter(|it| it.attribute("api") == Some("gl"));
    let extensions = children(root, "extensions").flat_map(|list| children(list, "extension"));
    let required = versions
        .chain(extensions)
        .flat_map(|it| children(it, "require"))
        .flat_map(|list| children(list, "enum"));
    let mut names = BTreeMap::new();
    for name in
        required.map(|it| it.attribute("name")).filter(|name| !bits.contains(name)).flatten()
    {
        if let Some(&value) = registry.constants.get(name) {
            names.entry(value).or_insert(name);
        }
    }
    names.iter().map(|(value, name)| format!("{value:x} {name}\n")).collect()
}

/// A line for each function whose arguments a dump holds: its name, and `name:kind` for each
/// parameter.
pub fn signatures(rows: &[Row]) -> String {
    let known = rows.iter().filter(|row| {
        matches!(
            row.treatment,
            Treatment::Recorded(_) | Treatment::Hooked(_) | Treatment::Observed(_)
        )
    });
    let line = |row: &Row| {
        let params = row.function.params.iter().map(|it| format!(" {}:{}", it.name, kind(it)));
        format!("{}{}\n", row.name, params.collect::<String>())
    };
    known.map(line).collect()
}

/// Every function under a heading that says how it is treated, for a test to compare.
pub fn treatments(rows: &[Row]) -> String {
    const LINE_BYTES: usize = 100;
    let mut groups = BTreeMap::<_, Vec<String>>::new();
    for row in rows {
        let heading = match row.treatment {
            Treatment::Recorded(_) => "recorded".into(),
            Treatment::Hooked(_) => "hooked".into(),
            Treatment::WindowSystem => "written by hand".into(),
            Treatment::Observed(effect) | Treatment::Forwarded(effect) => {
                format!("forwarded with Effect::{effect}")
            }
        };
        let lines = groups.entry(heading).or_default();
        match lines.last_mut().filter(|line| line.len() + row.name.len() < LINE_BYTES) {
            Some(line) => *line += &format!(" {}", row.name),
            None => lines.push(row.name.into()),
        }
    }
    groups.iter().map(|(heading, lines)| format!("# {heading}\n{}\n", lines.join("\n"))).collect()
}

fn kind(param: &Param) -> &'static str {
    let group = param.group.as_deref().unwrap_or_default();
    match (param.gl_type.as_str(), param.name.as_str()) {
        _ if param.is_pointer() => "pointer",
        _ if group == "PrimitiveType" => "primitive",
        _ if group == "ClientAttribMask" => "client-mask",
        _ if group.starts_with("Blend") || group == "StencilOp" => "factor",
        ("GLbitfield", _) => "mask",
        ("GLboolean", _) => "boolean",
        ("GLenum", _) | (_, "internalformat") => "enum",
        ("GLfloat" | "GLclampf", _) => "float",
        ("GLdouble" | "GLclampd", _) => "double",
        _ => "integer",
    }
}
