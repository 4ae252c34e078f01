//! Fills an export from a frame's scene, as the replay reaches each draw and each subpass. This is
//! the only part of exporting that calls GL: it reads back textures and depths.

use super::FrameExport;
use super::facets::{TextureVersion, meshes};
use super::lines::{DepthPicture, drawn_segments, traced_segments, visible_segments};
use super::subpasses::ExportedSubpass;
use crate::gl::{self, ClientGuard, DepthReader, Gl, Overrides, var};
use crate::lines::visibility::{DepthImage, window_depth};
use crate::math::Rect;
use crate::picture::Image;
use crate::scene::{Clears, Draw, RasterState, Subpass, View};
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

    /// Reads back a texture that any kind of draw is about to use.
    pub(crate) fn add_used_texture(&mut self, gl: Gl, texture: &Texture, program: &Textures) {
        // Binding a name that has been deleted would bring it back.
        if program.get(texture.name).is_some() {
            self.images.add(texture, true, || read(gl, texture));
            self.used_textures.push(*texture);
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
        let Some(area) = exported_area(raster) else { return };
        let raw_depths =
            self.subpasses.can_track(area).then(|| read_raw_depths(guard, area)).flatten();
        let depth =
            raw_depths.as_ref().map(|it| DepthImage::new(raster, area, it, gl.depth_step()));
        let depths = depth.as_ref().map(DepthImage::depths);
        if let Some(depths) = depths.as_ref().filter(|_| view.is_carved && self.wants_drawing()) {
            self.add_traced(gl, (raster, view.clears), depths, |_| true, style);
        }
        let mut exported = ExportedSubpass::new(raster.clone(), area, view.clears);
        if self.wants_model() {
            self.add_remaining_textures(gl, view, subpass, program_textures);
            exported.meshes =
                meshes(view, subpass, |texture: TextureVersion| self.images.opacity(texture));
            exported.shared_matrices.clone_from(shared_matrices);
        }
        if let Some(depth) = depth.as_ref().filter(|_| self.wants_drawing()) {
            let light = || view.first_light().map(|light| gl.light_position(light).into());
            exported.segments = Some(match self.is_bare() || !style.paints() {
                _ if view.is_carved => Vec::new(),
                true => visible_segments(view, subpass, style, depth),
                false => drawn_segments((view, subpass), style, light(), depth),
            });
        }
        let [cleared] = gl.floats(var::DEPTH_CLEAR_VALUE);
        self.subpasses.add(exported, depths.as_deref(), cleared);
    }

    /// Adds the lines that the depths show, in those pixels that pass `is_wanted` and that no earlier
    /// subpass has drawn. `depths` is for the [`exported_area`], and `is_wanted` takes an index into it.
    pub(super) fn add_traced(
        &mut self,
        gl: Gl,
        (raster, clears): (&RasterState, Clears),
        depths: &[f32],
        is_wanted: impl Fn(usize) -> bool,
        style: &Style,
    ) {
        let Some(area) = exported_area(raster) else { return };
        let ([cleared], step) = (gl.floats(var::DEPTH_CLEAR_VALUE), gl.depth_step());
        let exported = ExportedSubpass::new(raster.clone(), area, clears);
        let has_lines = self.is_bare()
            || !style.paints()
            || style
                .classes()
                .any(|class| style.look(class).lines.techniques != Default::default());
        if self.subpasses.add(exported, Some(depths), cleared) {
            let picture = DepthPicture { raster, area, depths, step, cleared };
            self.subpasses.find_lines_of_last(|is_own| {
                traced_segments(
                    &picture.trace(|at| has_lines && is_wanted(at) && is_own(at)),
                    style,
                )
            });
        }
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

pub(super) fn exported_area(raster: &RasterState) -> Option<Rect> {
    raster.visible_area()?.intersect(LARGEST_WINDOW)
}

fn read_raw_depths(guard: &mut ClientGuard, area: Rect) -> Option<Vec<u32>> {
    let (mut depths, mut reader) = (Vec::new(), DepthReader::default());
    let mut overrides = Overrides::new(guard.gl);
    overrides.read_what_is_drawn();
    let is_read = reader.read(guard, area, &mut depths);
    reader.program.inspect(|program| guard.gl.DeleteProgram(program.0));
    is_read.then_some(depths)
}

/// The window depths of an area, from its bottom row up.
pub(super) fn read_depths(guard: &mut ClientGuard, area: Rect) -> Option<Vec<f32>> {
    Some(read_raw_depths(guard, area)?.into_iter().map(window_depth).collect())
}

fn read(gl: Gl, texture: &Texture) -> Image {
    let mut image = Image { width: 0, height: 0, pixels: Vec::new() };
    Overrides::new(gl).texture(0, || {
        gl.BindTexture(gl::TEXTURE_2D, texture.name);
        image = gl.read_texture();
    });
    image
}
