//! Display lists.

use crate::gl::*;

/// Fills a new list.
pub fn compile(mode: GLenum, contents: impl FnOnce()) -> u32 {
    let list = glGenLists(1);
    define(list, mode, contents);
    list
}

pub fn define(list: u32, mode: GLenum, contents: impl FnOnce()) {
    glNewList(list, mode);
    contents();
    glEndList();
}
