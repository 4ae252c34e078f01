//! The lights that earlier passes have added to a surface. A pass is shaded with those too, since
//! tones must be summed before they are cut into bands.

use glam::{Vec3, Vec4};

use crate::gl::{self, Gl, table::Family, var};
use crate::scene::brightness;

const MOST_LIGHTS: usize = 3;

/// Each light's position, and then the lights' strengths with the ambient light in `w`.
#[derive(Clone, Copy, Default)]
pub struct EarlierLights(pub [Vec4; MOST_LIGHTS + 1]);

impl EarlierLights {
    /// Adds the lights of `mask` as the driver has them now. A light that fades or has a cone is left
    /// out, and so counts only where it is the brightest.
    pub fn add(&mut self, gl: Gl, mask: u8) {
        let [positions @ .., levels] = &mut self.0;
        levels.w += brightness(Vec3::from_slice(&gl.floats::<4>(var::LIGHT_MODEL_AMBIENT)));
        for light in (0..8).filter(|light| mask >> light & 1 != 0) {
            let read = |name| Vec4::from(gl.parameter(Family::Light, gl::LIGHT0 + light, name));
            let is_even = read(gl::SPOT_CUTOFF).x > 90.0
                && read(gl::LINEAR_ATTENUATION).x + read(gl::QUADRATIC_ATTENUATION).x == 0.0;
            if let Some(free) = (0..MOST_LIGHTS).find(|&at| levels[at] == 0.0).filter(|_| is_even) {
                (positions[free], levels[free]) =
                    (read(gl::POSITION), brightness(read(gl::DIFFUSE).truncate()));
                levels.w += brightness(read(gl::AMBIENT).truncate());
            }
        }
    }
}
