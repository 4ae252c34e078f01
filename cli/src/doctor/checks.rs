//! The checks, and the remedy for each failure. Packages have their Debian and Ubuntu names.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use inkgl_core::control;
use inkgl_core::style::{SET_VARIABLE, STYLE_VARIABLE, Style};

use super::probe::{Probe, ProbeReport, output_with_timeout};
use super::{Finding, Severity};
use crate::shim::{self, Platform, binary};

const SOFTWARE_RENDERERS: [&str; 4] = ["llvmpipe", "softpipe", "swrast", "Software Rasterizer"];

pub fn all() -> Vec<Finding> {
    let shim = shim::path().and_then(|path| Probe::Shim.run(None).map(|_| path));
    let mut findings = vec![check_shim(&shim)];
    findings.extend(check_desktop(shim.as_deref().ok()));
    findings.push(check_ffmpeg());
    findings.extend(check_variables());
    findings.extend(control::check().into_iter().map(|found| match found.outcome {
        Ok(text) => Finding::ok(found.subject, text),
        Err(text) => Finding { severity: Severity::Warning, subject: found.subject, text },
    }));
    let others = Platform::ALL
        .into_iter()
        .filter(|&it| it != Platform::OWN && (cfg!(unix) || it.is_windows()));
    findings.extend(others.map(check_other_shim));
    findings
}

#[cfg(unix)]
fn check_desktop(shim: Option<&Path>) -> Vec<Finding> {
    use super::desktop::{check_display, check_hotkeys, check_wayland};
    let egl = ("EGL", Probe::Egl, "install libegl1, libegl-mesa0, libgl1 and libgl1-mesa-dri");
    let glx = ("GLX", Probe::Glx, "install libgl1, libglx-mesa0 and libgl1-mesa-dri");
    let server = crate::window::linux::connect_to_x11();
    let drawing = check_drawing(shim, [egl].into_iter().chain(server.is_ok().then_some(glx)));
    let keys = server.as_ref().ok().map(check_hotkeys);
    [check_display(&server)].into_iter().chain(drawing).chain(keys).chain(check_wayland()).collect()
}

#[cfg(windows)]
fn check_desktop(shim: Option<&Path>) -> Vec<Finding> {
    check_drawing(shim, [("WGL", Probe::Egl, "install the graphics card's driver")])
}

/// Another platform's shim cannot be loaded into this process, so only its headers are checked.
fn check_other_shim(platform: Platform) -> Finding {
    let is_right = |path: &Path| {
        binary::platform(path) == Some(platform) && binary::is_shim(path).unwrap_or(false)
    };
    let problem = match shim::find(platform) {
        Ok(path) if is_right(&path) => return Finding::ok(platform.name(), path.display()),
        Ok(path) => format!("{path:?} is not the shim for {platform}"),
        Err(_) => format!("there is no shim for {platform} programs"),
    };
    Finding::warning(platform.name(), problem, &platform.remedy())
}

fn check_shim(shim: &Result<PathBuf>) -> Finding {
    match shim {
        Ok(path) => Finding::ok("shim", path.display()),
        Err(error) => {
            Finding::warning("shim", error, "install inkgl again, or run `cargo build --release`")
                .fatal()
        }
    }
}

/// Some programs need only EGL and others only GLX, so a failure is fatal only if neither works.
/// Each trial has its subject and its remedy.
fn check_drawing(
    shim: Option<&Path>,
    trials: impl IntoIterator<Item = (&'static str, Probe, &'static str)>,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut renderer = None;
    for (subject, probe, remedy) in trials {
        findings.push(match probe.draw(None) {
            Ok(unstyled) => {
                renderer = Some(unstyled.renderer.clone());
                check_styling(subject, probe, &unstyled, shim)
            }
            Err(error) => Finding::warning(subject, format_args!("no context: {error:#}"), remedy),
        });
    }
    if findings.iter().all(|finding| finding.severity != Severity::Ok) {
        findings = findings.into_iter().map(Finding::fatal).collect();
    }
    findings.extend(renderer.map(check_renderer));
    findings
}

fn check_styling(
    subject: &'static str,
    probe: Probe,
    unstyled: &ProbeReport,
    shim: Option<&Path>,
) -> Finding {
    let version = format!("OpenGL {}", unstyled.version);
    let numbers = unstyled.version.split(['.', ' ']).map_while(|number| number.parse::<u32>().ok());
    if numbers.lt([2, 1]) {
        let remedy = "update the graphics driver, or set LIBGL_ALWAYS_SOFTWARE=1";
        return Finding::warning(subject, format_args!("{version}, but styles need 2.1"), remedy);
    }
    let Some(shim) = shim else { return Finding::ok(subject, version) };
    let styled = probe.draw(Some(shim)).and_then(|styled| {
        ensure!(styled.checksum != unstyled.checksum, "it left the picture as it was");
        Ok(())
    });
    match styled {
        Ok(()) => Finding::ok(subject, format_args!("{version}; a trial scene was styled")),
        Err(error) => Finding::warning(
            subject,
            format_args!("{version} works, but not through the shim: {error:#}"),
            "check INKGL_DRIVER if it is set; `INKGL_LOG=info inkgl demo` says more",
        ),
    }
}

fn check_renderer(name: String) -> Finding {
    if !SOFTWARE_RENDERERS.iter().any(|software| name.contains(software)) {
        return Finding::ok("renderer", name);
    }
    let remedy = "install the graphics card's driver, and unset LIBGL_ALWAYS_SOFTWARE";
    Finding::warning("renderer", format_args!("{name} draws on the CPU, which is slow"), remedy)
}

fn check_ffmpeg() -> Finding {
    let trial = "-v error -f lavfi -i color=size=16x16 -frames:v 1 -c:v libx264 -f null -";
    let encoded =
        output_with_timeout(Command::new("ffmpeg").args(trial.split(' '))).and_then(|output| {
            let errors = String::from_utf8_lossy(&output.stderr);
            ensure!(output.status.success(), "{}", errors.lines().next().unwrap_or("it failed"));
            Ok(())
        });
    match encoded {
        Ok(()) => Finding::ok("ffmpeg", "encodes H.264"),
        Err(error) => Finding::warning(
            "ffmpeg",
            format_args!("--out FILE.mp4 will not work: {error:#}"),
            "install ffmpeg, with its libx264 encoder",
        ),
    }
}

fn check_variables() -> impl Iterator<Item = Finding> {
    let [name, settings] =
        [STYLE_VARIABLE, SET_VARIABLE].map(|it| env::var(it).unwrap_or_default());
    let mistakes = [
        (STYLE_VARIABLE, Style::parse(&name, "").1),
        (SET_VARIABLE, Style::parse("", &settings).1),
    ];
    mistakes.into_iter().flat_map(|(variable, errors)| {
        errors
            .into_iter()
            .map(move |error| Finding::warning(variable, error, "correct it, or unset it"))
    })
}
