//! Labels, help, the frame rate and the magnifier. They are laid over a finished frame just before
//! it is shown and taken off straight after, so the program never finds them in its pixels.

mod card;
mod layout;
mod magnifier;
mod window;

use std::collections::VecDeque;

pub use window::WindowBuffer;

use crate::gl::Program;
use crate::math::Rect;
use crate::os::Failure;
use crate::picture::Image;

/// A swap may hand back a buffer that was shown this many frames ago, overlay and all.
const MOST_BUFFERS: usize = 4;

#[derive(Clone, Default, PartialEq)]
pub struct Contents {
    pub label: Option<Label>,
    pub stats: Option<Vec<String>>,
    /// Keys, and what they do.
    pub help: Option<Vec<(String, &'static str)>>,
    /// In split view, the name of the style on the right.
    pub split: Option<String>,
    /// The magnifier's middle, in pixels from the window's top left.
    pub magnifier: Option<[i32; 2]>,
}

#[derive(Clone, PartialEq)]
pub struct Label {
    pub title: String,
    pub detail: String,
    pub is_error: bool,
}

/// Pixels, and where their bottom left is in the window.
#[derive(Clone)]
struct PixelBlock {
    corner: [i32; 2],
    image: Image,
}

#[derive(Default)]
pub struct Overlay {
    contents: Contents,
    /// A window size, and the contents as drawn for that size.
    sprites: Option<([i32; 2], Vec<PixelBlock>)>,
    /// The pixels that were under the overlay in the last frame, in the order that they were
    /// covered.
    covered: Vec<PixelBlock>,
    /// The areas covered in each of the last few frames.
    history: VecDeque<Vec<Rect>>,
    program: Option<Program>,
}

impl Overlay {
    pub fn contents(&self) -> &Contents {
        &self.contents
    }

    pub fn change(&mut self, contents: Contents) {
        let has_same_text =
            contents == Contents { magnifier: contents.magnifier, ..self.contents.clone() };
        self.sprites.take_if(|_| !has_same_text);
        self.contents = contents;
    }

    /// Whether there is nothing to show, and nothing left of what was shown.
    pub fn is_idle(&self) -> bool {
        self.contents == Contents::default() && self.covered.is_empty()
    }

    pub fn has_covered(&self) -> bool {
        !self.covered.is_empty()
    }

    pub fn draw(&mut self, window: &mut WindowBuffer) -> Result<(), Failure> {
        self.covered.clear();
        let size = window.size;
        self.sprites.take_if(|(drawn_for, _)| *drawn_for != size);
        let (_, sprites) =
            self.sprites.get_or_insert_with(|| (size, layout::sprites(&self.contents, size)));
        let magnifier =
            self.contents.magnifier.map(|middle| magnifier::Magnifier::new(middle, size));
        let whole = Rect::from([0, 0, size[0], size[1]]);
        let areas = magnifier
            .iter()
            .map(magnifier::Magnifier::area)
            .chain(sprites.iter().map(PixelBlock::area));
        let areas: Vec<_> = areas.filter_map(|area| area.intersect(whole)).collect();

        let mut earlier: Vec<_> =
            self.history.iter().flatten().filter_map(|it| it.intersect(whole)).collect();
        earlier.retain(|area| !areas.contains(area));
        earlier.dedup();
        self.history.push_front(areas);
        self.history.truncate(MOST_BUFFERS);
        self.covered.extend(earlier.into_iter().map(|area| window.read(area)));

        let mut cover = |area: Rect, draw: &dyn Fn(&mut PixelBlock)| {
            let Some(mut block) = area.intersect(whole).map(|area| window.read(area)) else {
                return Ok(());
            };
            let under = block.clone();
            draw(&mut block);
            window.write(&mut self.program, &block).inspect(|()| self.covered.push(under))
        };
        magnifier
            .iter()
            .try_for_each(|magnifier| cover(magnifier.area(), &|block| magnifier.magnify(block)))?;
        sprites.iter().try_for_each(|sprite| cover(sprite.area(), &|block| block.blend(sprite)))?;
        if self.covered.is_empty() {
            self.program.take().inspect(|program| window.gl().DeleteProgram(program.0));
        }
        Ok(())
    }

    /// Puts back the pixels that the overlay covered. If the window's buffer is now an older
    /// frame's, it gets this frame's pixels wherever an overlay may have covered it. The two frames
    /// differ only where the program draws each time anyway.
    pub fn restore(&mut self, window: &mut WindowBuffer) -> Result<(), Failure> {
        self.covered.iter().rev().try_for_each(|block| window.write(&mut self.program, block))?;
        window.await_software_driver();
        Ok(())
    }
}

impl PixelBlock {
    fn area(&self) -> Rect {
        [self.corner[0], self.corner[1], self.image.width as i32, self.image.height as i32].into()
    }

    /// Blends a sprite over this block. The sprite's area must contain the block's.
    fn blend(&mut self, sprite: &Self) {
        let [left, bottom] = [0, 1].map(|axis| (self.corner[axis] - sprite.corner[axis]) as usize);
        let rows = sprite.image.pixels.chunks(sprite.image.width).skip(bottom);
        for (row, over) in self.image.pixels.chunks_mut(self.image.width).zip(rows) {
            row.iter_mut().zip(&over[left..]).for_each(|(pixel, &over)| blend(pixel, over));
        }
    }
}

/// Blends `over` into a pixel, by the alpha of `over`.
fn blend(pixel: &mut [u8; 4], over: [u8; 4]) {
    let alpha = u32::from(over[3]);
    for (channel, new) in pixel.iter_mut().zip([over[0], over[1], over[2], u8::MAX]) {
        *channel =
            ((u32::from(*channel) * (255 - alpha) + u32::from(new) * alpha + 127) / 255) as u8;
    }
}
