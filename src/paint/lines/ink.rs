//! Lines drawn edge by edge, as quads that are tested against the program's depth and stencil and
//! write to neither.

use std::mem::offset_of;

use super::blend_into;
use crate::gl::client::ArraySlot;
use crate::gl::{self, ClientGuard, DrawCall, Program};
use crate::lines::stroke::QuadVertex;
use crate::os::Failure;
use crate::paint::glsl::built_once;
use crate::scene::RasterState;

#[derive(Default)]
pub struct InkPainter {
    pub program: Option<Program>,
}

impl InkPainter {
    pub fn paint(
        &mut self,
        guard: &mut ClientGuard,
        raster: &RasterState,
        vertices: &[QuadVertex],
        tests_depth: bool,
    ) -> Result<(), Failure> {
        if vertices.is_empty() {
            return Ok(());
        }
        let program = built_once(
            &mut self.program,
            guard.gl,
            "ink",
            [include_str!("ink.vert"), include_str!("ink.frag")],
        )?;
        let mut overrides = blend_into(guard.gl, raster, program);
        if tests_depth {
            overrides.test_depth_only(raster.low_depth_wins);
        }
        fault_point!("ink");
        let arrays = [
            (ArraySlot::POSITION, 3, offset_of!(QuadVertex, position)),
            (ArraySlot::COLOR, 4, offset_of!(QuadVertex, color)),
            (ArraySlot::coordinates(0), 4, offset_of!(QuadVertex, offsets)),
            (ArraySlot::coordinates(1), 1, offset_of!(QuadVertex, inside)),
        ];
        DrawCall::interleaved(gl::QUADS, vertices, arrays).draw(guard);
        Ok(())
    }
}
