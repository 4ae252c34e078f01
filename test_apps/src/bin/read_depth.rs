//! Prints the depth of every pixel of the lit cube.

use test_apps::prelude::*;
use test_apps::report::read_component;

fn main() {
    variant::only_default();
    stage::show(|| {
        stage::lit_cube();
        fact("depth", read_component(GL_DEPTH_COMPONENT));
    });
}
