//! Makes and captures one draw that uses the program's own shaders.

use crate::gl::{self, ClientGuard, Overrides};
use crate::paint::Painter;
use crate::programmable::{Capturer, Programs};
use crate::scene::Capture;
use crate::state::Textures;
use crate::style::{Style, SurfaceClass};

/// All that it takes to make one of the program's draws and capture it.
pub struct Capturing<'a> {
    pub painter: &'a mut Painter,
    pub capturer: &'a mut Capturer,
    pub programs: &'a mut Programs,
    pub program_textures: &'a Textures,
    pub style: &'a Style,
}

impl Capturing<'_> {
    /// Makes a draw with its base texture simplified, and then again for the capture.
    pub fn draw(self, guard: &mut ClientGuard, capture: &Capture, draw: impl Fn(&mut ClientGuard)) {
        let Self { painter, capturer, programs, program_textures, style } = self;
        let (gl, class) = (guard.gl, capture.subject.rule.class().unwrap_or(SurfaceClass::Wall));
        let base = Capturer::base_texture(gl, programs);
        let mut overrides = Overrides::new(gl);
        // ES cannot read a texture back.
        let may_simplify = style.paints() && capture.may_simplify && gl.profile != gl::Profile::Es;
        if let Some((base, true)) = base.filter(|_| may_simplify)
            && let Some(texture) = program_textures.get(base.name).filter(|it| it.is_sampleable())
        {
            overrides.texture_for_program(base.unit as usize, || {
                painter.bind_simplified(
                    guard,
                    texture,
                    program_textures,
                    (style.look(class), class),
                )
            });
        }
        draw(guard);
        drop(overrides);
        capturer.capture(gl, (programs, program_textures), capture, base.map(|it| it.0), || {
            draw(guard)
        });
    }
}
