/* Another shim that goes straight to the driver, past any library behind it, as MangoHud does. */

#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>

static void *from_driver(const char *name) {
    void *(*real_dlsym)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.2.5");
    return real_dlsym(dlopen("libGL.so.1", RTLD_LAZY), name);
}

#define DRIVER(name) ((__typeof__(name) *)from_driver(#name))

GLXContext glXCreateContext(Display *display, XVisualInfo *visual, GLXContext sharing, Bool direct) {
    return DRIVER(glXCreateContext)(display, visual, sharing, direct);
}

Bool glXMakeCurrent(Display *display, GLXDrawable drawable, GLXContext context) {
    return DRIVER(glXMakeCurrent)(display, drawable, context);
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
    puts("overlay: drawn");
    DRIVER(glXSwapBuffers)(display, drawable);
}
