//! Writes the table as Rust declarations.

use std::collections::BTreeSet;

use crate::registry::{Param, Registry};
use crate::table::{PLAYED, Row, Treatment, lists};

/// Functions newer than OpenGL 2.1 that we call.
const ALSO_BOUND: &str = "glBindFramebuffer glBindFramebufferEXT glBindVertexArray glGetStringi \
    glIsFramebuffer glIsRenderbuffer glGetRenderbufferParameteriv glBindProgramARB \
    glDeleteProgramsARB glProgramStringARB glProgramEnvParameter4dARB glProgramLocalParameter4dARB \
    glCheckFramebufferStatus glGetFramebufferAttachmentParameteriv glDepthRangef glBindSampler \
    glGenVertexArrays glDeleteVertexArrays glGenFramebuffers glDeleteFramebuffers glBlitFramebuffer \
    glFramebufferTexture2D glGenRenderbuffers glDeleteRenderbuffers glBindRenderbuffer \
    glRenderbufferStorage glFramebufferRenderbuffer glTransformFeedbackVaryings glBindBufferRange \
    glGenTransformFeedbacks glDeleteTransformFeedbacks glBindTransformFeedback glMapBufferRange \
    glBeginTransformFeedback glEndTransformFeedback glGetUniformuiv glUniform1uiv glUniform2uiv \
    glUniform3uiv glUniform4uiv glGetActiveUniformBlockName glGetActiveUniformBlockiv \
    glGetUniformBlockIndex glUniformBlockBinding glGetProgramResourceIndex glGetProgramResourceiv \
    glGetProgramStageiv glEnablei glDisablei glColorMaski glBlendFuncSeparatei \
    glBlendEquationSeparatei glClipControl glGetActiveUniformsiv glGetIntegeri_v glCopyBufferSubData \
    glIsEnabledi glClearBufferfv glBindFragDataLocation";
/// Functions with no pointer argument that still read or free client memory.
const UNSAFE: &str = "DrawArrays ArrayElement UnmapBuffer";

/// The families that each have a method in `state_cache/setters.rs`.
const SETTERS: &str = "ActiveTexture Begin BindFramebuffer BindSampler BindTexture BindVertexArray \
    BlendEquation BlendEquationSeparate BlendEquationSeparatei BlendFunc BlendFuncSeparate \
    BlendFuncSeparatei ClearColor ColorMask ColorMaski DepthFunc DepthMask DepthRange DepthRangef \
    Disable Disablei DrawBuffer Enable Enablei End EndList MatrixMode NewList PolygonMode \
    PolygonOffset PopAttrib PushAttrib ReadBuffer Scissor UseProgram Viewport";
/// The other bound families that may change what the state cache holds.
const EMPTY_STATE_CACHE: &str = "BeginQuery CallList CallLists ClipControl DeleteFramebuffers \
    DeleteQueries DeleteTextures DeleteVertexArrays DrawBuffers EndQuery RenderMode";

pub fn constants(registry: &Registry) -> String {
    each(&registry.constants, |(name, value)| {
        let short = name.trim_start_matches("GL_");
        let name = if short.starts_with(|c: char| c.is_ascii_digit()) { name } else { short };
        format!("pub const {name}: u32 = {value:#x};\n")
    })
}

pub fn table(rows: &[Row]) -> String {
    let families: BTreeSet<_> = rows.iter().filter(|r| is_recorded(r)).map(|r| r.family).collect();
    let families = each(families, |family| format!("{family}, "));
    let specs = each(rows, |row| match &row.treatment {
        Treatment::Recorded(extent) => {
            let types = each(&row.function.params, |p| format!("{}, ", p.scalar().to_uppercase()));
            format!(
                "recorded({:?}, Family::{}, &[{types}], Extent::{extent}),\n",
                row.name, row.family
            )
        }
        Treatment::Hooked(effect) | Treatment::Forwarded(effect) if is_played(row) => {
            let op = row.family.split('4').next().unwrap();
            format!("played({:?}, Effect::{effect}, PlayedOp::{op}),\n", row.name)
        }
        Treatment::Hooked(effect) | Treatment::Observed(effect) => {
            format!("observed({:?}, Effect::{effect}),\n", row.name)
        }
        Treatment::Forwarded(effect) => format!("forwarded({:?}, Effect::{effect}),\n", row.name),
        Treatment::WindowSystem => format!("forwarded({:?}, Effect::Unknown),\n", row.name),
    });
    let ops = each(rows.iter().enumerate(), |(op, row)| match row.treatment {
        Treatment::Recorded(_) => format!("pub(crate) const {}: Op = Op({op});\n", &row.name[2..]),
        _ if is_played(row) => format!("pub(crate) const {}: Op = Op({op});\n", &row.name[2..]),
        _ if matches!(row.treatment, Treatment::WindowSystem) || row.function.is_windows_export => {
            format!("pub const {}: Op = Op({op});\n", row.name)
        }
        _ => String::new(),
    });
    let stack_words = each(rows, |row| format!("{}, ", row.function.stack_words));
    let count = rows.len();
    format!(
        "families! {{ {families} }}\npub const FUNCTION_COUNT: usize = {count};\n\
         static SPECS: [Spec; FUNCTION_COUNT] = [\n{specs}];\nops! {{ {ops} }}\n\
         #[cfg(windows)]\npub static STACK_WORDS: [u8; FUNCTION_COUNT] = [{stack_words}];\n"
    )
}

pub fn bindings(rows: &[Row]) -> String {
    let is_bound = |row: &Row| {
        is_recorded(row)
            || row.function.version.is_some_and(|version| version <= 21)
            || (is_played(row) && row.function.version.is_some())
            || lists(ALSO_BOUND, row.name)
    };
    each(rows.iter().enumerate().filter(|(_, row)| is_bound(row)), |(op, row)| {
        let has_pointer = row.function.params.iter().any(Param::is_pointer);
        let safety = if has_pointer || lists(UNSAFE, row.family) { "unsafe" } else { "" };
        let (name, params, result) = (&row.name[2..], params(&row.function.params), result(row));
        format!("binding!({op}, {name}({params}){result} {{ {safety} }} {});\n", cache_call(row))
    })
}

/// The call that tells the state cache of a function, if it needs one.
fn cache_call(row: &Row) -> String {
    let (method, params) = (snake_case(row.family), &row.function.params);
    let from = |first| each(first..params.len(), |at| format!("a{at},"));
    if lists("Color Normal TexCoord MultiTexCoord", row.family) {
        let (unit, first) = if row.family == "MultiTexCoord" { ("a0, ", 1) } else { ("", 0) };
        let values = match params[first].count.filter(|_| params[first].is_pointer()) {
            Some(count) => {
                format!("a{first}.cast::<[{}; {count}]>().read_unaligned()", params[first].scalar())
            }
            None => format!("[{}]", from(first)),
        };
        format!("{method}({unit}{values})")
    } else if lists(SETTERS, row.family) {
        format!("{method}({})", from(0).trim_end_matches(','))
    } else {
        each(lists(EMPTY_STATE_CACHE, row.family).then_some("forget()"), String::from)
    }
}

pub fn execute(rows: &[Row]) -> String {
    let arms = each(rows.iter().enumerate().filter(|(_, row)| is_recorded(row)), |(op, row)| {
        let reads =
            each(&row.function.params, |p| if p.is_pointer() { "rest " } else { "take " }.into());
        format!("{op} {}({reads})\n", &row.name[2..])
    });
    format!("execute! {{\n{arms}}}\n")
}

pub fn exports(rows: &[Row]) -> String {
    let entries = each(rows.iter().enumerate(), |(op, row)| {
        let Some(linkage) = row.linkage() else { return String::new() };
        let (name, all) = (format!("{linkage} {}", row.name), &row.function.params[..]);
        match (&row.treatment, all) {
            (Treatment::Recorded(_), [scalars @ .., last]) if last.is_pointer() => {
                let (scalars, element) = (params(scalars), last.scalar());
                match last.count {
                    Some(n) => format!("recorded!({op}, {name}({scalars}), [{element}; {n}]);\n"),
                    None => format!("recorded!({op}, {name}({scalars}), [{element}]);\n"),
                }
            }
            (Treatment::Recorded(_), _) => format!("recorded!({op}, {name}({}));\n", params(all)),
            (Treatment::Hooked(_), _) => {
                let (hook, params, result) = (snake_case(row.family), params(all), result(row));
                format!("hooked!({op}, {hook}, {name}({params}){result});\n")
            }
            (Treatment::Observed(_), _) => {
                format!("observed!({op}, {name}({}){});\n", params(all), result(row))
            }
            (Treatment::Forwarded(_), _) => format!("forwarded!({op}, {name});\n"),
            (Treatment::WindowSystem, _) => String::new(),
        }
    });
    let names = each(rows, |row| format!("{} ", row.linkage().map_or("_", |_| row.name)));
    format!(
        "#[doc(hidden)]\n#[macro_export]\n\
         macro_rules! each_export {{ () => {{\n{entries}addresses!({names});\n}} }}\n"
    )
}

fn is_recorded(row: &Row) -> bool {
    matches!(row.treatment, Treatment::Recorded(_))
}

/// Whether the function is not recorded, and yet is played from a dump.
fn is_played(row: &Row) -> bool {
    lists(PLAYED, row.family) && row.function.is_registered
}

fn each<T>(items: impl IntoIterator<Item = T>, text: impl Fn(T) -> String) -> String {
    items.into_iter().map(text).collect()
}

fn params(params: &[Param]) -> String {
    let typed = params.iter().enumerate().map(|(i, param)| format!("a{i}: {}", param.rust_type()));
    typed.collect::<Vec<_>>().join(", ")
}

fn result(row: &Row) -> String {
    each(&row.function.result, |result| format!(" -> {}", result.rust_type()))
}

fn snake_case(name: &str) -> String {
    each(name.char_indices(), |(at, letter)| {
        let gap = if at > 0 && letter.is_uppercase() { "_" } else { "" };
        format!("{gap}{}", letter.to_ascii_lowercase())
    })
}
