//! One of a dump's contexts, as it is played.

use std::sync::Arc;

use parking_lot::Mutex;

use super::blank_textures::BlankTextures;
use super::scale::Scale;
use super::{PlayOptions, WindowSystem};
use crate::dump::{Event, Window};
use crate::explain::Explanation;
use crate::export::FrameExport;
use crate::gl::table::{Effect, Op};
use crate::gl::{self, Capabilities, Gl, Overrides, PixelType};
use crate::pipeline::{Pipeline, ShareGroup};
use crate::record::{Command, Stream};
use crate::style::Style;

/// The window for a context that had none in the dump.
const DEFAULT_WINDOW: Window = Window { number: 0, size: [640, 480] };

pub struct PlayerContext {
    pub number: u32,
    pub group: Arc<Mutex<ShareGroup>>,
    /// The context's window, at the size that it had in the program.
    pub window: Window,
    scale: Scale,
    blank_textures: BlankTextures,
    /// The pipeline, or `None` until the context is first entered.
    pipeline: Option<Box<Pipeline>>,
    /// The frame for which the pipeline was last given its style and exports.
    frame: u32,
}

impl PlayerContext {
    pub fn new(number: u32, group: Arc<Mutex<ShareGroup>>) -> Self {
        Self {
            number,
            group,
            window: DEFAULT_WINDOW,
            scale: Scale::new(DEFAULT_WINDOW.size, None),
            blank_textures: BlankTextures::default(),
            pipeline: None,
            frame: 0,
        }
    }

    pub fn size(&self) -> [u32; 2] {
        self.scale.size
    }

    /// Makes the context current, with the size and style for `frame`. The methods that draw may be
    /// called from here until [`Self::leave`].
    pub fn enter(
        &mut self,
        screen: &mut impl WindowSystem,
        style: &Arc<Style>,
        frame: u32,
        options: PlayOptions,
    ) -> Result<(), String> {
        let scale = Scale::new(self.window.size, options.size);
        screen.make_current(self.number, Window { size: scale.size, ..self.window })?;
        let pipeline = match &mut self.pipeline {
            Some(pipeline) => pipeline,
            None => {
                // SAFETY: `WindowSystem` promises a current context after `make_current`, and `gl` is
                // used only between `enter` and `leave`.
                let gl = unsafe { Gl::assume_current() }.identified();
                let capabilities = Capabilities::read(gl)
                    .map_err(|_| "a replay needs a driver with OpenGL 2.1")?;
                if !capabilities.framebuffer_objects {
                    return Err("a replay needs a driver with framebuffer objects".into());
                }
                // Our images are tightly packed. A dump may stop a replay from setting this
                // alignment, by being inside `glBegin`, and the driver must still not read past an
                // image.
                gl.PixelStorei(gl::UNPACK_ALIGNMENT, 1);
                let mut pipeline =
                    Pipeline::new(gl, capabilities, self.group.clone(), style.clone());
                pipeline.limit_work();
                self.scale = scale.of_new_context();
                self.pipeline.insert(Box::new(pipeline))
            }
        };
        if std::mem::replace(&mut self.frame, frame) != frame {
            pipeline.take_export();
            pipeline.take_explanation();
            pipeline.restyle(style.clone());
            if !options.exports.is_empty() {
                pipeline.start_export(options.exports);
            }
            if options.explains {
                pipeline.start_explaining(scale.size);
            }
        }
        self.scale.change(scale, pipeline);
        Ok(())
    }

    fn work<T>(&mut self, work: impl FnOnce(&mut Pipeline, &mut Scale) -> T) -> Result<T, String> {
        let pipeline = self.pipeline.as_mut().ok_or("a context was used before it was made")?;
        let result = work(pipeline, &mut self.scale);
        pipeline.take_failure().map_or(Ok(result), Err)
    }

    pub fn leave(&mut self) -> Result<(), String> {
        self.work(|pipeline, _| {
            pipeline.finish_picture();
            // A context that shares objects with this one may come next.
            pipeline.gl.Flush();
        })
    }

    #[inline]
    pub fn call(&mut self, command: &Command) -> Result<(), String> {
        self.blank_textures.note_call(command)?;
        self.work(|pipeline, scale| {
            if pipeline.recorder.stream.words().len() >= Stream::CAP {
                pipeline.make_space(command.op);
            }
            if !scale.rewrite(command, pipeline) {
                pipeline.recorder.stream.push_command(command);
            }
        })
    }

    /// Notes a call that is listed but not replayed, since it may still have ended a view.
    pub fn note_listed_call(&mut self, op: Op) -> Result<(), String> {
        self.work(|pipeline, _| match op.spec().effect {
            // The size of a read is not needed, since a picture that was only probed is never shown.
            Effect::ReadsPixels => pipeline.before_reading_pixels(Some([i32::MAX; 2])),
            Effect::Attaches | Effect::EndsView | Effect::Blits | Effect::Discards => {
                pipeline.finish_picture()
            }
            _ => {}
        })
    }

    pub fn apply_event(&mut self, event: Event) -> Result<(), String> {
        if let Event::DeleteTextures(names) = event {
            self.blank_textures.note_deletion(names);
        }
        self.work(|pipeline, _| match event {
            Event::DeleteTextures(names) if pipeline.forget_textures(names) => {
                names.iter().for_each(|&name| pipeline.gl.delete_texture(name))
            }
            Event::DeleteLists { first, count } => {
                // A driver would look up every name in a range of billions.
                let names = pipeline.group().objects.lists.names_in(first, count);
                if pipeline.forget_lists(first, count) {
                    names.into_iter().for_each(|name| pipeline.gl.DeleteLists(name, 1));
                }
            }
            Event::Hidden(is_hidden) => pipeline.hide_drawing(is_hidden),
            _ => {}
        })
    }

    pub fn end_frame(&mut self) -> Result<(Option<FrameExport>, Option<Explanation>), String> {
        self.work(|pipeline, _| {
            pipeline.finish_frame(true);
            pipeline.next_frame();
            (pipeline.take_export(), pipeline.take_explanation())
        })
    }

    pub fn pixels(&mut self) -> Vec<u8> {
        let Some(pipeline) = &self.pipeline else { return Vec::new() };
        let [width, height] = self.scale.size.map(|side| side as i32);
        let mut overrides = Overrides::new(pipeline.gl);
        overrides.window_framebuffer(pipeline.capabilities);
        let pixels = pipeline.gl.read_pixels([0, 0, width, height], PixelType::Bytes);
        let opaque = u32::from_ne_bytes([0, 0, 0, u8::MAX]);
        let rows = pixels.chunks_exact(width as usize).rev();
        rows.flatten().flat_map(|pixel| (pixel | opaque).to_ne_bytes()).collect()
    }
}
