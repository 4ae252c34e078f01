//! Replays a frame on the real driver, with styled draws in place of the program's.
#![forbid(unsafe_code)]

pub mod backdrop;
pub mod lines;
mod paper;
pub mod surface;
pub mod textures;

use crate::export::FrameExport;
use crate::gl::Gl;
use crate::lines::LineWorker;
use lines::ImageEdgePainter;
use surface::StaticDraws;

/// Why painting cannot go on.
pub type Failure = String;

/// Our GL objects and scratch memory. Contexts that share objects share one.
#[derive(Default)]
pub struct Painter {
    /// Set for a frame that is to be exported.
    pub capture: Option<FrameExport>,
    /// The column left of which the frame is drawn as the program sent it.
    pub split: Option<i32>,
    /// Triangles of surfaces in the last frame, and so far in this one.
    pub triangles: [u64; 2],
    pub surface: surface::SurfacePainter,
    pub static_draws: StaticDraws,
    pub lines: lines::LinePainter,
    pub drafter: LineWorker,
    pub image_edges: ImageEdgePainter,
    pub paper: paper::PaperPainter,
    pub textures: textures::TextureCache,
}

impl Painter {
    pub fn owns_texture(&self, name: u32) -> bool {
        self.textures.owns(name)
    }

    /// The program is about to use or delete a texture name, which may be one of ours.
    pub fn yield_texture(&mut self, gl: Gl, name: u32) {
        self.textures.yield_name(gl, name);
    }

    pub fn owns_buffer(&self, name: u32) -> bool {
        self.static_draws.vertex_cache.owns(name)
    }

    pub fn yield_buffer(&mut self, gl: Gl, name: u32) {
        if self.owns_buffer(name) {
            self.static_draws.vertex_cache.delete(gl);
        }
    }

    /// For when we no longer see which names the program claims.
    pub fn yield_all(&mut self, gl: Gl) {
        self.textures.delete_all(gl);
        self.static_draws.vertex_cache.delete(gl);
    }

    /// Lets go of all that was made from the style. Call it between frames.
    pub fn restyle(&mut self, gl: Gl) {
        std::mem::take(&mut self.surface).delete_shaders(gl);
        self.static_draws.vertex_cache.clear();
        self.paper.restyle();
        self.textures.restyle();
    }

    pub fn triangles_in_last_frame(&self) -> u64 {
        self.triangles[0]
    }

    pub fn next_frame(&mut self) {
        self.triangles = [self.triangles[1], 0];
        self.textures.next_frame();
        self.static_draws.next_frame();
    }
}
