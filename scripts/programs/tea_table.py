"""A turning tea table under a caption, in PyOpenGL and GLUT. Arguments: WIDTH HEIGHT."""

import itertools
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from OpenGL import GL, GLU, GLUT

Triple = tuple[float, float, float]


@contextmanager
def placed(position: Triple, color: Triple) -> Iterator[None]:
    GL.glPushMatrix()
    GL.glTranslatef(*position)
    GL.glColor3f(*color)
    yield
    GL.glPopMatrix()


def draw_table() -> None:
    with placed((0, -0.15, 0), (0.75, 0.5, 0.3)):
        GL.glScalef(6, 0.3, 4)
        GLUT.glutSolidCube(1)
    with placed((-0.6, 0.75, -0.4), (0.3, 0.55, 0.9)):
        GLUT.glutSolidTeapot(1)
    with placed((1.9, 0.45, -0.3), (0.9, 0.25, 0.2)):
        GLUT.glutSolidSphere(0.45, 32, 16)
    with placed((0.9, 0.2, 1.2), (0.95, 0.75, 0.35)):
        GL.glRotatef(90, 1, 0, 0)
        GLUT.glutSolidTorus(0.2, 0.42, 16, 32)


def draw_caption() -> None:
    GL.glPushAttrib(GL.GL_ENABLE_BIT)
    GL.glDisable(GL.GL_LIGHTING)
    GL.glDisable(GL.GL_DEPTH_TEST)
    GL.glColor3f(0.1, 0.1, 0.2)
    GL.glWindowPos2i(12, 12)
    for letter in b"Tea, served by PyOpenGL":
        GLUT.glutBitmapCharacter(GLUT.GLUT_BITMAP_HELVETICA_18, letter)
    GL.glPopAttrib()


def draw_frame(number: int, aspect: float) -> None:
    GL.glClearColor(0.8, 0.88, 0.85, 1)
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GL.glMatrixMode(GL.GL_PROJECTION)
    GL.glLoadIdentity()
    GLU.gluPerspective(40, aspect, 1, 30)
    GL.glMatrixMode(GL.GL_MODELVIEW)
    GL.glLoadIdentity()
    GLU.gluLookAt(0, 4, 7.5, 0, 0.2, 0, 0, 1, 0)
    GL.glLightfv(GL.GL_LIGHT0, GL.GL_POSITION, (-1, 2, 1.5, 0))
    GL.glRotatef(number / 2, 0, 1, 0)
    draw_table()
    draw_caption()
    GLUT.glutSwapBuffers()


def main() -> None:
    width, height = map(int, sys.argv[1:])
    GLUT.glutInit()
    GLUT.glutInitDisplayMode(GLUT.GLUT_RGB | GLUT.GLUT_DOUBLE | GLUT.GLUT_DEPTH)
    GLUT.glutInitWindowSize(width, height)
    GLUT.glutCreateWindow(b"Tea table")
    for feature in (GL.GL_DEPTH_TEST, GL.GL_LIGHTING, GL.GL_LIGHT0):
        GL.glEnable(feature)
    GL.glEnable(GL.GL_COLOR_MATERIAL)
    GL.glEnable(GL.GL_NORMALIZE)
    # Counting frames, not seconds, gives the same pictures on every run.
    numbers = itertools.count()
    GLUT.glutDisplayFunc(lambda: draw_frame(next(numbers), width / height))
    GLUT.glutIdleFunc(GLUT.glutPostRedisplay)
    GLUT.glutMainLoop()


if __name__ == "__main__":
    main()
