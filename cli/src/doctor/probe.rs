//! Trials that load a driver or the shim. Each runs in a process of its own, which may crash.

use std::ffi::{CStr, OsStr, c_void};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{ptr, thread};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use inkgl_core::style::{SET_VARIABLE, STYLE_VARIABLE};
use libloading::Library;

use crate::demo::gl::{self, Gl};
use crate::driver::Driver;
use crate::shim::Platform;
use crate::{demo, launch, report, shim};

pub const SIZE: [u16; 2] = [96, 64];
const TIMEOUT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, ValueEnum)]
pub enum Probe {
    Shim,
    /// On Windows, this is WGL.
    Egl,
    #[cfg(unix)]
    Glx,
}

/// What a probe reports after drawing a small scene.
pub struct ProbeReport {
    pub version: String,
    pub renderer: String,
    pub checksum: String,
}

impl Probe {
    /// Does the probe's work, in the child process that `run` starts.
    pub fn perform(self) -> Result<()> {
        match self {
            Self::Shim => {
                let shim = load(shim::find(Platform::OWN)?)?;
                // SAFETY: the address is not used.
                unsafe { shim.get::<*const c_void>(b"glBegin") }?;
                Ok(())
            }
            Self::Egl => {
                let context = Driver::offscreen()?.draw_offscreen(SIZE)?;
                draw(&|name| context.look_up(name))
            }
            #[cfg(unix)]
            Self::Glx => {
                let gl = super::glx::start()?;
                draw(&|name| {
                    // SAFETY: an address is only read here, and the bindings give it its type.
                    unsafe { gl.get::<*const c_void>(name.as_bytes()) }
                        .map_or(ptr::null(), |it| *it)
                })
            }
        }
    }

    /// Runs the probe in a child process, under the shim if one is given, and returns its output.
    pub fn run(self, shim: Option<&Path>) -> Result<String> {
        let name = self.to_possible_value().context("the probe has no name")?;
        let mut probe = launch::own_command_with(shim)?;
        probe.args(["doctor", "--probe", name.get_name()]);
        for variable in
            [SET_VARIABLE, "INKGL_DUMP", "INKGL_LEGACY", "INKGL_HIDE_SHADERS", "INKGL_LOG"]
        {
            probe.env_remove(variable);
        }
        probe.env(STYLE_VARIABLE, "cartoon");
        let Output { status, stdout, stderr } = output_with_timeout(&mut probe)?;
        let errors = String::from_utf8_lossy(&stderr);
        match errors.lines().filter_map(|line| line.strip_prefix("inkgl: ")).next_back() {
            _ if status.success() => Ok(String::from_utf8_lossy(&stdout).into_owned()),
            Some(message) => bail!("{message}"),
            None => {
                bail!("the trial ended with {status} {}", errors.lines().next().unwrap_or(""))
            }
        }
    }

    pub fn draw(self, shim: Option<&Path>) -> Result<ProbeReport> {
        let printed = self.run(shim)?;
        // The probe's lines come last, since a driver may have printed its own before them.
        let mut lines = printed.lines().rev().map(String::from);
        let mut next = || lines.next().context("the trial printed too little");
        Ok(ProbeReport { checksum: next()?, renderer: next()?, version: next()? })
    }
}

/// Runs a program, and kills it after `TIMEOUT`. Its output is read only at the end, so it must
/// print less than a pipe holds.
pub fn output_with_timeout(program: &mut Command) -> Result<Output> {
    program.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let (mut child, start) = (program.spawn()?, Instant::now());
    while child.try_wait()?.is_none() {
        if start.elapsed() > TIMEOUT {
            child.kill().and_then(|()| child.wait())?;
            bail!("the trial did not end in {} seconds", TIMEOUT.as_secs());
        }
        thread::sleep(Duration::from_millis(10));
    }
    Ok(child.wait_with_output()?)
}

fn draw(look_up: &dyn Fn(&str) -> *const c_void) -> Result<()> {
    let gl = Gl::load_with(look_up);
    let [version, renderer] = [gl::VERSION, gl::RENDERER].map(|name| {
        // SAFETY: a context is current, and the result is null or a C string.
        let text = unsafe {
            gl.GetString(name).as_ref().map(|at| CStr::from_ptr(ptr::from_ref(at).cast()))
        };
        text.unwrap_or_default().to_string_lossy()
    });
    let mut hasher = DefaultHasher::new();
    demo::first_frame(look_up, SIZE).hash(&mut hasher);
    report::print(format!("{version}\n{renderer}\n{}\n", hasher.finish()).as_bytes())
}

/// Loads a library for good, since drivers leave threads and exit handlers behind.
pub fn load(path: impl AsRef<OsStr>) -> Result<&'static Library> {
    // SAFETY: the libraries are the system's GL and X11, and the shim.
    Ok(Box::leak(Box::new(unsafe { Library::new(path) }?)))
}
