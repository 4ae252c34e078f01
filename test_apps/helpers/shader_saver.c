/* Preloaded behind the shim, it saves each of the shim's shaders in the folder SHADERS, under a name
 * that is a hash of its text. */

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define NEXT(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

void glShaderSource(GLuint shader, GLsizei count, const GLchar *const *parts, const GLint *sizes) {
    NEXT(glShaderSource)(shader, count, parts, sizes);
    if (!sizes) return;
    GLint stage;
    NEXT(glGetShaderiv)(shader, GL_SHADER_TYPE, &stage);
    uint32_t hash = 0;
    for (int at = 0; at < sizes[0]; at++) hash = hash * 31 + parts[0][at];
    char path[4096];
    snprintf(path, sizeof path, "%s/%08x.%s", getenv("SHADERS"), hash,
             stage == GL_VERTEX_SHADER ? "vert" : "frag");
    FILE *file = fopen(path, "w");
    fwrite(parts[0], 1, sizes[0], file);
    fclose(file);
}
