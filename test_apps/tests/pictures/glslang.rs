//! Khronos's reference compiler takes all our shaders. Mesa's forgives more than some drivers do.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::harness::*;

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn glsl_files() -> Vec<PathBuf> {
    let mut files = files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../src"));
    files.retain(|path| {
        path.extension().is_some_and(|it| it == "glsl" || it == "vert" || it == "frag")
    });
    files
}

#[test]
#[ignore = "slow"]
fn every_shader_compiles() {
    let folder = tempfile::tempdir().unwrap();
    let save = |app: App| {
        app.preload_behind("shader_saver")
            .variable("SHADERS", folder.path().to_str().unwrap())
            .run();
    };
    for preset in styled_presets() {
        save(app("showcase", "default").style(&preset));
        ["core_textured", "es_textured"]
            .into_iter()
            .for_each(|it| save(app("profiles", it).style(&preset)));
    }
    save(app("surroundings", "white_text").style("pencil"));
    for variant in ["white_text", "tone_mapped", "two_passes", "deferred"] {
        save(app("profiles", variant).style("pencil"));
    }
    let lit = ["lightmap", "fog_modes", "baked_light", "materials", "two_sided", "combiners"];
    for name in lit.into_iter().chain(["surroundings", "habits", "own_shader"]) {
        variants(name).iter().for_each(|variant| save(app(name, variant).cartoon()));
    }
    for settings in ["lines.technique=image", "surface.technique=smooth", "surface.technique=flat"]
    {
        save(app("cube", "culled").cartoon().set(settings));
    }
    // An older twin would need `GL_EXT_gpu_shader4`, which the reference compiler lacks.
    save(app("near_wall", "new_shader").cartoon());
    // Vector art has shaders of its own.
    let art = tempfile::tempdir().unwrap();
    let svg = art.path().join("art.svg");
    for (name, variant) in [("showcase", "default"), ("profiles", "core_textured")] {
        let app = app(name, variant).style("crosshatch").preload_behind("shader_saver");
        let app = app.variable("SHADERS", folder.path().to_str().unwrap());
        app.variable("INKGL_OUT", svg.to_str().unwrap()).run_allowing_warnings();
    }

    // A twin with no details has only the app's own source.
    let is_twin = |path: &PathBuf| {
        fs::read_to_string(path)
            .unwrap()
            .lines()
            .all(|it| !it.starts_with("#define") && !it.contains("inkgl_main"))
    };
    files_in(folder.path()).into_iter().filter(is_twin).for_each(|it| fs::remove_file(it).unwrap());

    let saved: Vec<_> =
        files_in(folder.path()).iter().map(|it| fs::read_to_string(it).unwrap()).collect();
    for file in glsl_files() {
        let text = fs::read_to_string(&file).unwrap();
        // The names of outputs and of reads differ between versions of GLSL.
        let is_renamed = |line: &&str| {
            ["gl_FragColor", "texture", "inkgl_details"].iter().any(|it| line.contains(it))
        };
        let has_file = |shader: &String| {
            text.lines().filter(|it| !is_renamed(it)).all(|it| shader.contains(it))
        };
        // A whole shader that no style uses, such as the labels', is compiled on its own.
        if !saved.iter().any(has_file) {
            let is_whole = file.extension().is_some_and(|it| it != "glsl");
            assert!(is_whole, "{} is in no shader", file.display());
            let copy = folder.path().join(file.file_name().unwrap());
            fs::write(copy, format!("#version 120\n{text}")).unwrap();
        }
    }
    for shader in files_in(folder.path()) {
        let output =
            Command::new("glslangValidator").arg(&shader).output().expect("glslangValidator");
        let (log, text) =
            (String::from_utf8_lossy(&output.stdout), fs::read_to_string(shader).unwrap());
        assert!(output.status.success(), "{log}\n{text}");
    }
}
