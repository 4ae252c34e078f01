//! What the words of a GLSL program's source say about it. A word in a comment does not count, but
//! one that the preprocessor would drop does, so each answer errs towards caution.

use rustc_hash::FxHashSet;

use crate::gl;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traits {
    /// Why the program must not be drawn twice, or cannot be captured.
    pub obstacle: Option<&'static str>,
    pub discards: bool,
    pub writes_depth: bool,
    /// The program depends on the size of a texture, so a copy of another size would not do.
    pub counts_texels: bool,
    pub uses_gl_matrices: bool,
    pub is_untextured: bool,
}

impl Traits {
    pub fn of(sources: &[(u32, Vec<u8>)]) -> Self {
        let texts = sources.iter().map(|it| without_comments(&String::from_utf8_lossy(&it.1)));
        let text = Vec::from_iter(texts).join("\n");
        let words: FxHashSet<_> = text.split(|it| !is_in_word(it)).collect();
        let has =
            |starts: &[&str]| words.iter().any(|word| starts.iter().any(|it| word.starts_with(it)));
        let has_stage = |stage| sources.iter().any(|it| it.0 == stage);
        let opens_block = |after: &str| {
            after.starts_with(char::is_whitespace)
                && after.trim_start().trim_start_matches(is_in_word).trim_start().starts_with('{')
        };
        let has_storage_block =
            words.contains("buffer") && text.split("buffer").skip(1).any(opens_block);
        let stores = has_storage_block || has(&["imageStore", "imageAtomic", "atomic"]);
        let obstacles = [
            (!has_stage(gl::VERTEX_SHADER), "a GLSL program with no vertex shader"),
            (has_stage(gl::TESS_EVALUATION_SHADER), "a GLSL program with tessellation shaders"),
            (stores, "a GLSL program that may write to memory"),
            (has(&["xfb_"]), "a GLSL program with transform feedback in its source"),
            (
                has(&["subroutine", "GL_ARB_bindless", "GL_NV_bindless"]),
                "a GLSL program with subroutines or bindless textures",
            ),
        ];
        Self {
            obstacle: obstacles.into_iter().find(|it| it.0).map(|it| it.1),
            discards: words.contains("discard"),
            writes_depth: has(&["gl_FragDepth"]),
            counts_texels: has(&["texelFetch", "textureSize"]),
            is_untextured: !has(&["sampler", "isampler", "usampler", "image2D"]),
            uses_gl_matrices: has(&["ftransform", "gl_ModelView", "gl_Projection"])
                || !has_stage(gl::VERTEX_SHADER),
        }
    }
}

/// The words that come more than once before the fragment stage. A member of a uniform block counts as
/// active even if it is only declared.
pub fn words_used_for_vertices(sources: &[(u32, Vec<u8>)]) -> FxHashSet<String> {
    let mut used = FxHashSet::default();
    for (_, source) in sources.iter().filter(|it| it.0 != gl::FRAGMENT_SHADER) {
        let (text, mut seen) =
            (without_comments(&String::from_utf8_lossy(source)), FxHashSet::default());
        let words = text.split(|it| !is_in_word(it));
        used.extend(words.filter(|word| !seen.insert(*word)).map(String::from));
    }
    used
}

pub fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, after)) = text.split_once('/') {
        let (left, rest) = match after.bytes().next() {
            Some(b'/') => ("\n", after.split_once('\n').map_or("", |it| it.1)),
            Some(b'*') => (" ", after[1..].split_once("*/").map_or("", |it| it.1)),
            _ => ("/", after),
        };
        kept.extend([before, left]);
        text = rest;
    }
    kept + text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_fragment(text: &str) -> Traits {
        Traits::of(&[
            (gl::VERTEX_SHADER, b"void main() {}".into()),
            (gl::FRAGMENT_SHADER, text.into()),
        ])
    }

    #[test]
    fn words_in_comments_do_not_count() {
        assert!(!with_fragment("a / b; // discard\n/* discard */ /*/ discard").discards);
        assert!(with_fragment("/* a */ if (a / b > 1.0) discard; // b").discards);
    }

    #[test]
    fn a_program_that_writes_to_memory_is_not_drawn_twice() {
        for text in ["buffer B\n{ int n; };", "imageStore(a, b, c);", "atomicCounterIncrement(n);"]
        {
            assert_eq!(
                with_fragment(text).obstacle,
                Some("a GLSL program that may write to memory")
            );
        }
        assert_eq!(with_fragment("uniform samplerBuffer bones; float buffer;").obstacle, None);
    }
}
