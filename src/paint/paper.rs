//! Paper: a backdrop under a view, and a grain over it.

use glam::Vec3;

use super::glsl::{FULL_VIEWPORT, built_once};
use super::textures::{StyleTexture, TextureCache, style_image};
use crate::gl::client::UNITS;
use crate::gl::{self, ClientGuard, DrawCall, Overrides, Program};
use crate::math::{Rect, luminance};
use crate::os::Failure;
use crate::picture::{Image, color_of};
use crate::state::Textures;
use crate::style::Look;

/// The fragment shaders for a paper image, and for the grain of our own paper, which takes less
/// work.
const FRAGMENTS: [&str; 2] = [
    concat!("const bool IS_GREY_TILE = false;\n", include_str!("paper.frag")),
    concat!("const bool IS_GREY_TILE = true;\n", include_str!("paper.frag")),
];

#[derive(Default)]
pub struct PaperPainter {
    pub programs: [Option<Program>; FRAGMENTS.len()],
    /// The paper image's width, height and mean luminance.
    measures: Option<Vec3>,
}

impl PaperPainter {
    pub fn restyle(&mut self) {
        self.measures = None;
    }

    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        textures: &mut TextureCache,
        program_textures: &Textures,
        scene: &Look,
        area: Rect,
        is_grain: bool,
    ) -> Result<(), Failure> {
        let gl = guard.gl;
        let paper = &scene.paper;
        if if is_grain { paper.grain == 0.0 } else { !paper.is_backdrop } {
            return Ok(());
        }
        let mut overrides = Overrides::new(gl);
        overrides.color_mask([true, true, true, false]);
        overrides.scissor(Some(area));
        if !is_grain && paper.image.is_none() {
            overrides.clear_color(paper.color.extend(1.0).to_array());
            gl.Clear(gl::COLOR_BUFFER_BIT);
            return Ok(());
        }
        let variant = usize::from(paper.image.is_none());
        let program = built_once(
            &mut self.programs[variant],
            gl,
            "paper",
            [FULL_VIEWPORT, FRAGMENTS[variant]],
        )?;
        let which = StyleTexture::Paper { tiles: paper.image.is_none() };
        overrides.program(program);
        overrides.viewport(area, [0.0, 1.0]);
        overrides.switch(gl::DEPTH_TEST, false);
        overrides.test_stencil_only(None);
        overrides.plain_polygons();
        match is_grain {
            true => overrides.blend([gl::DST_COLOR, gl::SRC_COLOR, gl::ZERO, gl::ONE]),
            false => overrides.switch(gl::BLEND, false),
        }
        overrides.texture(UNITS, || {
            textures.bind(guard, program_textures, which, || style_image(which, scene));
            let filter = if scene.marks.scale == 1.0 { gl::NEAREST } else { gl::LINEAR };
            for name in [gl::TEXTURE_MIN_FILTER, gl::TEXTURE_MAG_FILTER] {
                gl.TexParameteri(gl::TEXTURE_2D, name, filter as i32);
            }
        });
        let measures = *self.measures.get_or_insert_with(|| measure(&style_image(which, scene)));
        // The result is `plain + by_color * texel + by_luminance * luminance(texel)`. The grain is
        // blended at twice its value, and averages a half.
        let (plain, by_color, by_luminance) = match is_grain {
            true => {
                (Vec3::splat((1.0 - paper.grain) / 2.0), Vec3::ZERO, paper.grain / 2.0 / measures.z)
            }
            false => (Vec3::ZERO, paper.color, 0.0),
        };
        gl.Uniform1i(program.uniform(gl, c"paper"), UNITS as i32);
        let settings = [
            (measures * scene.marks.scale).extend(0.0),
            plain.extend(0.0),
            by_color.extend(by_luminance),
        ];
        gl.uniform_vectors(program.uniform(gl, c"given_settings"), &settings);
        DrawCall::full_viewport().draw(guard);
        Ok(())
    }
}

fn measure(image: &Image) -> Vec3 {
    let total: f64 =
        image.pixels.iter().map(|pixel| f64::from(luminance(color_of(pixel).truncate()))).sum();
    Vec3::new(
        image.width as f32,
        image.height as f32,
        (total as f32 / image.pixels.len() as f32).max(0.01),
    )
}
