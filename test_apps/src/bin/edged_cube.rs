//! A cube with a diagonal on each face, as a mesher shows its elements. Three of them are hidden. Or the
//! same cube as a wireframe, with no surface at all.

use test_apps::prelude::*;

fn main() {
    if variant::choose(&[("diagonals", false), ("wire", true)]) {
        return stage::show_cube(|| {
            glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
            draw::quads(&shapes::cube());
        });
    }
    stage::show(|| {
        stage::lit(layout::corner_view());
        glDisable(GL_LIGHTING);
        draw::color(layout::BLACK);
        let ends = Vec::from_iter(shapes::cube().iter().flat_map(|face| [face[0], face[2]]));
        draw::block(GL_LINES, &ends, draw::position);
        glEnable(GL_LIGHTING);
        glEnable(GL_POLYGON_OFFSET_FILL);
        glPolygonOffset(1.0, 1.0);
        draw::color(layout::WHITE);
        draw::quads(&shapes::cube());
    });
}
