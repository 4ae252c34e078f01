//! The lit cube from a program that links libOpenGL and libGLX, and not libGL.

use test_apps::loader;
use test_apps::prelude::*;

fn main() {
    variant::only_default();
    fact("libGL loaded at start", loader::is_loaded("libGL.so"));
    stage::show(stage::lit_cube);
}
