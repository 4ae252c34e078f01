//! Plays one context's calls for framebuffer objects and renderbuffers. The dump's names are mapped
//! to the driver's, since the pipeline makes such objects too.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attachments::Attachments;
use super::blank_images::BlankImages;
use super::scale::Scale;
use crate::dump::ListedCall;
use crate::gl::attachment::Attachable;
use crate::gl::table::{PlayedOp, Spec};
use crate::gl::{self, Gl, var};
use crate::pipeline::Pipeline;
use crate::record::{LONGEST_SIDE, MOST_PIXELS};

/// The limit on a context's framebuffer objects, and on a share group's renderbuffers.
const MOST_OBJECTS: usize = 1 << 16;

pub struct Framebuffers {
    pub attachments: Rc<RefCell<Attachments>>,
    /// The driver's name for each of the dump's framebuffer objects.
    names: FxHashMap<u32, u32>,
    /// The driver's names of the objects that are bound, or zero for the window.
    pub draw: u32,
    pub read: u32,
    /// Storage that is past the limits has been left out.
    pub has_gap: bool,
}

/// What a call is played with.
pub struct CallSite<'a> {
    pub pipeline: &'a mut Pipeline,
    pub blank_images: &'a mut BlankImages,
    pub window_scale: Scale,
}

impl Framebuffers {
    pub fn new(attachments: Rc<RefCell<Attachments>>) -> Self {
        Self { attachments, names: FxHashMap::default(), draw: 0, read: 0, has_gap: false }
    }

    /// The scale of a framebuffer, by the driver's name.
    pub fn scale_of(&self, name: u32, window_scale: Scale) -> Scale {
        if name == 0 { window_scale } else { self.attachments.borrow().scale() }
    }

    pub fn exists(&self, name: u32) -> bool {
        self.names.values().any(|&it| it == name)
    }

    /// Binds the dump's objects again, after hidden drawing has left the window bound.
    pub fn rebind(&self, gl: Gl) {
        if (self.draw, self.read) != (0, 0) {
            gl.BindFramebuffer(gl::DRAW_FRAMEBUFFER, self.draw);
            gl.BindFramebuffer(gl::READ_FRAMEBUFFER, self.read);
        }
    }

    /// The commands so far must not end inside `glBegin`.
    pub fn play(&mut self, spec: &Spec, call: &ListedCall, site: CallSite) -> Result<(), String> {
        use PlayedOp::*;
        let Some(op) = spec.played else { return Ok(()) };
        let arguments: Vec<_> = call.values().map(|value| value as u32).collect();
        if let (BindFramebuffer, &[target, name]) = (op, &arguments[..]) {
            return self.bind(site.pipeline, target, name);
        }
        site.pipeline.before_forwarding(spec.effect);
        let gl = site.pipeline.gl;
        // Scaling an image takes calls that a display list would swallow.
        let may_scale = site.pipeline.can_use_driver();
        let attachments = self.attachments.clone();
        let note_texture = |target, name, level| {
            if name != 0 && may_scale {
                attachments.borrow_mut().note_texture(gl, target, name, level);
            }
        };
        match (op, &arguments[..], call.memory) {
            (BindRenderbuffer, &[target, name], _) => {
                let names = &mut attachments.borrow_mut().renderbuffers;
                gl.BindRenderbuffer(target, own_name(names, name, || gl.new_renderbuffer())?);
                site.blank_images.renderbuffer = name;
            }
            (DeleteFramebuffers, _, Some(names)) => self.delete_framebuffers(gl, names),
            (DeleteRenderbuffers, _, Some(names)) => {
                site.blank_images.note_deletion(names, true);
                self.delete_renderbuffers(gl, names);
            }
            (DrawBuffers, _, Some(buffers)) => gl.set_draw_buffers(buffers),
            // The program's count or pointer was wrong, so its call did nothing.
            (DeleteFramebuffers | DeleteRenderbuffers | DrawBuffers, [_, _], None) => {}
            (RenderbufferStorage, &[target, format, width, height], _) => {
                self.allocate(site, [target, 0, format, width, height, 0], gl::RENDERBUFFER)?
            }
            (RenderbufferStorageMultisample, &[target, samples, format, width, height], _) => {
                self.allocate(site, [target, samples, format, width, height, 0], gl::RENDERBUFFER)?
            }
            (TexImage2DMultisample, &[target, samples, format, width, height, fixed], _) => {
                let arguments = [target, samples, format, width, height, fixed];
                self.allocate(site, arguments, gl::TEXTURE_2D_MULTISAMPLE)?
            }
            (FramebufferRenderbuffer, &[target, point, kind, name], _) => {
                let own = attachments.borrow().renderbuffers.get(&name).copied();
                if let Some(own) = own.or((name == 0).then_some(0)) {
                    gl.FramebufferRenderbuffer(target, point, kind, own);
                }
            }
            (FramebufferTexture, &[target, point, name, level], _) => {
                let known = site.pipeline.group().objects.textures.names();
                let kind = known.iter().find(|it| it.0 == name).map_or(gl::TEXTURE_2D, |it| it.1);
                note_texture(kind, name, level);
                gl.FramebufferTexture(target, point, name, level as i32);
            }
            (FramebufferTexture1D, &[target, point, kind, name, level], _) => {
                note_texture(gl::TEXTURE_1D, name, level);
                gl.FramebufferTexture1D(target, point, kind, name, level as i32);
            }
            (FramebufferTexture2D, &[target, point, kind, name, level], _) => {
                note_texture(kind, name, level);
                gl.FramebufferTexture2D(target, point, kind, name, level as i32);
            }
            (FramebufferTexture3D, &[target, point, kind, name, level, layer], _) => {
                note_texture(gl::TEXTURE_3D, name, level);
                gl.FramebufferTexture3D(target, point, kind, name, level as i32, layer as i32);
            }
            (FramebufferTextureLayer, &[target, point, name, level, layer], _) => {
                note_texture(gl::TEXTURE_3D, name, level);
                gl.FramebufferTextureLayer(target, point, name, level as i32, layer as i32);
            }
            (BlitFramebuffer, &[ref corners @ .., buffers, filter], _) if corners.len() == 8 => {
                let scaled = |name, first: usize| {
                    let corners = std::array::from_fn(|at| corners[first + at] as i32);
                    self.scale_of(name, site.window_scale).corners(corners)
                };
                let is_same_size = sides(&corners[..4]) == sides(&corners[4..]);
                blit(
                    gl,
                    [scaled(self.read, 0), scaled(self.draw, 4)],
                    [buffers, filter],
                    is_same_size && may_scale,
                );
            }
            _ => return Err(format!("the dump is damaged: {} has the wrong arguments", spec.name)),
        }
        Ok(())
    }

    fn bind(&mut self, pipeline: &mut Pipeline, target: u32, name: u32) -> Result<(), String> {
        let both = [var::DRAW_FRAMEBUFFER_BINDING, var::READ_FRAMEBUFFER_BINDING];
        let (gl, bindings) = match target {
            gl::FRAMEBUFFER => (pipeline.gl, &both[..]),
            gl::DRAW_FRAMEBUFFER => (pipeline.gl, &both[..1]),
            gl::READ_FRAMEBUFFER => (pipeline.gl, &both[1..]),
            _ => return Ok(()),
        };
        let own = own_name(&mut self.names, name, || gl.new_framebuffer())?;
        pipeline.before_binding_framebuffer(bindings, own, target == gl::FRAMEBUFFER);
        gl.BindFramebuffer(target, own);
        self.draw = if target == gl::READ_FRAMEBUFFER { self.draw } else { own };
        self.read = if target == gl::DRAW_FRAMEBUFFER { self.read } else { own };
        Ok(())
    }

    fn delete_framebuffers(&mut self, gl: Gl, names: &[u32]) {
        for own in names.iter().filter_map(|name| self.names.remove(name)) {
            gl.delete_framebuffer(own);
            [&mut self.draw, &mut self.read]
                .into_iter()
                .filter(|it| **it == own)
                .for_each(|it| *it = 0);
        }
    }

    fn delete_renderbuffers(&mut self, gl: Gl, names: &[u32]) {
        let attachments = &mut *self.attachments.borrow_mut();
        for name in names {
            if let Some(own) = attachments.renderbuffers.remove(name) {
                attachments.forget(Attachable::renderbuffer(own));
                gl.delete_renderbuffer(own);
            }
        }
    }

    /// Takes the arguments of `glTexImage2DMultisample`. `kind` is the one target that is accepted.
    fn allocate(&mut self, site: CallSite, arguments: [u32; 6], kind: u32) -> Result<(), String> {
        let (gl, [target, _, format, ..]) = (site.pipeline.gl, arguments);
        let [_, samples, _, width, height, has_fixed_samples] = arguments.map(|it| it as i32);
        if target != kind || samples.min(width).min(height) < 0 {
            return Ok(());
        }
        let pixels = width as u64 * height as u64;
        if width.max(height) as u32 > LONGEST_SIDE || pixels > MOST_PIXELS {
            self.has_gap = true;
            return Ok(());
        }
        // The program's driver may have had more samples than this one.
        let samples = samples.min(gl.get(var::MAX_SAMPLES) as i32);
        site.blank_images.note_storage(target, pixels * samples.max(1) as u64)?;
        let is_texture = target != gl::RENDERBUFFER;
        let binding = if is_texture {
            var::TEXTURE_BINDING_2D_MULTISAMPLE
        } else {
            var::RENDERBUFFER_BINDING
        };
        let image = Attachable { target, name: gl.get(binding) };
        let mut attachments = (image.name != 0 && site.pipeline.can_use_driver())
            .then(|| self.attachments.borrow_mut());
        attachments.iter_mut().for_each(|it| it.restore(gl, image));
        match is_texture {
            true => gl.TexImage2DMultisample(
                target,
                samples,
                format,
                width,
                height,
                has_fixed_samples as u8,
            ),
            false => gl.RenderbufferStorageMultisample(target, samples, format, width, height),
        }
        attachments.iter_mut().for_each(|it| it.adopt(gl, image));
        Ok(())
    }
}

/// The driver's name for one of the dump's, which is made at its first use.
fn own_name(
    names: &mut FxHashMap<u32, u32>,
    name: u32,
    new: impl FnOnce() -> u32,
) -> Result<u32, String> {
    match name {
        0 => Ok(0),
        _ if names.len() >= MOST_OBJECTS && !names.contains_key(&name) => Err(format!(
            "the dump is past the limit of {MOST_OBJECTS} framebuffer objects or renderbuffers"
        )),
        _ => Ok(*names.entry(name).or_insert_with(new)),
    }
}

fn sides(corners: &[u32]) -> [u32; 2] {
    [0, 1].map(|axis| (corners[axis] as i32).abs_diff(corners[axis + 2] as i32))
}

/// `was_same_size` says that the rectangles had one size before they were scaled.
fn blit(gl: Gl, [from, to]: [[i32; 4]; 2], [buffers, filter]: [u32; 2], was_same_size: bool) {
    let [source, destination] = [from, to].map(|corners| sides(&corners.map(|it| it as u32)));
    let fits = source.iter().all(|&side| side <= LONGEST_SIDE);
    if was_same_size && source != destination && fits && gl.reads_samples() {
        if buffers & gl::COLOR_BUFFER_BIT != 0 {
            gl.resolve_and_stretch(from, to);
        }
    } else {
        gl.blit(from, to, buffers, filter);
    }
}
