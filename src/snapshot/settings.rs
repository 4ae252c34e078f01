//! The state that belongs to no texture unit.

use super::Snapshot;
use crate::gl::table::Op;
use crate::gl::*;
use crate::record::{MAP_COMPONENTS, MAX_MAP_ORDER};

/// Calls whose arguments are the values of one state variable, or one value of each of several.
#[rustfmt::skip]
const SETTERS: &[(Op, &[Variable])] = {
    use var::*;
    &[
        (Op::Viewport, &[VIEWPORT]), (Op::DepthRange, &[DEPTH_RANGE]),
        (Op::Scissor, &[SCISSOR_BOX]), (Op::ClearColor, &[COLOR_CLEAR_VALUE]),
        (Op::ClearDepth, &[DEPTH_CLEAR_VALUE]), (Op::ClearStencil, &[STENCIL_CLEAR_VALUE]),
        (Op::ClearAccum, &[ACCUM_CLEAR_VALUE]), (Op::ColorMask, &[COLOR_WRITEMASK]),
        (Op::DepthMask, &[DEPTH_WRITEMASK]), (Op::StencilMask, &[STENCIL_WRITEMASK]),
        (Op::DepthFunc, &[DEPTH_FUNC]),
        (Op::StencilFunc, &[STENCIL_FUNC, STENCIL_REF, STENCIL_VALUE_MASK]),
        (Op::StencilOp, &[STENCIL_FAIL, STENCIL_PASS_DEPTH_FAIL, STENCIL_PASS_DEPTH_PASS]),
        (Op::AlphaFunc, &[ALPHA_TEST_FUNC, ALPHA_TEST_REF]), (Op::LogicOp, &[LOGIC_OP_MODE]),
        (Op::BlendFuncSeparate, &[BLEND_SRC_RGB, BLEND_DST_RGB, BLEND_SRC_ALPHA, BLEND_DST_ALPHA]),
        (Op::BlendEquation, &[BLEND_EQUATION_RGB]), (Op::BlendColor, &[BLEND_COLOR]),
        (Op::SampleCoverage, &[SAMPLE_COVERAGE_VALUE, SAMPLE_COVERAGE_INVERT]),
        (Op::CullFace, &[CULL_FACE_MODE]), (Op::FrontFace, &[FRONT_FACE]),
        (Op::ShadeModel, &[SHADE_MODEL]),
        (Op::PolygonOffset, &[POLYGON_OFFSET_FACTOR, POLYGON_OFFSET_UNITS]),
        (Op::LineWidth, &[LINE_WIDTH]),
        (Op::LineStipple, &[LINE_STIPPLE_REPEAT, LINE_STIPPLE_PATTERN]),
        (Op::PointSize, &[POINT_SIZE]), (Op::PixelZoom, &[ZOOM_X, ZOOM_Y]),
        (Op::ListBase, &[LIST_BASE]),
        (Op::ColorMaterial, &[COLOR_MATERIAL_FACE, COLOR_MATERIAL_PARAMETER]),
        (Op::Color4f, &[CURRENT_COLOR]), (Op::SecondaryColor3f, &[CURRENT_SECONDARY_COLOR]),
        (Op::FogCoordf, &[CURRENT_FOG_COORD]), (Op::EdgeFlag, &[EDGE_FLAG]),
        (Op::MatrixMode, &[MATRIX_MODE]),
    ]
};

#[rustfmt::skip]
const ENABLES: &[u32] = &[
    ALPHA_TEST, AUTO_NORMAL, BLEND, COLOR_LOGIC_OP, COLOR_MATERIAL, COLOR_SUM, CULL_FACE, DEPTH_TEST,
    DITHER, FOG, LIGHTING, LINE_SMOOTH, LINE_STIPPLE, MULTISAMPLE, NORMALIZE, POINT_SMOOTH,
    POINT_SPRITE, POLYGON_OFFSET_FILL, POLYGON_OFFSET_LINE, POLYGON_OFFSET_POINT, POLYGON_SMOOTH,
    POLYGON_STIPPLE, RESCALE_NORMAL, SAMPLE_ALPHA_TO_COVERAGE, SAMPLE_ALPHA_TO_ONE, SAMPLE_COVERAGE,
    SCISSOR_TEST, STENCIL_TEST,
];

#[rustfmt::skip]
const LIGHT_MODEL: &[Variable] = &[
    var::LIGHT_MODEL_LOCAL_VIEWER, var::LIGHT_MODEL_TWO_SIDE, var::LIGHT_MODEL_AMBIENT,
    var::LIGHT_MODEL_COLOR_CONTROL,
];

#[rustfmt::skip]
const FOG_PARAMETERS: &[Variable] = &[
    var::FOG_DENSITY, var::FOG_START, var::FOG_END, var::FOG_MODE, var::FOG_COLOR,
    var::FOG_COORD_SRC,
];

#[rustfmt::skip]
const POINT_PARAMETERS: &[Variable] = &[
    var::POINT_SIZE_MIN, var::POINT_SIZE_MAX, var::POINT_FADE_THRESHOLD_SIZE,
    var::POINT_DISTANCE_ATTENUATION,
];

#[rustfmt::skip]
const HINTS: &[Variable] = &[
    var::PERSPECTIVE_CORRECTION_HINT, var::POINT_SMOOTH_HINT, var::LINE_SMOOTH_HINT,
    var::POLYGON_SMOOTH_HINT, var::FOG_HINT, var::GENERATE_MIPMAP_HINT,
];

#[rustfmt::skip]
const PIXEL_TRANSFER: &[Variable] = &[
    var::MAP_COLOR, var::MAP_STENCIL, var::INDEX_SHIFT, var::INDEX_OFFSET, var::RED_SCALE,
    var::RED_BIAS, var::GREEN_SCALE, var::GREEN_BIAS, var::BLUE_SCALE, var::BLUE_BIAS,
    var::ALPHA_SCALE, var::ALPHA_BIAS, var::DEPTH_SCALE, var::DEPTH_BIAS,
];

impl Snapshot<'_> {
    /// Records all the state except textures, lists and the picture, which must be recorded first.
    pub fn settings(&mut self) {
        match self.gl.has_fixed_function() {
            true => self.fixed_function(),
            false => self.bound_textures(),
        }
        let profile = self.gl.profile;
        for &(op, names) in SETTERS.iter().filter(|it| it.1.iter().all(|name| name.is_in(profile)))
        {
            match *names {
                [name] => self.set(op, &[], name, op.spec().params.len()),
                _ => self.call(
                    op,
                    names.iter().map(|&name| self.gl.doubles::<1>(name)[0]).collect::<Vec<_>>(),
                ),
            }
        }

        self.enables(
            ENABLES.iter().copied().chain(LIGHT0..=LIGHT7).chain(CLIP_PLANE0..=CLIP_PLANE5),
        );
        // The attribute stack cannot be read, but the program's later pops must not underflow it.
        for _ in 0..self.gl.get(var::ATTRIB_STACK_DEPTH) {
            self.call(Op::PushAttrib, [ALL_ATTRIB_BITS]);
        }
        self.flush();
    }

    fn fixed_function(&mut self) {
        // The raster position, lights and clip planes are read back already transformed, so they
        // must be set before the modelview matrix.
        self.raster_position();
        self.lighting();
        for plane in CLIP_PLANE0..=CLIP_PLANE5 {
            self.call(Op::ClipPlane, [plane.into()].into_iter().chain(self.gl.clip_plane(plane)));
        }
        self.units();
        self.matrix_stack(PROJECTION, [var::PROJECTION_MATRIX, var::PROJECTION_STACK_DEPTH]);
        self.matrix_stack(MODELVIEW, [var::MODELVIEW_MATRIX, var::MODELVIEW_STACK_DEPTH]);
        self.rasterization();
        self.pixel_transfer();
        self.evaluators();
        // The default normal is left out, because normals are rebuilt if the program has set none.
        if self.gl.floats(var::CURRENT_NORMAL) != [0.0, 0.0, 1.0] {
            self.set(Op::Normal3f, &[], var::CURRENT_NORMAL, 3);
        }
    }

    fn raster_position(&mut self) {
        self.set(Op::Color4f, &[], var::CURRENT_RASTER_COLOR, 4);
        self.set(Op::WindowPos3f, &[], var::CURRENT_RASTER_POSITION, 3);
    }

    fn lighting(&mut self) {
        for light in LIGHT0..=LIGHT7 {
            self.parameters(Op::Lightfv, light, AMBIENT..=QUADRATIC_ATTENUATION);
        }
        for face in [FRONT, BACK] {
            self.parameters(
                Op::Materialfv,
                face,
                [AMBIENT, DIFFUSE, SPECULAR, EMISSION, SHININESS],
            );
        }
        self.variables(Op::LightModelfv, LIGHT_MODEL);
    }

    fn rasterization(&mut self) {
        self.variables(Op::Fogfv, FOG_PARAMETERS);
        self.variables(Op::PointParameterfv, POINT_PARAMETERS);
        for &hint in HINTS {
            self.set(Op::Hint, &[hint.name()], hint, 1);
        }
        for (face, mode) in [FRONT, BACK].into_iter().zip(self.gl.integers::<2>(var::POLYGON_MODE))
        {
            self.call(Op::PolygonMode, [face, mode as u32]);
        }
        self.stream.call_with_memory(Op::PolygonStipple, &[], &self.gl.polygon_stipple());
        if self.gl.draws_on_window(&self.capabilities) {
            self.set(Op::DrawBuffer, &[], var::DRAW_BUFFER, 1);
            self.set(Op::ReadBuffer, &[], var::READ_BUFFER, 1);
        }
    }

    fn pixel_transfer(&mut self) {
        for &setting in PIXEL_TRANSFER {
            self.set(Op::PixelTransferf, &[setting.name()], setting, 1);
        }
        for map in PIXEL_MAP_I_TO_I..=PIXEL_MAP_A_TO_A {
            let values = self.gl.pixel_map(map);
            if values != [0.0] {
                let size = values.len() as u32;
                self.stream.call_with_memory(
                    Op::PixelMapfv,
                    &[map, size],
                    bytemuck::cast_slice(&values),
                );
            }
        }
    }

    fn evaluators(&mut self) {
        for (op, first_target) in [(Op::Map1f, MAP1_COLOR_4), (Op::Map2f, MAP2_COLOR_4)] {
            for (target, components) in (first_target..).zip(MAP_COMPONENTS) {
                self.enables([target]);
                let ([u_order, v_order], [u1, u2, v1, v2], points) = self.gl.evaluator(target);
                let is_too_high = u_order.max(v_order) as usize > MAX_MAP_ORDER;
                self.is_incomplete |= is_too_high;
                if is_too_high || u_order * v_order == 1 {
                    continue;
                }
                let [size, u_order, v_order] = [components as f32, u_order as f32, v_order as f32];
                let axes = [[u1, u2, size * v_order, u_order], [v1, v2, size, v_order]];
                let axes = axes[..if op == Op::Map1f { 1 } else { 2 }].concat();
                let points = points.into_iter().take((size * u_order * v_order) as usize);
                self.call(op, [target as f32].into_iter().chain(axes).chain(points));
            }
        }
        let ([count], [from, to]) =
            (self.gl.floats(var::MAP1_GRID_SEGMENTS), self.gl.floats(var::MAP1_GRID_DOMAIN));
        self.call(Op::MapGrid1f, [count, from, to]);
        let ([across, up], [u1, u2, v1, v2]) =
            (self.gl.floats(var::MAP2_GRID_SEGMENTS), self.gl.floats(var::MAP2_GRID_DOMAIN));
        self.call(Op::MapGrid2f, [across, u1, u2, up, v1, v2]);
    }
}
