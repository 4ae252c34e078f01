//! An unlit cube whose texture coordinates come from GL.

use test_apps::prelude::*;
use test_apps::texture::Image;

fn main() {
    let (mode, lift) = variant::choose(&[
        ("object_linear", (GL_OBJECT_LINEAR, 0.0)),
        ("eye_linear", (GL_EYE_LINEAR, 0.0)),
        ("sphere_map", (GL_SPHERE_MAP, 0.0)),
        ("texture_matrix", (GL_OBJECT_LINEAR, 0.2)),
    ]);
    stage::show(|| {
        Image::two_colors().create(GL_RGB);
        glMatrixMode(GL_TEXTURE);
        glTranslatef(0.0, lift, 0.0);
        // An eye plane keeps the matrix under which it was given, which is not the cube's.
        stage::unlit(View::from_distance(7.0));
        for (coordinate, switch) in [(GL_S, GL_TEXTURE_GEN_S), (GL_T, GL_TEXTURE_GEN_T)] {
            glTexGeni(coordinate, GL_TEXTURE_GEN_MODE, mode as i32);
            glEnable(switch);
        }
        for plane in [GL_OBJECT_PLANE, GL_EYE_PLANE] {
            // SAFETY: a plane is four floats.
            unsafe { glTexGenfv(GL_T, plane, [0.3, 0.2, 0.0, 0.5].as_ptr()) };
        }
        layout::corner_view().load();
        draw::textured_cube();
    });
}
