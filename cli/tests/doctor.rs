//! `inkgl doctor` on a sound machine, and with one thing after another taken away.

mod desktop;
mod support;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use support::*;

struct Report {
    text: String,
    is_fit: bool,
}

impl Report {
    fn of(doctor: &mut Command) -> Self {
        let output = doctor.output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{}", text(&output.stderr));
        Self { text: text(&output.stdout), is_fit: output.status.success() }
    }

    /// `parts` must be in the subject's line, or in those that continue it.
    #[track_caller]
    fn assert_says(&self, grade: &str, subject: &str, parts: &[&str]) {
        let (rows, head) = (self.text.replace("\n ", " "), format!("{grade:7}  {subject} "));
        let row = rows.lines().find(|row| row.starts_with(&head));
        assert_mentions(row.unwrap_or_else(|| panic!("no {head:?} in:\n{}", self.text)), parts);
    }
}

fn doctor(executable: impl AsRef<Path>, home: &Path) -> Command {
    let mut doctor = isolated(executable);
    doctor.arg("doctor").env_remove("WAYLAND_DISPLAY");
    doctor.env("XDG_CONFIG_HOME", home).env("XDG_RUNTIME_DIR", home);
    doctor
}

#[test]
fn a_sound_machine_styles_a_scene_both_ways() {
    let (home, (_xvfb, display)) = (tempfile::tempdir().unwrap(), desktop::xvfb(&[]));
    let mut doctor = doctor(*INKGL, home.path());
    let report = Report::of(doctor.env("DISPLAY", &display).env("LIBGL_ALWAYS_SOFTWARE", "1"));
    assert!(report.is_fit);
    report.assert_says("ok", "shim", &["libinkgl.so"]);
    report.assert_says("ok", "EGL", &["styled"]);
    report.assert_says("ok", "GLX", &["styled"]);
    report.assert_says("ok", "hotkeys", &["XInput 2"]);
    report.assert_says("ok", "ffmpeg", &[]);
    report.assert_says("warning", "renderer", &["llvmpipe", "mend:"]);

    let without_egl = Report::of(doctor.env("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null"));
    assert!(without_egl.is_fit);
    without_egl.assert_says("warning", "EGL", &["no context", "libegl1"]);
}

#[test]
fn what_costs_only_a_feature_is_a_warning() {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join("inkgl")).unwrap();
    fs::write(home.path().join("inkgl/config.toml"), "style = \n").unwrap();
    // A path with nothing on it but what the test itself needs.
    let timeout = stdout_of(Command::new("sh").args(["-c", "command -v timeout"]));
    symlink(timeout.trim(), home.path().join("timeout")).unwrap();
    let mut doctor = doctor(*INKGL, home.path());
    doctor.env("PATH", home.path());
    let report = Report::of(doctor.env("WAYLAND_DISPLAY", "wayland-0").env("INKGL_STYLE", "pencl"));
    assert!(report.is_fit, "{}", report.text);
    report.assert_says("warning", "display", &["no display", "mend:"]);
    report.assert_says("warning", "ffmpeg", &["mp4", "install ffmpeg"]);
    report.assert_says("warning", "Wayland", &["inkgl ctl"]);
    report.assert_says("warning", "INKGL_STYLE", &["pencl", "pencil"]);
    report.assert_says("warning", "config file", &["config.toml"]);
}

#[test]
fn no_context_or_an_old_one_is_a_failure() {
    let home = tempfile::tempdir().unwrap();
    for (variable, value, cause) in [
        ("__EGL_VENDOR_LIBRARY_FILENAMES", "/dev/null", "no context"),
        ("MESA_GL_VERSION_OVERRIDE", "1.5", "styles need 2.1"),
    ] {
        let report = Report::of(doctor(*INKGL, home.path()).env(variable, value));
        assert!(!report.is_fit, "{}", report.text);
        report.assert_says("FAILED", "EGL", &[cause, "mend:"]);
    }
}

#[test]
fn a_missing_or_broken_shim_is_a_failure() {
    let home = tempfile::tempdir().unwrap();
    let (alone, shim) = (home.path().join("bin/inkgl"), home.path().join("bin/libinkgl.so"));
    install(*INKGL, &alone);
    for cause in ["is in neither", "too short"] {
        let report = Report::of(&mut doctor(&alone, home.path()));
        assert!(!report.is_fit);
        report.assert_says("FAILED", "shim", &[cause, "mend:"]);
        report.assert_says("warning", "win32", &["no shim for 32-bit Windows", "mend:"]);
        fs::write(&shim, "junk").unwrap();
    }
}
