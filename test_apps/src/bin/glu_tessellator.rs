//! A concave polygon with a hole, cut up by GLU, which calls GL's own functions back.

use std::ffi::c_void;
use std::ptr;

use test_apps::prelude::*;
use test_apps::window::glx;

const GLU_TESS_BEGIN: GLenum = 100_100;
const GLU_TESS_VERTEX: GLenum = 100_101;
const GLU_TESS_END: GLenum = 100_102;
const GLU_TESS_EDGE_FLAG: GLenum = 100_104;

type Tessellator = *mut c_void;

unsafe extern "C" {
    fn gluNewTess() -> Tessellator;
    fn gluTessCallback(tessellator: Tessellator, event: GLenum, function: *const c_void);
    fn gluTessBeginPolygon(tessellator: Tessellator, data: *const c_void);
    fn gluTessBeginContour(tessellator: Tessellator);
    fn gluTessVertex(tessellator: Tessellator, position: *const f64, data: *const f64);
    fn gluTessEndContour(tessellator: Tessellator);
    fn gluTessEndPolygon(tessellator: Tessellator);
}

fn main() {
    // Asked for edge flags, GLU sends only separate triangles.
    let has_edge_flags = variant::choose(&[("fans_and_strips", false), ("edge_flags", true)]);
    let mut callbacks = vec![
        (GLU_TESS_BEGIN, c"glBegin"),
        (GLU_TESS_VERTEX, c"glVertex3dv"),
        (GLU_TESS_END, c"glEnd"),
    ];
    callbacks.extend(has_edge_flags.then_some((GLU_TESS_EDGE_FLAG, c"glEdgeFlag")));
    let contours = layout::contours()
        .map(|points| Vec::from_iter(points.iter().map(|point| point.as_dvec3().to_array())));
    stage::show(|| {
        stage::lit(layout::wall_view());
        // SAFETY: each callback has its event's signature, and the points outlive the polygon.
        unsafe {
            let tessellator = gluNewTess();
            for (event, name) in callbacks {
                gluTessCallback(tessellator, event, glx::proc_address(name));
            }
            gluTessBeginPolygon(tessellator, ptr::null());
            for contour in &contours {
                gluTessBeginContour(tessellator);
                for point in contour {
                    gluTessVertex(tessellator, point.as_ptr(), point.as_ptr());
                }
                gluTessEndContour(tessellator);
            }
            gluTessEndPolygon(tessellator);
        }
    });
}
