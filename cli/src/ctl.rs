//! `inkgl ctl`.

use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Error, Result, anyhow, bail};
use inkgl_core::control::client::RunningProgram;
use inkgl_core::control::{PHOTO_SCALES, Request, ScreenshotOptions, Status};
use inkgl_core::export::{EXTENSIONS, Format};
use inkgl_core::style::{self, Style};
use inkgl_core::video::{Container, VIDEO_EXTENSIONS};

use crate::exporting::Exporting;
use crate::replay::{self, print_explanation};
use crate::report::{self, BAD_USAGE, Failure};

const EXAMPLES: &str = "\
Examples:
  inkgl ctl style pencil
  inkgl ctl set silhouette.width=4 silhouette.color=navy
  inkgl ctl screenshot quake.png
  inkgl ctl screenshot poster.png --scale 4 --no-hud
  inkgl ctl record fight.mp4
  inkgl ctl record --stop
  inkgl ctl export level.glb
  inkgl ctl explain
  inkgl ctl dump fight.inkgl
  inkgl ctl dump --stop
  inkgl ctl --pid 4242 status";

/// Control a running program
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Ctl {
    /// The process to control, if more than one is drawing
    #[arg(long, value_name = "N", global = true)]
    pid: Option<u32>,
    #[command(subcommand)]
    command: CtlCommand,
}

#[derive(clap::Subcommand)]
enum CtlCommand {
    /// Switch to a preset or a style file
    Style {
        #[arg(value_name = "NAME|FILE", value_parser = clap::builder::NonEmptyStringValueParser::new())]
        name: String,
    },
    /// Change keys of the style; they outlast a switch of style
    Set {
        #[arg(value_name = "KEY=VALUE", required = true)]
        settings: Vec<String>,
    },
    /// Forget what `set` has changed
    Reset,
    /// Switch to the next style
    Next,
    /// Switch to the previous style
    Previous,
    /// Switch the style off, or on again
    Toggle,
    /// Show the original beside the styled picture, or stop doing so
    Split,
    /// Show or hide the frame rate and the count of triangles
    Stats,
    /// Save the next frame as a picture
    Screenshot {
        #[arg(value_name = "FILE.png")]
        file: PathBuf,
        /// Draw the frame again at this many times the window's size, up to 8
        #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..=*PHOTO_SCALES.end() as i64))]
        scale: u32,
        /// Leave the HUD out
        #[arg(long)]
        no_hud: bool,
        /// Leave the background out
        #[arg(long)]
        transparent: bool,
    },
    /// Save the next frame as a 3D model or as vector art
    Export {
        #[arg(value_name = "FILE.svg|pdf|glb|obj")]
        file: PathBuf,
        #[command(flatten)]
        exporting: Exporting,
    },
    /// Dump the calls from the next frame on, until `dump --stop` or the program's end
    Dump {
        #[arg(value_name = "FILE", required_unless_present = "stop")]
        file: Option<PathBuf>,
        /// End the dump, and return when its file is complete
        #[arg(long, conflicts_with = "file")]
        stop: bool,
    },
    /// Record what is on screen as a video, until `record --stop` or the program's end
    Record {
        #[arg(value_name = "FILE.mp4|webm|gif", required_unless_present = "stop")]
        file: Option<PathBuf>,
        /// End the recording, and return when its file is complete
        #[arg(long, conflicts_with = "file")]
        stop: bool,
    },
    /// Say what inkgl makes of each part of the next frame, and why
    Explain {
        /// Print JSON, with every draw
        #[arg(long)]
        json: bool,
    },
    /// Print every setting, and where it came from
    Status,
}

impl Ctl {
    pub fn perform(self) -> Result<()> {
        let is_json = matches!(self.command, CtlCommand::Explain { json: true });
        let scale = if let CtlCommand::Screenshot { scale, .. } = self.command { scale } else { 1 };
        let (request, program) = (self.command.request()?, chosen_program(self.pid)?);
        if let (Request::Screenshot(path, options), 2..) = (&request, scale) {
            return replay::save_enlarged(&program, &writable(path)?, scale, *options);
        }
        let status = program.ask(&request).map_err(Error::msg)?;
        status.warning.iter().for_each(report::say);
        match request {
            Request::Status => {
                report::print(format!("{:9} {}\n{status}", "pid", program.pid).as_bytes())
            }
            Request::Explain => print_explanation(
                &status.explanation.context("the program gave no explanation")?,
                is_json,
            ),
            Request::Style(_) | Request::Set(_) => await_driver(&program, status),
            _ => Ok(()),
        }
    }
}

impl CtlCommand {
    /// Relative paths are resolved against our working folder, not the program's.
    fn request(self) -> Result<Request> {
        let folder = env::current_dir().unwrap_or_default();
        Ok(match self {
            Self::Style { name } => {
                refuse(Style::parse(&name, "").1)?;
                Request::Style(style::anchor_name(&name, &folder))
            }
            Self::Set { settings } => {
                let settings = settings.join(",");
                refuse(Style::parse("", &settings).1)?;
                let anchored = |(key, value): (&str, _)| {
                    (key.into(), style::anchor_value(key, value, &folder))
                };
                Request::Set(style::split(&settings).map(anchored).collect())
            }
            Self::Reset => Request::Reset,
            Self::Next => Request::Next,
            Self::Previous => Request::Previous,
            Self::Toggle => Request::Toggle,
            Self::Split => Request::Split,
            Self::Stats => Request::Stats,
            Self::Screenshot { file, no_hud, transparent, .. } => {
                let is_png = file.extension().is_some_and(|it| it.eq_ignore_ascii_case("png"));
                refuse(
                    (!is_png).then(|| format!("cannot save {file:?}: the name must end in .png")),
                )?;
                Request::Screenshot(
                    absolute(&file)?,
                    ScreenshotOptions { hides_hud: no_hud, is_transparent: transparent },
                )
            }
            Self::Export { file, exporting } => {
                let problem =
                    || format!("cannot export {file:?}: the name must end in {EXTENSIONS}");
                refuse(Format::of(&file).is_none().then(problem))?;
                Request::Export(absolute(&file)?, exporting.options(Format::of(&file))?)
            }
            Self::Dump { file: Some(file), .. } => Request::Dump(absolute(&file)?),
            Self::Dump { file: None, .. } => Request::StopDump,
            Self::Record { file: Some(file), .. } => {
                let problem =
                    || format!("cannot record {file:?}: the name must end in {VIDEO_EXTENSIONS}");
                refuse(Container::of(&file).is_none().then(problem))?;
                Request::Record(writable(&file)?)
            }
            Self::Record { file: None, .. } => Request::StopRecording,
            Self::Explain { .. } => Request::Explain,
            Self::Status => Request::Status,
        })
    }
}

/// Fails with a usage error if there are any mistakes.
fn refuse(mistakes: impl IntoIterator<Item = impl ToString>) -> Result<(), Failure> {
    let messages: Vec<_> = mistakes.into_iter().map(|mistake| mistake.to_string()).collect();
    if messages.is_empty() { Ok(()) } else { Err(Failure { status: BAD_USAGE, messages }) }
}

fn absolute(file: &Path) -> Result<PathBuf> {
    path::absolute(file).with_context(|| format!("cannot tell where {file:?} is"))
}

/// For a file that is written only after some time.
fn writable(file: &Path) -> Result<PathBuf> {
    let path = absolute(file)?;
    let folder = path.parent().unwrap_or(&path);
    tempfile::tempfile_in(folder)
        .map_err(|error| anyhow!("cannot write in {folder:?}: {}", error.kind()))?;
    Ok(path)
}

/// The program with this process id, or else the only one.
pub fn chosen_program(pid: Option<u32>) -> Result<RunningProgram> {
    if let Some(pid) = pid {
        return RunningProgram::with_pid(pid).map_err(Error::msg);
    }
    match &RunningProgram::all().map_err(Error::msg)?[..] {
        [] => bail!("no program of yours is drawing through inkgl; start one with `inkgl run`"),
        [only] => Ok(only.clone()),
        several => {
            let rows = several.iter().map(|it| format!("\n  --pid {:<8} {}", it.pid, it.name()));
            let message =
                format!("several programs are running; choose one with{}", String::from_iter(rows));
            Err(Failure { status: BAD_USAGE, messages: vec![message] }.into())
        }
    }
}

/// Waits until the program has tried the new style, and reports a refusal. Only the driver can
/// check a style's own GLSL, and it does so at the next frame.
fn await_driver(program: &RunningProgram, mut status: Status) -> Result<()> {
    const POLL_INTERVAL: Duration = Duration::from_millis(50);
    const MOST_POLLS: u32 = 200;
    for _ in 0..MOST_POLLS {
        if status.is_settled {
            return status.refusal.map_or(Ok(()), |refusal| Err(Error::msg(refusal)));
        }
        thread::sleep(POLL_INTERVAL);
        status = program.status().map_err(Error::msg)?;
    }
    report::say("the program has shown no frame, so the style's GLSL has not been tried yet");
    Ok(())
}
