//! The accumulation buffer, which EGL does not have. It is kept in memory, in 16 bits for each
//! colour as drivers have it.

use crate::gl::client::UNITS;
use crate::gl::table::Family;
use crate::gl::{self, ClientGuard, DrawCall, Gl, Overrides, PixelType, Program, var};
use crate::math::Rect;
use crate::picture::Image;
use crate::pipeline::Pipeline;
use crate::record::Command;

const VERTEX: &str = "varying vec2 at;
void main() {
    gl_Position = gl_Vertex;
    at = gl_Vertex.xy * 0.5 + 0.5;
}";
const FRAGMENT: &str = "uniform sampler2D colors;
varying vec2 at;
void main() {
    gl_FragColor = texture2D(colors, at);
}";

/// The value that stands for 1.
const UNIT: f32 = i16::MAX as f32;

#[derive(Default)]
pub struct Accumulation {
    size: [u32; 2],
    /// From the bottom row up.
    values: Vec<[i16; 4]>,
    /// Whether the colours are in linear light. If the dump does not say, the program's driver is
    /// taken to be like the replay's.
    is_linear: Option<bool>,
    program: Option<Program>,
}

pub fn uses_accumulation(command: &Command) -> bool {
    match command.family() {
        Family::Accum => true,
        Family::Clear => command.first() & gl::ACCUM_BUFFER_BIT != 0,
        _ => false,
    }
}

impl Accumulation {
    pub fn new(is_linear: bool) -> Self {
        Self { is_linear: Some(is_linear), ..Self::default() }
    }

    fn is_linear(&mut self, gl: Gl) -> bool {
        *self.is_linear.get_or_insert_with(|| gl.accumulates_linearly())
    }

    /// Records a command that uses the buffer, and does what the driver cannot. The window must be
    /// bound, and have this size.
    pub fn play(
        &mut self,
        command: &Command,
        size: [u32; 2],
        pipeline: &mut Pipeline,
    ) -> Result<(), String> {
        // A style needs the sync point before a clear, and after the lines that `glAccum` calls for.
        let is_clear = command.family() == Family::Clear;
        if is_clear {
            pipeline.sync();
        }
        pipeline.recorder.stream.push_command(command);
        if !is_clear {
            pipeline.sync();
        }
        let (gl, window) = (pipeline.gl, Rect::from([0, 0, size[0] as i32, size[1] as i32]));
        let scissor = || {
            if gl.is_on(gl::SCISSOR_TEST) { gl.integers(var::SCISSOR_BOX).into() } else { window }
        };
        let Some(area) = pipeline.can_use_driver().then(|| window.intersect(scissor())).flatten()
        else {
            return Ok(());
        };
        if std::mem::replace(&mut self.size, size) != size {
            self.values = vec![[0; 4]; size[0] as usize * size[1] as usize];
        }
        let (operation, value) = (command.first(), command.numbers().float(1));
        match operation {
            _ if is_clear => {
                let color = gl
                    .floats(var::ACCUM_CLEAR_VALUE)
                    .map(|it| (((65535.0 * it) as i32 - 1) / 2) as i16);
                self.within(area).for_each(|pixel| *pixel = color);
            }
            gl::ACCUM | gl::LOAD => self.take_colors(gl, area, value, operation == gl::ACCUM),
            gl::ADD => self
                .within(area)
                .flatten()
                .for_each(|it| *it = it.saturating_add((value * UNIT) as i16)),
            gl::MULT => {
                self.within(area).flatten().for_each(|it| *it = (f32::from(*it) * value) as i16)
            }
            gl::RETURN => {
                self.give_colors(&mut ClientGuard::new(gl, pipeline.capabilities), area, value)?
            }
            _ => {}
        }
        Ok(())
    }

    fn within(&mut self, area: Rect) -> impl Iterator<Item = &mut [i16; 4]> {
        let rows = self.values.chunks_exact_mut(self.size[0] as usize);
        let rows = rows.skip(area.y as usize).take(area.height as usize);
        rows.flat_map(move |row| &mut row[area.x as usize..][..area.width as usize])
    }

    fn take_colors(&mut self, gl: Gl, area: Rect, factor: f32, adds: bool) {
        let colors = gl.read_pixels([area.x, area.y, area.width, area.height], PixelType::Bytes);
        let is_linear = self.is_linear(gl);
        // What each level of a colour adds, and each level of alpha.
        let [of_color, of_alpha] = [is_linear, false].map(|is_linear| {
            std::array::from_fn::<_, 256, _>(|level| {
                let value = level as f32 * (1.0 / 255.0);
                ((if is_linear { to_linear(value) } else { value }) * (factor * UNIT)) as i16
            })
        });
        let tables = [&of_color, &of_color, &of_color, &of_alpha];
        for (pixel, color) in self.within(area).zip(colors) {
            for ((sum, level), table) in pixel.iter_mut().zip(color.to_ne_bytes()).zip(tables) {
                let part = table[usize::from(level)];
                *sum = if adds { sum.saturating_add(part) } else { part };
            }
        }
    }

    /// Of all that acts on fragments, only the scissor test and the colour mask apply.
    fn give_colors(
        &mut self,
        guard: &mut ClientGuard,
        area: Rect,
        factor: f32,
    ) -> Result<(), String> {
        let gl = guard.gl;
        let level = |sum: i16, is_linear: bool| {
            let value = f32::from(sum) * (factor / UNIT);
            ((if is_linear { to_srgb(value) } else { value }) * 255.0).round_ties_even() as u8
        };
        let is_linear = self.is_linear(gl);
        let levels: Vec<_> = (0..=u16::MAX).map(|sum| level(sum as i16, is_linear)).collect();
        let color = |&mut [red, green, blue, alpha]: &mut [i16; 4]| {
            let [red, green, blue] = [red, green, blue].map(|sum| levels[usize::from(sum as u16)]);
            [red, green, blue, level(alpha, false)]
        };
        let pixels = self.within(area).map(color).collect();
        let image = Image { width: area.width as usize, height: area.height as usize, pixels };
        let program =
            self.program.map_or_else(|| Program::build(gl, "", Some(VERTEX), FRAGMENT), Ok)?;
        self.program = Some(program);
        let (texture, mask) =
            (gl.new_texture(), gl.integers(var::COLOR_WRITEMASK).map(|it| it != 0));
        let mut overrides = Overrides::new(gl);
        overrides.texture(UNITS, || {
            gl.BindTexture(gl::TEXTURE_2D, texture);
            gl.filter_nearest();
            guard.write_texture(gl::TEXTURE_2D, &image);
        });
        overrides.plain_fill(program, area);
        overrides.color_mask(mask);
        gl.Uniform1i(program.uniform(gl, c"colors"), UNITS as i32);
        DrawCall::full_viewport().draw(guard);
        drop(overrides);
        gl.delete_texture(texture);
        Ok(())
    }
}

fn to_linear(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn to_srgb(value: f32) -> f32 {
    if value <= 0.0031308 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
