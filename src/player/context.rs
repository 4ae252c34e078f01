//! One of a dump's contexts, as it is played.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::accumulation::Accumulation;
use super::played_state::{PlayedState, PlayerGroup};
use super::scale::Scale;
use super::scaling::Scaling;
use super::stand_in::StandIn;
use super::{PlayOptions, WindowSystem, assembly};
use crate::dump::{Event, Gap, ListedCall, Window};
use crate::explain::Explanation;
use crate::export::{FrameExport, LastingImages};
use crate::gl::table::{Effect, PlayedOp, Spec};
use crate::gl::{self, Capabilities, Gl, Overrides, PixelType};
use crate::pipeline::Pipeline;
use crate::record::{Command, Stream};
use crate::style::Style;

/// The window for a context that had none in the dump.
const DEFAULT_WINDOW: Window = Window { number: 0, size: [640, 480] };

pub struct PlayerContext {
    pub number: u32,
    pub group_number: u32,
    pub group: PlayerGroup,
    /// The context's window, at the size that it had in the program.
    pub window: Window,
    /// The pipeline, or `None` until the context is first entered.
    pipeline: Option<Box<Pipeline>>,
    played: PlayedState,
    /// The frame for which the pipeline was last given its style and exports.
    frame: u32,
    /// The textures that the last export read back.
    images: LastingImages,
}

impl PlayerContext {
    pub fn new(
        number: u32,
        group_number: u32,
        group: PlayerGroup,
        stand_in: Rc<RefCell<StandIn>>,
    ) -> Self {
        let played = PlayedState::new(&group, Scale::new(DEFAULT_WINDOW.size, None), stand_in);
        Self {
            number,
            group_number,
            group,
            window: DEFAULT_WINDOW,
            pipeline: None,
            played,
            frame: 0,
            images: LastingImages::default(),
        }
    }

    pub fn size(&self) -> [u32; 2] {
        self.played.scaling.window.size
    }

    pub fn set_accumulation(&mut self, exists: bool, is_linear: bool) {
        self.played.accumulation = exists.then(|| Accumulation::new(is_linear));
    }

    pub fn has_drawn_in_object(&self) -> bool {
        self.played.watch.has_drawn_in_object
    }

    /// Makes the context current, with the size and style for `frame`. The methods that draw may be
    /// called from here until [`Self::leave`]. `object_size` is the natural size of the framebuffer
    /// object that stands in for the window, if one does.
    pub fn enter(
        &mut self,
        screen: &mut impl WindowSystem,
        style: &Arc<Style>,
        frame: u32,
        options: PlayOptions,
        object_size: Option<[u32; 2]>,
    ) -> Result<(), String> {
        let scale = Scale::new(self.window.size, options.size);
        screen.make_current(self.number, Window { size: scale.size, ..self.window })?;
        let pipeline = match &mut self.pipeline {
            Some(pipeline) => pipeline,
            None => {
                // SAFETY: `WindowSystem` promises a current context after `make_current`, and `gl` is
                // used only between `enter` and `leave`.
                let gl = unsafe { Gl::assume_current() }.identified();
                self.played.scaling = Scaling::new(scale);
                self.pipeline.insert(Box::new(new_pipeline(gl, &self.group, style)?))
            }
        };
        if std::mem::replace(&mut self.frame, frame) != frame {
            // Another context of the group may have drawn a part of this frame.
            let is_begun = self.group.frame.replace(frame) == frame;
            let begun = is_begun.then(|| pipeline.group().replayer.export.take()).flatten();
            pipeline.take_export();
            pipeline.take_explanation();
            pipeline.restyle(style.clone());
            pipeline.set_hiding_hud(options.hides_hud);
            if !options.exports.is_empty() || options.hides_hud {
                pipeline.start_export(options.exports);
                if let Some(export) = &mut pipeline.group().replayer.export {
                    export.reuse_images(std::mem::take(&mut self.images));
                }
            }
            if begun.is_some() {
                pipeline.group().replayer.export = begun;
            }
            if options.explains {
                pipeline.start_explaining(scale.size);
            }
        }
        let PlayedState { scaling, framebuffers, .. } = &mut self.played;
        scaling.window = scale;
        scaling.objects = object_size.map_or(scale, |size| Scale::new(size, options.size));
        scaling.update(framebuffers, pipeline);
        Ok(())
    }

    fn work<T>(
        &mut self,
        work: impl FnOnce(&mut Pipeline, &mut PlayedState) -> T,
    ) -> Result<T, String> {
        let pipeline = self.pipeline.as_mut().ok_or("a context was used before it was made")?;
        let result = work(pipeline, &mut self.played);
        pipeline.take_failure().map_or(Ok(result), Err)
    }

    pub fn leave(&mut self) -> Result<(), String> {
        self.work(|pipeline, played| {
            pipeline.finish_picture();
            played.watch.read_back(&played.framebuffers, pipeline);
            // A context that shares objects with this one may come next.
            pipeline.gl.Flush();
        })
    }

    #[inline]
    pub fn call(&mut self, command: &Command) -> Result<(), String> {
        self.played.blank_images.note_call(command)?;
        self.work(|pipeline, played| {
            if pipeline.recorder.stream.words().len() >= Stream::CAP {
                pipeline.make_space(command.op);
            }
            if !command.family().is_per_vertex() {
                return played.call(command, pipeline);
            }
            pipeline.recorder.stream.push_command(command);
            Ok(())
        })?
    }

    /// Notes a listed call that needs no driver, and so may come before the context is entered.
    pub fn note_program(&mut self, call: &ListedCall) {
        if call.function.name.starts_with("glUseProgram") && call.arguments.len() == 2 {
            self.played.watch.has_program = call.arguments[0] != 0;
        }
    }

    /// Notes a call that is listed but not replayed, since it may still have ended a view.
    pub fn note_listed_call(&mut self, spec: &Spec, call: &ListedCall) -> Result<(), String> {
        self.work(|pipeline, PlayedState { watch, framebuffers, .. }| match spec.effect {
            Effect::ReadsPixels => {
                // The size of a read is not needed, since a picture that was only probed is never shown.
                pipeline.before_reading_pixels(Some([i32::MAX; 2]));
                let side = |at| call.values().nth(at).map_or(0, |it| (it as i32).max(0) as u64);
                watch.note_read(side(2) * side(3), framebuffers, pipeline);
            }
            Effect::Attaches | Effect::EndsView | Effect::Blits | Effect::Discards => {
                pipeline.finish_picture()
            }
            _ if spec.name.starts_with("glDraw") || spec.name.starts_with("glMultiDraw") => {
                watch.note_listed_draw(framebuffers.draw)
            }
            _ => {}
        })
    }

    /// Plays a listed call. Returns what the replay lacks, if a call has had to be left out.
    pub fn play_listed_call(
        &mut self,
        spec: &Spec,
        call: &ListedCall,
    ) -> Result<Option<Gap>, String> {
        if spec.played.is_some_and(PlayedOp::is_for_programs) {
            return self.work(|pipeline, _| {
                (!assembly::play(spec, call, pipeline)).then_some(Gap::Shader)
            });
        }
        self.work(|pipeline, played| {
            if pipeline.latest_state().inside_begin {
                return Ok(());
            }
            // Hidden drawing goes to a framebuffer object of ours, which the call is not meant for.
            let was_hidden = played.is_hidden;
            played.hide(false, pipeline);
            let outcome = played.play_listed_call(spec, call, pipeline);
            played.hide(was_hidden, pipeline);
            outcome
        })??;
        Ok(self.played.framebuffers.has_gap.then_some(Gap::Attachment))
    }

    pub fn apply_event(&mut self, event: Event) -> Result<(), String> {
        self.work(|pipeline, played| match event {
            Event::DeleteTextures(names) => played.delete_textures(names, pipeline),
            Event::DeleteLists { first, count } => {
                // A driver would look up every name in a range of billions.
                let names = pipeline.group().objects.lists.names_in(first, count);
                if pipeline.forget_lists(first, count) {
                    names.into_iter().for_each(|name| pipeline.gl.DeleteLists(name, 1));
                }
            }
            Event::Hidden(is_hidden) => played.hide(is_hidden, pipeline),
            _ => {}
        })
    }

    pub fn end_frame(&mut self) -> Result<(Option<FrameExport>, Option<Explanation>), String> {
        let (export, explanation) = self.work(|pipeline, played| {
            pipeline.finish_frame(true);
            played.watch.read_back(&played.framebuffers, pipeline);
            pipeline.next_frame();
            (pipeline.take_export(), pipeline.take_explanation())
        })?;
        self.images = export.as_ref().map(FrameExport::lasting_images).unwrap_or_default();
        Ok((export, explanation))
    }

    /// The window's colours, from the bottom row up.
    pub fn pixels(&self) -> Option<Vec<u32>> {
        let pipeline = self.pipeline.as_ref()?;
        let [width, height] = self.size().map(|side| side as i32);
        let mut overrides = Overrides::new(pipeline.gl);
        overrides.window_framebuffer(pipeline.capabilities);
        Some(pipeline.gl.read_pixels([0, 0, width, height], PixelType::Bytes))
    }
}

fn new_pipeline(gl: Gl, group: &PlayerGroup, style: &Arc<Style>) -> Result<Pipeline, String> {
    let capabilities =
        Capabilities::read(gl).map_err(|_| "a replay needs a driver with OpenGL 2.1")?;
    if !capabilities.framebuffer_objects {
        return Err("a replay needs a driver with framebuffer objects".into());
    }
    // Our images are tightly packed. A dump may stop a replay from setting this alignment, by being
    // inside `glBegin`, and the driver must still not read past an image.
    gl.PixelStorei(gl::UNPACK_ALIGNMENT, 1);
    // This takes the name of the object that hides drawing, before the driver can give it out.
    [true, false].into_iter().for_each(|is_hidden| gl.hide_drawing(is_hidden));
    let mut pipeline = Pipeline::new(gl, capabilities, group.pipelines.clone(), style.clone());
    pipeline.limit_work();
    Ok(pipeline)
}
