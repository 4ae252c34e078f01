/* Stands in for a driver whose compiler rejects every shader. */

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stddef.h>

void glShaderSource(GLuint shader, GLsizei count, const GLchar *const *parts, const GLint *sizes) {
    const GLchar *nonsense = "this is not GLSL";
    PFNGLSHADERSOURCEPROC real = dlsym(RTLD_NEXT, "glShaderSource");
    real(shader, 1, &nonsense, NULL);
}
