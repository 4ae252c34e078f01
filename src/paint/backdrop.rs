//! The colour behind a styled view.

use crate::gl::{self, Gl, Overrides};
use crate::scene::Backdrop;
use crate::style::Style;

pub fn paint(gl: Gl, backdrop: Backdrop, style: &Style) {
    let Some(color) = style.scene().backdrop else { return };
    let mut overrides = Overrides::new(gl);
    overrides.scissor(Some(backdrop.area));
    overrides.color_mask([true; 4]);
    overrides.clear_color(color.extend(backdrop.alpha).to_array());
    gl.Clear(gl::COLOR_BUFFER_BIT);
}
