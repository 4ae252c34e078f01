//! Our own textures: the style's, and a derived texture for each of the program's base textures.
//!
//! Old programs pick texture names without asking the driver, so any name of ours may be claimed at
//! any time. We then give the name up, and make the texture again under another.

mod filters;
mod generated;
mod images;
mod ramp;
mod simplify;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use generated::DIM_BRUSH_MARK;
pub use images::{SHEETS, style_image};

use crate::gl::{self, ClientGuard, Gl};
use crate::picture::Image;
use crate::scene::ToneSource;
use crate::state::{Texture, Textures};
use crate::style::{Look, SurfaceClass};
use simplify::{gain, gain_keeping_black, simplify, with_gain};

/// A texture that changes again within this many frames is animated, and is used as it is.
const ANIMATION_FRAMES: u64 = 30;

#[derive(Default)]
pub struct TextureCache {
    /// The name of each style texture that has been made.
    style_textures: FxHashMap<StyleTexture, u32>,
    /// The style textures that still show an earlier style. They are filled again under the same
    /// names, since some drivers never give a name twice and some programs keep names in 16 bits.
    stale: FxHashSet<StyleTexture>,
    /// The derived textures, by the name of the program's texture and their brightness.
    derived_textures: FxHashMap<(u32, Brightness), DerivedTexture>,
    /// The name of the program's texture for each derived texture's name.
    originals: FxHashMap<u32, u32>,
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
    /// The rest belong to the stretch that has this slot.
    Light(u8),
    LightDepths(u8),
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Brightness {
    /// No gain is applied, for a draw that keeps its own shading.
    AsSent,
    WithGain,
    /// A dark texture gets its gain, but a black one stays black.
    KeepingBlack,
}

impl Brightness {
    /// The brightness of a base texture. A drawing must keep dark things dark, and the source of tone
    /// tells what a dark texture stands for: games with baked light have dark textures throughout.
    pub fn under(tone: ToneSource, look: &Look) -> Self {
        match tone {
            _ if look.marks.darks == 0.0 => Self::WithGain,
            ToneSource::Lights(_) => Self::AsSent,
            ToneSource::Headlight => Self::KeepingBlack,
            _ => Self::WithGain,
        }
    }

    fn gain_for(self, image: &Image) -> f32 {
        match self {
            Self::AsSent => 1.0,
            Self::WithGain => gain(image),
            Self::KeepingBlack => gain_keeping_black(image),
        }
    }
}

struct DerivedTexture {
    name: Option<u32>,
    /// The version of the original that this texture was derived from.
    version: Option<u64>,
    /// How far the texture is simplified, and whether it has been used since the style changed.
    strength: (f32, bool),
    wrap: Option<[u32; 2]>,
    gain: f32,
    /// The original's latest version, and the frame in which that version replaced another.
    latest: (u64, Option<u64>),
    is_animated: bool,
}

impl TextureCache {
    pub fn owns(&self, name: u32) -> bool {
        self.style_textures.values().any(|&own| own == name) || self.originals.contains_key(&name)
    }

    pub fn next_frame(&mut self) {
        self.frame += 1;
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
        self.derived_textures.values_mut().for_each(|derived| derived.strength.1 = false);
    }

    pub fn release_name(&mut self, gl: Gl, name: u32) {
        self.style_textures.extract_if(|_, own| *own == name).for_each(|_| gl.delete_texture(name));
        let original = self.originals.get(&name).copied().unwrap_or(name);
        let derived_textures = [Brightness::AsSent, Brightness::WithGain, Brightness::KeepingBlack]
            .map(|it| self.derived_textures.remove(&(original, it)));
        for derived in derived_textures.into_iter().filter_map(|derived| derived?.name) {
            self.originals.remove(&derived);
            gl.delete_texture(derived);
        }
    }

    pub fn delete_all(&mut self, gl: Gl) {
        let Self { style_textures, originals, frame, .. } = std::mem::take(self);
        self.frame = frame;
        originals
            .into_keys()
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

    /// Binds a base texture's derived texture to the active unit, or else the base texture itself.
    /// Returns the gain that a shader must still apply, which is 1 if the bound texture has it
    /// already.
    pub fn bind_base(
        &mut self,
        guard: &mut ClientGuard,
        texture: &Texture,
        program_textures: &Textures,
        strength: f32,
        brightness: Brightness,
    ) -> f32 {
        let (gl, target) = (guard.gl, gl::TEXTURE_2D);
        if strength == 0.0 {
            gl.BindTexture(target, texture.name);
            return 1.0;
        }
        let derived = self
            .derived_textures
            .entry((texture.name, brightness))
            .or_insert_with(|| DerivedTexture::new(texture));
        derived.track_changes(texture, self.frame);
        derived.choose_strength(strength);

        let is_live = derived.is_animated || texture.is_rendered;
        if derived.version.is_none_or(|version| version != texture.changed_at && !is_live) {
            gl.BindTexture(target, texture.name);
            let image = gl.read_texture();
            (derived.version, derived.gain) =
                (Some(texture.changed_at), brightness.gain_for(&image).powf(strength));
            if !is_live && !image.pixels.is_empty() {
                let name =
                    *derived.name.get_or_insert_with(|| unclaimed_name(gl, program_textures));
                self.originals.insert(name, texture.name);
                gl.BindTexture(target, name);
                gl.TexParameteri(target, gl::TEXTURE_MIN_FILTER, gl::LINEAR_MIPMAP_NEAREST as i32);

                let repeats = texture.wrap.map(|wrap| wrap == gl::REPEAT);
                let simple = simplify(&image, repeats, strength);
                guard.write_mipmapped_texture(target, &with_gain(simple, derived.gain));
            }
        }
        let name = derived.name.filter(|_| !is_live);
        gl.BindTexture(target, name.unwrap_or(texture.name));
        if name.is_some() && derived.wrap.replace(texture.wrap) != Some(texture.wrap) {
            for (axis, wrap) in
                [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T].into_iter().zip(texture.wrap)
            {
                // A derived texture is always filtered, which would blend the border into a clamped
                // edge.
                gl.TexParameteri(
                    target,
                    axis,
                    if wrap == gl::CLAMP { gl::CLAMP_TO_EDGE } else { wrap } as i32,
                );
            }
        }
        if name.is_some() { 1.0 } else { derived.gain }
    }
}

impl DerivedTexture {
    fn new(texture: &Texture) -> Self {
        Self {
            name: None,
            version: None,
            strength: (0.0, false),
            wrap: None,
            gain: 1.0,
            latest: (texture.changed_at, None),
            is_animated: false,
        }
    }

    /// Sets the strength at the texture's first use under a style, so that walls and models cannot
    /// take turns to remake the texture.
    fn choose_strength(&mut self, strength: f32) {
        if let (old, false) = self.strength {
            self.version = self.version.filter(|_| old == strength);
            self.strength = (strength, true);
        }
    }

    fn track_changes(&mut self, texture: &Texture, frame: u64) {
        let changed_lately =
            self.latest.1.is_some_and(|changed| frame - changed < ANIMATION_FRAMES);
        if self.latest.0 != texture.changed_at {
            self.latest = (texture.changed_at, Some(frame));
            self.is_animated = changed_lately;
        }
        self.is_animated &= changed_lately;
    }
}

/// A new texture name that the program does not use. `program_textures` already knows the names
/// that the rest of this replay will bind.
fn unclaimed_name(gl: Gl, program_textures: &Textures) -> u32 {
    std::iter::repeat_with(|| gl.new_texture())
        .find(|&name| name == 0 || program_textures.get(name).is_none())
        .unwrap_or(0)
}
