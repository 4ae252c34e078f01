/* Preloaded behind the shim, it counts what that does in each frame: its allocations and
 * flushes, its draws, the triangle meshes and buffer contents that it sends from client memory, the bytes that
 * it reads back from buffers, its mappings, the pixels that it reads, and its other questions to the driver. */

#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#include <dlfcn.h>
#include <link.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);

static uintptr_t shim_start, shim_size;
static _Atomic int allocations, uploads, flushes, bytes_read, pixels_read, queries, draws, maps;

static int note_shim(struct dl_phdr_info *object, size_t size, void *data) {
    for (int i = 0; strstr(object->dlpi_name, "/libinkgl") && i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_X)) continue;
        shim_start = object->dlpi_addr + segment->p_vaddr;
        shim_size = segment->p_memsz;
    }
    return 0;
}

__attribute__((constructor)) static void find_shim(void) { dl_iterate_phdr(note_shim, NULL); }

/* Only the main thread draws. The shim's file watcher allocates on a timer, in any frame. */
#define COUNT_ALLOCATION \
    allocations += (uintptr_t)__builtin_return_address(0) - shim_start < shim_size && gettid() == getpid()

void *malloc(size_t size) {
    COUNT_ALLOCATION;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    COUNT_ALLOCATION;
    return __libc_calloc(count, size);
}

void *realloc(void *old, size_t size) {
    COUNT_ALLOCATION;
    return __libc_realloc(old, size);
}

/* Ink depends on the eye and is always sent. It is quads. */
static void count_draw(GLenum mode) {
    GLint buffer;
    draws++;
    NEXT(glGetIntegerv)(GL_ARRAY_BUFFER_BINDING, &buffer);
    uploads += mode == GL_TRIANGLES && buffer == 0;
}

void glBegin(GLenum mode) {
    draws++;
    NEXT(glBegin)(mode);
}

void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
    count_draw(mode);
    NEXT(glDrawArrays)(mode, first, count);
}

void glDrawRangeElements(GLenum mode, GLuint low, GLuint high, GLsizei count, GLenum type,
                         const void *indices) {
    count_draw(mode);
    NEXT(glDrawRangeElements)(mode, low, high, count, type, indices);
}

void glBufferSubData(GLenum target, GLintptr offset, GLsizeiptr size, const void *data) {
    uploads++;
    NEXT(glBufferSubData)(target, offset, size, data);
}

void glGetBufferSubData(GLenum target, GLintptr offset, GLsizeiptr size, void *data) {
    bytes_read += size;
    NEXT(glGetBufferSubData)(target, offset, size, data);
}

void *glMapBufferRange(GLenum target, GLintptr offset, GLsizeiptr size, GLbitfield access) {
    maps++;
    return NEXT(glMapBufferRange)(target, offset, size, access);
}

void glReadPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type, void *pixels) {
    pixels_read += width * height;
    NEXT(glReadPixels)(x, y, width, height, format, type, pixels);
}

#define QUERY(type, name, parameters, arguments) \
    type name parameters {                       \
        queries++;                               \
        return NEXT(name) arguments;             \
    }

QUERY(void, glGetIntegerv, (GLenum a, GLint *b), (a, b))
QUERY(void, glGetFloatv, (GLenum a, GLfloat *b), (a, b))
QUERY(void, glGetDoublev, (GLenum a, GLdouble *b), (a, b))
QUERY(void, glGetPointerv, (GLenum a, void **b), (a, b))
QUERY(void, glGetQueryiv, (GLenum a, GLenum b, GLint *c), (a, b, c))
QUERY(void, glGetLightfv, (GLenum a, GLenum b, GLfloat *c), (a, b, c))
QUERY(void, glGetVertexAttribiv, (GLuint a, GLenum b, GLint *c), (a, b, c))
QUERY(void, glGetBufferParameteriv, (GLenum a, GLenum b, GLint *c), (a, b, c))
QUERY(void, glGetTexParameterfv, (GLenum a, GLenum b, GLfloat *c), (a, b, c))
QUERY(void, glGetTexLevelParameteriv, (GLenum a, GLint b, GLenum c, GLint *d), (a, b, c, d))
QUERY(GLboolean, glIsEnabled, (GLenum a), (a))
QUERY(GLenum, glGetError, (void), ())
QUERY(GLint, glGetUniformLocation, (GLuint a, const GLchar *b), (a, b))

void glFlush(void) {
    flushes++;
    NEXT(glFlush)();
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    static int frame;
    frame++;
    printf("allocations in frame %d: %d\nuploads in frame %d: %d\n", frame, allocations, frame, uploads);
    printf("flushes in frame %d: %d\nbytes read in frame %d: %d\n", frame, flushes, frame, bytes_read);
    printf("queries in frame %d: %d\npixels read in frame %d: %d\n", frame, queries, frame, pixels_read);
    printf("draws in frame %d: %d\nmaps in frame %d: %d\n", frame, draws, frame, maps);
    fflush(stdout);
    allocations = uploads = flushes = bytes_read = pixels_read = queries = draws = maps = 0;
    NEXT(glXSwapBuffers)(display, drawable);
}
