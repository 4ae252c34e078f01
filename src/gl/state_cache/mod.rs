//! Remembers the driver's answers, since on a GPU each question may stall the drawing thread.
//!
//! A value is first asked of the driver. After that our own bindings keep it up to date, and drop it at any
//! call that might fail. Whoever lets another call through to the driver must call [`Gl::forget_state`].

mod setters;

use std::cell::{Cell, RefCell};
use std::ffi::CStr;

use glam::Vec4;
use rustc_hash::FxHashMap;

use super::client::ArraySlot;
use super::var;
use crate::gl::{self, Gl};

/// No driver clamps a viewport that lies within this many pixels of the origin.
pub const SURE_VIEWPORT: i32 = 2048;

/// No cached variable has more than four values, and an `f64` holds any of them exactly.
pub(super) type Values = [f64; 4];

/// A variable or a switch, and the texture unit or the target that it is of, or else zero.
type Key = (u32, u32);

/// A program of ours, and the name of a uniform in it.
type Uniform = (u32, &'static CStr);

#[derive(Default)]
pub struct StateCache {
    entries: RefCell<FxHashMap<Key, Entry>>,
    attributes: [Cell<Option<Vec4>>; ArraySlot::COUNT],
    pushes: RefCell<Vec<Push>>,
    /// The depth of the attribute stack below those pushes.
    stack_depth: Cell<Option<u32>>,
    /// The locations of uniforms, and how many programs we had linked by then.
    locations: RefCell<(FxHashMap<Uniform, i32>, u32)>,
    texture_units: Cell<u32>,
    is_suspended: Cell<bool>,
    is_compiling: Cell<bool>,
    /// Inside `glBegin`, nearly every call fails.
    is_in_block: Cell<bool>,
}

/// A `glPushAttrib` that we have seen.
struct Push {
    /// The values that variables had at the push, for those that have been set since.
    earlier: FxHashMap<Key, Option<Values>>,
    /// The current vertex attributes, if the push has saved them.
    attributes: Option<[Option<Vec4>; ArraySlot::COUNT]>,
}

struct Entry {
    current: Option<Values>,
    /// The driver's last answer. It would accept that value again.
    confirmed: Values,
}

/// How a cached variable is asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Integers,
    Reals,
    /// An integer of the active texture unit.
    OfUnit,
}

/// `None` for a variable that `setters.rs` does not follow.
pub(super) fn kind_of(variable: u32) -> Option<Kind> {
    use gl::*;
    match variable {
        TEXTURE_BINDING_1D | TEXTURE_BINDING_2D | SAMPLER_BINDING => Some(Kind::OfUnit),
        COLOR_CLEAR_VALUE | DEPTH_RANGE | POLYGON_OFFSET_FACTOR | POLYGON_OFFSET_UNITS => {
            Some(Kind::Reals)
        }
        ACTIVE_TEXTURE
        | BLEND_DST_ALPHA
        | BLEND_DST_RGB
        | BLEND_EQUATION_ALPHA
        | BLEND_EQUATION_RGB
        | BLEND_SRC_ALPHA
        | BLEND_SRC_RGB
        | CLIP_DEPTH_MODE
        | CLIP_ORIGIN
        | COLOR_WRITEMASK
        | CURRENT_PROGRAM
        | DEPTH_FUNC
        | DEPTH_WRITEMASK
        | DRAW_BUFFER
        | DRAW_FRAMEBUFFER_BINDING
        | MATRIX_MODE
        | MAX_COMBINED_TEXTURE_IMAGE_UNITS
        | POLYGON_MODE
        | PROGRAM_PIPELINE_BINDING
        | READ_BUFFER
        | READ_FRAMEBUFFER_BINDING
        | RENDER_MODE
        | SCISSOR_BOX
        | VERTEX_ARRAY_BINDING
        | VIEWPORT => Some(Kind::Integers),
        _ => None,
    }
}

/// Whether a switch is one for the whole context, which only `glEnable` and `glDisable` change.
pub(super) fn is_cached_switch(capability: u32) -> bool {
    use gl::*;
    matches!(
        capability,
        ALPHA_TEST | BLEND | CLIP_DISTANCE0
            ..=CLIP_DISTANCE7
                | COLOR_LOGIC_OP
                | CULL_FACE
                | DEPTH_TEST
                | DITHER
                | FOG
                | FRAMEBUFFER_SRGB
                | LIGHTING
                | LINE_SMOOTH
                | POINT_SMOOTH
                | POLYGON_OFFSET_FILL
                | POLYGON_SMOOTH
                | POLYGON_STIPPLE
                | RASTERIZER_DISCARD
                | SAMPLE_ALPHA_TO_COVERAGE
                | SAMPLE_COVERAGE
                | SCISSOR_TEST
                | STENCIL_TEST
    )
}

/// For the tests, a debug build checks each remembered value with the driver if `INKGL_CHECK_STATE` is set.
pub(super) fn checks_answers() -> bool {
    static IS_SET: std::sync::LazyLock<bool> =
        std::sync::LazyLock::new(|| std::env::var_os("INKGL_CHECK_STATE").is_some());
    cfg!(debug_assertions) && *IS_SET
}

impl StateCache {
    pub(super) fn forget(&self) {
        self.entries.borrow_mut().clear();
        self.forget_attributes();
        self.forget_pushes();
    }

    fn forget_pushes(&self) {
        self.pushes.borrow_mut().clear();
        self.stack_depth.set(None);
    }

    fn forget_attributes(&self) {
        self.attributes.iter().for_each(|it| it.set(None));
    }

    fn may_learn(&self) -> bool {
        !(self.is_suspended.get() || self.is_compiling.get() || self.is_in_block.get())
    }

    fn current(&self, key: Key) -> Option<Values> {
        self.entries.borrow().get(&key)?.current
    }
}

impl Gl {
    /// # Safety
    /// The cache must outlive every copy of the result, and serve this context alone.
    pub unsafe fn with_cache(mut self, cache: &StateCache) -> Self {
        cache.texture_units.set(self.get(var::MAX_COMBINED_TEXTURE_IMAGE_UNITS));
        self.cache = Some(cache.into());
        self
    }

    /// Call this when the driver gets a call that may change its state, other than through our bindings.
    pub fn forget_state(self) {
        self.cache().inspect(|it| it.forget());
    }

    /// Call this when the driver gets a draw from arrays that we have not seen.
    pub fn forget_attributes(self) {
        self.cache().inspect(|it| it.forget_attributes());
    }

    /// Nothing is remembered while the program's calls go straight to the driver.
    pub fn suspend_cache(self, is_suspended: bool) {
        self.forget_state();
        self.cache().inspect(|it| it.is_suspended.set(is_suspended));
    }

    /// The remembered values of `key`, or else the answer of `ask`.
    pub(super) fn remembered(self, key: Key, ask: impl FnOnce() -> Values) -> Values {
        let Some(cache) = self.cache() else { return ask() };
        if let Some(values) = cache.current(key) {
            let rounded = |values: Values| values.map(|it| it as f32);
            if checks_answers() {
                assert_eq!(rounded(values), rounded(ask()), "the cache is wrong about {key:#x?}");
            }
            return values;
        }
        let confirmed = ask();
        if cache.may_learn() {
            if cache.stack_depth.get().is_none() && self.has_fixed_function() {
                cache.stack_depth.set(Some(self.get(var::ATTRIB_STACK_DEPTH)));
            }
            cache.entries.borrow_mut().insert(key, Entry { current: Some(confirmed), confirmed });
        }
        confirmed
    }

    /// The remembered location of a uniform, or else the answer of `ask`. It holds until `links` changes.
    pub(super) fn remembered_location(
        self,
        uniform: Uniform,
        links: u32,
        ask: impl FnOnce() -> i32,
    ) -> i32 {
        let Some(cache) = self.cache() else { return ask() };
        let (locations, known_at) = &mut *cache.locations.borrow_mut();
        if std::mem::replace(known_at, links) != links {
            locations.clear();
        }
        *locations.entry(uniform).or_insert_with(ask)
    }

    /// The remembered value of a current vertex attribute, or else the answer of `ask`. It outlasts a
    /// recorded draw from arrays, after which the driver's own value may be any.
    pub(super) fn remembered_attribute(self, slot: ArraySlot, ask: impl FnOnce() -> Vec4) -> Vec4 {
        let Some(cache) = self.cache().filter(|it| it.may_learn()) else { return ask() };
        let cell = &cache.attributes[slot.index()];
        let Some(value) = cell.get() else {
            let value = ask();
            cell.set(Some(value));
            return value;
        };
        if checks_answers() {
            let error = (value - ask()).abs()
                * if slot == ArraySlot::NORMAL { Vec4::ONE.with_w(0.0) } else { Vec4::ONE };
            assert!(!error.cmpgt(Vec4::splat(1e-6)).any(), "the cache is wrong about {slot:?}");
        }
        value
    }
}
