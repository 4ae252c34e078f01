/* Preloaded behind the shim, it does what the specifications allow and Mesa does not. QUIRK names
 * the behaviour. */

#define GL_GLEXT_PROTOTYPES
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NEXT(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

static bool has(const char *quirk) { return getenv("QUIRK") && !strcmp(getenv("QUIRK"), quirk); }

static void fail(const char *why) {
    fprintf(stderr, "other driver: %s\n", why);
    _exit(3);
}

static bool is_gone;

static void tear_down(void) { is_gone = true; }

/* A driver registers its static destructors as it is loaded. */
XVisualInfo *glXChooseVisual(Display *display, int screen, int *wanted) {
    if (has("gone_at_exit")) atexit(tear_down);
    return NEXT(glXChooseVisual)(display, screen, wanted);
}

/* Quad strips are split along other diagonals than Mesa's, and so are quads from arrays. */
void glBegin(GLenum mode) {
    if (is_gone) fail("a draw after the destructors");
    NEXT(glBegin)(has("diagonals") && mode == GL_QUAD_STRIP ? GL_TRIANGLE_STRIP : mode);
}

static bool has_array_range;

void glEnableClientState(GLenum array) {
    if (array == GL_VERTEX_ARRAY_RANGE_NV) has_array_range = true;
    else NEXT(glEnableClientState)(array);
}

void glDisableClientState(GLenum array) {
    if (array == GL_VERTEX_ARRAY_RANGE_NV) has_array_range = false;
    else NEXT(glDisableClientState)(array);
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    if (has("array_range")) printf("array range: %d\n", has_array_range);
    NEXT(glXSwapBuffers)(display, drawable);
}

/* The app's range is empty, so any array lies outside it. */
static void after_array_draw(void) {
    if (is_gone) fail("a draw after the destructors");
    if (has_array_range) fail("a draw from outside the vertex array range");
    if (!has("spoils_attributes")) return;
    if (NEXT(glIsEnabled)(GL_COLOR_ARRAY)) NEXT(glColor3f)(1, 0, 1);
    if (NEXT(glIsEnabled)(GL_NORMAL_ARRAY)) NEXT(glNormal3f)(0, -1, 0);
}

void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
    if (has("diagonals") && mode == GL_QUADS) {
        for (int at = 0; at + 4 <= count; at += 4) NEXT(glDrawArrays)(GL_TRIANGLE_FAN, first + at, 4);
    } else {
        NEXT(glDrawArrays)(mode, first, count);
    }
    after_array_draw();
}

void glDrawRangeElements(GLenum mode, GLuint low, GLuint high, GLsizei count, GLenum type,
                         const void *indices) {
    NEXT(glDrawRangeElements)(mode, low, high, count, type, indices);
    after_array_draw();
}

/* The compiler defines GL_EXT_gpu_shader4, and refuses a shader that uses it. */
void glShaderSource(GLuint shader, GLsizei count, const GLchar *const *parts, const GLint *sizes) {
    const char *use = "#extension GL_EXT_gpu_shader4", *nonsense = "this is not GLSL";
    if (has("refuses_shader4") && sizes && memmem(parts[0], sizes[0], use, strlen(use))) {
        NEXT(glShaderSource)(shader, 1, &nonsense, NULL);
    } else {
        NEXT(glShaderSource)(shader, count, parts, sizes);
    }
}

void glCopyTexImage2D(GLenum target, GLint level, GLenum format, GLint x, GLint y, GLsizei width,
                      GLsizei height, GLint border) {
    if (has("shallow_depth") && format == GL_DEPTH_COMPONENT) fail("a depth copy of unknown precision");
    NEXT(glCopyTexImage2D)(target, level, format, x, y, width, height, border);
}
