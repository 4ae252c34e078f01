//! Sends each of a context's calls to the parts of the player that have something to do for it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use parking_lot::Mutex;

use super::accumulating_lists::AccumulatingLists;
use super::accumulation::{Accumulation, uses_accumulation};
use super::attachments::Attachments;
use super::blank_images::BlankImages;
use super::drawing_watch::DrawingWatch;
use super::framebuffers::{CallSite, Framebuffers};
use super::scale::Scale;
use super::scaling::Scaling;
use super::stand_in::StandIn;
use crate::dump::ListedCall;
use crate::gl;
use crate::gl::table::{Family, PlayedOp, Spec};
use crate::pipeline::{Pipeline, ShareGroup};
use crate::record::Command;

/// What the contexts of one share group have in common.
#[derive(Clone, Default)]
pub struct PlayerGroup {
    pub pipelines: Arc<Mutex<ShareGroup>>,
    attachments: Rc<RefCell<Attachments>>,
    lists: Rc<RefCell<AccumulatingLists>>,
    /// The frame for which the group's export was last started.
    pub frame: Rc<Cell<u32>>,
}

/// What the player knows of a context, besides its pipeline.
pub struct PlayedState {
    pub scaling: Scaling,
    pub blank_images: BlankImages,
    pub framebuffers: Framebuffers,
    pub watch: DrawingWatch,
    /// `None` if the dump says that the program's window had no such buffer.
    pub accumulation: Option<Accumulation>,
    accumulating_lists: Rc<RefCell<AccumulatingLists>>,
    /// The name and mode of the display list that is being compiled.
    list: Option<[u32; 2]>,
    pub is_hidden: bool,
}

impl PlayedState {
    pub fn new(group: &PlayerGroup, window: Scale, stand_in: Rc<RefCell<StandIn>>) -> Self {
        Self {
            scaling: Scaling::new(window),
            blank_images: BlankImages::default(),
            framebuffers: Framebuffers::new(group.attachments.clone()),
            watch: DrawingWatch::new(stand_in),
            accumulation: Some(Accumulation::default()),
            accumulating_lists: group.lists.clone(),
            list: None,
            is_hidden: false,
        }
    }

    pub fn call(&mut self, command: &Command, pipeline: &mut Pipeline) -> Result<(), String> {
        let family = command.family();
        match family {
            Family::NewList if self.list.is_none() => {
                let [name, mode] = [0, 1].map(|at| command.arguments()[at]);
                let is_valid = name != 0 && matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE);
                self.list = is_valid.then_some([name, mode]);
            }
            Family::EndList => self.list = None,
            _ => {}
        }
        let is_executed = self.list.is_none_or(|[_, mode]| mode != gl::COMPILE);
        if DrawingWatch::watches(family) && is_executed && !self.is_hidden {
            self.watch.note_command(command, self.framebuffers.draw, pipeline);
        }
        if let Some([name, _]) = self.list {
            self.accumulating_lists.borrow_mut().note_compiled(name, command);
        } else if uses_accumulation(command) {
            return self.record_unscaled(command, pipeline);
        } else if self.accumulating_lists.borrow().may_be_called_by(command) {
            // A list's commands were scaled as it was compiled.
            let lists = self.accumulating_lists.clone();
            return lists
                .borrow()
                .expand(command, pipeline, &mut |it, pipeline| self.record_unscaled(it, pipeline));
        }
        self.scaling.record(command, self.list.is_some(), &self.framebuffers, pipeline);
        Ok(())
    }

    fn record_unscaled(
        &mut self,
        command: &Command,
        pipeline: &mut Pipeline,
    ) -> Result<(), String> {
        // Only the window has an accumulation buffer.
        let is_in_window = self.framebuffers.draw == 0 && !self.is_hidden;
        if is_in_window
            && uses_accumulation(command)
            && let Some(accumulation) = &mut self.accumulation
        {
            return accumulation.play(command, self.scaling.window.size, pipeline);
        }
        pipeline.recorder.stream.push_command(command);
        Ok(())
    }

    pub fn play_listed_call(
        &mut self,
        spec: &Spec,
        call: &ListedCall,
        pipeline: &mut Pipeline,
    ) -> Result<(), String> {
        let Self { scaling, blank_images, framebuffers, watch, .. } = self;
        let op = spec.played;
        if matches!(op, Some(PlayedOp::DeleteFramebuffers | PlayedOp::DeleteRenderbuffers)) {
            watch.read_back(framebuffers, pipeline);
        }
        scaling.start_using_objects(framebuffers, pipeline);
        framebuffers.play(
            spec,
            call,
            CallSite { pipeline, blank_images, window_scale: scaling.window },
        )?;
        match op {
            Some(PlayedOp::DeleteFramebuffers) => watch.forget_deleted(framebuffers),
            Some(PlayedOp::BlitFramebuffer) => watch.note_blit(framebuffers),
            _ => {}
        }
        scaling.follow(framebuffers, pipeline);
        Ok(())
    }

    pub fn hide(&mut self, is_hidden: bool, pipeline: &mut Pipeline) {
        if std::mem::replace(&mut self.is_hidden, is_hidden) != is_hidden {
            pipeline.hide_drawing(is_hidden);
            if !is_hidden {
                self.framebuffers.rebind(pipeline.gl);
            }
        }
    }

    pub fn delete_textures(&mut self, names: &[u32], pipeline: &mut Pipeline) {
        self.blank_images.note_deletion(names, false);
        let attachments = &self.framebuffers.attachments;
        let attached: Vec<_> =
            names.iter().filter_map(|&it| attachments.borrow().texture(it)).collect();
        if !attached.is_empty() {
            self.watch.read_back(&self.framebuffers, pipeline);
        }
        if pipeline.forget_textures(names) {
            names.iter().for_each(|&name| pipeline.gl.delete_texture(name));
            attached.into_iter().for_each(|image| attachments.borrow_mut().forget(image));
        }
    }
}
