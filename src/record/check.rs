//! Checks that a command, which may come from a file, is safe to give to the driver.

use super::command::Flaw;
use super::{ArrayDraw, Command, LARGEST_BYTES, Region};
use crate::gl;
use crate::gl::client::{ArraySlot, PixelStore};
use crate::gl::table::{Extent, Family, Op};

/// The limit on the width or height of an image, a window or a viewport, in pixels.
pub const LONGEST_SIDE: u32 = 16384;
pub const MOST_PIXELS: u64 = 64 << 20;
const MOST_EVALUATED_POINTS: f64 = (16 << 20) as f64;

impl<'a> Command<'a> {
    pub fn checked(op: Op, arguments: &'a [u32]) -> Result<Self, Flaw> {
        let command = Self { op, spec: op.spec(), executed: false, arguments };
        match command.family() {
            Family::NotRecorded => return Err("is no call that a dump can replay"),
            Family::ArrayDraw => ArrayDraw::check(arguments)?,
            _ => {
                command.check_length()?;
                command.check_values()?;
            }
        }
        Ok(command)
    }

    /// Whether the driver, given this command, reads nothing outside it.
    #[inline]
    pub(super) fn holds_its_memory(&self) -> bool {
        self.spec.extent == Extent::None
            || self
                .bytes_read()
                .is_some_and(|bytes| self.is_blank() || bytes <= self.memory().len())
    }

    /// Whether the command enables or disables a vertex array. Drivers accept `glEnable` and
    /// `glDisable` for those too.
    fn switches_array(&self) -> bool {
        matches!(self.family(), Family::Enable | Family::Disable)
            && ArraySlot::switched_by(self.first(), 0).is_some()
    }

    /// Whether the command changes the state of vertex arrays, which is not otherwise in the stream.
    pub fn changes_arrays(&self) -> bool {
        let is_restart = || {
            matches!(
                self.first(),
                gl::PRIMITIVE_RESTART
                    | gl::PRIMITIVE_RESTART_NV
                    | gl::PRIMITIVE_RESTART_FIXED_INDEX
            )
        };
        self.switches_array()
            || (matches!(self.family(), Family::Enable | Family::Disable) && is_restart())
    }

    /// How many bytes the driver reads through the pointer, or `None` if the other arguments do not
    /// determine that.
    fn bytes_read(&self) -> Option<usize> {
        let scalars = self.arguments.get(..self.scalar_words())?;
        match self.spec.extent {
            Extent::None => Some(0),
            Extent::Fixed(count) => Some(usize::from(count) * self.element().bytes()),
            _ => Region::of(&Self::from_scalars(self.op, scalars), || PixelStore::TIGHT)
                .map(|region| region.bytes()),
        }
    }

    /// Whether the command makes a texture image with no pixels, and so passes a null pointer.
    fn is_blank(&self) -> bool {
        self.memory().is_empty() && self.may_be_blank()
    }

    fn check_length(&self) -> Result<(), Flaw> {
        if self.arguments.len() < self.scalar_words() {
            return Err("has too few arguments");
        }
        let bytes = self.bytes_read().filter(|&bytes| bytes <= LARGEST_BYTES);
        let bytes = bytes.ok_or("has an unknown format, or data past the limit of 64 MiB")?;
        let fits = self.is_blank() || self.memory().len() == bytes.next_multiple_of(4);
        fits.then_some(()).ok_or("has more or less data than its arguments say")
    }

    fn check_values(&self) -> Result<(), Flaw> {
        use Family::*;
        let (first_side, sides) = match (self.family(), self.spec.extent) {
            (_, Extent::Image { size, dimensions }) => (size.into(), dimensions.into()),
            (Bitmap, _) => (0, 2),
            (CopyPixels | Viewport, _) => (2, 2),
            (CompressedTexImage1D | CompressedTexSubImage1D, _) => (3, 1),
            (CompressedTexImage2D, _) => (3, 2),
            (CompressedTexImage3D, _) => (3, 3),
            (CompressedTexSubImage2D, _) => (4, 2),
            (CompressedTexSubImage3D, _) => (5, 3),
            (CopyTexImage1D | CopyTexSubImage1D, _) => (5, 1),
            (CopyTexImage2D, _) => (5, 2),
            (CopyTexSubImage2D, _) => (6, 2),
            (CopyTexSubImage3D, _) => (7, 2),
            (EvalMesh, _) => return self.check_mesh(),
            // The array would still have the pointer of an earlier draw.
            _ if self.switches_array() => return Err("switches an array"),
            _ => return Ok(()),
        };
        let sides = &self.numbers().values[first_side..][..sides];
        if sides.iter().any(|&side| side > LONGEST_SIDE.into()) {
            Err("has a side past the limit of 16384 pixels")
        } else if self.family() != Viewport && sides.iter().product::<f64>() > MOST_PIXELS as f64 {
            Err("is past the limit of 64 Mi pixels")
        } else {
            Ok(())
        }
    }

    /// The number of points in a `glEvalMesh`.
    pub fn mesh_points(&self) -> f64 {
        let [_, i1, i2, j1, j2, ..] = self.numbers().values;
        ((i2 - i1).abs() + 1.0) * ((j2 - j1).abs() + 1.0)
    }

    fn check_mesh(&self) -> Result<(), Flaw> {
        let [_, _, i2, _, j2, ..] = self.numbers().values;
        // A driver that counts up to the largest integer never stops.
        let is_within_limit = self.mesh_points().max(i2).max(j2) <= MOST_EVALUATED_POINTS;
        is_within_limit.then_some(()).ok_or("is past the limit of 16 Mi points")
    }
}

#[cfg(test)]
mod tests {
    use crate::gl;
    use crate::gl::table::Op;
    use crate::record::{Commands, Stream};

    fn is_safe_to_run(op: Op, scalars: &[u32], memory_words: usize) -> bool {
        let mut stream = Stream::default();
        stream.call_with_memory(op, scalars, &vec![0; memory_words]);
        Commands::new(stream.words(), 0..stream.words().len()).all(|it| it.holds_its_memory())
    }

    #[test]
    fn a_command_runs_only_with_all_the_memory_that_it_reads() {
        let image = [gl::TEXTURE_2D, 0, gl::RGBA, 4, 4, 0, gl::RGBA, gl::UNSIGNED_BYTE];
        for (op, scalars, words) in [
            (Op::LoadMatrixf, &[][..], 16),
            (Op::Lightfv, &[gl::LIGHT0, gl::POSITION], 4),
            (Op::CallLists, &[5, gl::UNSIGNED_SHORT], 3),
            (Op::PolygonStipple, &[], 32),
            (Op::TexImage2D, &image, 16),
        ] {
            assert!(is_safe_to_run(op, scalars, words), "{}", op.spec().name);
            assert!(!is_safe_to_run(op, scalars, words - 1), "{}", op.spec().name);
        }
        assert!(is_safe_to_run(Op::TexImage2D, &image, 0), "a blank texture reads nothing");
        assert!(!is_safe_to_run(Op::TexImage2D, &image[..5], 0));
        assert!(!is_safe_to_run(Op::Lightfv, &[gl::LIGHT0, 0xdead], 4), "an unknown parameter");
    }
}
