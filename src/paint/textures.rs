//! Our own textures: the ramp, and a simplified twin of each base texture.
//!
//! Old programs pick texture names without asking the driver, so any name of ours may be claimed
//! at any time. We then give it up, and make the texture again under another.

use rustc_hash::FxHashMap;

use super::ramp::ramp;
use super::simplify::{lift, simplify};
use crate::gl::{self, Gl, Loan};
use crate::state::{Texture, Textures};
use crate::style::Style;

/// A texture that changes again within this many frames is animated, and is used as it is.
const SETTLING_FRAMES: u64 = 30;

#[derive(Default)]
pub struct OwnTextures {
    ramp: Option<u32>,
    /// By the program's name.
    twins: FxHashMap<u32, Twin>,
    /// The program's name for each name of a twin.
    originals: FxHashMap<u32, u32>,
    frame: u64,
}

struct Twin {
    name: Option<u32>,
    /// The version of the original that the twin shows.
    shows: Option<u64>,
    wrap: Option<[u32; 2]>,
    lift: f32,
    /// The latest version, and the frame in which it replaced another.
    latest: (u64, Option<u64>),
    is_animated: bool,
}

impl OwnTextures {
    pub fn owns(&self, name: u32) -> bool {
        self.ramp == Some(name) || self.originals.contains_key(&name)
    }

    pub fn next_frame(&mut self) {
        self.frame += 1;
    }

    pub fn yield_name(&mut self, gl: Gl, name: u32) {
        if let Some(ramp) = self.ramp.take_if(|ramp| *ramp == name) {
            gl.delete_texture(ramp);
        }
        let original = self.originals.get(&name).copied().unwrap_or(name);
        if let Some(twin) = self.twins.remove(&original).and_then(|twin| twin.name) {
            self.originals.remove(&twin);
            gl.delete_texture(twin);
        }
    }

    pub fn delete_all(&mut self, gl: Gl) {
        let Self { ramp, originals, .. } = std::mem::take(self);
        originals.into_keys().chain(ramp).for_each(|name| gl.delete_texture(name));
    }

    /// Binds the ramp to the active unit.
    pub fn bind_ramp(&mut self, loan: &mut Loan, program: &Textures, style: &Style) {
        let (gl, target) = (loan.gl, gl::TEXTURE_1D);
        let is_new = self.ramp.is_none();
        gl.BindTexture(target, *self.ramp.get_or_insert_with(|| unclaimed_name(gl, program)));
        if is_new {
            gl.TexParameteri(target, gl::TEXTURE_MIN_FILTER, gl::NEAREST as i32);
            gl.TexParameteri(target, gl::TEXTURE_MAG_FILTER, gl::NEAREST as i32);
            gl.TexParameteri(target, gl::TEXTURE_WRAP_S, gl::CLAMP_TO_EDGE as i32);
            loan.write_texture(target, &ramp(style));
        }
    }

    /// Binds a base texture's twin to the active unit, or else the texture itself. Returns how
    /// much to brighten it.
    pub fn bind_base(
        &mut self,
        loan: &mut Loan,
        texture: &Texture,
        program: &Textures,
        style: &Style,
    ) -> f32 {
        let (gl, target) = (loan.gl, gl::TEXTURE_2D);
        if style.simplify == 0.0 {
            gl.BindTexture(target, texture.name);
            return 1.0;
        }
        let twin = self.twins.entry(texture.name).or_insert_with(|| Twin::new(texture));
        twin.follow(texture, self.frame);
        let is_live = twin.is_animated || texture.is_rendered;
        if twin.shows.is_none_or(|version| version != texture.changed_at && !is_live) {
            gl.BindTexture(target, texture.name);
            let image = gl.read_texture();
            (twin.shows, twin.lift) = (Some(texture.changed_at), lift(&image).powf(style.simplify));
            if !is_live && !image.pixels.is_empty() {
                let name = *twin.name.get_or_insert_with(|| unclaimed_name(gl, program));
                self.originals.insert(name, texture.name);
                gl.BindTexture(target, name);
                gl.TexParameteri(target, gl::TEXTURE_MIN_FILTER, gl::LINEAR_MIPMAP_NEAREST as i32);
                gl.TexParameteri(target, gl::GENERATE_MIPMAP, 1);
                let repeats = texture.wrap.map(|wrap| wrap == gl::REPEAT);
                loan.write_texture(target, &simplify(&image, repeats, style.simplify));
            }
        }
        let name = twin.name.filter(|_| !is_live);
        gl.BindTexture(target, name.unwrap_or(texture.name));
        if name.is_some() && twin.wrap.replace(texture.wrap) != Some(texture.wrap) {
            for (axis, wrap) in
                [gl::TEXTURE_WRAP_S, gl::TEXTURE_WRAP_T].into_iter().zip(texture.wrap)
            {
                // The twin is always filtered, which would blend a border into a clamped edge.
                gl.TexParameteri(
                    target,
                    axis,
                    if wrap == gl::CLAMP { gl::CLAMP_TO_EDGE } else { wrap } as i32,
                );
            }
        }
        twin.lift
    }
}

impl Twin {
    fn new(texture: &Texture) -> Self {
        Self {
            name: None,
            shows: None,
            wrap: None,
            lift: 1.0,
            latest: (texture.changed_at, None),
            is_animated: false,
        }
    }

    fn follow(&mut self, texture: &Texture, frame: u64) {
        let changed_lately = self.latest.1.is_some_and(|changed| frame - changed < SETTLING_FRAMES);
        if self.latest.0 != texture.changed_at {
            self.latest = (texture.changed_at, Some(frame));
            self.is_animated = changed_lately;
        }
        self.is_animated &= changed_lately;
    }
}

/// `program` already knows the names that the rest of this replay will bind.
fn unclaimed_name(gl: Gl, program: &Textures) -> u32 {
    std::iter::repeat_with(|| gl.new_texture())
        .find(|&name| name == 0 || program.get(name).is_none())
        .unwrap_or(0)
}
