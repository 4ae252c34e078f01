//! Keeps one context's calls at the scale of the framebuffer that they draw to. The window and the
//! framebuffer objects usually have the same scale, and then none of this makes a sync point.

use super::framebuffers::Framebuffers;
use super::scale::Scale;
use crate::gl::attachment::Attachable;
use crate::gl::table::Family;
use crate::gl::{self, var};
use crate::pipeline::Pipeline;
use crate::record::Command;

pub struct Scaling {
    pub window: Scale,
    /// The scale that is wanted for framebuffer objects.
    pub objects: Scale,
    uses_objects: bool,
    /// The scale of the driver's viewport, scissor box and widths.
    current: Scale,
    /// The scale of the framebuffer that is read.
    source: Scale,
    /// The current scale at each `glPushAttrib`.
    pushed: Vec<Scale>,
}

impl Scaling {
    /// For a new context, whose window has this scale.
    pub fn new(window: Scale) -> Self {
        let current = window.of_new_context();
        Self {
            window,
            objects: window,
            uses_objects: false,
            current,
            source: window,
            pushed: Vec::new(),
        }
    }

    /// Applies a new [`Self::window`] or [`Self::objects`]. No command may be pending.
    pub fn update(&mut self, framebuffers: &Framebuffers, pipeline: &mut Pipeline) {
        // A context with no objects of its own leaves their scale to the others of its group.
        if self.uses_objects && pipeline.can_use_driver() {
            framebuffers.attachments.borrow_mut().rescale(pipeline.gl, self.objects);
        }
        self.source = framebuffers.scale_of(framebuffers.read, self.window);
        self.current.change(framebuffers.scale_of(framebuffers.draw, self.window), pipeline);
    }

    /// Call this before each call for framebuffer objects.
    pub fn start_using_objects(&mut self, framebuffers: &Framebuffers, pipeline: &mut Pipeline) {
        if !std::mem::replace(&mut self.uses_objects, true) {
            pipeline.sync();
            self.update(framebuffers, pipeline);
        }
    }

    /// Takes the scales of the framebuffers that are bound now.
    pub fn follow(&mut self, framebuffers: &Framebuffers, pipeline: &mut Pipeline) {
        self.source = framebuffers.scale_of(framebuffers.read, self.window);
        self.change(framebuffers.scale_of(framebuffers.draw, self.window), pipeline);
    }

    fn change(&mut self, new: Scale, pipeline: &mut Pipeline) {
        if !self.current.has_factor_of(new) {
            pipeline.sync();
            if pipeline.can_use_driver() {
                self.current.change(new, pipeline);
            }
        }
    }

    /// Records a command at the current scale. `is_in_list` says that a display list is being compiled.
    pub fn record(
        &mut self,
        command: &Command,
        is_in_list: bool,
        framebuffers: &Framebuffers,
        pipeline: &mut Pipeline,
    ) {
        use Family::*;
        match command.family() {
            _ if is_in_list => self.rewrite(command, pipeline),
            PushAttrib => {
                let has_room = self.pushed.len() < pipeline.capabilities.attribute_stack_depth;
                self.pushed.extend(has_room.then_some(self.current));
                self.rewrite(command, pipeline);
            }
            // What is popped has the scale that it was pushed under, so all else takes that for a moment.
            PopAttrib => {
                let current = self.current;
                let pushed = self.pushed.pop().unwrap_or(current);
                self.change(pushed, pipeline);
                self.rewrite(command, pipeline);
                self.change(current, pipeline);
            }
            TexImage2D | TexSubImage2D | CopyTexImage2D | CopyTexSubImage2D
                if self.uses_objects && command.first() == gl::TEXTURE_2D =>
            {
                self.write_texture(command, framebuffers, pipeline)
            }
            _ => self.rewrite(command, pipeline),
        }
    }

    #[inline]
    fn rewrite(&self, command: &Command, pipeline: &mut Pipeline) {
        if !self.current.rewrite(&self.source, command, pipeline) {
            pipeline.recorder.stream.push_command(command);
        }
    }

    /// Records a write to the 2D texture, which has its natural size meanwhile if it is attached.
    fn write_texture(
        &mut self,
        command: &Command,
        framebuffers: &Framebuffers,
        pipeline: &mut Pipeline,
    ) {
        let (gl, attachments) = (pipeline.gl, &framebuffers.attachments);
        let mut may_be_attached = || {
            let texturing = &pipeline.latest_state().settings.texturing;
            let unit = texturing.units.get(texturing.active);
            unit.is_none_or(|unit| attachments.borrow().texture(unit.bound).is_some())
        };
        if !(attachments.borrow().is_scaled() && may_be_attached() && pipeline.can_use_driver()) {
            return self.rewrite(command, pipeline);
        }
        pipeline.finish_picture();
        let bound = Attachable { target: gl::TEXTURE_2D, name: gl.get(var::TEXTURE_BINDING_2D) };
        let image = attachments.borrow().texture(bound.name).filter(|&image| image == bound);
        // A copy is read as it is recorded, and may come from this very texture.
        self.rewrite(command, pipeline);
        if let Some(image) = image {
            attachments.borrow_mut().restore(gl, image);
            pipeline.sync();
            attachments.borrow_mut().adopt(gl, image);
            self.follow(framebuffers, pipeline);
        }
    }
}
