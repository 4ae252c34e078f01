//! Style files, from the manual's example to GLSL that does not compile.

use std::fs;
use std::path::Path;

use crate::harness::*;

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs");

#[test]
fn the_manuals_example_gives_models_its_glsl_and_walls_pencil() {
    let read = |file: &str| fs::read_to_string(Path::new(DOCS).join(file)).unwrap();
    for file in ["examples/dusk.toml", "examples/rim.glsl"] {
        assert!(read("styles.md").contains(&read(file)), "styles.md does not show {file}");
    }
    let example = Path::new(DOCS).join("examples/dusk.toml");
    let picture = app("still_life", "quiet").style_file(&example).picture();
    let ball = layout::ball_view(Rect::WINDOW).pixel(Vec3::ZERO);
    picture.assert_color([ball], layout::GREY);
    let rim = picture.pixels_of([255, 153, 51]);
    assert!(
        rim.len() > 300 && rim.iter().all(|pixel| (30.0..45.0).contains(&pixel.distance(ball))),
        "{picture}"
    );
    let is_indigo = |[red, green, blue]: Rgb| blue > green.saturating_add(20) && red > green;
    assert!(
        Rect::new(0, 200, 320, 120).pixels().filter(|&pixel| is_indigo(picture.at(pixel))).count()
            > 1000,
        "{picture}"
    );
}

#[test]
fn a_glsl_error_shows_the_drivers_log_and_the_program_goes_on() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("broken.toml");
    let glsl = "vec3 shade(float tone, vec3 base, vec3 normal, vec3 position) {\n\n    return misspelt;\n}";
    fs::write(&file, format!("surface.glsl = '''\n{glsl}'''")).unwrap();
    let run = app("still_life", "quiet").style_file(&file).run_allowing_warnings();
    let warning = run.only_warning();
    assert!(
        ["surface.glsl", "misspelt", ":3("].iter().all(|part| warning.contains(part)),
        "{warning}"
    );
    run.assert_same_frames_from(0, &app("still_life", "quiet").run());
}
