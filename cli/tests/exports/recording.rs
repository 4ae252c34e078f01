//! A dump of one frame of a program, and what can be made of it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::support::picture::Picture;
use crate::support::*;

const DUMP: &str = "frame.dump";

pub struct Recording {
    folder: TempDir,
    frame: String,
}

impl Recording {
    fn empty(frame: u32) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), frame: frame.to_string() }
    }

    fn record(&self, mut launcher: Command, program: &[&str]) {
        let frames = format!("{0}-{0}", self.frame);
        launcher.args([*INKGL, "run", "--style", "off", "--frames", &frames, "--dump"]);
        succeed(launcher.arg(self.path(DUMP)).arg("--").args(program).current_dir(&self.folder));
    }

    /// Of a program that runs until it is stopped.
    pub fn new(frame: u32, program: &[&str]) -> Self {
        let (recording, mut snap) = (Self::empty(frame), isolated(script("snap")));
        snap.arg((frame + 2).to_string()).arg(recording.path("later.png"));
        recording.record(snap, program);
        recording
    }

    pub fn of_demo() -> Self {
        Self::new(2, &[*INKGL, "draw-demo"])
    }

    pub fn of_test_app(name: &str, variant: &str) -> Self {
        let (recording, mut display) = (Self::empty(1), isolated("xvfb-run"));
        display.arg("-a");
        recording.record(display, &[test_app(name).to_str().unwrap(), variant]);
        recording
    }

    /// A hall with monsters. Without the game's data, says that it is skipping.
    pub fn of_quake(flags: &[&str]) -> Option<Self> {
        let launcher =
            ["env", "SNAP_HURRY=1", "STEP=0.1", &script("programs/quake"), "-noglsl", "-novbo"];
        let no_effects = ["+gl_polyblend", "0", "+r_particles", "0"];
        has_quake().then(|| Self::new(200, &[&launcher, flags, &no_effects].concat()))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn files(&self) -> BTreeSet<PathBuf> {
        self.folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
    }

    pub fn replay(&self, style: &str, name: &str) -> Command {
        let mut replay = inkgl(&["replay", "--style", style, "--frame", &self.frame]);
        replay.arg(self.path(DUMP)).arg("--out").arg(self.path(name));
        replay
    }

    pub fn export(&self, style: &str, name: &str) -> PathBuf {
        succeed(&mut self.replay(style, name));
        self.path(name)
    }

    pub fn outlines(&self, style: &str, name: &str) -> PathBuf {
        succeed(self.replay(style, name).arg("--outlines"));
        self.path(name)
    }

    /// The frame in `ink`, without the dark and coloured fills that bare outlines lack.
    pub fn pen_lines(&self) -> Picture {
        let settings = ["--set", "marks.darks=0", "--set", "marks.spot=0"];
        succeed(self.replay("ink", "pen.png").args(settings));
        Picture::read(&self.path("pen.png"))
    }

    pub fn picture(&self, style: &str) -> Picture {
        Picture::read(&self.export(style, "picture.png"))
    }
}
