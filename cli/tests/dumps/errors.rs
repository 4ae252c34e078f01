//! `print` marks the calls that raised GL errors, and the program cannot tell.

use std::fs;

use super::*;

/// The frame, function and error of each marked line.
fn marks(printed: &str) -> Vec<String> {
    let mark = |line: &str| {
        let (call, error) = line.split_once(" raised ")?;
        Some(format!("{} {error}", call.split('(').next()?))
    };
    printed.lines().filter_map(mark).collect()
}

#[test]
fn each_wrong_call_is_marked_and_no_other() {
    let expected = [
        "1 glLineWidth GL_INVALID_VALUE",
        "1 glEnable GL_INVALID_ENUM",
        "1 glPopMatrix GL_STACK_UNDERFLOW",
        "1 glCallList GL_INVALID_ENUM",
        "1 glPointSize GL_INVALID_OPERATION",
        "2 glStencilMaskSeparate GL_INVALID_ENUM",
        "2 glVertexPointer GL_INVALID_VALUE",
        "2 glDrawArrays GL_INVALID_VALUE",
        "2 glLightfv GL_INVALID_ENUM",
        "2 glBegin GL_INVALID_ENUM",
    ];
    for style in ["off", "cartoon"] {
        let desk = Desk::new();
        for name in ["a.inkgl", "a.txt"] {
            succeed(&mut desk.run(
                &format!("--style {style} --dump {name}"),
                "mistakes",
                "default",
            ));
        }
        assert_eq!(marks(&stdout_of(&mut desk.inkgl("print a.inkgl"))), expected, "{style}");
        assert_eq!(marks(&fs::read_to_string(desk.path("a.txt")).unwrap()), expected, "{style}");
        let widths = stdout_of(&mut desk.inkgl("print a.inkgl --function glLineWidth"));
        let is_marked: Vec<_> = widths.lines().map(|line| line.contains("raised")).collect();
        assert_eq!(is_marked, [true, false]);
    }
}

#[test]
fn a_draw_into_an_incomplete_object_is_marked_and_a_later_query_never_is() {
    for (name, variant, expected) in [
        ("shader_share", "half", "1 glBegin GL_INVALID_FRAMEBUFFER_OPERATION"),
        ("inherited_color", "array_range", ""),
        ("raster", "x_font", ""),
    ] {
        let desk = Desk::new();
        succeed(&mut desk.run("--style cartoon --dump a.inkgl", name, variant));
        let marks = marks(&stdout_of(&mut desk.inkgl("print a.inkgl --frame 1"))).join("\n");
        assert!(marks.contains(expected) && !marks.contains("glGet"), "{name}: {marks}");
    }
}

#[test]
fn the_program_gets_the_errors_and_messages_that_it_gets_without_inkgl() {
    for name in ["mistakes", "errors", "debug_output"] {
        let desk = Desk::new();
        let plain = stdout_of(&mut desk.shell(&format!("$APPS/{name} default")));
        assert!(plain.lines().any(|line| !line.ends_with(": 0")), "{plain}");
        for flags in ["--style cartoon", "--style off --frames 1-1"] {
            let desk = Desk::new();
            let dumped =
                stdout_of(&mut desk.run(&format!("{flags} --dump a.inkgl"), name, "default"));
            assert_eq!(dumped, plain, "{name} {flags}");
        }
    }
    // The first error is pending as this dump starts, and the last as it ends.
    let desk = Desk::new();
    assert_eq!(
        stdout_of(&mut desk.run("--style off --frames 2 --dump a.inkgl", "mistakes", "default")),
        stdout_of(&mut desk.shell("$APPS/mistakes default"))
    );
}

#[test]
fn looking_for_errors_changes_no_styled_picture() {
    for name in ["mistakes", "glquake", "framebuffer_object"] {
        let desk = Desk::new();
        let variants = stdout_of(Command::new(test_app(name)).arg("--list"));
        let variant = variants.split_whitespace().next().unwrap();
        let [plain, dumped] = ["--style cartoon", "--style cartoon --dump a.inkgl"].map(|flags| {
            succeed(&mut desk.run(flags, name, variant));
            desk.picture("frame-1.png")
        });
        assert_eq!(dumped.difference(&plain, 0), 0.0, "{name}");
    }
}
