"""Draws a ball until a file called "stop" exists. The argument says what loads GL first."""

import os
import sys

import pygame

if sys.argv[1] == "pyopengl":
    from OpenGL import GL
pygame.display.init()
pygame.display.set_mode((256, 256), pygame.OPENGL | pygame.DOUBLEBUF | pygame.NOFRAME)
from OpenGL import GL, GLU  # noqa: E402, F811

for feature in (GL.GL_DEPTH_TEST, GL.GL_LIGHTING, GL.GL_LIGHT0):
    GL.glEnable(feature)
GL.glMatrixMode(GL.GL_PROJECTION)
GLU.gluPerspective(40, 1, 1, 30)
GL.glMatrixMode(GL.GL_MODELVIEW)
GL.glTranslatef(0, 0, -4)
GL.glClearColor(0.3, 0.5, 0.7, 1)
while not os.path.exists("stop"):
    pygame.event.pump()
    GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)
    GLU.gluSphere(GLU.gluNewQuadric(), 1, 24, 24)
    pygame.display.flip()
    pygame.time.wait(30)
