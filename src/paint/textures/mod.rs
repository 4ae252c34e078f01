//! Our own textures: the style's, and a derived texture for each of the program's base textures.
//!
//! Old programs pick texture names without asking the driver, so any name of ours may be claimed at
//! any time. We then give the name up, and make the texture again under another.

mod derived;
mod gain;
mod generated;
mod images;
mod ramp;
mod schedule;
mod simplify;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use derived::{BoundBase, Brightness, Cells, Reader, Request, UNITS_FOR_CELLS};
pub use generated::DIM_BRUSH_MARK;
pub use images::{SHEETS, style_image};

use crate::gl::{self, ClientGuard, Gl};
use crate::picture::Image;
use crate::state::Textures;
use crate::style::SurfaceClass;
use derived::DerivedTextures;
use schedule::Schedule;

#[derive(Default)]
pub struct TextureCache {
    /// The name of each style texture that has been made.
    style_textures: FxHashMap<StyleTexture, u32>,
    /// The style textures that still show an earlier style. They are filled again under the same
    /// names, since some drivers never give a name twice and some programs keep names in 16 bits.
    stale: FxHashSet<StyleTexture>,
    derived: DerivedTextures,
    pub schedule: Schedule,
    pub frame: u64,
}

/// A texture that is filled anew at each use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scratch {
    Colors,
    Depths,
    EarlierDepths,
    /// A picture on its way to or from the framebuffer in which held stretches are styled.
    Canvas,
    UnderOverlays,
    Label,
    /// A window as it was before its labels were drawn, with a number for that window.
    UnderLabels(u32),
    /// The rest belong to the stretch that has this slot.
    Light(u8),
    LightDepths(u8),
    Details(u8),
    HeldColors(u8),
    HeldDepths(u8),
}

impl Scratch {
    pub fn is_depths(self) -> bool {
        matches!(
            self,
            Self::Depths | Self::EarlierDepths | Self::LightDepths(_) | Self::HeldDepths(_)
        )
    }
}

/// A texture that the style gives, or has us generate.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum StyleTexture {
    Ramp(SurfaceClass),
    /// A sheet of pencil strokes, with its number.
    Strokes(u64),
    Shadow(SurfaceClass),
    Light(SurfaceClass),
    Detail(SurfaceClass),
    Noise,
    Brush(SurfaceClass),
    Scratch(Scratch),
    /// The paper. Our own paper tiles, and a style's photograph does not.
    Paper {
        tiles: bool,
    },
}

impl TextureCache {
    pub fn owns(&self, name: u32) -> bool {
        self.style_textures.values().any(|&own| own == name) || self.derived.owns(name)
    }

    pub fn next_frame(&mut self) {
        self.frame += 1;
        self.schedule.next_frame();
    }

    pub fn restyle(&mut self) {
        let is_styled = |which: &StyleTexture| {
            !matches!(
                which,
                StyleTexture::Strokes(_)
                    | StyleTexture::Noise
                    | StyleTexture::Paper { tiles: true }
            )
        };
        self.stale.extend(self.style_textures.keys().copied().filter(is_styled));
        self.derived.restyle();
    }

    pub fn release_name(&mut self, gl: Gl, name: u32) {
        self.style_textures.extract_if(|_, own| *own == name).for_each(|_| gl.delete_texture(name));
        self.derived.release_name(gl, name);
    }

    pub fn delete_all(&mut self, gl: Gl) {
        let Self { style_textures, derived, schedule, frame, .. } = std::mem::take(self);
        (self.schedule, self.frame) = (schedule, frame);
        derived
            .names()
            .chain(style_textures.into_values())
            .for_each(|name| gl.delete_texture(name));
    }

    /// Binds a texture of the style's to the active unit. `describe` is called if it must be made.
    pub fn bind(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        which: StyleTexture,
        describe: impl FnOnce() -> Arc<Image>,
    ) {
        let gl = guard.gl;
        let (target, filters, wrap) = match which {
            StyleTexture::Ramp(_) => (gl.row_target().0, [gl::NEAREST; 2], gl::CLAMP_TO_EDGE),
            StyleTexture::Brush(_) => {
                (gl::TEXTURE_2D, [gl::LINEAR_MIPMAP_NEAREST, gl::LINEAR], gl::CLAMP_TO_EDGE)
            }
            StyleTexture::Paper { tiles } => (
                gl::TEXTURE_2D,
                [gl::NEAREST; 2],
                if tiles { gl::REPEAT } else { gl::MIRRORED_REPEAT },
            ),
            _ => (gl::TEXTURE_2D, [gl::LINEAR_MIPMAP_NEAREST, gl::LINEAR], gl::REPEAT),
        };
        let is_new = self.stale.remove(&which) || !self.style_textures.contains_key(&which);
        gl.BindTexture(
            target,
            *self
                .style_textures
                .entry(which)
                .or_insert_with(|| unclaimed_name(gl, program_textures)),
        );
        if is_new {
            for (parameter, value) in [
                (gl::TEXTURE_MIN_FILTER, filters[0]),
                (gl::TEXTURE_MAG_FILTER, filters[1]),
                (gl::TEXTURE_WRAP_S, wrap),
                (gl::TEXTURE_WRAP_T, wrap),
            ] {
                gl.TexParameteri(target, parameter, value as i32);
            }
            match filters[0] {
                gl::NEAREST => guard.write_texture(target, &describe()),
                _ => guard.write_mipmapped_texture(target, &describe()),
            }
        }
    }

    pub fn bind_scratch(&mut self, gl: Gl, program_textures: &Textures, which: Scratch) {
        gl.BindTexture(
            gl::TEXTURE_2D,
            *self
                .style_textures
                .entry(StyleTexture::Scratch(which))
                .or_insert_with(|| unclaimed_name(gl, program_textures)),
        );
        gl.filter_nearest();
        for axis in [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T] {
            gl.TexParameteri(gl::TEXTURE_2D, axis, gl::CLAMP_TO_EDGE as i32);
        }
    }

    pub fn has_scratch(&self, which: Scratch) -> bool {
        self.style_textures.contains_key(&StyleTexture::Scratch(which))
    }

    pub fn delete_scratch(&mut self, gl: Gl, which: Scratch) {
        let name = self.style_textures.remove(&StyleTexture::Scratch(which));
        name.inspect(|&name| gl.delete_texture(name));
    }

    /// Binds a base texture's derived texture to the active unit, or else the base texture itself.
    pub fn bind_base(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        request: Request,
    ) -> BoundBase {
        self.derived.bind(guard, program_textures, request, (self.frame, &mut self.schedule))
    }
}

/// A new texture name that the program does not use. `program_textures` already knows the names
/// that the rest of this replay will bind.
fn unclaimed_name(gl: Gl, program_textures: &Textures) -> u32 {
    std::iter::repeat_with(|| gl.new_texture())
        .find(|&name| name == 0 || program_textures.get(name).is_none())
        .unwrap_or(0)
}
