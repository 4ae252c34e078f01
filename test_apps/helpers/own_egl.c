/* A program's own implementation of EGL, under the system's name. */

int eglGetError(void) { return 42; }
