//! Exports for the tests, made with no driver.

use glam::Mat4;

use super::facets::meshes;
use super::subpasses::ExportedSubpass;
use super::{Format, FrameExport};
use crate::gl::table::Op;
use crate::record::Stream;
use crate::samples::read_for_export;
use crate::scene::Subpass;

pub fn export_of(stream: &Stream) -> FrameExport {
    let (frame, mut export) = (read_for_export(stream), FrameExport::new(&[Format::Gltf]));
    for view in &frame.views {
        for (at, Subpass { raster, shared_matrices, .. }) in view.subpasses.iter().enumerate() {
            let mut subpass = ExportedSubpass::new(raster.clone(), raster.viewport, view.clears);
            subpass.meshes = meshes(view, at, |_| 1.0);
            subpass.shared_matrices = shared_matrices.clone();
            export.subpasses.add(subpass, None, 1.0);
        }
    }
    export
}

pub fn load(stream: &mut Stream, mode: u32, matrix: Mat4) -> &mut Stream {
    stream.call(Op::MatrixMode, &[mode.into()]);
    stream.call(Op::LoadMatrixf, &matrix.as_dmat4().to_cols_array())
}
