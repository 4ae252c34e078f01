//! Dumps: recording them, and all that reads them but the exports.

#[path = "../desktop/mod.rs"]
mod desktop;
#[path = "../support/mod.rs"]
mod support;

mod accumulation;
mod errors;
mod faithful;
mod framebuffers;
mod inspecting;
mod recording;
mod replaying;
mod strangers;

use std::path::{Path, PathBuf};
use std::process::Command;

use support::picture::Picture;
use support::*;
use tempfile::TempDir;

/// Of `lasting_state`, from its second frame on. Every release must read it.
const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/dumps/version-1.inkgl");
/// Of the variant `never_cleared` of `offscreen`, from its second frame on.
const VERSION_2: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/dumps/version-2.inkgl");

/// A folder to work in, and a display to draw on.
struct Desk {
    folder: TempDir,
    display: (desktop::Running, String),
}

impl Desk {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), display: desktop::xvfb(&[]) }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The command, with no display. Its arguments have spaces between them.
    fn inkgl(&self, arguments: &str) -> Command {
        let mut command = inkgl(&arguments.split(' ').collect::<Vec<_>>());
        command.current_dir(self.folder.path());
        command
    }

    /// A test app under `inkgl run`. It saves its frames here.
    fn run(&self, flags: &str, name: &str, variant: &str) -> Command {
        let mut command = self.inkgl(&format!("run {flags} --"));
        command.arg(test_app(name)).args([variant, "."]).env("DISPLAY", &self.display.1);
        command
    }

    /// `$INKGL` is the command, and `$APPS` the folder of the test apps.
    fn shell(&self, script: &str) -> Command {
        let mut command = isolated("bash");
        command.args(["-o", "pipefail", "-c", script]).current_dir(self.folder.path());
        command.env("INKGL", *INKGL).env("APPS", test_app("")).env("DISPLAY", &self.display.1);
        command
    }

    fn picture(&self, name: &str) -> Picture {
        Picture::read(&self.path(name))
    }

    fn replay(&self, arguments: &str) -> Picture {
        succeed(&mut self.inkgl(&format!("replay {arguments} --out replay.png")));
        self.picture("replay.png")
    }

    /// With `a.inkgl`, which holds all four frames of `lasting_state`.
    fn with_dump() -> Self {
        let desk = Self::new();
        succeed(&mut desk.run("--style original --dump a.inkgl", "lasting_state", "ends"));
        desk
    }
}

/// The share of pixels in which a picture differs from one of twice its size.
fn difference_from_double(small: &Picture, large: &Picture) -> f64 {
    let (width, height) = (small.width, small.height);
    assert_eq!((large.width, large.height), (2 * width, 2 * height));
    let pixels = (0..width * height).map(|at| large.at(at % width * 2, at / width * 2)).collect();
    Picture { pixels, width, height }.difference(small, 24)
}

fn frames_in(dump: &Path) -> Vec<u64> {
    let output = inkgl(&["stats", "--json"]).arg(dump).output().unwrap();
    let stats: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let frames = stats["frames"].as_array().into_iter().flatten();
    frames.map(|frame| frame["frame"].as_u64().unwrap()).collect()
}
