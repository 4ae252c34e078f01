//! The program's framebuffer objects, and the images that are attached to them. All of this needs
//! OpenGL 3.0 or `ARB_framebuffer_object`, and leaves the bindings as they were.

mod copy;
mod framebuffer;

pub use framebuffer::Attached;

use crate::gl::{self, Gl, var};

/// A renderbuffer, or level 0 of a texture that is one flat image.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attachable {
    pub target: u32,
    pub name: u32,
}

#[derive(Clone, Copy)]
pub struct Storage {
    pub format: u32,
    pub samples: u32,
    pub has_fixed_samples: bool,
    pub size: [u32; 2],
    /// The bits of `glClear` for what the image holds.
    pub buffers: u32,
    pub red_bits: u32,
}

impl Gl {
    pub fn new_renderbuffer(self) -> u32 {
        let mut name = 0;
        // SAFETY: the driver writes one name.
        unsafe { self.GenRenderbuffers(1, &mut name) };
        name
    }

    pub fn delete_renderbuffer(self, name: u32) {
        // SAFETY: the driver reads one name.
        unsafe { self.DeleteRenderbuffers(1, &name) };
    }

    fn renderbuffer_parameter(self, name: u32) -> u32 {
        let mut value = 0;
        // SAFETY: the driver writes one integer.
        unsafe { self.GetRenderbufferParameteriv(gl::RENDERBUFFER, name, &mut value) };
        value as u32
    }
}

impl Attachable {
    pub const TEXTURE_TARGETS: [u32; 3] =
        [gl::TEXTURE_2D, gl::TEXTURE_RECTANGLE, gl::TEXTURE_2D_MULTISAMPLE];

    pub fn renderbuffer(name: u32) -> Self {
        Self { target: gl::RENDERBUFFER, name }
    }

    fn while_bound<T>(self, gl: Gl, work: impl FnOnce() -> T) -> T {
        let (binding, bind): (_, fn(Gl, u32, u32)) = match self.target {
            gl::RENDERBUFFER => (var::RENDERBUFFER_BINDING, Gl::BindRenderbuffer),
            gl::TEXTURE_RECTANGLE => (var::TEXTURE_BINDING_RECTANGLE, Gl::BindTexture),
            gl::TEXTURE_2D_MULTISAMPLE => (var::TEXTURE_BINDING_2D_MULTISAMPLE, Gl::BindTexture),
            _ => (var::TEXTURE_BINDING_2D, Gl::BindTexture),
        };
        let old = gl.get(binding);
        bind(gl, self.target, self.name);
        let result = work();
        bind(gl, self.target, old);
        result
    }

    pub fn storage(self, gl: Gl) -> Storage {
        use gl::*;
        let get = |of_renderbuffer, of_texture| match self.target {
            RENDERBUFFER => gl.renderbuffer_parameter(of_renderbuffer),
            target => gl.level_parameter(target, 0, of_texture),
        };
        let has_samples = matches!(self.target, RENDERBUFFER | TEXTURE_2D_MULTISAMPLE);
        self.while_bound(gl, || Storage {
            format: get(RENDERBUFFER_INTERNAL_FORMAT, TEXTURE_INTERNAL_FORMAT),
            samples: if has_samples { get(RENDERBUFFER_SAMPLES, TEXTURE_SAMPLES) } else { 0 },
            has_fixed_samples: self.target != TEXTURE_2D_MULTISAMPLE
                || gl.level_parameter(self.target, 0, TEXTURE_FIXED_SAMPLE_LOCATIONS) != 0,
            size: [
                get(RENDERBUFFER_WIDTH, TEXTURE_WIDTH),
                get(RENDERBUFFER_HEIGHT, TEXTURE_HEIGHT),
            ],
            buffers: match (
                get(RENDERBUFFER_DEPTH_SIZE, TEXTURE_DEPTH_SIZE),
                get(RENDERBUFFER_STENCIL_SIZE, TEXTURE_STENCIL_SIZE),
            ) {
                (0, 0) => COLOR_BUFFER_BIT,
                (_, 0) => DEPTH_BUFFER_BIT,
                (0, _) => STENCIL_BUFFER_BIT,
                _ => DEPTH_BUFFER_BIT | STENCIL_BUFFER_BIT,
            },
            red_bits: get(RENDERBUFFER_RED_SIZE, TEXTURE_RED_SIZE),
        })
    }

    /// Gives the image new storage, with undefined contents. It must not be a rectangle texture.
    fn allocate(self, gl: Gl, storage: Storage) {
        use gl::*;
        let Storage { format, has_fixed_samples, .. } = storage;
        let (samples, [width, height]) = (storage.samples as i32, storage.size.map(|it| it as i32));
        self.while_bound(gl, || match self.target {
            RENDERBUFFER => {
                gl.RenderbufferStorageMultisample(RENDERBUFFER, samples, format, width, height)
            }
            target @ TEXTURE_2D_MULTISAMPLE => gl.TexImage2DMultisample(
                target,
                samples,
                format,
                width,
                height,
                has_fixed_samples.into(),
            ),
            _ => {
                let formats = match storage.point() {
                    DEPTH_STENCIL_ATTACHMENT => [format, DEPTH_STENCIL, UNSIGNED_INT_24_8],
                    DEPTH_ATTACHMENT => [format, DEPTH_COMPONENT, UNSIGNED_INT],
                    _ => [format, RGBA, UNSIGNED_BYTE],
                };
                gl.allocate_texture(formats, [width, height]);
            }
        });
    }
}

impl Storage {
    /// The first attachment point that takes such an image.
    pub fn point(&self) -> u32 {
        match self.buffers {
            gl::COLOR_BUFFER_BIT => gl::COLOR_ATTACHMENT0,
            gl::DEPTH_BUFFER_BIT => gl::DEPTH_ATTACHMENT,
            gl::STENCIL_BUFFER_BIT => gl::STENCIL_ATTACHMENT,
            _ => gl::DEPTH_STENCIL_ATTACHMENT,
        }
    }

    pub fn pixels(&self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }
}
