//! Labels, help, the frame rate and the magnifier. They are laid over a finished frame just before
//! it is shown and taken off straight after, so the program never finds them in its pixels.
//! What they cover is kept in a texture, since reading it back would make the program wait for a GPU.

mod card;
mod layout;
mod magnifier;
mod window;

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

pub use window::WindowBuffer;

use crate::gl::{self, Program};
use crate::math::Rect;
use crate::os::Failure;
use crate::paint::{Scratch, TextureCache};
use crate::picture::Image;
use crate::state::Textures;
use magnifier::Magnifier;
use window::Patch;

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
struct PixelBlock {
    corner: [i32; 2],
    image: Image,
}

pub struct Overlay {
    contents: Contents,
    /// A window size, and the contents as drawn for that size.
    sprites: Option<([i32; 2], Vec<PixelBlock>)>,
    /// The texture with the last frame as it was before the overlay was drawn.
    under: Scratch,
    /// The areas covered in each of the last few frames.
    history: VecDeque<Vec<Rect>>,
    program: Option<Program>,
}

impl Default for Overlay {
    fn default() -> Self {
        static LAST_NUMBER: AtomicU32 = AtomicU32::new(0);
        let (contents, sprites, history, program) = Default::default();
        let under = Scratch::UnderLabels(LAST_NUMBER.fetch_add(1, Relaxed));
        Self { contents, sprites, under, history, program }
    }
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
        self.contents == Contents::default() && !self.has_covered()
    }

    pub fn has_covered(&self) -> bool {
        self.history.iter().any(|areas| !areas.is_empty())
    }

    /// The parts of the window that this frame's overlay covers, or an earlier one may.
    fn covered(&self, window: &WindowBuffer) -> Vec<Rect> {
        let mut areas = Vec::new();
        for area in self.history.iter().flatten().filter_map(|it| it.intersect(window.area())) {
            areas.extend(Some(area).filter(|it| !areas.contains(it)));
        }
        areas
    }

    /// `textures` is ours and the program's.
    pub fn draw(
        &mut self,
        window: &mut WindowBuffer,
        (textures, program_textures): (&mut TextureCache, &Textures),
    ) -> Result<(), Failure> {
        let (gl, size) = (window.gl(), window.size);
        self.sprites.take_if(|(drawn_for, _)| *drawn_for != size);
        let (_, sprites) =
            self.sprites.get_or_insert_with(|| (size, layout::sprites(&self.contents, size)));
        let magnifier = self.contents.magnifier.map(|middle| Magnifier::new(middle, size));
        let areas =
            magnifier.iter().map(Magnifier::area).chain(sprites.iter().map(PixelBlock::area));
        self.history.truncate(MOST_BUFFERS);
        self.history.push_front(areas.collect());
        if !self.has_covered() {
            [self.under, Scratch::Label].into_iter().for_each(|it| textures.delete_scratch(gl, it));
            self.program.take().inspect(|program| gl.DeleteProgram(program.0));
            return Ok(());
        }

        let _drawing = window.begin(&mut self.program).inspect_err(|_| self.history.clear())?;
        let covered = self.covered(window);
        window.on_unit(|_| {
            textures.bind_scratch(gl, program_textures, self.under);
            gl.copy_from_window(size, &covered);
        });
        if let Some(magnifier) = magnifier {
            let (area, lens) = (magnifier.area(), Some(magnifier.lens()));
            window.draw(Patch { area, texture: window.area(), is_blended: true, lens });
        }
        for sprite in self.sprites.iter().flat_map(|(_, sprites)| sprites) {
            window.on_unit(|guard| {
                textures.bind_scratch(gl, program_textures, Scratch::Label);
                guard.write_texture(gl::TEXTURE_2D, &sprite.image);
            });
            let area = sprite.area();
            window.draw(Patch { area, texture: area, is_blended: true, lens: None });
        }
        Ok(())
    }

    /// Puts back the pixels that the overlay covered. If the window's buffer is now an older
    /// frame's, it gets this frame's pixels wherever an overlay may have covered it. The two frames
    /// differ only where the program draws each time anyway.
    pub fn restore(
        &mut self,
        window: &mut WindowBuffer,
        (textures, program_textures): (&mut TextureCache, &Textures),
    ) -> Result<(), Failure> {
        if !textures.has_scratch(self.under) {
            return Err("the overlay's copy of the window has been given up".into());
        }
        let _drawing = window.begin(&mut self.program)?;
        window.on_unit(|guard| textures.bind_scratch(guard.gl, program_textures, self.under));
        for area in self.covered(window) {
            window.draw(Patch { area, texture: window.area(), is_blended: false, lens: None });
        }
        window.await_software_driver();
        Ok(())
    }
}

impl PixelBlock {
    fn area(&self) -> Rect {
        [self.corner[0], self.corner[1], self.image.width as i32, self.image.height as i32].into()
    }
}
