//! Reads the Khronos XML.

use std::collections::BTreeMap;

use khronos_api::{EGL_XML, GL_XML, GLX_XML, WGL_XML};
use roxmltree::{Document, Node};

pub struct Registry {
    /// GL, GLX, EGL and WGL functions, by name.
    pub functions: BTreeMap<String, Function>,
    pub constants: BTreeMap<String, u32>,
}

#[derive(Default)]
pub struct Function {
    /// The first desktop GL version that has the function, times ten.
    pub version: Option<u32>,
    pub params: Vec<Param>,
    /// The registry describes the function. Otherwise `params` is empty, whatever it takes.
    pub is_registered: bool,
    pub result: Option<Param>,
    /// The size of the function's arguments on a 32-bit stack, in words.
    pub stack_words: usize,
    /// Windows's opengl32.dll exports the function, though it is not in OpenGL 1.1.
    pub is_windows_export: bool,
}

pub struct Param {
    pub name: String,
    pub gl_type: String,
    /// The registry's name for the set of constants that the parameter takes.
    pub group: Option<String>,
    /// The words of the declaration that are outside its tags, such as `unsigned int`.
    pub plain_type: String,
    pointers: usize,
    is_const: bool,
    /// The registry's `len`, where that is a plain number.
    pub count: Option<usize>,
}

impl Registry {
    pub fn read() -> Self {
        let mut registry = Self { functions: BTreeMap::new(), constants: BTreeMap::new() };
        let [gl, glx, egl, wgl] = [GL_XML, GLX_XML, EGL_XML, WGL_XML]
            .map(|xml| Document::parse(str::from_utf8(xml).unwrap()).unwrap());
        for document in [&gl, &glx, &egl, &wgl] {
            let lists = children(document.root_element(), "commands");
            registry
                .functions
                .extend(lists.flat_map(|list| children(list, "command")).map(function));
        }
        // WGL's file describes some functions of gdi32 too.
        registry.functions.retain(|name, _| name.starts_with(char::is_lowercase));
        registry.read_versions(gl.root_element());
        let enums = children(gl.root_element(), "enums").flat_map(|list| children(list, "enum"));
        registry.constants.extend(enums.filter_map(constant));
        for name in entries(include_str!("unregistered.txt")) {
            registry.functions.entry(name.into()).or_default();
        }
        for line in entries(include_str!("windows.txt")) {
            let (name, words) = line.split_once(' ').unwrap();
            let function = registry.functions.entry(name.into()).or_default();
            (function.stack_words, function.is_windows_export) = (words.parse().unwrap(), true);
        }
        registry
    }

    fn read_versions(&mut self, root: Node) {
        for feature in children(root, "feature").filter(|f| f.attribute("api") == Some("gl")) {
            let version = feature.attribute("number").unwrap().replace('.', "").parse().unwrap();
            for command in children(feature, "require").flat_map(|list| children(list, "command")) {
                let function = self.functions.get_mut(command.attribute("name").unwrap()).unwrap();
                function.version.get_or_insert(version);
            }
        }
    }
}

fn entries(list: &str) -> impl Iterator<Item = &str> {
    list.lines().filter(|line| !line.starts_with('#'))
}

pub fn children<'a, 'x>(
    node: Node<'a, 'x>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn child_text(node: Node, tag: &'static str) -> Option<String> {
    Some(children(node, tag).next()?.text()?.into())
}

fn function(command: Node) -> (String, Function) {
    let prototype = children(command, "proto").next().unwrap();
    let result = Some(param(prototype)).filter(|r| r.gl_type != "void" || r.is_pointer());
    let params: Vec<_> = children(command, "param").map(param).collect();
    let stack_words = params.iter().map(Param::stack_words).sum();
    let function =
        Function { params, result, stack_words, is_registered: true, ..Function::default() };
    (child_text(prototype, "name").unwrap(), function)
}

fn param(node: Node) -> Param {
    let text: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
    Param {
        name: child_text(node, "name").unwrap_or_default(),
        group: node.attribute("group").map(Into::into),
        gl_type: child_text(node, "ptype").unwrap_or("void".into()),
        plain_type: text.replace("const", "").trim().into(),
        pointers: text.matches(['*', '[']).count(),
        is_const: text.contains("const"),
        count: node.attribute("len").and_then(|len| len.parse().ok()),
    }
}

pub fn constant(node: Node) -> Option<(String, u32)> {
    let value = node.attribute("value")?;
    let value = match value.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => value.parse(),
    };
    let desktop = node.attribute("api").is_none_or(|api| api == "gl");
    Some((node.attribute("name")?.into(), value.ok().filter(|_| desktop)?))
}

impl Param {
    pub fn is_pointer(&self) -> bool {
        self.pointers > 0
    }

    pub fn is_output(&self) -> bool {
        self.is_pointer() && !self.is_const
    }

    fn stack_words(&self) -> usize {
        let is_wide = ["double", "clampd", "64"].iter().any(|part| self.gl_type.contains(part));
        if is_wide && !self.is_pointer() { 2 } else { 1 }
    }

    /// The Rust type of the value, or of what it points to. Untyped memory counts as bytes.
    pub fn scalar(&self) -> &'static str {
        match self.gl_type.trim_end_matches("ARB") {
            "void" | "GLubyte" | "GLboolean" | "GLchar" => "u8",
            "GLbyte" => "i8",
            "GLushort" => "u16",
            "GLshort" => "i16",
            "GLuint" | "GLhandle" | "GLenum" | "GLbitfield" => "u32",
            "GLint" | "GLsizei" => "i32",
            "GLfloat" | "GLclampf" => "f32",
            "GLdouble" | "GLclampd" => "f64",
            "GLintptr" | "GLsizeiptr" => "isize",
            other => panic!("no Rust type for {other}"),
        }
    }

    pub fn rust_type(&self) -> String {
        let pointer = if self.is_const { "*const " } else { "*mut " };
        pointer.repeat(self.pointers) + self.scalar()
    }
}
