//! Makes framebuffer objects, and reads back what they are made of.

use crate::gl::{self, Gl, var};

/// What is at an attachment point.
pub enum Attached {
    Renderbuffer(u32),
    /// `face` is zero unless the texture is a cube map.
    Texture {
        name: u32,
        level: u32,
        face: u32,
        layer: u32,
    },
}

impl Gl {
    pub fn new_framebuffer(self) -> u32 {
        let mut name = 0;
        // SAFETY: the driver writes one name.
        unsafe { self.GenFramebuffers(1, &mut name) };
        name
    }

    pub fn delete_framebuffer(self, name: u32) {
        // SAFETY: the driver reads one name.
        unsafe { self.DeleteFramebuffers(1, &name) };
    }

    /// A parameter of an attachment of the object that is drawn to.
    pub(super) fn attached_parameter(self, point: u32, name: u32) -> u32 {
        let (target, mut value) = (gl::DRAW_FRAMEBUFFER, 0);
        // SAFETY: the driver writes one integer.
        unsafe { self.GetFramebufferAttachmentParameteriv(target, point, name, &mut value) };
        value as u32
    }

    /// What is attached to the object that is drawn to.
    pub fn attached(self, point: u32) -> Option<Attached> {
        use gl::*;
        let get = |name| self.attached_parameter(point, name);
        match get(FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
            RENDERBUFFER => Some(Attached::Renderbuffer(get(FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))),
            TEXTURE => Some(Attached::Texture {
                name: get(FRAMEBUFFER_ATTACHMENT_OBJECT_NAME),
                level: get(FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL),
                face: get(FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE),
                layer: get(FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER),
            }),
            _ => None,
        }
    }

    /// The first eight draw buffers, which every driver has, up to the last that is in use.
    pub fn draw_buffers(self) -> Vec<u32> {
        use var::*;
        let later = [
            DRAW_BUFFER1,
            DRAW_BUFFER2,
            DRAW_BUFFER3,
            DRAW_BUFFER4,
            DRAW_BUFFER5,
            DRAW_BUFFER6,
            DRAW_BUFFER7,
        ]
        .map(|variable| self.get(variable));
        let count = later.iter().rposition(|&buffer| buffer != gl::NONE).map_or(0, |last| last + 1);
        [&[self.get(DRAW_BUFFER)], &later[..count]].concat()
    }

    pub fn set_draw_buffers(self, buffers: &[u32]) {
        // SAFETY: the driver reads no more names of buffers than it is told of.
        unsafe { self.DrawBuffers(buffers.len() as i32, buffers.as_ptr()) };
    }

    /// Each rectangle is two opposite corners.
    pub fn blit(self, [x0, y0, x1, y1]: [i32; 4], to: [i32; 4], buffers: u32, filter: u32) {
        self.BlitFramebuffer(x0, y0, x1, y1, to[0], to[1], to[2], to[3], buffers, filter);
    }
}
