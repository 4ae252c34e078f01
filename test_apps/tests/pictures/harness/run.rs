//! One run of one app.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs, thread};

use test_apps::loader::helper_path;

use super::{Pen, Picture, build, display};

/// Only a hung app takes this many seconds.
const TIME_LIMIT: &str = "120";

#[derive(Default)]
pub struct App {
    name: String,
    variant: String,
    /// `None` leaves the shim out.
    style: Option<String>,
    settings: Vec<String>,
    variables: Vec<(String, String)>,
    /// Helper libraries to preload ahead of the shim, and behind it.
    ahead: Option<&'static str>,
    behind: Option<&'static str>,
    script: Option<&'static str>,
}

pub struct Run {
    pub frames: Vec<Picture>,
    pub facts: String,
    pub stderr: String,
    pub status: ExitStatus,
}

/// The app without the shim, until it is given a style.
pub fn app(name: &str, variant: &str) -> App {
    App { name: name.into(), variant: variant.into(), ..App::default() }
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

    pub fn style_file(self, file: &Path) -> Self {
        // The style's name is part of the folder that the frames go to.
        self.style("file").variable("INKGL_STYLE", file.to_str().unwrap())
    }

    /// The cartoon style, with each [`Pen`] in its own colour.
    pub fn cartoon(self) -> Self {
        self.style("cartoon").set(&Pen::ALL.map(Pen::color_setting).join(","))
    }

    pub fn set(mut self, settings: &str) -> Self {
        self.settings.push(settings.into());
        self
    }

    /// The cartoon with no tones and no simplified textures, so that it only adds ink.
    pub fn ink_only(self) -> Self {
        self.cartoon()
            .set("shadow.color=#fff,highlight.color=#fff,highlight.gain=1,texture.simplify=0")
    }

    pub fn variable(mut self, name: &str, value: &str) -> Self {
        self.variables.push((name.into(), value.into()));
        self
    }

    pub fn preload_ahead(self, helper: &'static str) -> Self {
        Self { ahead: Some(helper), ..self }
    }

    pub fn preload_behind(self, helper: &'static str) -> Self {
        Self { behind: Some(helper), ..self }
    }

    /// The script has the app's command line as its arguments, and the shim loaded too.
    pub fn started_by(self, script: &'static str) -> Self {
        Self { script: Some(script), ..self }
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
        let label = self.directory();
        let run = self.run_to_any_end();
        let (label, status, stderr) = (label.display(), run.status, &run.stderr);
        assert!(status.success(), "{label}: {status}\n{stderr}");
        assert!(!run.frames.is_empty(), "{label}: no frame was saved\n{stderr}");
        run
    }

    pub fn run_to_any_end(self) -> Run {
        let directory = self.empty_directory();
        let output = self.command().arg(&directory).output().expect("cannot run timeout");
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (facts, stderr) = (text(&output.stdout), text(&output.stderr));
        let paths = (1..).map(|number| directory.join(format!("frame-{number}.png")));
        let frames: Vec<_> = paths.take_while(|path| path.exists()).map(Picture::load).collect();
        Run { frames, facts, stderr, status: output.status }
    }

    fn command(&self) -> Command {
        let mut command = Command::new("timeout");
        isolate(&mut command).env("DISPLAY", display::name());
        command.args(["-s", "KILL", TIME_LIMIT, "env"]);
        if let Some(style) = &self.style {
            command.env("INKGL_STYLE", style).env("INKGL_SET", self.settings.join(","));
        }
        // A helper behind the shim counts its questions, or plays a driver that answers otherwise.
        command.envs(self.behind.is_none().then_some(("INKGL_CHECK_STATE", "1")));
        command.envs(self.variables.iter().cloned());
        let shim = self.style.as_ref().map(|_| build::shim_path());
        let preloads = [self.ahead.map(helper_path), shim, self.behind.map(helper_path)];
        let preloads = env::join_paths(preloads.into_iter().flatten()).unwrap();
        // Through `env`, so that `timeout` itself runs without the shim.
        command.arg(format!("LD_PRELOAD={}", preloads.display()));
        if let Some(script) = self.script {
            command.args(["bash", "-c", script, "script"]);
        }
        command.arg(build::app_path(&self.name)).arg(&self.variant);
        command
    }

    fn directory(&self) -> PathBuf {
        let test = thread::current().name().unwrap_or("test").replace("::", "/");
        let style = self.style.as_deref().unwrap_or("bare");
        let mut parts = vec![self.name.as_str(), &self.variant, style];
        // Pen colours would only make every name long.
        parts.extend(self.settings.iter().map(String::as_str).filter(|set| !set.contains('#')));
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
        parts.extend(self.ahead.into_iter().chain(self.behind));
        root.join(test).join(parts.join("-"))
    }

    fn empty_directory(&self) -> PathBuf {
        let directory = self.directory();
        if directory.exists() {
            fs::remove_dir_all(&directory).unwrap();
        }
        fs::create_dir_all(&directory).unwrap();
        directory
    }
}

/// Keeps the developer's own variables and config file away.
pub(super) fn isolate(command: &mut Command) -> &mut Command {
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("INKGL_"))
    {
        command.env_remove(name);
    }
    command.env("XDG_CONFIG_HOME", "/nonexistent").env("LIBGL_ALWAYS_SOFTWARE", "1")
}

impl Run {
    /// A count from the helper `meter`. Its frames are numbered from one.
    pub fn metered(&self, what: &str, frame: u32) -> u32 {
        self.fact(&format!("{what} in frame {frame}")).parse().unwrap()
    }

    /// The shim's lines on standard error. The driver may print its own.
    pub fn warnings(&self) -> Vec<&str> {
        let is_ours = |line: &&str| line.contains("inkgl") || line.contains("panicked");
        self.stderr.lines().filter(is_ours).collect()
    }

    /// The shim's one line, which must be there.
    #[track_caller]
    pub fn only_warning(&self) -> &str {
        let [warning] = self.warnings()[..] else { panic!("not one warning:\n{}", self.stderr) };
        assert!(warning.starts_with("inkgl:"), "{warning}");
        warning
    }

    pub fn fact(&self, name: &str) -> &str {
        let value = self.facts.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "));
        value.unwrap_or_else(|| panic!("no fact `{name}` in:\n{}{}", self.facts, self.stderr))
    }

    /// There are as many frames, and they are identical from this index on.
    #[track_caller]
    pub fn assert_same_frames_from(&self, first: usize, expected: &Run) {
        assert_eq!(self.frames.len(), expected.frames.len(), "{}: frames", self.frames[0]);
        assert!(first < self.frames.len(), "{}: no frame to compare", self.frames[0]);
        for (found, expected) in self.frames.iter().zip(&expected.frames).skip(first) {
            found.assert_identical(expected);
        }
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
