//! Gives a frame's commands to the driver in order. On the way it hands each planned draw and each
//! injected pass to the scene's two consumers: the painter, and an export if one is being made.

#![forbid(unsafe_code)]

mod capturing;
mod crossfade;
mod direct;
mod ended_stretch;
mod explaining;
mod fading;
mod hud;
mod separating;
mod split;
mod steps;
mod stretch;
mod target_extent;
mod triangles;

use crate::explain::Tally;
use crate::export::{FrameExport, Separator};
use crate::gl::{ClientGuard, Gl};
use crate::lines::LineWorker;
use crate::os::Failure;
use crate::paint::Painter;
use crate::programmable::{Capturer, Programs};
use crate::scene::{Capture, Frame, InjectedPass};
use crate::state::Textures;
use crate::style::Style;
use capturing::Capturing;
use crossfade::Crossfade;
use ended_stretch::EndedStretch;
use split::Split;
use steps::Replay;
use target_extent::TargetExtent;

/// The state that lasts from one replay to the next. Contexts that share objects share one
/// replayer.
#[derive(Default)]
pub struct Replayer {
    pub painter: Painter,
    pub programs: Programs,
    /// The export in progress, if the frame is to be exported.
    pub export: Option<FrameExport>,
    /// The count of pixels so far, if the frame is being explained.
    pub tally: Option<Tally>,
    /// The column left of which the frame is drawn as the program sent it.
    pub split_column: Option<i32>,
    /// The stretches that wait for their pictures to be shown, the oldest first.
    held: Vec<EndedStretch>,
    extent: TargetExtent,
    line_worker: LineWorker,
    /// The number of solid triangles in the last frame, and so far in this frame.
    triangles: [u64; 2],
    /// The number of pixels in the largest view so far in this frame, while the HUD is hidden.
    largest_view: i64,
}

/// Our objects that belong to one context, since framebuffer objects are not shared.
#[derive(Default)]
pub struct ContextObjects {
    pub capturer: Capturer,
    pub separator: Separator,
    crossfade: Crossfade,
}

impl ContextObjects {
    pub fn delete(&mut self, gl: Gl) {
        self.capturer.delete_objects(gl);
        self.separator.discard(gl);
        self.crossfade.delete(gl);
    }
}

impl Replayer {
    /// `stream` holds the frame's commands. After a failure the rest of the frame is drawn as the
    /// program sent it.
    pub fn replay(
        &mut self,
        frame: &Frame,
        stream: &[u32],
        program_textures: &Textures,
        guard: &mut ClientGuard,
        ContextObjects { capturer, separator, crossfade }: &mut ContextObjects,
    ) -> Result<(), Failure> {
        let Self {
            painter,
            programs,
            export,
            tally,
            split_column,
            held,
            extent,
            line_worker,
            triangles,
            largest_view,
        } = self;
        let mut inked = Vec::new();
        if frame.style.paints() {
            painter.use_style(guard.gl, &frame.style);
            inked.extend(frame.timeline.injected.iter().filter_map(|&(_, pass)| match pass {
                InjectedPass::Ink { view, subpass } => Some((&frame.views[view], subpass)),
                _ => None,
            }));
        }
        export.iter_mut().for_each(|it| it.vector.style = Some(frame.style.clone()));
        // An export is of the whole picture.
        let split = split_column.filter(|_| export.is_none()).map(Split::at);
        line_worker.with_queue(&inked, &frame.style, |lines| {
            let (export, triangles) = (export.as_mut(), &mut triangles[1]);
            let replay = Replay {
                frame,
                stream,
                program_textures,
                guard,
                painter,
                programs,
                capturer,
                export,
                separator,
                crossfade,
                largest_view,
                clears: Default::default(),
                held,
                extent,
                metered_view: None,
                lines,
                split,
                triangles,
                earlier_lights: Default::default(),
                failure: None,
            };
            match tally {
                Some(tally) => {
                    replay.run_as_sent(tally);
                    Ok(())
                }
                None => replay.run(),
            }
        })
    }

    /// Makes and captures a draw that is not in the stream. `draw` makes it as the program sent it.
    pub fn draw_and_capture(
        &mut self,
        guard: &mut ClientGuard,
        capturer: &mut Capturer,
        program_textures: &Textures,
        style: &Style,
        capture: &Capture,
        draw: &dyn Fn(),
    ) {
        let Self { painter, programs, .. } = self;
        Capturing { painter, capturer, programs, program_textures, style }.draw(
            guard,
            capture,
            |_| draw(),
        );
    }

    pub fn triangles_in_last_frame(&self) -> u64 {
        self.triangles[0]
    }

    pub fn next_frame(&mut self) {
        (self.triangles, self.largest_view) = ([self.triangles[1], 0], 0);
        self.painter.next_frame();
    }
}
