//! Watches where one context's drawing goes, and reads back the object that may stand in for the
//! window.

use std::cell::RefCell;
use std::rc::Rc;

use super::framebuffers::Framebuffers;
use super::stand_in::{ObjectPicture, StandIn};
use crate::gl::attachment::{Attachable, Attached};
use crate::gl::table::Family;
use crate::gl::{self, Gl, Overrides, PixelType, var};
use crate::pipeline::Pipeline;
use crate::record::Command;

/// Only this many of the objects that were drawn in are remembered.
const MOST_DRAWN: usize = 8;

pub struct DrawingWatch {
    stand_in: Rc<RefCell<StandIn>>,
    /// The objects that have had fixed-function drawing, by the driver's names, with the latest last.
    drawn: Vec<u32>,
    /// One has been drawn in since a picture was last read back.
    has_new_picture: bool,
    pub has_drawn_in_object: bool,
    /// The program's own shaders are in use.
    pub has_program: bool,
}

impl DrawingWatch {
    pub fn new(stand_in: Rc<RefCell<StandIn>>) -> Self {
        Self {
            stand_in,
            drawn: Vec::new(),
            has_new_picture: false,
            has_drawn_in_object: false,
            has_program: false,
        }
    }

    /// Whether [`Self::note_command`] needs to see commands of this family.
    #[inline]
    pub fn watches(family: Family) -> bool {
        use Family::*;
        family.draws()
            && !matches!(family, Vertex | End | EvalCoord | EvalPoint | RasterPos | WindowPos)
    }

    /// Notes a command that draws to `target`, which is zero for the window.
    pub fn note_command(&mut self, command: &Command, target: u32, pipeline: &mut Pipeline) {
        let stand_in = self.stand_in.clone();
        let StandIn { frame, is_restoring, .. } = &mut *stand_in.borrow_mut();
        let mut is_scene = || pipeline.latest_state().settings.enables.has(gl::DEPTH_TEST);
        match (command.family(), target) {
            _ if *is_restoring || frame.draws_window => {}
            (Family::Clear, 0) => frame.clears_window = true,
            (Family::Clear, _) => self.has_new_picture |= self.drawn.contains(&target),
            // A scene is worth showing even without its shaders.
            (_, 0) if self.has_program && !is_scene() => frame.composes_window = true,
            (_, 0) => frame.draws_window = true,
            _ if self.has_program => {}
            _ => self.note_picture_in(target),
        }
    }

    /// Notes a listed draw. Its vertices follow, unless it uses shaders.
    pub fn note_listed_draw(&mut self, target: u32) {
        self.stand_in.borrow_mut().frame.composes_window |= target == 0;
    }

    pub fn note_blit(&mut self, Framebuffers { read, draw, .. }: &Framebuffers) {
        if *draw == 0 {
            self.stand_in.borrow_mut().frame.draws_window = true;
        } else if self.drawn.contains(read) {
            self.note_picture_in(*draw);
        }
    }

    /// Notes that the program reads this many colours. The driver must have had every call.
    pub fn note_read(&mut self, pixels: u64, framebuffers: &Framebuffers, pipeline: &mut Pipeline) {
        if !self.drawn.contains(&framebuffers.read) || !pipeline.can_use_driver() {
            return;
        }
        let found = color_image(pipeline.gl, framebuffers.read, framebuffers);
        // A small read is for picking.
        if found
            .is_some_and(|(_, [width, height])| 2 * pixels >= u64::from(width) * u64::from(height))
        {
            self.stand_in.borrow_mut().frame.reads_object = true;
            self.note_picture_in(framebuffers.read);
            self.read_back(framebuffers, pipeline);
        }
    }

    fn note_picture_in(&mut self, target: u32) {
        (self.has_new_picture, self.has_drawn_in_object) = (true, true);
        if self.drawn.last() != Some(&target) {
            self.drawn.retain(|&name| name != target);
            self.drawn.push(target);
            self.drawn.drain(..self.drawn.len().saturating_sub(MOST_DRAWN));
        }
    }

    /// Call this after framebuffer objects have been deleted.
    pub fn forget_deleted(&mut self, framebuffers: &Framebuffers) {
        self.drawn.retain(|&name| framebuffers.exists(name));
    }

    /// Keeps the latest picture, if it may be shown. Call this before it may go out of reach.
    pub fn read_back(&mut self, framebuffers: &Framebuffers, pipeline: &mut Pipeline) {
        if !(self.has_new_picture && self.stand_in.borrow().is_wanted()) {
            return;
        }
        pipeline.finish_picture();
        if !pipeline.can_use_driver() {
            return;
        }
        let gl = pipeline.gl;
        let picture = self.drawn.iter().rev().find_map(|&name| {
            let (image, natural_size) = color_image(gl, name, framebuffers)?;
            let (size, pixels) = (image.storage(gl).size, image.read(gl, PixelType::Bytes)?);
            Some(ObjectPicture { natural_size, size, pixels })
        });
        let kept = &mut self.stand_in.borrow_mut().picture;
        (*kept, self.has_new_picture) = (picture.or(kept.take()), false);
    }
}

/// The image that an object's colours are drawn to, and its natural size.
fn color_image(gl: Gl, name: u32, framebuffers: &Framebuffers) -> Option<(Attachable, [u32; 2])> {
    let (attachments, mut overrides) = (framebuffers.attachments.borrow(), Overrides::new(gl));
    overrides.framebuffer(false, name);
    let point = Some(gl.get(var::DRAW_BUFFER)).filter(|&it| it >= gl::COLOR_ATTACHMENT0)?;
    let image = match gl.attached(point)? {
        Attached::Renderbuffer(name) => Attachable::renderbuffer(name),
        Attached::Texture { name, .. } => attachments.texture(name)?,
    };
    Some((image, attachments.natural_size(image).unwrap_or_else(|| image.storage(gl).size)))
}
