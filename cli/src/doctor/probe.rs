//! Trials that load a driver or the shim. Each runs in a process of its own, which may crash.

use std::ffi::{CStr, CString, c_char, c_int, c_ulong, c_void};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};
use std::{env, mem, ptr, thread};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use inkgl_core::style::{SET_VARIABLE, STYLE_VARIABLE};

use crate::demo::gl::{self, Gl};
use crate::egl::{Driver, Target};
use crate::shim::Platform;
use crate::{demo, report, shim};

const SIZE: [u16; 2] = [96, 64];
const TIMEOUT: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, ValueEnum)]
pub enum Probe {
    Shim,
    Egl,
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
            Self::Shim => SharedLibrary::open(&shim::find(Platform::Linux64)?)?
                .address(c"glXSwapBuffers")
                .map(drop),
            Self::Egl => {
                let context = Driver::open(Target::Offscreen)?.draw_offscreen(SIZE)?;
                draw(&|name| context.look_up(name))
            }
            Self::Glx => {
                let gl = start_glx()?;
                let address = |name: &str| gl.address(&CString::new(name).ok()?).ok();
                draw(&|name| address(name).map_or(ptr::null(), |address| address.cast_const()))
            }
        }
    }

    /// Runs the probe in a child process, under the shim if one is given, and returns its output.
    pub fn run(self, shim: Option<&Path>) -> Result<String> {
        let name = self.to_possible_value().context("the probe has no name")?;
        let mut probe =
            Command::new(env::current_exe().context("cannot find the inkgl executable")?);
        probe.args(["doctor", "--probe", name.get_name()]);
        for variable in [
            "LD_PRELOAD",
            SET_VARIABLE,
            "INKGL_DUMP",
            "INKGL_LEGACY",
            "INKGL_HIDE_SHADERS",
            "INKGL_LOG",
        ] {
            probe.env_remove(variable);
        }
        probe.env(STYLE_VARIABLE, "cartoon").envs(shim.map(|shim| ("LD_PRELOAD", shim)));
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

/// A `dlopen` handle. It is never closed, since drivers leave threads and exit handlers behind.
struct SharedLibrary(*mut c_void);

impl SharedLibrary {
    fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = CString::new(path.as_ref().as_os_str().as_bytes())?;
        // SAFETY: the name is a C string, and so is `dlerror`'s result after a failure.
        unsafe {
            let handle = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
            ensure!(!handle.is_null(), "{}", CStr::from_ptr(libc::dlerror()).to_string_lossy());
            Ok(Self(handle))
        }
    }

    fn address(&self, name: &CStr) -> Result<*mut c_void> {
        // SAFETY: the library is open, and the name is a C string.
        let address = unsafe { libc::dlsym(self.0, name.as_ptr()) };
        ensure!(!address.is_null(), "the library has no {name:?}");
        Ok(address)
    }

    /// # Safety
    /// `F` must be the function's pointer type.
    unsafe fn function<F>(&self, name: &CStr) -> Result<F> {
        // SAFETY: the caller guarantees that `F` is the pointer type of the function at this
        // address.
        Ok(unsafe { mem::transmute_copy(&self.address(name)?) })
    }
}

/// Makes a context current the way that most old programs do, but on a pbuffer.
fn start_glx() -> Result<SharedLibrary> {
    type Handle = *mut c_void;
    type OpenDisplay = unsafe extern "C" fn(*const c_char) -> Handle;
    type DefaultScreen = unsafe extern "C" fn(Handle) -> c_int;
    type Choose = unsafe extern "C" fn(Handle, c_int, *const c_int, *mut c_int) -> *const Handle;
    type NewPbuffer = unsafe extern "C" fn(Handle, Handle, *const c_int) -> c_ulong;
    type NewContext = unsafe extern "C" fn(Handle, Handle, c_int, Handle, c_int) -> Handle;
    type MakeCurrent = unsafe extern "C" fn(Handle, c_ulong, Handle) -> c_int;
    const RED_SIZE: c_int = 8;
    const DEPTH_SIZE: c_int = 12;
    const DRAWABLE_TYPE: c_int = 0x8010;
    const PBUFFER_BIT: c_int = 4;
    const RGBA_TYPE: c_int = 0x8014;
    const PBUFFER_HEIGHT: c_int = 0x8040;
    const PBUFFER_WIDTH: c_int = 0x8041;

    let (gl, x11) = (SharedLibrary::open("libGL.so.1")?, SharedLibrary::open("libX11.so.6")?);
    let wanted = [DRAWABLE_TYPE, PBUFFER_BIT, RED_SIZE, 1, DEPTH_SIZE, 16, 0];
    let size = [PBUFFER_WIDTH, SIZE[0].into(), PBUFFER_HEIGHT, SIZE[1].into(), 0];
    // SAFETY: the types are those of Xlib and GLX 1.3, both lists end in 0, and each result is
    // checked before it is used.
    unsafe {
        let display = x11.function::<OpenDisplay>(c"XOpenDisplay")?(ptr::null());
        ensure!(!display.is_null(), "cannot open the display");
        let screen = x11.function::<DefaultScreen>(c"XDefaultScreen")?(display);
        let mut count = 0;
        let choose = gl.function::<Choose>(c"glXChooseFBConfig")?;
        let configs = choose(display, screen, wanted.as_ptr(), &mut count);
        ensure!(!configs.is_null() && count > 0, "the display has no format with a depth buffer");
        let pbuffer =
            gl.function::<NewPbuffer>(c"glXCreatePbuffer")?(display, *configs, size.as_ptr());
        let new_context = gl.function::<NewContext>(c"glXCreateNewContext")?;
        let context = new_context(display, *configs, RGBA_TYPE, ptr::null_mut(), 1);
        let make_current = gl.function::<MakeCurrent>(c"glXMakeCurrent")?;
        ensure!(!context.is_null() && make_current(display, pbuffer, context) != 0, "no context");
    }
    Ok(gl)
}
