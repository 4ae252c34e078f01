/* Another shim, as a frame-rate overlay is. It finds the driver by handle or by RTLD_NEXT. */

#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>

static int swaps;

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
#ifdef BY_HANDLE
    void *driver = dlopen("libGL.so.1", RTLD_LAZY);
#else
    void *driver = RTLD_NEXT;
#endif
    __typeof__(glXSwapBuffers) *real = dlsym(driver, "glXSwapBuffers");
    swaps++;
    real(display, drawable);
}

__attribute__((destructor)) static void report(void) { printf("swaps seen: %d\n", swaps); }
