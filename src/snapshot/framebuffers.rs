//! Renderbuffers and framebuffer objects. Their calls are not commands, so they go to a second sink.

use std::collections::BTreeSet;

use super::Snapshot;
use crate::gl::attachment::{Attachable, Attached, Storage};
use crate::gl::table::Op;
use crate::gl::*;
use crate::record::LARGEST_BYTES;

/// Takes a call with its arguments, or with its array if it has one.
type ListCall<'a> = &'a dyn Fn(Op, &[u32]);

/// The name of the object through which renderbuffers are filled. It is deleted before any of the
/// program's is made.
const FILLING: u32 = 1;

/// What the program has bound.
#[derive(Clone, Copy)]
pub struct Bindings {
    draw: u32,
    read: u32,
    renderbuffer: u32,
}

impl Bindings {
    /// `None` for a context whose framebuffer objects a snapshot cannot hold.
    pub fn read(gl: Gl) -> Option<Self> {
        (gl.is_modern() && gl.has_fixed_function()).then(|| Self {
            draw: gl.get(var::DRAW_FRAMEBUFFER_BINDING),
            read: gl.get(var::READ_FRAMEBUFFER_BINDING),
            renderbuffer: gl.get(var::RENDERBUFFER_BINDING),
        })
    }
}

impl Snapshot<'_> {
    /// Records the renderbuffers, and those of the `textures` that have several samples.
    pub fn attachables(
        &mut self,
        list: ListCall,
        renderbuffers: &BTreeSet<u32>,
        textures: &[(u32, u32)],
    ) {
        let gl = self.gl;
        for &name in renderbuffers.iter().filter(|&&name| gl.IsRenderbuffer(name) != 0) {
            let image = Attachable::renderbuffer(name);
            let storage @ Storage { format, samples, size: [width, height], .. } =
                image.storage(gl);
            list(Op::BindRenderbuffer, &[RENDERBUFFER, name]);
            if storage.pixels() > 0 {
                list(
                    Op::RenderbufferStorageMultisample,
                    &[RENDERBUFFER, samples, format, width, height],
                );
                self.contents(list, image, storage);
            }
        }
        let has_samples =
            |it: &&(u32, u32)| it.1 == TEXTURE_2D_MULTISAMPLE && gl.IsTexture(it.0) != 0;
        for &(name, target) in textures.iter().filter(has_samples) {
            let image = Attachable { target, name };
            let storage @ Storage { format, samples, size: [width, height], .. } =
                image.storage(gl);
            self.call(Op::BindTexture, [target, name]);
            self.flush();
            if storage.pixels() > 0 {
                let is_fixed = storage.has_fixed_samples.into();
                list(
                    Op::TexImage2DMultisample,
                    &[target, samples, format, width, height, is_fixed],
                );
                self.contents(list, image, storage);
            }
        }
    }

    /// Records an image's colours or depths. As with the window, a stencil buffer is left out.
    fn contents(&mut self, list: ListCall, image: Attachable, storage: Storage) {
        let pixel = match storage.buffers {
            STENCIL_BUFFER_BIT => return,
            COLOR_BUFFER_BIT if storage.red_bits > 8 => PixelType::Floats,
            COLOR_BUFFER_BIT => PixelType::Bytes,
            _ => PixelType::Depth,
        };
        let fits = storage.pixels() * 4 * pixel.words() as u64 <= LARGEST_BYTES as u64;
        let Some(words) = fits.then(|| image.read(self.gl, pixel)).flatten() else {
            self.is_incomplete = true;
            return;
        };
        let (point, Attachable { target, name }) = (storage.point(), image);
        list(Op::BindFramebuffer, &[FRAMEBUFFER, FILLING]);
        match target {
            RENDERBUFFER => list(Op::FramebufferRenderbuffer, &[FRAMEBUFFER, point, target, name]),
            _ => list(Op::FramebufferTexture2D, &[FRAMEBUFFER, point, target, name, 0]),
        }
        if point != COLOR_ATTACHMENT0 {
            self.call(Op::DrawBuffer, [NONE]);
            self.call(Op::ReadBuffer, [NONE]);
        }
        self.pixels(storage.size, pixel, &words);
        list(Op::DeleteFramebuffers, &[FILLING]);
    }

    /// Records the framebuffer objects, and then the bindings. This comes last, since the other
    /// calls are for the window. Returns false if an attachment is left out.
    pub fn framebuffers(
        &mut self,
        list: ListCall,
        names: &BTreeSet<u32>,
        textures: &[(u32, u32)],
        bindings: Bindings,
    ) -> bool {
        let (gl, mut is_whole) = (self.gl, true);
        for &name in names.iter().filter(|&&name| gl.IsFramebuffer(name) != 0) {
            let mut overrides = Overrides::new(gl);
            overrides.framebuffer(false, name);
            overrides.framebuffer(true, name);
            list(Op::BindFramebuffer, &[FRAMEBUFFER, name]);
            for point in (COLOR_ATTACHMENT0..=COLOR_ATTACHMENT7)
                .chain([DEPTH_ATTACHMENT, STENCIL_ATTACHMENT])
            {
                is_whole &= gl.attached(point).is_none_or(|it| attach(list, point, it, textures));
            }
            list(Op::DrawBuffers, &gl.draw_buffers());
            self.set(Op::ReadBuffer, &[], var::READ_BUFFER, 1);
            self.flush();
        }
        if !names.is_empty() {
            list(Op::BindFramebuffer, &[DRAW_FRAMEBUFFER, bindings.draw]);
            list(Op::BindFramebuffer, &[READ_FRAMEBUFFER, bindings.read]);
        }
        if bindings.renderbuffer != 0 {
            list(Op::BindRenderbuffer, &[RENDERBUFFER, bindings.renderbuffer]);
        }
        is_whole
    }
}

/// Returns false for a texture that the snapshot lacks.
fn attach(list: ListCall, point: u32, attached: Attached, textures: &[(u32, u32)]) -> bool {
    let (name, level, face, layer) = match attached {
        Attached::Texture { name, level, face, layer } => (name, level, face, layer),
        Attached::Renderbuffer(name) => {
            list(Op::FramebufferRenderbuffer, &[FRAMEBUFFER, point, RENDERBUFFER, name]);
            return true;
        }
    };
    let (op, target) = match textures.iter().find(|it| it.0 == name).map_or(NONE, |it| it.1) {
        TEXTURE_1D => (Op::FramebufferTexture1D, TEXTURE_1D),
        TEXTURE_3D => (Op::FramebufferTexture3D, TEXTURE_3D),
        TEXTURE_CUBE_MAP => (Op::FramebufferTexture2D, face),
        target if Attachable::TEXTURE_TARGETS.contains(&target) => {
            (Op::FramebufferTexture2D, target)
        }
        _ => return false,
    };
    let arguments = [FRAMEBUFFER, point, target, name, level, layer];
    list(op, &arguments[..if target == TEXTURE_3D { 6 } else { 5 }]);
    true
}
