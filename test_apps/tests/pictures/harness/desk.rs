//! A user's desktop for one test: an X server, a home and a folder of sockets that no other shares.

use std::cell::Cell;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use test_apps::view::SIZE;

use super::{Picture, Running, build, display, run};

/// Only something that will never happen takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
/// Windows open at the top left, which leaves room for the pointer beside them.
const SCREEN: [usize; 2] = [400, SIZE as usize];

pub struct Desk {
    server: Child,
    screen_size: [usize; 2],
    display: String,
    /// Not under `target`, since the path of a socket must be short.
    pub home: PathBuf,
    pictures: PathBuf,
    pictures_saved: Cell<u32>,
}

#[track_caller]
pub fn await_that(what: &str, is_so: impl FnMut() -> bool) {
    assert!(comes_true(is_so), "waited in vain for {what}");
}

fn comes_true(mut is_so: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !is_so() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        thread::sleep(Duration::from_millis(20));
    }
    true
}

impl Desk {
    pub fn new() -> Self {
        Self::with_screen(SCREEN)
    }

    pub fn with_screen(screen_size: [usize; 2]) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        build::command_path();
        let home =
            env::temp_dir().join(format!("desk-{}-{}", process::id(), COUNT.fetch_add(1, Relaxed)));
        fs::DirBuilder::new().mode(0o700).create(&home).unwrap();
        let size = format!("{}x{}x24", screen_size[0], screen_size[1]);
        let (server, display) =
            display::start(&["-nocursor", "-screen", "0", &size, "-fbdir", home.to_str().unwrap()]);
        let test = thread::current().name().unwrap().replace("::", "/");
        let pictures = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures").join(test);
        fs::create_dir_all(&pictures).unwrap();
        Self { server, screen_size, display, home, pictures, pictures_saved: Cell::new(0) }
    }

    /// Writes a file in the home, and gives its path.
    pub fn write(&self, name: &str, text: &str) -> String {
        let path = self.home.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path.display().to_string()
    }

    pub fn configure(&self, text: &str) {
        self.write(".config/inkgl/config.toml", text);
    }

    /// The names in a folder of the home, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.home.join(folder)).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self) -> Command {
        let mut command = Command::new("timeout");
        run::isolate(&mut command).env_remove("XDG_CONFIG_HOME").env("DISPLAY", &self.display);
        // The driver's cache of shaders would start empty in each home.
        command.env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command.env("HOME", &self.home).env("XDG_RUNTIME_DIR", &self.home).current_dir(&self.home);
        command.args(["-k", "20", "-s", "KILL", "900"]);
        command
    }

    /// `inkgl run`, in another folder than that of [`Desk::ctl`].
    pub fn launch(&self, variables: &[(&str, &str)], flags: &[&str], program: &[&str]) -> Running {
        let mut command = self.command();
        command.envs(variables.iter().copied()).current_dir("/");
        command.args(["sh", "-c", "echo $$; exec \"$@\"", "sh"]).arg(build::command_path());
        Running::start(command.arg("run").args(flags).arg("--").args(program))
    }

    /// A variant of the app `live`, once it hears hotkeys.
    pub fn start(&self, variant: &str, flags: &[&str]) -> Running {
        self.start_with(&[], variant, flags)
    }

    pub fn start_with(&self, variables: &[(&str, &str)], variant: &str, flags: &[&str]) -> Running {
        let app = build::app_path("live");
        let running = self.launch(variables, flags, &[app.to_str().unwrap(), variant]);
        self.await_status(&running, &["heard\n", "hotkeys are off"]);
        running
    }

    /// Until it holds any of the phrases.
    #[track_caller]
    pub fn await_status(&self, program: &Running, phrases: &[&str]) -> String {
        let mut status = String::new();
        let is_so = comes_true(|| {
            status = self
                .try_ctl(&["--pid", &program.pid.to_string(), "status"])
                .unwrap_or_else(|it| it.1);
            phrases.iter().any(|phrase| status.contains(phrase))
        });
        assert!(is_so, "no {phrases:?} in:\n{status}\n{}", program.warnings().join("\n"));
        status
    }

    /// The output, or the exit status and the message.
    pub fn try_ctl(&self, words: &[&str]) -> Result<String, (i32, String)> {
        let output =
            self.command().arg(build::command_path()).arg("ctl").args(words).output().unwrap();
        let [out, message] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        let has_failure = message.lines().any(|it| !it.contains("the vector art leaves out"));
        assert_eq!(output.status.success(), !has_failure, "{words:?}: {message}");
        if !has_failure { Ok(out) } else { Err((output.status.code().unwrap(), message)) }
    }

    #[track_caller]
    pub fn ctl(&self, words: &[&str]) -> String {
        self.try_ctl(words).unwrap()
    }

    pub fn inkgl(&self, words: &[&str]) -> String {
        self.output(self.command().arg(build::command_path()).args(words))
    }

    /// Runs a tool in the home, with spaces between its words.
    pub fn tool(&self, words: &str) -> String {
        self.output(self.command().args(words.split(' ')))
    }

    pub fn xdotool(&self, words: &str) -> String {
        self.tool(&format!("xdotool {words}"))
    }

    fn output(&self, command: &mut Command) -> String {
        let output = command.output().unwrap();
        assert!(
            output.status.success(),
            "{command:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    /// Gives the focus to the window on top, moves it to the corner, and returns its id.
    pub fn focus(&self) -> String {
        let found = self.xdotool("mousemove 99 9 getmouselocation --shell");
        let window = found.lines().find_map(|line| line.strip_prefix("WINDOW=")).unwrap();
        self.xdotool(&format!("windowmove {window} 0 0 windowfocus --sync {window}"));
        window.into()
    }

    pub fn press(&self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
    }

    /// The server keeps its screen in an XWD file, which ends with the pixels.
    fn screen(&self) -> Picture {
        let file = fs::read(self.home.join("Xvfb_screen0")).unwrap();
        let [width, height] = self.screen_size;
        let pixels = file[file.len() - 4 * width * height..].as_chunks().0;
        let window = pixels.chunks(width).take(SIZE as usize).flat_map(|row| &row[..SIZE as usize]);
        let path = self.pictures.join(format!("screen-{}.png", self.pictures_saved.get()));
        Picture::new(path, window.map(|&[blue, green, red, _]| [red, green, blue]).collect())
    }

    /// What the user sees, once it is as wanted.
    #[track_caller]
    pub fn await_screen(&self, what: &str, is_wanted: impl Fn(&Picture) -> bool) -> Picture {
        let mut screen = self.screen();
        let is_so = comes_true(|| {
            screen = self.screen();
            is_wanted(&screen)
        });
        screen.save();
        self.pictures_saved.update(|count| count + 1);
        assert!(is_so, "{screen} does not show {what}");
        screen
    }

    /// With no label left.
    #[track_caller]
    pub fn await_picture(&self, expected: &Picture) {
        self.await_screen(&expected.to_string(), |screen| screen.is_identical(expected));
    }

    pub fn screenshot(&self, name: &str) -> Picture {
        let path = self.pictures.join(format!("{name}.png"));
        self.ctl(&["screenshot", path.to_str().unwrap()]);
        Picture::load(path)
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        // SAFETY: the id is that of our own child, which has not been waited for.
        unsafe { libc::kill(self.server.id() as i32, libc::SIGTERM) };
        let _ = self.server.wait();
        let _ = fs::remove_dir_all(&self.home);
    }
}
