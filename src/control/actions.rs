//! What hotkeys and clients ask for.

use std::path::{Path, PathBuf};

use super::mailbox::{self, FrameRequest, ScreenshotOptions};
use super::saving::{self, ReservedFiles, Scene, Screenshot};
use super::session::{self, Session};
use super::{clip, command};
use crate::dump;
use crate::export::{ExportOptions, Format};
use crate::host::action::Action;
use crate::host::assignment::Source;
use crate::host::keys::Chord;

/// The hotkey for photos enlarges the window's picture until it is about this wide, by these factors at most.
const PHOTO_WIDTH: usize = 3840;
pub const PHOTO_SCALES: std::ops::RangeInclusive<usize> = 1..=8;

/// A request from a hotkey or a client. Its paths must be absolute.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Status,
    /// The status, with an explanation of the next frame.
    Explain,
    Style(String),
    Set(Vec<(String, String)>),
    /// Forgets what `Set` has set.
    Reset,
    Next,
    Previous,
    Toggle,
    Split,
    Stats,
    Screenshot(PathBuf, ScreenshotOptions),
    Export(PathBuf, ExportOptions),
    Dump(PathBuf),
    StopDump,
    /// Dumps the next frame alone, with no label.
    DumpFrame(PathBuf),
    /// Saves the textures of the next frame in a folder, with no label.
    Textures(PathBuf),
    Record(PathBuf),
    StopRecording,
    /// Sliders are about to change the style, which must then need no new shaders.
    Tune,
}

/// Carries out a request. One that saves a file returns when the file is complete; the others do
/// not wait for a frame. Returns a warning for whoever asked, if there is one.
pub fn perform(request: &Request, source: Source) -> Result<Option<String>, String> {
    let restyle = |change: &dyn Fn(&mut Session) -> Result<(), String>| {
        session::with(|session| {
            change(session)
                .map(|()| session.screen.announce_style("", &session.setup, session.is_on))
        })
    };
    match request {
        Request::Status | Request::Explain => {}
        Request::Style(name) => restyle(&|session| session.choose(name, source.clone()))?,
        Request::Next => restyle(&|session| session.step(true, source.clone()))?,
        Request::Previous => restyle(&|session| session.step(false, source.clone()))?,
        Request::Toggle => restyle(&|session| session.toggle(source.clone()))?,
        // `Set` and `Reset` show no label, which would hide what a slider is doing.
        Request::Set(settings) => session::with(|session| session.set(settings))?,
        Request::Reset => session::with(Session::reset)?,
        Request::Split => session::with(|Session { screen, .. }| {
            screen.is_split ^= true;
            screen.say(&switched("Split view", screen.is_split), "");
        }),
        Request::Stats => session::with(|Session { screen, .. }| {
            screen.toggle_stats();
            screen.say(&switched("Frame rate", screen.has_stats()), "");
        }),
        Request::Screenshot(path, options) => save_screenshot(Screenshot::take(*options)?, path)?,
        Request::Export(path, options) => {
            options.check(Format::of(path))?;
            let scene = Scene::take(options.formats(Format::of(path)))?;
            return export(&scene, std::slice::from_ref(path), options);
        }
        Request::Dump(path) => start_dump(path)?,
        Request::DumpFrame(path) => saving::dump_frame(path)?,
        Request::Textures(folder) => {
            let options = ExportOptions { textures: Some(folder.clone()), ..Default::default() };
            Scene::take(options.formats(None))?.save_textures(&options)?
        }
        Request::Record(path) => start_clip(path)?,
        Request::StopRecording => say("Clip saved", &[clip::stop()?]),
        Request::Tune => session::with(Session::start_tuning)?,
        Request::StopDump => {
            let stopped = dump::stop().ok_or("no dump is running")?;
            stopped.outcome.transpose()?;
            say(&format!("Dumped {} frames", stopped.frames), &[stopped.path]);
        }
    }
    Ok(None)
}

pub fn bound_to(chord: Chord) -> Option<Action> {
    session::with(|session| session.setup.hotkeys.action(chord))
}

/// Carries out an action whose keys have gone down while the program has the focus.
pub fn press(action: Action) {
    let request = |request| report_failure(action, perform(&request, Source::Hotkey).map(drop));
    // Saving waits for a frame or a disk, and must not hold up the next key.
    let in_background = |work: fn() -> Result<(), String>| {
        super::spawn("inkgl-save", move || report_failure(action, work()));
    };
    match action {
        Action::Next => request(Request::Next),
        Action::Previous => request(Request::Previous),
        Action::Toggle => request(Request::Toggle),
        Action::Split => request(Request::Split),
        Action::Stats => request(Request::Stats),
        Action::Screenshot => in_background(|| {
            let screenshot = Screenshot::take(Default::default())?;
            ReservedFiles::fill(&["png"], |paths| save_screenshot(screenshot, &paths[0]))
        }),
        Action::Photo => {
            in_background(|| ReservedFiles::fill(&["png"], |paths| save_photo(&paths[0])))
        }
        Action::Record if clip::running().is_some() => {
            in_background(|| perform(&Request::StopRecording, Source::Hotkey).map(drop))
        }
        Action::Record => in_background(|| {
            let container = session::with(|session| session.setup.clips);
            ReservedFiles::fill(&[container.extension()], |paths| start_clip(&paths[0]))
        }),
        Action::Panel => in_background(command::show_panel),
        Action::Export => in_background(|| {
            let scene = Scene::take([Format::Gltf, Format::Svg])?;
            ReservedFiles::fill(&["glb", "svg"], |paths| {
                export(&scene, paths, &Default::default()).map(drop)
            })
        }),
        Action::Dump if dump::status().is_some_and(|it| it.outcome.is_none()) => {
            in_background(|| perform(&Request::StopDump, Source::Hotkey).map(drop));
        }
        Action::Dump => {
            report_failure(action, ReservedFiles::fill(&["inkgl"], |paths| start_dump(&paths[0])))
        }
        Action::Magnifier => session::with(|Session { screen, .. }| {
            (screen.has_magnifier, screen.pointer) = (!screen.has_magnifier, None);
            screen.say(&switched("Magnifier", screen.has_magnifier), "");
        }),
        Action::Help => session::with(|session| session.screen.has_help ^= true),
    }
}

/// Whether any action has keys.
pub fn wants_keys() -> bool {
    session::with(|session| session.setup.hotkeys.bindings.iter().any(|it| it.chord.is_some()))
}

pub fn wants_pointer() -> bool {
    session::with(|session| session.screen.has_magnifier)
}

/// `position` is in pixels from the top left of the window, or `None` if the pointer is outside.
pub fn set_pointer(position: Option<[i32; 2]>) {
    session::with(|session| session.screen.pointer = position);
}

fn save_screenshot(screenshot: Screenshot, path: &Path) -> Result<(), String> {
    screenshot.write(path).inspect(|()| say("Screenshot saved", &[path.into()]))
}

fn export(
    scene: &Scene,
    paths: &[PathBuf],
    options: &ExportOptions,
) -> Result<Option<String>, String> {
    let warning =
        paths.iter().try_fold(None, |all, path| scene.write(path, options).map(|it| it.or(all)))?;
    let lines = paths.iter().map(|path| path.display().to_string()).chain(warning.clone());
    session::with(|session| {
        session.screen.say("Frame exported", &Vec::from_iter(lines).join("\n"))
    });
    Ok(warning)
}

/// Where the frame cannot be drawn again, the photo has the window's size and its label says why.
fn save_photo(path: &Path) -> Result<(), String> {
    let small = Screenshot::take(ScreenshotOptions { hides_hud: true, is_transparent: false })?;
    let scale = PHOTO_WIDTH.div_ceil(small.width()).clamp(2, *PHOTO_SCALES.end());
    let (title, reason) = match command::save_photo(path, scale) {
        Ok(()) => (format!("Photo saved, {scale} times the size"), String::new()),
        Err(reason) => {
            small.write(path).map(|()| ("Photo saved at the window's size".into(), reason))?
        }
    };
    session::with(|session| session.screen.say(&title, &format!("{}\n{reason}", path.display())));
    Ok(())
}

fn start_clip(path: &Path) -> Result<(), String> {
    saving::check_served()?;
    let queue = clip::start(path, |problem| report_failure(Action::Record, Err(problem.into())))?;
    mailbox::post_request(FrameRequest::Clip(queue));
    say("Recording", &[path.into()]);
    Ok(())
}

/// The keys of every hotkey.
pub fn bound_chords() -> Vec<Chord> {
    session::with(|session| {
        session.setup.hotkeys.bindings.iter().filter_map(|it| it.chord).collect()
    })
}

fn start_dump(path: &Path) -> Result<(), String> {
    saving::check_served()?;
    dump::start(path).inspect(|()| say("Dump started", &[path.into()]))
}

fn say(title: &str, paths: &[PathBuf]) {
    let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    session::with(|session| session.screen.say(title, &paths.join("\n")));
}

fn report_failure(action: Action, outcome: Result<(), String>) {
    if let Err(problem) = outcome {
        log!(Warn, "{problem}");
        let title = format!("{}: failed", action.description());
        session::with(|session| session.screen.show_error(&title, &problem));
    }
}

fn switched(name: &str, is_on: bool) -> String {
    format!("{name} {}", if is_on { "on" } else { "off" })
}
