//! Reads depths back wherever they can be copied. ES and multisampled framebuffer objects refuse a plain
//! read, so there a shader packs the depths into colours.

use super::Offscreen;
use crate::gl::client::UNITS;
use crate::gl::{self, ClientGuard, DrawCall, Gl, Overrides, PixelType, Program};
use crate::math::Rect;

const VERTEX: &str = "varying vec2 at;
void main() {
    gl_Position = gl_Vertex;
    at = gl_Vertex.xy * 0.5 + 0.5;
}";
const FRAGMENT: &str = "uniform sampler2D depths;
varying vec2 at;
void main() {
    float steps = min(floor(texture2D(depths, at).r * 16777216.0), 16777215.0);
    gl_FragColor = vec4(mod(floor(steps / vec3(65536.0, 256.0, 1.0)), 256.0) / 255.0, 1.0);
}";

#[derive(Default)]
pub struct DepthReader {
    pub program: Option<Program>,
}

impl DepthReader {
    /// Fills `depths` as [`Gl::read_depth`] does. Returns false if they cannot be had.
    pub fn read(&mut self, guard: &mut ClientGuard, area: Rect, depths: &mut Vec<u32>) -> bool {
        let gl = guard.gl;
        if gl.can_read_depth() {
            gl.read_depth(area, depths);
            return true;
        }
        // ES merges samples only from the origin, which every picture has.
        let whole = Rect::from([
            0,
            0,
            area.x.saturating_add(area.width),
            area.y.saturating_add(area.height),
        ]);
        if !(gl.is_modern() && gl.can_copy_depth(whole) && gl.can_swap_program()) {
            return false;
        }
        self.program = self.program.or_else(|| Program::build(gl, "", Some(VERTEX), FRAGMENT).ok());
        let Some(program) = self.program else { return false };
        let (texture, mut colors) = (gl.new_texture(), Offscreen::default());
        let mut overrides = Overrides::new(gl);
        overrides.read_what_is_drawn();
        overrides.texture(UNITS, || {
            gl.BindTexture(gl::TEXTURE_2D, texture);
            gl.filter_nearest();
            gl.copy_depth(whole);
        });
        let has_room = colors.draw_to(gl, &mut overrides, [whole.width, whole.height]);
        if has_room {
            overrides.plain_fill(program, whole);
            gl.Uniform1i(program.uniform(gl, c"depths"), UNITS as i32);
            DrawCall::full_viewport().draw(guard);
            *depths = read_packed(gl, &colors, area);
        }
        drop(overrides);
        colors.delete(gl);
        gl.delete_texture(texture);
        has_room
    }
}

fn read_packed(gl: Gl, colors: &Offscreen, Rect { x, y, width, height }: Rect) -> Vec<u32> {
    let _source = colors.copy_from(gl);
    let unpack = |pixel: u32| {
        let [high, middle, low, _] = pixel.to_ne_bytes();
        u32::from_be_bytes([high, middle, low, high])
    };
    gl.read_pixels([x, y, width, height], PixelType::Bytes).into_iter().map(unpack).collect()
}
