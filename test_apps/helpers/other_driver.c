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

void glBegin(GLenum mode) {
    if (is_gone) fail("a draw after the destructors");
    NEXT(glBegin)(mode);
}

void glDrawArrays(GLenum mode, GLint first, GLsizei count) {
    if (is_gone) fail("a draw after the destructors");
    NEXT(glDrawArrays)(mode, first, count);
}
