//! The checks, and the remedy for each failure. Packages have their Debian and Ubuntu names.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use inkgl_core::control;
use inkgl_core::style::{SET_VARIABLE, STYLE_VARIABLE, Style};
use x11rb::protocol::xinput::ConnectionExt;

use super::probe::{Probe, ProbeReport, output_with_timeout};
use super::{Finding, Severity};
use crate::shim::{self, Platform, binary};
use crate::window::Display;

const SOFTWARE_RENDERERS: [&str; 4] = ["llvmpipe", "softpipe", "swrast", "Software Rasterizer"];

pub fn all() -> Vec<Finding> {
    let shim = shim::path().and_then(|path| Probe::Shim.run(None).map(|_| path));
    let display = Display::connect();
    let mut findings = vec![check_shim(&shim), check_display(&display)];
    findings.extend(check_drawing(shim.as_deref().ok(), display.is_ok()));
    findings.extend(display.as_ref().ok().map(check_hotkeys));
    findings.extend(check_wayland());
    findings.push(check_ffmpeg());
    findings.extend(check_variables());
    findings.extend(control::check().into_iter().map(|found| match found.outcome {
        Ok(text) => Finding::ok(found.subject, text),
        Err(text) => Finding { severity: Severity::Warning, subject: found.subject, text },
    }));
    let others = Platform::ALL.into_iter().filter(|&platform| platform != Platform::Linux64);
    findings.extend(others.map(check_other_shim));
    findings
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

fn check_display(display: &Result<Display>) -> Finding {
    match display {
        Ok(_) => Finding::ok("display", env::var("DISPLAY").unwrap_or_default()),
        Err(error) => Finding::warning(
            "display",
            format_args!("{error:#}; X11 programs cannot start, but --out works"),
            "set DISPLAY, start Xwayland, or use `xvfb-run` from the package xvfb",
        ),
    }
}

/// Some programs need only EGL and others only GLX, so a failure is fatal only if neither works.
fn check_drawing(shim: Option<&Path>, has_display: bool) -> Vec<Finding> {
    let egl = ("EGL", Probe::Egl, "install libegl1, libegl-mesa0, libgl1 and libgl1-mesa-dri");
    let glx = ("GLX", Probe::Glx, "install libgl1, libglx-mesa0 and libgl1-mesa-dri");
    let mut findings = Vec::new();
    let mut renderer = None;
    for (subject, probe, remedy) in [egl].into_iter().chain(has_display.then_some(glx)) {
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

fn check_hotkeys(display: &Display) -> Finding {
    let version = display.server.xinput_xi_query_version(2, 2).ok().and_then(|it| it.reply().ok());
    match version.map(|reply| (reply.major_version, reply.minor_version)) {
        Some((major @ 2.., minor)) => {
            Finding::ok("hotkeys", format_args!("XInput {major}.{minor}"))
        }
        _ => Finding::warning("hotkeys", "the X server lacks XInput 2", "use `inkgl ctl` instead"),
    }
}

fn check_wayland() -> Option<Finding> {
    env::var_os("WAYLAND_DISPLAY").filter(|name| !name.is_empty())?;
    Some(Finding::warning(
        "Wayland",
        "a program with a Wayland window is styled, but has no hotkeys",
        "use `inkgl ctl`, or make the program use Xwayland, as SDL_VIDEODRIVER=x11 does",
    ))
}

fn check_ffmpeg() -> Finding {
    let trial = "-v error -f rawvideo -s 16x16 -i /dev/zero -frames:v 1 -c:v libx264 -f null -";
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
