//! Adds a stretch to an export: its captured triangles, and traced lines for the rest of it.

use glam::{Vec3, Vec4Swizzles};

use super::FrameExport;
use super::gather::{exported_area, read_depths};
use crate::gl::{ClientGuard, Gl, Offscreen, Overrides, var};
use crate::math::{Rect, luminance};
use crate::picture::color_of;
use crate::scene::{Clears, Draw, RasterState, View};
use crate::state::Textures;
use crate::style::Style;

/// Two depth buffers may differ by this much on one surface, since only one may be multisampled.
const DEPTH_TOLERANCE: f32 = 1e-4;
/// On a slope they may differ by as much more as its neighbours do, up to this.
const SLOPE_TOLERANCE: f32 = 2e-3;
/// How many of a draw's triangles give its colour.
const SAMPLED_TRIANGLES: usize = 256;

impl FrameExport {
    /// Call this before the stretch is styled. `captured` is its triangles, and the framebuffer whose
    /// alpha is zero where they are.
    pub(crate) fn add_stretch(
        &mut self,
        guard: &mut ClientGuard,
        (raster, clears): (&RasterState, Clears),
        captured: Option<(&mut View, &Offscreen)>,
        program_textures: &Textures,
        style: &Style,
    ) {
        self.has_image = true;
        let Some(area) = exported_area(raster).filter(|&it| self.subpasses.can_track(it)) else {
            return;
        };
        let Some(depths) = self.formats.first().and_then(|_| read_depths(guard, area)) else {
            return;
        };
        if self.wants_drawing() {
            let has_triangles = match &captured {
                Some((_, light)) => pixels_with_triangles(guard, light, area, &depths),
                None => Vec::new(),
            };
            let is_wanted = |at| has_triangles.get(at) != Some(&true);
            self.add_traced(guard.gl, (raster, clears), &depths, is_wanted, style);
        }
        let Some((view, _)) = captured else { return };
        if self.wants_model() {
            color_draws(guard.gl, view, area, &depths);
        }
        for at in 0..view.subpasses.len() {
            self.add_subpass(guard, view, at, program_textures, style);
        }
    }
}

fn pixels_with_triangles(
    guard: &mut ClientGuard,
    light: &Offscreen,
    area: Rect,
    depths: &[f32],
) -> Vec<bool> {
    let _source = light.copy_from(guard.gl);
    let (image, width) = (guard.gl.read_image(area), area.width as usize);
    let Some(captured) = read_depths(guard, area) else { return Vec::new() };
    // A multisampled picture has each depth from beside the pixel's middle.
    let has_triangles = |(at, depth): (usize, &f32)| {
        let rows = [at.wrapping_sub(width), at, at + width];
        let near = rows.into_iter().flat_map(|it| [it.wrapping_sub(1), it, it.wrapping_add(1)]);
        let marked = near.filter(|&it| image.pixels.get(it).is_some_and(|pixel| pixel[3] == 0));
        let (least, most) = marked
            .map(|it| captured[it])
            .fold((1.0, 0.0), |all, it| (it.min(all.0), it.max(all.1)));
        let margin = DEPTH_TOLERANCE + (most - least).min(SLOPE_TOLERANCE);
        (least - margin..=most + margin).contains(depth)
    };
    depths.iter().enumerate().map(has_triangles).collect()
}

/// Gives each draw the colour that its well-lit parts have in the picture.
fn color_draws(gl: Gl, view: &mut View, area: Rect, depths: &[f32]) {
    let mut overrides = Overrides::new(gl);
    overrides.read_what_is_drawn();
    if !gl.can_read_colors() {
        return;
    }
    overrides.buffer(var::READ_BUFFER, gl.get(var::DRAW_BUFFER), Gl::ReadBuffer);
    let picture = gl.read_image(area);
    for draw in &mut view.draws {
        let shown = shown_pixels(draw, &view.subpasses[draw.subpass].raster, area, depths);
        let mut colors = Vec::from_iter(shown.map(|at| color_of(&picture.pixels[at]).xyz()));
        colors.sort_by(|a, b| luminance(*a).total_cmp(&luminance(*b)));
        if let Some(color) = colors.get(colors.len() * 3 / 4) {
            draw.inherited.color = color.extend(1.0);
        }
    }
}

/// The pixels, as indices into `depths`, that show the middles of some of a draw's triangles.
fn shown_pixels(
    draw: &Draw,
    raster: &RasterState,
    area: Rect,
    depths: &[f32],
) -> impl Iterator<Item = usize> {
    let (to_clip, [near, far]) = (raster.projection * draw.modelview, raster.window_depths());
    let triangles =
        (0..draw.triangle_count()).step_by(draw.triangle_count() / SAMPLED_TRIANGLES + 1);
    triangles.filter_map(move |triangle| {
        let middle = draw.geometry.corners(triangle).iter().sum::<Vec3>() / 3.0;
        let point = (to_clip.project_point3(middle) + 1.0) / 2.0;
        let x = raster.viewport.x.saturating_add((point.x * raster.viewport.width as f32) as i32);
        let y = raster.viewport.y.saturating_add((point.y * raster.viewport.height as f32) as i32);
        area.intersect([x, y, 1, 1].into()).filter(|_| point.cmpge(Vec3::ZERO).all())?;
        let at = ((y - area.y) * area.width + x - area.x) as usize;
        ((near + (far - near) * point.z - depths[at]).abs() < 10.0 * DEPTH_TOLERANCE).then_some(at)
    })
}
