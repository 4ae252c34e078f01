//! Gathers a frame for export, as each stage is inked.

use super::FrameExport;
use super::facets::{TextureVersion, bodies};
use super::subpasses::ExportedSubpass;
use super::tracing::trace;
use crate::gl::{self, ClientGuard, Gl, Overrides, var};
use crate::lines::visibility::DepthImage;
use crate::math::Rect;
use crate::paint::surface::PaintInputs;
use crate::picture::Image;
use crate::scene::{Draw, MeshCache};
use crate::state::Texture;

/// A viewport may reach far past the window, whose size we are not told here.
const LARGEST_WINDOW: Rect = Rect { x: 0, y: 0, width: 16384, height: 16384 };

/// The draw is about to be made. Later, its textures may hold other images.
pub fn read_textures(capture: &mut FrameExport, gl: Gl, draw: &Draw) {
    if capture.wants_model() {
        for texture in draw.textures() {
            capture.images.add(texture, true, || read(gl, texture));
        }
    }
}

/// The stage's surfaces are in the depth buffer, and its ink is about to go down.
pub fn gather(
    capture: &mut FrameExport,
    guard: &mut ClientGuard,
    inputs: &PaintInputs,
    subpass: usize,
    meshes: &mut MeshCache,
) {
    let (gl, view) = (guard.gl, inputs.view);
    let conditions = &view.stages[subpass];
    let area = conditions.viewport.intersect(conditions.scissor.unwrap_or(LARGEST_WINDOW));
    let Some(area) = area.and_then(|area| area.intersect(LARGEST_WINDOW)) else { return };
    let mut shot = ExportedSubpass::new(conditions.clone(), area, view.clears);
    if capture.wants_model() {
        read_remaining_textures(capture, gl, inputs, subpass);
        let opacity = |texture: TextureVersion| capture.images.opacity(texture);
        shot.bodies = bodies(view, subpass, meshes, opacity);
        shot.shared_matrices = view.shared_matrices(subpass).into();
    }
    let mut room = Vec::new();
    let depth = (gl.can_read_depth() && capture.shots.has_room(area))
        .then(|| DepthImage::of_area(gl, conditions, area, &mut room));
    if let Some(depth) = depth.as_ref().filter(|_| capture.wants_drawing()) {
        shot.traces = Some(trace(view, subpass, inputs.style, meshes, depth));
    }
    let [cleared] = gl.floats(var::DEPTH_CLEAR_VALUE);
    capture.shots.add(shot, depth.map(|it| it.depths()).as_deref(), cleared);
}

/// Those of passes that are yet to be drawn, and of draws that the driver ran from a list.
fn read_remaining_textures(
    capture: &mut FrameExport,
    gl: Gl,
    inputs: &PaintInputs,
    subpass: usize,
) {
    let view = inputs.view;
    let draws = (0..view.draws.len()).filter(|&at| view.surface_of(at).subpass == subpass);
    for texture in draws.flat_map(|at| view.draws[at].textures()) {
        // Binding a name that has been deleted would bring it back.
        if inputs.program_textures.get(texture.name).is_some_and(Texture::is_plain) {
            capture.images.add(texture, false, || read(gl, texture));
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
