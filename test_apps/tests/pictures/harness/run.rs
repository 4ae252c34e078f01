//! One run of one app.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

use super::{Pen, Picture, build, display};

/// Only a hung app takes this many seconds.
const TIME_LIMIT: &str = "120";

pub struct App {
    name: String,
    variant: String,
    /// `None` leaves the shim out.
    style: Option<String>,
    settings: Vec<String>,
}

pub struct Run {
    pub frames: Vec<Picture>,
    pub facts: String,
    pub stderr: String,
}

/// The app without the shim, until it is given a style.
pub fn app(name: &str, variant: &str) -> App {
    App { name: name.into(), variant: variant.into(), style: None, settings: Vec::new() }
}

pub fn bare(name: &str, variant: &str) -> Picture {
    app(name, variant).picture()
}

pub fn cartoon(name: &str, variant: &str) -> Picture {
    app(name, variant).cartoon().picture()
}

impl App {
    pub fn style(self, style: &str) -> Self {
        Self { style: Some(style.into()), ..self }
    }

    /// The cartoon style, with each [`Pen`] in its own colour.
    pub fn cartoon(self) -> Self {
        self.style("cartoon").set(&Pen::ALL.map(Pen::color_setting).join(","))
    }

    pub fn set(mut self, settings: &str) -> Self {
        self.settings.push(settings.into());
        self
    }

    /// The first frame.
    pub fn picture(self) -> Picture {
        self.run().frames.remove(0)
    }

    /// Asserts that the app succeeds, and that the shim says nothing.
    pub fn run(self) -> Run {
        let label = format!("{} {}", self.name, self.variant);
        let run = self.run_allowing_warnings();
        assert!(run.warnings().is_empty(), "{label} printed:\n{}", run.stderr);
        run
    }

    pub fn run_allowing_warnings(self) -> Run {
        let directory = self.empty_directory();
        let output = self.command().arg(&directory).output().expect("cannot run timeout");
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (facts, stderr) = (text(&output.stdout), text(&output.stderr));
        let paths = (1..).map(|number| directory.join(format!("frame-{number}.png")));
        let frames: Vec<_> = paths.take_while(|path| path.exists()).map(Picture::load).collect();
        let (label, status) = (directory.display(), output.status);
        assert!(status.success(), "{label}: {status}\n{stderr}");
        assert!(!frames.is_empty(), "{label}: no frame was saved\n{stderr}");
        Run { frames, facts, stderr }
    }

    fn command(&self) -> Command {
        let mut command = Command::new("timeout");
        for (name, _) in
            env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("INKGL_"))
        {
            command.env_remove(name);
        }
        command.env("DISPLAY", display::name()).env("LIBGL_ALWAYS_SOFTWARE", "1");
        command.args(["-s", "KILL", TIME_LIMIT, "env"]);
        if let Some(style) = &self.style {
            // Through `env`, so that `timeout` itself runs without the shim.
            command.arg(format!("LD_PRELOAD={}", build::shim_path().display()));
            command.env("INKGL_STYLE", style).env("INKGL_SET", self.settings.join(","));
        }
        command.arg(build::app_path(&self.name)).arg(&self.variant);
        command
    }

    fn empty_directory(&self) -> PathBuf {
        let test = thread::current().name().unwrap_or("test").replace("::", "/");
        let style = self.style.as_deref().unwrap_or("bare");
        let mut parts = vec![self.name.as_str(), &self.variant, style];
        // Pen colours would only make every name long.
        parts.extend(self.settings.iter().map(String::as_str).filter(|set| !set.contains('#')));
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
        let directory = root.join(test).join(parts.join("-"));
        if directory.exists() {
            fs::remove_dir_all(&directory).unwrap();
        }
        fs::create_dir_all(&directory).unwrap();
        directory
    }
}

impl Run {
    /// The shim's lines on standard error. The driver may print its own.
    pub fn warnings(&self) -> Vec<&str> {
        let is_ours = |line: &&str| line.contains("inkgl") || line.contains("panicked");
        self.stderr.lines().filter(is_ours).collect()
    }

    pub fn fact(&self, name: &str) -> &str {
        let value = self.facts.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_else(|| panic!("no fact `{name}` in:\n{}{}", self.facts, self.stderr))
    }

    #[track_caller]
    pub fn assert_same_facts(&self, expected: &Run) {
        let source = &self.frames[0];
        for (found, expected) in self.facts.lines().zip(expected.facts.lines()) {
            assert!(
                found == expected,
                "{source}:\n   found {found:.300}\nexpected {expected:.300}"
            );
        }
        let count = |run: &Run| run.facts.lines().count();
        assert_eq!(count(self), count(expected), "{source}: number of facts");
    }
}
