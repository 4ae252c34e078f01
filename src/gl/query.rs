//! Safe forms of `glGet*`.

use std::ffi::CStr;

use super::state_cache::{self, Kind};
use super::var::{self, Variable};
use crate::gl::{self, Capabilities, Gl, Profile};

impl Gl {
    fn values<T: Copy, const N: usize>(
        self,
        variable: Variable,
        get: unsafe fn(Self, u32, *mut T),
        convert: fn(f64) -> T,
    ) -> [T; N] {
        let name = match variable.resolve(self.profile) {
            Ok(name) => name,
            Err(neutral) => return [convert(neutral.into()); N],
        };
        let Some(kind) = state_cache::kind_of(name) else {
            return self.ask(name, get, convert(0.0));
        };
        let unit = if kind == Kind::OfUnit { self.get(var::ACTIVE_TEXTURE) } else { 0 };
        let values = self.remembered((name, unit), || match (kind, self.profile) {
            (Kind::Reals, Profile::Es) => self.ask(name, Self::GetFloatv, 0.0).map(f64::from),
            (Kind::Reals, _) => self.ask(name, Self::GetDoublev, 0.0),
            _ => self.ask(name, Self::GetIntegerv, 0).map(|it| match name {
                gl::VIEWPORT | gl::SCISSOR_BOX => it.into(),
                _ => (it as u32).into(),
            }),
        });
        std::array::from_fn(|at| convert(values.get(at).copied().unwrap_or(0.0)))
    }

    /// `name` must be that of a [`Variable`].
    fn ask<T: Copy, const N: usize>(
        self,
        name: u32,
        get: unsafe fn(Self, u32, *mut T),
        zero: T,
    ) -> [T; N] {
        let mut values = [zero; Variable::MOST_VALUES];
        // SAFETY: no `Variable` has more values than the array holds.
        unsafe { get(self, name, values.as_mut_ptr()) };
        std::array::from_fn(|i| values[i])
    }

    pub fn integers<const N: usize>(self, variable: Variable) -> [i32; N] {
        self.values(variable, Self::GetIntegerv, |it| it as i64 as i32)
    }

    pub fn floats<const N: usize>(self, variable: Variable) -> [f32; N] {
        self.values(variable, Self::GetFloatv, |it| it as f32)
    }

    pub fn doubles<const N: usize>(self, variable: Variable) -> [f64; N] {
        match self.profile {
            Profile::Es => self.floats(variable).map(f64::from),
            _ => self.values(variable, Self::GetDoublev, |it| it),
        }
    }

    /// The position of a GL light, in eye space.
    pub fn light_position(self, light: u32) -> [f32; 4] {
        self.parameter(super::table::Family::Light, gl::LIGHT0 + light, gl::POSITION)
    }

    /// Whether no framebuffer object is bound, for drawing or for reading.
    pub fn draws_on_window(self, has: &Capabilities) -> bool {
        let reads_attachment = || self.get(var::READ_BUFFER) >= gl::COLOR_ATTACHMENT0;
        !has.framebuffer_objects || (self.get(var::FRAMEBUFFER_BINDING) == 0 && !reads_attachment())
    }

    /// Whether we may draw without changing a result that the program reads. We may not in
    /// selection or feedback mode, or while a query counts samples or primitives.
    pub fn may_draw_unnoticed(self) -> bool {
        const NEVER: u8 = u8::MAX;
        let counters = [
            (gl::SAMPLES_PASSED, 15, NEVER),
            (gl::ANY_SAMPLES_PASSED, 33, 30),
            (gl::ANY_SAMPLES_PASSED_CONSERVATIVE, 43, 30),
            (gl::PRIMITIVES_GENERATED, 30, 32),
            (gl::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, 30, 30),
        ];
        let is_counting = |&(target, desktop, es): &(u32, u8, u8)| {
            let ask = || {
                let mut query = 0;
                // SAFETY: the driver writes one integer.
                unsafe { self.GetQueryiv(target, gl::CURRENT_QUERY, &mut query) };
                [query.into(); 4]
            };
            self.has(desktop, es) && self.remembered((gl::CURRENT_QUERY, target), ask)[0] != 0.0
        };
        !counters.iter().any(is_counting) && self.get(var::RENDER_MODE) == gl::RENDER
    }

    pub fn load_matrix(self, columns: &[f32; 16]) {
        // SAFETY: the driver reads one matrix.
        unsafe { self.LoadMatrixf(columns.as_ptr()) }
    }

    pub fn get(self, variable: Variable) -> u32 {
        match (self.profile, variable.name(), self.integers::<1>(variable)[0] as u32) {
            // ES has no name for a front buffer, but Mesa gives one for a surface with a single buffer.
            (Profile::Es, gl::DRAW_BUFFER, gl::FRONT) => gl::BACK,
            (.., value) => value,
        }
    }

    /// A switch that the context's profile lacks is off.
    pub fn is_on(self, capability: u32) -> bool {
        use gl::*;
        let last_profile = match capability {
            BLEND
            | CULL_FACE
            | DEPTH_TEST
            | DITHER
            | POLYGON_OFFSET_FILL
            | RASTERIZER_DISCARD
            | SAMPLE_ALPHA_TO_COVERAGE
            | SAMPLE_COVERAGE
            | SCISSOR_TEST
            | STENCIL_TEST => Profile::Es,
            CLIP_DISTANCE0..=CLIP_DISTANCE7
            | COLOR_LOGIC_OP
            | FRAMEBUFFER_SRGB
            | POLYGON_SMOOTH => Profile::Core,
            _ => Profile::Compatibility,
        };
        let ask = || [self.IsEnabled(capability).into(), 0.0, 0.0, 0.0];
        let is_cached = state_cache::is_cached_switch(capability);
        self.profile <= last_profile
            && (if is_cached { self.remembered((capability, 0), ask) } else { ask() })[0] != 0.0
    }

    pub fn switch(self, capability: u32, on: bool) {
        if on { self.Enable(capability) } else { self.Disable(capability) }
    }

    pub fn string(self, name: u32) -> String {
        // SAFETY: the driver returns null or a C string.
        unsafe { owned(self.GetString(name)) }
    }

    pub fn indexed_string(self, name: u32, index: u32) -> String {
        // SAFETY: the driver returns null or a C string.
        unsafe { owned(self.GetStringi(name, index)) }
    }

    /// The name of the buffer object that is bound to `target`, or `None` for a rare target.
    pub fn bound_buffer(self, target: u32) -> Option<u32> {
        let binding = match target {
            gl::ARRAY_BUFFER => var::ARRAY_BUFFER_BINDING,
            gl::ELEMENT_ARRAY_BUFFER => var::ELEMENT_ARRAY_BUFFER_BINDING,
            gl::PIXEL_PACK_BUFFER => var::PIXEL_PACK_BUFFER_BINDING,
            gl::PIXEL_UNPACK_BUFFER => var::PIXEL_UNPACK_BUFFER_BINDING,
            gl::UNIFORM_BUFFER => var::UNIFORM_BUFFER_BINDING,
            gl::COPY_READ_BUFFER => var::COPY_READ_BUFFER_BINDING,
            gl::COPY_WRITE_BUFFER => var::COPY_WRITE_BUFFER_BINDING,
            gl::DRAW_INDIRECT_BUFFER => var::DRAW_INDIRECT_BUFFER_BINDING,
            gl::PARAMETER_BUFFER => var::PARAMETER_BUFFER_BINDING,
            gl::QUERY_BUFFER => var::QUERY_BUFFER_BINDING,
            _ => return None,
        };
        Some(self.get(binding))
    }

    pub fn buffer_parameter(self, target: u32, name: u32) -> i32 {
        let mut value = 0;
        // SAFETY: every parameter of a buffer is one integer.
        unsafe { self.GetBufferParameteriv(target, name, &mut value) };
        value
    }

    /// Fills `bytes` from the buffer object that is bound to `target`, starting at `offset`.
    pub fn read_buffer_object(self, target: u32, offset: usize, bytes: &mut [u8]) {
        let (offset, size) = (offset as isize, bytes.len() as isize);
        // SAFETY: `bytes` is as long as the range that is asked for.
        unsafe { self.GetBufferSubData(target, offset, size, bytes.as_mut_ptr()) };
    }

    pub(super) fn pointer(self, name: u32) -> usize {
        let mut pointer = std::ptr::null_mut();
        // SAFETY: the driver writes one pointer.
        unsafe { self.GetPointerv(name, &mut pointer) };
        pointer.expose_provenance()
    }
}

/// # Safety
/// `text` must be null or a C string.
unsafe fn owned(text: *const u8) -> String {
    if text.is_null() {
        return String::new();
    }
    // SAFETY: the caller's contract.
    unsafe { CStr::from_ptr(text.cast()) }.to_string_lossy().into_owned()
}

/// Whether a context is current on this thread, known to us or not.
pub fn has_current_context() -> bool {
    // SAFETY: with no context, the dispatch libraries answer `glGetString` with null.
    !unsafe { Gl::assume_current() }.string(gl::VERSION).is_empty()
}
