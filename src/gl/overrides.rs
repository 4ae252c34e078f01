//! Changes to the program's state that are undone when the value is dropped. Old values come from
//! the driver, because the program's attribute stack may be full.

use glam::Mat4;

use super::capabilities::Capabilities;
use super::program::Program;
use super::var::{self, Variable};
use super::{Gl, Profile};
use crate::gl;
use crate::math::Rect;

pub struct Overrides {
    gl: Gl,
    undo: Vec<Box<dyn FnOnce(Gl)>>,
}

/// Whether each draw buffer has its own blending and mask. We read and change only the first buffer's.
fn blends_by_buffer(gl: Gl) -> bool {
    gl.has(40, 32)
}

impl Drop for Overrides {
    fn drop(&mut self) {
        self.undo.drain(..).rev().for_each(|undo| undo(self.gl));
    }
}

impl Overrides {
    pub fn new(gl: Gl) -> Self {
        Self { gl, undo: Vec::new() }
    }

    pub(super) fn change<T: PartialEq + 'static>(
        &mut self,
        old: T,
        new: T,
        set: impl Fn(Gl, T) + 'static,
    ) {
        if old != new {
            set(self.gl, new);
            self.undo.push(Box::new(move |gl| set(gl, old)));
        }
    }

    fn get<const N: usize>(&self, names: [Variable; N]) -> [u32; N] {
        names.map(|name| self.gl.get(name))
    }

    pub fn switch(&mut self, capability: u32, on: bool) {
        self.change(self.gl.is_on(capability), on, move |gl, on| match on {
            _ if capability != gl::BLEND || !blends_by_buffer(gl) => gl.switch(capability, on),
            true => gl.Enablei(capability, 0),
            false => gl.Disablei(capability, 0),
        });
    }

    pub fn program(&mut self, program: Program) {
        self.change(self.gl.get(var::CURRENT_PROGRAM), program.0, Gl::UseProgram);
    }

    /// Overrides the 2D texture of `unit`. `bind` binds the new texture, and runs with `unit`
    /// active.
    pub fn texture(&mut self, unit: usize, bind: impl FnOnce()) {
        self.texture_for_program(unit, bind);
        self.no_samplers([unit as u32]);
    }

    /// Overrides a texture as [`Self::texture`] does, but leaves any sampler object in force.
    pub fn texture_for_program(&mut self, unit: usize, bind: impl FnOnce()) {
        let (gl, unit) = (self.gl, gl::TEXTURE0 + unit as u32);
        let active = gl.get(var::ACTIVE_TEXTURE);
        gl.ActiveTexture(unit);
        let old = gl.get(var::TEXTURE_BINDING_2D);
        self.undo.push(Box::new(move |gl| {
            gl.ActiveTexture(unit);
            gl.BindTexture(gl::TEXTURE_2D, old);
            gl.ActiveTexture(active);
        }));
        bind();
        gl.ActiveTexture(active);
    }

    /// Unbinds the program's sampler objects from these units, since they overrule a texture's filters.
    pub fn no_samplers(&mut self, units: impl IntoIterator<Item = u32>) {
        let (gl, active) = (self.gl, self.gl.get(var::ACTIVE_TEXTURE));
        for unit in units.into_iter().filter(|_| gl.has(33, 30)) {
            gl.ActiveTexture(gl::TEXTURE0 + unit);
            self.change(gl.get(var::SAMPLER_BINDING), 0, move |gl, name| {
                gl.BindSampler(unit, name)
            });
        }
        gl.ActiveTexture(active);
    }

    /// Binds a sampler object to a unit that has none.
    pub fn sampler(&mut self, unit: u32, name: u32) {
        self.change(0, name, move |gl, name| gl.BindSampler(unit, name));
    }

    /// Binds a framebuffer for reading, or else for drawing. The context must be modern.
    pub fn framebuffer(&mut self, is_read: bool, name: u32) {
        let (target, binding) = match is_read {
            true => (gl::READ_FRAMEBUFFER, var::READ_FRAMEBUFFER_BINDING),
            false => (gl::DRAW_FRAMEBUFFER, var::DRAW_FRAMEBUFFER_BINDING),
        };
        self.change(self.gl.get(binding), name, move |gl, name| gl.BindFramebuffer(target, name));
    }

    /// Has reads and copies take the stored values of the framebuffer that is drawn to.
    pub fn read_what_is_drawn(&mut self) {
        if self.gl.is_modern() {
            self.framebuffer(true, self.gl.get(var::DRAW_FRAMEBUFFER_BINDING));
            self.switch(gl::FRAMEBUFFER_SRGB, false);
        }
    }

    /// Binds the window for both reading and drawing.
    pub fn window_framebuffer(&mut self, capabilities: Capabilities) {
        if self.gl.is_modern() {
            [true, false].into_iter().for_each(|is_read| self.framebuffer(is_read, 0));
        } else if capabilities.framebuffer_objects {
            let bind = |gl: Gl, name| gl.BindFramebufferEXT(gl::FRAMEBUFFER, name);
            self.change(self.gl.get(var::FRAMEBUFFER_BINDING), 0, bind);
        }
    }

    /// Chooses the read buffer or the draw buffer. `which` is the variable that `choose` sets.
    pub fn buffer(&mut self, which: Variable, buffer: u32, choose: fn(Gl, u32)) {
        self.change(self.gl.get(which), buffer, choose);
    }

    pub fn viewport(&mut self, rect: Rect, depth_range: [f32; 2]) {
        let set = |gl: Gl, it: Rect| gl.Viewport(it.x, it.y, it.width, it.height);
        self.change(self.gl.integers(var::VIEWPORT).into(), rect, set);
        let set = |gl: Gl, [near, far]: [f64; 2]| match gl.profile {
            Profile::Es => gl.DepthRangef(near as f32, far as f32),
            _ => gl.DepthRange(near, far),
        };
        self.change(self.gl.doubles(var::DEPTH_RANGE), depth_range.map(f64::from), set);
    }

    pub fn matrices(&mut self, projection: Mat4, modelview: Mat4) {
        let mode = self.gl.get(var::MATRIX_MODE);
        for (stack, variable, matrix) in [
            (gl::PROJECTION, var::PROJECTION_MATRIX, projection),
            (gl::MODELVIEW, var::MODELVIEW_MATRIX, modelview),
        ] {
            self.change(
                self.gl.floats::<16>(variable),
                matrix.to_cols_array(),
                move |gl, numbers| {
                    gl.MatrixMode(stack);
                    // SAFETY: the driver reads 16 floats.
                    unsafe { gl.LoadMatrixf(numbers.as_ptr()) };
                    gl.MatrixMode(mode);
                },
            );
        }
    }

    /// Anti-aliases lines and points, and gives them the width that `resize` makes of their own.
    pub fn smooth_lines(&mut self, is_points: bool, resize: impl Fn(f32) -> f32) {
        let (variable, set): (_, fn(Gl, f32)) = match is_points {
            true => (var::POINT_SIZE, Gl::PointSize),
            false => (var::LINE_WIDTH, Gl::LineWidth),
        };
        self.switch(if is_points { gl::POINT_SMOOTH } else { gl::LINE_SMOOTH }, true);
        let [width] = self.gl.floats(variable);
        self.change(width, resize(width), set);
    }

    pub fn scissor(&mut self, rect: Option<Rect>) {
        self.switch(gl::SCISSOR_TEST, rect.is_some());
        if let Some(rect) = rect {
            let set = |gl: Gl, it: Rect| gl.Scissor(it.x, it.y, it.width, it.height);
            self.change(self.gl.integers(var::SCISSOR_BOX).into(), rect, set);
        }
    }

    pub fn color_mask(&mut self, mask: [bool; 4]) {
        let set = |gl: Gl, [r, g, b, a]: [u8; 4]| match blends_by_buffer(gl) {
            true => gl.ColorMaski(0, r, g, b, a),
            false => gl.ColorMask(r, g, b, a),
        };
        self.change(
            self.gl.integers(var::COLOR_WRITEMASK).map(|on| on as u8),
            mask.map(u8::from),
            set,
        );
    }

    pub fn clear_color(&mut self, color: [f32; 4]) {
        self.change(self.gl.floats(var::COLOR_CLEAR_VALUE), color, |gl, [r, g, b, a]| {
            gl.ClearColor(r, g, b, a)
        });
    }

    pub fn depth_test(&mut self, function: u32, writes: bool) {
        self.change(self.gl.get(var::DEPTH_FUNC), function, Gl::DepthFunc);
        self.change(self.gl.get(var::DEPTH_WRITEMASK) as u8, writes.into(), Gl::DepthMask);
    }

    /// Has the 2D texture on a unit give white, with its own alpha.
    pub fn white_texture(&mut self, unit: u32) {
        let (gl, unit) = (self.gl, gl::TEXTURE0 + unit);
        let channels = [gl::TEXTURE_SWIZZLE_R, gl::TEXTURE_SWIZZLE_G, gl::TEXTURE_SWIZZLE_B];
        let old = gl.on_unit(unit, || channels.map(|it| gl.texture_parameter(it)));
        self.change(old, [gl::ONE; 3], move |gl, sources| {
            let pairs = channels.into_iter().zip(sources);
            gl.on_unit(unit, || {
                pairs.for_each(|(name, it)| gl.TexParameteri(gl::TEXTURE_2D, name, it as i32))
            });
        });
    }

    pub fn blend_by_alpha(&mut self) {
        self.blend([gl::SRC_ALPHA, gl::ONE_MINUS_SRC_ALPHA, gl::ONE, gl::ONE_MINUS_SRC_ALPHA]);
    }

    /// Enables blending. `new` is the source and destination factors, for colour and then alpha.
    pub fn blend(&mut self, new: [u32; 4]) {
        use gl::*;
        self.switch(BLEND, true);
        let old = self.get([
            var::BLEND_SRC_RGB,
            var::BLEND_DST_RGB,
            var::BLEND_SRC_ALPHA,
            var::BLEND_DST_ALPHA,
        ]);
        self.change(old, new, |gl, [a, b, c, d]| match blends_by_buffer(gl) {
            true => gl.BlendFuncSeparatei(0, a, b, c, d),
            false => gl.BlendFuncSeparate(a, b, c, d),
        });
        self.blend_equation(FUNC_ADD);
    }

    fn blend_equation(&mut self, equation: u32) {
        let old = self.get([var::BLEND_EQUATION_RGB, var::BLEND_EQUATION_ALPHA]);
        self.change(old, [equation; 2], |gl, [rgb, alpha]| match blends_by_buffer(gl) {
            true => gl.BlendEquationSeparatei(0, rgb, alpha),
            false => gl.BlendEquationSeparate(rgb, alpha),
        });
    }

    /// Enables blending that keeps the lighter of the two colours.
    pub fn blend_by_maximum(&mut self) {
        self.switch(gl::BLEND, true);
        self.blend_equation(gl::MAX);
    }

    /// Stops writing to the depth and stencil buffers, and goes on testing them.
    pub fn leave_depth_and_stencil(&mut self) {
        self.change(self.gl.get(var::DEPTH_WRITEMASK) as u8, 0, Gl::DepthMask);
        if self.gl.is_on(gl::STENCIL_TEST) {
            self.test_stencil_only(Some(self.get([
                var::STENCIL_FUNC,
                var::STENCIL_REF,
                var::STENCIL_VALUE_MASK,
            ])));
        }
    }

    /// Has a draw of ours replace the colours of an area, and nothing else.
    pub fn plain_fill(&mut self, program: Program, area: Rect) {
        self.program(program);
        if self.gl.has(45, u8::MAX) {
            let [origin, depths] = self.get([var::CLIP_ORIGIN, var::CLIP_DEPTH_MODE]);
            self.change(origin, gl::LOWER_LEFT, move |gl, origin| gl.ClipControl(origin, depths));
        }
        self.viewport(area, [0.0, 1.0]);
        self.scissor(None);
        self.color_mask([true, true, true, false]);
        self.plain_polygons();
        for switch in [gl::DEPTH_TEST, gl::STENCIL_TEST, gl::BLEND, gl::DITHER, gl::SAMPLE_COVERAGE]
        {
            self.switch(switch, false);
        }
    }

    /// Fills polygons, and disables culling, clip planes, the alpha test and the like, which would
    /// discard or alter their fragments.
    pub fn plain_polygons(&mut self) {
        use gl::*;
        let interfering = [
            CULL_FACE,
            ALPHA_TEST,
            COLOR_LOGIC_OP,
            POLYGON_SMOOTH,
            POLYGON_STIPPLE,
            SAMPLE_ALPHA_TO_COVERAGE,
        ];
        let newer = [RASTERIZER_DISCARD, CLIP_DISTANCE6, CLIP_DISTANCE7]
            .into_iter()
            .take(if self.gl.is_modern() { 3 } else { 0 });
        for capability in interfering.into_iter().chain(CLIP_PLANE0..=CLIP_PLANE5).chain(newer) {
            self.switch(capability, false);
        }
        let old = self.gl.integers::<2>(var::POLYGON_MODE);
        let faces: &[u32] =
            if self.gl.has_fixed_function() { &[FRONT, BACK] } else { &[FRONT_AND_BACK] };
        for (&face, old) in faces.iter().zip(old) {
            self.change(old as u32, gl::FILL, move |gl, mode| gl.PolygonMode(face, mode));
        }
    }

    /// Tests depth without writing it. New fragments win ties, with a margin for rounding.
    pub fn test_depth_only(&mut self, low_depth_wins: bool) {
        self.switch(gl::DEPTH_TEST, true);
        let (function, sign) = if low_depth_wins { (gl::LEQUAL, -1.0) } else { (gl::GEQUAL, 1.0) };
        self.depth_test(function, false);
        self.polygon_offset([0.0, sign * 2.0]);
    }

    /// Offsets a pass towards the eye, so that it shows over a surface that we drew, whose depths
    /// the driver may have rounded differently.
    pub fn bring_forward(&mut self) {
        let sign = match self.gl.get(var::DEPTH_FUNC) {
            gl::LEQUAL => -1.0,
            gl::GEQUAL => 1.0,
            _ => return,
        };
        if self.gl.get(var::DEPTH_WRITEMASK) == 0 && !self.gl.is_on(gl::POLYGON_OFFSET_FILL) {
            self.polygon_offset([sign * 0.05, sign * 2.0]);
        }
    }

    fn polygon_offset(&mut self, offset: [f32; 2]) {
        self.switch(gl::POLYGON_OFFSET_FILL, true);
        let old = [var::POLYGON_OFFSET_FACTOR, var::POLYGON_OFFSET_UNITS]
            .map(|name| self.gl.floats::<1>(name)[0]);
        self.change(old, offset, |gl, [factor, units]| gl.PolygonOffset(factor, units));
    }

    /// Tests the stencil without writing it. `test` is the function, reference and mask, or `None`
    /// to disable the test.
    pub fn test_stencil_only(&mut self, test: Option<[u32; 3]>) {
        use gl::*;
        self.switch(STENCIL_TEST, test.is_some());
        let Some(test) = test else { return };
        for (face, old_test, old_mask) in [
            (
                FRONT,
                [var::STENCIL_FUNC, var::STENCIL_REF, var::STENCIL_VALUE_MASK],
                var::STENCIL_WRITEMASK,
            ),
            (
                BACK,
                [var::STENCIL_BACK_FUNC, var::STENCIL_BACK_REF, var::STENCIL_BACK_VALUE_MASK],
                var::STENCIL_BACK_WRITEMASK,
            ),
        ] {
            let set = move |gl: Gl, [function, value, mask]: [u32; 3]| {
                gl.StencilFuncSeparate(face, function, value as i32, mask)
            };
            self.change(self.get(old_test), test, set);
            self.change(self.gl.get(old_mask), 0, move |gl, mask| {
                gl.StencilMaskSeparate(face, mask)
            });
        }
    }
}
