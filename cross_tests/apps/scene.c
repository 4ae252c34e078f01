/* A lit ball and cube from a display list, over a textured floor from arrays. */

#ifdef _WIN32
#include <windows.h>
#endif
#include <GL/gl.h>
#include <GL/glext.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "scene.h"

#define LOOKED_UP(type, name) ((type)gl_function(name))

void require(int holds, const char *what) {
    if (holds) return;
    fprintf(stderr, "failed: %s\n", what);
    exit(1);
}

static void ball(void) {
    enum { STEPS = 16 };
    for (int ring = 0; ring < STEPS; ring++) {
        glBegin(GL_QUAD_STRIP);
        for (int step = 0; step < 4 * STEPS + 2; step++) {
            double down = M_PI * (ring + step % 2) / STEPS;
            double round = M_PI * (step / 2 % (2 * STEPS)) / STEPS;
            GLfloat point[] = {sin(down) * sin(round), cos(down), sin(down) * cos(round)};
            glNormal3fv(point);
            glVertex3d(point[0], point[1], point[2]);
        }
        glEnd();
    }
}

static void cube(void) {
    static const int across[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    glBegin(GL_QUADS);
    for (int face = 0; face < 6; face++) {
        int axis = face / 2, side = face % 2 ? 1 : -1;
        glNormal3f(side * (axis == 0), side * (axis == 1), side * (axis == 2));
        for (int corner = 0; corner < 4; corner++) {
            GLshort point[3];
            point[axis] = side;
            point[(axis + 1) % 3] = side * across[corner][0];
            point[(axis + 2) % 3] = across[corner][1];
            glVertex3s(point[0], point[1], point[2]);
        }
    }
    glEnd();
}

unsigned build_shapes(void) {
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glPushMatrix();
    glTranslated(-1.2, 0, 0);
    glColor3ub(230, 80, 60);
    ball();
    glTranslatef(2.4, 0, 0);
    glScalef(0.75, 0.75, 0.75);
    glColor3f(0.3, 0.6, 0.9);
    cube();
    glPopMatrix();
    glEndList();

    static const GLubyte texels[] = {240, 220, 140, 255, 120, 200, 110, 255,
                                     120, 200, 110, 255, 240, 220, 140, 255};
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, 3, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return list;
}

static void draw_floor(void) {
    static const GLfloat corners[] = {0, 0, -2.4, -1.1, 1.5,  1, 0, 2.4,  -1.1, 1.5,
                                      1, 1, 2.4,  -1.1, -1.5, 0, 1, -2.4, -1.1, -1.5};
    static const GLushort indices[] = {0, 1, 2, 0, 2, 3};
    LOOKED_UP(PFNGLACTIVETEXTUREARBPROC, "glActiveTextureARB")(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, 1);
    glEnable(GL_TEXTURE_2D);
    glColor3f(1, 1, 1);
    glNormal3f(0, 1, 0);
    glInterleavedArrays(GL_T2F_V3F, 0, corners);
    LOOKED_UP(PFNGLDRAWRANGEELEMENTSPROC, "glDrawRangeElements")
    (GL_TRIANGLES, 0, 3, 6, GL_UNSIGNED_SHORT, indices);
    glDisable(GL_TEXTURE_2D);
}

void draw_scene(unsigned shapes, int frame) {
    static const GLenum switches[] = {GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL,
                                      GL_NORMALIZE};
    for (size_t i = 0; i < sizeof switches / sizeof *switches; i++) glEnable(switches[i]);
    glViewport(0, 0, SIDE, SIDE);
    glClearColor(0.8, 0.85, 0.91, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-0.4, 0.4, -0.4, 0.4, 1, 20);
    glMatrixMode(GL_MODELVIEW);
    glLoadIdentity();
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){-1, 2, 2, 0});
    glTranslated(0, 0, -8);
    glRotated(25, 1, 0, 0);
    glRotatef(-10 * frame, 0, 1, 0);
    draw_floor();
    glCallList(shapes);
}

int next_frame(const char *variant, int frame) {
    if (frame < FRAMES || strncmp(variant, "held", 4) != 0 || access("stop", F_OK) == 0) return frame + 1;
    fclose(fopen("holding", "w"));
    usleep(20000);
    return frame;
}

/* The shim passes these calls on unread, with arguments in every register and on the stack. */
void print_round_trips(void) {
    GLfloat floats[4];
    GLdouble doubles[4];
    LOOKED_UP(PFNGLVERTEXATTRIB4FPROC, "glVertexAttrib4f")(6, 1.5, 2.5, 3.5, 4.5);
    LOOKED_UP(PFNGLGETVERTEXATTRIBFVPROC, "glGetVertexAttribfv")(6, GL_CURRENT_VERTEX_ATTRIB, floats);
    LOOKED_UP(PFNGLVERTEXATTRIB4DPROC, "glVertexAttrib4d")(7, 5.5, 6.5, 7.5, 8.5);
    LOOKED_UP(PFNGLGETVERTEXATTRIBDVPROC, "glGetVertexAttribdv")(7, GL_CURRENT_VERTEX_ATTRIB, doubles);
    for (int i = 0; i < 4; i++) printf("attributes: %g %g\n", floats[i], doubles[i]);
    printf("version: %.3s\n", (const char *)glGetString(GL_VERSION));
    printf("error: %u\n", glGetError());
}

void save_picture(const char *path, const void *bgrx_from_the_top) {
    const unsigned char(*pixels)[4] = bgrx_from_the_top;
    FILE *file = fopen(path, "wb");
    require(file != NULL, "opening the picture");
    fprintf(file, "P6\n%d %d\n255\n", SIDE, SIDE);
    for (int i = 0; i < SIDE * SIDE; i++) {
        for (int channel = 2; channel >= 0; channel--) fputc(pixels[i][channel], file);
    }
    require(fclose(file) == 0, "writing the picture");
}

int main(int count, char **arguments) {
    require(count == 3, "giving the arguments VARIANT PICTURE.ppm");
    return run(arguments[1], arguments[2]);
}
