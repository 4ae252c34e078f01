//! The lit cube from the middle of a large buffer, which held a smaller cube in the frames before.
//! Each variant is another way to write the new vertices. Each frame draws its cube ten times over.

use std::ptr;

use test_apps::prelude::*;
use test_apps::texture::Image;

const BUFFER_BYTES: isize = 4 << 20;
/// Where the cube is. It lies across the end of a page.
const OFFSET: isize = (1 << 20) - 256;
const BYTES: isize = 24 * size_of::<Vertex>() as isize;
const PERSISTENT: u32 = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;

fn main() {
    let write = variant::choose::<fn(u32, &[Vertex])>(&[
        ("sub_data", sub_data),
        ("other_target", other_target),
        ("named", named),
        ("mapped_range", mapped_range),
        ("persistent", persistent),
        ("copied", copied),
        ("cleared", cleared),
        ("packed", packed),
    ]);
    let window = Window::open();
    let mut buffer = 0;
    // SAFETY: there is room for one name, and the storage needs no data.
    unsafe {
        glGenBuffers(1, &mut buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        let flags = GL_DYNAMIC_STORAGE_BIT | PERSISTENT;
        glBufferStorage(GL_ARRAY_BUFFER, BUFFER_BYTES, ptr::null(), flags);
    }
    for scale in [0.25, 0.5, 1.0] {
        window.swap();
        let scaled = |vertex: Vertex| Vertex { position: vertex.position * scale, ..vertex };
        write(buffer, &Vec::from_iter(shapes::cube().into_flattened().into_iter().map(scaled)));
        for _ in 0..10 {
            stage::lit(layout::corner_view());
            // SAFETY: the buffer holds the cube at this offset.
            unsafe {
                arrays::point_at(ptr::without_provenance(OFFSET as usize));
                glDrawArrays(GL_QUADS, 0, 24);
            }
        }
        glFinish();
    }
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    window.present();
    fact("error", glGetError());
}

fn sub_data(_: u32, cube: &[Vertex]) {
    // SAFETY: the size is that of the cube.
    unsafe { glBufferSubData(GL_ARRAY_BUFFER, OFFSET, BYTES, cube.as_ptr().cast()) };
}

fn other_target(buffer: u32, cube: &[Vertex]) {
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffer);
    // SAFETY: the size is that of the cube.
    unsafe { glBufferSubData(GL_COPY_WRITE_BUFFER, OFFSET, BYTES, cube.as_ptr().cast()) };
}

fn named(buffer: u32, cube: &[Vertex]) {
    // SAFETY: the size is that of the cube.
    unsafe { glNamedBufferSubData(buffer, OFFSET, BYTES, cube.as_ptr().cast()) };
}

fn mapped_range(_: u32, cube: &[Vertex]) {
    // SAFETY: the range holds the cube, and is written only while it is mapped.
    unsafe {
        let memory = glMapBufferRange(GL_ARRAY_BUFFER, OFFSET, BYTES, GL_MAP_WRITE_BIT);
        memory.cast::<Vertex>().copy_from(cube.as_ptr(), cube.len());
        glUnmapBuffer(GL_ARRAY_BUFFER);
    }
}

fn persistent(_: u32, cube: &[Vertex]) {
    let mut memory = ptr::null_mut();
    // SAFETY: the range holds the cube, and is never unmapped.
    unsafe {
        glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &raw mut memory);
        if memory.is_null() {
            memory = glMapBufferRange(GL_ARRAY_BUFFER, OFFSET, BYTES, PERSISTENT);
        }
        memory.cast::<Vertex>().copy_from(cube.as_ptr(), cube.len());
    }
}

fn copied(_: u32, cube: &[Vertex]) {
    buffers::create(GL_COPY_READ_BUFFER, cube);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_ARRAY_BUFFER, 0, OFFSET, BYTES);
}

fn bytes_of(cube: &[Vertex]) -> &[[u8; 4]] {
    // SAFETY: a vertex is nothing but floats.
    unsafe { std::slice::from_raw_parts(cube.as_ptr().cast(), size_of_val(cube) / 4) }
}

fn cleared(_: u32, cube: &[Vertex]) {
    for (word, offset) in bytes_of(cube).iter().zip((OFFSET..).step_by(4)) {
        let (target, word) = (GL_ARRAY_BUFFER, word.as_ptr().cast());
        // SAFETY: the value is one pixel of four bytes.
        unsafe {
            glClearBufferSubData(target, GL_RGBA8, offset, 4, GL_RGBA, GL_UNSIGNED_BYTE, word)
        };
    }
}

/// Reads the vertices out of a texture. The buffer is bound for packing only once.
fn packed(buffer: u32, cube: &[Vertex]) {
    let words = bytes_of(cube);
    Image::new(16, |x, y| words.get((y * 16 + x) as usize).copied().unwrap_or_default())
        .create(GL_RGBA8);
    if stage::read_integer(GL_PIXEL_PACK_BUFFER_BINDING) == 0 {
        glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    }
    let offset = ptr::without_provenance_mut(OFFSET as usize);
    // SAFETY: the pointer is an offset into the buffer, which has room for the image.
    unsafe { glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, offset) };
}
