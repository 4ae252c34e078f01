//! Generates the OpenGL 1.4 bindings that the demo and the viewer draw with, and builds the
//! libraries that the command carries.

#[path = "build/carry.rs"]
mod carry;
#[path = "src/shim/platform.rs"]
mod platform;
#[path = "../build/version_resource.rs"]
mod version_resource;

use std::{env, error::Error, fs::File, io::BufWriter, io::Write, path::Path, path::PathBuf};

use gl_generator::{Api, Fallbacks, Profile, Registry, StructGenerator};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("no OUT_DIR")?);
    bindings(&out)?;
    match env::var_os("CARGO_CFG_WINDOWS") {
        Some(_) => version_resource::link("inkgl.exe")?,
        None => carry::notice(&out)?,
    }
    carry::shims(&out)
}

fn bindings(out: &Path) -> Outcome {
    let mut file = BufWriter::new(File::create(out.join("gl.rs"))?);
    Registry::new(Api::Gl, (1, 4), Profile::Compatibility, Fallbacks::None, [])
        .write_bindings(StructGenerator, &mut file)?;
    Ok(file.flush()?)
}
