//! Fills an export from a frame's scene, as the replay reaches each draw and each subpass. This is
//! the only part of exporting that calls GL: it reads back textures and depths.

use super::FrameExport;
use super::facets::{TextureVersion, meshes};
use super::subpasses::ExportedSubpass;
use super::visible_lines::visible_segments;
use crate::gl::{self, ClientGuard, DepthReader, Gl, Overrides, var};
use crate::lines::visibility::DepthImage;
use crate::math::Rect;
use crate::picture::Image;
use crate::scene::{Draw, Subpass, View};
use crate::state::{Texture, Textures};
use crate::style::Style;

/// A viewport may reach far past the window, whose size we are not told here.
const LARGEST_WINDOW: Rect = Rect { x: 0, y: 0, width: 16384, height: 16384 };

impl FrameExport {
    /// Reads back a draw's textures. Call this just before the draw is made, since they may hold
    /// other images later.
    pub(crate) fn add_textures(&mut self, gl: Gl, draw: &Draw) {
        if self.wants_model() {
            draw.textures()
                .for_each(|texture| self.images.add(texture, true, || read(gl, texture)));
        }
    }

    /// Adds a subpass's meshes and visible lines. Call this once its surfaces are in the depth
    /// buffer.
    pub(crate) fn add_subpass(
        &mut self,
        guard: &mut ClientGuard,
        view: &View,
        subpass: usize,
        program_textures: &Textures,
        style: &Style,
    ) {
        let gl = guard.gl;
        let Subpass { raster, shared_matrices, .. } = &view.subpasses[subpass];
        let area = raster.viewport.intersect(raster.scissor.unwrap_or(LARGEST_WINDOW));
        let Some(area) = area.and_then(|area| area.intersect(LARGEST_WINDOW)) else { return };
        let mut exported = ExportedSubpass::new(raster.clone(), area, view.clears);
        if self.wants_model() {
            self.add_remaining_textures(gl, view, subpass, program_textures);
            exported.meshes =
                meshes(view, subpass, |texture: TextureVersion| self.images.opacity(texture));
            exported.shared_matrices.clone_from(shared_matrices);
        }
        let (mut depths, mut reader) = (Vec::new(), DepthReader::default());
        let depth = (self.subpasses.can_track(area) && reader.read(guard, area, &mut depths))
            .then(|| DepthImage::new(raster, area, &depths, gl.depth_step()));
        reader.program.inspect(|program| gl.DeleteProgram(program.0));
        if let Some(depth) = depth.as_ref().filter(|_| self.wants_drawing()) {
            exported.segments = Some(visible_segments(view, subpass, style, depth));
        }
        let [cleared] = gl.floats(var::DEPTH_CLEAR_VALUE);
        self.subpasses.add(exported, depth.map(|it| it.depths()).as_deref(), cleared);
    }

    /// Reads the textures of passes that are yet to be drawn, and of draws that the driver ran from
    /// a display list.
    fn add_remaining_textures(
        &mut self,
        gl: Gl,
        view: &View,
        subpass: usize,
        program_textures: &Textures,
    ) {
        let draws = (0..view.draws.len()).filter(|&at| view.surface_of(at).subpass == subpass);
        for texture in draws.flat_map(|at| view.draws[at].textures()) {
            // Binding a name that has been deleted would bring it back.
            if program_textures.get(texture.name).is_some_and(Texture::is_sampleable) {
                self.images.add(texture, false, || read(gl, texture));
            }
        }
    }
}

fn read(gl: Gl, texture: &Texture) -> Image {
    let mut image = Image { width: 0, height: 0, pixels: Vec::new() };
    Overrides::new(gl).texture(0, || {
        gl.BindTexture(gl::TEXTURE_2D, texture.name);
        image = gl.read_texture();
    });
    image
}
