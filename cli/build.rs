//! Generates the OpenGL 1.1 bindings that the demo draws with.

use std::{env, error::Error, fs::File, io::BufWriter, io::Write, path::Path};

use gl_generator::{Api, Fallbacks, Profile, Registry, StructGenerator};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut file = BufWriter::new(File::create(Path::new(&env::var("OUT_DIR")?).join("gl.rs"))?);
    Registry::new(Api::Gl, (1, 1), Profile::Compatibility, Fallbacks::None, [])
        .write_bindings(StructGenerator, &mut file)?;
    Ok(file.flush()?)
}
