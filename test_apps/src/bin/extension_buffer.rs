//! Copies the extension string into 1,024 bytes, as games of the nineties did, then draws the cube.

use test_apps::prelude::*;

fn main() {
    variant::only_default();
    stage::show(|| {
        let buffer = guarded::copy(&[0; 1024]);
        // SAFETY: a string that is too long stops the process at the guard, and spoils nothing.
        unsafe { libc::strcpy(buffer.as_mut_ptr(), glGetString(GL_EXTENSIONS).cast()) };
        println!("version: {}", stage::read_string(GL_VERSION));
        println!("extensions: {}", stage::read_string(GL_EXTENSIONS));
        stage::lit_cube();
    });
}
