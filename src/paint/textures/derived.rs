//! The derived textures: our painted copy of each of the program's base textures.

use glam::{Vec2, Vec4, Vec4Swizzles};
use rustc_hash::FxHashMap;

use super::gain::{gain, gain_keeping_black, with_gain};
use super::schedule::{Job, Progress, Schedule};
use super::simplify::{Recipe, Subject, bytes, painted_texels, simplify};
use super::unclaimed_name;
use crate::gl::{self, ClientGuard, Gl};
use crate::os::memory;
use crate::picture::{Image, color_of};
use crate::scene::ToneSource;
use crate::state::{Texture, Textures};
use crate::style::{Look, SurfaceClass};

/// A texture that changes again within this many frames is animated, and is used as it is.
const ANIMATION_FRAMES: u64 = 30;

/// Once the cells of all textures take this much memory, further textures are baked.
const MOST_CELL_BYTES: usize = memory::cap(256 << 20);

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

/// Which shader will read a derived texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reader {
    /// Ours for a surface, or a twin, which can draw borders and lines from cells.
    Surface,
    /// One that reads the colours alone, so the lines must be in them.
    Plain,
    /// Ours for a sky or a background, which has sharp borders and no lines.
    Scenery,
    /// Ours for smoke, a stain and the like, which reads the colours alone and has no lines.
    Effect,
}

impl Reader {
    fn reads_cells(self) -> bool {
        matches!(self, Self::Surface | Self::Scenery)
    }

    fn has_lines(self) -> bool {
        matches!(self, Self::Surface | Self::Plain)
    }
}

/// The derived texture that a draw asks for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub texture: &'a Texture,
    pub look: &'a Look,
    pub class: SurfaceClass,
    pub brightness: Brightness,
    pub reader: Reader,
}

/// What a shader must know of the texture that has been bound.
#[derive(Clone, Copy)]
pub struct BoundBase {
    /// The gain that the shader must still apply.
    pub gain: f32,
    pub cells: Option<Cells>,
}

impl BoundBase {
    pub const AS_SENT: Self = Self { gain: 1.0, cells: None };

    pub fn cell_sizes(self) -> Vec4 {
        self.cells.map_or(Vec4::ZERO, |it| it.sizes)
    }
}

/// The textures from which a shader draws borders and lines at any size. A *cell* is one texel of theirs,
/// which describes the border or the line near it.
#[derive(Clone, Copy)]
pub struct Cells {
    pub colors: u32,
    pub borders: u32,
    /// Zero if the style draws no lines.
    pub lines: u32,
    /// The width and height of the borders, and then of the lines.
    pub sizes: Vec4,
    pub has_alpha: bool,
}

#[derive(Default)]
pub struct DerivedTextures {
    /// By the name of the program's texture.
    by_original: FxHashMap<u32, Vec<DerivedTexture>>,
    /// The name of the program's texture for each name of ours.
    originals: FxHashMap<u32, u32>,
}

struct DerivedTexture {
    purpose: (Brightness, Reader),
    /// The names of the colours, the borders and the lines. Those that were never needed are zero.
    names: [u32; 3],
    cells: Option<Cells>,
    /// The version of the original that was last read, and the one that the driver has our copy of.
    version: Option<u64>,
    shows: Option<u64>,
    job: Option<Job<Painted>>,
    /// The style's keys that it was made with, and whether it has been used since the style changed.
    keys: (Keys, bool),
    wrap: Option<[u32; 2]>,
    gain: f32,
    /// The original's latest version, and the frame in which that version replaced another.
    latest: (u64, Option<u64>),
    is_animated: bool,
}

struct Painted {
    /// The colours, the borders and the lines, as far as there are any.
    images: [Option<Image>; 3],
    has_alpha: bool,
    /// The version of the original.
    version: u64,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Keys {
    simplify: f32,
    lines: f32,
}

impl DerivedTextures {
    pub fn owns(&self, name: u32) -> bool {
        self.originals.contains_key(&name)
    }

    pub fn names(&self) -> impl Iterator<Item = u32> {
        self.originals.keys().copied()
    }

    pub fn restyle(&mut self) {
        self.by_original.values_mut().flatten().for_each(|derived| derived.keys.1 = false);
    }

    /// Deletes all that is derived from a texture, given its name or one of ours for it.
    pub fn release_name(&mut self, gl: Gl, name: u32) {
        let original = self.originals.get(&name).copied().unwrap_or(name);
        let derived = self.by_original.remove(&original).into_iter().flatten();
        for name in derived.flat_map(|it| it.names).filter(|&name| name != 0) {
            self.originals.remove(&name);
            gl.delete_texture(name);
        }
    }

    /// Binds a base texture's derived texture to the active unit, or else the base texture itself.
    pub fn bind(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        request: Request,
        (frame, schedule): (u64, &mut Schedule),
    ) -> BoundBase {
        let (gl, Request { texture, look, .. }) = (guard.gl, request);
        if look.texture.simplify == 0.0 {
            gl.BindTexture(gl::TEXTURE_2D, texture.name);
            return BoundBase::AS_SENT;
        }
        let derived = self.entry(request);
        derived.track_changes(texture, frame);
        derived.choose_keys(look);

        let is_live = derived.is_animated || texture.is_rendered;
        let mut painted = None;
        match derived.job.as_ref().map(|job| schedule.progress(job)) {
            Some(Progress::Done(result)) => (derived.job, painted) = (None, Some(result)),
            Some(Progress::Abandoned) => (derived.job, derived.version) = (None, None),
            Some(Progress::Waiting) | None => {}
        }
        if derived.version.is_none_or(|version| version != texture.changed_at && !is_live) {
            painted = self.make(gl, request, is_live, schedule);
        }
        if let Some(painted) = painted {
            let derived = self.entry(request);
            derived.write(guard, program_textures, &painted);
            let names = derived.names.into_iter().filter(|&name| name != 0);
            self.originals.extend(names.map(|name| (name, texture.name)));
        }
        let derived = self.entry(request);
        if is_live || derived.shows != Some(texture.changed_at) {
            gl.BindTexture(gl::TEXTURE_2D, texture.name);
            return BoundBase { gain: derived.gain, cells: None };
        }
        derived.follow_wrap(gl, texture.wrap);
        gl.BindTexture(gl::TEXTURE_2D, derived.names[0]);
        BoundBase { gain: 1.0, cells: derived.cells.filter(|_| can_wrap_cells(texture)) }
    }

    fn entry(&mut self, request: Request) -> &mut DerivedTexture {
        let purpose = (request.brightness, request.reader);
        let all = self.by_original.entry(request.texture.name).or_default();
        let at = all.iter().position(|it| it.purpose == purpose).unwrap_or_else(|| {
            all.push(DerivedTexture::new(purpose, request.texture));
            all.len() - 1
        });
        &mut all[at]
    }

    fn has_room_for_cells(&self) -> bool {
        let all = self.by_original.values().flatten().filter_map(|it| it.cells);
        let texels: f32 = all.map(|it| it.sizes.xz().dot(it.sizes.yw())).sum();
        4.0 * texels < MOST_CELL_BYTES as f32
    }

    /// Reads the original and paints it, now or on the second thread. Of a live texture only the gain is taken.
    fn make(
        &mut self,
        gl: Gl,
        request: Request,
        is_live: bool,
        schedule: &mut Schedule,
    ) -> Option<Painted> {
        let Request { texture, reader, .. } = request;
        self.entry(request).job = None;
        schedule
            .may_read(
                texture.size.iter().fold(1, |all, &side| usize::saturating_mul(all, side as usize)),
            )
            .then_some(())?;
        let wants_cells = reader.reads_cells()
            && can_wrap_cells(texture)
            && gl.get(gl::var::MAX_COMBINED_TEXTURE_IMAGE_UNITS) >= UNITS_FOR_CELLS
            && self.has_room_for_cells();
        gl.BindTexture(gl::TEXTURE_2D, texture.name);
        let original = gl.read_texture();
        let derived = self.entry(request);
        let (keys, _) = derived.keys;
        derived.version = Some(texture.changed_at);
        derived.gain = request.brightness.gain_for(&original).powf(keys.simplify);
        if is_live || original.pixels.is_empty() {
            return None;
        }
        let recipe = Recipe {
            strength: keys.simplify,
            gain: derived.gain,
            repeats: texture.wrap.map(|wrap| wrap == gl::REPEAT),
            subject: match (reader, request.class) {
                (Reader::Scenery, _) => Subject::Scenery,
                (_, SurfaceClass::Model | SurfaceClass::Preset(_)) => Subject::Skin,
                _ => Subject::Wall,
            },
            has_lines: keys.lines > 0.0 && reader.has_lines(),
        };
        let (texels, version) =
            ([original.pixels.len(), painted_texels(&original)], texture.changed_at);
        let paint = move || {
            let (images, has_alpha) = match simplify(&original, recipe) {
                Some(it) if wants_cells => (
                    [Some(it.colors), Some(it.borders), it.lines].map(|it| it.map(Image::from)),
                    it.has_alpha,
                ),
                Some(painting) => ([Some(painting.baked(keys.lines)), None, None], false),
                None => ([Some(brightened(original, recipe.gain)), None, None], false),
            };
            Painted { images, has_alpha, version }
        };
        schedule.run(texels, paint).map_err(|job| derived.job = Some(job)).ok()
    }
}

/// The samplers for cells come after all others, on units that an old driver lacks.
pub const UNITS_FOR_CELLS: u32 = 22;

/// A mirrored cell would have to be read backwards.
fn can_wrap_cells(texture: &Texture) -> bool {
    texture.wrap.iter().all(|wrap| [gl::REPEAT, gl::CLAMP, gl::CLAMP_TO_EDGE].contains(wrap))
}

fn brightened(mut image: Image, gain: f32) -> Image {
    for pixel in &mut image.pixels {
        let color = color_of(pixel);
        *pixel = bytes(with_gain(color.xyz(), gain).extend(color.w));
    }
    image
}

impl DerivedTexture {
    fn new(purpose: (Brightness, Reader), texture: &Texture) -> Self {
        Self {
            purpose,
            names: [0; 3],
            cells: None,
            version: None,
            shows: None,
            job: None,
            keys: (Keys::default(), false),
            wrap: None,
            gain: 1.0,
            latest: (texture.changed_at, None),
            is_animated: false,
        }
    }

    /// Sets the keys at the texture's first use under a style, so that walls and models cannot take
    /// turns to remake the texture.
    fn choose_keys(&mut self, look: &Look) {
        if let (old, false) = self.keys {
            let keys = Keys { simplify: look.texture.simplify, lines: look.texture.lines };
            // A shader that reads cells applies the strength of lines itself.
            let keeps_lines = match self.cells {
                _ if !self.purpose.1.has_lines() => true,
                _ if self.job.is_some() => old.lines == keys.lines,
                Some(cells) => cells.lines != 0 || keys.lines == 0.0,
                None => old.lines == keys.lines,
            };
            self.version = self.version.filter(|_| old.simplify == keys.simplify && keeps_lines);
            self.keys = (keys, true);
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

    fn write(
        &mut self,
        guard: &mut ClientGuard,
        program_textures: &Textures,
        &Painted { ref images, has_alpha, version }: &Painted,
    ) {
        self.shows = Some(version);
        let (gl, target) = (guard.gl, gl::TEXTURE_2D);
        for (at, (name, image)) in self.names.iter_mut().zip(images).enumerate() {
            let Some(image) = image else { continue };
            if *name == 0 {
                (*name, self.wrap) = (unclaimed_name(gl, program_textures), None);
            }
            gl.BindTexture(target, *name);
            if at == 0 {
                gl.TexParameteri(target, gl::TEXTURE_MIN_FILTER, gl::LINEAR_MIPMAP_NEAREST as i32);
                guard.write_mipmapped_texture(target, image);
            } else {
                gl.filter_nearest();
                guard.write_texture(target, image);
            }
        }
        let [_, borders, lines] = images;
        let size = |image: &Image| Vec2::new(image.width as f32, image.height as f32);
        self.cells = borders.as_ref().map(|borders| Cells {
            colors: self.names[0],
            borders: self.names[1],
            lines: if lines.is_some() { self.names[2] } else { 0 },
            sizes: (size(borders), lines.as_ref().map_or(Vec2::ZERO, size)).into(),
            has_alpha,
        });
    }

    fn follow_wrap(&mut self, gl: Gl, wrap: [u32; 2]) {
        if self.wrap.replace(wrap) == Some(wrap) {
            return;
        }
        for name in self.names.into_iter().filter(|&name| name != 0) {
            gl.BindTexture(gl::TEXTURE_2D, name);
            for (axis, wrap) in [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T].into_iter().zip(wrap) {
                // The colours are always filtered, which would blend the border into a clamped edge.
                let wrap = if wrap == gl::CLAMP { gl::CLAMP_TO_EDGE } else { wrap };
                gl.TexParameteri(gl::TEXTURE_2D, axis, wrap as i32);
            }
        }
    }
}
