//! `INKGL_LEGACY` makes the driver look its program's age.

use std::os::unix::process::ExitStatusExt;

use crate::harness::*;

fn old_program() -> App {
    app("extension_buffer", "default").cartoon()
}

#[test]
fn an_old_program_overflows_without_it() {
    assert_eq!(old_program().run_to_any_end().status.signal(), Some(libc::SIGSEGV));
}

#[test]
fn an_old_program_finds_opengl_1_5_and_is_styled() {
    let run = old_program().variable("INKGL_LEGACY", "1").run();
    let (version, extensions) = (run.fact("version"), run.fact("extensions"));
    assert!(version.starts_with("1.5"), "{version}");
    assert!(extensions.len() < 1000, "{} bytes of extensions", extensions.len());
    assert!(extensions.split(' ').any(|name| name == "GL_ARB_multitexture"), "{extensions}");
    for word in ["shader", "program", "shading_language"] {
        assert!(!extensions.contains(word), "{word} in {extensions}");
    }
    run.frames[0].assert_cartoon_cube();
}
