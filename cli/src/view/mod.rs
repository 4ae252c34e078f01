//! `inkgl view`: an ordinary OpenGL 1.x program, which gets its style from the shim like any other.

mod animator;
mod camera;
mod interactive;
mod model;
mod offscreen;
mod renderer;
mod side_panel;
mod viewpoint;

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::exporting::Exporting;
use crate::progress::{Progress, Step};
use crate::replay::{self, Output};
use crate::styling::Styling;
use crate::{launch, report, shim};
use animator::Animator;
use model::{Axis, Model};
use viewpoint::Viewpoint;

const DEFAULT_SIZE: [u16; 2] = [960, 720];

const NOTES: &str = "\
In the window:
  drag, arrows              turn the model
  right drag, Shift+arrows  move the light
  middle drag               pan
  wheel, + and -            zoom
  r                         reset the view and the light
  Space                     pause the animation
  p                         hide or show the panel
  Ctrl+F, Ctrl+S            find a key in the panel; save the style as a file
  Esc, q                    quit
The hotkeys of `inkgl run` work too, and so does `inkgl ctl`.

Examples:
  inkgl view bunny.obj
  inkgl view bracket.stl --style blueprint --view iso --ortho
  inkgl view knight.md2 --animation run --style pencil
  inkgl view engine.glb --style blueprint --size 2400x1800 --out poster.png
  inkgl view engine.glb --style engraving --page A4 --out plot.pdf
  inkgl view bunny.obj --style watercolor --out turn.mp4";

/// Show a 3D model in a style, and tune that style
#[derive(clap::Args)]
#[command(after_help = NOTES)]
pub struct View {
    /// An .obj, .stl, .ply, .off, .3mf, .md2, .gltf or .glb file
    model: PathBuf,
    #[command(flatten)]
    styling: Styling,
    #[command(flatten)]
    viewpoint: Viewpoint,
    /// The model's vertical axis [default: z for STL, 3MF and MD2, and otherwise y]
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    up: Option<Axis>,
    /// Play only this animation of an MD2 model, such as stand or run
    #[arg(long, value_name = "NAME")]
    animation: Option<String>,
    /// The size of the picture [default: 960x720]
    #[arg(long, value_name = "WxH", value_parser = replay::parse_size)]
    size: Option<[u32; 2]>,
    /// Write a .png, .mp4, .webm, .gif, .svg, .pdf, .glb or .obj file, with no display.
    /// A video, or a name with %d or
    /// %04d, shows the animation, or else one turn of the model
    #[arg(long, value_name = "FILE")]
    out: Option<Output>,
    #[command(flatten)]
    exporting: Exporting,
    /// This is the second start, with the shim loaded
    #[arg(long, hide = true)]
    under_shim: bool,
}

impl View {
    pub fn perform(self) -> Result<()> {
        if self.under_shim {
            return self.draw();
        }
        // A library can only be preloaded into a new process.
        let mut viewer = match self.out {
            Some(_) => launch::own_command_with(Some(&shim::path()?))?,
            None => launch::own_command()?,
        };
        viewer.args(["view", "--under-shim"]).args(env::args_os().skip(2));
        match &self.out {
            Some(output) => offscreen::record_and_replay(
                viewer,
                &self.styling,
                output,
                &output.options(&self.exporting)?,
            ),
            None => {
                self.exporting.check_without_file(false)?;
                match launch::exec_with_shim(&mut viewer, &self.styling)? {}
            }
        }
    }

    fn draw(&self) -> Result<()> {
        let progress = Progress::at_step(Step::Reading);
        let (model, warnings) = Model::read(&self.model, self.up)?;
        drop(progress);
        warnings.iter().for_each(report::say);
        let animator = Animator::new(&model, self.animation.as_deref(), self.viewpoint)?;
        let size = match self.size {
            Some([width, height]) => [width.try_into()?, height.try_into()?],
            None => DEFAULT_SIZE,
        };
        if let Some(output) = &self.out {
            return offscreen::draw(&model, animator, output, size);
        }
        let name = self.model.file_name().unwrap_or_default().display();
        interactive::show(&model, animator, &format!("{name} - inkgl view"), size)
    }
}
