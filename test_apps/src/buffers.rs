//! Buffer objects.

use crate::gl::*;

/// Fills a new buffer, and leaves it bound.
pub fn create<T>(target: GLenum, data: &[T]) -> u32 {
    let mut name = 0;
    // SAFETY: there is room for one name.
    unsafe { glGenBuffers(1, &mut name) };
    fill(target, name, data);
    name
}

/// Leaves the buffer bound.
pub fn fill<T>(target: GLenum, name: u32, data: &[T]) {
    let size = size_of_val(data) as isize;
    glBindBuffer(target, name);
    // SAFETY: the size is that of the slice.
    unsafe { glBufferData(target, size, data.as_ptr().cast(), GL_DYNAMIC_DRAW) };
}

pub fn delete(name: u32) {
    // SAFETY: there is one name.
    unsafe { glDeleteBuffers(1, &name) };
}
