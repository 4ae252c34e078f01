//! The GL, GLX and EGL entry points.
