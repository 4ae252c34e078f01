//! `inkgl replay`. It always draws off the screen; a window only shows the pictures.

mod explain;
mod files;
mod memory;
mod merge;
mod output;
mod photo;
mod picture;
mod playback;
mod screen;
mod textures;
mod window;

use std::path::Path;

use anyhow::Result;
use inkgl_core::dump::Frames;
use inkgl_core::export::ExportOptions;
use inkgl_core::style::Style;

use crate::exporting::Exporting;
use crate::progress::Progress;
use crate::source::{Selection, Source};
use crate::styling::Styling;
pub use explain::{Explain, print_explanation};
pub use output::Output;
pub use photo::save_enlarged;
use picture::Tile;
pub use picture::parse_size;

/// Draw a dump again, in any style: in a window, or as pictures, a video, a model or line art
#[derive(clap::Args)]
#[command(after_help = "\
In a window, Space pauses, the right arrow steps, and Esc or q quits.

Examples:
  inkgl replay quake.inkgl --style pencil
  inkgl replay quake.inkgl --frame 150 --size 1920x1440 --out poster.png
  inkgl replay quake.inkgl --frames 100-200 --out frame-%04d.png
  inkgl replay quake.inkgl --style blueprint --out quake.mp4
  inkgl replay quake.inkgl --frame 150 --out room.glb
  inkgl replay quake.inkgl --frames 100-900 --merge --no-baked-light --out level.glb
  inkgl replay quake.inkgl --textures textures/
  inkgl replay quake.inkgl --frame 150 --style crosshatch --page A4 --out plot.svg
  inkgl replay - --size 2560x1920 --tile 2x2:3")]
pub struct Replay {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    styling: Styling,
    #[command(flatten)]
    selection: Selection,
    /// The size of the whole picture. One of another shape than the program's window gets black bars
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Show one part of the picture. Parts count from 0, along each row from the top left
    #[arg(long, value_name = "COLSxROWS:INDEX")]
    tile: Option<Tile>,
    /// Write a .png, .mp4, .webm, .gif, .svg, .pdf, .glb or .obj file, with no display.
    /// A name with %d or %04d gives a
    /// file for each frame; any other but a video gets the last frame
    #[arg(long, value_name = "FILE")]
    out: Option<Output>,
    /// Give each frame of a video the same length [default: as long as the program showed it]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1000))]
    fps: Option<u32>,
    /// Leave the HUD out
    #[arg(long)]
    no_hud: bool,
    /// Join what all the frames saw into one .glb or .obj, without the things that moved
    #[arg(long, requires = "out")]
    merge: bool,
    #[command(flatten)]
    exporting: Exporting,
}

/// What a replay draws, whether to a window or to files.
struct Job {
    source: Source,
    style: Style,
    frames: Option<Frames>,
    size: Option<[u32; 2]>,
    tile: Option<Tile>,
    hides_hud: bool,
}

impl Job {
    /// For output that no style affects, where painting would only take time.
    fn unstyled(self) -> Self {
        Self { style: Style::parse("original", "").0, ..self }
    }

    /// Knowing which frame is the last saves styling all the earlier frames. A pipe cannot tell.
    fn default_to_last_frame(&mut self) -> Result<()> {
        if self.frames.is_none() && self.source.is_named_file() {
            let (mut reader, progress) =
                (self.source.open()?, Progress::start("looking for the last frame"));
            self.frames = reader.last_frame().map(Frames::only);
            drop(progress);
            self.frames.inspect(|_| self.source.warn_if_cut_off(&reader));
        }
        Ok(())
    }
}

impl Replay {
    pub fn perform(self) -> Result<()> {
        let Self { source, styling, selection, size, tile, out, fps, no_hud, merge, exporting } =
            self;
        let options = match &out {
            Some(output) => output.options(&exporting)?,
            None => exporting.check_without_file(true).and_then(|()| exporting.options(None))?,
        };
        let style = styling.style(&source.program())?;
        let job = Job { source, style, frames: selection.get(), size, tile, hides_hud: no_hud };
        match out {
            Some(output) if merge => merge::write(job, &output, &options),
            Some(output) => files::write(job, &output, fps, &options),
            None if options.textures.is_some() => textures::write(job, &options),
            None => window::show(job),
        }
    }
}

/// Replays a whole dump to files, at the size of the program's window.
pub fn render(
    dump: &Path,
    style: Style,
    output: &Output,
    fps: u32,
    options: &ExportOptions,
) -> Result<()> {
    let job = Job {
        source: Source::new(dump),
        style,
        frames: None,
        size: None,
        tile: None,
        hides_hud: false,
    };
    files::write(job, output, Some(fps), options)
}
