//! The names of constants, for printing calls. They are text and not Rust tables,
//! which the loader would have to relocate in every process.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Document;

use crate::registry::{Registry, children, constant};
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

/// A line for each of GLX's and EGL's values, as [`constants`] gives GL's.
pub fn window_constants() -> String {
    let mut names = BTreeMap::new();
    for (api, xml) in [khronos_api::GLX_XML, khronos_api::EGL_XML].into_iter().enumerate() {
        let document = Document::parse(str::from_utf8(xml).unwrap()).unwrap();
        let lists = children(document.root_element(), "enums");
        let plain = lists.filter(|list| list.attribute("type") != Some("bitmask"));
        for (name, value) in plain.flat_map(|list| children(list, "enum")).filter_map(constant) {
            names.entry((api, value)).or_insert(name);
        }
    }
    names.iter().map(|((_, value), name)| format!("{value:x} {name}\n")).collect()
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
