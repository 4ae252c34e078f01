/* A renderer plug-in: it links libGL, and makes every GL call for a host that does not. */

#include <GL/glx.h>

#define FORWARD(result, name, parameters, arguments) \
    result plug_in_##name parameters { return name arguments; }

FORWARD(XVisualInfo *, glXChooseVisual, (Display *d, int screen, int *list), (d, screen, list))
FORWARD(GLXContext, glXCreateContext, (Display *d, XVisualInfo *v, GLXContext share, Bool direct),
        (d, v, share, direct))
FORWARD(void, glXDestroyContext, (Display *d, GLXContext context), (d, context))
FORWARD(Bool, glXMakeCurrent, (Display *d, Window window, GLXContext context), (d, window, context))
FORWARD(void, glXSwapBuffers, (Display *d, Window window), (d, window))
FORWARD(void, glClearColor, (float r, float g, float b, float a), (r, g, b, a))
FORWARD(void, glClear, (GLbitfield buffers), (buffers))
FORWARD(void, glEnable, (GLenum capability), (capability))
FORWARD(void, glMatrixMode, (GLenum mode), (mode))
FORWARD(void, glLoadMatrixf, (const float *matrix), (matrix))
FORWARD(void, glColor3ubv, (const GLubyte *color), (color))
FORWARD(void, glBegin, (GLenum mode), (mode))
FORWARD(void, glVertex3fv, (const float *position), (position))
FORWARD(void, glEnd, (void), ())
FORWARD(void, glReadPixels, (int x, int y, int w, int h, GLenum format, GLenum type, void *pixels),
        (x, y, w, h, format, type, pixels))

/* The C library has this name too, and wins unless the plug-in is bound deeply. */
int getpagesize(void) { return -1; }

int is_bound_deeply(void) { return getpagesize() == -1; }
