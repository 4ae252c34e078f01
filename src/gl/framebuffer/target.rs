//! What the bound framebuffers are made of.

use crate::gl::{self, Gl, Overrides, var};
use crate::math::Rect;

/// We follow this many of a framebuffer's colour buffers.
const MOST_BUFFERS: usize = 4;

/// A colour buffer, whichever framebuffer objects it is attached to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ColorBuffer {
    #[default]
    Window,
    Texture(u32),
    Renderbuffer(u32),
    /// A framebuffer object has no colour buffer here, or the driver is too old to say which.
    None,
}

/// What a framebuffer's colour buffers can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ColorKind {
    /// One buffer of colours from 0 to 1, as a screen shows them.
    #[default]
    Display,
    /// One buffer of floating-point colours, which the program has yet to tone-map.
    Float,
    /// Several buffers, as for deferred shading.
    Several,
    /// Integers, fewer than three channels, or nothing.
    Data,
}

/// The framebuffer that is drawn to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RenderTarget {
    /// Zero for the window.
    pub framebuffer: u32,
    pub buffers: [ColorBuffer; MOST_BUFFERS],
    pub kind: ColorKind,
    pub has_depths: bool,
}

/// Where a picture can be drawn over, at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Destination {
    /// The draw buffer of a framebuffer object, or of the window if the name is zero.
    Framebuffer(u32),
    Texture {
        target: u32,
        name: u32,
    },
}

impl Gl {
    /// Describes the drawn framebuffer, whose name is `framebuffer`.
    pub fn render_target(self, framebuffer: u32) -> RenderTarget {
        if framebuffer == 0 {
            return RenderTarget { has_depths: true, ..RenderTarget::default() };
        }
        let variables = [var::DRAW_BUFFER, var::DRAW_BUFFER1, var::DRAW_BUFFER2, var::DRAW_BUFFER3];
        let attachments =
            variables.map(|it| if self.is_modern() { self.get(it) } else { gl::NONE });
        let buffers = attachments.map(|it| self.attached_buffer(gl::DRAW_FRAMEBUFFER, it));
        let component = gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE;
        let kind = match buffers {
            [ColorBuffer::None, ..] => ColorKind::Data,
            _ if buffers[1..].iter().any(|&it| it != ColorBuffer::None) => ColorKind::Several,
            _ if !self.has_plain_colors() => ColorKind::Data,
            _ if self.attachment_parameter(attachments[0], component) == gl::FLOAT => {
                ColorKind::Float
            }
            _ => ColorKind::Display,
        };
        let has_depths = self.can_copy_depth(Rect::from([0, 0, 1, 1]));
        RenderTarget { framebuffer, buffers, kind, has_depths }
    }

    /// The buffer that reads and blits take their colours from.
    pub fn read_color_buffer(self) -> ColorBuffer {
        match self.get(var::READ_BUFFER) {
            gl::NONE => ColorBuffer::None,
            buffer if buffer < gl::COLOR_ATTACHMENT0 => ColorBuffer::Window,
            buffer => self.attached_buffer(gl::READ_FRAMEBUFFER, buffer),
        }
    }

    /// Where to draw so as to change the buffer that is read. `None` if its framebuffer draws elsewhere.
    pub fn read_destination(self) -> Option<Destination> {
        let (name, mut overrides) = (self.get(var::READ_FRAMEBUFFER_BINDING), Overrides::new(self));
        overrides.framebuffer(false, name);
        let is_drawn = name == 0 || self.get(var::DRAW_BUFFER) == self.get(var::READ_BUFFER);
        is_drawn.then_some(Destination::Framebuffer(name))
    }

    fn attached_buffer(self, target: u32, attachment: u32) -> ColorBuffer {
        if !self.is_modern() || attachment < gl::COLOR_ATTACHMENT0 {
            return ColorBuffer::None;
        }
        let get = |name| self.raw_attachment_parameter(target, attachment, name);
        match get(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) {
            gl::TEXTURE => ColorBuffer::Texture(get(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)),
            gl::RENDERBUFFER => {
                ColorBuffer::Renderbuffer(get(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))
            }
            _ => ColorBuffer::None,
        }
    }

    /// Runs `work` with the destination bound for drawing and reading. `None` if it is not one plain
    /// colour buffer. The context must be modern.
    pub fn drawing_to<T>(self, destination: Destination, work: impl FnOnce() -> T) -> Option<T> {
        let (mut overrides, mut own) = (Overrides::new(self), 0);
        match destination {
            Destination::Framebuffer(name) => overrides.framebuffer(false, name),
            Destination::Texture { target, name } => {
                // SAFETY: the driver writes one name.
                unsafe { self.GenFramebuffers(1, &mut own) };
                overrides.framebuffer(false, own);
                let attachment = gl::COLOR_ATTACHMENT0;
                self.FramebufferTexture2D(gl::DRAW_FRAMEBUFFER, attachment, target, name, 0);
            }
        }
        let result = self.has_plain_colors().then(|| {
            overrides.read_what_is_drawn();
            overrides.buffer(var::READ_BUFFER, self.get(var::DRAW_BUFFER), Gl::ReadBuffer);
            work()
        });
        drop(overrides);
        // SAFETY: the driver reads one name, and ignores zero.
        unsafe { self.DeleteFramebuffers(1, &own) };
        result
    }
}
