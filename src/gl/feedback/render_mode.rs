//! The feedback mode of OpenGL 1.0, which reports the lines and points that a draw would make.

use glam::{Vec3, Vec4};

use crate::gl::{self, Gl, var};
use crate::os::memory;

/// The floats of a vertex: its position in the window, and its colour.
const VERTEX: usize = 7;
/// A draw with more floats than this is left out.
const MOST_FLOATS: usize = 1 << 26;

/// A line or a point in the window. A point has both its ends in one place.
pub struct FedBackLine {
    pub ends: [Vec3; 2],
    pub color: Vec4,
}

impl Gl {
    /// The lines and points that `draw` makes, which may be called more than once. Nothing is drawn. The
    /// context must have fixed function, and be in render mode.
    pub fn fed_back_lines(self, mut draw: impl FnMut()) -> Vec<FedBackLine> {
        let [size, kind] =
            [var::FEEDBACK_BUFFER_SIZE, var::FEEDBACK_BUFFER_TYPE].map(|it| self.get(it));
        let own = std::ptr::with_exposed_provenance_mut(self.pointer(gl::FEEDBACK_BUFFER_POINTER));
        let (mut floats, mut count) = (Vec::new(), -1);
        while count < 0 && floats.len() < MOST_FLOATS {
            let room = (floats.len() * 16).max(1 << 10);
            memory::require(2 * room * size_of::<f32>());
            floats = vec![0.0; room];
            // SAFETY: the vector outlives feedback mode, and the driver forgets it below.
            unsafe { self.FeedbackBuffer(room as i32, gl::GL_3D_COLOR, floats.as_mut_ptr()) };
            self.RenderMode(gl::FEEDBACK);
            draw();
            count = self.RenderMode(gl::RENDER);
        }
        // SAFETY: these are the program's own values, or no buffer of no size.
        unsafe { self.FeedbackBuffer(size as i32, kind, own) };
        lines_in(&floats[..count.max(0) as usize])
    }
}

fn lines_in(mut floats: &[f32]) -> Vec<FedBackLine> {
    let mut lines = Vec::new();
    while let [token, rest @ ..] = floats {
        let (length, is_drawn) = match *token as u32 {
            gl::LINE_TOKEN | gl::LINE_RESET_TOKEN => (2 * VERTEX, true),
            gl::POINT_TOKEN => (VERTEX, true),
            gl::POLYGON_TOKEN => (1 + VERTEX * rest.first().map_or(0, |&it| it as usize), false),
            gl::PASS_THROUGH_TOKEN => (1, false),
            _ => (VERTEX, false),
        };
        let Some((values, later)) = rest.split_at_checked(length) else { break };
        if is_drawn {
            let vertices = [values, &values[length - VERTEX..]];
            let color =
                vertices.map(|it| Vec4::from_slice(&it[3..])).into_iter().sum::<Vec4>() / 2.0;
            lines.push(FedBackLine { ends: vertices.map(Vec3::from_slice), color });
        }
        floats = later;
    }
    lines
}
