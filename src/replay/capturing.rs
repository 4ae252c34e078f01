//! Makes and captures one draw that uses the program's own shaders.

use crate::gl::{ClientGuard, Overrides};
use crate::paint::Painter;
use crate::programmable::{Capturer, Programs, StandIn};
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
        let base = Capturer::base_texture(gl, programs, capture);
        let (mut overrides, mut painted) = (Overrides::new(gl), None);
        if let Some((base, stand_in)) = base.filter(|it| style.paints() && it.1 != StandIn::None)
            && let Some(texture) = program_textures.get(base.name).filter(|it| it.is_sampleable())
        {
            overrides.texture_for_program(base.unit as usize, || {
                let look = (style.look(class), class);
                painted = painter.bind_simplified(guard, texture, program_textures, look, stand_in);
            });
        }
        draw(guard);
        drop(overrides);
        let base = (base.map(|it| it.0), painted);
        capturer.capture(gl, (programs, program_textures), capture, base, || draw(guard));
    }
}
