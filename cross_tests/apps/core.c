/* An octahedron that GLSL draws, for a core context. */

#include <GL/gl.h>
#include <GL/glext.h>
#include <stddef.h>

#include "scene.h"

#define CALL(type, name) ((type)gl_function(#name))

/* The bits of a face's number give the signs of its corners. */
static const char *const VERTEX_SHADER =
    "#version 150\n"
    "uniform mat4 to_clip; flat out float light;\n"
    "void main() {\n"
    "    vec3 signs = vec3((ivec3(gl_VertexID / 3) >> ivec3(0, 1, 2)) & 1) * 2.0 - 1.0;\n"
    "    vec3 corner = signs * vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));\n"
    "    light = 0.6 + dot(signs, vec3(0.1, 0.2, 0.05));\n"
    "    gl_Position = to_clip * vec4(corner, 1.0);\n"
    "}\n";
static const char *const FRAGMENT_SHADER =
    "#version 150\n"
    "flat in float light; out vec4 color;\n"
    "void main() { color = vec4(light * vec3(1.0, 0.7, 0.4), 1.0); }\n";

static void attach(GLuint program, GLenum stage, const char *source) {
    GLuint shader = CALL(PFNGLCREATESHADERPROC, glCreateShader)(stage);
    CALL(PFNGLSHADERSOURCEPROC, glShaderSource)(shader, 1, &source, NULL);
    CALL(PFNGLCOMPILESHADERPROC, glCompileShader)(shader);
    CALL(PFNGLATTACHSHADERPROC, glAttachShader)(program, shader);
}

void build_core_scene(void) {
    /* A turn about y, a step of 4 away from the eye, and a perspective from 1 to 9. */
    static const GLfloat to_clip[16] = {2.4, 0, 0.75, 0.6, 0, 3, 0, 0, 1.8, 0, -1, -0.8, 0, 0, 2.75, 4};
    GLuint program = CALL(PFNGLCREATEPROGRAMPROC, glCreateProgram)(), array;
    attach(program, GL_VERTEX_SHADER, VERTEX_SHADER);
    attach(program, GL_FRAGMENT_SHADER, FRAGMENT_SHADER);
    CALL(PFNGLLINKPROGRAMPROC, glLinkProgram)(program);
    CALL(PFNGLUSEPROGRAMPROC, glUseProgram)(program);
    GLint location = CALL(PFNGLGETUNIFORMLOCATIONPROC, glGetUniformLocation)(program, "to_clip");
    CALL(PFNGLUNIFORMMATRIX4FVPROC, glUniformMatrix4fv)(location, 1, GL_FALSE, to_clip);
    CALL(PFNGLGENVERTEXARRAYSPROC, glGenVertexArrays)(1, &array);
    CALL(PFNGLBINDVERTEXARRAYPROC, glBindVertexArray)(array);
    glEnable(GL_DEPTH_TEST);
    glClearColor(1, 1, 1, 1);
}

void draw_core_scene(void) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 24);
}
