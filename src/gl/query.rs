//! Safe forms of `glGet*`.

use std::ffi::CStr;

use super::var::{self, Variable};
use crate::gl::{self, Capabilities, Gl};

impl Gl {
    pub fn integers<const N: usize>(self, variable: Variable) -> [i32; N] {
        let mut values = [0; Variable::MOST_VALUES];
        // SAFETY: no `Variable` has more values than the array holds.
        unsafe { self.GetIntegerv(variable.name(), values.as_mut_ptr()) };
        std::array::from_fn(|i| values[i])
    }

    pub fn floats<const N: usize>(self, variable: Variable) -> [f32; N] {
        let mut values = [0.0; Variable::MOST_VALUES];
        // SAFETY: no `Variable` has more values than the array holds.
        unsafe { self.GetFloatv(variable.name(), values.as_mut_ptr()) };
        std::array::from_fn(|i| values[i])
    }

    pub fn doubles<const N: usize>(self, variable: Variable) -> [f64; N] {
        let mut values = [0.0; Variable::MOST_VALUES];
        // SAFETY: no `Variable` has more values than the array holds.
        unsafe { self.GetDoublev(variable.name(), values.as_mut_ptr()) };
        std::array::from_fn(|i| values[i])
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
    /// selection or feedback mode, or during an occlusion query.
    pub fn may_draw_unnoticed(self) -> bool {
        let mut query = 0;
        // SAFETY: the driver writes one integer.
        unsafe { self.GetQueryiv(gl::SAMPLES_PASSED, gl::CURRENT_QUERY, &mut query) };
        query == 0 && self.get(var::RENDER_MODE) == gl::RENDER
    }

    pub fn load_matrix(self, columns: &[f32; 16]) {
        // SAFETY: the driver reads one matrix.
        unsafe { self.LoadMatrixf(columns.as_ptr()) }
    }

    pub fn get(self, variable: Variable) -> u32 {
        self.integers::<1>(variable)[0] as u32
    }

    pub fn is_on(self, capability: u32) -> bool {
        self.IsEnabled(capability) != 0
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
