//! Decides whether words from outside are a command that is safe to give to the driver.

use super::{ArrayDraw, Command, Region};
use crate::gl::client::{ArraySlot, PixelStore};
use crate::gl::table::{Extent, Family, Op};

/// Of an image, a window or a viewport.
pub const LONGEST_SIDE: u32 = 16384;
const MOST_PIXELS: f64 = (64 << 20) as f64;
const MOST_EVALUATED_POINTS: f64 = (16 << 20) as f64;

/// What is wrong with a command, to follow its name.
pub type Flaw = &'static str;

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

    fn check_length(&self) -> Result<(), Flaw> {
        let (scalars, memory) =
            self.arguments.split_at_checked(self.scalar_words()).ok_or("has too few arguments")?;
        let bytes = match self.spec.extent {
            Extent::None => 0,
            Extent::Fixed(count) => usize::from(count) * self.element().bytes(),
            _ => Region::of(&Self::from_scalars(self.op, scalars), || PixelStore::TIGHT)
                .ok_or("has an unknown format, or data past the limit of 64 MiB")?
                .bytes(),
        };
        let is_blank = memory.is_empty() && self.may_be_blank();
        let fits = is_blank || memory.len() == bytes.div_ceil(4);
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
            // Drivers take this for an array too, whose pointer would then be read.
            (Enable | Disable, _) if ArraySlot::switched_by(self.first(), 0).is_some() => {
                return Err("switches an array");
            }
            _ => return Ok(()),
        };
        let sides = &self.numbers().values[first_side..][..sides];
        if sides.iter().any(|&side| side > LONGEST_SIDE.into()) {
            Err("has a side past the limit of 16384 pixels")
        } else if self.family() != Viewport && sides.iter().product::<f64>() > MOST_PIXELS {
            Err("is past the limit of 64 Mi pixels")
        } else {
            Ok(())
        }
    }

    fn check_mesh(&self) -> Result<(), Flaw> {
        let [_, i1, i2, j1, j2, ..] = self.numbers().values;
        // A driver that counts up to the largest integer never stops.
        let points = ((i2 - i1).abs() + 1.0) * ((j2 - j1).abs() + 1.0);
        let is_modest = points.max(i2).max(j2) <= MOST_EVALUATED_POINTS;
        is_modest.then_some(()).ok_or("is past the limit of 16 Mi points")
    }
}
