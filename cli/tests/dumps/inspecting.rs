//! `inkgl print` and `inkgl stats`.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use super::*;

#[test]
fn print_filters_by_frame_and_function() {
    let desk = Desk::with_dump();
    let printed = stdout_of(
        &mut desk.inkgl("print a.inkgl --frames 2-3 --function glclear --function glEval*"),
    );
    let frame = |n| {
        format!(
            "{n} glClear(mask = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)\n{n} glEvalMesh1(mode = GL_LINE, i1 = 0, i2 = 8)\n"
        )
    };
    let calls: String =
        printed.lines().map(|line| line.split(" //").next().unwrap().to_owned() + "\n").collect();
    assert_eq!(calls, frame(2) + &frame(3));
    assert_mentions(
        &text(&succeed(&mut desk.inkgl("print a.inkgl --frame 9")).stderr),
        &["no such calls"],
    );
}

#[test]
fn calls_are_numbered_from_1_whatever_the_filter() {
    let desk = Desk::with_dump();
    let whole = stdout_of(&mut desk.inkgl("print a.inkgl"));
    let calls: Vec<_> = whole.lines().filter(|line| line.contains('(')).collect();
    assert!(calls.len() > 100);
    for (line, number) in calls.iter().zip(1..) {
        assert!(line.ends_with(&format!(" call {number}")), "{line}");
    }
    let part = stdout_of(&mut desk.inkgl("print a.inkgl --frame 3 --function glCall*"));
    let wanted = calls.into_iter().filter(|line| line.starts_with("3 glCall"));
    assert!(!part.is_empty() && part.lines().eq(wanted), "{part}");
}

#[test]
fn print_shows_the_arguments_of_newer_calls_and_of_the_window_system_s() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style original --dump a.inkgl", "newer_calls", "default"));
    let printed = stdout_of(&mut desk.inkgl("print a.inkgl"));
    let parts = [
        "1 glVertexAttrib4s(index = 1, x = -1, y = 2, z = -3, w = 4) // call ",
        "1 glVertexAttrib3d(index = 2, x = 0.1, y = -2.5, z = 1e300)",
        "1 glStencilOpSeparate(face = GL_BACK, sfail = GL_ZERO, dpfail = GL_KEEP, dppass = GL_INCR)",
        "pname = GL_TEXTURE_WRAP_S, param = GL_CLAMP_TO_EDGE)",
        "1 glBlitFramebuffer(srcX0 = 1, srcY0 = 2, srcX1 = 3, srcY1 = 4, dstX0 = -5, dstY0 = -6, \
         dstX1 = -7, dstY1 = -8, mask = GL_COLOR_BUFFER_BIT, filter = GL_NEAREST)",
        "1 glDrawTextureNV(texture = 0, sampler = 0, x0 = 1.5, y0 = 2, x1 = 3, y1 = 4, z = 5, \
         s0 = 6, t0 = 7, s1 = 8, t1 = 9.5)",
        "1 glGenSamplers(count = 1, samplers = 0x",
        "1 glXSwapBuffers(dpy = 0x",
    ];
    assert_mentions(&printed, &parts);
    assert!(!printed.contains("(...)"), "{printed}");
}

#[test]
fn print_shows_the_calls_that_never_enter_the_stream() {
    let desk = Desk::new();
    let variant = stdout_of(Command::new(test_app("client_arrays")).arg("--list"));
    succeed(&mut desk.run(
        "--dump a.inkgl",
        "client_arrays",
        variant.split_whitespace().next().unwrap(),
    ));
    let parts = [
        "1 glEnableClientState(array = GL_VERTEX_ARRAY)",
        "1 glVertexPointer(size = 3, type = GL_FLOAT",
        "vertices: position, normal; call ",
        "1 glXSwapBuffers(",
    ];
    assert_mentions(&stdout_of(&mut desk.inkgl("print a.inkgl")), &parts);
}

#[test]
fn both_are_quiet_when_piped_into_head() {
    let desk = Desk::new();
    succeed(&mut desk.run("--dump a.inkgl", "moving", "turning"));
    let output =
        succeed(&mut desk.shell(
            "$INKGL print a.inkgl | head -n 1 && $INKGL stats a.inkgl | (exec <&-; sleep 1)",
        ));
    assert_eq!(
        (text(&output.stdout).as_str(), text(&output.stderr).as_str()),
        ("1 // a dump of moving\n", "")
    );
}

#[test]
fn a_file_that_grows_is_read_as_it_stood() {
    let desk = Desk::new();
    succeed(&mut desk.run("--dump a.inkgl", "moving", "turning"));
    let whole = fs::read(desk.path("a.inkgl")).unwrap();
    let (start, rest) = whole.split_at(whole.len() - 1);
    for script in ["$INKGL print growing.inkgl", "$INKGL print - <growing.inkgl"] {
        let mut growing = File::create(desk.path("growing.inkgl")).unwrap();
        growing.write_all(start).unwrap();
        let mut command = desk.shell(script);
        let mut reader = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        // From here on, the full pipe holds the reader back.
        reader.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        growing.write_all(rest).unwrap();
        let output = reader.wait_with_output().unwrap();
        assert!(output.status.success() && output.stdout.len() > 128 << 10, "{script}");
        assert_mentions(&text(&output.stderr), &["cut off"]);
    }
}

#[test]
fn stats_count_what_the_app_is_known_to_do() {
    let desk = Desk::with_dump();
    let stats: Value =
        serde_json::from_str(&stdout_of(&mut desk.inkgl("stats a.inkgl --frames 2-3 --json")))
            .unwrap();
    let frame = &stats["frames"][1];
    // Six cubes from a list, and a rectangle.
    assert_eq!((&frame["frame"], &frame["triangles"]), (&json!(3), &json!(6 * 12 + 2)));
    let lines = stdout_of(&mut desk.inkgl("print a.inkgl --frame 3 --function *")).lines().count();
    assert_eq!(frame["calls"], lines);
    let function = |name: &str| {
        stats["functions"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap()
    };
    assert_eq!(function("glCallList")["calls"], 12);
    assert_eq!(function("glScalef")["bytes"], 12 * 16);
    assert_eq!(
        (&function("glMatrixMode")["redundant"], &function("glBindTexture")["redundant"]),
        (&json!(2), &json!(0))
    );
    assert_eq!(
        (&stats["total"]["frames"], &stats["program"], &stats["cut_off"]),
        (&json!(2), &json!("lasting_state"), &json!(false))
    );

    let table = stdout_of(&mut desk.inkgl("stats a.inkgl"));
    let row = table.lines().find(|line| line.starts_with("3 ")).unwrap();
    let columns = ["frame", "calls", "draws", "triangles", "bytes", "redundant"]
        .map(|name| frame[name].to_string());
    assert_eq!(row.split_whitespace().collect::<Vec<_>>(), columns);
}

#[test]
fn explain_gives_the_share_of_each_role() {
    let desk = Desk::new();
    succeed(&mut desk.run("--style original --dump a.inkgl", "surroundings", "sky_box"));
    let found: Value =
        serde_json::from_str(&stdout_of(&mut desk.inkgl("explain a.inkgl --json"))).unwrap();
    let share = |role: &str| {
        let row = found["roles"].as_array().unwrap().iter().find(|it| it["role"] == role);
        row.unwrap_or_else(|| panic!("{found:#}"))["share"].as_f64().unwrap()
    };
    assert!((share("sky") + share("surface") - 1.0).abs() < 1e-3, "{found:#}");
    assert!(share("sky") > 0.5 && share("surface") > 0.1 && found["frame"] == 1, "{found:#}");
    assert_mentions(&stdout_of(&mut desk.inkgl("explain a.inkgl --frame 1")), &["round the eye"]);
    let refusal = desk.inkgl("explain a.inkgl --frame 7").output().unwrap();
    assert_mentions(&text(&refusal.stderr), &["has no frame 7"]);
}
