//! Plays a dump at another size, by rewriting the calls that are measured in pixels.

use glam::DVec2;
use image::RgbaImage;
use image::imageops::{FilterType, resize};

use crate::gl::table::{Family, Op};
use crate::gl::{self, PixelType, var};
use crate::pipeline::Pipeline;
use crate::record::{Command, LONGEST_SIDE, Numbers};

#[derive(Clone, Copy, PartialEq)]
pub struct Scale {
    /// The size of the scaled picture.
    pub size: [u32; 2],
    /// The scaled picture's size divided by the window's.
    factor: DVec2,
    /// The driver's line width, point size and pixel zoom are still those of a new context.
    has_default_sizes: bool,
}

impl Scale {
    /// The scale of an image that keeps the size that it had in the program.
    pub const NATURAL: Self = Self { size: [1; 2], factor: DVec2::ONE, has_default_sizes: false };

    /// The largest picture of the window's shape that fits in `bounds`.
    pub fn new(window: [u32; 2], bounds: Option<[u32; 2]>) -> Self {
        let (bounds, window) = (
            DVec2::from(bounds.unwrap_or(window).map(f64::from)),
            DVec2::from(window.map(f64::from)),
        );
        let size = (window * (bounds / window).min_element()).round().max(DVec2::ONE);
        // A margin of one pixel would look like a mistake, so the picture is stretched over it.
        let size = DVec2::select((bounds - size).cmple(DVec2::ONE), bounds, size);
        Self { size: size.as_uvec2().into(), factor: size / window, has_default_sizes: false }
    }

    pub fn of_new_context(self) -> Self {
        Self { has_default_sizes: true, ..self }
    }

    pub fn has_factor_of(&self, other: Self) -> bool {
        self.factor == other.factor
    }

    pub fn size_of(&self, natural: [u32; 2]) -> [u32; 2] {
        (DVec2::from(natural.map(f64::from)) * self.factor)
            .round()
            .max(DVec2::ONE)
            .as_uvec2()
            .into()
    }

    /// Scales a rectangle that is given by two opposite corners.
    pub fn corners(&self, corners: [i32; 4]) -> [i32; 4] {
        std::array::from_fn(|at| (f64::from(corners[at]) * self.factor[at % 2]).round() as i32)
    }

    /// Switches to `new`, and rescales the state that was set under the old scale. No command may
    /// be pending.
    pub fn change(&mut self, new: Self, pipeline: &mut Pipeline) {
        let (gl, stream) = (pipeline.gl, &mut pipeline.recorder.stream);
        let ratio = Self { factor: new.factor / self.factor, ..new };
        let size_factor = if self.has_default_sizes { new.factor } else { ratio.factor };
        if ratio.factor != DVec2::ONE {
            stream.call(Op::Viewport, &ratio.rect(gl.doubles(var::VIEWPORT)));
            stream.call(Op::Scissor, &ratio.rect(gl.doubles(var::SCISSOR_BOX)));
        }
        if size_factor != DVec2::ONE {
            let get = |name| gl.doubles::<1>(name)[0];
            stream.call(Op::LineWidth, &[get(var::LINE_WIDTH) * size_factor.y]);
            stream.call(Op::PointSize, &[get(var::POINT_SIZE) * size_factor.y]);
            stream.call(
                Op::PixelZoom,
                &[get(var::ZOOM_X) * size_factor.x, get(var::ZOOM_Y) * size_factor.y],
            );
        }
        *self = new;
    }

    /// Scales a rectangle. Each edge is rounded by itself, so that adjacent rectangles still meet.
    fn rect(&self, [x, y, width, height]: [f64; 4]) -> [f64; 4] {
        let [low, high] = [DVec2::new(x, y), DVec2::new(x + width, y + height)]
            .map(|it| (it * self.factor).round());
        let size = (high - low).min(DVec2::splat(LONGEST_SIDE.into()));
        [low.x, low.y, size.x, size.y]
    }

    fn rect_at(&self, numbers: &Numbers, at: usize) -> [f64; 4] {
        self.rect(std::array::from_fn(|i| numbers.values[at + i]))
    }

    /// Records the command as it is at this scale. Returns false, and records nothing, if the
    /// command is to be recorded unchanged. `source` is the scale of the framebuffer that is read.
    #[inline]
    pub fn rewrite(&self, source: &Self, command: &Command, pipeline: &mut Pipeline) -> bool {
        use Family::*;
        let counts_pixels = matches!(
            command.family(),
            Viewport
                | Scissor
                | WindowPos
                | LineWidth
                | PointSize
                | PixelZoom
                | CopyPixels
                | CopyTexImage2D
                | CopyTexSubImage2D
        );
        counts_pixels
            && (self.factor != DVec2::ONE || source.factor != DVec2::ONE)
            && self.rewrite_pixels(source, command, pipeline).is_some()
    }

    fn rewrite_pixels(
        &self,
        source: &Self,
        command: &Command,
        pipeline: &mut Pipeline,
    ) -> Option<()> {
        use Family::*;
        let numbers = command.numbers();
        let [first, second, third, ..] = numbers.values;
        let scaled = DVec2::new(first, second) * self.factor;
        match command.family() {
            Viewport | Scissor => {
                pipeline.recorder.stream.call(command.op, &self.rect_at(&numbers, 0))
            }
            WindowPos => {
                pipeline.recorder.stream.call(Op::WindowPos3d, &[scaled.x, scaled.y, third])
            }
            LineWidth | PointSize => {
                pipeline.recorder.stream.call(command.op, &[first * self.factor.y])
            }
            PixelZoom => pipeline.recorder.stream.call(command.op, &scaled.to_array()),
            CopyPixels if numbers.uint(4) == gl::COLOR => {
                let (size, pixels) = source.read_unscaled(pipeline, &numbers, 0)?;
                let arguments = [size[0], size[1], gl::RGBA, gl::UNSIGNED_BYTE];
                pipeline.recorder.stream.call_with_memory(Op::DrawPixels, &arguments, &pixels)
            }
            CopyTexImage2D | CopyTexSubImage2D => {
                let (op, kept) = if command.family() == CopyTexImage2D {
                    (Op::TexImage2D, 3)
                } else {
                    (Op::TexSubImage2D, 4)
                };
                let (size, pixels) = source.read_unscaled(pipeline, &numbers, kept)?;
                let original = command.arguments();
                let arguments = [
                    &original[..kept],
                    &size,
                    &original[kept + 4..],
                    &[gl::RGBA, gl::UNSIGNED_BYTE],
                ];
                pipeline.recorder.stream.call_with_memory(op, &arguments.concat(), &pixels)
            }
            _ => return None,
        };
        Some(())
    }

    /// Reads a rectangle of the picture, and resizes it to the size that the program asked for. The
    /// rectangle's arguments start at index `at`.
    fn read_unscaled(
        &self,
        pipeline: &mut Pipeline,
        numbers: &Numbers,
        at: usize,
    ) -> Option<([u32; 2], Vec<u32>)> {
        pipeline.finish_picture();
        let (wanted, area) = (
            [numbers.int(at + 2), numbers.int(at + 3)],
            self.rect_at(numbers, at).map(|it| it as i32),
        );
        if !pipeline.can_use_driver() || wanted.iter().chain(&area[2..]).any(|&side| side <= 0) {
            return None;
        }
        let (pixels, size) =
            (pipeline.gl.read_pixels(area, PixelType::Bytes), wanted.map(|it| it as u32));
        Some((size, stretch(&pixels, [area[2] as u32, area[3] as u32], size)?))
    }
}

/// An image at another size. `None` if it has too few pixels for its own.
pub fn stretch(pixels: &[u32], [width, height]: [u32; 2], size: [u32; 2]) -> Option<Vec<u32>> {
    let image = RgbaImage::from_raw(width, height, bytemuck::pod_collect_to_vec(pixels))?;
    Some(bytemuck::pod_collect_to_vec(&resize(&image, size[0], size[1], FilterType::Triangle)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_keeps_its_shape_within_the_size_asked_for() {
        assert_eq!(Scale::new([640, 480], Some([1920, 1080])).size, [1440, 1080]);
        assert_eq!(Scale::new([640, 480], Some([333, 251])).size, [333, 251]);
        assert_eq!(Scale::new([4000, 1], Some([10, 10])).size, [10, 1]);
    }

    #[test]
    fn viewports_that_meet_still_do() {
        let scale = Scale::new([100, 100], Some([137, 137]));
        let ([x, _, width, _], [next, ..]) =
            (scale.rect([10.0, 0.0, 23.0, 5.0]), scale.rect([33.0, 0.0, 9.0, 5.0]));
        assert_eq!(x + width, next);
    }
}
