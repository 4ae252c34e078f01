//! Each preset still draws the `showcase` app as its picture in `test_apps/references/` shows.
//! `scripts/redraw-references` replaces those pictures with the ones that this module saves.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::*;

/// So many pixels may have a channel that is further than `levels` from the reference.
struct Allowance {
    levels: u8,
    pixels: usize,
}

/// Another processor rounds differently, which shifts the soft edges of hatching a little.
const SLIGHT: Allowance = Allowance { levels: 8, pixels: 1200 };
/// Another version of Mesa may put a few pixels on the other side of a hard edge.
const STRONG: Allowance = Allowance { levels: 20, pixels: 60 };

fn reference_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("references")
}

fn showcase(preset: &str) -> App {
    app("showcase", "default").style(preset)
}

/// How a picture fails to match the preset's reference, if it does.
fn mismatch(preset: &str, picture: &Picture) -> Option<String> {
    let path = reference_folder().join(format!("{preset}.png"));
    if !path.exists() {
        return Some(format!("{preset} has no reference picture, and draws {picture}"));
    }
    let reference = Reference::load(&path, layout::SHOWCASE);
    [STRONG, SLIGHT].into_iter().find_map(|Allowance { levels, pixels }| {
        let count = reference.count_differences(picture, levels);
        (count > pixels).then(|| {
            format!(
                "{preset}: {count} pixels differ by more than {levels} ({pixels} may)\n  \
                 expected {}\n  actual   {picture}",
                path.display()
            )
        })
    })
}

#[test]
fn every_preset_matches_its_reference() {
    let redrawn = Path::new(env!("CARGO_TARGET_TMPDIR")).join("references");
    fs::create_dir_all(&redrawn).unwrap();
    let draw = |preset: String| {
        let picture = showcase(&preset).picture();
        Reference::new(&picture, layout::SHOWCASE).save(&redrawn.join(format!("{preset}.png")));
        (preset, picture)
    };
    // Every picture is saved first, so that even a reference that cannot be read can be redrawn.
    let pictures: Vec<_> = styled_presets().into_iter().map(draw).collect();
    let mismatches: Vec<_> =
        pictures.iter().filter_map(|(preset, picture)| mismatch(preset, picture)).collect();
    assert!(
        mismatches.is_empty(),
        "{}\nIf the new look is intended, run scripts/redraw-references.",
        mismatches.join("\n")
    );
}

#[test]
fn every_reference_has_a_preset() {
    let presets = styled_presets();
    for file in fs::read_dir(reference_folder()).unwrap() {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(presets.contains(&name), "{} belongs to no preset", path.display());
    }
}

#[test]
fn a_preset_with_no_reference_is_a_mismatch() {
    let message = mismatch("brand-new", &showcase("cartoon").picture()).unwrap();
    assert!(message.contains("no reference picture"), "{message}");
}

#[test]
fn no_preset_matches_without_its_lines() {
    for preset in styled_presets() {
        let picture = showcase(&preset).set(NO_LINES).picture();
        assert!(mismatch(&preset, &picture).is_some(), "{picture} passes for {preset}");
    }
}

#[test]
fn small_damage_to_a_preset_is_a_mismatch() {
    for (preset, damage) in [
        ("cartoon", "silhouette.width=3"),
        ("cartoon", "ridge.width=1.25"),
        ("cartoon", "valley.width=0"),
        ("cartoon", "shadow.threshold=0.45"),
        ("cartoon", "highlight.threshold=0.9"),
        ("cartoon", "texture.mode=none"),
        ("blueprint", "strokes.overshoot=4"),
        ("crosshatch", "marks.spacing=6.5"),
        ("hidden-line", "models.lines.hidden=none"),
        ("sketch", "strokes.passes=2"),
        ("watercolor", "paper.grain=0"),
    ] {
        let picture = showcase(preset).set(damage).picture();
        assert!(mismatch(preset, &picture).is_some(), "{picture} passes for {preset}");
    }
}

/// llvmpipe then generates the code that it would for a processor with no AVX.
#[test]
#[ignore = "slow"]
fn the_rounding_of_an_older_processor_is_no_mismatch() {
    for preset in styled_presets() {
        let app = showcase(&preset).variable("GALLIUM_OVERRIDE_CPU_CAPS", "sse2");
        let picture = app.variable("LP_NATIVE_VECTOR_WIDTH", "128").picture();
        assert_eq!(mismatch(&preset, &picture), None);
    }
}
